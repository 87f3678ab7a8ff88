package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

func (b *binder) writtenCast(operand Expr, to types.Type, try bool, span diag.Span) Expr {
	return b.cast(&Cast{Typed: Typed{Type: to, Span: span}, Operand: operand, Context: dialects.ExplicitCast, Try: try})
}

// convert inserts a cast, unless the operand has the type already. For a lambda it converts the body.
func (b *binder) convert(operand Expr, to types.Type, context dialects.Context, rule dialects.Rule) Expr {
	if operand.Info().Type.Equal(to) {
		return operand
	}
	if lambda, ok := operand.(*Lambda); ok {
		lambda.Body = b.convert(lambda.Body, to, context, rule)
		lambda.Type = lambda.Body.Info().Type
		return lambda
	}
	typed := Typed{Type: to, Span: operand.Info().Span}
	return b.cast(&Cast{Typed: typed, Operand: operand, Context: context, Rule: rule})
}

// assign converts a value on its way into a column.
func (b *binder) assign(value Expr, column *dialects.Column, context dialects.Context) Expr {
	if value.Info().Type.Equal(column.Type) {
		return value
	}
	typed := Typed{Type: column.Type, Span: value.Info().Span}
	return b.cast(&Cast{Typed: typed, Operand: value, Context: context, Into: column})
}

// cast completes a Cast node with the dialect's conversion. The target type holds
// even if the cast is refused or its operand is unknown, so checking goes on above it.
func (b *binder) cast(cast *Cast) Expr {
	const uncheckedCast = "a cast of unknown type"
	if anyUnknown(cast, cast.Operand) {
		return opaque(cast.Type, uncheckedCast, cast.Span, cast.Operand)
	}
	from := Describe(cast.Operand)
	request := dialects.CastRequest{From: from, To: cast.Type, Context: cast.Context, Try: cast.Try}
	conversion, err := b.session.Cast(request)
	if err != nil {
		b.report(namingColumn(err, cast.Into), cast.Span)
		return opaque(cast.Type, uncheckedCast, cast.Span, cast.Operand)
	}
	if conversion.Result.Kind != types.Unknown {
		cast.Type = conversion.Result
	}
	conversion.Silent = cast.Implicit() && (conversion.Silent || from.Type.Kind == types.Null)
	cast.Conversion = conversion
	cast.Constant = cast.Operand.Info().Constant
	cast.Nullable = from.Nullable || conversion.Nullable || cast.Try
	if !conversion.Silent {
		b.result.Casts = append(b.result.Casts, cast)
		b.rely(conversion.Rule, cast.Span)
	}
	return cast
}

// namingColumn puts the column of an assignment, if there is one, before a refusal.
func namingColumn(err *diag.Error, column *dialects.Column) *diag.Error {
	if column == nil {
		return err
	}
	named := *err
	named.Message = "column " + column.Name + ": " + err.Message
	return &named
}

// route applies to each operand the casts that the dialect chose for it.
func (b *binder) route(operands []Expr, routes []dialects.Route, context dialects.Context, rule dialects.Rule) []Expr {
	routed := slices.Clone(operands)
	for i, route := range routes[:min(len(routes), len(operands))] {
		for _, step := range route {
			routed[i] = b.convert(routed[i], step, context, rule)
		}
	}
	return routed
}

// coercion asks the dialect how operands come together. It reports false if that is refused or unknown.
func (b *binder) coercion(context dialects.Context, span diag.Span, operands []Expr) (dialects.Coercion, bool) {
	if anyUnknown(operands...) {
		return dialects.Coercion{}, false
	}
	b.described = appendDescriptions(slices.Grow(b.described[:0], len(operands)), operands)
	coercion, err := b.session.Coerce(context, b.described)
	if err != nil {
		b.report(err, span)
		return dialects.Coercion{}, false
	}
	b.rely(coercion.Rule, span)
	return coercion, true
}

// coerce brings operands together, and gives their common type, which is Unknown if there is none.
func (b *binder) coerce(context dialects.Context, span diag.Span, operands ...Expr) ([]Expr, types.Type) {
	coercion, _ := b.coercion(context, span, operands)
	return b.route(operands, coercion.Routes, context, coercion.Rule), coercion.Type
}

// asCondition converts an operand that must be true or false.
func (b *binder) asCondition(operand Expr) Expr {
	if operand.Info().Type.Kind == types.Boolean {
		return operand
	}
	routed, _ := b.coerce(dialects.Condition, operand.Info().Span, operand)
	return routed[0]
}

// checkKey has the dialect refuse a type that cannot be sorted or grouped.
func (b *binder) checkKey(context dialects.Context, key Expr) {
	if key.Info().Type.Kind != types.Null {
		b.coercion(context, key.Info().Span, []Expr{key})
	}
}
