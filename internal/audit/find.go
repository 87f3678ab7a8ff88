package audit

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/parser"
)

// Conversion is a written cast, or a chain of inserted ones, as it acts on the rows of one table.
type Conversion struct {
	Span diag.Span
	// Table is empty if the conversion could not be traced to one.
	Table string
	// Source is the column that is converted, or an expression over the table's columns.
	Source   string
	From, To string
	Implicit bool
	// Doubt is the basis of an assumed or disputed rule that the conversion follows, or is empty.
	Doubt   diag.Basis
	LeftOut []LeftOut
	// Uncounted is a sentence that says why there is no count. It is empty if there is one.
	Uncounted string
	Count

	session *dialects.Session
	casts   *probe.Operand
	stored  *analyzer.Table
	operand analyzer.Expr // over the columns of the table, as are the guards
	guards  []guard
	// isKey is set if the result is matched with other rows, so that it matters when two values become equal.
	isKey bool
}

// findConversions lists those of a statement that can do harm, in the order of the text.
func findConversions(result *analyzer.Result) (found []*Conversion) {
	type identity struct {
		span             diag.Span
		scan             *analyzer.Scan
		source, from, to string
	}
	seen := map[identity]bool{} // BETWEEN and the like convert one operand more than once.
	visit := func(at *analyzer.Cursor) {
		casts := castsAt(at)
		if casts == nil || casts.Expr.Info().Constant || !casts.Risky() {
			return
		}
		t := tracer{branchesGuard: !result.Session.Traits().EagerBranches}
		t.trace(at, casts.Expr)
		for _, end := range t.endings {
			c := newConversion(result.Session, at, casts, end)
			key := identity{span: c.Span, scan: end.scan, source: c.Source, from: c.From, to: c.To}
			if !seen[key] {
				seen[key] = true
				found = append(found, c)
			}
		}
	}
	analyzer.Visitor{After: visit}.WalkRelation(result.Statement.Rows())
	slices.SortStableFunc(found, func(a, b *Conversion) int { return a.Span.Start - b.Span.Start })
	return found
}

// castsAt gives the written cast at a cursor, or the chain of inserted casts that ends there, or else nil.
func castsAt(at *analyzer.Cursor) *probe.Operand {
	cast, ok := at.Expr.(*analyzer.Cast)
	if !ok {
		return nil
	}
	casts := probe.OperandOfCast(cast)
	casts.UnderTry = isTried(at)
	if !cast.Implicit() {
		return casts
	}
	if parent, ok := at.Parent.Expr.(*analyzer.Cast); ok && parent.Implicit() {
		return nil
	}
	for casts.Expr != analyzer.Uncast(casts.Expr) {
		inner := casts.Expr.(*analyzer.Cast)
		casts.Casts = slices.Insert(casts.Casts, 0, inner)
		casts.Expr = inner.Operand
	}
	casts.From = casts.Expr.Info().Type
	return casts
}

func newConversion(session *dialects.Session, at *analyzer.Cursor, casts *probe.Operand, end ending) *Conversion {
	c := &Conversion{
		Span:     casts.Casts[0].Span,
		Source:   render.Excerpt(probe.NameOf(casts.Expr)),
		From:     script.TypeName(session, casts.From),
		To:       script.TypeName(session, casts.To),
		Implicit: casts.Casts[0].Implicit(),
		session:  session,
		casts:    casts,
		isKey:    canCollide(casts) && isMatched(at),
	}
	for _, cast := range casts.Casts {
		if cast.Basis().Doubtful() {
			c.Doubt = cast.Basis()
		}
	}
	if end.scan == nil {
		c.giveUp(end.obstacle)
		return c
	}
	c.stored = end.scan.Table
	c.Table = c.stored.Name
	c.operand = end.operand
	c.Source = describe(session, c.stored, end.operand)
	c.LeftOut = end.leftOut
	for _, g := range end.guards {
		// A value that stops the statement does so even in a row that would have been dropped afterwards.
		if !g.mayComeLater || !c.canStop() || readsOnlyPartitions(c.stored, g.expr) {
			c.guards = append(c.guards, g)
		} else {
			c.LeftOut = append(c.LeftOut, LeftOut{What: g.span.Text(), Why: "may be tested after the conversion"})
		}
	}
	c.screen(func(e analyzer.Expr) obstacle {
		if compile(session, e).Err() != nil {
			return readsUnknown
		}
		return unsteady(e)
	})
	if newJudge(c).convert.Err() != nil {
		c.Uncounted = "castctl cannot evaluate this conversion."
	}
	return c
}

func (c *Conversion) giveUp(reason obstacle) {
	if c.Uncounted == "" {
		c.Uncounted = "The value " + string(reason) + "."
	}
}

// screen leaves out the guards that have an obstacle, and gives up if the operand has one.
func (c *Conversion) screen(obstacleIn func(analyzer.Expr) obstacle) {
	if reason := obstacleIn(c.operand); reason != "" {
		c.giveUp(reason)
	}
	rest := &path{guards: c.guards, leftOut: c.LeftOut}
	rest.mapGuards(func(e analyzer.Expr) (analyzer.Expr, obstacle) { return e, obstacleIn(e) })
	c.guards = rest.guards
	c.LeftOut = rest.leftOut
}

// canStop reports whether a bad value stops the statement.
func (c *Conversion) canStop() bool {
	return !c.casts.UnderTry && slices.ContainsFunc(c.casts.Casts, func(cast *analyzer.Cast) bool {
		return !eval.Forgives(cast) && dialects.CanFail(cast.Operand.Info().Type, cast.Type)
	})
}

// readsOnlyPartitions reports whether a condition chooses partitions, so that the other rows are never read.
func readsOnlyPartitions(table *analyzer.Table, condition analyzer.Expr) bool {
	isOrdinary := func(ref *analyzer.ColumnRef) bool { return !table.Columns[ref.Index].Partition }
	return !slices.ContainsFunc(columnsOf(condition), isOrdinary)
}

func isTried(at *analyzer.Cursor) bool {
	for ; at.Expr != nil; at = at.Parent {
		if _, ok := at.Expr.(*analyzer.Try); ok {
			return true
		}
	}
	return false
}

// canCollide reports whether ids can become equal: texts such as '7' and '007', or long numbers as floats.
func canCollide(casts *probe.Operand) bool {
	from, to := casts.From.Kind, casts.To.Kind
	return (from.IsText() && to.IsNumber()) || (from.IsExact() && to.IsFloat())
}

// isMatched reports whether the result of a cast is tested for equality with something other than a constant.
func isMatched(at *analyzer.Cursor) bool {
	context := at.Expr.(*analyzer.Cast).Context
	if context == dialects.InSubquery || context == dialects.Using {
		return true
	}
	call, ok := at.Parent.Expr.(*analyzer.Call)
	if !ok || (call.Operator != parser.Equal && call.Operator != parser.NullSafeEqual) {
		return false
	}
	return !call.Args[1-at.Index].Info().Constant
}
