package port

import (
	"fmt"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/parser"
)

// table ports a FROM clause, which may be nil. The INSERTs of one statement can share it.
func (w *walk) table(syntax parser.Table) {
	if syntax == nil || w.visited[syntax] {
		return
	}
	w.visited[syntax] = true
	switch syntax := syntax.(type) {
	case *parser.DerivedTable:
		w.query(syntax.Query)
		if syntax.Alias.Name.Text == "" && w.lacks(dialects.UnnamedSubquery) {
			alias := fmt.Sprint(" AS subquery", len(w.visited))
			w.rewriteConstruct(dialects.UnnamedSubquery, edit.InsertAfter(syntax.Span, alias))
		}
	case *parser.FunctionTable:
		w.exprs(syntax.Call.Args...)
	case *parser.Pivot:
		w.table(syntax.Input)
		for _, item := range syntax.Aggregates {
			w.expr(item.Expr, use{})
		}
	case *parser.Join:
		w.join(syntax)
	}
}

func (w *walk) join(syntax *parser.Join) {
	w.table(syntax.Left)
	if function, ok := syntax.Right.(*parser.FunctionTable); ok && syntax.On == nil {
		w.joinedFunction(syntax, function)
		return
	}
	w.table(syntax.Right)
	w.clauseFor(syntax.On, use{filters: true, inJoin: true})
	hasNoCondition := syntax.On == nil && syntax.Using == nil && !syntax.Natural && !syntax.Cross && !syntax.Comma
	if hasNoCondition && syntax.Kind == parser.InnerJoin && w.lacks(dialects.InnerJoinWithoutOn) {
		w.rewriteConstruct(dialects.InnerJoinWithoutOn, edit.InsertAfter(syntax.Right.Place(), " ON TRUE"))
	}
}

// leaveUsing reports a key of USING whose sides are not alike, since no edit of the name could convert them.
func (w *walk) leaveUsing(key *analyzer.Call) {
	left := analyzer.Uncast(key.Args[0]).Info().Type
	right := analyzer.Uncast(key.Args[1]).Info().Type
	if classOf(left) != classOf(right) {
		const wording = "this join matches %s with %s, and the engines may convert them differently"
		message := fmt.Sprintf(wording, w.typeName(source, left), w.typeName(source, right))
		w.leave(key.Span, "USING with columns of different types", message, "Join with ON, and port the statement again.")
	}
}

// joinedFunction ports LATERAL VIEW or CROSS JOIN UNNEST into the one of them that the target has.
func (w *walk) joinedFunction(join *parser.Join, function *parser.FunctionTable) {
	call := function.Call
	operands := w.exprs(call.Args...)
	if w.oneEngine() || len(operands) != 1 || function.Ordinality || function.Alias.Columns == nil {
		return
	}
	meaning := dialects.RowsOfContainer
	isOuter := function.Outer || w.means(call.Name, dialects.RowsOrNull)
	if !w.means(call.Name, meaning) && !w.means(call.Name, dialects.RowsOrNull) {
		return
	}
	writesOuter := isOuter && !w.lacks(dialects.LateralViewOuter) && !w.lacks(dialects.LateralView)
	if isOuter && !writesOuter {
		meaning = dialects.RowsOrNull
	}
	spelling := w.generator(meaning, operands[0])
	name, _ := spelling.call()
	asView := !w.lacks(dialects.LateralView)
	isSame := strings.EqualFold(name, call.Name) && function.LateralView == asView && function.Outer == writesOuter
	if spelling == "" || isSame {
		return
	}
	var columns []string
	for _, column := range function.Alias.Columns {
		columns = append(columns, w.copyOf(column.Span))
	}
	alias := "exploded"
	if function.Alias.Name.Text != "" {
		alias = w.copyOf(function.Alias.Name.Span)
	}
	start, end := "CROSS JOIN ", " AS "+alias+" ("+strings.Join(columns, ", ")+")"
	if asView {
		start = "LATERAL VIEW " + strings.Repeat("OUTER ", index(writesOuter))
		end = " " + alias + " AS " + strings.Join(columns, ", ")
	}
	whole := w.token(w.tokenAt(join.Left.Place().End)).Span.Through(function.Span)
	if join.Comma && asView {
		start = " " + start
	}
	rebuilt := edit.Rebuild(whole, parts(verbatim(start)+spelling+verbatim(end), operands)...)
	message := w.label(target) + " makes rows from a container with other SQL"
	w.rewrite(Refused, "rows from an array or a map", message, rebuilt)
}

// generator gives the first of the target's table functions of some meaning that takes an operand, or "".
func (w *walk) generator(meaning dialects.Meaning, operand *term) form {
	for _, spelling := range w.forms(meaning) {
		name, _, _ := strings.Cut(string(spelling), "(")
		function, ok := w.sessions[target].Function(strings.ToLower(name))
		if !ok {
			continue
		}
		if operand.isUnknown() {
			return spelling
		}
		if _, err := function.Bind([]dialects.Operand{{Type: operand.types[target], Nullable: true}}); err == nil {
			return spelling
		}
	}
	return ""
}

// renameUnrun gives the target's name to a call that castctl does not run alone, such as that of a table function.
func (w *walk) renameUnrun(call *parser.Call, operands []*term) {
	_, isKnown := w.sessions[target].Function(call.Name)
	forms := w.forms(dialects.GroupingBits)
	if (isKnown && len(operands) == 1) || !w.means(call.Name, dialects.GroupingBits) || forms == nil {
		return
	}
	if name, _ := forms[0].call(); name != call.Name {
		message := w.label(target) + " has another name for " + call.Name
		w.rewrite(Refused, "the function "+call.Name, message, edit.Replace(call.NameSpan, name))
	}
}
