package port

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// expr ports an expression, and those inside it first.
func (w *walk) expr(syntax parser.Expr, u use) *term {
	switch syntax := syntax.(type) {
	case *parser.Literal:
		return w.literal(syntax)
	case *parser.Column:
		return w.column(syntax)
	case *parser.Paren:
		return w.bracketed(syntax, u)
	case *parser.Operation:
		return w.operator(syntax, u)
	case *parser.Between:
		op := w.operation(syntax, u, w.exprs(syntax.Value, syntax.Low, syntax.High))
		return w.applyAs(op, parser.BetweenOperator)
	case *parser.In:
		return w.in(syntax, u)
	case *parser.Case:
		return w.choice(syntax, u)
	case *parser.Cast:
		op := w.operation(syntax, u, []*term{w.expr(syntax.Operand, use{isOperand: true}), w.typeTerm(syntax.Type)})
		op.plain = castOperation
		return w.apply(op)
	case *parser.Call:
		return w.call(syntax, u)
	case *parser.Field:
		return w.apply(w.operation(syntax, u, w.exprs(syntax.Operand)))
	case *parser.Lambda:
		body := w.expr(syntax.Body, use{})
		return w.asSyntax(syntax.Span, body)
	case *parser.Interval:
		var amounts []*term
		for _, part := range syntax.Parts {
			amounts = append(amounts, w.expr(part.Amount, use{}))
		}
		return w.asSyntax(syntax.Span, amounts...)
	case *parser.Subquery:
		return w.subquery(syntax)
	case *parser.Quantified:
		w.query(syntax.Query)
		return w.asSyntax(syntax.Span, append(w.exprs(syntax.List...), &term{readsRow: syntax.Query != nil})...)
	case *parser.Grouping:
		w.exprs(syntax.Keys...)
	}
	return w.asTyped(syntax.Place())
}

// exprs ports some expressions, and passes over those that are nil.
func (w *walk) exprs(list ...parser.Expr) (terms []*term) {
	for _, syntax := range list {
		if syntax != nil {
			terms = append(terms, w.expr(syntax, use{}))
		}
	}
	return terms
}

func (w *walk) bracketed(syntax *parser.Paren, u use) *term {
	inner := w.expr(syntax.Inner, u)
	outer := *inner
	outer.span = syntax.Span
	outer.operator = ""
	if len(syntax.Span.Text()) == len(inner.span.Text())+len("()") {
		outer.inner = inner
	} else {
		outer.inner = nil
	}
	if inner.isFixed() && inner.operator != "" {
		outer.text = [2]string{"(" + inner.text[source] + ")", "(" + inner.text[target] + ")"}
	}
	return &outer
}

// asSyntax gives the term of what is no value. One that reads a row cannot be tried apart from its statement.
func (w *walk) asSyntax(span diag.Span, parts ...*term) *term {
	t := &term{span: span, isSyntax: true, identity: w.identity(span.Text())}
	t.readsRow = slices.ContainsFunc(parts, func(part *term) bool { return part.readsRow })
	if !t.readsRow {
		t.text = [2]string{span.Text(), w.textOf(span)}
	}
	return t
}

// operation cuts the operands out of an expression's text. Its form is empty if a placeholder hides where they are.
func (w *walk) operation(syntax parser.Expr, u use, operands []*term) *operation {
	span := syntax.Place()
	op := &operation{span: span, operands: operands, use: u}
	order := make([]int, len(operands))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(operands[a].span.Start, operands[b].span.Start) })
	var written strings.Builder
	at := span.Start
	for _, i := range order {
		inner := operands[i].span
		if inner.Start < at || !span.Contains(inner) || inner == span {
			return op
		}
		written.WriteString(string(verbatim(w.span(at, inner.Start).Text()) + hole(i+1)))
		at = inner.End
	}
	op.written = form(written.String()) + verbatim(w.span(at, span.End).Text())
	return op
}

// quotedOrLayout matches a quoted name, or else some spaces and comments.
var quotedOrLayout = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("`[^`]*`" + `|"[^"]*"|'[^']*'|(\s|(--|#)[^\r\n]*|(?s:/\*.*?\*/))+`)
})

const quotes = "`\"'"

// oneLine gives a form without its comments and line breaks. It leaves the quoted name of a field as it is.
func oneLine(f form) form {
	sql := string(f)
	switch {
	case strings.ContainsAny(sql, quotes+"#") || strings.Contains(sql, "--") || strings.Contains(sql, "/*"):
		return form(quotedOrLayout().ReplaceAllStringFunc(sql, func(match string) string {
			if strings.ContainsAny(match[:1], quotes) {
				return match
			}
			return " "
		}))
	case strings.ContainsAny(sql, "\t\n\f\r") || strings.Contains(sql, "  "):
		return form(strings.Join(strings.Fields(sql), " ")) // This is far quicker than a regular expression.
	}
	return f
}

// operands ports those of an operator or a call. The amount of a simple INTERVAL takes the interval's place, since
// some engines have no interval apart from the date that it is added to. It gives the plain form of each.
func (w *walk) operands(list []parser.Expr, first use) (operands []*term, forms []form, unit string) {
	for i, syntax := range list {
		plain := hole(len(operands) + 1)
		interval, isInterval := syntax.(*parser.Interval)
		if isInterval && len(interval.Parts) == 1 && !interval.Negative {
			part := interval.Parts[0]
			if part.Unit != "" && part.ToUnit == "" && interval.Span.Contains(part.Amount.Place()) {
				syntax = part.Amount
				unit = strings.ToLower(part.Unit)
				plain = "INTERVAL " + plain + " " + form(part.Unit)
			}
		}
		u := use{filters: first.filters, inJoin: first.inJoin}
		if i == 0 {
			u = first
		}
		u.isOperand = true
		operand := w.expr(syntax, u)
		if word := parser.IntervalUnit(operand.text[source]); operand.isSyntax && word != "" {
			unit = strings.ToLower(word)
		}
		operands = append(operands, operand)
		forms = append(forms, plain)
	}
	return operands, forms, unit
}

func (w *walk) operator(syntax *parser.Operation, u use) *term {
	operator := syntax.Operator
	isLogic := operator == parser.And || operator == parser.Or
	passedOn := use{filters: u.filters && isLogic, inJoin: u.inJoin && isLogic}
	operands, forms, unit := w.operands(syntax.Operands, passedOn)
	op := w.operation(syntax, u, operands)
	op.use.inJoin = u.inJoin || slices.ContainsFunc(operands, w.isOuterColumn)
	op.unit = unit
	op.negated = syntax.Negated
	name := form(strings.TrimPrefix(string(operator), "unary "))
	switch {
	case operator == parser.Subscript:
		op.plain = subscriptOperation
	case buildsContainer(operator):
		op.plain = name
	case len(forms) == 2:
		op.plain = forms[0] + " " + name + " " + forms[1]
	case len(forms) == 1 && strings.HasPrefix(string(name), "IS "):
		op.plain = forms[0] + " " + name
	case len(forms) == 1:
		op.plain = name + " " + forms[0]
	}
	return w.applyAs(op, operatorOf(syntax))
}

// isOuterColumn reports whether a subquery reads a term from the row of the query around it.
func (w *walk) isOuterColumn(t *term) bool {
	column, ok := w.typed[t.span].(*analyzer.ColumnRef)
	return ok && column.Depth > 0
}

func (w *walk) in(syntax *parser.In, u use) *term {
	value := w.expr(syntax.Value, use{})
	if syntax.Query != nil {
		for _, row := range w.query(syntax.Query) {
			if len(row) == 1 {
				w.leaveUnconvertedMatch(syntax, u, value, row[0])
				u.inJoin = true // An engine makes a join of it.
				w.implied(&operation{span: syntax.Span, written: "@1 = @2", operands: []*term{value, row[0]}, use: u})
			}
		}
		return w.condition(syntax.Span, parser.InOperator)
	}
	const mostItems = 64
	operands := append([]*term{value}, w.exprs(syntax.List...)...)
	if len(operands) <= mostItems {
		return w.applyAs(w.operation(syntax, u, operands), parser.InOperator)
	}
	// The first items of a long list stand for all, so only the value can be converted.
	operands = operands[:mostItems]
	for _, item := range operands[1:] {
		item.isSyntax = true
	}
	w.implied(&operation{span: syntax.Span, written: "@1 IN (" + holes(2, mostItems) + ")", operands: operands})
	return w.condition(syntax.Span, parser.InOperator)
}

// leaveUnconvertedMatch reports an IN with a subquery, if text that does not convert gives false in one engine and
// NULL in the other. That makes no difference to a plain IN in a filter.
func (w *walk) leaveUnconvertedMatch(syntax *parser.In, u use, value, item *term) {
	sidesAgree := w.traits[source].InSeesNullsBeforeCasts == w.traits[target].InSeesNullsBeforeCasts
	convertsText := value.types[source].Kind.IsText() != item.types[source].Kind.IsText()
	if sidesAgree || !convertsText || value.isUnknown() || item.isUnknown() || (u.filters && !syntax.Negated) {
		return
	}
	lenient := w.label(index(w.traits[target].InSeesNullsBeforeCasts))
	w.findings = append(w.findings, Finding{
		Kind:    Differs,
		Span:    syntax.Span,
		Message: "text that does not convert matches nothing in " + lenient + ", but a failed CAST makes this test NULL",
		Advice:  "Write the test with EXISTS or NOT EXISTS, or check that all the text converts.",
		Cause:   "IN with a subquery that converts text",
	})
}

func (w *walk) choice(syntax *parser.Case, u use) *term {
	operands := w.exprs(syntax.Operand)
	for _, when := range syntax.Whens {
		operands = append(operands, w.expr(when.Test, use{filters: syntax.Operand == nil}), w.expr(when.Result, u))
	}
	if syntax.Else != nil {
		operands = append(operands, w.expr(syntax.Else, u))
	}
	return w.apply(w.operation(syntax, u, operands))
}

func (w *walk) call(syntax *parser.Call, u use) *term {
	function, _ := w.sessions[source].Function(syntax.Name)
	arguments := slices.DeleteFunc(slices.Clone(syntax.Args), func(argument parser.Expr) bool {
		_, isStar := argument.(*parser.Star)
		return isStar
	})
	operands, forms, unit := w.operands(arguments, firstUse(function, arguments))
	if function.Form == dialects.TableFunction || function.Role == dialects.TellsGrouping {
		w.renameUnrun(syntax, operands)
		return w.asTyped(syntax.Span)
	}
	if syntax.Filter != nil {
		operands = append(operands, w.expr(syntax.Filter, use{filters: true}))
	}
	operands = append(operands, w.orderBy(syntax.OrderBy)...)
	if syntax.Over != nil {
		operands = append(operands, w.over(syntax, function))
	}
	op := w.operation(syntax, u, operands)
	op.name = syntax.Name
	op.unit = unit
	op.distinct = syntax.Distinct
	op.over = len(operands) * index(syntax.Over != nil)
	op.plain = plainCall(syntax, forms, op.over)
	switch {
	case function.Form == dialects.Aggregate || function.Form == dialects.Window:
		op.kind = onGroup
	case slices.ContainsFunc(arguments, func(e parser.Expr) bool { _, ok := e.(*parser.Lambda); return ok }):
		op.kind = onEachRow
	}
	result := w.apply(op)
	if function.Role == dialects.Counts {
		w.count(result, syntax)
	}
	return result
}

// firstUse says what a function does with its first argument.
func firstUse(function dialects.Function, arguments []parser.Expr) use {
	if function.Role != dialects.Rounds {
		return use{}
	}
	u := use{rounded: len(arguments) == 1}
	if places, ok := arguments[len(arguments)-1].(*parser.Literal); ok && len(arguments) == 2 {
		_, err := fmt.Sscan(places.Text, &u.places)
		u.rounded = err == nil
	}
	return u
}

// plainCall writes a call with commas between its arguments, and without FILTER and IGNORE NULLS.
func plainCall(syntax *parser.Call, arguments []form, over int) form {
	var listed []string
	for _, argument := range arguments {
		listed = append(listed, string(argument))
	}
	switch {
	case syntax.OrderBy != nil:
		return ""
	case syntax.Filter != nil:
		first := append(listed, "1")[0]
		filtered := fmt.Sprintf("CASE WHEN %s THEN %s END", hole(len(listed)+1), first)
		listed = append([]string{filtered}, listed[min(1, len(listed)):]...)
	case len(listed) < len(syntax.Args):
		return ""
	case syntax.Nulls == parser.IgnoreNulls:
		listed = append(listed, "TRUE")
	}
	if syntax.Distinct && listed != nil {
		listed[0] = "DISTINCT " + listed[0]
	}
	plain := form(syntax.Name + "(" + strings.Join(listed, ", ") + ")")
	if over > 0 {
		plain += hole(over)
	}
	return plain
}

func (w *walk) subquery(syntax *parser.Subquery) *term {
	rows := w.query(syntax.Query)
	if syntax.Exists {
		return w.condition(syntax.Span, "")
	}
	result := w.asTyped(syntax.Span)
	if len(rows) == 1 && len(rows[0]) == 1 && !rows[0][0].isUnknown() {
		result.types = rows[0][0].types
		result.Domain = rows[0][0].Domain
	}
	return result
}

// condition gives the term of a test that castctl does not run.
func (w *walk) condition(span diag.Span, operator parser.Operator) *term {
	boolean := types.Of(types.Boolean)
	t := &term{span: span, types: [2]types.Type{boolean, boolean}, operator: operator, readsRow: true}
	t.Domain = w.probe.Column(boolean, true)
	t.identity = w.identity(span.Text())
	return t
}

// clause ports a condition such as WHERE, which may be nil. Some engines take a number for one.
func (w *walk) clause(syntax parser.Expr) { w.clauseFor(syntax, use{filters: true}) }

func (w *walk) clauseFor(syntax parser.Expr, u use) {
	if syntax == nil {
		return
	}
	test := w.expr(syntax, u)
	if kind := test.types[target].Kind; kind != types.Boolean && kind != types.Null {
		w.implied(&operation{span: test.span, written: "CASE WHEN @1 THEN 1 ELSE 0 END", operands: []*term{test}})
	}
}

func (w *walk) identity(description string) int {
	if w.identities[description] == 0 {
		w.identities[description] = len(w.identities) + 1
	}
	return w.identities[description]
}
