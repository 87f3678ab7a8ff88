package project

import (
	"context"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/schemafile"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// LoadSchema gives a runner the tables and views of the schemas, which may depend on each other in any order.
// It runs no query and keeps no setting. A view or CREATE TABLE AS that castctl cannot type gets unknown columns.
// A definition that cannot be read or that the engine refuses is left out, with a warning.
func LoadSchema(ctx context.Context, runner *script.Runner, inputs Inputs) error {
	runner.Refused = map[string]*diag.Error{}
	loader := schemaLoader{runner}
	p := gather(runner.Session, inputs)
	var waiting []*Statement
	for _, file := range p.all {
		definitions, err := loader.definitions(file)
		if err != nil {
			return err
		}
		waiting = append(waiting, definitions...)
	}
	for _, table := range p.declared {
		runner.Database.Add(table)
	}
	runner.Warn(p.Warnings...)
	waiting, err := loader.applyWhenReady(ctx, waiting)
	if err != nil {
		return err
	}
	loader.fallBackOn(p.overridden)
	waiting, err = loader.applyWhenReady(ctx, waiting)
	if err != nil {
		return err
	}
	// No definition is to come for the tables that these read, so a data file's own columns may now stand for one.
	for _, definition := range waiting {
		analyzed := runner.Database.Analyze(definition.Statement, definition.Session)
		if err := loader.apply(definition, analyzed); err != nil {
			return err
		}
	}
	return nil
}

type schemaLoader struct{ *script.Runner }

// leaveOut warns of a statement that cannot be used. It gives back only a fault of castctl's own.
func (l schemaLoader) leaveOut(cause *diag.Error) error {
	if cause.Kind == diag.Internal {
		return cause
	}
	message := "this statement of the schema is left out: " + cause.Message
	l.Warn(diag.Warning{Kind: diag.Ignored, Span: cause.Span.Written(), Message: message})
	return nil
}

// fallBackOn adds the described tables that are still missing, because their DDL was refused or reads the table itself.
func (l schemaLoader) fallBackOn(descriptions []schemafile.Table) {
	defined := map[string]bool{}
	for _, name := range l.Database.Schema.Names() {
		defined[name] = true
	}
	reader := typeReader{session: l.Session, known: map[string]types.Type{}}
	for _, described := range descriptions {
		if name := newTableName(described.Name).String(); !defined[name] {
			defined[name] = true
			l.Database.Add(reader.table(described))
		}
	}
	l.Warn(reader.warnings...)
}

// applyWhenReady applies each definition once the tables that it reads are defined. It returns those that never are.
func (l schemaLoader) applyWhenReady(ctx context.Context, waiting []*Statement) ([]*Statement, error) {
	isMissingTable := func(problem *diag.Error) bool { return problem.Missing.What == "table" }
	for ctx.Err() == nil {
		var blocked []*Statement
		for _, definition := range waiting {
			analyzed := analyzer.Analyze(definition.Statement, &l.Database.Schema, definition.Session)
			if slices.ContainsFunc(analyzed.Problems, isMissingTable) {
				blocked = append(blocked, definition)
			} else if err := l.apply(definition, analyzed); err != nil {
				return nil, err
			}
		}
		if len(blocked) == len(waiting) {
			return blocked, nil
		}
		waiting = blocked
	}
	return nil, ctx.Err()
}

// apply adds a definition to the database. A problem in a view's query is put off until the view is read.
func (l schemaLoader) apply(definition *Statement, analyzed *analyzer.Result) error {
	if err := analyzed.Err(); err != nil {
		if analyzed.Statement.Rows() == nil || diag.From(err).Kind == diag.Internal {
			if definition.defines != nil {
				l.Refused[definition.defines.table()] = diag.From(err)
			}
			return l.leaveOut(diag.From(err))
		}
		if define, ok := analyzed.Statement.(*analyzer.Define); ok && define.Table.View != nil {
			view := define.Table.View
			view.Relation = &analyzer.OpaqueRelation{
				Shape: view.Shape,
				What:  "this view: " + err.Error(),
				Span:  analyzed.Syntax.Place(),
			}
		}
	}
	l.Database.Apply(analyzed.Statement)
	return nil
}

// definitions gives the statements that define tables or add columns. A later CREATE replaces an earlier one.
func (l schemaLoader) definitions(f *File) ([]*Statement, error) {
	var definitions []*Statement
	for _, s := range f.Statements {
		var err error
		switch {
		case s.Fault != nil:
			err = s.Fault
		case s.Err != nil && !s.Prose && mayDefine(s.Span.Text()):
			err = l.leaveOut(s.Err)
		case s.Problems != nil:
			err = l.leaveOut(s.Problems[0])
		}
		if err != nil {
			return nil, err
		}
		switch syntax := s.Statement.(type) {
		case *parser.CreateTable:
			syntax.OrReplace = !syntax.IfNotExists
			definitions = append(definitions, s)
		case *parser.CreateView:
			syntax.OrReplace = !syntax.IfNotExists
			definitions = append(definitions, s)
		case *parser.AlterTable:
			if syntax.Added != nil {
				definitions = append(definitions, s)
			}
		}
	}
	if f.view != nil {
		definitions = append(definitions, f.view)
	}
	return definitions, nil
}

// mayDefine reports whether a statement that could not be read might have defined something.
func mayDefine(text string) bool {
	text = strings.ToUpper(text)
	if text == "" || strings.HasPrefix(text, "CREATE") || strings.HasPrefix(text, "ALTER") {
		return true
	}
	// A quote that is never closed swallows the statements after it.
	return strings.Contains(text, ";") && strings.Contains(text, "CREATE")
}
