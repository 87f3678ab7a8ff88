package probe

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/castctl/castctl/types"
)

// Key describes some work, so that its result can be kept for the next place that needs the same.
// Each part shows where it ends, so different parts give different keys.
type Key []byte

// Text adds a text.
func (k Key) Text(text string) Key { return append(k.Numbers(len(text)), text...) }

// Numbers adds some numbers.
func (k Key) Numbers(numbers ...int) Key {
	for _, number := range numbers {
		k = binary.AppendVarint(k, int64(number))
	}
	return k
}

// Flags adds up to eight flags.
func (k Key) Flags(flags ...bool) Key {
	var bits byte
	for i, flag := range flags {
		if flag {
			bits |= 1 << i
		}
	}
	return append(k, bits)
}

// Type adds a type.
func (k Key) Type(t types.Type) Key {
	k = k.Numbers(int(t.Kind), t.Precision, t.Scale, t.Length, len(t.Members)).Text(t.Unit)
	for _, member := range t.Members {
		k = k.Text(member.Name).Type(member.Type)
	}
	return k
}

// Samples adds a domain's samples. A shared domain is known by its number, which is quicker.
func (k Key) Samples(d Domain) Key {
	k = k.Numbers(d.id, len(d.Samples))
	for i := 0; d.id == 0 && i < len(d.Samples); i++ {
		sample := d.Samples[i]
		k = types.AppendKey(k, sample.Value) // It ignores a zone, and the sign of a zero.
		if zone := sample.Value.Zone(); zone != nil {
			k = k.Text(zone.String())
		}
		k = k.Flags(sample.Extreme, sample.Invented, d.Type.Kind.IsFloat() && math.Signbit(sample.Value.Float()))
	}
	return k
}

// cache keeps results by their keys. It is safe for concurrent use.
type cache[V any] struct {
	lock    sync.RWMutex
	entries map[string]V
}

// get holds no lock while it computes, because compute may use the cache too. The first result is the one that stays.
func (c *cache[V]) get(key Key, compute func() V) V {
	c.lock.RLock()
	found, ok := c.entries[string(key)]
	c.lock.RUnlock()
	if ok {
		return found
	}
	computed := compute()
	c.lock.Lock()
	defer c.lock.Unlock()
	if found, ok := c.entries[string(key)]; ok {
		return found
	}
	if c.entries == nil {
		c.entries = map[string]V{}
	}
	c.entries[string(key)] = computed
	return computed
}
