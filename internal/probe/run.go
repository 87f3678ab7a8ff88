package probe

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/types"
)

// Program is an expression that is ready to run on chosen values. It serves one goroutine.
type Program struct {
	*eval.Expression
	session *dialects.Session
	columns []script.Column
	store   dialects.Store
}

// Compile prepares an expression. Each node in parameters is replaced by the value at that position.
func Compile(session *dialects.Session, e analyzer.Expr, parameters map[analyzer.Expr]int) *Program {
	return &Program{
		Expression: eval.Compile(session, e, parameters),
		session:    session,
		columns:    []script.Column{{Type: e.Info().Type}},
	}
}

// positionsOf makes some operands the parameters, in their order.
func positionsOf(operands ...analyzer.Expr) map[analyzer.Expr]int {
	parameters := make(map[analyzer.Expr]int, len(operands))
	for i, operand := range operands {
		parameters[operand] = i
	}
	return parameters
}

// Into makes the program store its value in a column, where the engine may yet cut, refuse or drop it.
func (p *Program) Into(column dialects.Column) *Program {
	p.store = p.session.Store(&dialects.Table{Name: "w", Columns: []dialects.Column{column}})
	return p
}

// Run gives the outcome for one value of each parameter.
func (p *Program) Run(values ...types.Value) *compare.Outcome {
	value, warnings, err := p.Expression.Run(values)
	outcome := &compare.Outcome{Session: p.session}
	outcome.Warnings = warnings
	if err != nil {
		outcome.Err = diag.From(err)
		return outcome
	}
	outcome.Columns = p.columns
	outcome.Rows = [][]types.Value{{value}}
	if p.store != nil {
		outcome.Rows, warnings, outcome.Err = p.store(nil, outcome.Rows)
		outcome.Warnings = append(outcome.Warnings, warnings...)
	}
	return outcome
}
