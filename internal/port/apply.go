package port

import (
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (w *walk) apply(op *operation) *term { return w.applyAs(op, "") }

// applyAs solves an operation that the user wrote with some operator, makes its edit, and gives its result.
func (w *walk) applyAs(op *operation, operator parser.Operator) *term {
	result := w.asTyped(op.span)
	result.operator = operator
	result.readsRow = op.kind == onGroup
	description := strings.ToLower(string(oneLine(op.written)))
	if !strings.ContainsAny(description, quotes) {
		description = strings.ReplaceAll(description, " ", "")
	}
	for _, operand := range op.operands {
		result.readsRow = result.readsRow || operand.readsRow
		result.volatile = result.volatile || operand.volatile
		description += " " + strconv.Itoa(operand.identity)
	}
	result.identity = w.identity(description)
	solved, isGuess := w.solution(op, result.identity)
	if solved == nil || (isGuess && solved.written.err == nil && !solved.changesFunction()) {
		w.keepGrouping(op, operator, nil)
		return result
	}
	isEdited := w.report(op, solved, isGuess)
	switch {
	case !isEdited:
		w.keepGrouping(op, operator, nil)
	case solved.keepsForm():
		w.keepGrouping(op, operator, solved.chosen.operands)
	default:
		result.operator = operatorOf(solved.chosen.syntax)
		result.edited = true
	}
	if !isGuess {
		w.describeResult(result, op, solved)
	}
	return result
}

// keepsForm reports whether the edit leaves all but the operands as they are written.
func (s *solution) keepsForm() bool {
	return s.chosen.core == s.op.written && s.chosen.result == sameResult
}

// changesFunction reports whether the edit is one that holds whatever the types: another name, pattern or unit.
func (s *solution) changesFunction() bool {
	hasNoHole := func(f form) bool { return len(f.segments()) == 1 }
	isRenamed := s.chosen.core != s.op.written && s.chosen.whole() == s.chosen.core
	if s.op.joinsText() {
		return s.chosen.core != s.op.written
	}
	return s.op.name != "" && (isRenamed || slices.ContainsFunc(s.chosen.operands, hasNoHole))
}

// joinsText reports whether the operation is ||, which some engines read as OR.
func (op *operation) joinsText() bool { return op.plain == "@1 "+form(parser.Concat)+" @2" }

// solution gives nil if castctl cannot try the operation. isGuess is set if it had to guess some operand's type.
func (w *walk) solution(op *operation, identity int) (_ *solution, isGuess bool) {
	if op.written == "" {
		w.leave(op.span, "a placeholder for part of an expression",
			"a placeholder stands for part of "+op.title()+", so castctl cannot edit it", compareByHand)
		return nil, false
	}
	if slices.ContainsFunc(op.operands, func(t *term) bool { return t.isSyntax && !t.isFixed() }) {
		w.leaveUntried(op, nil)
		return nil, false
	}
	if slices.ContainsFunc(op.operands, (*term).isUnknown) {
		if op.name == "" && !op.joinsText() && !w.lacksOperator(op) {
			return nil, true // An operator that the target has is edited only for its operands' types.
		}
		key := op.key(op.written)
		if _, known := w.guesses[key]; !known {
			w.guesses[key] = w.solveByGuess(op)
		}
		return w.guesses[key], true
	}
	// An engine matches a selected expression with its GROUP BY key by the text, so both need the same edit.
	solved := w.block.keys[identity]
	if solved == nil {
		solved = w.solve(w.widened(op))
	}
	if solved.written == nil {
		w.leaveUntried(op, solved.mine.err)
		return nil, false
	}
	if w.block.inKeys {
		w.block.keys[identity] = solved
	}
	return solved, false
}

// leaveUntried reports an operation that the source does not take apart from its statement. cause may be nil.
func (w *walk) leaveUntried(op *operation, cause *diag.Error) {
	message := "castctl cannot try " + op.title() + " apart from its statement"
	if cause != nil {
		message += ": " + cause.Message
	}
	if !w.isReported(op.span) {
		w.leave(op.span, "an operation that castctl cannot try alone", message, compareByHand)
	}
}

// widened gives an operation whose open operands also hold the values that its literals call for.
func (w *walk) widened(op *operation) *operation {
	literals := make([]*parser.Literal, len(op.operands))
	for i, operand := range op.operands {
		literals[i] = operand.literal
	}
	texts := probe.Suggested(literals)
	if texts == nil {
		return op
	}
	wider := *op
	wider.operands = slices.Clone(op.operands)
	for _, i := range op.variables() {
		operand := *op.operands[i]
		operand.Domain = w.probe.Widen(operand.Domain, texts...)
		wider.operands[i] = &operand
	}
	return &wider
}

// lacksOperator reports whether the target refuses the form of an operation, whatever its operands are.
func (w *walk) lacksOperator(op *operation) bool {
	written := oneLine(op.written)
	if slices.ContainsFunc(op.operands, func(t *term) bool { return t.isFixed() && t.literal == nil }) {
		return w.compile(op, target, written).lacksForm() // The text of a type or an interval is part of the form.
	}
	if _, known := w.lacked[written]; !known {
		w.lacked[written] = w.compile(op, target, written).lacksForm()
	}
	return w.lacked[written]
}

// solveByGuess gives the unknown operands the first type with which the source converts nothing.
func (w *walk) solveByGuess(op *operation) *solution {
	var best *operation
	fewest := 0
	for _, kind := range []types.Kind{types.TimestampNTZ, types.DateTime, types.BigInt, types.String, types.Boolean} {
		guess := *op
		guess.operands = slices.Clone(op.operands)
		for i, operand := range op.operands {
			if operand.isUnknown() {
				typed := *operand
				typed.types[source], _ = w.sessions[source].Nearest(usualType(kind))
				typed.types[target], _ = w.nearest(typed.types[source])
				typed.Domain = w.probe.Column(typed.types[source], true)
				guess.operands[i] = &typed
			}
		}
		mine := w.compile(&guess, source, guess.written)
		if mine.err == nil && (best == nil || len(mine.analysis.Casts) < fewest) {
			best = &guess
			fewest = len(mine.analysis.Casts)
		}
		if mine.lacksForm() || (best != nil && fewest == 0) {
			break
		}
	}
	if best == nil {
		return nil
	}
	solved := w.solve(best)
	if solved.written.err != nil && !solved.written.lacksForm() && !solved.changesFunction() {
		return nil // The target may well accept the real type.
	}
	return solved
}

// report records the findings of an operation, and makes its edit. It reports whether it made one.
func (w *walk) report(op *operation, solved *solution, isGuess bool) (isEdited bool) {
	for _, finding := range solved.findings(op) {
		switch {
		case finding.Fixed && op.hasStarredOperand():
			finding.Fixed = false
			finding.Advice = "List the columns in place of *, and port the statement again."
			w.findings = append(w.findings, finding)
			return false
		case finding.Fixed:
			if isGuess {
				finding.EditDoubt = diag.Assumed
				finding.Notes = append(slices.Clip(finding.Notes), "The edit rests on a guess of an operand's type.")
			}
			edits := w.editsOf(op, solved)
			if op.kind == onUnion {
				finding.Span = edits[len(edits)-1].Span
			}
			isEdited = w.change(finding, edits...)
		case !isGuess || finding.Kind == Refused:
			w.findings = append(w.findings, finding)
		}
	}
	return isEdited
}

func (op *operation) hasStarredOperand() bool {
	return slices.ContainsFunc(op.operands, func(t *term) bool { return t.starred != "" })
}

func (w *walk) editsOf(op *operation, solved *solution) (edits []edit.Edit) {
	chosen := solved.chosen.candidate
	if solved.keepsForm() {
		for i, wrapper := range chosen.operands {
			if wrapper != sameOperand {
				edits = append(edits, wrap(op, i, wrapper))
			}
		}
		return edits
	}
	var comments []edit.Part
	if chosen.core == solved.op.written {
		chosen.core = op.written
	} else if !strings.Contains(string(chosen.core), "--") && !strings.Contains(string(chosen.core), "/*") {
		comments = w.commentsBetween(op)
	}
	return []edit.Edit{edit.Rebuild(op.span, append(comments, parts(chosen.whole(), op.operands)...)...)}
}

// wrap puts a form around one operand.
func wrap(op *operation, position int, wrapper form) edit.Edit {
	isEnclosed := slices.ContainsFunc(op.written.segments(), func(s segment) bool {
		return s.hole == position+1 && s.enclosed
	})
	if !isEnclosed && !wrapper.isUnit() && op.kind != onUnion {
		wrapper = "(" + wrapper + ")"
	}
	operand := op.operands[position]
	return edit.Rebuild(operand.span, parts(wrapper, []*term{operand})...)
}

// parts gives the text of a form, with the user's own text for its operands.
func parts(f form, operands []*term) (parts []edit.Part) {
	for _, s := range f.segments() {
		parts = append(parts, edit.Add(s.sql()))
		if s.hole < 1 {
			continue
		}
		switch operand := operands[s.hole-1]; {
		case s.enclosed:
			parts = append(parts, edit.Keep(operand.unbracketed().span))
		case operand.operator != "":
			parts = append(parts, edit.Add("("), edit.Keep(operand.span), edit.Add(")"))
		default:
			parts = append(parts, edit.Keep(operand.span))
		}
	}
	return parts
}

// commentsBetween keeps the comments that stand in an operation's own text, which a new form would drop.
func (w *walk) commentsBetween(op *operation) (kept []edit.Part) {
	first := sort.Search(len(w.comments), func(i int) bool { return w.comments[i].Start >= op.span.Start })
	for _, comment := range w.comments[first:] {
		if !op.span.Contains(comment) {
			break
		}
		if slices.ContainsFunc(op.operands, func(t *term) bool { return t.span.Contains(comment) }) {
			continue
		}
		end := " "
		if !strings.HasPrefix(comment.Text(), "/*") {
			end = lineEnd(comment.Source.Text)
		}
		kept = append(kept, edit.Keep(comment), edit.Add(end))
	}
	return kept
}

func lineEnd(text string) string {
	if strings.Contains(text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// keepGrouping puts brackets round the operands that the target's precedence would split. wrappers may be nil.
func (w *walk) keepGrouping(op *operation, operator parser.Operator, wrappers []form) {
	if operator == "" && op.plain != subscriptOperation {
		return
	}
	for _, s := range op.written.segments() {
		if s.hole < 1 || s.enclosed || (wrappers != nil && wrappers[s.hole-1] != sameOperand) {
			continue
		}
		operand := op.operands[s.hole-1]
		if operand.operator == "" || w.bindsFirst(operand.operator, operator, s.hole == 1) {
			continue
		}
		brackets := edit.Wrap(operand.span, "(", ")")
		if operand.edited {
			w.edits = append(w.edits, brackets)
		} else if !w.oneEngine() {
			message := fmt.Sprintf("%s does not compute %s before %s", w.label(target), operand.name(), operator)
			w.rewrite(Differs, "the precedence of operators", message, brackets)
		}
	}
}

// bindsFirst reports whether the target applies an inner operator before an outer one, with no brackets.
func (w *walk) bindsFirst(inner, outer parser.Operator, isOnLeft bool) bool {
	syntax := w.sessions[target].Syntax()
	level := func(operator parser.Operator) int {
		hasOperator := func(level []parser.Operator) bool { return slices.Contains(level, operator) }
		return slices.IndexFunc(syntax.Precedence, hasOperator)
	}
	switch {
	case level(inner) < 0 || level(outer) < 0:
		return false
	case level(inner) == level(parser.Equal) && syntax.Has(parser.SinglePredicate):
		return level(inner) < level(outer)
	}
	return level(inner) < level(outer) || (level(inner) == level(outer) && isOnLeft)
}

// implied solves an operation that has no text of its own, and so edits only its operands.
func (w *walk) implied(op *operation) {
	op.implied = true
	if slices.ContainsFunc(op.operands, (*term).isUnknown) {
		return
	}
	solved := w.solve(w.widened(op))
	if solved.written == nil {
		w.leaveUntried(op, solved.mine.err)
		return
	}
	if !w.report(op, solved, false) {
		return
	}
	for i, operand := range op.operands {
		if solved.chosen.operands[i] == sameOperand {
			continue
		}
		operand.operator = ""
		operand.inner = nil
		if op.kind == onUnion {
			operand.types[source] = solved.mine.resultType
			operand.types[target] = solved.chosen.resultType
			operand.Domain = solved.results
			operand.text = [2]string{}
			operand.literal = nil
		}
		if operand.columnName != "" && op.kind == onUnion {
			w.edits = append(w.edits, aliasEdit(operand.span, operand.columnName))
			operand.columnName = ""
		}
	}
}
