package hetu

import (
	"math"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// shortPrecision is the most digits of a decimal that the engine holds in a machine word.
const shortPrecision = 18

var numberRules = kernel.NumberRules{
	ToInteger:   kernel.HalfUp,
	ToDecimal:   kernel.HalfUp,
	FloatDigits: kernel.JavaFloatText,
	DividesUpTo: shortPrecision,
}

// outsideType comes after the operation itself, so TRY does not catch it.
var outsideType = &dialects.Fault{
	Kind:   dialects.Overflow,
	Effect: dialects.Aborts,
	Basis:  diag.Assumed,
	Reason: "The result is outside its type. The engine fails when it stores or sends such a value, " +
		"but may not notice one inside a larger expression.",
}

// betweenNumbers converts among BOOLEAN and the numbers. It skips the range checks that the engine skips.
func betweenNumbers(from, to types.Type, context dialects.Context) dialects.Convert {
	checked := numberRules.Convert(from, to)
	switch {
	case from.Kind == types.Boolean && to.Kind == types.Decimal && to.WholeDigits() == 0:
		onlyCompared := context == dialects.Comparison || context == dialects.Between
		return func(v types.Value) (types.Value, *dialects.Fault) {
			switch {
			case !v.Bool():
				return checked(v)
			case onlyCompared:
				return types.NewInt(1), nil
			}
			return types.Value{}, outsideType
		}
	case from.Kind == types.Float && to.Kind == types.BigInt:
		return kernel.Pure(func(v types.Value) types.Value { return types.NewInt(javaLong(math.Round(v.Float()))) })
	case from.Kind.IsFloat() && to.Kind.IsInteger() && to.Kind != types.BigInt:
		return func(v types.Value) (types.Value, *dialects.Fault) {
			if math.IsNaN(v.Float()) {
				return types.NewInt(0), nil
			}
			return checked(v)
		}
	}
	return checked
}

// javaLong is Java's cast to long: it truncates, stops at the ends of the range, and makes NaN 0.
func javaLong(float float64) int64 {
	switch {
	case math.IsNaN(float):
		return 0
	case float >= 1<<63:
		return math.MaxInt64
	}
	return int64(max(float, math.MinInt64))
}

var (
	integerSyntax = kernel.NumberSyntax{
		Plus: true,
		Invalid: kernel.Invalid("An integer is a sign and digits, with no spaces, point or exponent. " +
			"Trim the text, or cast to DECIMAL first."),
	}
	decimalSyntax = kernel.NumberSyntax{
		Plus: true, Fraction: true, Exponent: true,
		Invalid: kernel.Invalid("A decimal may have only a sign, digits, a point and an exponent, " +
			"with no spaces or separators."),
	}
	notFloat = kernel.Invalid("A float is a number with no separators, or exactly 'NaN' or 'Infinity'.")
)

func textToExact(to types.Type, rounding kernel.Rounding) dialects.Convert {
	grammar := integerSyntax
	if to.Kind == types.Decimal {
		grammar = decimalSyntax
	}
	read := grammar.Exact(to, rounding)
	return func(v types.Value) (types.Value, *dialects.Fault) {
		result, fault := read(v)
		if fault != nil {
			// Digits of other scripts are rare, so they are tried only after a failure.
			return read(types.NewText(kernel.ASCIIDigits(v.Text())))
		}
		return result, nil
	}
}

func textToFloat(kind types.Kind) dialects.Convert { return kernel.JavaFloatParser(kind, notFloat) }
