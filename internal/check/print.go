package check

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/internal/render"
)

// SARIF is the format that code-scanning services read.
const SARIF render.Format = "sarif"

// Print writes the report in the printer's format.
func (r *Report) Print(printer *render.Printer) error {
	if printer.Format == render.JSON {
		return render.Encode(printer.Out, r.json())
	}
	if err := printer.Warnings(r.Warnings); err != nil {
		return err
	}
	out := printer.Out.Fitted()
	switch printer.Format {
	case SARIF:
		return render.Encode(printer.Out, r.sarif())
	case render.CSV, render.Markdown:
		if err := printer.Grid(r.grid()); err != nil {
			return err
		}
		_, err := fmt.Fprint(printer.Err, r.summary(printer.Err.Fitted().Width))
		return err
	}
	buffer := bufio.NewWriter(out)
	styles := map[Severity]render.Style{Error: render.Red, Warning: render.Yellow, Note: render.Blue}
	for _, f := range fold(r.listed(), Finding.repetition) {
		label := fmt.Sprintf("%s[%s]", f.Severity, f.Rule)
		buffer.WriteString(out.Diagnostic(styles[f.Severity], label, f.Message, f.Span, f.sentences(), f.proof()...))
		buffer.WriteString("\n")
	}
	buffer.WriteString(r.summary(out.Width))
	return buffer.Flush()
}

// listed gives the findings that are shown one by one.
func (r *Report) listed() []Finding {
	isHidden := func(f Finding) bool { return f.Severity == Note && !r.ShowsNotes }
	return slices.DeleteFunc(slices.Clone(r.Findings), isHidden)
}

// sentences gives what is printed under a finding's source line: why, what to write, and where else.
func (f Finding) sentences() []string {
	var lines []string
	if f.Why != "" {
		lines = append(lines, f.Why)
	}
	lines = append(lines, f.Notes...)
	if f.Fix.Advice != "" {
		lines = append(lines, "fix: "+f.Fix.Advice)
	}
	if len(f.Also) == 0 {
		return lines
	}
	places := make([]string, len(f.Also))
	for i, span := range f.Also {
		places[i] = render.Location(span)
		if span.Source == f.Span.Source && (i == 0 || f.Also[i-1].Source == span.Source) {
			line, column := span.Position()
			places[i] = fmt.Sprintf("%d:%d", line, column)
		}
	}
	const mostListed = 3
	return append(lines, fmt.Sprintf("%d places in all; also at %s", len(places)+1, some(places, mostListed)))
}

// proof gives the finding's witness, if it has one, as a text that can be copied.
func (f Finding) proof() []string {
	if witness := cmp.Or(f.Command, f.Witness); witness != "" {
		return []string{"witness: " + witness}
	}
	return nil
}

func some(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}

// byRule counts the places that each rule found.
func (r *Report) byRule() map[string]int {
	counts := map[string]int{}
	for _, f := range r.Findings {
		counts[f.Rule] += 1 + len(f.Also)
	}
	return counts
}

// grid has a row for each place.
func (r *Report) grid() render.Grid {
	grid := render.Grid{Header: []string{"file", "line", "column", "severity", "rule", "message", "witness", "fix"}}
	for _, f := range r.listed() {
		for _, span := range f.places() {
			line, column := span.Position()
			place := render.Cells(span.Source.Name, strconv.Itoa(line), strconv.Itoa(column))
			finding := render.Cells(string(f.Severity), f.Rule, f.wholeMessage(), f.Witness, f.Fix.Advice)
			grid.Rows = append(grid.Rows, append(place, finding...))
		}
	}
	return grid
}
