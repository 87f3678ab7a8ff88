package dialects

import "github.com/castctl/castctl/types"

// Counter is the Accumulator that counts its rows. The evaluator knows it, and adds to it without a call.
type Counter int64

// Add implements Accumulator.
func (c *Counter) Add([]types.Value) *Fault {
	*c++
	return nil
}

// Merge implements Accumulator.
func (c *Counter) Merge(later Accumulator) *Fault {
	if other, ok := later.(*Counter); ok {
		*c += *other
	}
	return nil
}

// Result implements Accumulator.
func (c *Counter) Result() (types.Value, *Fault) { return types.NewInt(int64(*c)), nil }
