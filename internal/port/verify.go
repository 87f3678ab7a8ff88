package port

import (
	"cmp"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// verify has the target read the edited statement, and reports what it still objects to.
func (w *walk) verify() {
	if w.statement.Class() != project.Analyzable {
		return
	}
	text, err := edit.Apply(w.statement.Span, slices.Concat(w.tokenEdits, w.edits)...)
	if err != nil {
		w.undo()
		return
	}
	options := parser.Options{Variables: w.variables, Templates: true}
	entry, _ := parser.NewScanner(diag.NewSource("", text.String()), options).Next(w.sessions[target].Syntax())
	problems := []*diag.Error{entry.Err}
	if entry.Err == nil {
		problems = analyzer.Analyze(entry.Statement, movedCatalog{w}, w.sessions[target]).Problems
	}
	for _, problem := range problems {
		span := w.statement.Span
		if first := text.Source(problem.Span.Start); !problem.Span.IsZero() && !first.IsZero() {
			last := cmp.Or(text.Source(max(problem.Span.Start, problem.Span.End-1)), first)
			span = w.span(min(first.Start, last.Start), max(first.End, last.End))
		}
		isSourcesToo := problem.Missing.What == "placeholder" || problem.Missing.What == "table"
		if isSourcesToo || w.isReported(span) {
			continue
		}
		finding := w.refusal(problem)
		finding.Span = span
		finding.Cause = "other SQL that " + w.label(target) + " refuses"
		if finding.Function != "" {
			finding.Cause = "the function " + finding.Function
		} else if finding.Kind == Untested {
			finding.Cause = "SQL that castctl does not know in " + w.label(target)
		}
		w.findings = append(w.findings, finding)
	}
}

// isReported reports whether something that remains is known to lie in a span or around it.
func (w *walk) isReported(span diag.Span) bool {
	return slices.ContainsFunc(w.findings, func(f Finding) bool {
		return f.Remains() && f.Kind != Differs && (span.Contains(f.Span) || f.Span.Contains(span))
	})
}

// undo leaves a statement as it was, because a placeholder stands where two of its edits meet.
func (w *walk) undo() {
	w.edits = nil
	w.tokenEdits = nil
	for i, finding := range w.findings {
		if finding.Fixed {
			w.findings[i].Fixed = false
			w.findings[i].Advice = "castctl cannot edit this statement. " + finding.editByHand()
		}
	}
}

// movedCatalog is the project's tables as they will be in the target.
type movedCatalog struct{ *walk }

// Names implements analyzer.Catalog.
func (movedCatalog) Names() []string { return nil }

// Lookup implements analyzer.Catalog. A view is given as a table of its columns.
func (c movedCatalog) Lookup(name parser.QualifiedName) (*analyzer.Table, bool) {
	var created parser.QualifiedName
	switch syntax := c.statement.Statement.(type) {
	case *parser.CreateTable:
		created = syntax.Name
	case *parser.CreateView:
		created = syntax.Name
	}
	table, ok := c.statement.Catalog().Lookup(name)
	if !ok || created.String() == name.String() {
		return nil, false
	}
	if c.oneEngine() {
		return table, true
	}
	moved := &analyzer.Table{Open: table.Open}
	moved.Name = table.Name
	for _, column := range table.Columns {
		nearest, ok := c.nearest(column.Type)
		if !ok {
			nearest = types.Type{}
		}
		column.Type = nearest
		column.Bucket = false
		column.Partition = column.Partition && !c.traits[source].PhysicalPartitions
		moved.Columns = append(moved.Columns, column)
	}
	return moved, true
}
