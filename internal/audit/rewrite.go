package audit

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/parser"
)

// obstacle says why an expression cannot be followed to a table. It completes "it ...", and is empty if none stands.
type obstacle string

const (
	readsAggregate obstacle = "depends on an aggregate"
	readsWindow    obstacle = "depends on a window function"
	readsGenerated obstacle = "depends on a table function"
	readsSubquery  obstacle = "depends on a subquery"
	readsLambda    obstacle = "depends on a lambda"
	readsOuterRow  obstacle = "depends on the row of an enclosing query"
	readsRecursion obstacle = "depends on a recursive query"
	readsUnknown   obstacle = "depends on something that castctl cannot evaluate"
	readsTwoTables obstacle = "depends on more than one table"
	readsOther     obstacle = "depends on another table"
	readsClock     obstacle = "can change from run to run"
	readsVariable  obstacle = "has a placeholder that no --var fills"
	isTooLarge     obstacle = "is too large to follow"
)

// mostNodes bounds a traced expression, which can double in size at each view that it passes.
const mostNodes = 2000

// rewriter copies an expression, with something else in place of each column. The copy has no Let or Ref.
type rewriter struct {
	column   func(*analyzer.ColumnRef) analyzer.Expr
	nodes    int
	obstacle obstacle
}

// rewrite copies an expression. The function gives what stands for a column, which is not rewritten further.
func rewrite(e analyzer.Expr, column func(*rewriter, *analyzer.ColumnRef) analyzer.Expr) (analyzer.Expr, obstacle) {
	r := &rewriter{}
	r.column = func(ref *analyzer.ColumnRef) analyzer.Expr { return column(r, ref) }
	copied := r.copy(e)
	return copied, r.obstacle
}

// plain copies an expression without its Lets and Refs.
func plain(e analyzer.Expr) (analyzer.Expr, obstacle) {
	return rewrite(e, func(_ *rewriter, ref *analyzer.ColumnRef) analyzer.Expr { return ref })
}

// inlined puts in place of each column the expression that a select list computes it by.
func inlined(e analyzer.Expr, items []analyzer.Expr) (analyzer.Expr, obstacle) {
	return rewrite(e, func(r *rewriter, ref *analyzer.ColumnRef) analyzer.Expr {
		if ref.Depth > 0 {
			return r.stop(ref, readsOuterRow)
		}
		item, obstacle := plain(items[ref.Index])
		if obstacle != "" {
			return r.stop(ref, obstacle)
		}
		analyzer.Inspect(item, func(analyzer.Expr) bool {
			r.nodes++
			return true
		})
		return item
	})
}

// step takes an expression one relation nearer to its table.
type step func(analyzer.Expr) (analyzer.Expr, obstacle)

// narrowing moves an expression to a run of the columns that it sees. The obstacle is for reading any other.
func narrowing(first, count int, beyond obstacle) step {
	move := func(r *rewriter, ref *analyzer.ColumnRef) analyzer.Expr {
		switch {
		case ref.Depth > 0:
			return r.stop(ref, readsOuterRow)
		case ref.Index < first || ref.Index >= first+count:
			return r.stop(ref, beyond)
		}
		moved := *ref
		moved.Index -= first
		return &moved
	}
	return func(e analyzer.Expr) (analyzer.Expr, obstacle) { return rewrite(e, move) }
}

func (r *rewriter) stop(e analyzer.Expr, reason obstacle) analyzer.Expr {
	if r.obstacle == "" {
		r.obstacle = reason
	}
	return e
}

func (r *rewriter) copy(e analyzer.Expr) analyzer.Expr {
	r.nodes++
	if r.nodes > mostNodes || r.obstacle != "" {
		return r.stop(e, isTooLarge)
	}
	switch e := e.(type) {
	case *analyzer.ColumnRef:
		return r.column(e)
	case *analyzer.Ref:
		return r.copy(e.Target)
	case *analyzer.Let:
		return r.copy(e.Body)
	case *analyzer.GroupKey:
		return r.copy(e.Operand)
	case *analyzer.AggregateCall, *analyzer.Grouping:
		return r.stop(e, readsAggregate)
	case *analyzer.WindowCall:
		return r.stop(e, readsWindow)
	case *analyzer.Generated:
		return r.stop(e, readsGenerated)
	case *analyzer.Subquery:
		return r.stop(e, readsSubquery)
	case *analyzer.Opaque:
		if parser.Placeholders(e.Span.Text()) != nil {
			return r.stop(e, readsVariable)
		}
		return r.stop(e, readsUnknown)
	case *analyzer.Lambda, *analyzer.ParameterRef:
		return r.stop(e, readsLambda)
	}
	var operands []analyzer.Expr
	for _, operand := range e.Operands() {
		operands = append(operands, r.copy(operand))
	}
	copied := analyzer.WithOperands(e, operands)
	if copied == nil {
		return r.stop(e, readsUnknown)
	}
	return copied
}

// columnsOf lists the references to columns in an expression that has no Ref.
func columnsOf(root analyzer.Expr) (refs []*analyzer.ColumnRef) {
	analyzer.Inspect(root, func(e analyzer.Expr) bool {
		if ref, ok := e.(*analyzer.ColumnRef); ok {
			refs = append(refs, ref)
		}
		return true
	})
	return refs
}
