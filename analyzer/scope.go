package analyzer

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
)

// scope is the columns that an expression can name, in the order of the row.
type scope struct {
	columns    []scopeColumn
	openTables []string // These tables have further columns that castctl does not know.
	outer      *boundary
	byName     map[string][]int // Only a scope of many columns has it, from its first lookup on.
}

// boundary leads from a subquery, or the right side of a lateral join, to the scope round it.
type boundary struct {
	scope   *scope
	crossed bool         // A name was found in this scope or beyond it.
	reads   []*ColumnRef // These were found in this very scope.
	use     subqueryUse
	// parameters are those of the lambdas that the subquery stands in.
	parameters map[string]*Parameter
}

type scopeColumn struct {
	*Column
	table  string // It is in lower case, and may have dots.
	hidden bool   // USING merged it, so it needs its qualifier.
	merged bool   // It is the one that USING made of two.
}

func newScope(table string, shape *Shape, outer *boundary) *scope {
	s := &scope{columns: make([]scopeColumn, len(shape.Columns)), outer: outer}
	for i, column := range shape.Columns {
		s.columns[i] = scopeColumn{Column: column, table: table}
	}
	if shape.Open {
		s.openTables = []string{table}
	}
	return s
}

// beside gives the scope of a joined row.
func (s *scope) beside(right *scope) *scope {
	return &scope{
		columns:    slices.Concat(s.columns, right.columns),
		openTables: slices.Concat(s.openTables, right.openTables),
		outer:      s.outer,
	}
}

// makeNullable puts a nullable copy in place of each column, for the side that an outer join may fill with NULLs.
func makeNullable(columns []scopeColumn) {
	copies := make([]Column, len(columns))
	for i, column := range columns {
		copies[i] = *column.Column
		copies[i].Nullable = true
		columns[i].Column = &copies[i]
	}
}

func (s *scope) shape() Shape {
	shape := Shape{Columns: make([]*Column, len(s.columns)), Open: len(s.openTables) > 0}
	for i, column := range s.columns {
		shape.Columns[i] = column.Column
	}
	return shape
}

func (s *scope) names() []string {
	names := make([]string, len(s.columns))
	for i, column := range s.columns {
		names[i] = column.Name
	}
	return names
}

// find lists the columns that a name can mean. For a bare name, table is empty.
func (s *scope) find(table, name string) []int {
	var named, others []int
	for _, i := range s.candidates(make([]int, 0, 32), name) {
		switch column := &s.columns[i]; {
		case isSameName(column.Name, name):
			named = append(named, i)
		case column.OtherName != "" && isSameName(column.OtherName, name):
			others = append(others, i)
		}
	}
	// A column's other name counts only where no column of its table has that name.
	for _, i := range others {
		inSameTable := func(other int) bool { return s.columns[other].table == s.columns[i].table }
		if !slices.ContainsFunc(named, inSameTable) {
			named = append(named, i)
		}
	}
	return slices.DeleteFunc(named, func(i int) bool { return !s.columns[i].answersTo(table) })
}

// isSameName compares the lengths first, since that tells most names apart at once.
func isSameName(a, b string) bool { return len(a) == len(b) && strings.EqualFold(a, b) }

// candidates appends the columns that may have a name. Among a few, to look at each costs less than to index them.
func (s *scope) candidates(found []int, name string) []int {
	const mostUnindexed = 400
	if len(s.columns) > mostUnindexed {
		return append(found, s.index()[strings.ToLower(name)]...)
	}
	for i := range s.columns {
		if column := s.columns[i].Column; len(column.Name) == len(name) || len(column.OtherName) == len(name) {
			found = append(found, i)
		}
	}
	return found
}

func (s *scope) index() map[string][]int {
	if s.byName != nil {
		return s.byName
	}
	s.byName = make(map[string][]int, len(s.columns))
	for i, column := range s.columns {
		name := strings.ToLower(column.Name)
		s.byName[name] = append(s.byName[name], i)
		if other := strings.ToLower(column.OtherName); other != "" && other != name {
			s.byName[other] = append(s.byName[other], i)
		}
	}
	return s.byName
}

func (c scopeColumn) answersTo(table string) bool {
	if table == "" {
		return !c.hidden
	}
	return SameTable(c.table, table)
}

func (s *scope) isOpen(table string) bool {
	return slices.ContainsFunc(s.openTables, func(open string) bool { return table == "" || SameTable(open, table) })
}

func (s *scope) hasTable(table string) bool {
	return slices.ContainsFunc(s.columns, func(column scopeColumn) bool { return column.answersTo(table) })
}

func (s *scope) ref(index int, span diag.Span) *ColumnRef {
	return columnRef(s.columns[index].Column, index, span)
}

func columnRef(column *Column, index int, span diag.Span) *ColumnRef {
	typed := Typed{Type: column.Type, Nullable: column.Nullable, Span: span}
	return &ColumnRef{Typed: typed, Index: index, Column: column}
}

// isAmbiguous reports whether the columns that a name can mean differ. A subquery may select one column twice.
func (s *scope) isAmbiguous(found []int) bool {
	first := s.columns[found[0]]
	return slices.ContainsFunc(found[1:], func(index int) bool {
		other := s.columns[index]
		selectedTwice := other.Source != first.Source && isSameColumn(other.Source, first.Source)
		return other.table != first.table || !selectedTwice
	})
}

func isSameColumn(a, b Expr) bool {
	first, firstIsColumn := a.(*ColumnRef)
	second, secondIsColumn := b.(*ColumnRef)
	return firstIsColumn && secondIsColumn && first.Column == second.Column
}
