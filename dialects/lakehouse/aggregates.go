package lakehouse

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var sumOverflow = withBasis(
	kernel.Overflow("The total does not fit BIGINT. Cast the argument to DECIMAL."),
	diag.Assumed,
)

func (d *dialect) sum(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	const extraDigits = 10
	rule := kernel.Documented("SUM and AVG take numbers.")
	binding := dialects.Binding{Type: doubleType, Lenient: d.lenientArithmetic, Rule: rule}
	switch input := args[0].Type; {
	case input.Kind.IsInteger():
		// The total is exact and checked once, so it does not depend on the order of the rows.
		binding.Type = bigintType
		binding.Accumulate = kernel.Total(kernel.AddExactly, binding.Type, d.checkBigintTotal)
	case input.Kind == types.Decimal:
		binding.Type = types.DecimalOf(min(maxPrecision, input.Precision+extraDigits), input.Scale)
		limits := kernel.NewRange(binding.Type)
		checkTotal := func(total types.Value, _ int64) (types.Value, *dialects.Fault) { return limits.Check(total) }
		binding.Accumulate = kernel.Total(kernel.AddExactly, binding.Type, checkTotal)
	case input.Kind.IsInterval():
		binding.Type = input // The call has a type, but castctl does not evaluate it.
	case d.accepts(input, doubleType):
		if input.Kind.IsText() {
			binding.Rule = kernel.Assumed("SUM and AVG read text as DOUBLE, as in Spark.")
		}
		binding.Routes = dialects.Routes(doubleType, 1)
		binding.Accumulate = kernel.Fold(kernel.Arithmetic{}.Eval(parser.Add, doubleType), nil)
	default:
		return binding, rule.Refuse("cannot add up %s in lakehouse", d.TypeName(input))
	}
	return binding, nil
}

func (d *dialect) checkBigintTotal(total types.Value, _ int64) (types.Value, *dialects.Fault) {
	switch {
	case kernel.InRange(total, types.BigInt):
		return total, nil
	case d.lenientArithmetic:
		return kernel.Wrap(total, types.BigInt), wrapped
	}
	return types.Value{}, sumOverflow
}

func (d *dialect) average(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	const morePlaces = 4
	binding, err := d.sum(args)
	switch input := args[0].Type; {
	case input.Kind.IsInterval(): // The average has the type of the sum.
	case input.Kind == types.Decimal:
		binding.Type = hivelike.ComputedDecimal(input.WholeDigits(), input.Scale+morePlaces)
		binding.Accumulate = kernel.Fold(kernel.AddExactly, kernel.Mean(binding.Type, kernel.HalfUp))
	default:
		binding.Type = doubleType
		binding.Routes = dialects.Routes(doubleType, 1)
		add := kernel.Arithmetic{}.Eval(parser.Add, doubleType)
		binding.Accumulate = kernel.Fold(add, kernel.Mean(doubleType, kernel.HalfUp))
	}
	return binding, err
}
