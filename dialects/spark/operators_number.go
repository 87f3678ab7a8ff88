package spark

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) arithmetic(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	isTime := func(o dialects.Operand) bool { return o.Type.Kind.IsTemporal() || o.Type.Kind.IsInterval() }
	if slices.ContainsFunc(operands, isTime) {
		return d.timeArithmetic(operator, operands)
	}
	bitwise := slices.Contains([]parser.Operator{parser.BitAnd, parser.BitOr, parser.BitXor, parser.BitNot}, operator)
	common, ok := d.numberType(operands)
	switch {
	case !ok:
		return d.noOperator("Arithmetic takes numbers. Cast the operand. To join text, use ||.", operator, operands)
	case common.Kind == types.Null && (bitwise || operator == parser.IntDivide):
		common = intType
	case common.Kind == types.Null, operator == parser.Divide && operands[0].Type.Kind == types.Null:
		common = doubleType
	}
	binding := dialects.Binding{Type: common, Routes: dialects.Routes(common, len(operands))}
	binding.Rule = d.commonRule(operands, common)
	if !d.ansi && slices.ContainsFunc(operands, isText) {
		binding.Rule = kernel.FromSource("In arithmetic, text converts to DOUBLE.")
	}
	if common.Kind == types.Decimal && len(operands) == 2 {
		d.bindDecimals(&binding, operator, operands)
	}
	switch {
	case bitwise && !common.Kind.IsInteger():
		return d.noOperator("It takes integers. Cast the operand.", operator, operands)
	case operator == parser.IntDivide && common.Kind.IsFloat():
		return d.noOperator("It takes integers and DECIMALs. Cast the operand.", operator, operands)
	case operator == parser.IntDivide:
		binding.Type = bigintType
	case operator == parser.Divide && common.Kind != types.Decimal:
		divideAsDouble(&binding, operands)
	}
	rules := kernel.Arithmetic{FloatZero: true, Rounding: kernel.HalfUp, Quotient: kernel.HalfUp}
	// The quotient of two DECIMALs is cut to a BIGINT unchecked, in both modes.
	rules.Wraps = !d.ansi || common.Kind == types.Decimal
	binding.Eval = rules.Eval(operator, binding.Type)
	divides := operator == parser.Divide || operator == parser.IntDivide || operator == parser.Remainder
	if divides {
		binding.ComputedFirst = 2
	}
	if divides || (binding.Type.Precision == maxPrecision && len(operands) == 2) {
		return d.nullOnFailure(binding), nil
	}
	return binding, nil
}

// numberType gives the type in which an operator takes one or two operands. It is VOID if they are all NULL.
func (d *dialect) numberType(operands []dialects.Operand) (types.Type, bool) {
	if !d.ansi || len(operands) == 1 {
		operands = slices.Clone(operands)
		for i, operand := range operands {
			if isText(operand) {
				operands[i].Type = doubleType
			}
		}
	}
	common, ok := kernel.FoldTypes(operands, d.wider)
	return common, ok && (common.Kind.IsNumber() || common.Kind == types.Null)
}

// divideAsDouble converts each operand straight to DOUBLE. Only text goes through the common type first.
func divideAsDouble(binding *dialects.Binding, operands []dialects.Operand) {
	binding.Routes = dialects.Routes(doubleType, 2)
	if i := slices.IndexFunc(operands, isText); i >= 0 {
		binding.Routes[i] = dialects.Route{binding.Type, doubleType}
	} else {
		binding.Rule = kernel.FromSource("Integers and floats are divided as DOUBLE. Use DIV for a whole number.")
	}
	binding.Type = doubleType
}

// bindDecimals sizes the result from each operand's own digits, so only integers and NULL are converted.
func (d *dialect) bindDecimals(binding *dialects.Binding, operator parser.Operator, operands []dialects.Operand) {
	sides := [2]types.Type{binding.Type, binding.Type}
	for i, operand := range operands {
		if operand.Type.Kind.IsExact() {
			sides[i] = d.asDecimal(operand)
		}
		binding.Routes[i] = dialects.Route{sides[i]}
	}
	binding.Rule = kernel.FromSource("DECIMAL arithmetic is exact within 38 digits, " +
		"and a quotient has at least 6 fraction digits. " +
		"An integer counts as the digits of its type, or of its literal.")
	whole, scale := hivelike.ResultDigits(operator, sides[0], sides[1])
	if d.settings.On(precisionLossSetting) {
		binding.Type = hivelike.ComputedDecimal(whole, scale)
		return
	}
	if operator == parser.Divide {
		whole, scale = min(whole, maxPrecision), min(scale, maxPrecision)
		if excess := whole + scale - maxPrecision; excess > 0 {
			scale -= excess/2 + 1
			whole = maxPrecision - scale
		}
	}
	binding.Type = bounded(whole, scale)
}
