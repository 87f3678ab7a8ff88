package port

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// run gives the outcome for some rows of variables. An operation on one row takes the first.
func (r *runner) run(rows [][]types.Value) *compare.Outcome {
	if r.program != nil {
		return r.program.Run(rows[0]...)
	}
	r.rows.Rows = make([][]analyzer.Expr, len(rows))
	for n, row := range rows {
		for i, value := range append(slices.Clip(row), types.NewInt(int64(n))) {
			typed := analyzer.Typed{Type: r.rows.Columns[i].Type, Nullable: true, Constant: true}
			r.rows.Rows[n] = append(r.rows.Rows[n], &analyzer.Constant{Typed: typed, Value: value})
		}
	}
	return compare.Execute(r.engines.ctx, &eval.Database{}, r.analysis, r.analysis.Session)
}

// result is what a run gives, without the warnings and the rules that a finding needs.
type result struct {
	// first is the value in the first row. Only a window function or a set operation gives more rows.
	first types.Value
	more  []types.Value
	rows  int
	err   error
}

// value gives the value in one row.
func (r result) value(row int) types.Value {
	if row == 0 {
		return r.first
	}
	return r.more[row-1]
}

// compute is run for the search, which makes many thousands of runs.
func (r *runner) compute(rows [][]types.Value) (computed result) {
	if r.quick == nil {
		return resultOf(r.run(rows))
	}
	value, err := r.quick.Result(rows...)
	if err != nil {
		return result{err: err}
	}
	return result{first: value, rows: 1}
}

func resultOf(outcome *compare.Outcome) result {
	if outcome.Err != nil {
		return result{err: outcome.Err}
	}
	computed := result{first: outcome.Value(), rows: len(outcome.Rows)}
	for _, row := range outcome.Rows[min(1, len(outcome.Rows)):] {
		computed.more = append(computed.more, row[0])
	}
	return computed
}

func (r *runner) typed(value types.Value) compare.Typed {
	return compare.Typed{Type: r.resultType, Value: value, Zone: r.zone}
}

// doubt gives the basis of an assumed or disputed rule that a run rests on, or "".
func (r *runner) doubt(outcome *compare.Outcome) diag.Basis {
	if outcome != nil && outcome.Doubt() != "" {
		return outcome.Doubt()
	}
	if r.analysis != nil && len(r.analysis.Doubts) > 0 {
		return r.analysis.Doubts[0].Basis
	}
	return ""
}
