package check

import (
	"fmt"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// search says which wrong results to look for.
type search struct{ rounding, overflow bool }

// example is two operands whose result is wrong or missing.
type example struct {
	left, right probe.Trial
	got         *compare.Outcome
	text        string
	truth       *apd.Decimal
}

func (e example) severity() Severity { return noteIf(e.left.Extreme || e.right.Extreme) }

// miscalculation holds an operator's results against the true ones. It words the best example of a wrong one.
func (p *pass) miscalculation(op *probe.Operation, wanted search) (_ *Finding, overflows bool) {
	examples := p.examples(op, wanted)
	slices.SortStableFunc(examples, func(a, b example) int {
		if a.severity() != b.severity() {
			return b.severity().rank() - a.severity().rank()
		}
		return len(a.text) - len(b.text)
	})
	for _, e := range examples[:min(len(examples), mostWitnesses)] {
		witness := p.WitnessOperation(p.ctx, op, e.got, e.left.Before, e.right.Before)
		if witness == nil {
			continue
		}
		verb := "capped at"
		fate := "overflows and silently gives NULL"
		if e.got.Failed() {
			fate = "overflows, and the statement fails"
		} else if !e.got.Value().IsNull() {
			verb = "computed as"
			fate = "gives " + p.quote(op.Type, e.got.Value()) + ", not " + e.truth.Text('f')
		}
		signature := op.Write(p.name(op.Operands[0].From), p.name(op.Operands[1].From))
		finding := &Finding{
			Severity: e.severity(),
			Span:     op.Span,
			Message:  fmt.Sprintf("%s is %s %s.", signature, verb, p.name(op.Type)),
			Why:      "For example, " + e.text + " " + fate + ".",
		}
		return finding.shownBy(witness), e.got.Value().IsNull()
	}
	return nil, false
}

func (p *pass) examples(op *probe.Operation, wanted search) (found []example) {
	const enough = 12 // to choose a short one from
	if !wanted.rounding && !wanted.overflow {
		return nil
	}
	lefts, rights := p.Converted(op.Operands[0]), p.Converted(op.Operands[1])
	if !wanted.rounding {
		lefts, rights = ends(lefts), ends(rights)
	}
	program := p.Program(op)
	for _, a := range lefts {
		for _, b := range rights {
			got := program.Run(a.After.Value(), b.After.Value())
			lost := got.Failed() || got.Nulled()
			if (lost && !wanted.overflow) || (!lost && !wanted.rounding) {
				continue
			}
			truth, exact := probe.Exactly(op.Operator, a.Number, b.Number)
			result := probe.Number(op.Type, got.Value())
			rounded := result != nil && exact && truth.Cmp(result) != 0
			if truth == nil || (!lost && !rounded) {
				continue
			}
			text := op.Write(p.quote(a.From, a.Before), p.quote(b.From, b.Before))
			found = append(found, example{left: a, right: b, got: got, text: text, truth: truth})
			if len(found) == enough {
				return found
			}
		}
	}
	return found
}

// ends keeps the first values and the least and greatest, since an overflow shows with these if with any.
func ends(trials []probe.Trial) []probe.Trial {
	const first = 3
	if len(trials) <= first {
		return trials
	}
	byValue := func(a, b probe.Trial) int { return types.Compare(a.After.Value(), b.After.Value()) }
	return append(trials[:first:first], slices.MinFunc(trials, byValue), slices.MaxFunc(trials, byValue))
}

// wrongFormula gives a finding if a formula misses its true result for some ordinary numbers, or else nil.
func (p *pass) wrongFormula(root analyzer.Expr, finding *Finding) *Finding {
	wrong := p.Miscalculate(p.ctx, root)
	if wrong == nil {
		return nil
	}
	finding.Span = root.Info().Span
	finding.Why = fmt.Sprintf("For example, %s gives %s, not %s.", wrong.Formula, wrong.Got, wrong.Truth)
	return finding.shownBy(wrong.Witness)
}

// keptDigits gives the fraction digits that the SQL rounds or casts a result to, if it does.
// It looks through what merely passes the value on, as in COALESCE(TRY(a / b), 0).
func keptDigits(result *analyzer.Cursor) (digits int, ok bool) {
	for at := result; ; at = at.Parent {
		switch parent := at.Parent.Expr.(type) {
		case *analyzer.Try, *analyzer.Coalesce, *analyzer.Case:
		case *analyzer.Cast:
			if !parent.Implicit() {
				return parent.Type.Scale, parent.Type.Kind.IsExact()
			}
		case *analyzer.Call:
			digits, ok = probe.RoundsTo(parent)
			return digits, ok && at.Index == 0
		default:
			return 0, false
		}
	}
}
