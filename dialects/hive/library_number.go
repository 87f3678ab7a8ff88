package hive

import (
	"math"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func libraryNumbers(t *builtin.Table) {
	t.Include(groups.Math, groups.Logarithms(builtin.Null))
	t.Drop("sinh cosh tanh atan2")
	t.Refine("cbrt", onlyNumbers(1))
	t.Refine("log", builtin.When(func(args []types.Value) bool { return args[0].Float() <= 1 }, builtin.Null))
	t.Alias("ln", "log")
	t.Scalar("sqrt", "DOUBLE -> DOUBLE?", builtin.Real(math.Sqrt), builtin.When(builtin.Negative, builtin.Null))
	t.Scalar("asin", "DOUBLE -> DOUBLE?", builtin.Real(math.Asin), builtin.When(builtin.BeyondOne, builtin.Null))
	t.Scalar("acos", "DOUBLE -> DOUBLE?", builtin.Real(math.Acos), builtin.When(builtin.BeyondOne, builtin.Null))
	t.Scalar("pow power", "DOUBLE, DOUBLE -> DOUBLE", builtin.Real2(builtin.Power))
	t.Scalar("rand", "-> DOUBLE", builtin.Random)
	t.Scalar("rand", "BIGINT -> DOUBLE", builtin.Volatile)

	t.Scalar("abs", "INT|BIGINT|DOUBLE|DECIMAL -> $1", only("a number or STRING", takenByAbs, 1), absolute)
	t.Scalar("sign", "DECIMAL -> INT; DOUBLE -> DOUBLE", sign)
	t.Scalar("floor", "DOUBLE|DECIMAL -> BIGINT", toWhole(kernel.Floor))
	t.Scalar("ceil ceiling", "DOUBLE|DECIMAL -> BIGINT", toWhole(kernel.Ceiling))
	const number = "TINYINT|SMALLINT|INT|BIGINT|FLOAT|DOUBLE|DECIMAL"
	t.Scalar("round", number+", [BIGINT] -> $1", roundedType, round(kernel.HalfUp))
	t.Scalar("bround", number+", [BIGINT] -> $1", roundedType, round(kernel.HalfEven))
	t.Scalar("trunc", number+", [BIGINT|DECIMAL] -> $1", only("a number", types.Kind.IsNumber, 1, 2), truncate)

	t.Scalar("factorial", "INT -> BIGINT?", builtin.Pure(builtin.Factorial))
	t.Scalar("bin", "BIGINT -> STRING", builtin.InBase(2))
	t.Scalar("conv", "STRING, INT, INT -> STRING?", builtin.Conv{KeepsSpaces: true}.Body,
		builtin.When(builtin.Empty(1), builtin.Fails("CONV fails on empty text.")))
	t.Include(groups.Shifts(nil))
	t.Refine("shiftleft shiftright shiftrightunsigned",
		only("an INT", func(kind types.Kind) bool { return widens(kind, types.Int) }, 2))
	t.Scalar("format_number", "DOUBLE|BIGINT|DECIMAL, BIGINT|STRING -> STRING", onlyNumbers(1), formatNumber)
	t.Scalar("width_bucket", "ANY, ANY, ANY, ANY -> INT", onlyNumbers(1, 2, 3, 4), widthBucket)
}

func takenByAbs(kind types.Kind) bool { return kind.IsNumber() || kind == types.String }

func absolute(c *builtin.Call) {
	c.Eval = hivelike.Absolute(c.Type.Kind, numberArithmetic.Eval(parser.Negate, c.Type))
}

// asDouble makes an integer a DOUBLE, where the signature would rather make it a DECIMAL.
func asDouble(c *builtin.Call) {
	if c.Args[0].Type.Kind.IsInteger() {
		converting(1, doubleType)(c)
	}
}

func sign(c *builtin.Call) {
	asDouble(c)
	if c.Types[0].Kind == types.Double {
		c.Type = doubleType
		isNaN := func(args []types.Value) bool { return math.IsNaN(args[0].Float()) }
		builtin.Sign(c)
		builtin.When(isNaN, builtin.Outcome{Value: types.NewFloat(-1)})(c)
		return
	}
	builtin.Sign(c)
}

// toWhole is CEIL or FLOOR. Even a BIGINT goes through DOUBLE.
func toWhole(rounding kernel.Rounding) builtin.Body {
	return func(c *builtin.Call) {
		asDouble(c)
		from := c.Types[0]
		if from.Kind == types.Double {
			builtin.Pure(func(v types.Value) types.Value {
				return hivelike.JavaInteger(kernel.RoundFloatTo(v.Float(), 0, rounding), types.BigInt)
			})(c)
			return
		}
		if from.WholeDigits() == maxPrecision {
			c.RefuseArgument(1, kernel.FromSource("The result would need 39 digits. Leave the call out."))
		}
		c.Type = decimalOf(from.WholeDigits()+1, 0)
		builtin.Round(rounding)(c)
	}
}

// roundedType gives a DECIMAL exactly the places that are asked for, and room for a carry.
func roundedType(c *builtin.Call) {
	builtin.NeedsConstant(2, "the number of places")(c)
	given := c.Args[0].Type
	if given.Kind == types.Null {
		c.Type = given
	}
	if given.Kind != types.Decimal {
		return
	}
	places := 0
	if len(c.Args) > 1 {
		value, _ := hivelike.ConstantValue(c.Args[1])
		places = int(min(value.Int(), maxPrecision))
	}
	wholeDigits := given.WholeDigits()
	if places < given.Scale {
		wholeDigits++
	}
	scale := max(places, 0)
	c.Type = types.DecimalOf(min(wholeDigits+scale, maxPrecision), scale)
}

// formatNumber takes every integer type while Hive plans the query, but then reads a small one, or the places, as INT.
func formatNumber(c *builtin.Call) {
	number, format := c.Args[0], c.Args[1]
	isFormat := func(kind types.Kind) bool { return kind.IsInteger() || kind == types.String }
	only("an INT or a STRING", orNull(isFormat), 2)(c)
	if format.Type.Kind == types.String {
		builtin.NeedsConstant(2, "the pattern")(c)
		if format.CastOfNull {
			c.Refusal = kernel.FromSource("Write a pattern.").Refuse("the pattern in %s cannot be NULL", c.Name)
		}
	}
	builtin.FormatNumber(nil)(c)
	args := besideColumns(c.Args)
	isSmall := number.Type.Kind.IsInteger() && args[0].Type.Kind < types.Int
	if isSmall || (format.Type.Kind.IsInteger() && args[1].Type.Kind != types.Int) {
		c.Eval = func([]types.Value) (types.Value, *dialects.Fault) { return types.Value{}, notInt }
	}
}

var notInt = kernel.BadArgument("FORMAT_NUMBER fails on a TINYINT or a SMALLINT, and on places that are not an INT. " +
	"Cast the argument to INT.")

// round rounds a float by the digits that it prints as a DOUBLE. An integer wraps around.
func round(rounding kernel.Rounding) builtin.Body {
	const mostPlaces = 400
	return func(c *builtin.Call) {
		result := c.Type
		fit := kernel.Pure(func(v types.Value) types.Value { return kernel.Wrap(v, result.Kind) })
		if !result.Kind.IsInteger() && result.Kind != types.Null {
			fit = hivelike.HiveNumbers.Convert(widestDecimal, result)
		}
		c.Lenient = true
		c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			exact, finite := args[0], true
			if result.Kind.IsFloat() {
				exact, finite = hivelike.ExactOf(args[0])
			}
			if !finite {
				return args[0], nil
			}
			places := min(max(builtin.IntOr(args, 1, 0), -mostPlaces), mostPlaces)
			return fit(kernel.Rescale(exact, int(places), rounding))
		}
	}
}
