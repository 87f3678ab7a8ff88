package audit

import (
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/parser"
)

// writer spells a traced expression. Such an expression joins parts of several queries, so the user never wrote it.
type writer struct {
	session *dialects.Session
	column  func(*analyzer.ColumnRef) string
	// cast spells a cast whose operand is SQL already.
	cast func(cast *analyzer.Cast, operand string) string
	// constant spells an expression that reads no row, or reports false to have it spelled part by part.
	constant func(analyzer.Expr) (string, bool)
}

// describe spells an operand for people, without the casts that the engine inserts.
func describe(session *dialects.Session, stored *analyzer.Table, operand analyzer.Expr) string {
	w := writer{session: session}
	w.column = func(ref *analyzer.ColumnRef) string { return stored.Columns[ref.Index].Name }
	w.cast = func(cast *analyzer.Cast, operand string) string {
		if cast.Implicit() {
			return operand
		}
		return castSQL(session, cast.Try, operand, cast.Type)
	}
	w.constant = asWritten
	const longest = 200
	return render.Shorten(w.write(operand), longest)
}

// asWritten gives the user's own text of a literal, unless a placeholder stands in it.
func asWritten(e analyzer.Expr) (string, bool) {
	constant, ok := e.(*analyzer.Constant)
	if !ok || constant.Literal == nil {
		return "", false
	}
	text := constant.Span.Text()
	return text, parser.Placeholders(text) == nil
}

func (w writer) write(e analyzer.Expr) string {
	if e.Info().Constant {
		if sql, ok := w.constant(e); ok {
			return sql
		}
	}
	switch e := e.(type) {
	case *analyzer.ColumnRef:
		return w.column(e)
	case *analyzer.Constant:
		if sql, ok := w.value(e); ok {
			return sql
		}
		return e.Span.Text()
	case *analyzer.Cast:
		if e.Conversion.Silent || (e.Implicit() && e.Constant) {
			return w.write(e.Operand)
		}
		return w.cast(e, w.write(e.Operand))
	case *analyzer.Call:
		return w.call(e)
	case *analyzer.Logic:
		return w.operand(e.Left) + " " + string(e.Operator) + " " + w.operand(e.Right)
	case *analyzer.Case:
		sql := "CASE"
		for i, test := range e.Tests {
			sql += " WHEN " + w.write(test) + " THEN " + w.write(e.Results[i])
		}
		return sql + " ELSE " + w.write(e.Results[len(e.Tests)]) + " END"
	case *analyzer.Coalesce:
		return "COALESCE(" + w.list(e.Args) + ")"
	case *analyzer.In:
		return w.operand(e.Value) + " IN (" + w.list(e.List) + ")"
	case *analyzer.Try:
		sql, _ := w.session.Recovering(w.write(e.Operand))
		return sql
	}
	return e.Info().Span.Text()
}

// value spells the value of a constant expression.
func (w writer) value(e analyzer.Expr) (string, bool) {
	outcome := probe.Compile(w.session, e, nil).Run()
	switch {
	case outcome.Err != nil:
		return "", false
	case outcome.Value().IsNull():
		return "NULL", true
	}
	return w.session.SQL(e.Info().Type, outcome.Value())
}

// operand spells an expression that stands beside an operator.
func (w writer) operand(e analyzer.Expr) string {
	sql := w.write(e)
	switch inner := analyzer.Uncast(e).(type) {
	case *analyzer.Logic, *analyzer.In:
		return "(" + sql + ")"
	case *analyzer.Call:
		if inner.Operator != "" && inner.Operator != parser.Subscript {
			return "(" + sql + ")"
		}
	}
	if strings.HasPrefix(sql, "-") {
		return "(" + sql + ")"
	}
	return sql
}

func (w writer) list(exprs []analyzer.Expr) string {
	items := make([]string, len(exprs))
	for i, e := range exprs {
		items[i] = w.write(e)
	}
	return strings.Join(items, ", ")
}

func (w writer) call(call *analyzer.Call) string {
	operator := string(call.Operator)
	switch {
	case call.Field != "":
		return w.operand(call.Args[0]) + "." + w.session.QuoteName(call.Field)
	case call.Interval != nil && len(call.Args) == 1 && !call.Constant:
		return "INTERVAL " + w.operand(call.Args[0]) + " " + call.Interval.Parts[0].Unit
	case call.Interval != nil:
		return call.Span.Text()
	case call.Operator == "":
		return w.function(call)
	case call.Operator == parser.Subscript:
		return w.operand(call.Args[0]) + "[" + w.write(call.Args[1]) + "]"
	case len(call.Args) == 1 && strings.HasPrefix(operator, "IS "):
		return w.operand(call.Args[0]) + " " + operator
	case len(call.Args) == 1:
		return strings.TrimPrefix(operator, "unary ") + " " + w.operand(call.Args[0])
	case call.Operator == parser.NullSafeEqual && !strings.Contains(call.Span.Text(), operator):
		return w.operand(call.Args[0]) + " IS NOT DISTINCT FROM " + w.operand(call.Args[1])
	case len(call.Args) == 2:
		return w.operand(call.Args[0]) + " " + operator + " " + w.operand(call.Args[1])
	case len(call.Args) == 3 && call.Operator == parser.LikeOperator:
		return w.operand(call.Args[0]) + " LIKE " + w.operand(call.Args[1]) + " ESCAPE " + w.operand(call.Args[2])
	}
	return call.Span.Text()
}

func (w writer) function(call *analyzer.Call) string {
	args := make([]string, len(call.Args))
	for i, arg := range call.Args {
		args[i] = w.write(arg)
		// A unit such as DAY arrives as a string, and some engines take only the bare word.
		constant, ok := analyzer.Uncast(arg).(*analyzer.Constant)
		if ok && constant.Type.Kind.IsText() && strings.EqualFold(constant.Span.Text(), constant.Value.Text()) {
			args[i] = constant.Span.Text()
		}
	}
	if len(args) == 2 && strings.EqualFold(call.Name, "EXTRACT") {
		return "EXTRACT(" + strings.Trim(args[0], "'") + " FROM " + args[1] + ")"
	}
	return call.Name + "(" + strings.Join(args, ", ") + ")"
}
