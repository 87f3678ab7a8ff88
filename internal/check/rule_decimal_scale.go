package check

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var decimalScale = &rule{
	name:       "decimal-scale",
	severity:   Warning,
	doc:        "A result or common type gives up digits, or can overflow at the precision cap.",
	help:       "Cast the operands to DECIMAL types that leave the result room for its digits.",
	operation:  findNarrowResult,
	conversion: findNarrowCommonType,
	expression: findEarlyRounding,
}

const commonDecimalFix = "Cast the operands to one DECIMAL type that has room for the digits of each."

// ampleScale is a number of fraction digits that is enough for an everyday quotient.
const ampleScale = 6

func findNarrowCommonType(p *pass, t probe.Trial, _ *probe.Operation) *Finding {
	from, to := t.From.Kind, t.To.Kind
	roundsText := from.IsText() && to.IsExact() && !t.Effect.Loses()
	roundsInteger := from.IsInteger() && to.IsFloat() && getsCommonType(t.Operand) && !t.Effect.Loses()
	switch {
	case t.Context() == dialects.Argument:
		return nil
	case t.Context() == dialects.ExplicitCast:
		fix := advise("Write the precision and the scale, as in DECIMAL(38,10).")
		finding := p.converted(t, fix)
		finding.Message = "A DECIMAL without a scale is " + p.name(t.To) + ", which has no fraction."
		return finding
	case roundsText && t.IsConstant():
		return p.converted(t, advise("Write the number without quotes, so that it keeps its digits."))
	case roundsText, roundsInteger, from.IsExact() && to == types.Decimal:
		return p.converted(t, advise(commonDecimalFix))
	}
	return nil
}

// hasUnwrittenScale reports whether a written cast gives a DECIMAL whose scale is 0 only by default.
func hasUnwrittenScale(cast *analyzer.Cast) bool {
	if cast.Implicit() || cast.Type.Kind != types.Decimal || cast.Type.Scale > 0 {
		return false
	}
	text := strings.TrimRight(cast.Span.Text(), ") \t\r\n")
	return strings.TrimRight(text, "0123456789") == text
}

func findNarrowResult(p *pass, op *probe.Operation) *Finding {
	left, right := op.Operands[0].From, op.Operands[1].From
	hasDecimal := left.Kind == types.Decimal || right.Kind == types.Decimal
	if !probe.IsArithmetic(op.Call) || op.Type.Kind != types.Decimal || !hasDecimal {
		return nil
	}
	digits, isRounded := keptDigits(p.at)
	finding, overflows := p.miscalculation(op, search{
		rounding: givesUpScale(op, left, right) && (!isRounded || digits > op.Type.Scale),
		overflow: lacksRoom(op, left, right) && !op.Tried,
	})
	if finding == nil {
		return nil
	}
	if !overflows && !isRounded && keepsEnough(op) {
		finding.Severity = Note
	}
	finding.Fix = advise("Cast the operands to the smallest DECIMAL types that hold their values, " +
		"so that the result has room.")
	const mostWhole = 20
	if op.Operator == parser.Divide && !overflows && left.WholeDigits() <= mostWhole {
		scale := max(ampleScale, left.Scale)
		wider := types.DecimalOf(left.WholeDigits()+scale, scale)
		if scale > left.Scale {
			finding.Fix = p.castFix(op.Operands[0], wider, "Write %s as the dividend.")
		}
	}
	return finding
}

// keepsEnough reports whether a result that gives up digits still has more than anyone reads.
// The error of a sum stays below its last digit, so a sum needs only more digits than an amount of money has.
func keepsEnough(op *probe.Operation) bool {
	const centDigits = 2
	switch op.Operator {
	case parser.Multiply:
		return false
	case parser.Divide:
		return op.Type.Scale >= ampleScale
	}
	return op.Type.Scale > centDigits
}

// givesUpScale reports whether a result has fewer fraction digits than its operands call for.
func givesUpScale(op *probe.Operation, left, right types.Type) bool {
	scale := op.Type.Scale
	switch op.Operator {
	case parser.Multiply:
		return scale < left.Scale+right.Scale
	case parser.Divide:
		// Every quotient is rounded. That harms where it gains no digit on short operands, or loses some of theirs.
		return scale < left.Scale || (scale <= max(left.Scale, right.Scale) && scale < ampleScale)
	}
	return scale < max(left.Scale, right.Scale)
}

// lacksRoom reports whether a result has fewer whole digits than its operands call for.
func lacksRoom(op *probe.Operation, left, right types.Type) bool {
	whole := op.Type.WholeDigits()
	switch {
	case op.Args[0].Info().Constant != op.Args[1].Info().Constant:
		// x + 1 overflows only where x is all but too large for its own type.
		return whole < max(left.WholeDigits(), right.WholeDigits())
	case op.Operator == parser.Multiply:
		return whole < left.WholeDigits()+right.WholeDigits()
	case op.Operator == parser.Divide:
		return whole < left.WholeDigits()
	}
	return whole <= max(left.WholeDigits(), right.WholeDigits())
}

// findEarlyRounding reports a quotient that is rounded and then multiplied, which multiplies the error too.
func findEarlyRounding(p *pass, e analyzer.Expr) *Finding {
	isQuotient := func(arg analyzer.Expr) bool {
		call, ok := analyzer.Uncast(arg).(*analyzer.Call)
		return ok && call.Operator == parser.Divide && call.Type.Kind == types.Decimal && !p.wrong[call]
	}
	call, ok := e.(*analyzer.Call)
	if !ok || call.Operator != parser.Multiply || !slices.ContainsFunc(call.Args, isQuotient) {
		return nil
	}
	if _, isRounded := keptDigits(p.at); isRounded {
		return nil
	}
	return p.wrongFormula(call, &Finding{
		Severity: Note,
		Message:  "The quotient is rounded before it is multiplied.",
		Fix:      advise("Multiply first, and divide last."),
	})
}
