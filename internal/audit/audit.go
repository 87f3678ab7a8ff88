// Package audit counts the real values that the conversions of a project harm.
//
// It finds each conversion that can do harm (find.go), and traces its operand and its guards to the columns of one
// table (trace.go). Then it either reads the table's files and counts (files.go), or writes a script that makes
// the warehouse count (script.go). What counts as harm is package probe's decision.
package audit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/parallel"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/types"
)

// Where limits the audit of a table to the rows that pass a condition.
type Where struct{ Table, Condition string }

// Audit is the conversions of a project that can do harm, and what has been counted of them.
type Audit struct {
	// Conversions are in the order of the files, and then of the text.
	Conversions []*Conversion
	// Unreadable lists the columns whose files have cells that are not of the declared type.
	Unreadable []Unreadable
	Warnings   []diag.Warning

	session *dialects.Session
	tables  []*table
}

// Unreadable counts the cells of one column that are no values of its type. The conversions see NULL there.
type Unreadable struct {
	Table, Column, Type string
	Count
}

// Plan finds the conversions and traces them to their tables.
func Plan(ctx context.Context, session *dialects.Session, inputs project.Inputs, wheres []Where) (*Audit, error) {
	loaded := project.Load(session, inputs)
	statements := loaded.Statements()
	found := make([][]*Conversion, len(statements))
	untyped := make([]int, len(statements))
	parallel.Each(len(statements), func(i int) {
		s := statements[i]
		defer s.Recover()
		if ctx.Err() != nil {
			return
		}
		s.Analyze()
		if s.Result != nil {
			found[i] = findConversions(s.Result)
			untyped[i] = s.Result.Coverage.Columns - s.Result.Coverage.Typed
		}
		s.Release()
	})
	if faults := loaded.Faults(); len(faults) > 0 {
		return nil, faults[0]
	}
	a := &Audit{Conversions: slices.Concat(found...), Warnings: loaded.Warnings, session: session}
	a.warnOfGaps(inputs.Failures, statements, untyped)
	a.groupByTable()
	for _, where := range wheres {
		if err := a.restrict(where, loaded.TableNames()); err != nil {
			return nil, err
		}
	}
	return a, ctx.Err()
}

func (a *Audit) warn(span diag.Span, format string, args ...any) {
	a.Warnings = append(a.Warnings, diag.Warning{Kind: diag.Ignored, Message: fmt.Sprintf(format, args...), Span: span})
}

// warnOfGaps says where there may be conversions that castctl cannot see.
func (a *Audit) warnOfGaps(failures []*diag.Error, statements []*project.Statement, untyped []int) {
	var unread, unknown []diag.Span
	for _, failure := range failures {
		unread = append(unread, failure.Span)
	}
	for i, s := range statements {
		refusal := slices.IndexFunc(s.Problems, compare.IsRefusal)
		switch {
		case s.Class() == project.Unparsed:
			unread = append(unread, s.Err.At(s.Span).Span)
		case refusal >= 0:
			unread = append(unread, s.Problems[refusal].At(s.Span).Span)
		case len(s.Problems) > 0:
			unknown = append(unknown, s.Problems[0].At(s.Span).Span)
		case untyped[i] > 0:
			unknown = append(unknown, s.Span)
		}
	}
	if len(unread) > 0 {
		const format = "conversions may be missed in %s with errors, such as this one; castctl check lists the errors"
		a.warn(unread[0], format, render.Count(len(unread), "statement"))
	}
	if len(unknown) > 0 {
		const format = "conversions may be missed in %s with unknown tables, functions or placeholders, " +
			"such as this one; see --schema and --var"
		a.warn(unknown[0], format, render.Count(len(unknown), "statement"))
	}
}

func (a *Audit) groupByTable() {
	byName := map[string]*table{}
	for _, c := range a.Conversions {
		if c.Uncounted != "" {
			continue
		}
		if byName[c.Table] == nil {
			byName[c.Table] = newTable(c.stored)
			a.tables = append(a.tables, byName[c.Table])
		}
		byName[c.Table].add(c)
	}
}

// tablesNamed lists the table of exactly that name, or else those that the name can mean.
func (a *Audit) tablesNamed(name string) (found []*table) {
	for _, t := range a.tables {
		if t.Name == name {
			return []*table{t}
		}
		if analyzer.SameTable(t.Name, name) {
			found = append(found, t)
		}
	}
	return found
}

func (a *Audit) restrict(where Where, known []string) error {
	name := strings.ToLower(where.Table)
	if !slices.ContainsFunc(known, func(other string) bool { return analyzer.SameTable(other, name) }) {
		err := diag.Errorf(diag.Input, "--where names the table %s, which nothing defines", where.Table)
		return err.Hint(diag.DidYouMean(name, known))
	}
	for _, t := range a.tablesNamed(name) {
		if err := t.restrict(a.session, where.Condition); err != nil {
			return err
		}
	}
	return nil
}

// FoundHarm reports whether any value is harmed, or cannot be read.
func (a *Audit) FoundHarm() bool {
	return len(a.Unreadable) > 0 || slices.ContainsFunc(a.Conversions, func(c *Conversion) bool { return c.Harmed > 0 })
}

func textType(session *dialects.Session) types.Type {
	text, _ := session.Nearest(types.Of(types.String))
	return text
}
