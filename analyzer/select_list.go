package analyzer

import (
	"strings"

	"github.com/castctl/castctl/parser"
)

// selectList is the output of a SELECT, followed by any keys that only its ORDER BY needs.
type selectList struct {
	exprs   []Expr
	columns []*Column
	hidden  int  // This many columns at the end are there only for ORDER BY.
	open    bool // There are further columns that castctl does not know.

	byName     map[string]Expr // The item that each lower-case name means.
	repeats    []*Column       // The items whose name an earlier one has.
	aliasCount map[string]int  // How many items prefer was given for each name.
}

// add puts an item at the end, where other clauses can find it by its name, and gives its column.
func (l *selectList) add(name string, item Expr) *Column {
	column := itemColumn(name, item)
	l.exprs = append(l.exprs, item)
	l.columns = append(l.columns, column)
	if l.byName == nil {
		l.byName = map[string]Expr{}
	}
	key := strings.ToLower(name)
	if l.byName[key] == nil {
		l.byName[key] = item
	} else if name != "" {
		l.repeats = append(l.repeats, column)
	}
	return column
}

func itemColumn(name string, item Expr) *Column {
	column := unnamedColumn(item)
	column.Name = name
	column.Source = item
	if ref, isColumn := item.(*ColumnRef); isColumn {
		column.Stored = ref.Column.Stored
	}
	return column
}

// newProject computes some expressions over a relation. The function gives the name of each column.
func newProject(input Relation, exprs []Expr, name func(position int) string) *Project {
	columns := make([]*Column, len(exprs))
	for i, expr := range exprs {
		columns[i] = itemColumn(name(i), expr)
	}
	return &Project{Shape: Shape{Columns: columns}, Input: input, Exprs: exprs}
}

// addAll passes on every column of some rows.
func (l *selectList) addAll(rows *scope) {
	for i, column := range rows.columns {
		l.add(column.Name, rows.ref(i, column.Span))
	}
}

// prefer makes an aliased item the meaning of its name, in place of plain columns that have it too.
func (l *selectList) prefer(alias string, item Expr) {
	if l.aliasCount == nil {
		l.aliasCount = make(map[string]int, cap(l.exprs))
	}
	key := strings.ToLower(alias)
	l.aliasCount[key]++
	if l.aliasCount[key] == 1 {
		l.byName[key] = item
	}
}

// ambiguousNames gives the lower-case names that different items share.
func (l *selectList) ambiguousNames(identities *identities) map[string]bool {
	names := map[string]bool{}
	for _, column := range l.columns {
		name := strings.ToLower(column.Name)
		if !anyUnknown(column.Source) && identities.of(column.Source) != identities.of(l.byName[name]) {
			names[name] = true
		}
	}
	return names
}

// named gives the item that a bare name stands for, or nil.
func (l *selectList) named(expr parser.Expr) Expr {
	if column, ok := expr.(*parser.Column); ok && len(column.Parts) == 1 {
		return l.byName[strings.ToLower(column.Parts[0].Text)]
	}
	return nil
}

// narrowAliases finds the places where the trait NarrowAliases lets a name mean a select item.
func (l *selectList) narrowAliases(block *parser.Select) map[parser.Expr]Expr {
	places := map[parser.Expr]Expr{}
	for _, key := range block.GroupBy {
		if item, isColumn := l.named(key).(*ColumnRef); isColumn {
			places[key] = item
		}
	}
	if test, ok := block.Having.(*parser.Operation); ok && test.Operator.IsComparison() {
		if item := l.named(test.Operands[0]); item != nil {
			places[test.Operands[0]] = item
		}
	}
	return places
}

func (l *selectList) project(input Relation) Relation {
	return &Project{Shape: Shape{Columns: l.columns, Open: l.open}, Input: input, Exprs: l.exprs}
}

// finish computes the list, drops repeated rows, sorts, and drops the hidden keys.
func (l *selectList) finish(input Relation, distinct bool, keys []SortKey) Relation {
	relation := l.project(input)
	if distinct {
		relation = &Distinct{Shape: *relation.Output(), Input: relation}
	}
	if keys != nil {
		relation = &Sort{Shape: *relation.Output(), Input: relation, Keys: keys}
	}
	if l.hidden == 0 {
		return relation
	}
	visible := &Project{Shape: Shape{Columns: l.columns[:len(l.columns)-l.hidden], Open: l.open}, Input: relation}
	for i, column := range visible.Columns {
		visible.Exprs = append(visible.Exprs, columnRef(column, i, column.Span))
	}
	return visible
}
