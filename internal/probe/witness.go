package probe

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// Witness is a script that has been run, and has shown an outcome.
type Witness struct {
	SQL     string
	Outcome *compare.Outcome // of its last statement
}

// WitnessOperation gives a script that applies an operation to values and has the given outcome, or nil.
func (p *Probe) WitnessOperation(
	ctx context.Context, op *Operation, want *compare.Outcome, values ...types.Value,
) *Witness {
	script := p.NewScript()
	operands := make([]string, len(values))
	for i, v := range values {
		operands[i] = script.operand(op.Operands[i], v)
	}
	return p.firstShowing(ctx, want, script.computing(op.Write(operands...), op.Type))
}

// WitnessAmong is WitnessOperation with the value of one operand given, and harmless ones for the others.
func (p *Probe) WitnessAmong(ctx context.Context, op *Operation, want *compare.Outcome, trial Trial) *Witness {
	const mostOperands = 8
	if op == nil || len(op.Operands) > mostOperands {
		return nil
	}
	values := make([]types.Value, len(op.Operands))
	for i, other := range op.Operands {
		if other.Expr == trial.Expr {
			values[i] = trial.Before
		} else if trials := p.Converted(other); len(trials) > 0 {
			values[i] = trials[0].Before
		} else {
			return nil
		}
	}
	return p.WitnessOperation(ctx, op, want, values...)
}

// WitnessTrial gives a script that shows what becomes of a value, or nil. It prefers the user's own operation,
// which may be nil. That can show a failure or a NULL, but not a changed operand.
func (p *Probe) WitnessTrial(ctx context.Context, op *Operation, trial Trial) *Witness {
	if trial.Effect.Loses() {
		if witness := p.WitnessAmong(ctx, op, trial.After, trial); witness != nil {
			return witness
		}
	}
	if trial.Into() != nil {
		return p.firstShowing(ctx, trial.After, p.storing(trial))
	}
	return p.firstShowing(ctx, trial.After, p.converting(trial))
}

func (p *Probe) firstShowing(ctx context.Context, want *compare.Outcome, scripts []string) *Witness {
	for _, sql := range scripts {
		// The session has the settings already, so the preamble is for those who replay the script.
		run := func() *compare.Outcome { return compare.RunScript(ctx, p.Session, sql) }
		got := p.prober.scripts.get(Key(p.preamble+sql), run)
		if shows(got, want) {
			return &Witness{SQL: p.preamble + sql, Outcome: got}
		}
	}
	return nil
}

func shows(got, want *compare.Outcome) bool {
	switch {
	case want.Err != nil || got.Err != nil:
		return want.Failed() && got.Failed()
	case !want.HasValue() || !got.HasValue():
		return want.HasValue() == got.HasValue()
	case want.Value().IsNull():
		return got.Nulled() || got.Value().IsNull()
	}
	return got.Columns[0].Type.Kind == want.Columns[0].Type.Kind && types.Compare(got.Value(), want.Value()) == 0
}

// converting gives scripts that convert one value and do nothing else with it.
func (p *Probe) converting(trial Trial) []string {
	script := p.NewScript()
	value := script.operand(trial.Operand, trial.Before)
	null := "CAST(NULL AS " + p.Session.TypeName(trial.To) + ")"
	written := value
	for _, cast := range trial.Casts {
		written = "CAST(" + written + " AS " + p.Session.TypeName(cast.Type) + ")"
	}
	scripts := script.computing(written, trial.To)
	coalesced := script.computing("COALESCE("+value+", "+null+")", trial.To)
	switch trial.Context() {
	case dialects.ExplicitCast:
		return scripts
	case dialects.SetOperation:
		return slices.Insert(scripts, 0, "SELECT "+value+script.From()+" UNION ALL SELECT "+null)
	case dialects.Case, dialects.If:
		return append(script.computing("CASE WHEN 1 = 1 THEN "+value+" ELSE "+null+" END", trial.To), scripts...)
	case dialects.Coalesce, dialects.IfNull, dialects.DecodeResult, dialects.Values:
		return append(coalesced, scripts...)
	}
	return append(scripts, coalesced...) // An inserted cast need not behave as a written one does.
}

// storing gives scripts that put one value in a column and read it back.
func (p *Probe) storing(trial Trial) (scripts []string) {
	const longestShown = 20
	column := p.Session.TypeName(trial.Into().Type)
	if trial.Into().NotNull {
		column += " NOT NULL"
	}
	if text := trial.Before.Text(); len(text) > longestShown && strings.Trim(text, "x") == "" && !trial.IsConstant() {
		script := p.NewScript()
		padded := script.column(fmt.Sprintf("rpad('x', %d, 'x')", len(text)))
		scripts = append(scripts, script.Storing(padded, column))
	}
	script := p.NewScript()
	return append(scripts, script.Storing(script.operand(trial.Operand, trial.Before), column))
}
