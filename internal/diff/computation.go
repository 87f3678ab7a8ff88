package diff

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
)

// computation is a part of a statement that can be run alone: an expression, and the rows that it is computed for.
// With no expression, it is the rows of a table or of a LIMIT.
type computation struct {
	expr  analyzer.Expr
	input analyzer.Relation
	// makesRows is set for a join's condition or a table function, which is judged by the rows of input that it makes.
	makesRows bool
}

// computationsUnder lists the computations of a query, in the order in which rows reach them.
func computationsUnder(root analyzer.Relation) []computation {
	var all []computation
	analyzer.Visitor{
		Before:     canRunAlone,
		After:      func(at *analyzer.Cursor) { all = append(all, computationsOf(at.Relation)...) },
		EnterViews: true,
	}.WalkRelation(root)
	return all
}

// canRunAlone reports whether a node is a relation that needs no row from around it.
func canRunAlone(at *analyzer.Cursor) bool {
	if at.Relation == nil || at.StartsInnerQuery() {
		return false
	}
	if at.Parent == nil {
		return true
	}
	recursive, ok := at.Parent.Relation.(*analyzer.Recursive)
	return !ok || at.Relation != recursive.Step
}

// computationsOf lists what one relation computes itself.
func computationsOf(relation analyzer.Relation) []computation {
	inputs, exprs := relation.Parts()
	var input analyzer.Relation
	switch relation := relation.(type) {
	case *analyzer.Scan, *analyzer.Limit:
		return []computation{{input: relation}}
	case *analyzer.Values:
		input = &analyzer.Values{Rows: [][]analyzer.Expr{nil}}
	case *analyzer.Join:
		if generate, ok := relation.Right.(*analyzer.Generate); ok && relation.Lateral {
			return []computation{{expr: generate.Call, input: relation, makesRows: true}}
		}
		if relation.Condition == nil {
			return nil
		}
		return []computation{{expr: relation.Condition, input: relation, makesRows: true}}
	case *analyzer.Generate:
		return []computation{{expr: relation.Call, input: relation, makesRows: true}}
	case *analyzer.Aggregate:
		input = relation.Input
		exprs = slices.Clone(exprs)
		for _, call := range relation.Calls {
			exprs = append(exprs, compare.Split(call).Operands...)
		}
	default:
		if len(inputs) == 0 {
			return nil
		}
		input = inputs[0]
	}
	var computations []computation
	for _, expr := range exprs {
		if _, onlyCopies := expr.(*analyzer.ColumnRef); !onlyCopies {
			computations = append(computations, computation{expr: expr, input: input})
		}
	}
	return computations
}

// span identifies a computation in every dialect. It is zero for a LIMIT with no ORDER BY, whose rows are arbitrary.
func (c computation) span() diag.Span {
	if c.expr != nil {
		return c.expr.Info().Span
	}
	if scan, ok := c.input.(*analyzer.Scan); ok {
		return scan.Span
	}
	sort := compare.SortOf(c.input)
	if sort == nil {
		return diag.Span{}
	}
	// A LIMIT has no span, so it takes an empty one, which no expression has, before its first sort key.
	span := sort.Columns[sort.Keys[0].Index].Span
	span.End = span.Start
	return span
}

// subtree gives the rows that the computation makes within an answer's statement.
func (c computation) subtree(answer *Answer) compare.Subtree {
	subtree := compare.Subtree{Relation: c.input, Within: answer.analyzed, Database: answer.side.Database}
	if c.expr != nil && !c.makesRows {
		project := &analyzer.Project{Input: c.input, Exprs: []analyzer.Expr{c.expr}}
		project.Columns = []*analyzer.Column{{Type: c.expr.Info().Type}}
		subtree.Relation = project
	}
	return subtree
}

// pair is the same computation in two dialects.
type pair struct {
	mine, theirs computation
}

// pairUp matches the computations of one query in two dialects by their spans.
//
// One span can have several: a select item, and then its conversions for a set operation or an INSERT.
// They are matched in order, but the last is always matched with the last.
func pairUp(mine, theirs analyzer.Relation) []pair {
	myComputations := computationsUnder(mine)
	myBySpan := groupBySpan(myComputations)
	theirsBySpan := groupBySpan(computationsUnder(theirs))

	var pairs []pair
	matched := map[diag.Span]int{}
	for _, next := range myComputations {
		span := next.span()
		candidates := theirsBySpan[span]
		if span.IsZero() || len(candidates) == 0 {
			continue
		}
		index := matched[span]
		matched[span]++
		if index >= len(candidates) || index == len(myBySpan[span])-1 {
			index = len(candidates) - 1
		}
		pairs = append(pairs, pair{mine: next, theirs: candidates[index]})
	}
	return pairs
}

func groupBySpan(computations []computation) map[diag.Span][]computation {
	groups := map[diag.Span][]computation{}
	for _, next := range computations {
		groups[next.span()] = append(groups[next.span()], next)
	}
	return groups
}
