package spark

import (
	"cmp"
	"math"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func libraryRows(t *builtin.Table) {
	t.Include(groups.SparkRows, groups.HiveCollections(builtin.EmptyArray()), groups.Regressions,
		groups.BitAggregates("bit_", "", "INTEGER -> $1"), groups.Variances(builtin.Null),
		groups.Covariances(builtin.Null, builtin.Null))
	t.Refine("bit_and bit_or bit_xor", takesOnly(1, types.Kind.IsInteger, "Cast it to an integer."))
	t.Alias("collect_list", "array_agg")
	t.Alias("bool_and", "every")
	t.Alias("bool_or", "any some")
	t.Alias("var_samp", "variance")
	t.Alias("stddev_samp", "stddev std")
	t.Drop("any_value")
	t.Refine("first first_value last last_value", needsLiteral(2, types.Boolean))
	t.Alias("first", "any_value")
	t.Aggregate("skewness", "DOUBLE -> DOUBLE?", builtin.Statistic{Compute: skewness, Undefined: &builtin.Null}.Body)
	t.Aggregate("kurtosis", "DOUBLE -> DOUBLE?", builtin.Statistic{Compute: kurtosis, Undefined: &builtin.Null}.Body)
	for name, compute := range map[string]func(*builtin.Sample) float64{
		"regr_avgx": func(sample *builtin.Sample) float64 { return sample.X.Mean },
		"regr_avgy": func(sample *builtin.Sample) float64 { return sample.Y.Mean },
		"regr_sxx":  func(sample *builtin.Sample) float64 { return sample.X.Squares },
		"regr_syy":  func(sample *builtin.Sample) float64 { return sample.Y.Squares },
		"regr_sxy":  func(sample *builtin.Sample) float64 { return sample.Products },
	} {
		t.Aggregate(name, "DOUBLE, DOUBLE -> DOUBLE?", builtin.Statistic{Compute: compute}.Body)
	}
	t.Aggregate("regr_avgx", "DOUBLE, DECIMAL -> UNKNOWN?")
	t.Aggregate("regr_avgy", "DECIMAL, DOUBLE -> UNKNOWN?")
	t.Aggregate("regr_r2", "DOUBLE, DOUBLE -> DOUBLE?")
	t.Aggregate("regr_count", "DOUBLE, DOUBLE -> BIGINT!")
	t.Aggregate("mode", "ANY -> $1", builtin.Summary{Finish: mostFrequent}.Body)
	t.Aggregate("approx_count_distinct", "ANY, [DOUBLE] -> BIGINT!", builtin.CountDistinct(1),
		builtin.NeedsConstant(2, "the deviation"), noNullConstant(2))

	exact := builtin.Percentile{Quantile: builtin.Interpolated, WeightAt: 3}
	t.Aggregate("median", "DOUBLE -> DOUBLE", exact.Body)
	t.Aggregate("percentile", "DOUBLE, DOUBLE, [BIGINT] -> DOUBLE; DOUBLE, ARRAY<DOUBLE>, [BIGINT] -> ARRAY<DOUBLE>",
		exact.Body)
	t.Aggregate("percentile_approx approx_percentile",
		"NUMBER|DATE|STAMP, DOUBLE, [BIGINT] -> $1; NUMBER|DATE|STAMP, ARRAY<DOUBLE>, [BIGINT] -> ARRAY<$1>",
		approximatePercentile, builtin.NeedsConstant(3, "the accuracy"))
	const interval = "INTERVAL_YM|INTERVAL_DT"
	t.Aggregate("median", interval+" -> $1")
	t.Aggregate("percentile percentile_approx approx_percentile",
		interval+", DOUBLE, [BIGINT] -> $1; "+interval+", ARRAY<DOUBLE>, [BIGINT] -> ARRAY<$1>")
	t.Refine("percentile percentile_approx approx_percentile", builtin.NeedsConstant(2, "the percentile"),
		noBareNull(2), noNullConstant(2), fractionsInRange)
	t.Refine("percentile_approx approx_percentile", accuracyInRange)
	t.Generator("range", "BIGINT -> TABLE<id BIGINT>", builtin.Numbers)
	t.Generator("range", "BIGINT, BIGINT, [BIGINT], [INT] -> TABLE<id BIGINT>", builtin.Eval(countBetween))
	t.Note("stddev variance", "STDDEV is the sample deviation, and VARIANCE is the sample variance.")
}

// noNullConstant refuses a constant, at a position from 1, that is NULL or becomes NULL as a DOUBLE.
func noNullConstant(position int) builtin.Body {
	return func(c *builtin.Call) {
		if position > len(c.Args) {
			return
		}
		value, err := dialectOf(c).constant(c.Name, c.Args[position-1], c.Types[position-1])
		if c.Args[position-1].CastOfNull || (err == nil && value.IsNull()) {
			rule := kernel.FromSource("Write a number.")
			c.Refusal = rule.Refuse("argument %d of %s cannot be NULL", position, c.Name)
		}
	}
}

// fractionsInRange refuses a percentile outside 0 to 1. Spark does so while it plans, even if no row has a value.
func fractionsInRange(c *builtin.Call) {
	value, err := dialectOf(c).constant(c.Name, c.Args[1], c.Types[1])
	if err != nil {
		return
	}
	fractions := []types.Value{value}
	if value.IsList() {
		fractions = value.List()
	}
	if slices.ContainsFunc(fractions, func(v types.Value) bool { return v.Float() < 0 || v.Float() > 1 }) {
		rule := kernel.FromSource("A percentile must be from 0 to 1.")
		c.Refusal = rule.Refuse("the percentile in %s is out of range", c.Name)
	}
}

func accuracyInRange(c *builtin.Call) {
	if len(c.Args) < 3 {
		return
	}
	given := c.Args[2]
	value, err := dialectOf(c).constant(c.Name, given, bigintType)
	outOfRange := err == nil && (value.Int() < 1 || value.Int() > math.MaxInt32)
	if outOfRange || given.CastOfNull || !given.Type.Kind.IsInteger() {
		rule := kernel.FromSource("Write an integer from 1 to 2147483647.")
		c.Refusal = rule.Refuse("the accuracy in %s is not valid", c.Name)
	}
}

// countBetween is range(start, end, [step]), which stops before its end.
func countBetween(args []types.Value) (types.Value, *dialects.Fault) {
	end, step := args[1], types.NewInt(builtin.IntOr(args, 2, 1))
	if step.Int() == 0 {
		return builtin.Fails("The step cannot be 0.").Result()
	}
	var numbers []types.Value
	for next := args[0]; types.Compare(end, next)*kernel.Sign(step) > 0; next = kernel.Sum(next, step) {
		if len(numbers) == kernel.MaxItems {
			return types.Value{}, kernel.TooLong
		}
		numbers = append(numbers, next)
	}
	return types.NewList(numbers), nil
}

func skewness(sample *builtin.Sample) float64 { return sample.Y.Skewness() }

// kurtosis is the excess kurtosis of a population.
func kurtosis(sample *builtin.Sample) float64 {
	return sample.Y.Count*sample.Y.Fourths/(sample.Y.Squares*sample.Y.Squares) - 3
}

func mostFrequent(values, _ []types.Value) (types.Value, *dialects.Fault) {
	frequencies := builtin.Frequencies(values)
	slices.SortStableFunc(frequencies, func(a, b builtin.Frequency) int { return cmp.Compare(b.Count, a.Count) })
	if len(frequencies) > 1 && frequencies[0].Count == frequencies[1].Count {
		return frequencies[0].Value, dialects.DependsOnRowOrder
	}
	return frequencies[0].Value, nil
}

// approximatePercentile is exact while Spark's summary still holds every value. The accuracy sets how many it holds.
func approximatePercentile(c *builtin.Call) {
	accuracy := types.NewInt(10_000)
	if len(c.Args) == 3 {
		accuracy, _ = dialectOf(c).constant(c.Name, c.Args[2], bigintType)
	}
	quantile := func(sorted []types.Value, fraction float64) (types.Value, *dialects.Fault) {
		value, fault := builtin.Discrete(sorted, fraction)
		if int64(len(sorted)) > accuracy.Int()/2 {
			fault = builtin.RoughQuantile
		}
		return value, fault
	}
	builtin.Percentile{Quantile: quantile, KeepsType: true}.Body(c)
}

func libraryWindows(t *builtin.Table) {
	t.Window("row_number", "-> INT!", builtin.RowNumber)
	t.Window("rank", "[ANY...] -> INT!", builtin.Rank)
	t.Window("dense_rank", "[ANY...] -> INT!", builtin.DenseRank)
	t.Window("percent_rank", "[ANY...] -> DOUBLE!", builtin.PercentRank)
	t.Window("cume_dist", "-> DOUBLE!", builtin.CumulativeShare)
	t.Window("lag", "ANY, [INT], [$1] -> $1", builtin.Neighbour{TurnsRound: true}.Body)
	t.Window("lead", "ANY, [INT], [$1] -> $1", builtin.Neighbour{TurnsRound: true, Ahead: true}.Body)
	t.Refine("lag lead", builtin.NeedsConstant(2, "the offset"), onlyInt(2))
	t.Window("ntile", "INT -> INT!", builtin.Ntile, onlyInt(1), needsPositive(1))
	t.Window("nth_value", "ANY, INT -> $1", builtin.FrameValue{Nth: true}.Body, needsPositive(2))
}

// needsPositive refuses an argument, at a position from 1, that is not a constant above 0.
func needsPositive(position int) builtin.Body {
	return func(c *builtin.Call) {
		count, err := dialectOf(c).constant(c.Name, c.Args[position-1], intType)
		c.Refusal = err
		if err == nil && count.Int() < 1 {
			c.Refusal = kernel.FromSource("").Refuse("argument %d of %s must be at least 1", position, c.Name)
		}
	}
}

// fixedFrames gives the unit of the only frame that a function takes, which runs from the first row to the current one.
// A function with no unit takes no frame at all.
var fixedFrames = map[string]parser.FrameUnit{
	"row_number": parser.Rows, "rank": parser.Rows, "dense_rank": parser.Rows, "percent_rank": parser.Rows,
	"ntile": parser.Rows, "cume_dist": parser.Range, "lag": "", "lead": "",
}

// CheckCall refuses count(), and a window function with no order or with a frame that does not suit it.
func (d *dialect) CheckCall(call *parser.Call, sorted bool) *diag.Error {
	unit, hasFixedFrame := fixedFrames[call.Name]
	switch {
	case call.Name == "count" && len(call.Args) == 0:
		return kernel.FromSource("Write count(*).").Refuse("count needs an argument in spark")
	case !sorted && (hasFixedFrame || call.Name == "nth_value"):
		return kernel.FromSource("Add ORDER BY inside OVER.").Refuse("%s needs a sorted window in spark", call.Name)
	case !hasFixedFrame || call.Over == nil || call.Over.Frame == nil:
		return nil
	}
	frame := call.Over.Frame
	if frame.Unit == unit && frame.Start.Kind == parser.UnboundedPreceding && frame.End.Kind == parser.CurrentRow {
		return nil
	}
	return kernel.FromSource("Remove the frame.").Refuse("%s cannot take this frame in spark", call.Name)
}
