package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// selectBlock is one SELECT while it is analyzed. Its clauses are analyzed first, since they refer to each
// other, and then stacked in the order in which they run: aggregate, HAVING, window, QUALIFY, select list.
type selectBlock struct {
	syntax *parser.Select
	list   *selectList
	groups groupBy

	having, qualify Expr
	distributeBy    []Expr
	sortKeys        []SortKey

	// The expressions of all clauses add to these.
	aggregates   []*AggregateCall
	groupings    []*Grouping
	windowCalls  []*WindowCall
	windowSpecs  []*WindowSpec
	namedWindows map[string]*namedWindow
	generators   []*selectedGenerator
}

// selectQuery analyzes a SELECT, with the ORDER BY that follows it. It also gives the keys that sort its output.
func (b *binder) selectQuery(syntax *parser.Select, order []parser.OrderItem) (Relation, []SortKey) {
	input, rows := b.from(syntax.From)
	if syntax.Where != nil {
		input = newFilter(input, b.within(rows).condition(syntax.Where))
	}
	block := &selectBlock{syntax: syntax}
	inner := b.within(rows)
	inner.block = block
	inner.declareWindows(syntax.Windows)
	block.list = inner.selectList(syntax.Items)
	inner.groupByAndHaving()
	inner.laterClauses(order)
	return block.list.finish(inner.stack(input), syntax.Distinct, block.sortKeys), block.sortKeys
}

func newFilter(input Relation, condition Expr) Relation {
	if condition == nil {
		return input
	}
	return &Filter{Shape: *input.Output(), Input: input, Condition: condition}
}

func (b *binder) groupByAndHaving() {
	block := b.block
	clauses := *b
	if b.traits.AliasesInGroupBy {
		clauses.aliases = block.list.byName
	} else if b.traits.NarrowAliases {
		clauses.aliasAt = block.list.narrowAliases(block.syntax)
	}
	if block.syntax.Distinct && len(block.syntax.GroupBy) > 0 {
		b.use(dialects.DistinctWithGroupBy, block.syntax.GroupBy[0].Place())
	}
	keys := clauses
	keys.block = nil
	block.groups = keys.groupBy(block.syntax, block.list)

	if b.traits.AliasesInHaving {
		clauses.aliases = block.list.byName
	}
	clauses.noWindows = true
	if block.aggregates != nil || block.syntax.GroupBy != nil {
		clauses.groupedBy = block.groups.index
	} else if b.traits.SelectedNamesWin && block.syntax.Having != nil {
		clauses.aliasesFirst = true
		clauses.ambiguous = block.list.ambiguousNames(b.identities)
	}
	groupsByItems := b.traits.DistinctMakesGroups && block.syntax.Distinct && clauses.groupedBy == nil
	block.having = clauses.optionalCondition(block.syntax.Having)
	onlyHavingAggregates := clauses.groupedBy == nil && block.aggregates != nil && block.having != nil
	if onlyHavingAggregates && !groupsByItems && !b.traits.LooseGrouping && namesAlias(block.having) {
		b.use(dialects.AliasInGroupingHaving, block.syntax.Having.Place())
	}
	if groupsByItems && block.aggregates != nil {
		if block.windowCalls != nil || block.syntax.Qualify != nil {
			const message = "castctl cannot evaluate a window beside DISTINCT and a HAVING that aggregates"
			b.reportf(block.syntax.Having.Place(), diag.Unsupported, message)
		}
		items := groupingBinder{binder: b, groupBy: block.groups, list: block.list}
		items.addPlainItems()
		block.groups = items.groupBy
	}
}

// namesAlias reports whether an expression names a select item outside its aggregates.
func namesAlias(root Expr) (found bool) {
	Inspect(root, func(e Expr) bool {
		if ref, ok := e.(*Ref); ok && ref.Let == nil {
			found = true
		}
		_, isAggregate := e.(*AggregateCall)
		return !found && !isAggregate
	})
	return found
}

// laterClauses analyzes the clauses after HAVING, which all see the select list's aliases.
func (b *binder) laterClauses(order []parser.OrderItem) {
	block := b.block
	syntax := block.syntax
	clauses := *b
	clauses.aliases = block.list.byName
	for _, window := range syntax.Windows {
		clauses.namedWindow(window.Name)
	}
	if syntax.Qualify != nil {
		accepted := b.use(dialects.Qualify, syntax.Qualify.Place())
		block.qualify = clauses.condition(syntax.Qualify)
		hasNoWindow := block.windowSpecs == nil && !block.list.open && b.result.Problems == nil
		b.useIf(accepted && hasNoWindow, dialects.QualifyWithoutWindow, syntax.Qualify.Place())
	}
	if syntax.Distinct {
		for _, item := range block.list.exprs {
			b.checkKey(dialects.Key, item)
		}
	}
	if syntax.Layout != nil {
		b.use(dialects.DistributeBy, syntax.Layout[0].Place())
		block.distributeBy = clauses.exprs(unsortedLayout(syntax))
	}
	// castctl is one worker, so SORT BY, which sorts the rows of each worker, sorts them all.
	order = slices.Concat(order, syntax.SortBy, syntax.GroupOrder)
	windowsBefore := len(block.windowCalls)
	block.sortKeys = clauses.sortKeys(order, block.list, syntax.Distinct)
	if len(block.windowCalls) > windowsBefore {
		b.use(dialects.WindowInOrderBy, block.windowCalls[windowsBefore].Span)
	}
}

// unsortedLayout gives the keys that only spread or cluster the rows.
func unsortedLayout(syntax *parser.Select) []parser.Expr {
	return slices.DeleteFunc(slices.Clone(syntax.Layout), func(key parser.Expr) bool {
		return slices.ContainsFunc(syntax.SortBy, func(item parser.OrderItem) bool { return item.Expr == key })
	})
}

// stack puts the relations that the select list reads on top of the rows that WHERE kept.
func (b *binder) stack(input Relation) Relation {
	block := b.block
	grouped := block.aggregates != nil || block.syntax.GroupBy != nil || (block.having != nil && b.traits.HavingGroups)
	if block.having != nil && !grouped && !block.syntax.Distinct && b.result.Problems == nil {
		b.use(dialects.HavingWithoutGroups, block.syntax.Having.Place())
	}
	if grouped {
		b.checkGrouping(block.groups.keys, block.exprsAfterGrouping())
		input = newAggregate(input, block.groups, block.aggregates)
	}
	width := len(input.Output().Columns)
	for _, grouping := range block.groupings {
		b.resolveGrouping(grouping, block.groups, width-1)
	}
	if block.groups.sets != nil {
		b.useAggregatesOfKeys()
		b.markGroupKeys(width - 1 - len(block.groups.keys))
	}
	// A HAVING that names a window function by its alias has to wait for it.
	havingWaits := block.windowCalls != nil && block.having != nil && holds(isWindowCall, block.having)
	if !havingWaits {
		input = newFilter(input, block.having)
	} else if grouped {
		b.use(dialects.WindowAliasInHaving, block.syntax.Having.Place())
	}
	if block.windowSpecs != nil {
		input = newWindow(input, block.windowSpecs, block.windowCalls)
	}
	if havingWaits {
		input = newFilter(input, block.having)
	}
	input = newFilter(input, block.qualify)
	for _, generator := range block.generators {
		input = generator.over(input)
	}
	if len(block.distributeBy) > 0 {
		input = &Distribute{Shape: *input.Output(), Input: input, Keys: block.distributeBy}
	}
	return input
}

// useAggregatesOfKeys notes each aggregate whose argument is itself a key of the grouping sets.
func (b *binder) useAggregatesOfKeys() {
	isKey := func(arg Expr) bool {
		return b.identities.contains(b.block.groups.index, Uncast(arg)) && !anyUnknown(arg)
	}
	for _, call := range b.block.aggregates {
		b.useIf(slices.ContainsFunc(call.Args, isKey), dialects.AggregateOfSetKey, call.Span)
	}
}

// placesAfterGrouping gives the fields that hold the expressions which read grouped rows. Some may hold nil.
func (block *selectBlock) placesAfterGrouping() []*Expr {
	places := append(placesOf(block.list.exprs), &block.having, &block.qualify)
	for _, spec := range block.windowSpecs {
		places = append(places, placesOf(spec.PartitionBy)...)
		places = append(places, keyPlaces(spec.OrderBy)...)
		for _, bound := range []*FrameBound{&spec.Frame.Start, &spec.Frame.End} {
			places = append(places, &bound.Edge, &bound.Key)
		}
	}
	for _, generator := range block.generators {
		places = append(places, &generator.call)
	}
	return places
}

func (block *selectBlock) exprsAfterGrouping() []Expr {
	var exprs []Expr
	for _, place := range block.placesAfterGrouping() {
		exprs = append(exprs, *place)
	}
	return withoutNils(exprs...)
}

func (b *binder) markGroupKeys(firstSlot int) {
	marker := keyMarker{identities: b.identities, groups: b.block.groups, firstSlot: firstSlot}
	for _, place := range b.block.placesAfterGrouping() {
		marker.mark(place)
	}
	list := b.block.list
	for i, column := range list.columns {
		column.Source = list.exprs[i]
		column.Nullable = list.exprs[i].Info().Nullable
	}
}
