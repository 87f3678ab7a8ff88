package hive

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var numberArithmetic = kernel.Arithmetic{
	Wraps: true, ZeroIsNull: true, FloatZero: true, Rounding: kernel.HalfUp, Quotient: kernel.HalfUp,
}

func (d *dialect) arithmetic(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	if !hivelike.Families(operands...).OnlyNumbersAndText() {
		return d.temporalArithmetic(operator, operands)
	}
	binding := arithmeticTypes(operator, operands)
	binding.Eval = numberArithmetic.Eval(operator, binding.Type)
	binding.Lenient = true
	isDecimal := binding.Type.Kind == types.Decimal
	if isDecimal && len(operands) == 2 && binding.Type.Precision == maxPrecision {
		binding.Eval = wideArithmetic(operator, binding.Type)
	}
	if isDecimal || operator == parser.Divide || operator == parser.Remainder {
		binding.Nullable = dialects.NullAlways
	}
	return binding, nil
}

// arithmeticTypes chooses the type in which an operator is computed.
func arithmeticTypes(operator parser.Operator, operands []dialects.Operand) dialects.Binding {
	families := hivelike.Families(operands...)
	common, _ := kernel.FoldTypes(operands, commonType)
	binding := dialects.Binding{Type: doubleType}
	switch {
	case families.Has(types.String):
		binding.Rule = kernel.FromSource("Text in arithmetic becomes DOUBLE.")
	case common.Kind == types.Decimal && len(operands) == 1:
		return dialects.Binding{Type: common}
	case common.Kind == types.Decimal && kernel.HasKind(operands, types.Null):
	case common.Kind == types.Decimal:
		return decimalArithmetic(operator, operands[0], operands[1])
	case operator == parser.Divide:
		binding.Rule = kernel.FromSource("Division uses DOUBLE, even for integers. A zero divisor gives NULL.")
	default:
		binding.Type = common
		if common.Kind < types.Int {
			binding.Type, _ = kernel.FoldTypes(besideColumns(operands), commonType)
		}
		binding.Rule = kernel.FromSource("Arithmetic uses the wider type of its operands. An integer wraps around.")
	}
	binding.Routes = dialects.Routes(binding.Type, len(operands))
	return binding
}

func decimalArithmetic(operator parser.Operator, left, right dialects.Operand) dialects.Binding {
	return dialects.Binding{
		Type:   hivelike.ComputedDecimal(hivelike.ResultDigits(operator, digitsOf(left), digitsOf(right))),
		Routes: []dialects.Route{{operandDecimal(left)}, {operandDecimal(right)}},
		Rule:   kernel.FromSource("An integer beside a DECIMAL becomes DECIMAL. A result that does not fit is NULL."),
	}
}

func operandDecimal(operand dialects.Operand) types.Type {
	if operand.Type.Kind == types.Decimal {
		return operand.Type
	}
	return digitsOf(operand)
}

// onIntegers binds DIV and the bitwise operators.
func (d *dialect) onIntegers(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	rule := kernel.FromSource("DIV and the bitwise operators take only integers.")
	if !hivelike.Families(operands...).Within(types.BigInt) {
		return dialects.Binding{}, d.refuse(rule, string(operator)+" cannot take %s", operands)
	}
	binding := dialects.Binding{Rule: rule}
	binding.Type, _ = kernel.FoldTypes(operands, commonType)
	if operator == parser.IntDivide || binding.Type.Kind == types.Null {
		binding.Type = bigintType
	}
	binding.Routes = dialects.Routes(binding.Type, len(operands))
	// Unlike / and %, DIV fails on a zero divisor.
	binding.Eval = kernel.Arithmetic{Wraps: true}.Eval(operator, binding.Type)
	return binding, nil
}

// positiveRemainder is PMOD, which is (a % b + b) % b. The sum wraps around in INT and BIGINT.
func (d *dialect) positiveRemainder(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := d.arithmetic(parser.Remainder, operands)
	if err != nil {
		return binding, err
	}
	if binding.Type.Kind == types.Decimal {
		wholeDigits := max(digitsOf(operands[0]).WholeDigits(), digitsOf(operands[1]).WholeDigits())
		binding.Type = types.DecimalOf(min(wholeDigits+binding.Type.Scale, maxPrecision), binding.Type.Scale)
	}
	wide := binding.Type
	wide.Kind = max(wide.Kind, types.Int)
	if wide.Kind == types.Decimal {
		wide.Precision = 2 * maxPrecision
	}
	remainder := numberArithmetic.Eval(parser.Remainder, binding.Type)
	add := numberArithmetic.Eval(parser.Add, wide)
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		first, fault := remainder(args)
		if first.IsNull() {
			return first, fault
		}
		sum, _ := add([]types.Value{first, args[1]})
		return remainder([]types.Value{sum, args[1]})
	}
	return binding, nil
}
