package check

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/parser"
)

var unknownTable = &rule{
	name:     "unknown-table",
	severity: Warning,
	doc:      "A table is not defined, though one of nearly that name is, or the rest of its schema is.",
	help:     "Correct the name, or give the definition of the table with --schema.",
}

// findUnknownTables reports the unknown tables that the project could be expected to define.
// Any other is only listed in the summary.
func findUnknownTables(p *project.Project) (findings []Finding) {
	defined := p.TableNames()
	byName := map[string]*Finding{}
	for _, s := range p.Statements() {
		for _, problem := range s.Problems {
			name := problem.Missing.Name
			if problem.Missing.What != "table" {
				continue
			}
			if _, known := byName[name]; !known {
				byName[name] = describeTable(name, defined)
			}
			if byName[name] != nil {
				finding := *byName[name]
				finding.Span = problem.At(s.Span).Span
				findings = append(findings, finding)
			}
		}
	}
	return findings
}

func describeTable(name string, defined []string) *Finding {
	isDefined := func(known string) bool { return analyzer.SameTable(name, known) }
	if parser.Placeholders(name) != nil || slices.ContainsFunc(defined, isDefined) {
		return nil
	}
	finding := &Finding{
		Rule:     unknownTable.name,
		Severity: Warning,
		Message:  "The table " + name + " is not defined.",
		Fix:      advise("Correct the name, or give its definition with --schema."),
		cause:    name,
	}
	schema := strings.TrimSuffix(name, lastPart(name))
	sharesSchema := false
	for _, known := range defined {
		if isMisspeltTable(name, known) {
			finding.Why = "Did you mean " + known + "?"
			return finding
		}
		sharesSchema = sharesSchema || (schema != "" && strings.HasPrefix(known, schema))
	}
	if !sharesSchema {
		return nil
	}
	finding.Severity = Note
	finding.Why = "The project defines other tables of that schema."
	return finding
}

// isMisspeltTable compares the parts that both names have. Short words tell apart the layers and periods
// of a warehouse, as in ods_order and ads_order, or sales_d and sales_m, so a slip in one does not count.
func isMisspeltTable(name, known string) bool {
	shared := min(strings.Count(name, "."), strings.Count(known, ".")) + 1
	name = lastParts(name, shared)
	known = lastParts(known, shared)
	if !isSlipOf(name, known) {
		return false
	}
	isSeparator := func(char rune) bool { return char == '_' || char == '.' }
	words, knownWords := strings.FieldsFunc(name, isSeparator), strings.FieldsFunc(known, isSeparator)
	if len(words) != len(knownWords) {
		return true
	}
	for i, word := range words {
		if isSlipOf(word, knownWords[i]) {
			return true
		}
	}
	return false
}

func lastParts(name string, count int) string {
	for range strings.Count(name, ".") + 1 - count {
		_, name, _ = strings.Cut(name, ".")
	}
	return name
}
