package port

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/types"
)

// Kind says what the move does to a place.
type Kind uint8

// The kinds.
const (
	Refused  Kind = iota // the target does not accept the SQL
	Differs              // it gives another result for everyday or dirty values
	Untested             // castctl cannot tell what it does there
	Unread               // castctl cannot tell what it does in the source either, which a plain check reports
	Rare                 // it gives another result only for extreme values, or in the last digits
	Lenient              // it gives a value where the source fails, so that no job that runs today changes
)

// Finding is one place that the move affects.
type Finding struct {
	Kind    Kind
	Span    diag.Span
	Message string
	Notes   []string
	// Fixed is set if the place is edited, and Fix is then its new text.
	Fixed bool
	Fix   string
	// OtherEdits are those outside the place that must be made together with Fix.
	OtherEdits []Replacement
	// Advice says what to do by hand.
	Advice string
	// Doubt is the basis of an assumed or disputed rule that the finding rests on. EditDoubt is that of its edit.
	Doubt, EditDoubt diag.Basis
	// Witness is a script whose answers differ, and Command is the castctl diff that runs it.
	Witness, Command string
	// Cause names the kind of work, such as "the function stddev". Findings that share it are one thing to fix.
	Cause string
	// Function is set if castctl does not know, or cannot run, that function in the target.
	Function string
}

// Replacement is new text for a span.
type Replacement struct {
	Span diag.Span
	Text string
}

// editByHand words the edits of a finding, for a place that castctl cannot edit itself.
func (f Finding) editByHand() string {
	advice := "Change it so that it gives " + f.Fix + "."
	if f.Fix == "" {
		advice = "Remove it."
	}
	if f.OtherEdits != nil {
		first := f.OtherEdits[0]
		advice += " Also write " + first.Text + " in place of " + first.Span.Text() + "."
	}
	if more := len(f.OtherEdits) - 1; more > 0 {
		advice += " The statement needs " + render.Count(more, "more edit") + " with these."
	}
	return advice
}

// Remains reports whether a person must still see to the place.
func (f Finding) Remains() bool { return !f.Fixed && f.Kind <= Unread }

// answer words what one engine gives.
func answer(outcome *compare.Outcome) string {
	rows := make([]string, len(outcome.Rows))
	for i, row := range outcome.Rows {
		rows[i] = quote(outcome.Session, outcome.Columns[0].Type, row[0])
	}
	switch {
	case outcome.Err != nil:
		return "an error"
	case len(rows) == 0:
		return "no row"
	case len(rows) == 1:
		return rows[0]
	}
	return "the rows (" + strings.Join(rows, ", ") + ")"
}

// quote spells a boolean in one way, so that a message does not set true against 0.
func quote(session *dialects.Session, t types.Type, v types.Value) string {
	if t.Kind == types.Boolean && !v.IsNull() {
		return strconv.FormatBool(v.Bool())
	}
	return compare.Quote(session, t, v)
}

// describe words both answers of a trial, and its values. op is the place, which may share its solution with others.
func (s *solution) describe(op *operation, t *trial, outcomes [2]*compare.Outcome) string {
	const longestName = 40
	text := fmt.Sprintf("%s in %s and %s in %s",
		answer(outcomes[source]), s.label(source), answer(outcomes[target]), s.label(target))
	var conditions, values []string
	hasLongName := false
	for column, i := range op.variables() {
		var held []string
		for _, row := range t.rows[source] {
			held = append(held, quote(s.sessions[source], op.operands[i].types[source], row[column]))
		}
		name := op.operands[i].name()
		hasLongName = hasLongName || len(name) > longestName
		values = append(values, strings.Join(held, ", "))
		verb := " is "
		if op.kind == onGroup {
			verb = " holds "
		}
		conditions = append(conditions, name+verb+values[column])
	}
	switch {
	case len(t.rows[source]) == 0:
		return text + ", when there are no rows"
	case len(values) == 0:
		return text
	case hasLongName || len(values) > 2:
		return text + ", when its operands, constants aside, are " + strings.Join(values, ", ")
	}
	return text + ", when " + strings.Join(conditions, " and ")
}

// difference words a trial on which the SQL, as the user wrote it, gives another result.
func (s *solution) difference(op *operation, kind Kind, t *trial) Finding {
	outcomes := s.outcomes(s.written, t)
	finding, known := s.evidence[t]
	if !known {
		finding = s.evidenceOf(s.written, t, outcomes)
		s.evidence[t] = finding
	}
	finding.Kind = kind
	finding.Message = op.title() + " gives " + s.describe(op, t, outcomes)
	return finding
}

// evidenceOf gives a finding with the notes, the doubt and the witness of a trial.
func (s *search) evidenceOf(a *attempt, t *trial, outcomes [2]*compare.Outcome) Finding {
	finding := Finding{Notes: s.reasons(a, outcomes)}
	finding.Doubt = cmp.Or(a.doubt(outcomes[target]), s.mine.doubt(outcomes[source]))
	finding.Witness, finding.Command = s.witness(t, outcomes)
	return finding
}

// reasons says which of each engine's rules lead to its answer.
func (s *search) reasons(a *attempt, outcomes [2]*compare.Outcome) (notes []string) {
	for side, r := range []*runner{s.mine, a.runner} {
		outcome := outcomes[side]
		rules := compare.Written{Steps: r.steps()}.Rules(outcome.Session)
		reasons := compare.WithDoubts(rules, outcome.Warnings)
		if outcome.Err != nil {
			reasons = compare.FailureReasons(outcome.Err)
		}
		if len(reasons) > 0 {
			notes = append(notes, s.label(side)+": "+render.Sentences(reasons))
		}
	}
	return notes
}

// refusal words an error of the target.
func (e *engines) refusal(err *diag.Error) Finding {
	finding := Finding{Kind: Refused, Message: err.Message, Advice: render.Sentences(err.Hints)}
	switch {
	case err.Missing.What == "function":
		finding.Function = err.Missing.Name
		finding.Advice = "Write it with other functions, or define one of that name in " + e.label(target) + "."
	case compare.IsRefusal(err):
		finding.Message = e.label(target) + " refuses this: " + err.Message
	default:
		finding.Kind = Untested
	}
	if err.Kind == diag.Unsupported {
		finding.Doubt = diag.Assumed
	} else if err.Basis.Doubtful() {
		finding.Doubt = err.Basis
	}
	return finding
}

// findings says what the move does to an operation as it is written, and then what its edit leaves.
func (s *solution) findings(op *operation) (findings []Finding) {
	if first, ok := s.asWritten(op); ok {
		findings = append(findings, first)
	}
	if s.edits() && findings != nil {
		findings[0].Fixed = true
		findings[0].Advice = ""
		findings[0].EditDoubt = cmp.Or(s.chosen.doubt(nil), s.mine.doubt(nil))
		findings = append(findings, s.afterEdit(op)...)
	}
	for i := range findings {
		findings[i].Span = op.span
		findings[i].Cause = s.cause()
	}
	return findings
}

const compareByHand = "Run it on both engines, and compare the results."

func (s *solution) asWritten(op *operation) (Finding, bool) {
	a := s.written
	usual := a.worst(false)
	rare := a.worst(true)
	switch {
	case a.err != nil:
		finding := s.refusal(a.err)
		if op.kind == intoColumn {
			from := s.typeName(target, op.operands[0].types[target])
			finding.Message = fmt.Sprintf("%s refuses %s, since the value is %s", s.label(target), op.title(), from)
		}
		return finding, true
	case s.alwaysFails && (usual != nil || a.counts[usualTrials][sourceFails] > 0) && op.variables() != nil:
		message := op.title() + " gives no value in " + s.label(source) + " for any input that castctl tried"
		return Finding{Kind: Untested, Message: message, Advice: "Check what it is meant to do."}, true
	case usual != nil:
		finding := s.difference(op, Differs, usual)
		finding.Advice = "castctl found no faithful form. Keep such values out, or check that the data has none."
		return finding, true
	case s.edits() && !op.use.isOperand && !looksAlike(s.mine.resultType, a.resultType):
		const message = "%s is %s in %s and %s in %s"
		text := fmt.Sprintf(message, op.title(), s.typeName(source, s.mine.resultType), s.label(source),
			s.typeName(target, a.resultType), s.label(target))
		return Finding{Kind: Rare, Message: text}, true
	case s.isUntested(a):
		message := "castctl cannot run " + op.title() + " in both engines, so it cannot compare the results"
		return Finding{Kind: Untested, Message: message, Advice: compareByHand, Function: op.name}, true
	case a.first[usualTrials][lastDigits] != nil:
		return s.difference(op, Rare, a.first[usualTrials][lastDigits]), true
	case rare != nil:
		return s.difference(op, Rare, rare), true
	case a.first[usualTrials][sourceFails] != nil:
		return s.difference(op, Lenient, a.first[usualTrials][sourceFails]), true
	}
	return s.disputedAgreement(op)
}

// disputedAgreement gives a note if the two engines agree only as far as a disputed rule is right.
func (s *solution) disputedAgreement(op *operation) (Finding, bool) {
	if s.oneEngine() || s.edits() {
		return Finding{}, false
	}
	for side, r := range []*runner{s.mine, s.written.runner} {
		if rule := r.binding().Rule; rule.Basis == diag.Disputed {
			message := op.title() + " gives the same result in both engines only by a rule that is disputed"
			notes := []string{s.label(side) + ": " + rule.Text}
			return Finding{Kind: Rare, Message: message, Notes: notes, Doubt: diag.Disputed, Advice: compareByHand}, true
		}
	}
	return Finding{}, false
}

func (s *solution) afterEdit(op *operation) []Finding {
	if s.isUntested(s.chosen) {
		message := "castctl cannot run " + op.title() + " in both engines, so its edit is not tested"
		return []Finding{{Kind: Untested, Message: message, Advice: compareByHand}}
	}
	for _, kind := range []Kind{Differs, Rare} {
		if t := s.chosen.worst(kind == Rare); t != nil {
			message := "after its edit, " + op.title() + " still gives " + s.describe(op, t, s.outcomes(s.chosen, t))
			return []Finding{{Kind: kind, Message: message, Advice: "Check that the data has no such value."}}
		}
	}
	return nil
}

// isUntested reports whether castctl lacks the target's answer for some usual value, or most of the source's.
func (s *solution) isUntested(a *attempt) bool {
	usual := a.counts[usualTrials]
	return usual[notKnown] > 0 && (usual[notKnown] >= usual[agrees] || (a.misses > 0 && !a.differs(false)))
}

func (e *engines) typeName(side int, t types.Type) string {
	return script.TypeName(e.sessions[side], t)
}

// cause names the operation and the classes of its operands, which together decide its fix.
func (s *solution) cause() string {
	op := s.op
	var classes []string
	for _, operand := range op.operands {
		if !operand.isSyntax && operand.types[source].Kind != types.Null {
			classes = append(classes, string(classOf(operand.types[source])))
		}
	}
	slices.Sort(classes)
	of := strings.Join(slices.Compact(classes), " and ")
	switch operator := operatorOf(s.mine.syntax); {
	case op.kind == intoColumn:
		return fmt.Sprintf("storing %s as %s", of, classOf(op.into[source]))
	case op.kind == onUnion:
		return "a set operation of " + of
	case s.isConversion():
		return fmt.Sprintf("a cast of %s to %s", of, classOf(s.mine.resultType))
	case op.name != "":
		return "the function " + op.name
	case operator.IsComparison(), operator == "IN", operator == "BETWEEN":
		return "a comparison of " + of
	case operator != "":
		return fmt.Sprintf("the operator %s on %s", operator, of)
	}
	return "an expression of " + of
}
