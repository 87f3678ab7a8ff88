package diff

import (
	"context"
	"runtime"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/parser"
)

// runningSide is a Side in the middle of a script.
type runningSide struct {
	*script.Runner
	scanner *parser.Scanner
	// stopped is the error of a statement that later ones may depend on. A failed query stops nothing.
	stopped *diag.Error
	// pending holds warnings until there is a query to report them with.
	pending []diag.Warning
	// inserts holds the statements that filled each table, where the cause of a difference may lie.
	inserts map[string][]*analyzer.Insert
}

func start(side Side, source *diag.Source) *runningSide {
	running := &runningSide{
		Runner:  side.Runner,
		scanner: parser.NewScanner(source, side.Runner.Options),
		inserts: map[string][]*analyzer.Insert{},
	}
	if side.Err != nil {
		running.stopped = diag.From(side.Err)
	}
	return running
}

func countStopped(sides []*runningSide) int {
	count := 0
	for _, side := range sides {
		if side.stopped != nil {
			count++
		}
	}
	return count
}

// largeStatement is the size in bytes above which only one engine's trees are held at a time.
// The answers to such a statement are compared, but their cause is not looked for.
const largeStatement = 1 << 20

// runNext runs the next statement on every side. It gives nil at the end of the script.
func runNext(ctx context.Context, sides []*runningSide) *Comparison {
	comparison := &Comparison{}
	answers := make([]*Answer, len(sides))
	for i, side := range sides {
		entry, found := side.scanner.Next(side.Session.Syntax())
		if found && comparison.Span.IsZero() {
			comparison.Span = entry.Span
		}
		if _, ok := entry.Statement.(*parser.Query); ok {
			comparison.isQuery = true
		}
		if !found {
			continue
		}
		answers[i] = side.run(ctx, entry, comparison.Span)
		if len(entry.Span.Text()) > largeStatement {
			answers[i].analyzed = nil
			runtime.GC()
		}
	}
	if comparison.Span.IsZero() {
		return nil
	}
	for i, side := range sides {
		answer := answers[i]
		if answer == nil {
			answer = side.run(ctx, parser.Entry{}, comparison.Span)
		}
		answer.Warnings = slices.Concat(side.pending, side.TakeWarnings(), answer.Warnings)
		side.pending = nil
		if !comparison.isQuery {
			side.stopped = answer.Err
			side.pending = answer.Warnings
		}
		comparison.Answers = append(comparison.Answers, answer)
	}
	return comparison
}

// run runs a statement, which must have the span that it has on the first side.
func (s *runningSide) run(ctx context.Context, entry parser.Entry, span diag.Span) *Answer {
	switch {
	case s.stopped != nil:
		return s.failure(s.stopped)
	case entry.Err != nil:
		return s.failure(entry.Err)
	case entry.Span != span:
		const format = "%s does not end the statement at the same semicolon, " +
			"since it reads quotes or comments another way"
		return s.failure(diag.Errorf(diag.Unsupported, format, s.Session.Engine.Name).At(span))
	}
	if set, ok := entry.Statement.(*parser.Set); ok {
		session, warnings, err := script.Set(s.Session, set)
		if err != nil {
			return s.failure(diag.From(err))
		}
		s.Session = session
		s.pending = append(s.pending, warnings...)
	}
	analyzed := s.Analyze(entry.Statement)
	switch statement := analyzed.Statement.(type) {
	case *analyzer.Insert:
		s.recordInsert(statement)
	case *analyzer.Define:
		s.recordInsert(statement.Fill)
	}
	return &Answer{Outcome: compare.Execute(ctx, s.Database, analyzed, s.Session), side: s, analyzed: analyzed}
}

func (s *runningSide) failure(err *diag.Error) *Answer {
	return &Answer{Outcome: &compare.Outcome{Session: s.Session, Err: err}, side: s}
}

func (s *runningSide) recordInsert(insert *analyzer.Insert) {
	if insert != nil && insert.Table != nil {
		s.inserts[insert.Table.Name] = append(s.inserts[insert.Table.Name], insert)
	}
}
