package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/castctl/castctl/internal/project"
)

const (
	usualGCPercent = 100 // This is Go's own default for GOGC.
	rareGCPercent  = 400
)

// delayFirstCollection lets a small project be read without a collection, which would free next to nothing.
// tuneCollector must follow it.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(rareGCPercent)
	}
}

// tuneCollector collects rarely, since much of what is allocated for a project stays in use until the command ends.
// The trees of a dump of INSERTs do not stay, so with such a file the heap is held close to what is in use.
func tuneCollector(inputs project.Inputs) {
	const dumpBytes, leastDumpHeap, dumpHeapPerByte = 4 << 20, 128 << 20, 5
	if os.Getenv("GOGC") != "" {
		return
	}
	var total, largest int64
	for _, source := range inputs.Sources {
		total += int64(len(source.Text))
		largest = max(largest, int64(len(source.Text)))
	}
	if largest > dumpBytes {
		debug.SetGCPercent(rareGCPercent)
		limitHeap(max(leastDumpHeap, dumpHeapPerByte*total))
		return
	}
	postponeCollection()
}

// postponeCollection lets the heap grow to 200 MB before each collection, until half of that stays in use.
func postponeCollection() {
	const roomyHeap = 200 << 20
	debug.SetGCPercent(-1)
	usualLimit := memoryLimit()
	limit := min(usualLimit, roomyHeap)
	debug.SetMemoryLimit(limit)
	var review func(struct{})
	// The cleanup runs after the next collection, which finds that nothing refers to the new object.
	reviewLater := func() { runtime.AddCleanup(new(*byte), review, struct{}{}) }
	review = func(struct{}) {
		if heapInUse() < limit/2 {
			reviewLater()
			return
		}
		debug.SetGCPercent(usualGCPercent)
		debug.SetMemoryLimit(usualLimit)
	}
	reviewLater()
}

// heapInUse gives the bytes that the last collection kept.
func heapInUse() int64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64())
}

// limitHeap keeps the heap close to the bytes of rows that may be held. Left alone, it would grow to twice that.
func limitHeap(rowBytes int64) {
	const otherBytes = 64 << 20
	current := memoryLimit()
	debug.SetMemoryLimit(min(current, rowBytes*5/4+otherBytes))
}

// memoryLimit gives the limit in force, which GOMEMLIMIT can set.
func memoryLimit() int64 {
	return debug.SetMemoryLimit(-1) // A negative limit changes nothing.
}
