package explain

import (
	"bytes"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// Risk is what can go wrong in a cast.
type Risk string

// The risks. A cast of a literal is tried, so its risk is certain.
const (
	Lossless      Risk = "lossless"
	MayLoseDigits Risk = "may lose digits"
	MayLoseDetail Risk = "may lose detail" // of text or of a time
	MayBecomeNull Risk = "may become NULL"
	MayFail       Risk = "may fail"
	LosesDigits   Risk = "loses digits"
	BecomesNull   Risk = "becomes NULL"
	Fails         Risk = "fails"
)

// trial is a cast that was run on its literal operand.
type trial struct {
	input  compare.Typed
	result *compare.Outcome
}

// try runs a cast of a literal. It gives nil for any other cast, and for one that castctl cannot run.
func (p *plan) try(cast *analyzer.Cast) *trial {
	if literal, ok := cast.Operand.(*analyzer.Constant); ok {
		return p.tryOn(cast, compare.Typed{Type: literal.Type, Value: literal.Value, Zone: p.session.Settings.Zone})
	}
	if !isLiteral(cast.Operand) {
		return nil
	}
	input := p.known(probe.Compile(p.session, cast.Operand, nil).Run())
	if input == nil || !input.HasValue() {
		return nil
	}
	return p.tryOn(cast, input.At(0, 0))
}

func (p *plan) tryOn(cast *analyzer.Cast, input compare.Typed) *trial {
	program := probe.Compile(p.session, cast, map[analyzer.Expr]int{cast.Operand: 0})
	if result := p.known(program.Run(input.Value)); result != nil {
		return &trial{input: input, result: result}
	}
	return nil
}

// known gives nil for an outcome that says nothing about the engine, and keeps a fault of castctl's own to report.
func (p *plan) known(outcome *compare.Outcome) *compare.Outcome {
	if !outcome.Unknown() {
		return outcome
	}
	if outcome.Err.Kind == diag.Internal {
		p.internalErr = outcome.Err
	}
	return nil
}

// isLiteral reports whether an expression is a literal, perhaps under inserted casts or behind a reference.
func isLiteral(expr analyzer.Expr) bool {
	switch expr := analyzer.Uncast(expr).(type) {
	case *analyzer.Constant:
		return true
	case *analyzer.Ref:
		return expr.Let != nil && isLiteral(expr.Target)
	case *analyzer.ColumnRef:
		return expr.Of != nil && expr.Column.Source != nil && isLiteral(expr.Column.Source)
	}
	return false
}

// isIdenticalTo is stricter than compare.Agree, for which 'a' and a padded 'a ' are the same.
func (t *trial) isIdenticalTo(other *trial) bool {
	key := types.AppendKey(nil, t.result.Value())
	otherKey := types.AppendKey(nil, other.result.Value())
	return t.result.HasValue() == other.result.HasValue() && bytes.Equal(key, otherKey)
}

// risks says what can go wrong in a cast. The trial is nil if the operand's value is not known.
func risks(cast *analyzer.Cast, tried *trial) []Risk {
	if tried != nil {
		return []Risk{tried.risk(cast.Type)}
	}
	from := cast.Operand.Info().Type
	var found []Risk
	if dialects.CanLose(from, cast.Type) {
		found = append(found, possibleLoss(cast.Type))
	}
	if dialects.CanFail(from, cast.Type) {
		if eval.Forgives(cast) || cast.Conversion.Nullable {
			found = append(found, MayBecomeNull)
		}
		if !eval.Forgives(cast) {
			found = append(found, MayFail)
		}
	}
	if found == nil {
		return []Risk{Lossless}
	}
	return found
}

func possibleLoss(to types.Type) Risk {
	if to.Kind.IsNumber() {
		return MayLoseDigits
	}
	return MayLoseDetail
}

func (t *trial) risk(to types.Type) Risk {
	effect := probe.EffectOf(t.input, t.result)
	switch {
	case effect == probe.Fails:
		return Fails
	case t.input.Value.IsNull():
		return Lossless
	case t.result.Value().IsNull():
		return BecomesNull
	case t.result.Nulled():
		return MayBecomeNull // a member of it does
	case to.Kind.IsNumber() && probe.Number(t.input.Type, t.input.Value) != nil:
		if effect == probe.Kept {
			return Lossless
		}
		return LosesDigits
	case dialects.CanLose(t.input.Type, to) && !t.printsAlike(to):
		// The probe knows only some kinds of loss, so its silence does not prove that there is none.
		return possibleLoss(to)
	}
	return Lossless
}

func (t *trial) printsAlike(to types.Type) bool {
	session := t.result.Session
	return session.Display(t.input.Type)(t.input.Value) == session.Display(to)(t.result.Value())
}
