package analyzer

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// namedQuery is one CTE, linked to those declared before it.
type namedQuery struct {
	name     string
	relation Relation
	previous *namedQuery
	reads    int
}

func (b *binder) findCTE(name string) *namedQuery {
	cte := b.ctes
	for cte != nil && cte.name != name {
		cte = cte.previous
	}
	return cte
}

// with gives a binder that sees some more CTEs.
func (b *binder) with(ctes []parser.CTE) *binder {
	inner := *b
	declared := map[string]bool{}
	if len(ctes) > 0 && ctes[0].Recursive {
		b.use(dialects.RecursiveQuery, ctes[0].Name.Span)
	}
	for _, cte := range ctes {
		name := strings.ToLower(cte.Name.Text)
		if declared[name] {
			b.reportf(cte.Name.Span, diag.Name, "this WITH defines %s twice", cte.Name.Text)
		}
		declared[name] = true
		inner.ctes = &namedQuery{name: name, relation: inner.cte(cte, name), previous: inner.ctes}
	}
	return &inner
}

func (b *binder) cte(cte parser.CTE, name string) *Shared {
	// A boundary of the CTE's own shows whether it reads an enclosing query's row.
	outer := b.scope.outer
	var link *boundary
	if outer != nil {
		link = &boundary{scope: outer.scope}
	}
	body := b.within(&scope{outer: link})
	var relation Relation
	if cte.Recursive {
		relation = body.recursiveQuery(cte, name)
	} else {
		relation = body.query(cte.Query)
	}
	b.useIf(cte.Columns != nil, dialects.CTEColumnList, cte.Name.Span)
	for i, column := range cte.Columns {
		b.useIf(hasName(cte.Columns[:i], column.Text), dialects.RepeatedCTEColumn, column.Span)
	}
	shape := b.cteShape(relation.Output(), cte.Columns)
	if link != nil && link.crossed {
		// A CTE is computed once, so it cannot depend on a row.
		outer.crossed = true
		const what = "a CTE that reads an outer query's columns"
		relation = &OpaqueRelation{Shape: shape, What: what, Span: cte.Name.Span, Inputs: []Relation{relation}}
	}
	return &Shared{Shape: shape, Name: name, Relation: relation}
}

// cteShape applies a CTE's column names, which in some engines may stop short of the last column.
func (b *binder) cteShape(shape *Shape, names []parser.Name) Shape {
	if !b.traits.PartialCTENames || names == nil {
		return b.renamed(shape, names)
	}
	named := min(len(names), len(shape.Columns))
	result := b.renamed(&Shape{Columns: shape.Columns[:named], Open: shape.Open}, names)
	result.Columns = append(result.Columns, shape.Columns[named:]...)
	result.Open = shape.Open
	return result
}

// recursiveQuery analyzes a CTE under WITH RECURSIVE. One that never reads itself is an ordinary query.
func (b *binder) recursiveQuery(cte parser.CTE, name string) Relation {
	unknownRows := &OpaqueRelation{Shape: Shape{Open: true}, What: "this recursive query", Span: cte.Name.Span}
	self := &namedQuery{name: name, relation: unknownRows, previous: b.ctes}
	body := *b
	body.ctes = self
	refuseEarlyRead := func() {
		if self.reads > 0 {
			err := diag.Errorf(diag.Type, "%s can read itself only after UNION or UNION ALL", cte.Name.Text)
			b.report(err.Hint("Write the first rows, then UNION ALL, then the query that reads them."), cte.Name.Span)
		}
	}
	query := cte.Query
	union, isSet := query.Body.(*parser.SetOperation)
	if !isSet || union.Operator != parser.Union || query.OrderBy != nil || query.Limit != nil {
		relation := body.query(query)
		// A union with ORDER BY or LIMIT may be allowed, so it stays unknown and is not refused.
		if !isSet || union.Operator != parser.Union {
			refuseEarlyRead()
		}
		return relation
	}
	inner := body.with(query.With)
	anchor := inner.body(union.Left)
	refuseEarlyRead()

	working := &WorkingTable{Shape: workingShape(b.unrecorded().cteShape(anchor.Output(), cte.Columns))}
	self.relation = working
	self.reads = 0
	step := inner.body(union.Right)
	if self.reads == 0 {
		return inner.setOperation(union, anchor, step)
	}
	if self.reads > 1 {
		b.reportf(cte.Name.Span, diag.Type, "%s can read itself only once", cte.Name.Text)
	}
	if b.sidesMatch(union, anchor, step) {
		step = reproject(step, b.fitToAnchor(outputs(step, union.Right), anchor))
	}
	shape := workingShape(*anchor.Output())
	return &Recursive{Shape: shape, Anchor: anchor, Step: step, Working: working, All: union.All, Span: cte.Name.Span}
}

// workingShape keeps only the names and types of an anchor's columns, since later rounds give other values.
func workingShape(anchor Shape) Shape {
	shape := Shape{Open: anchor.Open}
	for _, column := range anchor.Columns {
		bare := &Column{Name: column.Name, Type: column.Type, Nullable: true, Span: column.Span}
		shape.Columns = append(shape.Columns, bare)
	}
	return shape
}

// fitToAnchor converts what the step gives to the types of the anchor, which are those of the whole query.
func (b *binder) fitToAnchor(values []Expr, anchor Relation) []Expr {
	for i, first := range outputs(anchor, nil) {
		wanted := first.Info().Type
		span := values[i].Info().Span
		if anyUnknown(first, values[i]) || values[i].Info().Type.Equal(wanted) {
			continue
		}
		if !b.use(dialects.WideningRecursion, span) {
			continue
		}
		coercion, ok := b.coercion(dialects.SetOperation, span, []Expr{first, values[i]})
		if ok && (!coercion.Type.Equal(wanted) || wanted.Kind == types.Null) {
			const message = "castctl does not know what a recursive query does when its column of %s gets %s"
			given := b.session.TypeName(values[i].Info().Type)
			b.reportf(span, diag.Unsupported, message, b.session.TypeName(wanted), given)
		} else if ok {
			values[i] = b.convert(values[i], wanted, dialects.SetOperation, coercion.Rule)
		}
	}
	return values
}
