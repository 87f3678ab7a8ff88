package hive

import (
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/types"
)

func libraryRows(t *builtin.Table) {
	t.Include(groups.HiveCollections(builtin.EmptyArray()), libraryStatistics, groups.HiveGenerators)
	t.Scalar("grouping", "ANY... -> BIGINT!", builtin.Volatile)

	t.Include(groups.Ranks, groups.FrameEnds("ANY, [BOOLEAN] -> $1"))
	t.Window("ntile", "INT -> INT!", only("an INT", func(kind types.Kind) bool { return kind == types.Int }, 1),
		ntile)
	t.Refine("row_number rank dense_rank", func(c *builtin.Call) { c.Type = intType })
	defaultConverts := func(c *builtin.Call) { converting(3, c.Type)(c) }
	t.Include(groups.Neighbours("ANY, [INT], [ANY] -> $1", defaultConverts,
		builtin.NeedsConstant(2, "the offset"), builtin.NeedsAtLeast(2, 0, "the offset")))

	t.Generator("posexplode", "ARRAY<T> -> TABLE<val T>; MAP<K,V> -> TABLE<key K, val V>", builtin.Explode,
		builtin.WithPosition)
	const tuple = "STRING, STRING... -> TABLE<STRING>"
	t.Generator("json_tuple", tuple, builtin.Tuple{Shared: 1}.Body, builtin.SeesNull, builtin.Eval(jsonTuple))
	t.Generator("parse_url_tuple", tuple, builtin.Tuple{Shared: 1}.Body)
}

// ntile takes the number of buckets from the first row of a partition.
func ntile(c *builtin.Call) {
	builtin.Ntile(c)
	deal := c.OverPartition
	c.OverPartition = func(rows dialects.Partition, results []types.Value) *dialects.Fault {
		return deal(firstArguments{rows}, results)
	}
}

// firstArguments is a partition whose rows all have the arguments of the first.
type firstArguments struct{ dialects.Partition }

func (p firstArguments) Args(int) []types.Value { return p.Partition.Args(0) }

func libraryStatistics(t *builtin.Table) {
	t.Include(groups.Variances(builtin.Null), groups.Covariances(builtin.Null, builtin.Null), groups.Regressions)
	t.Refine("var_pop var_samp stddev_pop stddev_samp", func(c *builtin.Call) {
		if c.Args[0].Type.Kind.IsText() && !c.Args[0].InWindow {
			c.Routes = dialects.Routes(addend, 1)
		}
	})
	isNotNull := func(kind types.Kind) bool { return kind != types.Null }
	t.Refine("var_pop var_samp stddev_pop stddev_samp", only("a number or text", isNotNull, 1))
	t.Alias("var_pop", "variance")
	t.Alias("stddev_pop", "stddev std")
	t.Note("variance stddev std", "STDDEV is the population deviation, and VARIANCE is the population variance.")
	t.Aggregate("regr_avgx regr_avgy regr_r2 regr_sxx regr_sxy regr_syy", "DOUBLE, DOUBLE -> DOUBLE?")
	t.Aggregate("regr_count", "DOUBLE, DOUBLE -> BIGINT!")

	t.Aggregate("percentile", "BIGINT, DOUBLE -> DOUBLE; BIGINT, ARRAY<DOUBLE> -> ARRAY<DOUBLE>",
		builtin.Percentile{Quantile: builtin.Interpolated}.Body)
	t.Aggregate("percentile_approx", "DOUBLE, DOUBLE -> DOUBLE; DOUBLE, ARRAY<DOUBLE> -> ARRAY<DOUBLE>",
		builtin.Percentile{Quantile: histogramQuantile}.Body)
	t.Aggregate("percentile_approx", "DOUBLE, DOUBLE, BIGINT -> DOUBLE; DOUBLE, ARRAY<DOUBLE>, BIGINT -> ARRAY<DOUBLE>")
	isNumeric := func(kind types.Kind) bool { return kind.IsNumber() || kind == types.TimestampNTZ }
	isFraction := func(kind types.Kind) bool { return kind.IsFloat() || kind == types.Decimal || kind == types.Array }
	t.Refine("percentile_approx", only("a number", isNumeric, 1), only("a fraction", isFraction, 2),
		builtin.NeedsConstant(2, "the fraction"))
	t.Refine("corr covar_pop covar_samp regr_slope regr_intercept", only("a number", isNumeric, 1, 2))
}

// histogramQuantile is that of NumericHistogram, while each value has a bin of its own.
func histogramQuantile(sorted []types.Value, fraction float64) (types.Value, *dialects.Fault) {
	const mostBins = 10_000
	bins := builtin.Frequencies(sorted)
	if len(bins) > mostBins {
		return types.Value{}, builtin.EstimatedQuantile
	}
	total := float64(len(sorted))
	index, before := 0, 0.0
	for index < len(bins)-1 && (before+float64(bins[index].Count))/total < fraction {
		before += float64(bins[index].Count)
		index++
	}
	if index == 0 {
		return bins[0].Value, nil
	}
	low := bins[index-1].Value.Float()
	width := bins[index].Value.Float() - low
	return types.NewFloat(low + (float64(fraction*total)-before)*width/float64(bins[index].Count)), nil
}
