package hetu

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func libraryNumbers(t *builtin.Table) {
	t.Include(groups.Math)
	t.Drop("sinh")
	for name, function := range map[string]func(float64) float64{
		"asin": math.Asin, "acos": math.Acos, "sqrt": math.Sqrt, "ln": math.Log, "log10": builtin.Log10,
		"log2": func(number float64) float64 { return builtin.Log(2, number) },
	} {
		t.Scalar(name, "DOUBLE -> DOUBLE", builtin.Real(function))
	}
	t.Scalar("pow power", "DOUBLE, DOUBLE -> DOUBLE", builtin.Real2(builtin.Power))
	t.Scalar("log", "DOUBLE, DOUBLE -> DOUBLE", builtin.Real2(builtin.Log))
	t.Scalar("infinity", "-> DOUBLE", builtin.Constant(types.NewFloat(math.Inf(1))))
	t.Scalar("nan", "-> DOUBLE", builtin.Constant(types.NewFloat(math.NaN())))
	t.Scalar("is_nan", "DOUBLE -> BOOLEAN", builtin.RealTest(math.IsNaN))
	t.Scalar("is_infinite", "DOUBLE -> BOOLEAN", builtin.RealTest(builtin.IsInfinite))
	t.Scalar("is_finite", "DOUBLE -> BOOLEAN", builtin.RealTest(kernel.IsFinite))

	t.Scalar("abs", "NUMBER -> $1", builtin.Abs)
	t.Scalar("sign", "INTEGER|FLOAT|DOUBLE -> $1; DECIMAL -> DECIMAL(1,0)", builtin.Sign)
	t.Scalar("ceil ceiling", "NUMBER -> $1", wholeDecimal(1), builtin.Round(kernel.Ceiling))
	t.Scalar("floor", "NUMBER -> $1", wholeDecimal(1), builtin.Round(kernel.Floor))
	t.Scalar("truncate", "DECIMAL|FLOAT|DOUBLE -> $1", wholeDecimal(0), builtin.Round(kernel.Truncate))
	t.Scalar("truncate", "DECIMAL, INT -> $1", builtin.Round(kernel.Truncate))
	t.Scalar("round", "INTEGER, [INT] -> $1", builtin.Unary(kernel.Identity)) // not even to tens or hundreds
	t.Scalar("round", "DECIMAL -> $1", wholeDecimal(1), builtin.Round(kernel.HalfUp))
	t.Scalar("round", "DECIMAL, INT -> $1", roundDecimalTo)
	t.Scalar("round", "FLOAT|DOUBLE, [INT] -> $1", roundThroughLong)
	t.Scalar("mod", "NUMBER, NUMBER -> $1", builtin.Operator(parser.Remainder))

	t.Scalar("bitwise_and", "BIGINT, BIGINT -> BIGINT", builtin.Bitwise(func(a, b int64) int64 { return a & b }))
	t.Scalar("bitwise_or", "BIGINT, BIGINT -> BIGINT", builtin.Bitwise(func(a, b int64) int64 { return a | b }))
	t.Scalar("bitwise_xor", "BIGINT, BIGINT -> BIGINT", builtin.Bitwise(func(a, b int64) int64 { return a ^ b }))
	t.Scalar("bitwise_not", "BIGINT -> BIGINT", builtin.Pure(invertBits))
	t.Scalar("bit_count", "BIGINT, BIGINT -> BIGINT", builtin.Eval(countBits),
		builtin.When(builtin.Outside(2, 2, 64), builtin.Fails("The number of bits is from 2 to 64.")))
	t.Scalar("rand random", "-> DOUBLE", builtin.Random)
	t.Scalar("rand random", "INTEGER -> $1", builtin.Volatile)
	for _, integer := range []string{"TINYINT", "SMALLINT", "INT", "BIGINT"} {
		t.Scalar("rand random", integer+", "+integer+" -> "+integer, builtin.Volatile)
	}
	badRadix := builtin.When(builtin.Outside(2, 2, 36), builtin.Fails("The radix is from 2 to 36."))
	t.Scalar("from_base", "VARCHAR, BIGINT -> BIGINT", builtin.Eval(fromBase), badRadix)
	t.Scalar("to_base", "BIGINT, BIGINT -> VARCHAR(64)", builtin.Infallible(toBase), badRadix)
	inRange := kernel.NewRange(defaultType(types.Decimal)).Check
	t.Scalar("parse_presto_data_size", "VARCHAR -> DECIMAL(38,0)", builtin.Unary(kernel.Then(dataSize, inRange)))
	t.Scalar("format_number", "BIGINT|DOUBLE -> VARCHAR")
	noBuckets := builtin.Fails("The count must be 1 or more, the bounds finite and different, and the value a number.")
	t.Scalar("width_bucket", "DOUBLE, DOUBLE, DOUBLE, BIGINT -> BIGINT", builtin.WidthBucket(noBuckets),
		builtin.When(hasCloseBounds, noBuckets))
	t.Scalar("width_bucket", "DOUBLE, ARRAY<DOUBLE> -> BIGINT", builtin.Eval(bucketAmong))
	t.Scalar("normal_cdf", "DOUBLE, DOUBLE, DOUBLE -> DOUBLE",
		builtin.NormalCDF(builtin.Fails("The deviation must be above zero.")))
	t.Scalar("inverse_normal_cdf beta_cdf inverse_beta_cdf", "DOUBLE, DOUBLE, DOUBLE -> DOUBLE")
	t.Scalar("wilson_interval_lower wilson_interval_upper", "BIGINT, BIGINT, DOUBLE -> DOUBLE")
	t.Scalar("cosine_similarity", "MAP<VARCHAR,DOUBLE>, MAP<VARCHAR,DOUBLE> -> DOUBLE?")
	t.Scalar("greatest", "T... -> T", extremeArgument(parser.Greater))
	t.Scalar("least", "T... -> T", extremeArgument(parser.Less))
}

func hasCloseBounds(args []types.Value) bool { return math.Abs(args[1].Float()-args[2].Float()) < 1e-6 }

var oddBins = kernel.NotEvaluated("Bins that are NULL, not finite or out of order fail only if the search meets them.")

// bucketAmong counts the bins that start at or below a value.
func bucketAmong(args []types.Value) (types.Value, *dialects.Fault) {
	bins := args[1].List()
	if len(bins) == 0 || math.IsNaN(args[0].Float()) {
		return types.Value{}, kernel.BadArgument("There must be a bin, and the value must be a number.")
	}
	count := int64(0)
	for i, bin := range bins {
		isOutOfOrder := i > 0 && bin.Float() < bins[i-1].Float()
		if bin.IsNull() || !kernel.IsFinite(bin.Float()) || isOutOfOrder {
			return types.Value{}, oddBins
		}
		if bin.Float() <= args[0].Float() {
			count++
		}
	}
	return types.NewInt(count), nil
}

func countBits(args []types.Value) (types.Value, *dialects.Fault) {
	width := args[1].Int()
	if signs := args[0].Int() >> (width - 1); signs != 0 && signs != -1 {
		return types.Value{}, kernel.BadArgument("The number does not fit in that many bits.")
	}
	return types.NewInt(builtin.OnesIn(args[0], int(width))), nil
}

func invertBits(number types.Value) types.Value { return types.NewInt(^number.Int()) }

// extremeArgument is greatest or least.
func extremeArgument(beats parser.Operator) builtin.Body {
	return func(c *builtin.Call) {
		_, c.Refusal = c.Session.Coerce(dialects.SortKey, []dialects.Operand{{Type: c.Type}})
		c.Eval = pickExtreme(beats, c.Type)
		if c.Type.Kind == types.Double {
			anyNaN := func(args []types.Value) bool { return slices.ContainsFunc(args, isNaN) }
			builtin.When(anyNaN, builtin.Fails("No argument may be NaN."))(c)
		}
	}
}

var (
	notInBase   = kernel.BadArgument("The text is not a BIGINT in that base.")
	notDataSize = kernel.BadArgument("A size is a number directly followed by B, kB, MB, GB, TB, PB, EB, ZB or YB.")
)

func toBase(args []types.Value) types.Value {
	return types.NewText(strconv.FormatInt(args[0].Int(), int(args[1].Int())))
}

func fromBase(args []types.Value) (types.Value, *dialects.Fault) {
	number, err := strconv.ParseInt(kernel.ASCIIDigits(args[0].Text()), int(args[1].Int()), 64)
	if err != nil {
		return types.Value{}, notInBase
	}
	return types.NewInt(number), nil
}

// dataSize gives whole bytes. Each unit is 1024 of the one before.
func dataSize(v types.Value) (types.Value, *dialects.Fault) {
	text := kernel.ASCIIDigits(v.Text())
	unit := strings.TrimLeft(text, ".0123456789")
	size, ok := kernel.ParseExact(strings.TrimSuffix(text, unit))
	power := slices.Index([]string{"B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"}, unit)
	if !ok || power < 0 {
		return types.Value{}, notDataSize
	}
	for range power {
		size = kernel.Product(size, types.NewInt(1024))
	}
	return kernel.Rescale(size, 0, kernel.Truncate), nil
}

// wholeDecimal drops the scale of a DECIMAL result, and adds digits for a carry if there was a fraction.
func wholeDecimal(carry int) builtin.Body {
	return func(c *builtin.Call) {
		if c.Type.Kind == types.Decimal {
			c.Type = types.DecimalOf(max(1, c.Type.WholeDigits()+min(carry, c.Type.Scale)), 0)
		}
	}
}

// roundDecimalTo is round(decimal, places), which keeps the scale and gains a digit.
func roundDecimalTo(c *builtin.Call) {
	const widest, widestShort = 38, 18
	from := c.Type
	c.Type.Precision = min(widest, from.Precision+1)
	builtin.Round(kernel.HalfUp)(c)
	// A short decimal that is rounded at or above its first digit gives 0, even where it should carry.
	// So round(0.9, 0) is 0.
	if c.Type.Precision <= widestShort {
		builtin.When(builtin.Below(2, int64(1-from.WholeDigits())), builtin.Outcome{Value: types.NewInt(0)})(c)
	}
}

// roundThroughLong scales, then uses Java's Math.round, which stops at the largest BIGINT.
func roundThroughLong(c *builtin.Call) {
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		number := args[0].Float()
		if !kernel.IsFinite(number) {
			return args[0], nil
		}
		factor := math.Pow10(int(builtin.IntOr(args, 1, 0)))
		rounded := min(math.Round(math.Abs(number)*factor), math.MaxInt64) / factor
		if number < 0 {
			rounded = -rounded
		}
		return types.NewFloat(kernel.Narrow(rounded, c.Type.Kind)), nil
	}
}
