package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

func (b *binder) insert(syntax *parser.Insert) *Insert {
	if b.traits.HiveInserts {
		b.checkHiveForm(syntax)
	}
	b.useIf(syntax.SaysTable && !syntax.Overwrite, dialects.IntoTable, syntax.Table.Span)
	b.useIf(!syntax.SaysTable && syntax.Overwrite, dialects.OverwriteWithoutTable, syntax.Table.Span)
	if with := syntax.Query.With; len(with) > 0 && with[0].Name.Span.Start > syntax.Table.Span.Start {
		b.use(dialects.WithAfterInsert, with[0].Name.Span)
	}
	table := b.storedTable(syntax.Table)
	if table == nil {
		return &Insert{Source: b.insertSource(syntax.Query, nil)}
	}
	hasPartitionColumns := slices.ContainsFunc(table.Columns, isDeclaredPartition)
	b.useIf(hasPartitionColumns && syntax.Partition == nil, dialects.InsertWithoutPartition, syntax.Table.Span)
	return b.insertInto(table, syntax)
}

func isDeclaredPartition(column dialects.Column) bool {
	return column.Definition != nil && column.Definition.Partition && column.Definition.Generated == nil
}

func (b *binder) checkHiveForm(syntax *parser.Insert) {
	refuse := func(span diag.Span, message string) {
		b.report(diag.Errorf(diag.Type, "%s in %s", message, b.session.Engine.Name).Because(diag.Documented), span)
	}
	if syntax.Overwrite && !syntax.SaysTable {
		refuse(syntax.Table.Span, "INSERT OVERWRITE needs the word TABLE before the name")
	}
	if syntax.Overwrite && syntax.Columns != nil {
		refuse(syntax.Columns[0].Span, "INSERT OVERWRITE takes no column list")
	}
	for i, spec := range syntax.Partition {
		_, isCall := spec.Value.(*parser.Call)
		followsDynamic := i > 0 && syntax.Partition[i-1].Value == nil
		if isCall {
			refuse(spec.Value.Place(), "a static partition value must be a plain constant")
		} else if spec.Value != nil && followsDynamic {
			refuse(spec.Column.Span, "a static partition cannot follow a dynamic one")
		}
	}
}

// insertTarget is where one value of each source row goes.
type insertTarget struct {
	column *dialects.Column // It is nil if the column is unknown.
	index  int              // It is -1 for an unknown column, and for one that the engine hides.
}

func (b *binder) insertInto(table *Table, syntax *parser.Insert) *Insert {
	span := syntax.Table.Span
	insert := &Insert{Table: table, Overwrite: syntax.Overwrite, Store: b.session.Store(&table.Table)}
	row, dynamic := b.partitionValues(table, syntax)
	b.notePartition(insert, row)
	if insert.Overwrite && insert.Replaces != nil && insert.Partition == nil {
		b.rely(b.traits.DynamicOverwrite, span)
	}
	targets := b.insertTargets(table, syntax, row, dynamic)

	direct, isDirect := b.directValues(syntax.Query)
	if isDirect && syntax.Columns == nil {
		targets = fitTargets(targets, len(direct.Rows[0]))
	}
	insert.Source = b.insertSource(syntax.Query, targets)
	if insert.Source.Output().Open || (table.Open && syntax.Columns == nil) {
		return insert
	}
	values := outputs(insert.Source, syntax.Query)
	if syntax.Columns == nil {
		targets = fitTargets(targets, len(values))
	}
	if len(values) != len(targets) {
		b.wrongValueCount(table, len(targets), len(values), span)
		return insert
	}
	for position, target := range targets {
		value := values[position]
		if target.column != nil && !isDirect {
			value = b.assign(value, target.column, dialects.Assignment)
		}
		if target.index >= 0 {
			row[target.index] = value
		}
	}
	b.fillDefaults(row, table, span)
	rows := newProject(insert.Source, row, func(i int) string { return table.Columns[i].Name })
	insert.Source = b.withGenerated(rows, table, span)
	if what := b.unevaluatedInsert(table, syntax, targets); what != "" {
		insert.Source = unevaluated(insert.Source, what, span)
	}
	return insert
}

// unevaluatedInsert names what keeps castctl from knowing the table's rows after an INSERT, if anything does.
func (b *binder) unevaluatedInsert(table *Table, syntax *parser.Insert, targets []insertTarget) string {
	hasTransforms := table.Definition != nil && table.Definition.PartitionTransforms
	isHidden := func(target insertTarget) bool { return target.column != nil && target.index < 0 }
	switch {
	case syntax.ByPartition || (b.traits.PhysicalPartitions && syntax.Partition != nil):
		return "an INSERT into named partitions"
	case syntax.Overwrite && !b.traits.PhysicalPartitions && hasTransforms:
		return "an overwrite of partitions made by a transform"
	case slices.ContainsFunc(targets, isHidden):
		return "an INSERT into a hidden column"
	case b.fillsGenerated(syntax.Query, targets):
		b.use(dialects.ValueForGenerated, syntax.Table.Span)
		return "an INSERT that gives a generated column a value"
	}
	return ""
}

// fillsGenerated reports whether an INSERT gives a generated column anything but DEFAULT.
func (b *binder) fillsGenerated(query *parser.Query, targets []insertTarget) bool {
	values, isDirect := b.directValues(query)
	for position, target := range targets {
		if target.column == nil || generatorOf(target.column) == nil {
			continue
		}
		givesValue := func(row []parser.Expr) bool { return !isDefault(row[position]) }
		if !isDirect || slices.ContainsFunc(values.Rows, givesValue) {
			return true
		}
	}
	return false
}

// partitionValues reads the PARTITION clause. It gives a row that has just the static values, and the dynamic columns.
func (b *binder) partitionValues(table *Table, syntax *parser.Insert) (row []Expr, dynamic []int) {
	row = make([]Expr, len(table.Columns))
	if b.traits.PhysicalPartitions {
		return row, nil
	}
	for _, spec := range syntax.Partition {
		index := b.columnIndex(table, spec.Column)
		switch {
		case index < 0:
		case !table.Columns[index].Partition:
			b.reportf(spec.Column.Span, diag.Name, "%s is not a partition column of %s", spec.Column.Text, table.Name)
		case row[index] != nil || slices.Contains(dynamic, index):
			b.reportf(spec.Column.Span, diag.Name, "partition column %s is given twice", spec.Column.Text)
		case spec.Value == nil:
			dynamic = append(dynamic, index)
		default:
			row[index] = b.assign(b.expr(spec.Value), &table.Columns[index], dialects.PartitionSpec)
		}
	}
	for i, column := range table.Columns {
		isNamed := row[i] != nil || slices.Contains(dynamic, i)
		if syntax.Partition != nil && isDeclaredPartition(column) && !isNamed && b.result.Problems == nil {
			b.use(dialects.PartialPartition, syntax.Table.Span)
		}
	}
	return row, dynamic
}

// notePartition records which partitions an overwrite replaces.
func (b *binder) notePartition(insert *Insert, staticValues []Expr) {
	for i, column := range insert.Table.Columns {
		if column.Partition && !b.traits.PhysicalPartitions {
			insert.Replaces = append(insert.Replaces, i)
			insert.Partition = append(insert.Partition, staticValues[i])
		}
	}
	if slices.Contains(insert.Partition, nil) {
		insert.Partition = nil
	}
}

// insertTargets lists the columns that the source fills: those named or else all, and then the dynamic partitions.
func (b *binder) insertTargets(table *Table, syntax *parser.Insert, staticValues []Expr, dynamic []int) []insertTarget {
	targets := make([]insertTarget, 0, len(table.Columns))
	taken := make([]bool, len(table.Columns))
	take := func(index int) {
		targets = append(targets, insertTarget{column: &table.Columns[index], index: index})
		taken[index] = true
	}
	for _, name := range syntax.Columns {
		if hidden := b.hiddenColumn(table, name); hidden != nil {
			targets = append(targets, insertTarget{column: hidden, index: -1})
			continue
		}
		index := b.columnIndex(table, name)
		if index < 0 {
			targets = append(targets, insertTarget{index: -1})
			continue
		}
		if taken[index] || staticValues[index] != nil {
			b.reportf(name.Span, diag.Name, "column %s is given twice", name.Text)
		}
		take(index)
	}
	for index := range table.Columns {
		if syntax.Columns == nil && staticValues[index] == nil && !slices.Contains(dynamic, index) {
			take(index)
		}
	}
	for _, index := range dynamic {
		if !taken[index] {
			take(index)
		}
	}
	return targets
}

func (b *binder) hiddenColumn(table *Table, name parser.Name) *dialects.Column {
	hider, ok := b.session.Dialect.(dialects.ColumnHider)
	if !ok {
		return nil
	}
	columnType, isHidden := hider.HiddenColumn(&table.Table, name.Text)
	if !isHidden {
		return nil
	}
	return &dialects.Column{Name: name.Text, Type: columnType}
}

// fitTargets lets an INSERT with no column list leave out all columns, or just the generated ones.
func fitTargets(targets []insertTarget, values int) []insertTarget {
	if values == 0 {
		return nil
	}
	fillsItself := func(target insertTarget) bool { return isGenerated(target.column) }
	given := slices.DeleteFunc(slices.Clone(targets), fillsItself)
	if len(given) == values {
		return given
	}
	return targets
}

// directValues finds VALUES whose cells go straight into their columns, with no common type between the rows.
func (b *binder) directValues(query *parser.Query) (*parser.Values, bool) {
	values, isValues := query.Body.(*parser.Values)
	if !isValues || query.With != nil || query.OrderBy != nil || query.Limit != nil {
		return nil, false
	}
	return values, !b.traits.UnifyInsertRows || len(values.Rows) == 1
}

func (b *binder) insertSource(query *parser.Query, targets []insertTarget) Relation {
	syntax, isDirect := b.directValues(query)
	if !isDirect {
		return b.query(query)
	}
	fits := len(targets) == len(syntax.Rows[0])
	rows := b.rowsOf(syntax, func(position int, cell parser.Expr) Expr {
		if !fits {
			return b.storedValue(cell, nil, dialects.Assignment)
		}
		return b.storedValue(cell, targets[position].column, dialects.Assignment)
	})
	if rows == nil {
		return &Values{Shape: Shape{Open: true}}
	}
	values := &Values{Rows: rows}
	for _, cell := range rows[0] {
		values.Columns = append(values.Columns, &Column{Type: cell.Info().Type, Nullable: true, Span: cell.Info().Span})
	}
	return values
}
