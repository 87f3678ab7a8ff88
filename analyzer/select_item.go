package analyzer

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

func (b *binder) selectList(items []parser.SelectItem) *selectList {
	size := min(len(items), MaxColumns)
	list := &selectList{
		exprs:   make([]Expr, 0, size),
		columns: make([]*Column, 0, size),
		byName:  make(map[string]Expr, size),
	}
	inner := *b
	if b.traits.AliasesInSelect {
		inner.aliases = list.byName
	}
	for _, item := range items {
		if star, ok := item.Expr.(*parser.Star); ok {
			b.expandStar(star, list)
		} else {
			inner.selectItem(item, list)
		}
		if len(list.exprs) > MaxColumns {
			b.reportf(item.Expr.Place(), diag.Limit, "a query may have at most %d columns", MaxColumns)
			return &selectList{open: true}
		}
	}
	if star, ok := items[0].Expr.(*parser.Star); ok && star.Except != nil && len(list.exprs) == 0 && !list.open {
		b.reportf(star.Span, diag.Name, "EXCEPT leaves no column")
	}
	if b.block.generators != nil && len(items) > 1 {
		b.use(dialects.GeneratorBesideItems, b.block.generators[0].call.Info().Span)
	}
	return list
}

func (b *binder) selectItem(item parser.SelectItem, list *selectList) {
	if column, ok := item.Expr.(*parser.Column); ok && b.isColumnPattern(column) {
		b.reportf(column.Span, diag.Unsupported, "castctl cannot choose columns by a regular expression")
		list.open = true
		return
	}
	if call, ok := parser.Unparen(item.Expr).(*parser.Call); ok && b.givesRows(call, item) {
		b.selectGenerator(call, item.Aliases, list)
		return
	}
	if len(item.Aliases) > 1 {
		b.reportf(item.Aliases[1].Span, diag.Name, "%d names are given for one column", len(item.Aliases))
	}
	value := b.expr(item.Expr)
	if value.Info().Type.Kind.IsInterval() && b.traits.IntervalsAreOperands {
		err := diag.Errorf(diag.Type, "an INTERVAL is not a value in %s", b.session.Engine.Name)
		value = b.refuse(err.Hint("Add it to a date."), value.Info().Span, value)
	}
	name := b.itemName(item, len(list.exprs))
	column := list.add(name, value)
	list.open = list.open || hasPlaceholderName(item)
	if item.Aliases != nil && b.traits.AliasesInGroupBy {
		list.prefer(name, value)
	}
	if item.Aliases == nil && b.traits.CastsKeepNames {
		column.OtherName = castColumnName(item.Expr)
	}
}

func (b *binder) itemName(item parser.SelectItem, position int) string {
	if item.Aliases != nil {
		return item.Aliases[0].Text
	}
	switch syntax := parser.Unparen(item.Expr).(type) {
	case *parser.Column:
		return lastName(syntax).Text
	case *parser.Field:
		return syntax.Name.Text
	}
	return b.traits.ColumnName(position, item.Expr.Place().Text())
}

// hasPlaceholderName reports an item named by a placeholder, which can stand for any name or for a list of columns.
func hasPlaceholderName(item parser.SelectItem) bool {
	if item.Aliases != nil {
		return item.Aliases[0].Placeholder
	}
	column, ok := item.Expr.(*parser.Column)
	return ok && lastName(column).Placeholder
}

// castColumnName gives x for CAST(x AS T), and otherwise nothing.
func castColumnName(expr parser.Expr) string {
	cast, isCast := expr.(*parser.Cast)
	if !isCast {
		return ""
	}
	column, isColumn := cast.Operand.(*parser.Column)
	if !isColumn {
		return ""
	}
	return lastName(column).Text
}

// isColumnPattern reports a quoted name such as `(dt)?+.+`, by which some engines select several columns.
func (b *binder) isColumnPattern(column *parser.Column) bool {
	name := lastName(column)
	hasWildcard := strings.Contains(name.Text, ".+") || strings.Contains(name.Text, ".*")
	return name.Quoted && hasWildcard && len(b.scope.find("", name.Text)) == 0
}

func (b *binder) expandStar(star *parser.Star, list *selectList) {
	b.hasStar = true
	table := qualifier(star.Qualifier)
	if !b.scope.hasTable(table) && !b.scope.isOpen(table) {
		b.expandFields(star, list)
		return
	}
	mustExist := func(name parser.Name) {
		b.column(&parser.Column{Node: name.Node, Parts: append(slices.Clip(star.Qualifier), name)})
	}
	replacements := map[string]Expr{}
	for _, item := range star.Replace {
		mustExist(item.Aliases[0])
		replacements[strings.ToLower(item.Aliases[0].Text)] = b.expr(item.Expr)
	}
	for _, name := range star.Except {
		mustExist(name)
	}
	for i, column := range b.scope.columns {
		if !column.answersTo(table) || hasName(star.Except, column.Name) {
			continue
		}
		value, replaced := replacements[strings.ToLower(column.Name)]
		if !replaced {
			value = b.scope.ref(i, star.Span)
		}
		list.add(column.Name, value).OtherName = column.OtherName
	}
	list.open = list.open || b.scope.isOpen(table)
}

// expandFields handles a * whose qualifier is no table here.
func (b *binder) expandFields(star *parser.Star, list *selectList) {
	table := qualifier(star.Qualifier)
	switch {
	case table == "":
		b.reportf(star.Span, diag.Name, "* needs a table to read from")
		return
	case len(b.scope.find("", lastPart(table))) > 0:
		b.reportf(star.Span, diag.Unsupported, "castctl cannot expand the fields of %s", table)
	default:
		b.reportf(star.Span, diag.Name, "no table here is called %s", table)
	}
	list.open = true
}

func hasName(names []parser.Name, wanted string) bool {
	return slices.ContainsFunc(names, func(name parser.Name) bool { return strings.EqualFold(name.Text, wanted) })
}
