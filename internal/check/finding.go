package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
)

// Finding is one thing to fix.
type Finding struct {
	Rule     string
	Severity Severity
	Span     diag.Span
	Message  string // says what is wrong
	Why      string // says what harm it does, where Message does not
	Notes    []string
	Fix      Fix
	Witness  string // a script that shows the harm
	Command  string // the command that runs the witness, where that is not eval
	// Also lists the further places that have the same cause.
	Also []diag.Span

	answer *compare.Outcome // what the witness gave
	cause  string           // findings that share one, and a rule and a severity, are reported together
	// repeats counts the findings of the same words that foldFloods has merged into this one.
	repeats int
	// assumes lists the stored columns that the finding takes to hold any value of their types.
	assumes []*dialects.Column
}

// Fix says what to write.
type Fix struct {
	Advice string
	// Text replaces Span, where one edit cures the harm. Otherwise Span is zero.
	Span diag.Span
	Text string
}

// wholeMessage is the message for the formats that have one field for it.
func (f Finding) wholeMessage() string { return strings.TrimSpace(f.Message + " " + f.Why) }

// groupByTrial gives one finding to each column: the one that holds dirty text, or else the one that is filled.
func (f *Finding) groupByTrial(t probe.Trial, lineage Lineage) {
	f.assumes = lineage.Columns
	isDirtyText := t.Invented && !t.To.Kind.IsText()
	hasOneSource := len(lineage.Columns) == 1
	switch {
	case t.IsConstant() && t.Into() != nil:
		f.cause = identity(t.Into()) + f.Span.Source.Name
	case hasOneSource && (isDirtyText || isMoneyFromFloat(t, lineage)):
		f.cause = identity(lineage.Columns...)
	case t.Into() != nil:
		f.cause = identity(t.Into())
	case f.Severity == Note:
		f.cause = identity(lineage.Columns...)
	}
}

// groupByOperation gives one finding to a text key, however often it is joined, and one note to a set of columns.
func (f *Finding) groupByOperation(op *probe.Operation) {
	if joinsTextToNumber(op) {
		text, _ := textAndOther(op)
		f.cause = identity(LineageOf(text.Expr).Columns...)
		f.assumes = nil // The types of two keys should agree, whatever they hold today.
	} else if f.Severity == Note {
		f.assumes = LineageOf(op.Call).Columns
		f.cause = identity(f.assumes...)
	}
}

// identity is equal for the same columns, and empty for none.
func identity(columns ...*dialects.Column) string {
	var text strings.Builder
	for _, column := range columns {
		fmt.Fprintf(&text, "%p", column)
	}
	return text.String()
}

// group is the same for findings that are reported together, and empty for one that stands alone.
func (f Finding) group() string {
	if f.cause == "" {
		return ""
	}
	return f.Rule + string(f.Severity) + f.cause
}

// repetition is the same for findings with which a file repeats itself.
func (f Finding) repetition() string {
	return f.Span.Source.Name + "\x00" + f.Rule + string(f.Severity) + f.wholeMessage()
}

// foldFloods makes one finding of a mistake that a file repeats so often that it would bury the rest.
func foldFloods(findings []Finding) []Finding {
	const mostApart = 20
	counts := map[string]int{}
	for _, f := range findings {
		counts[f.repetition()] += 1 + f.repeats
	}
	folded := fold(findings, func(f Finding) string {
		if counts[f.repetition()] > mostApart {
			return f.repetition()
		}
		return ""
	})
	for i, f := range folded {
		if count := counts[f.repetition()]; count > mostApart {
			folded[i].repeats = count - 1
		}
	}
	return folded
}

// fold merges the findings that have the same key into the first of them. An empty key merges with nothing.
func fold(findings []Finding, key func(Finding) string) (folded []Finding) {
	first := map[string]int{}
	for _, finding := range findings {
		k := key(finding)
		if i, seen := first[k]; seen && k != "" {
			folded[i].Also = append(append(folded[i].Also, finding.Span), finding.Also...)
			continue
		}
		finding.Also = slices.Clip(finding.Also)
		first[k] = len(folded)
		folded = append(folded, finding)
	}
	return folded
}

func (f Finding) places() []diag.Span { return append([]diag.Span{f.Span}, f.Also...) }
