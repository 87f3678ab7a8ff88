package spark

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// A FLOAT is widened to a DOUBLE on its way to DECIMAL, so 1.1F has the digits 1.100000023841858.
var numberRules = kernel.NumberRules{
	ToInteger:   kernel.Truncate,
	ToDecimal:   kernel.HalfUp,
	FloatDigits: func(f float64, _ types.Kind) string { return kernel.JavaFloatText(f, types.Double) },
}

var (
	notFinite  = kernel.Invalid("NaN and the infinities have no exact value.")
	notNumber  = kernel.Invalid("The text is not a number.")
	notInteger = kernel.Invalid("An integer is digits with an optional sign. " +
		"For text with an exponent, or with a point in strict mode, cast to DECIMAL or DOUBLE first.")
	noDecimal = notFinite.With(dialects.WarnsOfNull)
)

func numberToNumber(from, to types.Type, ansi bool) dialects.Convert {
	checked := numberRules.Convert(from, to)
	switch source, target := from.Kind, to.Kind; {
	case source.IsFloat() && target == types.Decimal:
		return func(v types.Value) (types.Value, *dialects.Fault) {
			if !kernel.IsFinite(v.Float()) {
				return types.Value{}, noDecimal
			}
			return checked(v)
		}
	case source.IsFloat() && target.IsInteger():
		return func(v types.Value) (types.Value, *dialects.Fault) {
			// The range is checked in floating point, where the greatest BIGINT is 2^63.
			if !ansi || (target == types.BigInt && v.Float() == 1<<63) {
				return hivelike.JavaInteger(v.Float(), target), nil
			}
			return checked(v)
		}
	case source == types.Decimal && target.IsInteger() && target != types.BigInt && ansi:
		// The value goes through DOUBLE, so 1.999999999999999999 becomes 2.
		return kernel.Then(numberRules.Convert(from, doubleType), numberRules.Convert(doubleType, to))
	case source.IsExact() && target.IsInteger() && !ansi:
		return kernel.Pure(func(v types.Value) types.Value {
			return kernel.Wrap(kernel.Rescale(v, 0, kernel.Truncate), target)
		})
	}
	return checked
}

func textToInteger(to types.Type, ansi bool) dialects.Convert {
	syntax := kernel.NumberSyntax{Blanks: kernel.Controls, Plus: true, Fraction: !ansi, Invalid: notInteger}
	read := syntax.Exact(to, kernel.Truncate)
	if ansi {
		return read
	}
	return func(v types.Value) (types.Value, *dialects.Fault) {
		number, fault := read(v)
		if fault != notInteger {
			return number, fault
		}
		switch kernel.Controls.Trim(v.Text()) {
		case ".", "+.", "-.":
			return types.NewInt(0), nil
		}
		return number, fault
	}
}

func textToDecimal(to types.Type) dialects.Convert {
	syntax := kernel.NumberSyntax{
		Blanks: kernel.Controls, Plus: true, Fraction: true, Exponent: true, Invalid: notNumber,
	}
	read := syntax.Exact(to, kernel.HalfUp)
	return func(v types.Value) (types.Value, *dialects.Fault) {
		number, fault := read(v)
		if fault == notNumber {
			return read(types.NewText(kernel.ASCIIDigits(v.Text())))
		}
		return number, fault
	}
}

func textToFloat(kind types.Kind) dialects.Convert {
	read := kernel.JavaFloatParser(kind, notNumber)
	return func(v types.Value) (types.Value, *dialects.Fault) {
		number, fault := read(v)
		if fault == nil {
			return number, nil
		}
		switch strings.ToLower(kernel.Controls.Trim(v.Text())) {
		case "inf", "+inf", "infinity", "+infinity":
			return types.NewFloat(math.Inf(1)), nil
		case "-inf", "-infinity":
			return types.NewFloat(math.Inf(-1)), nil
		case "nan":
			return types.NewFloat(math.NaN()), nil
		}
		return number, fault
	}
}

// integerBytes gives the bytes of an integer, the highest first.
func integerBytes(kind types.Kind) dialects.Convert {
	return kernel.ToText(func(v types.Value) string {
		bytes := binary.BigEndian.AppendUint64(nil, uint64(v.Int()))
		return string(bytes[len(bytes)-kernel.Bits(kind)/8:])
	})
}
