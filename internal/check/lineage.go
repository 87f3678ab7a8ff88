package check

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
)

// Lineage says where the values of an expression come from.
type Lineage struct {
	// Columns are the stored columns that the values are made from. Those that only choose a branch are left out.
	Columns []*dialects.Column
	// Computed is set if some function or operator makes new values of them.
	Computed bool
}

// LineageOf follows an expression back through subqueries, CTEs and views.
func LineageOf(root analyzer.Expr) Lineage {
	var lineage Lineage
	seen := map[*analyzer.Typed]bool{}
	stored := map[*dialects.Column]bool{}
	const usualLength = 32
	queue := append(make([]analyzer.Expr, 0, usualLength), root)
	for i := 0; i < len(queue); i++ {
		e := queue[i]
		if seen[e.Info()] {
			continue
		}
		seen[e.Info()] = true
		lineage.Computed = lineage.Computed || computes(e)
		column := probe.ColumnOf(e)
		if column == nil {
			queue = append(queue, probe.ValueOperands(e)...)
			continue
		}
		queue = append(queue, probe.Sources(column)...)
		if probe.Sources(column) == nil && column.Stored != nil && !stored[column.Stored] {
			stored[column.Stored] = true
			lineage.Columns = append(lineage.Columns, column.Stored)
		}
	}
	return lineage
}

func computes(e analyzer.Expr) bool {
	switch e := e.(type) {
	case *analyzer.AggregateCall:
		return e.Binding.Role != dialects.PicksExtreme
	case *analyzer.Call, *analyzer.WindowCall:
		return !e.Info().Constant
	}
	return false
}
