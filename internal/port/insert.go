package port

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (w *walk) insert(syntax *parser.Insert) {
	w.tableWord(syntax)
	w.noteDynamicOverwrite(syntax)
	rows := w.query(syntax.Query)
	table, isKnown := w.statement.Catalog().Lookup(syntax.Table)
	if isKnown {
		columns := w.filledColumns(syntax, table)
		for _, row := range rows {
			for i := 0; len(row) == len(columns) && i < len(row); i++ {
				w.assign(row[i], columns[i])
			}
		}
	}
	switch isPhysical := w.traits[source].PhysicalPartitions; {
	case isPhysical == w.traits[target].PhysicalPartitions:
		if isKnown && syntax.Partition == nil && w.lacks(dialects.InsertWithoutPartition) {
			w.addPartitionClause(syntax, table)
		}
	case isPhysical && (syntax.Partition != nil || syntax.ByPartition):
		w.leave(syntax.Table.Span, "an INSERT into named partitions", w.label(target)+" has no named partitions",
			"Partition the table by a column, and give that column's value.")
	case syntax.Partition != nil:
		w.moveStaticValues(syntax, rows)
	}
}

// noteDynamicOverwrite notes an overwrite for which only the target may replace more partitions than get rows.
func (w *walk) noteDynamicOverwrite(syntax *parser.Insert) {
	doubt := w.traits[target].DynamicOverwrite
	isDynamic := slices.ContainsFunc(syntax.Partition, func(spec parser.Assignment) bool { return spec.Value == nil })
	if syntax.Overwrite && isDynamic && doubt.Text != "" && w.traits[source].DynamicOverwrite.Text == "" {
		w.findings = append(w.findings, Finding{
			Kind:    Rare,
			Span:    syntax.Table.Span,
			Message: w.label(target) + " may delete the partitions that this statement gives no rows",
			Advice:  doubt.Text,
			Cause:   "an overwrite of dynamic partitions",
		})
	}
}

// tableWord adds or removes the word TABLE before the name.
func (w *walk) tableWord(syntax *parser.Insert) {
	name := syntax.Table.Span
	needsWord := w.lacks(dialects.OverwriteWithoutTable) || w.traits[target].HiveInserts
	switch {
	case syntax.Overwrite && !syntax.SaysTable && needsWord:
		w.rewriteConstruct(dialects.OverwriteWithoutTable, edit.InsertBefore(name, "TABLE "))
	case !syntax.Overwrite && syntax.SaysTable && w.lacks(dialects.IntoTable):
		w.rewriteConstruct(dialects.IntoTable, w.removal(w.token(w.tokenAt(name.Start)-1).Span))
	}
}

// filledColumns lists the columns that the query of an INSERT fills. One that the table lacks is nil.
func (w *walk) filledColumns(syntax *parser.Insert, table *analyzer.Table) (columns []*dialects.Column) {
	named := func(name parser.Name) *dialects.Column {
		if i := table.Index(name.Text); i >= 0 {
			return &table.Columns[i]
		}
		return nil
	}
	var inClause, dynamic []*dialects.Column
	for _, spec := range syntax.Partition {
		if w.traits[source].PhysicalPartitions {
			break
		}
		inClause = append(inClause, named(spec.Column))
		if spec.Value == nil {
			dynamic = append(dynamic, named(spec.Column))
		}
	}
	for _, name := range syntax.Columns {
		columns = append(columns, named(name))
	}
	for i := range table.Columns {
		if syntax.Columns == nil && !slices.Contains(inClause, &table.Columns[i]) {
			columns = append(columns, &table.Columns[i])
		}
	}
	for _, column := range dynamic {
		if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// assign ports the conversion of a value on its way into a column, which may be nil.
func (w *walk) assign(value *term, column *dialects.Column) {
	if column == nil || value.types[source].Kind == types.Null {
		return
	}
	nearest, ok := w.nearest(column.Type)
	into := [2]types.Type{column.Type, nearest}
	isBounded := column.Type.Kind.IsText() && column.Type.Length > 0 && value.isFixed()
	isSame := value.types[source].Equal(into[source]) && value.types[target].Equal(into[target])
	if !ok || (isSame && !isBounded) || w.storedAlike(value, into) {
		return
	}
	w.implied(&operation{
		kind:     intoColumn,
		span:     value.span,
		ownTitle: fmt.Sprintf("storing %s in %s %s", value.name(), column.Name, w.typeName(source, column.Type)),
		operands: []*term{value},
		written:  sameOperand,
		into:     into,
	})
}

// storedAlike reports whether a value is a literal that both engines store alike.
// A dump of rows holds little else, and a search for each would take far longer.
func (w *walk) storedAlike(value *term, into [2]types.Type) bool {
	if value.literal == nil || value.text[source] != value.text[target] {
		return false
	}
	var outcomes [2]*compare.Outcome
	for side, session := range w.sessions {
		read, err := session.Literal(value.literal)
		if err != nil {
			return false
		}
		typed := analyzer.Typed{Type: read.Type, Constant: true}
		var stored analyzer.Expr = &analyzer.Constant{Typed: typed, Value: read.Value, Literal: value.literal}
		if !read.Type.Equal(into[side]) {
			from := analyzer.Describe(stored)
			request := dialects.CastRequest{From: from, To: into[side], Context: dialects.Assignment}
			conversion, err := session.Inserting().Cast(request)
			if err != nil {
				return false
			}
			stored = &analyzer.Cast{Typed: analyzer.Typed{Type: into[side]}, Operand: stored, Conversion: conversion}
		}
		outcomes[side] = probe.Compile(session, stored, nil).Into(dialects.Column{Name: "c", Type: into[side]}).Run()
	}
	isKnown := !outcomes[source].Unknown() && !outcomes[target].Unknown()
	return isKnown && compare.Agree(outcomes[source], outcomes[target])
}

func (w *walk) addPartitionClause(syntax *parser.Insert, table *analyzer.Table) {
	var names []string
	for _, column := range table.Columns {
		if column.Definition != nil && column.Definition.Partition {
			names = append(names, column.Name)
		}
	}
	if names != nil && syntax.Columns == nil {
		clause := edit.InsertAfter(syntax.Table.Span, " PARTITION ("+strings.Join(names, ", ")+")")
		w.rewriteConstruct(dialects.InsertWithoutPartition, clause)
	}
}

// moveStaticValues ports a PARTITION clause to an engine whose partition columns are filled like any others.
func (w *walk) moveStaticValues(syntax *parser.Insert, rows [][]*term) {
	const cause = "the PARTITION clause of an INSERT"
	word := w.tokenAt(syntax.Partition[0].Column.Span.Start) - 2
	clause := w.token(word).Span.Through(w.token(w.closing(word + 1)).Span)
	message := w.label(target) + " takes a partition's value from the row, and not from a PARTITION clause"
	var values, names []string
	for _, spec := range syntax.Partition {
		if spec.Value != nil {
			values = append(values, w.textOf(w.expr(spec.Value, use{}).span))
			names = append(names, w.textOf(spec.Column.Span))
		}
	}
	dynamic := len(syntax.Partition) - len(values)
	edits := []edit.Edit{w.removal(clause)}
	if syntax.Overwrite {
		edits[0] = edit.Replace(clause, "PARTITION (*)")
	}
	if syntax.Columns != nil && values != nil {
		last := syntax.Columns[len(syntax.Columns)-1]
		edits = append(edits, edit.InsertAfter(last.Span, ", "+strings.Join(names, ", ")))
	}
	isRendered := clause.Source.Written() != clause.Source && !clause.IsLiteral()
	for _, row := range rows {
		if values == nil {
			break
		}
		if len(row) <= dynamic || (dynamic > 0 && syntax.Columns != nil) || isRendered {
			w.findings = append(w.findings, Finding{Kind: Refused, Span: clause, Message: message, Cause: cause,
				Advice: "Remove the clause, and add its values to the select list."})
			return
		}
		added := edit.InsertAfter(w.endOfItem(row[len(row)-dynamic-1].span), ", "+strings.Join(values, ", "))
		added.Layer = aliasLayer + 1
		edits = append(edits, added)
	}
	w.rewrite(Refused, cause, message, edits...)
	if syntax.Overwrite && values != nil {
		w.findings = append(w.findings, Finding{Kind: Rare, Span: clause, Cause: cause,
			Message: "if the query gives no row, " + w.label(target) + " keeps the partition's old rows"})
	}
}

// endOfItem gives the last token of a select item, which may be its alias.
func (w *walk) endOfItem(expression diag.Span) diag.Span {
	if alias, ok := w.aliases[expression]; ok {
		return alias
	}
	return expression
}

// changeRows ports UPDATE, DELETE or MERGE.
func (w *walk) changeRows(syntax *parser.Change) {
	for _, cte := range syntax.With {
		w.query(cte.Query)
	}
	w.table(syntax.Source)
	w.clause(syntax.Where)
	table, isKnown := w.statement.Catalog().Lookup(syntax.Target.Name)
	for _, action := range syntax.Actions {
		w.clause(action.Condition)
		for position, assignment := range action.Assignments {
			value := w.expr(assignment.Value, use{})
			if isKnown && assignment.Column.Text != "" {
				position = table.Index(assignment.Column.Text)
			}
			if isKnown && position >= 0 && position < len(table.Columns) {
				w.assign(value, &table.Columns[position])
			}
		}
	}
}
