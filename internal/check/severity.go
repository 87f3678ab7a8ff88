package check

import (
	"slices"

	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Severity is how sure it is that a finding stops or spoils a statement.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // the engine refuses the statement
	Warning Severity = "warning" // harm follows from the SQL, or on ordinary data
	Note    Severity = "note"    // harm needs unusual or dirty data
)

// rank is greater for a graver severity.
func (s Severity) rank() int { return slices.Index([]Severity{Note, Warning, Error}, s) }

func noteIf(unusual bool) Severity {
	if unusual {
		return Note
	}
	return Warning
}

// severityOf judges a spoiled value of an operand of op, which may be nil.
func severityOf(t probe.Trial, op *probe.Operation, lineage Lineage) Severity {
	from, to := t.From.Kind, t.To.Kind
	switch {
	case t.IsConstant(), joinsTextToNumber(op), t.Effect == probe.Rounded && hasUnwrittenScale(t.Casts[0]):
		return Warning
	case from.IsText() && to.IsText():
		// The two declared lengths disagree, and nothing tells the user when text is cut.
		isCutUnseen := t.Effect == probe.Cut && t.From.Length > 0 && t.From.Length <= longestMeant
		return noteIf((t.Invented || t.Extreme) && (!isCutUnseen || lineage.Computed))
	case from.IsText() && t.Invented:
		// Text that is compared by size holds numbers, so any everyday number is ordinary there.
		return noteIf(t.Number == nil || t.Extreme || !to.IsNumber() || !comparesSize(op))
	case t.Effect == probe.DropsTime && lineage.Columns == nil:
		return Note // The clock is stored in a DATE to get the day.
	case from == types.Decimal && to == types.Float:
		return noteIf(t.From.Scale > mostMoneyDigits)
	case t.Effect != probe.Rounded:
		return noteIf(t.Extreme || t.Invented)
	case from.IsTemporal():
		return Note // Only a fraction of a second is lost.
	case t.Into() != nil && (t.To.Scale > 0 || to.IsFloat()):
		// A mean, a product or a total has no scale of its own, so the column is how the SQL rounds it.
		isCopy := from.IsExact() && to.IsExact() && !lineage.Computed && t.To.Scale < mostMoneyDigits
		return noteIf(t.Extreme || (!isCopy && !isMoneyFromFloat(t, lineage)))
	}
	return noteIf(t.Extreme)
}

// mostMoneyDigits is the greatest scale that is usual for an amount. A DECIMAL with more holds a ratio.
const mostMoneyDigits = 4

// isMoneyFromFloat reports whether a DECIMAL column is filled from a FLOAT column, which holds only seven digits.
func isMoneyFromFloat(t probe.Trial, lineage Lineage) bool {
	return t.To.Kind == types.Decimal && len(lineage.Columns) == 1 && lineage.Columns[0].Type.Kind == types.Float
}

func isComparison(op *probe.Operation) bool {
	return op != nil && op.Operator.IsComparison() && len(op.Operands) == 2
}

func comparesSize(op *probe.Operation) bool {
	bySize := []parser.Operator{parser.Less, parser.LessOrEqual, parser.Greater, parser.GreaterOrEqual}
	return isComparison(op) && slices.Contains(bySize, op.Operator)
}

// textAndOther gives the operands of a comparison of text with something else, or nils.
func textAndOther(op *probe.Operation) (text, other *probe.Operand) {
	if !isComparison(op) || op.Operands[0].From.Kind.IsText() == op.Operands[1].From.Kind.IsText() {
		return nil, nil
	}
	if op.Operands[0].From.Kind.IsText() {
		return op.Operands[0], op.Operands[1]
	}
	return op.Operands[1], op.Operands[0]
}

// joinsTextToNumber reports whether an equality matches a key that is text with one that is a whole number.
func joinsTextToNumber(op *probe.Operation) bool {
	text, other := textAndOther(op)
	if text == nil || comparesSize(op) || text.IsConstant() || other.IsConstant() {
		return false
	}
	return other.From.Kind.IsExact() && other.From.Scale == 0
}
