package parser

import "github.com/castctl/castctl/diag"

// levels gives each operator its level of precedence. A higher one binds tighter.
type levels map[Operator]int

// levelsOf keeps the levels of several syntaxes, since a command may read two engines' SQL in turn.
func (w *workspace) levelsOf(syntax *Syntax) levels {
	const mostKept = 16
	if known, ok := w.knownLevels[syntax]; ok {
		return known
	}
	if len(w.knownLevels) == mostKept {
		clear(w.knownLevels)
	}
	byOperator := levels{}
	for i, level := range syntax.Precedence {
		for _, operator := range level {
			byOperator[operator] = len(syntax.Precedence) - i
		}
	}
	w.knownLevels[syntax] = byOperator
	return byOperator
}

// regroup builds an expression from a flat run of operands and operators, by the dialect's precedence.
func (r *reader) regroup(run []*piece) Expr {
	grouper := regrouping{reader: r, run: run}
	result := grouper.above(0)
	if len(grouper.run) > 0 {
		r.at = grouper.run[0].token
		r.unexpected("")
	}
	return result
}

// regrouping has the operands and operators that are still to be grouped.
type regrouping struct {
	*reader
	run []*piece
}

func (g *regrouping) shift() *piece {
	next := g.run[0]
	g.run = g.run[1:]
	return next
}

// above groups the operators that bind tighter than a level, from the left.
func (g *regrouping) above(level int) Expr {
	left := g.prefixed()
	afterComparison := false
	for len(g.run) > 0 && g.levels[g.run[0].operator] > level {
		op := g.shift()
		isComparison := g.levels[op.operator] == g.levels[Equal]
		if isComparison && afterComparison && g.syntax.Has(SinglePredicate) {
			g.fail(op.span, diag.Syntax, "comparisons do not chain in this dialect: put the first in parentheses")
		}
		left = g.apply(op, left)
		afterComparison = isComparison
	}
	return left
}

// prefixed gives the next operand, or a prefix operator with all that it binds.
func (g *regrouping) prefixed() Expr {
	first := g.shift()
	if first.isMarker {
		return contentOf[Expr](first)
	}
	operand := g.above(g.levels[first.operator] - 1)
	return g.operation(first, first.span.Through(operand.Place()), operand)
}

func (g *regrouping) apply(op *piece, left Expr) Expr {
	switch op.operator {
	case IsNull, IsTrue, IsFalse, IsUnknown:
		return g.operation(op, left.Place().Through(op.span), left)
	case InOperator:
		in := contentOf[*In](op)
		in.Span = left.Place().Through(op.span)
		in.Value = left
		return in
	}
	right := g.above(g.levels[op.operator])
	span := left.Place().Through(right.Place())
	if op.operator == BetweenOperator {
		between := contentOf[*Between](op)
		between.Span = span
		between.Value = left
		between.High = right
		return between
	}
	isLike := op.operator == LikeOperator || op.operator == ILike
	if isLike && len(g.run) > 0 && g.run[0].operator == escapeClause {
		g.shift()
		escape := g.above(g.levels[op.operator])
		return g.operation(op, span.Through(escape.Place()), left, right, escape)
	}
	return g.operation(op, span, left, right)
}

var synonyms = map[Operator]Operator{
	Bang: Not, Mod: Remainder, DoubleEqual: Equal, DoubleAnd: And, DistinctFrom: NullSafeEqual,
}

func (g *regrouping) operation(op *piece, span diag.Span, operands ...Expr) Expr {
	operator := op.operator
	if synonym, ok := synonyms[operator]; ok {
		operator = synonym
	} else if operator == Concat && g.syntax.Has(PipesAreOr) {
		operator = Or
	}
	return &Operation{Node: Node{span}, Operator: operator, Operands: operands, Negated: op.negated}
}
