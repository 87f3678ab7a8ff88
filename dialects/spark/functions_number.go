package spark

import (
	"math"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) addNumberFunctions(functions kernel.Functions) {
	functions.Scalar("mod", 2, 2, kernel.ByOperator(d, parser.Remainder))
	functions.Scalar("div", 2, 2, kernel.ByOperator(d, parser.IntDivide))
	functions.Scalar("negative", 1, 1, kernel.ByOperator(d, parser.Negate))
	functions.Scalar("positive", 1, 1, kernel.ByOperator(d, parser.Plus))
	functions.Scalar("abs", 1, 1, d.abs)
	functions.Scalar("pmod", 2, 2, d.positiveRemainder)
	functions.Scalar("round", 1, 2, d.round("round", kernel.HalfUp))
	functions.Scalar("bround", 1, 2, d.round("bround", kernel.HalfEven))
	functions.Scalar("floor", 1, 2, d.roundOneWay("floor", kernel.Floor, math.Floor))
	functions.Scalar("ceil ceiling", 1, 2, d.roundOneWay("ceil", kernel.Ceiling, math.Ceil))
	for name, operator := range map[string]parser.Operator{
		"try_add": parser.Add, "try_subtract": parser.Subtract,
		"try_multiply": parser.Multiply, "try_divide": parser.Divide,
	} {
		functions.Scalar(name, 2, 2, d.tryOperator(operator))
	}
}

// tryOperator types its operands as the mode does, computes as strict mode does, and gives NULL for a failure.
func (d *dialect) tryOperator(operator parser.Operator) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		binding, err := d.arithmetic(operator, args)
		if err != nil {
			return binding, err
		}
		if binding.Type.Kind.IsInteger() {
			binding.Eval = kernel.Arithmetic{}.Eval(operator, binding.Type)
		}
		if i := slices.IndexFunc(args, isText); i >= 0 && d.ansi {
			d.convertInside(&binding, i)
		}
		return propagatingNull(orNull(binding)), nil
	}
}

// convertInside makes the conversion of a text operand a part of the call, so that its failure is the call's.
func (d *dialect) convertInside(binding *dialects.Binding, index int) {
	route := binding.Routes[index]
	convert := d.fromText(route[0], true)
	if len(route) > 1 {
		convert = kernel.Then(convert, numberToNumber(route[0], route[1], true))
	}
	compute := binding.Eval
	binding.Routes[index] = nil
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		converted, fault := convert(args[index])
		if fault != nil {
			return converted, fault
		}
		args = slices.Clone(args)
		args[index] = converted
		return compute(args)
	}
}

func (d *dialect) abs(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := d.arithmetic(parser.Negate, args)
	if err != nil {
		return binding, d.badArgument("abs", args[0], "It takes a number or an interval.")
	}
	binding.Eval = hivelike.Absolute(binding.Type.Kind, binding.Eval)
	return binding, nil
}

// positiveRemainder is pmod. A remainder below zero gets the divisor added, and is then divided again.
func (d *dialect) positiveRemainder(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := d.arithmetic(parser.Remainder, args)
	if err != nil {
		return binding, err
	}
	remainder := binding.Eval
	sumType := binding.Type
	switch {
	case sumType.Kind == types.Decimal:
		sumType.Precision = 2 * maxPrecision
	case sumType.Kind < types.Int:
		sumType = intType
	}
	add := kernel.Arithmetic{Wraps: true}.Eval(parser.Add, sumType)
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		result, fault := remainder(args)
		if fault != nil || hivelike.SignOf(sumType.Kind, result) >= 0 {
			return result, fault
		}
		sum, _ := add([]types.Value{result, args[1]})
		return remainder([]types.Value{sum, args[1]})
	}
	return propagatingNull(binding), nil
}

func (d *dialect) round(name string, rounding kernel.Rounding) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		t, ok := d.numberType(args[:1])
		if !ok {
			return dialects.Binding{}, d.badArgument(name, args[0], "It takes a number.")
		}
		if t.Kind == types.Null {
			t = doubleType
		}
		binding, err := d.roundAs(name, t, args, rounding)
		binding.ComputedFirst = len(args)
		return binding, err
	}
}

// roundOneWay binds floor and ceil. With a number of places, they make a DECIMAL of any number.
func (d *dialect) roundOneWay(name string, rounding kernel.Rounding, round func(float64) float64) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		from := args[0].Type
		binding := dialects.Binding{Type: bigintType, Rule: argumentRule}
		switch {
		case !d.accepts(from, doubleType):
			return binding, d.badArgument(name, args[0], "It takes a number.")
		case len(args) == 2 && args[1].Type.Kind != types.Int:
			return binding, d.badArgument(name, args[1], "The number of places is an INT.")
		case len(args) == 2:
			return d.roundAs(name, decimalFor(from), args, rounding)
		case from.Kind.IsInteger():
			binding.Eval = kernel.Unary(kernel.Identity)
		case from.Kind == types.Decimal:
			binding.Type = bounded(from.WholeDigits()+min(1, from.Scale), 0)
			toWhole := func(v types.Value) types.Value { return kernel.Rescale(v, 0, rounding) }
			binding.Eval = kernel.Unary(kernel.Pure(toWhole))
		default:
			binding.Routes = dialects.Routes(doubleType, 1)
			binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
				return hivelike.JavaInteger(round(args[0].Float()), types.BigInt), nil
			}
		}
		return binding, nil
	}
}

// decimalFor is the type that a value takes where a function requires any DECIMAL.
func decimalFor(t types.Type) types.Type {
	switch {
	case t.Kind.IsExact():
		return types.DecimalOf(hivelike.WholeDigits(t)+t.Scale, t.Scale)
	case t.Kind == types.Float:
		return types.DecimalOf(14, 7)
	case t.Kind == types.Double:
		return types.DecimalOf(30, 15)
	}
	return types.DecimalOf(maxPrecision, 18)
}

// roundAs converts the first argument to a type, and rounds it to the constant number of places in the second.
func (d *dialect) roundAs(
	name string, t types.Type, args []dialects.Operand, rounding kernel.Rounding,
) (dialects.Binding, *diag.Error) {
	const beyondAnyType = 400
	places := 0
	binding := dialects.Binding{Type: t, Routes: []dialects.Route{{t}, {intType}}, Rule: argumentRule}
	if len(args) == 2 {
		count, err := d.constant(name, args[1], intType)
		if err != nil {
			return binding, err
		}
		places = int(max(-beyondAnyType, min(count.Int(), beyondAnyType)))
	}
	round := func(v types.Value) types.Value { return kernel.Rescale(v, places, rounding) }
	fit := numberToNumber(types.Of(types.LargeInt), t, d.ansi)
	switch {
	case t.Kind.IsFloat():
		round = func(v types.Value) types.Value { return roundFloat(v, t.Kind, places, rounding) }
		fit = kernel.Identity
	case t.Kind == types.Decimal:
		binding.Type = bounded(max(t.WholeDigits(), -places)+1, max(0, min(places, t.Scale)))
		fit = kernel.NewRange(binding.Type).Check
	}
	binding.Eval = kernel.Unary(kernel.Then(kernel.Pure(round), fit))
	return binding, nil
}

// roundFloat rounds the digits that a float has as a DOUBLE, not its binary value.
func roundFloat(v types.Value, kind types.Kind, places int, rounding kernel.Rounding) types.Value {
	exact, finite := hivelike.ExactOf(v)
	if !finite {
		return v
	}
	return types.NewFloat(kernel.NearestFloat(kernel.Rescale(exact, places, rounding), kind))
}
