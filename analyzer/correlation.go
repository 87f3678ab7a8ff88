package analyzer

import (
	"slices"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// subqueryUse is what a query does with the rows of a subquery.
type subqueryUse uint8

const (
	scalar   subqueryUse = iota
	tested               // by EXISTS
	searched             // by IN, ANY or ALL
)

// joinsOuterRow reports whether just one side of a comparison reads the outer query, in the subquery of an
// EXISTS or an IN. An engine makes a join of such a subquery, and the comparison becomes the join's condition.
func (b *binder) joinsOuterRow(operator parser.Operator, operands []Expr) bool {
	if b.scope.outer == nil || b.scope.outer.use == scalar || !operator.IsComparison() {
		return false
	}
	_, leftReadsOuter := rowsRead(operands[0])
	_, rightReadsOuter := rowsRead(operands[1])
	return leftReadsOuter != rightReadsOuter
}

// checkCorrelation notes the forms of correlated subquery that an engine may be unable to turn into a join.
func (b *binder) checkCorrelation(subquery *Subquery, use subqueryUse) {
	if len(subquery.OuterColumns) == 0 {
		return
	}
	b.useIf(use == scalar && givesTableRows(subquery.Relation), dialects.CorrelatedUnaggregated, subquery.Span)
	if !b.traits.RewritesSubqueries {
		return
	}
	if limit, ok := subquery.Relation.(*Limit); ok && !allowsLimit(use, limit.Limit) {
		b.use(dialects.CorrelatedLimit, subquery.Span)
		return
	}
	isOuter := map[Expr]bool{}
	for _, column := range subquery.OuterColumns {
		isOuter[column] = true
	}
	accepted := true
	visit := func(at *Cursor) bool {
		if accepted && isOuter[at.Expr] {
			construct := b.correlationAt(at, use)
			accepted = b.useIf(construct != "", construct, at.Expr.Info().Span)
		}
		_, isNested := at.Expr.(*Subquery)
		_, isShared := at.Relation.(*Shared)
		return accepted && !isNested && !isShared
	}
	Visitor{Before: visit}.WalkRelation(subquery.Relation)
}

// givesTableRows reports whether a query passes on the rows of a stored table, with no aggregate on the way.
func givesTableRows(query Relation) (gives bool) {
	Visitor{Before: func(at *Cursor) bool {
		switch at.Relation.(type) {
		case *Scan:
			gives = true
		case *Aggregate, *Shared, nil:
			return false
		}
		return true
	}}.WalkRelation(query)
	return gives
}

// allowsLimit reports a LIMIT that does not change what a subquery means for its use.
func allowsLimit(use subqueryUse, limit parser.Limit) bool {
	if use == tested && limit.Count == 0 {
		return true
	}
	return limit.Offset == 0 && (use == tested || (use == scalar && limit.Count == 1))
}

// correlationAt gives the construct that a reference to an outer column makes, or "" if every engine takes it.
func (b *binder) correlationAt(at *Cursor, use subqueryUse) dialects.Construct {
	var aggregates, regroups bool
	for above := at; above != nil; above = above.Parent {
		switch relation := above.Relation.(type) {
		case *Aggregate:
			aggregates = true
			regroups = regroups || len(relation.Keys) > 0
		case *Window, *Join:
			regroups = true
		}
	}
	join, inJoin := at.Within().(*Join)
	_, inFilter := at.Within().(*Filter)
	switch {
	case inJoin && join.Kind != parser.InnerJoin:
		return dialects.CorrelatedJoin
	case use == searched && aggregates:
		return dialects.CorrelatedAggregateIn
	case use != scalar || readsNoTable(at.Within()):
		return ""
	case !inFilter:
		return dialects.CorrelatedOutsideWhere
	case regroups:
		return dialects.CorrelatedGroups
	}
	test, condition := testAround(at)
	if !isJoinEquality(test, aggregates) || !b.requires(condition, test) {
		return dialects.CorrelatedInequality
	}
	return ""
}

func readsNoTable(relation Relation) bool {
	inputs, _ := relation.Parts()
	if len(inputs) != 1 {
		return false
	}
	values, ok := inputs[0].(*Values)
	return ok && values.Columns == nil
}

// testAround gives the part of a condition, between its ANDs and ORs, that holds a cursor, and the whole condition.
func testAround(at *Cursor) (test, condition Expr) {
	for ; at.Expr != nil; at = at.Parent {
		condition = at.Expr
		if _, isLogic := at.Expr.(*Logic); !isLogic {
			test = at.Expr
		}
	}
	return test, condition
}

// requires reports whether a condition can hold only if a test does: every branch of an OR has it.
func (b *binder) requires(condition, test Expr) bool {
	both, isLogic := condition.(*Logic)
	switch {
	case !isLogic:
		return b.identities.of(condition) == b.identities.of(test)
	case both.Operator == parser.And:
		return b.requires(both.Left, test) || b.requires(both.Right, test)
	}
	return b.requires(both.Left, test) && b.requires(both.Right, test)
}

// isJoinEquality reports an =, or an expression that is unknown and may be one.
// Under an aggregate, neither side may mix inner and outer columns.
func isJoinEquality(conjunct Expr, underAggregate bool) bool {
	switch test := conjunct.(type) {
	case *Opaque:
		return true
	case *Call:
		return test.Operator == parser.Equal && (!underAggregate || !slices.ContainsFunc(test.Args, mixesRows))
	}
	return false
}

func mixesRows(side Expr) bool {
	inner, outer := rowsRead(side)
	return inner && outer
}

func readsOnlyOuterRows(exprs []Expr) bool {
	inner, outer := rowsRead(exprs...)
	return outer && !inner
}

// rowsRead reports whether some expressions read the current row, and whether they read an enclosing one.
func rowsRead(exprs ...Expr) (inner, outer bool) {
	note := func(expr Expr) bool {
		if column, ok := expr.(*ColumnRef); ok {
			inner = inner || column.Depth == 0
			outer = outer || column.Depth > 0
		}
		return true
	}
	for _, expr := range exprs {
		Inspect(expr, note)
	}
	return inner, outer
}
