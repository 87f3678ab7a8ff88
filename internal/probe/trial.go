package probe

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// Trial is one value of an operand, and what the casts make of it.
type Trial struct {
	*Operand
	Before types.Value
	Number *apd.Decimal // that Before stands for, or nil
	After  *compare.Outcome
	Effect Effect
	Reason string // why the value is lost, if it is
	// Extreme and Invented are those of the sample.
	Extreme, Invented bool
}

// Try takes values through an operand's casts. It leaves out those for which castctl does not know the outcome.
func (p *Probe) Try(o *Operand, d Domain) []Trial {
	if len(d.Samples) == 0 {
		return nil
	}
	program := o.Compile(p.Session, 0)
	trials := make([]Trial, 0, len(d.Samples))
	for _, sample := range d.Samples {
		v := sample.Value
		trial := Trial{Operand: o, Before: v, Number: Number(o.From, v), After: program.Run(v)}
		if trial.After.Unknown() {
			continue
		}
		trial.Extreme = sample.Extreme
		trial.Invented = sample.Invented
		trial.Effect = EffectOf(compare.Typed{Type: o.From, Value: v}, trial.After)
		trial.Reason = program.NullReason()
		if trial.After.Failed() && len(trial.After.Err.Hints) > 0 {
			trial.Reason = trial.After.Err.Hints[0]
		}
		trials = append(trials, trial)
	}
	return trials
}

// operandKey needs both ends, since a written cast is the top of one operand and the bottom of another.
type operandKey struct{ inner, outer analyzer.Expr }

// Spoiled tries the values that an operand can have, and gives the trials that do not keep their value.
// The values that some texts spell go first, if it can have them. The caller may change the list.
func (p *Probe) Spoiled(o *Operand, texts ...string) []Trial {
	return p.trialsWhere(o, texts, func(t *Trial) bool { return t.Effect != Kept })
}

// Converted is like Spoiled, but gives the trials whose value comes through as something.
func (p *Probe) Converted(o *Operand, texts ...string) []Trial {
	return p.trialsWhere(o, texts, func(t *Trial) bool { return !t.After.Value().IsNull() })
}

func (p *Probe) trialsWhere(o *Operand, texts []string, wanted func(*Trial) bool) (trials []Trial) {
	d := p.Domain(o.Expr)
	key := operandKey{inner: o.Expr, outer: o.outermost()}
	usual, known := p.trials[key] // IN asks again for each of its items.
	if !known {
		usual = p.tryOnce(o, d)
		p.trials[key] = usual
	}
	d.Samples = nil
	d.id = 0
	for _, tried := range [][]Trial{p.Try(o, p.Widen(d, texts...)), usual} {
		for i := range tried {
			if wanted(&tried[i]) {
				trials = slices.Grow(trials, len(tried)-i)
				trials = append(trials, tried[i])
				trials[len(trials)-1].Operand = o
			}
		}
	}
	return trials
}

// tryOnce is Try, but takes the trials from an earlier cast of the same key.
func (p *Probe) tryOnce(o *Operand, d Domain) []Trial {
	if len(o.Casts) == 1 && o.Casts[0].Operand == o.Expr {
		if key := p.keyOf(o.Casts[0]); key != nil {
			return p.prober.trials.get(key, func() []Trial { return p.Try(o, d) })
		}
	}
	return p.Try(o, d)
}
