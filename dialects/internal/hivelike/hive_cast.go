package hivelike

import (
	"math"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	_ "github.com/castctl/castctl/eval" // It computes Operand.Folded, also in a program that only analyzes.
	"github.com/castctl/castctl/types"
)

// HiveNumbers are Hive's conversions among numbers, but for the integers that wrap around.
var HiveNumbers = kernel.NumberRules{
	ToInteger: kernel.Truncate, ToDecimal: kernel.HalfUp, FloatDigits: kernel.JavaFloatText,
}

// FarMoment is the fault for a number of seconds that is millions of years.
var FarMoment = kernel.NotEvaluated("castctl does not know the answer for a time so far from 1970.")

var (
	dateHasNoNumber = kernel.Invalid("A DATE has no value as a number. Use UNIX_TIMESTAMP, or print it by a pattern.").
			With(dialects.WarnsOfNull)
	notMoment = kernel.Overflow("The number is outside the range of a TIMESTAMP.")
)

// BetweenNumbers is Hive's cast between two types that are each a number or BOOLEAN.
func BetweenNumbers(from, to types.Type) dialects.Convert {
	switch {
	case from.Kind.IsInteger() && to.Kind.IsInteger():
		return kernel.Pure(func(v types.Value) types.Value { return kernel.Wrap(v, to.Kind) })
	case from.Kind.IsFloat() && to.Kind.IsInteger():
		return kernel.Pure(func(v types.Value) types.Value { return JavaInteger(v.Float(), to.Kind) })
	}
	return HiveNumbers.Convert(from, to)
}

// TemporalToNumber is Hive's cast to a number or a BOOLEAN: the seconds since 1970, or NULL for a DATE.
func TemporalToNumber(from types.Kind, to types.Type) dialects.Convert {
	if from == types.Date {
		return func(types.Value) (types.Value, *dialects.Fault) { return types.Value{}, dateHasNoNumber }
	}
	if to.Kind.IsInteger() {
		bounds := kernel.NewRange(to)
		return func(v types.Value) (types.Value, *dialects.Fault) {
			seconds, _ := v.Moment()
			return bounds.Check(types.NewInt(seconds))
		}
	}
	toDouble := func(v types.Value) types.Value {
		seconds, nanos := v.Moment()
		return types.NewFloat(float64(seconds) + float64(nanos)/1e9)
	}
	return kernel.Then(kernel.Pure(toDouble), HiveNumbers.Convert(types.Of(types.Double), to))
}

// NumberToTimestamp is Hive's cast. An integer or a BOOLEAN is milliseconds unless integerSeconds is set.
// Any other number is seconds.
func NumberToTimestamp(from types.Type, integerSeconds bool) dialects.Convert {
	const maxSecondDigits = 15
	toSeconds := kernel.Identity
	switch {
	case from.Kind.IsFloat():
		toSeconds = floatSeconds
	case from.Kind == types.Decimal:
	case integerSeconds:
		toSeconds = kernel.Pure(func(v types.Value) types.Value { return types.NewInt(v.Int()) })
	default:
		toSeconds = kernel.Pure(func(v types.Value) types.Value { return types.NewDecimal(v.Int(), 3) })
	}
	return kernel.Then(toSeconds, func(seconds types.Value) (types.Value, *dialects.Fault) {
		moment, fits := kernel.FromSeconds(seconds)
		switch {
		case !fits:
			return types.Value{}, notMoment
		case !kernel.HasWholeDigits(seconds, maxSecondDigits):
			return types.Value{}, FarMoment
		}
		return moment, nil
	})
}

// floatSeconds takes a float by the digits that it prints as a DOUBLE.
func floatSeconds(v types.Value) (types.Value, *dialects.Fault) {
	if !kernel.IsFinite(v.Float()) {
		return types.Value{}, notMoment
	}
	if math.Abs(v.Float()) >= math.MaxInt64 {
		return types.Value{}, FarMoment
	}
	return HiveNumbers.Convert(types.Of(types.Double), types.DecimalOf(MaxPrecision, MaxPrecision/2))(v)
}

// Trimmed drops the zeros at the end of a fraction, as Hive holds every decimal.
func Trimmed(v types.Value) types.Value {
	short, _ := kernel.ParseExact(kernel.FormatTrimmed(v))
	return short
}

// ConstantValue gives the value of an operand that Hive computes before it types the call.
func ConstantValue(operand dialects.Operand) (types.Value, bool) {
	if operand.Folded == nil {
		return operand.Value, !operand.Value.IsNull()
	}
	return operand.Folded()
}

// ConstantDigits gives the DECIMAL that an exact constant counts as in Hive's arithmetic: just its value's digits.
func ConstantDigits(operand dialects.Operand) (types.Type, bool) {
	value, known := ConstantValue(operand)
	if !known || !operand.Type.Kind.IsExact() {
		return types.Type{}, false
	}
	return kernel.LiteralType(Trimmed(value)), true
}
