package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var boolean = types.Of(types.Boolean)

func (b *binder) operation(syntax *parser.Operation) Expr {
	if quantified := quantifierOf(syntax); quantified != nil {
		if syntax.Operator.IsComparison() {
			b.use(dialects.AnyOrAll, quantified.Span)
			return b.in(syntax.Span, syntax.Operator, syntax.Operands[0], quantified)
		}
		return b.quantifiedPattern(syntax, quantified)
	}
	operands := b.exprs(syntax.Operands)
	switch syntax.Operator {
	case parser.And, parser.Or:
		hasBoolean := operands[0].Info().Type.Kind == types.Boolean || operands[1].Info().Type.Kind == types.Boolean
		if !hasBoolean && !anyUnknown(operands...) && slices.ContainsFunc(operands, b.refusesText) {
			return unknown(syntax.Span, operands...)
		}
		return logic(syntax.Operator, b.asCondition(operands[0]), b.asCondition(operands[1]), syntax.Span)
	case parser.Not:
		return negate(b.asCondition(operands[0]), syntax.Span)
	case parser.IsNull:
		return isNull(operands[0], syntax.Span)
	default:
		return b.operator(syntax.Operator, syntax.Span, operands...)
	}
}

// quantifierOf gives the ANY or ALL on the right of an operator, or nil.
func quantifierOf(syntax *parser.Operation) *parser.Quantified {
	if len(syntax.Operands) != 2 {
		return nil
	}
	quantified, _ := syntax.Operands[1].(*parser.Quantified)
	return quantified
}

func (b *binder) condition(syntax parser.Expr) Expr {
	test := b.expr(syntax)
	if b.refusesCondition(test) {
		return opaque(boolean, "a condition that is refused", test.Info().Span, test)
	}
	return b.asCondition(test)
}

// refusesCondition reports a test that is not BOOLEAN, in an engine that does not convert one.
func (b *binder) refusesCondition(test Expr) bool {
	t := test.Info().Type
	if !b.traits.BooleanConditions || t.Kind == types.Boolean || anyUnknown(test) {
		return false
	}
	err := diag.Errorf(diag.Type, "a condition must be BOOLEAN, not %s", b.session.TypeName(t))
	b.report(err.Hint("Compare it with something, or cast it."), test.Info().Span)
	return true
}

// refusesText is refusesCondition for a test that is text.
func (b *binder) refusesText(test Expr) bool {
	return test.Info().Type.Kind.IsText() && b.refusesCondition(test)
}

// optionalCondition gives nil for a clause that is absent.
func (b *binder) optionalCondition(syntax parser.Expr) Expr {
	if syntax == nil {
		return nil
	}
	return b.condition(syntax)
}

func logic(operator parser.Operator, left, right Expr, span diag.Span) *Logic {
	return &Logic{Typed: derivedFrom(boolean, span, left, right), Operator: operator, Left: left, Right: right}
}

// chain adds a condition to those so far, which may be nil.
func chain(operator parser.Operator, soFar, next Expr, span diag.Span) Expr {
	if soFar == nil {
		return next
	}
	return logic(operator, soFar, next, span)
}

func negateIf(negated bool, operand Expr) Expr {
	if negated {
		return negate(operand, operand.Info().Span)
	}
	return operand
}

func negate(operand Expr, span diag.Span) Expr {
	compute := func(args []types.Value) (types.Value, *dialects.Fault) { return types.NewBool(!args[0].Bool()), nil }
	binding := dialects.Binding{Type: boolean, Eval: compute}
	return newCall(string(parser.Not), parser.Not, binding, span, operand)
}

func isNull(operand Expr, span diag.Span) Expr {
	compute := func(args []types.Value) (types.Value, *dialects.Fault) { return types.NewBool(args[0].IsNull()), nil }
	binding := dialects.Binding{Type: boolean, SeesNull: true, Nullable: dialects.NullNever, Eval: compute}
	return newCall(string(parser.IsNull), parser.IsNull, binding, span, operand)
}

func (b *binder) operator(operator parser.Operator, span diag.Span, operands ...Expr) Expr {
	inJoin := b.inJoin || b.joinsOuterRow(operator, operands)
	resolve := func(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
		for i := range operands {
			operands[i].InJoin = inJoin
		}
		return b.session.Operator(operator, operands)
	}
	bound := b.bind(string(operator), operator, span, operands, resolve)
	// A test is true or false whatever its operands are, so checking can go on above it.
	context := operatorContext(operator)
	isTest := context == dialects.Comparison || context == dialects.Pattern
	if isTest && bound.Info().Type.Kind == types.Unknown {
		bound.Info().Type = boolean
	}
	return bound
}

func operatorContext(operator parser.Operator) dialects.Context {
	switch operator {
	case parser.Concat:
		return dialects.Concatenation
	case parser.LikeOperator, parser.ILike, parser.RLike, parser.Match:
		return dialects.Pattern
	case parser.IsTrue, parser.IsFalse, parser.IsUnknown, parser.Xor:
		return dialects.Condition
	case "", parser.Subscript, parser.AtTimeZone, parser.MakeArray, parser.MakeMap, parser.MakeStruct, parser.MakeRow:
		return dialects.Argument
	default:
		if operator.IsComparison() {
			return dialects.Comparison
		}
		return dialects.Arithmetic
	}
}

type resolver func([]dialects.Operand) (dialects.Binding, *diag.Error)

// bind asks the dialect to resolve a call. It gives a *Call, or an *Opaque if that is refused or unknown.
func (b *binder) bind(name string, operator parser.Operator, span diag.Span, args []Expr, resolve resolver) Expr {
	if anyUnknown(args...) {
		return unknown(span, args...)
	}
	binding, err := resolve(describeAll(args))
	if err != nil {
		return b.refuse(err, span, args...)
	}
	if remainingBudget(binding.Type, MaxTypeSize) < 0 {
		tooLarge := diag.Errorf(diag.Limit, "a type may have at most %d members in all", MaxTypeSize)
		return b.refuse(tooLarge, span, args...)
	}
	b.rely(binding.Rule, span)
	converted := b.route(args, binding.Routes, operatorContext(operator), binding.Rule)
	return newCall(name, operator, binding, span, converted...)
}

// remainingBudget takes one from a budget for each member of a type. It stops counting
// below zero, because a type that shares its members can be too large to count.
func remainingBudget(t types.Type, budget int) int {
	budget -= len(t.Members)
	for _, member := range t.Members {
		if budget < 0 {
			break
		}
		budget = remainingBudget(member.Type, budget)
	}
	return budget
}

func newCall(name string, operator parser.Operator, binding dialects.Binding, span diag.Span, args ...Expr) *Call {
	typed := derivedFrom(binding.Type, span, args...)
	typed.Constant = typed.Constant && !binding.Volatile
	switch binding.Nullable {
	case dialects.NullAlways:
		typed.Nullable = true
	case dialects.NullNever:
		typed.Nullable = false
	}
	return &Call{Typed: typed, Name: name, Operator: operator, Args: args, Binding: binding}
}

// share builds an expression that uses a value more than once. Each call of use gives a new reference to the value.
func share(value Expr, syntax parser.Expr, body func(use func() Expr) Expr) Expr {
	let := &Let{Value: value, Syntax: syntax}
	let.Body = body(func() Expr { return &Ref{Typed: *value.Info(), Target: value, Let: let} })
	let.Typed = *let.Body.Info()
	return let
}

func (b *binder) between(syntax *parser.Between) Expr {
	span := syntax.Span
	operands, _ := b.coerce(dialects.Between, span, b.expr(syntax.Value), b.expr(syntax.Low), b.expr(syntax.High))
	low := operands[1]
	high := operands[2]
	return share(operands[0], syntax, func(value func() Expr) Expr {
		aboveLow := b.operator(parser.GreaterOrEqual, span, value(), low)
		belowHigh := b.operator(parser.LessOrEqual, span, value(), high)
		both := logic(parser.And, aboveLow, belowHigh, span)
		both.NullIfEither = b.traits.NullBounds && (low.Info().Nullable || high.Info().Nullable)
		mayBeNull := low.Info().Nullable || low.Info().Type.Kind != operands[0].Info().Type.Kind
		both.NullIfLeft = b.traits.NullLowerBound && mayBeNull
		both.ComputesBoth = b.traits.ConstantBoundsFirst && high.Info().Constant
		return both
	})
}

// quantifiedPattern is x LIKE ANY (a, b). A NOT before LIKE negates the whole.
func (b *binder) quantifiedPattern(syntax *parser.Operation, patterns *parser.Quantified) Expr {
	if patterns.Query != nil {
		return b.refuse(diag.Errorf(diag.Unsupported, "castctl cannot match against the rows of a query"), syntax.Span)
	}
	connective := parser.Or
	if patterns.All {
		connective = parser.And
	}
	return share(b.expr(syntax.Operands[0]), syntax, func(value func() Expr) Expr {
		var whole Expr
		for _, pattern := range patterns.List {
			match := b.operator(syntax.Operator, syntax.Span, value(), b.expr(pattern))
			whole = chain(connective, whole, match, syntax.Span)
		}
		return whole
	})
}
