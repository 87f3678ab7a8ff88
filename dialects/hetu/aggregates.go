package hetu

import (
	"math"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) sum(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	t := args[0].Type
	binding := dialects.Binding{Type: t, Rule: argumentRule}
	switch {
	case widens(t, bigintType):
		binding.Type = bigintType
		binding.Routes = dialects.Routes(bigintType, 1)
	case t.Kind == types.Decimal:
		binding.Type.Precision = maxPrecision
	case t.Kind == types.Float:
		// The engine keeps the total in a DOUBLE, and narrows it only at the end.
		narrow := func(total types.Value, _ int64) (types.Value, *dialects.Fault) {
			return types.NewFloat(kernel.Narrow(total.Float(), types.Float)), nil
		}
		binding.Accumulate = kernel.Fold(calculator.Eval(parser.Add, doubleType), narrow)
		return binding, nil
	case t.Kind.IsInterval():
		binding.Accumulate = kernel.Fold(addIntervals(t.Kind), nil)
		return binding, nil
	case t.Kind != types.Double:
		return d.refuse(argumentRule, "sum", args)
	}
	binding.Accumulate = kernel.Total(calculator.Eval(parser.Add, binding.Type), binding.Type, nil)
	return binding, nil
}

func (d *dialect) average(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	t := args[0].Type
	binding := dialects.Binding{Type: t, Rule: argumentRule}
	add := calculator.Eval(parser.Add, doubleType)
	switch {
	case t.Kind == types.Decimal:
		add = kernel.AddExactly // The engine's total cannot overflow.
	case t.Kind.IsInterval():
		roundedMean := func(total types.Value, rows int64) (types.Value, *dialects.Fault) {
			mean := float64(amountOf(t.Kind, total)) / float64(rows)
			return intervalOf(t.Kind, javaLong(math.Floor(mean+0.5))), nil
		}
		binding.Accumulate = kernel.Fold(addIntervals(t.Kind), roundedMean)
		return binding, nil
	case !widens(t, doubleType):
		return d.refuse(argumentRule, "avg", args)
	case !t.Kind.IsFloat():
		binding.Type = doubleType
		binding.Routes = dialects.Routes(doubleType, 1)
	}
	binding.Accumulate = kernel.Fold(add, kernel.Mean(binding.Type, kernel.HalfUp))
	return binding, nil
}

var rowOrderNaN = kernel.NotEvaluated("One of the values is NaN, " +
	"so HetuEngine's answer depends on the order in which it reads the rows.")

// extreme binds MIN or MAX. With a count it gives an array of that many values.
func (d *dialect) extreme(beats parser.Operator) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		t := args[0].Type
		_, orderErr := d.Coerce(dialects.SortKey, args[:1])
		if len(args) == 1 {
			return dialects.Binding{Type: t, Accumulate: kernel.Fold(betterOfTwo(beats, t), nil)}, orderErr
		}
		if count := args[1].Type; !widens(count, bigintType) {
			err := argumentRule.Refuse("the number of values must be an integer, not %s", d.TypeName(count))
			return dialects.Binding{}, err
		}
		best := bestRows(1, t, beats == parser.Less)
		return dialects.Binding{Type: types.ArrayOf(t), Accumulate: best.Accumulate}, orderErr
	}
}

func betterOfTwo(beats parser.Operator, t types.Type) dialects.Eval {
	choose := pickExtreme(beats, t)
	isFloat := t.Kind.IsFloat()
	return func(pair []types.Value) (types.Value, *dialects.Fault) {
		if isFloat && isNaN(pair[0]) != isNaN(pair[1]) {
			return types.Value{}, rowOrderNaN
		}
		return choose(pair)
	}
}
