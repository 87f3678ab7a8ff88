package analyzer

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// subquery analyzes a query that can see the current row.
func (b *binder) subquery(query *parser.Query, span diag.Span, use subqueryUse) *Subquery {
	b.useIf(b.parameters != nil, dialects.SubqueryInLambda, span)
	b.useIf(b.inJoin, dialects.SubqueryInOn, span)
	link := &boundary{scope: b.scope, parameters: b.parameters, use: use}
	relation := b.within(&scope{outer: link}).query(query)
	subquery := &Subquery{
		Typed:        Typed{Nullable: true, Span: span},
		Relation:     relation,
		Correlated:   link.crossed,
		OuterColumns: link.reads,
	}
	b.checkCorrelation(subquery, use)
	return subquery
}

func (b *binder) subqueryValue(syntax *parser.Subquery) Expr {
	use := scalar
	if syntax.Exists {
		use = tested
	}
	subquery := b.subquery(syntax.Query, syntax.Span, use)
	output := subquery.Relation.Output()
	switch {
	case syntax.Exists:
		subquery.Exists = true
		subquery.Type = boolean
		subquery.Nullable = false
	case output.Open:
	case len(output.Columns) != 1:
		const message = "a subquery used as a value must give one column, not %d"
		b.reportf(syntax.Span, diag.Type, message, len(output.Columns))
	default:
		subquery.Type = output.Columns[0].Type
	}
	return subquery
}

// in analyzes IN, and a comparison with ANY or ALL.
func (b *binder) in(span diag.Span, operator parser.Operator, value parser.Expr, candidates *parser.Quantified) Expr {
	in := &In{Operator: operator, All: candidates.All}
	if candidates.Query == nil {
		operands := append([]Expr{b.expr(value)}, b.exprs(candidates.List)...)
		operands, common := b.coerce(dialects.InList, span, operands...)
		in.Value = operands[0]
		in.List = operands[1:]
		return b.completeIn(in, common, span)
	}
	in.Query = b.subquery(candidates.Query, candidates.Query.Span, searched)
	row, isRow := value.(*parser.Operation)
	if isRow && row.Operator == parser.MakeRow && len(in.Query.Relation.Output().Columns) > 1 {
		return b.rowIn(in, b.exprs(row.Operands), candidates.Query, span)
	}
	values := []Expr{b.expr(value)}
	commonTypes := b.matchSubquery(span, values, in.Query, candidates.Query)
	in.Value = values[0]
	return b.completeIn(in, commonTypes[0], span)
}

func (b *binder) completeIn(in *In, common types.Type, span diag.Span) Expr {
	in.Typed = derivedFrom(boolean, span, in.Operands()...)
	test, ok := b.comparisonOf(in.Operator, dialects.Operand{Type: common, InList: in.Query == nil}, span)
	if !ok {
		return &Opaque{Typed: in.Typed, What: "an IN of unknown type", Args: in.Operands()}
	}
	in.Test = test
	in.Test.NullsBeforeCasts = in.Query != nil && b.traits.InSeesNullsBeforeCasts
	in.Nullable = in.Nullable || test.Nullable == dialects.NullAlways
	return in
}

func (b *binder) rowIn(in *In, values []Expr, syntax *parser.Query, span diag.Span) Expr {
	b.use(dialects.InSeveralColumns, span)
	rowIn := &RowIn{Typed: Typed{Type: boolean, Nullable: true, Span: span}, Values: values, Query: in.Query}
	for _, common := range b.matchSubquery(span, values, in.Query, syntax) {
		if test, ok := b.comparisonOf(parser.Equal, dialects.Operand{Type: common}, span); ok {
			rowIn.Tests = append(rowIn.Tests, test)
		}
	}
	if in.Operator != parser.Equal || in.All || len(rowIn.Tests) < len(values) {
		return opaque(boolean, "this comparison of several columns", span, rowIn.Operands()...)
	}
	return rowIn
}

// comparisonOf binds an operator for two sides that are alike. It reports false if that is refused or unknown.
func (b *binder) comparisonOf(
	operator parser.Operator, side dialects.Operand, span diag.Span,
) (dialects.Binding, bool) {
	if side.Type.Kind == types.Unknown {
		return dialects.Binding{}, false
	}
	side.Nullable = true
	test, err := b.session.Operator(operator, []dialects.Operand{side, side})
	if err != nil {
		b.report(err, span)
	}
	return test, err == nil
}

// matchSubquery converts values, in place, and the columns of a subquery to common types, and gives those types.
func (b *binder) matchSubquery(span diag.Span, values []Expr, subquery *Subquery, syntax *parser.Query) []types.Type {
	commonTypes := make([]types.Type, len(values))
	if subquery.Relation.Output().Open {
		return commonTypes
	}
	columns := outputs(subquery.Relation, syntax)
	if len(columns) != len(values) {
		const message = "the subquery gives %d columns, and is compared with %d"
		b.reportf(syntax.Span, diag.Type, message, len(columns), len(values))
		return commonTypes
	}
	for i := range values {
		if columns[i].Info().Type.Kind == types.Bitmap && values[i].Info().Type.Kind.IsInteger() {
			b.reportf(span, diag.Unsupported, "castctl cannot search the bitmaps of a subquery with IN")
			continue
		}
		pair, common := b.coerce(dialects.InSubquery, span, values[i], columns[i])
		values[i] = pair[0]
		columns[i] = pair[1]
		commonTypes[i] = common
		subquery.Type = common
	}
	subquery.Relation = reproject(subquery.Relation, columns)
	return commonTypes
}
