package kernel

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// Count is count(*) and count(x, ...).
func Count() dialects.Function {
	return dialects.Function{Form: dialects.Aggregate, Bind: func([]dialects.Operand) (dialects.Binding, *diag.Error) {
		return dialects.Binding{
			Type:       types.Of(types.BigInt),
			Nullable:   dialects.NullNever,
			Accumulate: func() dialects.Accumulator { return new(dialects.Counter) },
		}, nil
	}}
}

// Finisher makes an aggregate's result from its total and the count of its values, as avg does.
type Finisher = func(total types.Value, count int64) (types.Value, *dialects.Fault)

// Fold is an aggregate that combines its values two at a time: sum with an Arithmetic's +, and min and max
// with Extreme. If finish is nil, the result is the total. With no rows, the result is NULL.
func Fold(combine dialects.Eval, finish Finisher) func() dialects.Accumulator {
	return func() dialects.Accumulator { return &folder{combine: combine, finish: finish} }
}

type folder struct {
	combine dialects.Eval
	finish  Finisher
	pair    [2]types.Value // the total so far, and the value to take in
	count   int64
	failure *dialects.Fault // reported by Result, so that a lenient aggregate is NULL as a whole
}

// take combines the total with a value that stands for count rows.
func (f *folder) take(value types.Value, count int64) {
	if count == 0 || f.failure != nil {
		return
	}
	isFirst := f.count == 0
	f.count += count
	if isFirst {
		f.pair[0] = value.Detach()
		return
	}
	f.pair[1] = value
	total, fault := f.combine(f.pair[:])
	if !fault.KeepsValue() {
		f.failure = fault
		return
	}
	// Detach copies text, so it is skipped while min or max keeps the same text.
	if total.Text() == "" || total.Text() != f.pair[0].Text() {
		f.pair[0] = total.Detach()
	}
}

func (f *folder) Add(args []types.Value) *dialects.Fault {
	f.take(args[0], 1)
	return nil
}

func (f *folder) Merge(later dialects.Accumulator) *dialects.Fault {
	if other, ok := later.(*folder); ok {
		f.take(other.pair[0], other.count)
		if f.failure == nil {
			f.failure = other.failure
		}
	}
	return nil
}

func (f *folder) Result() (types.Value, *dialects.Fault) {
	if f.count == 0 || f.failure != nil {
		return types.Value{}, f.failure
	}
	if f.finish != nil {
		return f.finish(f.pair[0], f.count)
	}
	return f.pair[0], nil
}

// Mean finishes an average in a float or decimal type, from a total of the same family.
func Mean(result types.Type, rounding Rounding) Finisher {
	return func(total types.Value, count int64) (types.Value, *dialects.Fault) {
		if result.Kind.IsFloat() {
			return types.NewFloat(Narrow(total.Float()/float64(count), result.Kind)), nil
		}
		return NewRange(result).Check(Quotient(total, types.NewInt(count), result.Scale, rounding))
	}
}

// Total is Fold for an addition whose result has a given type. It adds most exact numbers without calling add.
func Total(add dialects.Eval, result types.Type, finish Finisher) func() dialects.Accumulator {
	if !result.Kind.IsExact() {
		return Fold(add, finish)
	}
	bounds := NewRange(result)
	return func() dialects.Accumulator {
		return &adder{folder: folder{combine: add, finish: finish}, bounds: &bounds}
	}
}

type adder struct {
	folder
	bounds *Range
}

func (a *adder) Add(args []types.Value) *dialects.Fault {
	if total, ok := a.bounds.addWords(a.pair[0], args[0]); ok && a.failure == nil {
		a.pair[0] = total
		a.count++
		return nil
	}
	return a.folder.Add(args)
}

func (a *adder) Merge(later dialects.Accumulator) *dialects.Fault {
	if other, ok := later.(*adder); ok {
		return a.folder.Merge(&other.folder)
	}
	return nil
}

// AddExactly keeps a total of exact numbers that cannot overflow.
func AddExactly(args []types.Value) (types.Value, *dialects.Fault) { return Sum(args[0], args[1]), nil }
