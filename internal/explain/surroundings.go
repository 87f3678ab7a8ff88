package explain

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// surroundings is what the typed tree says about the places where casts stand.
type surroundings struct {
	// consumers gives the expression that takes the result of each inserted cast.
	consumers map[*analyzer.Cast]analyzer.Expr
	// letUses gives, for each use of a Let's value, the casts inserted over it, from the innermost.
	letUses map[*analyzer.Let][][]*analyzer.Cast
	// namedItems holds the select items that another clause names by alias or position.
	namedItems map[diag.Span]bool
	// outputs gives the columns of each query whose output is converted.
	outputs map[parser.Body][]*analyzer.Column
}

func surroundingsOf(rows analyzer.Relation) *surroundings {
	found := &surroundings{
		consumers:  map[*analyzer.Cast]analyzer.Expr{},
		letUses:    map[*analyzer.Let][][]*analyzer.Cast{},
		namedItems: map[diag.Span]bool{},
		outputs:    map[parser.Body][]*analyzer.Column{},
	}
	analyzer.Visitor{After: found.record}.WalkRelation(rows)
	return found
}

func (s *surroundings) record(at *analyzer.Cursor) {
	if project, ok := at.Relation.(*analyzer.Project); ok {
		for _, expr := range project.Exprs {
			if column := outputColumn(expr); column != nil {
				s.outputs[column.Of] = project.Input.Output().Columns
			}
		}
	}
	if at.Expr == nil || isInserted(at.Expr) {
		return
	}
	casts, consumer := castsAbove(at)
	for _, cast := range casts {
		s.consumers[cast] = consumer
	}
	if in, ok := at.Expr.(*analyzer.In); ok && in.Query != nil {
		if cast, ok := in.Query.Relation.Output().Columns[0].Source.(*analyzer.Cast); ok && cast.Implicit() {
			s.consumers[cast] = in
		}
	}
	if ref, ok := at.Expr.(*analyzer.Ref); ok {
		if ref.Let == nil {
			s.namedItems[ref.Target.Info().Span] = true
		} else {
			s.letUses[ref.Let] = append(s.letUses[ref.Let], casts)
		}
	}
}

// castsAbove gives the casts inserted over an expression, from the innermost and without the silent ones.
// It also gives the expression that takes their result, which is nil if a relation does.
func castsAbove(at *analyzer.Cursor) (casts []*analyzer.Cast, consumer analyzer.Expr) {
	parent := at.Parent
	for ; isInserted(parent.Expr); parent = parent.Parent {
		casts = append(casts, parent.Expr.(*analyzer.Cast))
	}
	return slices.DeleteFunc(casts, func(cast *analyzer.Cast) bool { return cast.Conversion.Silent }), parent.Expr
}

func isInserted(expr analyzer.Expr) bool {
	cast, ok := expr.(*analyzer.Cast)
	return ok && cast.Implicit()
}

// outputColumn gives the column of a whole query that an expression converts for a set operation, an INSERT or an IN.
// It gives nil for any other expression.
func outputColumn(expr analyzer.Expr) *analyzer.ColumnRef {
	if column, ok := analyzer.Uncast(expr).(*analyzer.ColumnRef); ok && column.Of != nil {
		return column
	}
	return nil
}

// syntaxObstacle says why the SQL around a cast has no room for a CAST, if it has none.
func (s *surroundings) syntaxObstacle(cast *analyzer.Cast) string {
	const onlyOnHasPlace = "only a join with ON has a place for a CAST, and USING and NATURAL have none"
	const takenForNull = "the comparison looks for NULL before it converts, so it would take a failed CAST for a NULL"
	if cast.Context == dialects.Using {
		return onlyOnHasPlace
	}
	canFail := dialects.CanFail(cast.Operand.Info().Type, cast.Type)
	if in, ok := s.consumers[cast].(*analyzer.In); ok && in.Test.NullsBeforeCasts && canFail {
		return takenForNull
	}
	call, ok := s.consumers[cast].(*analyzer.Call)
	if !ok {
		return ""
	}
	_, isLiteral := analyzer.Uncast(cast).(*analyzer.Constant)
	switch {
	case call.EquatesUsing():
		return onlyOnHasPlace
	case isLiteral && call.Interval != nil:
		return "the amount is part of an INTERVAL literal"
	case call.Binding.NullsBeforeCasts && canFail:
		return takenForNull
	}
	return ""
}
