// Package check type-checks a project of SQL files, and reports what the engine refuses and where a conversion
// does harm. Each rule is a file rule_NAME.go: it asks package probe, and words the finding.
package check

import (
	"context"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/parallel"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/project"
)

// Options say what to check, and how.
type Options struct {
	Session *dialects.Session
	// Target, if set, is the engine that the project is to move to.
	Target *dialects.Session
	project.Inputs
	Disabled []string // rules
	// Levels gives a rule's findings another severity: "error", "warning", "note" or "off".
	Levels map[string]string
	// Functions names those that the warehouse has beside the engine's own.
	Functions []string
	// Baseline, if set, holds the findings to leave out.
	Baseline *Baseline
}

// Report is the outcome of a check.
type Report struct {
	Dialect    string
	Files      int
	Statements Counts
	Findings   []Finding // in the order of the files, then of the text
	Ignored    int       // findings that comments or Options.Disabled hid
	Baselined  int       // findings that the baseline hid
	Coverage   Coverage
	Unknown    Unknown
	Target     *TargetReport
	// Warnings are about the input rather than its SQL.
	Warnings []diag.Warning
	// Faults are castctl's own, each of kind diag.Internal.
	Faults []*diag.Error
	// ShowsNotes makes every format list the notes. JSON always does.
	ShowsNotes bool

	costlyTables []string // the unknown ones, from that which leaves most columns unchecked
}

// Fails reports whether there is a finding of that severity or a graver one.
func (r *Report) Fails(least Severity) bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity.rank() >= least.rank() })
}

// Fault gives the fault that castctl itself had on some statement, or nil. The report is then incomplete.
func (r *Report) Fault() error {
	if len(r.Faults) == 0 {
		return nil
	}
	return r.Faults[0]
}

// Run checks the sources, in parallel. The report does not depend on the order in which they finish.
func Run(ctx context.Context, options Options) (*Report, error) {
	loaded := project.Load(options.Session, options.Inputs)
	var prober probe.Prober
	switchedOff := newSieve(loaded, options)
	statements := loaded.Statements()
	checked := make([]checkedStatement, len(statements))
	parallel.Each(len(statements), func(i int) {
		if ctx.Err() != nil {
			return
		}
		checked[i] = checkStatement(ctx, &prober, statements[i])
		if !checked[i].isNeededAgain() {
			switchedOff.condense(statements[i], &checked[i])
			statements[i].Release()
		}
	})
	followWriters(ctx, &prober, statements, checked)
	report := &Report{
		Dialect:  options.Session.Engine.Name,
		Files:    options.FileCount(),
		Warnings: slices.Clone(loaded.Warnings),
		Faults:   loaded.Faults(),
	}
	for _, c := range checked {
		report.Findings = append(report.Findings, c.findings...)
		report.Ignored += c.ignored
	}
	for _, failure := range options.Failures {
		report.Findings = append(report.Findings, unread(failure))
	}
	report.survey(loaded, checked)
	report.Findings = append(report.Findings, findUnknownFunctions(loaded, options.Functions)...)
	report.Findings = append(report.Findings, findUnknownTables(loaded)...)
	if options.Target != nil {
		if err := report.compare(ctx, loaded, options); err != nil {
			return nil, err
		}
	}
	report.sift(switchedOff)
	return report, ctx.Err()
}

// checkedStatement is what is kept of a statement once it is checked.
type checkedStatement struct {
	findings []Finding
	ignored  int // findings that were hidden already
	coverage analyzer.Coverage
	writes   []write
	probe    *probe.Probe // It is kept only if the statement is needed again.
	// seeds is the table that the statement fills without reading any column.
	seeds *analyzer.Table
}

// isNeededAgain reports whether followWriters may read the statement's typed tree.
func (c checkedStatement) isNeededAgain() bool {
	return c.writes != nil || slices.ContainsFunc(c.findings, func(f Finding) bool { return f.assumes != nil })
}

func checkStatement(ctx context.Context, prober *probe.Prober, s *project.Statement) (checked checkedStatement) {
	defer s.Recover()
	if s.Class() == project.Unparsed {
		checked.findings = []Finding{unread(s.Err)}
		return checked
	}
	s.Analyze()
	refused := map[diag.Span]bool{}
	for _, problem := range s.Problems {
		if compare.IsRefusal(problem) && !refused[problem.Span] {
			refused[problem.Span] = true
			checked.findings = append(checked.findings, refusal(problem.At(s.Span)))
		}
	}
	if s.Result == nil {
		return checked
	}
	checked.coverage = s.Result.Coverage
	if insert, ok := s.Result.Statement.(*analyzer.Insert); ok && !readsTable(insert.Source) {
		checked.seeds = insert.Table
	} else {
		checked.writes = writesOf(s.Result)
	}
	statement := prober.Statement(s.Result)
	checked.findings = newPass(ctx, statement, checked.findings).run(s.Result)
	checked.findings = withDoubts(checked.findings, s.Result.Doubts)
	if checked.isNeededAgain() {
		statement.Forget()
		checked.probe = statement
	}
	return checked
}
