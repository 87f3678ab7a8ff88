package hive

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// addend is the DOUBLE that an aggregate reads text as. Its Unit tells Cast to use asAddend.
var addend = types.Type{Kind: types.Double, Unit: "addend"}

// asAddend gives 0 for text that is not a number, since the aggregate counts the row before it reads the text.
func asAddend(conversion dialects.Conversion) dialects.Conversion {
	read := conversion.Convert
	conversion.Convert = func(v types.Value) (types.Value, *dialects.Fault) {
		if number, fault := read(v); fault == nil {
			return number, nil
		}
		return types.NewFloat(0), countedAsZero
	}
	conversion.Nullable = false
	conversion.Rule = kernel.FromSource("Text that is not a number counts as 0.")
	conversion.Unlike = "The aggregate counts text that is not a number as 0. A CAST gives NULL, which is left out."
	return conversion
}

var countedAsZero = dialects.Doubt(diag.Disputed, "Text that is not a number counts as 0 here. "+
	"Under another plan, Hive leaves such a row out.")

// addendType gives a DECIMAL constant only the digits of its value.
func addendType(arg dialects.Operand) types.Type {
	if arg.Type.Kind == types.Decimal {
		return digitsOf(arg)
	}
	return arg.Type
}

func (d *dialect) sum(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	const extraDigits = 10
	input := addendType(args[0])
	rule := kernel.FromSource("SUM and AVG take numbers, and read text and TIMESTAMP as DOUBLE.")
	binding := dialects.Binding{Type: doubleType, Lenient: true, Rule: rule}
	switch {
	case input.Kind.IsInteger():
		binding.Type = bigintType
	case input.Kind == types.Decimal:
		binding.Type = types.DecimalOf(min(input.Precision+extraDigits, maxPrecision), input.Scale)
	case input.Kind.IsText():
		binding.Routes = dialects.Routes(addend, 1)
	case input.Kind.IsFloat(), input.Kind == types.TimestampNTZ:
		binding.Routes = dialects.Routes(doubleType, 1)
	default:
		return binding, d.refuse(rule, "cannot add up %s", args)
	}
	binding.Accumulate = kernel.Fold(numberArithmetic.Eval(parser.Add, binding.Type), nil)
	if args[0].InWindow {
		binding.OverPartition = sumOverWindow(binding.Type, false)
	}
	return binding, nil
}

func (d *dialect) average(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	const extraScale = 4
	input := addendType(args[0])
	binding, err := d.sum(args)
	if input.Kind.IsInteger() {
		binding.Type = doubleType
		binding.Routes = dialects.Routes(doubleType, 1)
	}
	if input.Kind.IsText() && args[0].InWindow {
		binding.Routes = dialects.Routes(doubleType, 1)
	}
	add := numberArithmetic.Eval(parser.Add, binding.Type)
	if input.Kind == types.Decimal {
		binding.Type = decimalOf(input.WholeDigits(), input.Scale+extraScale)
	}
	if input.Kind == types.Decimal && !args[0].InWindow {
		binding.Rule = kernel.Disputed("AVG of a DECIMAL has four more fraction digits. " +
			"The optimizer may compute SUM / COUNT, which has more. CAST the result to be sure.")
	}
	binding.Accumulate = kernel.Fold(add, kernel.Mean(binding.Type, kernel.HalfUp))
	if args[0].InWindow {
		binding.OverPartition = sumOverWindow(binding.Type, true)
	}
	return binding, err
}
