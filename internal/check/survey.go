package check

import (
	"cmp"
	"maps"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/parser"
)

// Counts says what became of the statements.
type Counts struct {
	Total    int `json:"total"`
	Checked  int `json:"checked"`
	Skipped  int `json:"skipped"`
	Unparsed int `json:"unparsed"`
}

// Coverage counts the references to columns, and those among them whose type is known.
type Coverage struct {
	Columns int `json:"columns"`
	Typed   int `json:"typed"`
	// Least is the percentage that the user asks for.
	Least float64 `json:"-"`
}

// Percent is the share of the references that have a known type. With none at all, nothing is missing.
func (c Coverage) Percent() float64 {
	if c.Columns == 0 {
		return 100
	}
	return 100 * float64(c.Typed) / float64(c.Columns)
}

// IsTooLow reports whether less was checked than the user asks for.
func (c Coverage) IsTooLow() bool { return c.Percent() < c.Least }

// Unknown is what castctl had no definition of, and so could not check. Each list is sorted.
type Unknown struct {
	Tables []string `json:"tables"`
	// Conflicts are the tables that several files define differently. Only the columns that they agree on are checked.
	Conflicts    []string `json:"conflicting_tables"`
	Functions    []string `json:"functions"`
	Placeholders []string `json:"placeholders"`
	// Unsupported gives the reasons why parts of statements went unchecked.
	Unsupported []string `json:"unsupported"`
}

// survey counts the statements and gathers what was unknown in them.
func (r *Report) survey(p *project.Project, checked []checkedStatement) {
	var unknown Unknown
	cost := map[string]float64{}
	for i, s := range p.Statements() {
		r.Statements.count(s.Class())
		coverage := checked[i].coverage
		r.Coverage.Columns += coverage.Columns
		r.Coverage.Typed += coverage.Typed
		known := len(unknown.Tables)
		unknown.gather(s)
		// Which unknown table a column belongs to cannot be told, so they share the cost.
		for _, table := range unknown.Tables[known:] {
			cost[table] += float64(coverage.Columns-coverage.Typed) / float64(len(unknown.Tables)-known)
		}
	}
	r.Unknown = Unknown{
		Tables:       distinct(unknown.Tables),
		Conflicts:    distinct(unknown.Conflicts),
		Functions:    distinct(unknown.Functions),
		Placeholders: distinct(unknown.Placeholders),
		Unsupported:  distinct(unknown.Unsupported),
	}
	r.costlyTables = slices.SortedFunc(maps.Keys(cost), func(a, b string) int {
		return cmp.Or(cmp.Compare(cost[b], cost[a]), cmp.Compare(a, b))
	})
	for _, f := range p.Files {
		for _, s := range f.Statements {
			if f.IsSchema && s.Class() == project.Unparsed {
				message := "this statement of the schema is left out: " + s.Err.Message
				r.Warnings = append(r.Warnings, diag.Warning{Kind: diag.Ignored, Span: s.Err.Span, Message: message})
			}
		}
	}
}

func (c *Counts) count(class project.Class) {
	c.Total++
	switch class {
	case project.Analyzable:
		c.Checked++
	case project.Skipped:
		c.Skipped++
	case project.Unparsed:
		c.Unparsed++
	}
}

func (u *Unknown) gather(s *project.Statement) {
	u.Conflicts = append(u.Conflicts, s.Conflicts...)
	for _, problem := range s.Problems {
		switch missing := problem.Missing; {
		case compare.IsRefusal(problem):
		case missing.What == "placeholder":
			u.Placeholders = append(u.Placeholders, parser.Placeholders(missing.Name)...)
		case missing.What == "table":
			u.Tables = append(u.Tables, missing.Name)
		case missing.What == "function":
			u.Functions = append(u.Functions, missing.Name)
		default:
			u.Unsupported = append(u.Unsupported, problem.Message)
		}
	}
}

// distinct sorts a list and drops what it repeats. The result is never nil, so JSON shows a list.
func distinct(items []string) []string {
	slices.Sort(items)
	return append([]string{}, slices.Compact(items)...)
}
