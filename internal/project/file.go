package project

import (
	"sort"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/parser"
)

// File is one parsed source.
type File struct {
	Source *diag.Source
	// IsSchema says that the file is only there to define tables.
	IsSchema   bool
	Statements []*Statement
	Comments   []diag.Span

	project     *Project
	definitions definitionsByTable
	scanner     *parser.Scanner // reads a statement again, if its syntax tree was not kept
	model       model           // it has no table unless the file is a model
	view        *Statement      // defines the model's table
}

// StatementAt gives the statement that holds an offset or else comes next. It is nil after the last.
func (f *File) StatementAt(offset int) *Statement {
	i := sort.Search(len(f.Statements), func(i int) bool { return f.Statements[i].Span.End >= offset })
	if i == len(f.Statements) {
		return nil
	}
	return f.Statements[i]
}

// fileState is what the statements so far have left for the next one.
type fileState struct {
	session *dialects.Session
	schema  string          // the one that the last USE chose
	exists  map[string]bool // the tables that are defined and not dropped, by qualified name
}

func (f *File) parse(session *dialects.Session, variables map[string]string) {
	f.definitions = definitionsByTable{}
	state := fileState{session: session, exists: map[string]bool{}}
	scanner := parser.NewScanner(f.Source, parser.Options{Variables: variables, Templates: true})
	// The syntax trees of a large file, such as a dump of INSERTs, would take many times its size.
	const largeFile = 1 << 20
	for {
		offset := scanner.Offset()
		entry, ok := scanner.Next(state.session.Syntax())
		if !ok {
			break
		}
		statement := &Statement{Entry: entry, Session: state.session, file: f, schema: state.schema}
		if entry.Err != nil && entry.Err.Kind == diag.Internal {
			statement.Fault = entry.Err.At(entry.Span)
		}
		f.Statements = append(f.Statements, statement)
		state.advance(statement)
		if _, isInsert := entry.Statement.(*parser.Insert); isInsert && len(f.Source.Text) > largeFile {
			f.scanner = scanner
			statement.offset = offset
			statement.reparses = true
			statement.Release()
		}
	}
	f.Comments = scanner.Comments()
	if f.model.table != nil {
		f.defineModel()
	}
}

func (f *fileState) advance(s *Statement) {
	switch syntax := s.Statement.(type) {
	case *parser.Set:
		changed, _, err := script.Set(f.session, syntax)
		if err == nil {
			f.session = changed
		} else if parser.Placeholders(s.Span.Text()) == nil {
			s.Problems = []*diag.Error{diag.From(err)}
		}
	case *parser.Other:
		if syntax.Use != "" {
			f.schema = strings.ToLower(syntax.Use)
		}
	case *parser.Drop:
		delete(f.exists, s.qualify(syntax.Name).String())
	case *parser.CreateTable:
		f.define(s, syntax.Name, syntax.IfNotExists)
	case *parser.CreateView:
		f.define(s, syntax.Name, syntax.IfNotExists)
	case *parser.AlterTable:
		f.define(s, syntax.Name, false)
	}
}

func (f *fileState) define(s *Statement, written parser.QualifiedName, ifNotExists bool) {
	name := s.qualify(written)
	if ifNotExists && f.exists[name.String()] {
		return
	}
	f.exists[name.String()] = true
	s.defines = name
	s.file.definitions[name.table()] = append(s.file.definitions[name.table()], s)
}
