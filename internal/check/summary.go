package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/internal/render"
)

// summary says how much was read, what was missing, and what was found.
func (r *Report) summary(width int) string {
	n := r.Statements
	lines := []string{
		fmt.Sprintf("%s in %s, as %s: %d checked, %d skipped, %d unparsed",
			render.Count(n.Total, "statement"), render.Count(r.Files, "file"), r.Dialect, n.Checked, n.Skipped, n.Unparsed),
	}
	if c := r.Coverage; c.Columns > 0 {
		const form = "coverage: %d%% (%d of %d column references have a known type)"
		lines = append(lines, fmt.Sprintf(form, int(c.Percent()), c.Typed, c.Columns))
	}
	lines = append(lines, r.gaps()...)
	if r.Coverage.IsTooLow() {
		const form = "The coverage is below the %v%% that --min-coverage asks for."
		lines = append(lines, fmt.Sprintf(form, r.Coverage.Least))
	}
	if slices.ContainsFunc(r.Findings, isAboutData) {
		lines = append(lines, "To count the real values that the notes concern, run castctl audit.")
	}
	lines = append(lines, r.verdict())
	var text strings.Builder
	const indent = "  "
	for _, line := range lines {
		line = render.Safe(line)
		if render.Width(line) > width {
			line = strings.Join(render.Wrap(line, width-len(indent)), "\n"+indent)
		}
		text.WriteString(line + "\n")
	}
	return text.String() + r.tally()
}

// isAboutData reports whether a finding is a note that the values of some stored column would confirm or clear.
func isAboutData(f Finding) bool { return f.Severity == Note && f.assumes != nil }

// gaps lists what castctl had no definition of.
func (r *Report) gaps() (lines []string) {
	list := func(label string, items []string) {
		const mostListed = 8
		if len(items) > 0 {
			lines = append(lines, label+": "+some(items, mostListed))
		}
	}
	list("unknown tables", r.costlyTables)
	if len(r.costlyTables) > 0 {
		lines = append(lines, "Give their columns with --schema: DDL, an export of information_schema.columns, "+
			"or dbt's catalog.json.")
	}
	list("tables with conflicting definitions", r.Unknown.Conflicts)
	list("unknown functions", r.Unknown.Functions)
	list("unfilled placeholders", r.Unknown.Placeholders)
	for _, reason := range r.Unknown.Unsupported {
		list("not checked", []string{reason})
	}
	if target := r.Target; target != nil {
		list("functions unknown in "+target.Name, target.UnknownFunctions)
		list("functions whose results were not compared", target.UncomparedFunctions)
		for _, mapping := range target.Mappings {
			list("mapped", []string{mapping.Describe(target.Name)})
		}
	}
	return lines
}

func (r *Report) verdict() string {
	const enoughCoverage = 80
	count := map[Severity]int{}
	for _, f := range r.Findings {
		count[f.Severity]++
	}
	verdict := "no findings"
	if len(r.Findings) > 0 {
		verdict = render.Count(count[Error], "error") + ", " + render.Count(count[Warning], "warning")
	}
	if count[Note] > 0 {
		verdict += ", " + render.Count(count[Note], "note")
	}
	var asides []string
	if count[Note] > 0 && !r.ShowsNotes {
		asides = append(asides, "--notes lists the notes")
	}
	if r.Ignored > 0 {
		asides = append(asides, fmt.Sprintf("%d ignored", r.Ignored))
	}
	if r.Baselined > 0 {
		asides = append(asides, fmt.Sprintf("%d in the baseline", r.Baselined))
	}
	if asides != nil {
		verdict += " (" + strings.Join(asides, ", ") + ")"
	}
	if percent := r.Coverage.Percent(); percent < enoughCoverage {
		verdict += fmt.Sprintf(", but the coverage is only %d%%", int(percent))
	}
	return verdict
}

// tally counts the listed findings of each rule.
func (r *Report) tally() string {
	findings, places := map[string]int{}, map[string]int{}
	for _, f := range r.listed() {
		findings[f.Rule]++
		places[f.Rule] += 1 + len(f.Also)
	}
	var text strings.Builder
	for _, name := range Rules() {
		if places[name] > findings[name] {
			fmt.Fprintf(&text, "%6d %s, in %d places\n", findings[name], name, places[name])
		} else if findings[name] > 0 {
			fmt.Fprintf(&text, "%6d %s\n", findings[name], name)
		}
	}
	return text.String()
}
