package hive

import (
	"cmp"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var dependsOnOtherWindows = dialects.Doubt(diag.Disputed, "Hive computes a SUM or AVG over a ROWS frame by "+
	"subtracting running totals. So a frame of NULLs sums to 0, and a DOUBLE can lose digits. "+
	"The result differs if the query also has a RANGE frame, or a frame with no end.")

// subtotal is the sum of some rows, and the count of those that are not NULL. The sum of no values is NULL.
type subtotal struct {
	sum   types.Value
	count int64
}

// windowSum computes SUM or AVG over a window. Hive does not add up each frame: it subtracts the rows that leave it.
type windowSum struct {
	result        types.Type
	isMean        bool
	add, subtract dialects.Eval
	zero          types.Value
}

func sumOverWindow(result types.Type, isMean bool) dialects.OverPartition {
	total := result
	if result.Kind == types.Decimal {
		total = types.DecimalOf(4*maxPrecision, result.Scale) // Only the result of a frame can overflow.
	}
	w := windowSum{
		result:   result,
		isMean:   isMean,
		add:      numberArithmetic.Eval(parser.Add, total),
		subtract: numberArithmetic.Eval(parser.Subtract, total),
		zero:     types.NewInt(0),
	}
	if result.Kind == types.Double {
		w.zero = types.NewFloat(0)
	}
	return w.compute
}

func (w windowSum) compute(rows dialects.Partition, results []types.Value) *dialects.Fault {
	var overflow, doubt *dialects.Fault
	updated := w.byUpdates(rows)
	var streamed []subtotal
	if rows.EndsByRows() {
		streamed = w.byRunningTotals(rows)
	}
	for row := range results {
		if updated[row].count == 0 && w.isMean {
			updated[row].sum = types.Value{}
		}
		value, fault := w.finish(updated[row])
		if streamed != nil {
			otherwise := value
			value, fault = w.finish(streamed[row])
			if types.Compare(value, otherwise) != 0 {
				doubt = dependsOnOtherWindows
			}
		}
		results[row] = value
		overflow = cmp.Or(overflow, fault)
	}
	return cmp.Or(overflow, doubt)
}

// byRunningTotals follows SumAvgEnhancer, which Hive uses if every frame of the query ends by a count of rows.
func (w windowSum) byRunningTotals(rows dialects.Partition) []subtotal {
	before := make([]subtotal, rows.Len()+1)
	for row := range rows.Len() {
		before[row+1] = w.withRow(before[row], rows, row)
	}
	totals := make([]subtotal, rows.Len())
	for row := range totals {
		if start, end := rows.Frame(row); start < end {
			totals[row] = w.minus(before[end], before[start])
		}
	}
	return totals
}

// byUpdates follows SumPartitionEvaluator, which changes the previous frame's total where that is less work.
func (w windowSum) byUpdates(rows dialects.Partition) []subtotal {
	totals := make([]subtotal, rows.Len())
	lastStart, lastEnd := 0, 0
	for row := range totals {
		start, end := rows.Frame(row)
		changedRows := start - lastStart + end - lastEnd
		if row == 0 || end-start <= changedRows {
			totals[row] = w.between(rows, start, end)
		} else {
			kept := w.minus(totals[row-1], w.between(rows, lastStart, start))
			totals[row] = w.plus(kept, w.between(rows, lastEnd, end))
		}
		lastStart, lastEnd = start, end
	}
	return totals
}

func (w windowSum) between(rows dialects.Partition, start, end int) (total subtotal) {
	for row := start; row < end; row++ {
		total = w.withRow(total, rows, row)
	}
	return total
}

func (w windowSum) withRow(total subtotal, rows dialects.Partition, row int) subtotal {
	return w.plus(total, subtotal{sum: rows.Args(row)[0], count: 1})
}

func (w windowSum) plus(total, more subtotal) subtotal {
	if more.sum.IsNull() {
		return total
	}
	if total.sum.IsNull() {
		total.sum = w.zero
	}
	sum, _ := w.add([]types.Value{total.sum, more.sum})
	return subtotal{sum: sum, count: total.count + more.count}
}

func (w windowSum) minus(total, part subtotal) subtotal {
	if total.sum.IsNull() || part.sum.IsNull() {
		return total
	}
	sum, _ := w.subtract([]types.Value{total.sum, part.sum})
	return subtotal{sum: sum, count: total.count - part.count}
}

func (w windowSum) finish(total subtotal) (types.Value, *dialects.Fault) {
	isDecimal := w.result.Kind == types.Decimal
	switch {
	case total.sum.IsNull(), w.isMean && isDecimal && total.count == 0:
		return types.Value{}, nil
	case w.isMean:
		return kernel.Mean(w.result, kernel.HalfUp)(total.sum, total.count)
	case isDecimal:
		return kernel.NewRange(w.result).Check(total.sum)
	}
	return total.sum, nil
}
