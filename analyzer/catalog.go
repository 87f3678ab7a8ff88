package analyzer

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// Table is a table or a view.
type Table struct {
	dialects.Table
	View *Shared // It is nil for a stored table.
	// Open is set when it has further columns that castctl does not know.
	Open bool
	// Partial is set when its columns come from a list that may leave some out. Where it is read, an unknown
	// name is reported only if it is close to a known one, and then as an assumption.
	Partial bool
	// session is that of its CREATE TABLE, whose settings its generated columns keep. It may be nil.
	session *dialects.Session
}

func (t *Table) columnNames() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

// Catalog finds tables and views.
type Catalog interface {
	Lookup(name parser.QualifiedName) (*Table, bool)
	// Names lists them, for suggestions.
	Names() []string
}

// Schema is a Catalog that statements build up. The zero Schema is empty.
type Schema struct {
	byLastName map[string][]*Table
}

func lastPart(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// SameTable reports whether two lower-case dotted names can mean one table: one ends with the other.
func SameTable(a, b string) bool {
	return a == b || endsWithName(a, b) || endsWithName(b, a)
}

func endsWithName(dotted, name string) bool {
	before, found := strings.CutSuffix(dotted, name)
	return found && strings.HasSuffix(before, ".")
}

// Lookup finds the table of exactly that name, or else the only one that the name can mean.
func (s *Schema) Lookup(name parser.QualifiedName) (*Table, bool) {
	wanted := name.String()
	var matches []*Table
	for _, table := range s.byLastName[lastPart(wanted)] {
		if table.Name == wanted {
			return table, true
		}
		if SameTable(table.Name, wanted) {
			matches = append(matches, table)
		}
	}
	if len(matches) != 1 {
		return nil, false
	}
	return matches[0], true
}

// Tables lists the tables and views by name.
func (s *Schema) Tables() []*Table {
	var all []*Table
	for _, tables := range s.byLastName {
		all = append(all, tables...)
	}
	slices.SortFunc(all, func(a, b *Table) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Names implements Catalog.
func (s *Schema) Names() []string {
	var names []string
	for _, table := range s.Tables() {
		names = append(names, table.Name)
	}
	return names
}

// Add puts a table in, in place of any of the same name. Its name is in lower case.
func (s *Schema) Add(table *Table) {
	if s.byLastName == nil {
		s.byLastName = map[string][]*Table{}
	}
	s.remove(table.Name)
	key := lastPart(table.Name)
	s.byLastName[key] = append(s.byLastName[key], table)
}

func (s *Schema) remove(name string) {
	key := lastPart(name)
	if tables, ok := s.byLastName[key]; ok {
		s.byLastName[key] = slices.DeleteFunc(tables, func(t *Table) bool { return t.Name == name })
	}
}

// Apply makes the change, if any, that a statement makes to the catalog.
func (s *Schema) Apply(statement Statement) {
	switch statement := statement.(type) {
	case *Define:
		if statement.Extends != nil {
			s.remove(statement.Extends.Name)
		}
		s.Add(statement.Table)
	case *Drop:
		s.remove(statement.Table.Name)
	}
}
