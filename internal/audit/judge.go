package audit

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// compile prepares an expression to run on the rows of its table.
func compile(session *dialects.Session, e analyzer.Expr) *eval.Expression {
	parameters := map[analyzer.Expr]int{}
	analyzer.Visitor{FollowRefs: true, After: func(at *analyzer.Cursor) {
		if ref, ok := at.Expr.(*analyzer.ColumnRef); ok {
			parameters[ref] = ref.Index
		}
	}}.WalkExpr(e)
	return eval.Compile(session, e, parameters)
}

// forgiving copies a traced expression so that each of its casts gives NULL for a bad value.
// Such a value is counted at that cast, and not again at those that come after it.
func forgiving(e analyzer.Expr) analyzer.Expr {
	if _, isColumn := e.(*analyzer.ColumnRef); isColumn {
		return e
	}
	var operands []analyzer.Expr
	for _, operand := range e.Operands() {
		operands = append(operands, forgiving(operand))
	}
	copied := analyzer.WithOperands(e, operands)
	if cast, ok := copied.(*analyzer.Cast); ok {
		cast.Try = true
	}
	return copied
}

// reader computes an operand or a guard for a row. A failure gives NULL. It reports false if castctl cannot tell.
type reader func(row []types.Value) (v types.Value, known bool)

func newReader(session *dialects.Session, e analyzer.Expr) reader {
	if ref, ok := e.(*analyzer.ColumnRef); ok {
		return func(row []types.Value) (types.Value, bool) { return row[ref.Index], true }
	}
	compiled := compile(session, forgiving(e))
	return func(row []types.Value) (types.Value, bool) {
		v, err := compiled.Value(row)
		if err != nil {
			return types.Value{}, compare.IsFailure(err)
		}
		return v, true
	}
}

// verdict is what a conversion does to one value.
type verdict struct {
	effect probe.Effect
	result types.Value
	// unknown is set if castctl does not know what the engine does with the value.
	unknown bool
}

// judge runs the casts of one conversion. It serves one goroutine.
type judge struct {
	*Conversion
	convert *probe.Program
	effects func(before, after types.Value) probe.Effect
	into    *dialects.Column
	input   [1]types.Value
	// ignoresTime is set for the argument of a function of dates, which is meant to do so.
	ignoresTime bool
}

func newJudge(c *Conversion) *judge {
	j := &judge{
		Conversion: c,
		convert:    c.casts.Compile(c.session, 0),
		effects:    effectsOf(c.session, c.casts.From, c.casts.To),
		into:       c.casts.Into(),
	}
	j.ignoresTime = c.casts.To.Kind.IsTemporal() && c.casts.Context() == dialects.Argument
	return j
}

// decide takes a value that is not NULL through the casts.
func (j *judge) decide(v types.Value) verdict {
	j.input[0] = v
	result, err := j.convert.Value(j.input[:])
	if err == nil && j.mayNotFit(result) {
		stored := j.convert.Run(v)
		result = stored.Value()
		if stored.Err != nil {
			err = stored.Err
		} else if !stored.HasValue() {
			return verdict{effect: probe.DropsRow}
		}
	}
	switch {
	case err != nil && !compare.IsFailure(err):
		return verdict{unknown: true}
	case err != nil:
		return verdict{effect: probe.Fails}
	}
	effect := j.effects(v, result)
	if (effect == probe.DropsTime || effect == probe.DropsZone) && j.ignoresTime {
		effect = probe.Kept
	}
	return verdict{effect: effect, result: result}
}

func (j *judge) limitsLength() bool { return j.into != nil && j.into.Type.Length > 0 }

// mayNotFit reports whether the engine may yet cut, refuse or drop a converted value as it stores the row.
func (j *judge) mayNotFit(result types.Value) bool {
	if j.into == nil {
		return false
	}
	isLong := j.limitsLength() && len(result.Text()) > j.into.Type.Length
	return isLong || result.IsNull()
}
