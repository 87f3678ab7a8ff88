package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

func (b *binder) query(query *parser.Query) Relation {
	inner := b.with(query.With)
	if query.OrderBy != nil && query.Limit == nil {
		b.rely(b.traits.OrderByNeedsLimit, query.OrderBy[0].Expr.Place())
	}
	relation, keys := inner.sortedBody(query)
	if query.Limit == nil {
		return relation
	}
	b.useIf(query.Limit.HasComma, dialects.LimitWithComma, query.Span)
	limit := &Limit{Shape: *relation.Output(), Limit: *query.Limit, Input: relation}
	if query.Limit.WithTies {
		b.checkTies(relation, keys, query.Span)
		limit.Ties = keys
	}
	return limit
}

func (b *binder) checkTies(sorted Relation, keys []SortKey, span diag.Span) {
	isHidden := func(key SortKey) bool { return key.Index >= len(sorted.Output().Columns) }
	if keys == nil {
		b.reportf(span, diag.Type, "WITH TIES needs an ORDER BY")
	} else if slices.ContainsFunc(keys, isHidden) {
		b.reportf(span, diag.Unsupported, "castctl evaluates WITH TIES only if the select list has every sort key")
	}
}

// sortedBody analyzes a query's body and its ORDER BY. A SELECT can be sorted by columns that it does not give.
func (b *binder) sortedBody(query *parser.Query) (Relation, []SortKey) {
	if block, ok := query.Body.(*parser.Select); ok {
		return b.selectQuery(block, query.OrderBy)
	}
	relation := b.body(query.Body)
	if query.OrderBy == nil {
		return relation, nil
	}
	rows := newScope("", relation.Output(), b.scope.outer)
	list := selectList{open: relation.Output().Open}
	list.addAll(rows)
	keys := b.within(rows).sortKeys(query.OrderBy, &list, false)
	return list.finish(relation, false, keys), keys
}

func (b *binder) body(body parser.Body) Relation {
	switch syntax := body.(type) {
	case *parser.Select:
		relation, _ := b.selectQuery(syntax, nil)
		return relation
	case *parser.Values:
		return b.values(syntax)
	case *parser.SetOperation:
		b.useIf(endsInBareSort(syntax.Left), dialects.SortedBranch, syntax.Left.Place())
		return b.setOperation(syntax, b.body(syntax.Left), b.body(syntax.Right))
	case *parser.Query:
		return b.query(syntax)
	}
	return nil
}

// endsInBareSort reports whether the last branch of a body has ORDER BY or LIMIT, and no brackets around them.
func endsInBareSort(body parser.Body) bool {
	switch syntax := body.(type) {
	case *parser.SetOperation:
		return endsInBareSort(syntax.Right)
	case *parser.Query:
		return syntax.OrderBy != nil || syntax.Limit != nil // Brackets would be a Query of their own around it.
	}
	return false
}

// renamed gives a shape the column names of an alias, if it lists any.
func (b *binder) renamed(shape *Shape, names []parser.Name) Shape {
	if names == nil {
		return *shape
	}
	matches := !shape.Open && len(names) == len(shape.Columns)
	if !shape.Open && !matches {
		span := names[0].Span.Through(names[len(names)-1].Span)
		b.reportf(span, diag.Name, "%d names are given for %d columns", len(names), len(shape.Columns))
	}
	var result Shape
	for i, name := range names {
		column := Column{Nullable: true}
		if matches {
			column = *shape.Columns[i]
		}
		column.Name = name.Text
		column.OtherName = ""
		result.Columns = append(result.Columns, &column)
	}
	return result
}

// outputs reads the columns of a query, so that they can be converted.
func outputs(relation Relation, syntax parser.Body) []Expr {
	refs := make([]Expr, len(relation.Output().Columns))
	for i, column := range relation.Output().Columns {
		ref := columnRef(column, i, column.Span)
		ref.Of = syntax
		refs[i] = ref
	}
	return refs
}

// reproject gives a relation with its outputs replaced, or the relation itself if none was converted.
func reproject(relation Relation, exprs []Expr) Relation {
	isConverted := func(expr Expr) bool {
		_, isColumn := expr.(*ColumnRef)
		return !isColumn
	}
	if !slices.ContainsFunc(exprs, isConverted) {
		return relation
	}
	return newProject(relation, exprs, func(i int) string { return relation.Output().Columns[i].Name })
}

func (b *binder) setOperation(syntax *parser.SetOperation, left, right Relation) Relation {
	if limit := b.traits.MaxSetBranches; limit > 0 && countBranches(syntax) == limit+1 {
		const message = "a set operation may have at most %d branches in %s"
		b.reportf(syntax.Right.Place(), diag.Type, message, limit, b.session.Engine.Name)
	}
	b.useIf(syntax.All && syntax.Operator != parser.Union, dialects.IntersectAll, syntax.Span)
	if b.traits.RetypesCastBranches {
		b.retypeCastBranches(left, right)
	}
	set := &SetOperation{Operator: syntax.Operator, All: syntax.All}
	set.Open = left.Output().Open
	for _, first := range left.Output().Columns {
		column := &Column{Name: first.Name, OtherName: first.OtherName, Nullable: true, Span: first.Span}
		set.Columns = append(set.Columns, column)
	}
	leftValues := outputs(left, syntax.Left)
	rightValues := outputs(right, syntax.Right)
	if b.sidesMatch(syntax, left, right) {
		for i, column := range set.Columns {
			pair, common := b.coerce(dialects.SetOperation, rightValues[i].Info().Span, leftValues[i], rightValues[i])
			leftValues[i] = pair[0]
			rightValues[i] = pair[1]
			column.Type = common
			column.Branches = pair
			column.Nullable = derivedFrom(common, syntax.Span, pair...).Nullable
			if !syntax.All || syntax.Operator != parser.Union {
				b.checkKey(dialects.Key, columnRef(column, i, column.Span))
			}
		}
	}
	set.Left = reproject(left, leftValues)
	set.Right = reproject(right, rightValues)
	return set
}

// sidesMatch reports whether the sides of a set operation are known to have as many columns, and refuses them if not.
func (b *binder) sidesMatch(syntax *parser.SetOperation, left, right Relation) bool {
	if left.Output().Open || right.Output().Open {
		return false
	}
	leftCount := len(left.Output().Columns)
	rightCount := len(right.Output().Columns)
	if leftCount != rightCount {
		const message = "the left side of %s has %d columns, and the right has %d"
		b.reportf(syntax.Right.Place(), diag.Type, message, syntax.Operator, leftCount, rightCount)
	}
	return leftCount == rightCount
}

func countBranches(body parser.Body) int {
	if set, ok := body.(*parser.SetOperation); ok {
		return countBranches(set.Left) + countBranches(set.Right)
	}
	return 1
}
