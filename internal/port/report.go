package port

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/render"
)

// Report is a Result as the port command gives it.
type Report struct {
	// SQL is the whole script for the target, if it came from the argument or standard input.
	SQL     *string  `json:"sql,omitempty"`
	From    string   `json:"from"`
	To      string   `json:"to"`
	Changes []Change `json:"changes"`
	// Remaining is what a person must see to, and Notes are the differences that need extreme values.
	Remaining []Remark             `json:"remaining"`
	Notes     []Remark             `json:"notes"`
	Mappings  []Mapping            `json:"mappings"`
	Warnings  []render.WarningJSON `json:"warnings,omitempty"`

	// TargetMode is the mode that the user asked for, if any. The summary names it.
	TargetMode dialects.Mode `json:"-"`

	statements, files int
}

// Place is where something stands in the user's text.
type Place struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	// Kind names the sort of work, such as "the function stddev".
	Kind string `json:"kind"`
}

func (p Place) String() string {
	return strings.TrimPrefix(fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column), ":")
}

// Change is one edit.
type Change struct {
	Place
	Before string `json:"before"`
	After  string `json:"after"`
	Reason string `json:"reason"`
	// Basis is set if the edit rests on an assumed or disputed rule.
	Basis diag.Basis `json:"basis,omitempty"`
	// Also lists the edits in other places that belong to this one.
	Also []OtherChange `json:"also,omitempty"`
}

// OtherChange is a further part of a Change, in the same file.
type OtherChange struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func changeOf(finding Finding, place Place) Change {
	change := Change{
		Place:  place,
		Before: finding.Span.Text(),
		After:  finding.Fix,
		Reason: finding.Message,
		Basis:  finding.EditDoubt,
	}
	for _, other := range finding.OtherEdits {
		line, column := other.Span.Written().Position()
		part := OtherChange{Line: line, Column: column, Before: other.Span.Text(), After: other.Text}
		change.Also = append(change.Also, part)
	}
	return change
}

// Remark is something that the edits do not carry over.
type Remark struct {
	Place
	Message string `json:"message"`
	Witness string `json:"witness,omitempty"`
	Command string `json:"command,omitempty"`
	Advice  string `json:"advice,omitempty"`
}

// Report sorts the findings into changes, what remains, and notes. failures are the files that could not be read.
func (r *Result) Report(failures []*diag.Error, namesFiles bool) *Report {
	report := &Report{
		From: r.Labels[source], To: r.Labels[target], statements: r.Statements, files: len(r.Files),
		Changes: []Change{}, Remaining: []Remark{}, Notes: []Remark{}, Mappings: append([]Mapping{}, r.Mappings...),
	}
	findings := slices.Clip(r.Findings)
	for _, failure := range failures {
		const cause = "a file that castctl cannot read"
		findings = append(findings, Finding{Kind: Unread, Span: failure.Span, Message: failure.Message, Cause: cause})
	}
	type said struct {
		Place
		message string
	}
	seen := map[said]bool{} // A template can render one place twice.
	for _, finding := range findings {
		span := finding.Span.Written()
		place := Place{Kind: finding.Cause}
		place.Line, place.Column = span.Position()
		if namesFiles && !span.IsZero() {
			place.File = span.Source.Name
		}
		if seen[said{place, finding.Message}] {
			continue
		}
		seen[said{place, finding.Message}] = true
		remark := Remark{place, finding.Message, finding.Witness, finding.Command, finding.Advice}
		switch {
		case finding.Fixed:
			report.Changes = append(report.Changes, changeOf(finding, place))
		case finding.Remains():
			report.Remaining = append(report.Remaining, remark)
		case finding.Kind == Rare:
			report.Notes = append(report.Notes, remark)
		}
	}
	return report
}

// Print writes the work list: the edits and what remains, by their kinds. With all, it lists each edit and note too.
func (r *Report) Print(printer *render.Printer, all bool) error {
	page := printer.Page()
	var changes []Place
	assumed := 0
	var listed []string
	for _, change := range r.Changes {
		changes = append(changes, change.Place)
		text := fmt.Sprintf("%s: %s", change.Place, render.Sentence(change.Reason))
		if change.After != "" {
			text += " It is now " + render.WithFullStop(render.Excerpt(change.After))
		}
		if change.Also != nil {
			text += " The edit also changes " + render.Count(len(change.Also), "other place") + "."
		}
		if change.Basis != "" {
			assumed++
			text += " This rests on a rule that is " + string(change.Basis) + "."
		}
		listed = append(listed, text)
	}
	if changes != nil {
		page.Columns(byKind("edited", changes))
	}
	if all && listed != nil {
		page.List(listed)
	}
	printRemarks(page, "remaining", r.Remaining, all)
	if all {
		printRemarks(page, "notes", r.Notes, all)
	}
	var mappings []string
	for _, mapping := range r.Mappings {
		mappings = append(mappings, mapping.Describe(r.To)+".")
	}
	if mappings != nil {
		page.List(mappings)
	}
	page.Paragraph(r.summary(assumed, all)...)
	return page.Flush()
}

func printRemarks(page *render.Page, title string, remarks []Remark, all bool) {
	const mostOfKind = 3
	var places []Place
	var listed []string
	shown := map[string]int{}
	for _, remark := range remarks {
		places = append(places, remark.Place)
		shown[remark.Kind]++
		if !all && shown[remark.Kind] > mostOfKind {
			continue
		}
		text := fmt.Sprintf("%s: %s %s", remark.Place, render.WithFullStop(remark.Message), remark.Advice)
		if remark.Command != "" {
			text += " Witness: " + remark.Command
		}
		listed = append(listed, strings.TrimSpace(text))
	}
	if places != nil {
		page.Columns(byKind(title, places))
		page.List(listed)
	}
}

// byKind counts the places of each kind, the commonest first.
func byKind(title string, places []Place) render.Grid {
	counts := map[string]int{}
	var firsts []Place
	for _, place := range places {
		if counts[place.Kind] == 0 {
			firsts = append(firsts, place)
		}
		counts[place.Kind]++
	}
	slices.SortStableFunc(firsts, func(a, b Place) int { return cmp.Compare(counts[b.Kind], counts[a.Kind]) })
	grid := render.Grid{Header: []string{title, "places", "first"}}
	for _, first := range firsts {
		grid.Rows = append(grid.Rows, render.Cells(first.Kind, strconv.Itoa(counts[first.Kind]), first.String()))
	}
	return grid
}

func (r *Report) summary(assumed int, all bool) []string {
	edits := render.Count(len(r.Changes), "edit")
	to := r.To
	if r.TargetMode != "" && !strings.Contains(to, ":") {
		to += ":" + string(r.TargetMode)
	}
	sentences := []string{fmt.Sprintf("From %s to %s: %s, %s, %d remaining, %s.", r.From, to,
		render.Count(r.statements, "statement"), edits, len(r.Remaining), render.Count(len(r.Notes), "note"))}
	if assumed > 0 {
		sentences = append(sentences, fmt.Sprintf("Edits that rest on an assumed or disputed rule: %d.", assumed))
	}
	if !all && len(r.Changes)+len(r.Notes) > 0 {
		sentences = append(sentences, "--all lists each edit and note.")
	}
	return append(sentences, "Agreement on the values that castctl tried is evidence, and not proof.")
}
