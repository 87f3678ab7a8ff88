package eval

import (
	"context"
	"errors"
	"io"
	"runtime"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/types"
)

// rowOperator handles rows one at a time, passing what it makes of them to yield.
type rowOperator func(outer *frame, yield Yield) Yield

// stage is an operator that every worker compiles again for itself.
type stage struct {
	compile    func(*compiler) rowOperator
	run        rowOperator  // as the statement's compiler made it
	operations []*operation // of run; the workers' counts are added to them
	serial     bool
}

func (c *compiler) newStage(origins []*origin, compile func(*compiler) rowOperator) stage {
	s := stage{compile: compile}
	first := len(c.operations)
	s.serial = c.inScope(origins, func() { s.run = compile(c) }).serial
	s.operations = c.operations[first:]
	return s
}

// addStage passes a stream through an operator, on all cores if both allow it.
func (c *compiler) addStage(input stream, compile func(*compiler) rowOperator) stream {
	s := c.newStage(input.origins, compile)
	if input.pipe != nil && !s.serial {
		input.pipe.stages = append(input.pipe.stages, s)
		return input
	}
	rows := func(outer *frame, yield Yield) error { return input.rows(outer, s.run(outer, yield)) }
	return stream{rows: rows, origins: input.origins}
}

// pipeline reads a source and takes its blocks through some stages in several workers at once.
// The workers' results are taken in the order of the blocks, so the rows, the counts and the
// first error are the same on every run and with any number of cores.
type pipeline struct {
	*compiler
	scan    *analyzer.Scan
	source  *attachment
	cursor  *cursor
	origins []*origin
	request ReadRequest
	stages  []stage
}

// backlog is the blocks that have been read and that the statement has not taken yet.
type backlog struct {
	blocks []unfinished
	bytes  int
}

type unfinished struct {
	bytes     int
	committed <-chan struct{}
}

// add waits until the backlog is small enough for another block to be read.
func (b *backlog) add(ctx context.Context, block unfinished) {
	const mostBytes = 48 << 20
	if block.bytes == 0 {
		return
	}
	b.blocks = append(b.blocks, block)
	b.bytes += block.bytes
	for b.bytes > mostBytes {
		select {
		case <-b.blocks[0].committed:
		case <-ctx.Done():
			return
		}
		b.bytes -= b.blocks[0].bytes
		b.blocks = b.blocks[1:]
	}
	if block.bytes > mostBytes {
		runtime.GC() // Otherwise the next such block would be read before this one is freed.
	}
}

// feed starts each idle worker on the next block, and passes it on in that order.
func feed(ctx context.Context, next func() (Block, error), idle <-chan *worker, busy chan<- *worker) {
	var waiting backlog
	for {
		select {
		case <-ctx.Done():
			return
		case w := <-idle:
			w.err = protect(func() (err error) {
				w.block, err = next()
				return err
			})
			if w.err != nil {
				w.paused <- true
				busy <- w
				return
			}
			w.committed = make(chan struct{})
			started := unfinished{bytes: w.block.Bytes, committed: w.committed}
			go func() {
				w.err = protect(w.work)
				w.paused <- true
			}()
			busy <- w
			waiting.add(ctx, started)
		}
	}
}

// ballastBytes are held, untouched, during a long pass. Next to nothing else is live, so
// without them the garbage collector would run after every few blocks.
const ballastBytes = 24 << 20

func (p *pipeline) run(newSink func(*worker) sink) error {
	p.request.Last = p.db.Final && len(p.pipelines) == 1
	next, err := p.source.Read(p.request)
	if err != nil {
		return diag.From(err).At(p.scan.Span)
	}
	ctx, cancel := context.WithCancel(p.ctx)
	defer cancel()
	defer func() { p.cursor.line = 0 }()
	if p.db.Progress != nil {
		defer p.db.Progress.Finish()
	}
	// Spare workers keep the cores busy while a finished one waits its turn.
	const spareWorkers, mostWorkers = 8, 32
	workers := min(2*runtime.GOMAXPROCS(0)+spareWorkers, mostWorkers)
	idle, busy := make(chan *worker, workers), make(chan *worker, workers)
	idle <- p.newWorker(ctx, newSink)
	var ballast []byte
	defer func() { runtime.KeepAlive(ballast) }()
	go feed(ctx, next, idle, busy)
	for made := 1; ; {
		var w *worker
		select {
		case w = <-busy:
		case <-ctx.Done():
			return ctx.Err()
		}
		hasBlock := w.block.Rows != nil
		mayHaveMore := w.block.Total == 0 || w.block.Done < w.block.Total
		if made < workers && hasBlock && mayHaveMore {
			made++
			if ballast == nil {
				ballast = make([]byte, ballastBytes)
			}
			idle <- p.newWorker(ctx, newSink)
		}
		err := p.commit(w, cancel)
		if !hasBlock && errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		// An idle worker must not keep the block's memory.
		w.block = Block{}
		clear(w.row)
		close(w.committed)
		idle <- w
	}
}

// commit takes a worker's results for one block into the statement.
func (p *pipeline) commit(w *worker, cancel func()) error {
	var done bool
	select {
	case done = <-w.paused:
	case <-p.ctx.Done():
		return p.ctx.Err()
	}
	err := w.drain()
	for err == nil && !done {
		w.resumed <- struct{}{}
		done = <-w.paused
		err = w.drain()
	}
	if err != nil {
		cancel()
		for !done {
			done = <-w.paused
		}
		if w.stopAfter > 0 {
			w.recount()
		}
	}
	for i, s := range w.operations {
		w.originals[i].absorb(s)
	}
	if err != nil {
		return err
	}
	if w.err == nil && p.db.Progress != nil {
		p.db.Progress.Advance(p.source.Name(), w.block.Done, w.block.Total)
	}
	return w.err
}

// batch is rows that wait in a worker.
type batch struct {
	values []types.Value
	lines  []int
	bytes  int
	before int // rows of the same block in earlier batches
}

// rows gives the pipeline's rows in the source's order.
func (p *pipeline) rows(_ *frame, yield Yield) error {
	const valueBytes, fullBytes = 24, 1 << 20
	return p.run(func(w *worker) sink {
		var b batch
		add := func(row []types.Value) error {
			b.values = append(b.values, row...)
			b.lines = append(b.lines, w.cursor.line)
			for _, v := range row {
				b.bytes += valueBytes + len(v.Text())
			}
			if b.bytes < fullBytes {
				return nil
			}
			return w.pause()
		}
		drain := func() error {
			width := len(b.values) / max(1, len(b.lines))
			for i, line := range b.lines {
				p.cursor.line = line
				if err := yield(b.values[i*width : (i+1)*width : (i+1)*width]); err != nil {
					w.stopAfter = b.before + i + 1
					return err
				}
			}
			b.before += len(b.lines)
			if b.bytes < fullBytes {
				b.before = 0 // A batch that is not full is the last of its block.
			}
			clear(b.values)
			b.values = b.values[:0]
			b.lines = b.lines[:0]
			b.bytes = 0
			return nil
		}
		return sink{add, drain}
	})
}
