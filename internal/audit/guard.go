package audit

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// expectation is what a guard must give for a row to reach a conversion.
type expectation uint8

const (
	isTrue expectation = iota
	isNotTrue
	isNull // as of an earlier argument of COALESCE
)

// guard is a condition that keeps some rows from a conversion.
type guard struct {
	expr   analyzer.Expr
	wanted expectation
	span   diag.Span
	// mayComeLater is set if the engine is free to test it after the conversion, as with the right side of an AND.
	mayComeLater bool
}

func (g guard) admits(v types.Value) bool {
	if g.wanted == isNull {
		return v.IsNull()
	}
	return v.Bool() == (g.wanted == isTrue)
}

// LeftOut is something that keeps rows from a conversion, and that its count does not take into account.
type LeftOut struct {
	// What is a condition as it is written, or the name of a clause.
	What string
	// Why completes "it ...".
	Why string
}

// mostGuards bounds the guards of one conversion, so that a long CASE takes linear time for each of its branches.
const mostGuards = 200

// path is an expression on its way down to a table, with the guards that it has met. They all read the same row.
type path struct {
	operand analyzer.Expr
	guards  []guard
	leftOut []LeftOut
}

func (p *path) clone() *path {
	return &path{operand: p.operand, guards: slices.Clone(p.guards), leftOut: slices.Clone(p.leftOut)}
}

func (p *path) leaveOut(what string, why obstacle) {
	entry := LeftOut{What: what, Why: string(why)}
	if len(p.leftOut) < mostGuards && !slices.Contains(p.leftOut, entry) {
		p.leftOut = append(p.leftOut, entry)
	}
}

// require adds a guard, whose condition may be nil. It takes the condition apart, so that
// a part about this table counts although another part is about a different one.
func (p *path) require(g guard) {
	if g.expr == nil {
		return
	}
	logic, ok := g.expr.(*analyzer.Logic)
	if ok && g.wanted != isNull && (logic.Operator == parser.And) == (g.wanted == isTrue) {
		for _, side := range logic.Operands() {
			g.expr = side
			p.require(g)
		}
		return
	}
	g.span = g.expr.Info().Span
	if len(p.guards) == mostGuards {
		p.leaveOut("the rest of the conditions", isTooLarge)
		return
	}
	condition, obstacle := plain(g.expr)
	if obstacle != "" {
		p.leaveOut(g.span.Text(), obstacle)
		return
	}
	g.expr = condition
	p.guards = append(p.guards, g)
}

// requireLater adds a condition that stands after the conversion. It passes over the parts that have a risky
// conversion themselves: if each of two guarded the other, a row that is bad in both would be counted for neither.
func (p *path) requireLater(condition analyzer.Expr) {
	later := &path{}
	later.require(guard{expr: condition, mayComeLater: true})
	for _, g := range later.guards {
		if len(p.guards) < mostGuards && !hasFallibleCast(g.expr) {
			p.guards = append(p.guards, g)
		}
	}
}

// hasFallibleCast reports whether an expression converts a column in a way that can fail.
func hasFallibleCast(root analyzer.Expr) (found bool) {
	analyzer.Inspect(root, func(e analyzer.Expr) bool {
		if cast, ok := e.(*analyzer.Cast); ok && !cast.Constant {
			found = found || dialects.CanFail(cast.Operand.Info().Type, cast.Type)
		}
		return !found
	})
	return found
}

// mapGuards rewrites each guard, and leaves out those for which that fails.
func (p *path) mapGuards(change step) {
	var kept []guard
	for _, g := range p.guards {
		changed, obstacle := change(g.expr)
		if obstacle != "" {
			p.leaveOut(g.span.Text(), obstacle)
			continue
		}
		g.expr = changed
		kept = append(kept, g)
	}
	p.guards = kept
}

// unsteady says why an expression would not give here what it gives when the job runs, if that is so.
func unsteady(root analyzer.Expr) (found obstacle) {
	if probe.Varies(root) {
		return readsClock
	}
	analyzer.Inspect(root, func(e analyzer.Expr) bool {
		if constant, ok := e.(*analyzer.Constant); ok && parser.Placeholders(constant.Value.Text()) != nil {
			found = readsVariable
		}
		return found == ""
	})
	return found
}
