package analyzer

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (b *binder) expr(expr parser.Expr) Expr {
	span := expr.Place()
	b.depth++
	defer func() { b.depth-- }()
	if b.depth > MaxDepth {
		return b.refuse(diag.Errorf(diag.Limit, "an expression may be at most %d operators deep", MaxDepth), span)
	}
	switch syntax := expr.(type) {
	case *parser.Literal:
		return b.literal(syntax)
	case *parser.Column:
		return b.countedColumn(syntax)
	case *parser.Paren:
		return b.expr(syntax.Inner)
	case *parser.Operation:
		return negateIf(syntax.Negated, b.operation(syntax))
	case *parser.Between:
		return negateIf(syntax.Negated, b.between(syntax))
	case *parser.In:
		candidates := &parser.Quantified{List: syntax.List, Query: syntax.Query}
		return negateIf(syntax.Negated, b.in(span, parser.Equal, syntax.Value, candidates))
	case *parser.Case:
		return b.caseExpr(syntax)
	case *parser.Cast:
		return b.writtenCast(b.expr(syntax.Operand), b.typeOf(syntax.Type), syntax.Try, span)
	case *parser.Call:
		return b.call(syntax)
	case *parser.Field:
		return b.field(b.expr(syntax.Operand), syntax.Name, span)
	case *parser.Interval:
		return b.interval(syntax)
	case *parser.Subquery:
		return b.subqueryValue(syntax)
	}
	return b.refuse(diag.Errorf(diag.Syntax, "%s cannot stand here", span.Text()), span)
}

func (b *binder) exprs(syntax []parser.Expr) []Expr {
	typed := make([]Expr, len(syntax))
	for i, expr := range syntax {
		typed[i] = b.expr(expr)
	}
	return typed
}

func unknown(span diag.Span, operands ...Expr) *Opaque {
	return opaque(types.Type{}, "an expression of unknown type", span, operands...)
}

func opaque(t types.Type, what string, span diag.Span, operands ...Expr) *Opaque {
	return &Opaque{Typed: Typed{Type: t, Nullable: true, Span: span}, What: what, Args: operands}
}

func anyUnknown(exprs ...Expr) bool {
	return slices.ContainsFunc(exprs, func(expr Expr) bool { return expr.Info().Type.Contains(types.Unknown) })
}

// derivedFrom describes an expression of type t that is NULL, or varies, only if one of its operands does.
func derivedFrom(t types.Type, span diag.Span, operands ...Expr) Typed {
	typed := Typed{Type: t, Constant: true, Span: span}
	for _, operand := range operands {
		typed.Nullable = typed.Nullable || operand.Info().Nullable
		typed.Constant = typed.Constant && operand.Info().Constant
	}
	return typed
}

func constant(t types.Type, value types.Value, span diag.Span) *Constant {
	return &Constant{Typed: Typed{Type: t, Nullable: value.IsNull(), Constant: true, Span: span}, Value: value}
}

func null(t types.Type, span diag.Span) *Constant { return constant(t, types.Value{}, span) }

func refTo(target Expr, span diag.Span) *Ref {
	ref := &Ref{Typed: *target.Info(), Target: target}
	ref.Span = span
	return ref
}

// Describe gives what a dialect may know about an expression.
func Describe(expr Expr) dialects.Operand {
	info := expr.Info()
	operand := dialects.Operand{Type: info.Type, Nullable: info.Nullable, Constant: info.Constant}
	if info.Constant && evaluator != nil {
		operand.Folded = func() (types.Value, bool) { return evaluator(expr) }
	}
	switch node := expr.(type) {
	case *Constant:
		operand.Literal = node.Literal
		operand.Value = node.Value
	case *Cast:
		constant, isConstant := node.Operand.(*Constant)
		operand.CastOfNull = isConstant && constant.Value.IsNull()
		operand.WrittenCast = !node.Implicit()
	case *Call:
		operand.Operator = node.Operator
	case *Lambda:
		operand.Lambda = true
	case *ParameterRef:
		operand.Name = node.Parameter.Name
	case *Ref:
		if node.Let != nil {
			return Describe(node.Target)
		}
		operand.Column = Describe(node.Target).Column
	case *AggregateCall:
		operand.Column = true
	case *ColumnRef:
		if node.Of != nil && node.Column.Source != nil {
			return Describe(node.Column.Source)
		}
		if node.Column != nil {
			operand.Name = node.Column.Name
		}
		operand.Column = true
	}
	return operand
}

func describeAll(exprs []Expr) []dialects.Operand {
	return appendDescriptions(make([]dialects.Operand, 0, len(exprs)), exprs)
}

func appendDescriptions(operands []dialects.Operand, exprs []Expr) []dialects.Operand {
	for _, expr := range exprs {
		operands = append(operands, Describe(expr))
	}
	return operands
}

func (b *binder) literal(literal *parser.Literal) Expr {
	if literal.Template {
		// Its type is unknown too, since an engine can type a literal by its text.
		return b.unfilled(literal.Span.Text(), literal.Span)
	}
	value, err := b.session.Literal(literal)
	if err != nil {
		return b.refuse(err, literal.Span)
	}
	b.rely(value.Rule, literal.Span)
	typed := constant(value.Type, value.Value, literal.Span)
	typed.Literal = literal
	return typed
}

// stringLiteral is the syntax of a quoted text that stands for a word which the user wrote.
func stringLiteral(text string, span diag.Span) *parser.Literal {
	return &parser.Literal{Node: parser.Node{Span: span}, Kind: parser.StringLiteral, Text: text}
}

// typeOf resolves a written type. It gives Unknown after reporting a refusal.
func (b *binder) typeOf(name *parser.TypeName) types.Type {
	members := make([]types.Field, len(name.Members))
	for i, member := range name.Members {
		members[i] = types.Field{Name: member.Name, Type: b.typeOf(member.Type)}
		if members[i].Type.Kind == types.Unknown {
			return types.Type{}
		}
	}
	resolved, err := b.session.Type(name, members)
	if err == nil {
		return resolved
	}
	if err.Kind == diag.Type && len(err.Hints) == 0 {
		err = err.Hint(b.suggestType(name.Name))
	}
	b.report(err, name.Span)
	return types.Type{}
}

func (b *binder) suggestType(name string) string {
	var names []string
	for _, known := range b.session.Matrix().Types {
		names = append(names, known.Name)
	}
	if slices.Contains(names, name) {
		return ""
	}
	return diag.DidYouMean(name, names)
}

func (b *binder) interval(interval *parser.Interval) Expr {
	words := []string{"INTERVAL"}
	if interval.Negative {
		words = append(words, "-")
	}
	var amounts []Expr
	for _, part := range interval.Parts {
		amounts = append(amounts, b.expr(part.Amount))
		if part.Unit != "" {
			words = append(words, part.Unit)
		}
		if part.ToUnit != "" {
			words = append(words, "TO", part.ToUnit)
		}
	}
	resolve := func(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
		return b.session.Interval(interval, operands)
	}
	bound := b.bind(strings.Join(words, " "), "", interval.Span, amounts, resolve)
	if call, ok := bound.(*Call); ok {
		call.Interval = interval
	}
	return bound
}
