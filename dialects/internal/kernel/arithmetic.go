package kernel

import (
	"math"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Arithmetic is an engine's choices for the numeric operators.
type Arithmetic struct {
	Wraps      bool     // Integers wrap round instead of overflowing.
	ZeroIsNull bool     // Division by zero gives NULL, with no warning.
	FloatZero  bool     // A float divided by zero is treated as an integer is, and gives no infinity or NaN.
	FloatRange bool     // Finite floats overflow instead of giving an infinity.
	Rounding   Rounding // of a decimal result to its scale
	Quotient   Rounding // of a decimal quotient
}

// DivisionByZero is the fault for a zero divisor.
var DivisionByZero = &dialects.Fault{
	Kind:   dialects.DivisionByZero,
	Reason: "division by zero; NULLIF(divisor, 0) gives NULL instead",
}

var floatOverflow = Overflow("the result is beyond the range of the type")

// Eval computes + - * / % DIV & | ^, unary + - or ~ in the result type. The operands
// are floats if that is a float, and otherwise exact numbers of any scale.
func (a Arithmetic) Eval(operator parser.Operator, result types.Type) dialects.Eval {
	if result.Kind.IsFloat() {
		return a.floatEval(operator, result.Kind)
	}
	return a.exactEval(operator, result)
}

func isDivision(operator parser.Operator) bool {
	return operator == parser.Divide || operator == parser.IntDivide || operator == parser.Remainder
}

// zeroDivisorFault is nil where the result is simply NULL.
func (a Arithmetic) zeroDivisorFault() *dialects.Fault {
	if a.ZeroIsNull {
		return nil
	}
	return DivisionByZero
}

func (a Arithmetic) exactEval(operator parser.Operator, result types.Type) dialects.Eval {
	operation := a.exactOperation(operator, result)
	bounds := NewRange(result)
	scale := result.Scale
	wraps := a.Wraps && result.Kind.IsInteger()
	adds := operator == parser.Add
	divides := isDivision(operator)
	onZero := a.zeroDivisorFault()
	return func(args []types.Value) (types.Value, *dialects.Fault) {
		left, right := args[0], args[len(args)-1]
		if adds {
			if total, ok := bounds.addWords(left, right); ok {
				return total, nil
			}
		}
		if divides && Sign(right) == 0 {
			return types.Value{}, onZero
		}
		exact := Rescale(operation(left, right), scale, a.Rounding)
		checked, fault := bounds.Check(exact)
		if fault != nil && wraps {
			return Wrap(exact, result.Kind), nil
		}
		return checked, fault
	}
}

func (a Arithmetic) floatEval(operator parser.Operator, kind types.Kind) dialects.Eval {
	operation := floatOperation(operator)
	checksZero := a.FloatZero && isDivision(operator)
	onZero := a.zeroDivisorFault()
	return func(args []types.Value) (types.Value, *dialects.Fault) {
		left, right := args[0].Float(), args[len(args)-1].Float()
		if checksZero && right == 0 {
			return types.Value{}, onZero
		}
		result := Narrow(operation(left, right), kind)
		if a.FloatRange && math.IsInf(result, 0) && !math.IsInf(left, 0) && !math.IsInf(right, 0) {
			return types.Value{}, floatOverflow
		}
		return types.NewFloat(result), nil
	}
}

func floatOperation(operator parser.Operator) func(x, y float64) float64 {
	switch operator {
	case parser.Add:
		return func(x, y float64) float64 { return x + y }
	case parser.Subtract:
		return func(x, y float64) float64 { return x - y }
	case parser.Multiply:
		return func(x, y float64) float64 { return x * y }
	case parser.Divide:
		return func(x, y float64) float64 { return x / y }
	case parser.IntDivide:
		return func(x, y float64) float64 { return math.Trunc(x / y) }
	case parser.Remainder:
		return math.Mod
	case parser.Negate:
		return func(x, _ float64) float64 { return -x }
	default:
		return func(x, _ float64) float64 { return x }
	}
}

func (a Arithmetic) exactOperation(operator parser.Operator, result types.Type) func(x, y types.Value) types.Value {
	switch operator {
	case parser.Add:
		return Sum
	case parser.Subtract:
		return func(x, y types.Value) types.Value { return Sum(x, Negation(y)) }
	case parser.Multiply:
		return Product
	case parser.Divide, parser.IntDivide:
		if result.Kind == types.Decimal && operator == parser.Divide {
			return func(x, y types.Value) types.Value { return Quotient(x, y, result.Scale, a.Quotient) }
		}
		return wholeQuotient
	case parser.Remainder:
		return remainder
	case parser.Negate:
		return func(x, _ types.Value) types.Value { return Negation(x) }
	case parser.BitNot:
		return func(x, _ types.Value) types.Value { return Sum(Negation(x), types.NewInt(-1)) }
	case parser.BitAnd, parser.BitOr, parser.BitXor:
		return func(x, y types.Value) types.Value { return bitwise(operator, x, y) }
	default:
		return func(x, _ types.Value) types.Value { return x }
	}
}

func wholeQuotient(a, b types.Value) types.Value {
	if x, y, _, ok := alignWords(a, b); ok && x != math.MinInt64 {
		return types.NewInt(x / y)
	}
	return Quotient(a, b, 0, Truncate)
}

func bitwise(operator parser.Operator, a, b types.Value) types.Value {
	x, y := Unscaled(a, 0), Unscaled(b, 0)
	switch operator {
	case parser.BitAnd:
		x.And(x, y)
	case parser.BitOr:
		x.Or(x, y)
	default:
		x.Xor(x, y)
	}
	return FromUnscaled(x, 0)
}
