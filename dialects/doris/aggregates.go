package doris

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) addAggregates(table kernel.Functions) {
	table.Aggregate("sum", 1, 1, d.sum)
	table.Aggregate("sum0", 1, 1, d.sumFromZero)
	table.Aggregate("multi_distinct_sum", 1, 1, overDistinct(d.sum))
	table.Aggregate("multi_distinct_sum0", 1, 1, overDistinct(d.sumFromZero))
	table.Aggregate("avg", 1, 1, d.average)
	table.Aggregate("min", 1, 1, d.extremeOfRows(-1))
	table.Aggregate("max", 1, 1, d.extremeOfRows(1))
}

var (
	sumRule = kernel.FromSource("Integers are summed as BIGINT, which wraps around on overflow. " +
		"Floats and text are summed as DOUBLE.")
	averageRule = kernel.FromSource("The average of a DECIMAL is a DECIMAL with at least 4 fraction digits. " +
		"Any other average is a DOUBLE.")
	needsNumberRule = kernel.FromSource("Cast it to a number first.")
)

func (d *dialect) sum(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding := dialects.Binding{Type: args[0].Type, Rule: sumRule}
	switch kind := binding.Type.Kind; {
	case kind == types.Decimal && binding.Type.Precision > d.maxPrecision: // It was defined under other settings.
		binding.Type = types.DecimalOf(d.maxPrecision, min(binding.Type.Scale, d.maxPrecision))
		binding.Routes = dialects.Routes(binding.Type, 1)
	case kind == types.Decimal:
		binding.Type.Precision = d.maxPrecision
	case kind == types.Boolean || kind == types.Null:
		binding.Type = bigintType
		binding.Routes = dialects.Routes(types.Of(types.TinyInt), 1)
	case kind.IsInteger():
		binding.Type = types.Of(max(kind, types.BigInt))
	case kind.IsFloat():
		binding.Type = doubleType
	case kind.IsText():
		binding.Type = doubleType
		binding.Routes = dialects.Routes(doubleType, 1)
	default:
		return binding, needsNumberRule.Refuse("cannot add up %s in doris", d.TypeName(binding.Type))
	}
	binding.Accumulate = kernel.Total(d.compute(parser.Add, binding.Type), binding.Type, nil)
	return binding, nil
}

// sumFromZero binds sum0, which gives 0 where SUM gives NULL.
func (d *dialect) sumFromZero(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := d.sum(args)
	zero := types.NewDecimal(0, binding.Type.Scale)
	if binding.Type.Kind.IsFloat() {
		zero = types.NewFloat(0)
	}
	start := binding.Accumulate
	binding.Nullable = dialects.NullNever
	binding.Accumulate = func() dialects.Accumulator {
		total := start()
		total.Add([]types.Value{zero})
		return total
	}
	return binding, err
}

// overDistinct makes an aggregate take each value once.
func overDistinct(bind kernel.Binder) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		binding, err := bind(args)
		if err != nil {
			return binding, err
		}
		plain := binding
		summary := builtin.Summary{Take: builtin.WholeRow, Distinct: true}
		summary.NoRows.Value, summary.NoRows.Fault = builtin.Replay(plain, nil)
		summary.Finish = func(rows, _ []types.Value) (types.Value, *dialects.Fault) {
			return builtin.Replay(plain, rows)
		}
		binding.Accumulate = summary.Accumulate
		return binding, nil
	}
}

func (d *dialect) average(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := d.sum(args)
	if err != nil {
		return dialects.Binding{}, err
	}
	if kind := args[0].Type.Kind; kind == types.Boolean || kind == types.Float {
		binding.Type = doubleType
		binding.Routes = dialects.Routes(doubleType, 1)
	}
	total := binding.Type
	binding.Type = doubleType
	binding.Rule = averageRule
	finish := kernel.Mean(doubleType, kernel.Truncate)
	switch {
	case total.Kind == types.Decimal:
		binding.Type = types.DecimalOf(d.maxPrecision, max(total.Scale, divisionDigits))
		finish = kernel.Mean(binding.Type, kernel.Truncate)
	case total.Kind.IsInteger():
		total = types.Of(types.LargeInt)
		finish = meanOfIntegers
	}
	binding.Accumulate = kernel.Total(d.compute(parser.Add, total), total, finish)
	return binding, nil
}

func meanOfIntegers(sum types.Value, count int64) (types.Value, *dialects.Fault) {
	return types.NewFloat(kernel.NearestFloat(sum, types.Double) / float64(count)), nil
}

// extremeOfRows binds MAX (sign 1) or MIN (sign -1).
func (d *dialect) extremeOfRows(sign int) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		t := args[0].Type
		if t.Kind != types.Array && !canCompare(t) {
			rule := kernel.FromSource("Cast it to a scalar type first.")
			return dialects.Binding{}, rule.Refuse("cannot take the minimum or maximum of %s in doris", d.TypeName(t))
		}
		return dialects.Binding{Type: t, Accumulate: kernel.Fold(kernel.Extreme(sign), nil)}, nil
	}
}

// count does not evaluate a BITMAP or an HLL, because under DISTINCT the engine counts their members.
func count() dialects.Function {
	function := kernel.Count()
	bind := function.Bind
	function.Bind = func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		binding, err := bind(args)
		if len(args) == 1 && isSketch(args[0].Type.Kind) {
			binding.Accumulate = nil
		}
		return binding, err
	}
	return function
}
