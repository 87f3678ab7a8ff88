package maxcompute

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) sum(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	input := args[0].Type
	rule := kernel.Documented("SUM and AVG take numbers, and read STRING as DOUBLE.")
	binding := dialects.Binding{Type: doubleType, Lenient: d.lenient, Rule: rule}
	switch {
	case input.Kind.IsInteger():
		binding.Type = bigintType
	case input.Kind == types.Decimal:
		precision := max(usualPrecision, input.Precision)
		binding.Type = d.decimalOf(precision-input.Scale, input.Scale)
	case d.accepts(input, doubleType):
		binding.Routes = dialects.Routes(doubleType, 1)
	default:
		return binding, rule.Refuse("cannot add up %s in maxcompute", d.TypeName(input))
	}
	binding.Accumulate = kernel.Total(d.compute(parser.Add, binding.Type), binding.Type, nil)
	return binding, nil
}

func (d *dialect) average(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	const extraScale = 4
	input := args[0].Type
	binding, err := d.sum(args)
	total := doubleType
	if input.Kind == types.Decimal {
		total = binding.Type
		scale := min(input.Scale+extraScale, d.maxPrecision()-input.WholeDigits())
		binding.Type = d.decimalOf(input.WholeDigits(), max(input.Scale, scale))
		binding.Rule = kernel.Assumed("AVG of a DECIMAL has four more fraction digits, as in Hive.")
	} else {
		binding.Type = doubleType
		binding.Routes = dialects.Routes(doubleType, 1)
	}
	binding.Accumulate = kernel.Fold(d.compute(parser.Add, total), kernel.Mean(binding.Type, kernel.HalfUp))
	return binding, err
}
