package check

import (
	"fmt"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var floatCompare = &rule{
	name:      "float-compare",
	severity:  Warning,
	doc:       "A comparison goes through floating point, so different values match or equal ones do not.",
	help:      "Compare text with text, or exact numbers with exact numbers.",
	operation: findFloatCompare,
}

// findFloatCompare looks for two numbers that floating point makes the comparison get wrong.
func findFloatCompare(p *pass, op *probe.Operation) *Finding {
	left, right := op.Operands[0], op.Operands[1]
	alike := left.From.Kind == right.From.Kind && left.From.Kind.IsFloat()
	if !isComparison(op) || !left.To.Kind.IsFloat() || alike {
		return nil
	}
	program := p.Program(op)
	rights := p.Converted(right, p.neighbours(left)...)
	for _, a := range p.Converted(left, p.neighbours(right)...) {
		for _, b := range rights {
			if a.Number == nil || b.Number == nil {
				continue
			}
			order := a.Number.Cmp(b.Number)
			got := program.Run(a.After.Value(), b.After.Value())
			if got.Value().IsNull() || got.Value().Bool() == holds(op.Operator, order) {
				continue
			}
			witness := p.WitnessOperation(p.ctx, op, got, a.Before, b.Before)
			if witness == nil {
				continue
			}
			verdict := "equal"
			if order == 0 {
				verdict = "different"
			}
			// Ids are long in ordinary data, and they are compared for equality.
			areIDs := !comparesSize(op) && (isID(left) || isID(right))
			finding := &Finding{
				Severity: noteIf((a.Extreme || b.Extreme) && !areIDs && left.To.Kind != types.Float),
				Span:     op.Span,
				Message: fmt.Sprintf("%s and %s are compared as %s.",
					p.opening(left), p.subject(right), p.name(left.To)),
				Why: fmt.Sprintf("For example, %s and %s are taken as %s.",
					p.quote(left.From, a.Before), p.quote(right.From, b.Before), verdict),
				Fix: p.floatCompareFix(op),
			}
			return finding.shownBy(witness)
		}
	}
	return nil
}

func isID(o *probe.Operand) bool { return o.From.Kind.IsExact() && o.From.Scale == 0 }

// neighbours spells the numbers at and beside a constant, which are those that a comparison with it can get wrong.
func (p *pass) neighbours(o *probe.Operand) (texts []string) {
	samples := p.Domain(o.Expr).Samples
	if !o.IsConstant() || len(samples) == 0 || probe.Number(o.From, samples[0].Value) == nil {
		return nil
	}
	for _, step := range []int64{0, -1, 1} {
		var near apd.Decimal
		if _, err := apd.BaseContext.Add(&near, probe.Number(o.From, samples[0].Value), apd.New(step, 0)); err == nil {
			texts = append(texts, near.Text('f'))
		}
	}
	return texts
}

// holds gives the true answer of a comparison, from the order of its operands.
func holds(operator parser.Operator, order int) bool {
	switch operator {
	case parser.NotEqual:
		return order != 0
	case parser.Less:
		return order < 0
	case parser.LessOrEqual:
		return order <= 0
	case parser.Greater:
		return order > 0
	case parser.GreaterOrEqual:
		return order >= 0
	}
	return order == 0
}

func (p *pass) floatCompareFix(op *probe.Operation) Fix {
	const advice = "Write %s, so that exact numbers are compared."
	if text, other := textAndOther(op); text != nil && other.From.Kind.IsExact() {
		switch {
		case text.IsConstant():
			return p.castFix(text, p.decimalFor(text), advice)
		case !comparesSize(op) && isID(other):
			return p.asTextFix(op, other)
		}
		return p.tryCastFix(text, types.DecimalOf(38, max(10, other.From.Scale)), advice)
	}
	for side, o := range op.Operands {
		switch other := op.Operands[1-side]; {
		case o.From.Kind.IsFloat() && isID(other) && !other.IsConstant() && other.From.WholeDigits() <= 28:
			return p.castFix(o, types.DecimalOf(38, 10), advice)
		case o.From.Kind == types.Float && other.IsConstant() && !isID(other):
			return p.castFix(other, o.From, "Store the column as DECIMAL, or write %s.")
		}
	}
	return advise("Store both sides as DECIMAL, since floating point is not exact.")
}
