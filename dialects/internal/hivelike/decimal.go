package hivelike

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// MinQuotientScale is the fewest fraction digits that a DECIMAL quotient has.
const MinQuotientScale = 6

// Decimal resolves DECIMAL(p) or DECIMAL(p,s). It reports false if the numbers are out of range.
func Decimal(numbers []int, maxPrecision int) (types.Type, bool) {
	precision := numbers[0]
	scale := 0
	if len(numbers) > 1 {
		scale = numbers[1]
	}
	valid := len(numbers) <= 2 && 1 <= precision && precision <= maxPrecision && scale <= precision
	return types.DecimalOf(precision, scale), valid
}

// DecimalType resolves DECIMAL, DECIMAL(p) or DECIMAL(p,s) in an engine that allows 38 digits.
func DecimalType(numbers []int) (types.Type, *diag.Error) {
	if len(numbers) == 0 {
		return DefaultDecimal(), nil
	}
	decimal, valid := Decimal(numbers, MaxPrecision)
	if !valid {
		rule := kernel.Documented("The precision is 1 to 38, and the scale is at most the precision.")
		return types.Type{}, rule.Refuse("this DECIMAL is out of range")
	}
	return decimal, nil
}

// DefaultDecimal is the type of a DECIMAL that is written with no precision.
func DefaultDecimal() types.Type { return types.DecimalOf(10, 0) }

// ResultDigits gives the digits before and after the point in the result of DECIMAL arithmetic, by Hive's formulas.
// The engine then fits them to its own greatest precision.
func ResultDigits(operator parser.Operator, left, right types.Type) (whole, scale int) {
	switch operator {
	case parser.Multiply:
		return left.WholeDigits() + right.WholeDigits() + 1, left.Scale + right.Scale
	case parser.Divide:
		return left.WholeDigits() + right.Scale, max(MinQuotientScale, left.Scale+right.Precision+1)
	case parser.Remainder:
		return min(left.WholeDigits(), right.WholeDigits()), max(left.Scale, right.Scale)
	default:
		return max(left.WholeDigits(), right.WholeDigits()) + 1, max(left.Scale, right.Scale)
	}
}
