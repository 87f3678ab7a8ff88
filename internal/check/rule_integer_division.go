package check

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var integerDivision = &rule{
	name:       "integer-division",
	severity:   Warning,
	doc:        "A division of integers drops the fraction, though the SQL goes on to use one.",
	help:       "Cast the dividend to a DECIMAL before the division.",
	expression: findIntegerDivision,
}

func findIntegerDivision(p *pass, e analyzer.Expr) *Finding {
	cast, isCast := e.(*analyzer.Cast)
	isStored := isCast && cast.Into != nil && hasFraction(cast.Type)
	if isStored {
		e = probe.SelectItem(cast.Operand)
	}
	call, ok := e.(*analyzer.Call)
	if !ok || call.Operator != parser.Divide || !call.Type.Kind.IsInteger() {
		return nil
	}
	if !isStored && !wantsFraction(p.at) {
		return nil
	}
	dividend := probe.OperandOf(call.Args[0])
	const widest = 38
	exact := types.DecimalOf(min(widest, dividend.From.WholeDigits()+ampleScale), ampleScale)
	return p.wrongFormula(call, &Finding{
		Message: "This division of integers drops the fraction that the SQL goes on to use.",
		Fix:     p.castFix(dividend, exact, "Write %s as the dividend."),
	})
}

func hasFraction(t types.Type) bool {
	return t.Kind.IsFloat() || (t.Kind == types.Decimal && t.Scale > 0)
}

// wantsFraction reports whether a quotient is rounded to some places, made a percentage, or given a fractional type.
func wantsFraction(quotient *analyzer.Cursor) bool {
	divisor := analyzer.Uncast(quotient.Expr.Operands()[1])
	for at := quotient; ; at = at.Parent {
		switch parent := at.Parent.Expr.(type) {
		case *analyzer.Try, *analyzer.Coalesce, *analyzer.Case:
		case *analyzer.Cast:
			if hasFraction(parent.Type) && parent.Context != dialects.Argument {
				return true
			}
		case *analyzer.Call:
			if digits, rounds := probe.RoundsTo(parent); rounds {
				return digits > 0 && at.Index == 0
			}
			if parent.Operator != parser.Multiply {
				return false
			}
			// With a constant divisor, as in age / 10 * 10, the SQL puts numbers into bands.
			factor := analyzer.Uncast(parent.Args[1-at.Index]).Info()
			if hasFraction(factor.Type) || (factor.Constant && !divisor.Info().Constant) {
				return true
			}
		default:
			return false
		}
	}
}
