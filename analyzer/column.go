package analyzer

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// A column's name has at most a catalog, a schema and a table before it.
const longestQualifier = 3

// countedColumn resolves a name that the user wrote, and counts it towards the statement's coverage.
func (b *binder) countedColumn(name *parser.Column) Expr {
	resolved := b.column(name)
	b.result.Coverage.Columns++
	if !anyUnknown(resolved) {
		b.result.Coverage.Typed++
	}
	return resolved
}

// column resolves a dotted name: the longest prefix that names a column, and then its fields.
func (b *binder) column(name *parser.Column) Expr {
	for _, part := range name.Parts {
		if part.Placeholder {
			return b.unfilled(part.Text, name.Span)
		}
	}
	if item, ok := b.aliasAt[name]; ok {
		return refTo(item, name.Span)
	}
	first := name.Parts[0]
	if parameter, ok := b.parameters[strings.ToLower(first.Text)]; ok {
		typed := Typed{Type: parameter.Type, Nullable: true, Span: first.Span}
		return b.fields(&ParameterRef{Typed: typed, Parameter: parameter}, name.Parts[1:])
	}
	if len(name.Parts) == 1 {
		if item := b.alias(first.Text); item != nil && b.aliasWins(item, first.Text) {
			if b.ambiguous[strings.ToLower(first.Text)] {
				err := diag.Errorf(diag.Name, "the select list has more than one %s", first.Text)
				return b.refuse(err.Hint("Give the columns different aliases."), name.Span)
			}
			return refTo(item, name.Span)
		}
		if b.block != nil && b.traits.GroupingID != "" && strings.EqualFold(first.Text, b.traits.GroupingID) {
			return b.groupingIDColumn(name.Span)
		}
	}
	return b.searchScopes(name)
}

// bareColumn resolves a name from a list of columns, as USING has.
func (b *binder) bareColumn(name parser.Name) Expr {
	return b.column(&parser.Column{Node: name.Node, Parts: []parser.Name{name}})
}

// alias gives the select item that a bare name can mean here, or nil.
func (b *binder) alias(name string) Expr { return b.aliases[strings.ToLower(name)] }

// aliasWins decides between a select item and the columns that have the same name.
func (b *binder) aliasWins(item Expr, name string) bool {
	if b.aliasesFirst {
		return true
	}
	found := b.scope.find("", name)
	switch {
	case len(found) == 0:
		return !b.scope.isOpen("")
	case b.scope.isAmbiguous(found):
		return b.traits.SelectedNamesWin
	case b.groupedBy == nil:
		return false
	}
	column := b.scope.ref(found[0], diag.Span{})
	return b.ungrouped(column, b.groupedBy) != nil && !isSameColumn(item, column)
}

// searchScopes looks in the current row, and then in each enclosing one.
func (b *binder) searchScopes(name *parser.Column) Expr {
	var crossed []*boundary
	rows := b.scope
	for {
		if resolved := b.columnIn(rows, name, crossed); resolved != nil {
			for _, link := range crossed {
				link.crossed = true
			}
			return resolved
		}
		if rows.outer == nil {
			return b.missingColumn(name)
		}
		if rows.outer.parameters[strings.ToLower(name.Parts[0].Text)] != nil {
			err := diag.Errorf(diag.Unsupported, "castctl cannot read a lambda's parameter inside a subquery")
			return b.refuse(err, name.Span)
		}
		crossed = append(crossed, rows.outer)
		rows = rows.outer.scope
	}
}

// columnIn resolves a name in one scope, which lies beyond the crossed boundaries. It gives nil if it is not there.
func (b *binder) columnIn(rows *scope, name *parser.Column, crossed []*boundary) Expr {
	for last := min(len(name.Parts)-1, longestQualifier); last >= 0; last-- {
		table := qualifier(name.Parts[:last])
		span := name.Span.Through(name.Parts[last].Span)
		found := rows.find(table, name.Parts[last].Text)
		if len(found) == 0 {
			// In t.x, where t is a known table, t is not also an unknown struct column of another table.
			startsWithTable := last == 0 && len(name.Parts) > 1 && rows.hasTable(qualifier(name.Parts[:1]))
			if rows.isOpen(table) && !startsWithTable {
				return unknown(name.Span)
			}
			continue
		}
		if rows.isAmbiguous(found) {
			err := diag.Errorf(diag.Name, "column %s is ambiguous", span.Text())
			err = err.Hint("Put the name of its table before it, or give the columns different aliases.")
			return b.refuse(err, span)
		}
		b.useIf(rows.columns[found[0]].merged, dialects.BareUsingColumn, span)
		ref := rows.ref(found[0], span)
		ref.Depth = len(crossed)
		if ref.Depth > 0 {
			link := crossed[ref.Depth-1]
			link.reads = append(link.reads, ref)
		}
		return b.fields(ref, name.Parts[last+1:])
	}
	return nil
}

func qualifier(parts []parser.Name) string { return parser.QualifiedName{Parts: parts}.String() }

func lastName(column *parser.Column) parser.Name { return column.Parts[len(column.Parts)-1] }

func (b *binder) unfilled(text string, span diag.Span) Expr {
	err := diag.Errorf(diag.Name, "the placeholder in %s has no value", text).Hint("Fill it with --var NAME=VALUE.")
	err.Missing = diag.Missing{What: "placeholder", Name: text}
	return b.refuse(err, span)
}

func (b *binder) missingColumn(name *parser.Column) Expr {
	if strings.HasPrefix(name.Parts[0].Text, "@") {
		err := diag.Errorf(diag.Unsupported, "castctl does not know the value of %s", name.Span.Text())
		return b.refuse(err, name.Span)
	}
	column := lastName(name).Text
	for _, table := range b.scanned {
		if hidden := b.hiddenColumn(table, lastName(name)); hidden != nil {
			return opaque(hidden.Type, "the hidden column "+column, name.Span)
		}
	}
	suggestion := b.suggest(column, b.scope.names)
	if b.readsPartial && suggestion == "" {
		return unknown(name.Span)
	}
	err := diag.Errorf(diag.Name, "unknown column %s", name.Span.Text()).Hint(suggestion)
	if b.readsPartial {
		err = err.Hint("If the table has this column, add it to the list of its columns.").Because(diag.Assumed)
	}
	table := qualifier(name.Parts[:len(name.Parts)-1])
	if table != "" && !b.scope.hasTable(table) {
		err = err.Hint("No table here is called " + table + ".")
	}
	err.Missing = diag.Missing{What: "column", Name: column}
	return b.refuse(err, name.Span)
}
