package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// groupBy is an analyzed GROUP BY clause.
type groupBy struct {
	keys  []Expr
	index exprSet
	sets  [][]int // It is nil unless the clause has ROLLUP, CUBE or GROUPING SETS.
}

// groupingBinder analyzes one GROUP BY clause.
type groupingBinder struct {
	*binder
	groupBy
	list *selectList
	// indexes remembers where each written key went, since Hive's form of grouping sets reaches one twice.
	indexes map[parser.Expr]int
}

func (b *binder) groupBy(syntax *parser.Select, list *selectList) groupBy {
	g := groupingBinder{binder: b, list: list, indexes: map[parser.Expr]int{}}
	g.index = exprSet{}
	sets := [][]int{nil}
	hasSets := false
	for _, element := range syntax.GroupBy {
		grouping, isGrouping := element.(*parser.Grouping)
		switch {
		case !isGrouping:
			sets = g.crossProduct(sets, [][]int{{g.key(element)}}, element.Place())
		case grouping.Kind == parser.GroupAll:
			g.allPlainItems(grouping.Span)
		default:
			hasSets = true
			b.useIf(len(syntax.GroupBy) > 1, dialects.KeysBesideSets, grouping.Span)
			sets = g.crossProduct(sets, g.setsOf(grouping), grouping.Span)
		}
	}
	if hasSets {
		g.sets = normalizeSets(sets, syntax.DistinctGroups)
	}
	return g.groupBy
}

// key analyzes one written key, and gives its index among the keys.
func (g *groupingBinder) key(syntax parser.Expr) int {
	if index, seen := g.indexes[syntax]; seen {
		return index
	}
	var key Expr
	if position, isOrdinal := g.ordinal(syntax, g.list); isOrdinal && g.traits.OrdinalsInGroupBy {
		key = g.itemAt(position, g.list, syntax.Place())
	} else {
		key = g.expr(syntax)
	}
	if holds(isComputedOverRows, key) {
		err := diag.Errorf(diag.Type, "GROUP BY cannot use an aggregate or a window function")
		key = g.refuse(err, syntax.Place())
	}
	g.indexes[syntax] = g.add(key)
	return g.indexes[syntax]
}

// add keeps a key that is written twice only once.
func (g *groupingBinder) add(key Expr) int {
	id := g.identities.of(key)
	if index, found := g.index[id]; found {
		return index
	}
	g.checkKey(dialects.Key, key)
	g.index[id] = len(g.keys)
	g.keys = append(g.keys, key)
	return g.index[id]
}

// allPlainItems is GROUP BY ALL: every select item with no aggregate in it is a key.
func (g *groupingBinder) allPlainItems(span diag.Span) {
	g.use(dialects.GroupByAll, span)
	if g.list.open {
		g.add(unknown(span))
	}
	g.addPlainItems()
}

func (g *groupingBinder) addPlainItems() {
	for _, item := range g.list.exprs {
		if !item.Info().Constant && !holds(isComputedOverRows, item) {
			g.add(refTo(item, item.Info().Span))
		}
	}
}

// setsOf spells out ROLLUP, CUBE or GROUPING SETS.
func (g *groupingBinder) setsOf(syntax *parser.Grouping) [][]int {
	g.useIf(!syntax.Suffix && syntax.Kind == parser.GroupingSets, dialects.SetsWithoutKeys, syntax.Span)
	if syntax.Suffix {
		g.useIf(syntax.Kind == parser.Rollup, dialects.WithRollup, syntax.Span)
		g.useIf(syntax.Kind != parser.Rollup, dialects.WithCube, syntax.Span)
		for _, key := range syntax.Keys {
			g.key(key)
		}
	}
	var units [][]int
	for _, element := range syntax.Elements {
		units = append(units, g.unitsOf(element)...)
	}
	switch syntax.Kind {
	case parser.Rollup:
		var sets [][]int
		for length := len(units); length >= 0; length-- {
			sets = append(sets, slices.Concat(units[:length]...))
		}
		return sets
	case parser.Cube:
		sets := [][]int{nil}
		for _, unit := range units {
			sets = g.crossProduct(sets, [][]int{unit, nil}, syntax.Span)
		}
		return sets
	default:
		return units
	}
}

// unitsOf gives the keys of one bracketed element. A ROLLUP or CUBE inside GROUPING SETS gives several.
func (g *groupingBinder) unitsOf(element []parser.Expr) [][]int {
	units := [][]int{nil}
	for _, key := range element {
		if nested, ok := key.(*parser.Grouping); ok {
			units = g.crossProduct(units, g.setsOf(nested), nested.Span)
			continue
		}
		_, isColumn := key.(*parser.Column)
		g.useIf(!isColumn, dialects.ComputedKeyInSets, key.Place())
		units = g.crossProduct(units, [][]int{{g.key(key)}}, key.Place())
	}
	return units
}

// crossProduct joins each set on the left with each on the right.
func (g *groupingBinder) crossProduct(left, right [][]int, span diag.Span) [][]int {
	if len(left)*len(right) > MaxGroupingSets {
		g.reportf(span, diag.Limit, "a GROUP BY may have at most %d grouping sets", MaxGroupingSets)
		return [][]int{nil}
	}
	if len(left) == 1 && len(right) == 1 {
		// A long plain GROUP BY would be copied again for each key.
		return [][]int{append(left[0], right[0]...)}
	}
	var product [][]int
	for _, first := range left {
		for _, second := range right {
			product = append(product, slices.Concat(first, second))
		}
	}
	return product
}

// normalizeSets sorts the keys of each set and drops repeated ones. GROUP BY DISTINCT drops repeated sets too.
func normalizeSets(sets [][]int, distinct bool) [][]int {
	var kept [][]int
	for _, set := range sets {
		keys := slices.Compact(slices.Sorted(slices.Values(set)))
		isSame := func(other []int) bool { return slices.Equal(other, keys) }
		if !distinct || !slices.ContainsFunc(kept, isSame) {
			kept = append(kept, keys)
		}
	}
	return kept
}

// groupingCall analyzes GROUPING or GROUPING_ID. The select list comes before GROUP BY, so resolveGrouping finishes it.
func (b *binder) groupingCall(syntax *parser.Call, function dialects.Function) Expr {
	keys := *b
	keys.aliasesFirst = false // Even in ORDER BY, an argument names a key before a select item.
	keys.groupedBy = nil
	call := asCall(keys.bindCall(syntax, function), syntax)
	if b.block == nil {
		err := diag.Errorf(diag.Type, "%s cannot stand here", syntax.Name)
		return b.refuse(err.Hint("It belongs in the select list, HAVING or ORDER BY."), syntax.Span, call.Args...)
	}
	grouping := &Grouping{Typed: Typed{Type: call.Type, Span: syntax.Span}, Args: call.Args}
	b.block.groupings = append(b.block.groupings, grouping)
	return grouping
}

// groupingIDColumn is the column that some engines have for GROUPING_ID of all the keys.
func (b *binder) groupingIDColumn(span diag.Span) Expr {
	grouping := &Grouping{Typed: Typed{Type: types.Of(types.BigInt), Span: span}}
	b.block.groupings = append(b.block.groupings, grouping)
	return grouping
}

// resolveGrouping works out a Grouping's result for each set. With no arguments it tells of all the keys.
func (b *binder) resolveGrouping(grouping *Grouping, groups groupBy, setSlot int) {
	if anyUnknown(grouping.Args...) || anyUnknown(groups.keys...) {
		return
	}
	args := grouping.Args
	if len(args) == 0 {
		args = groups.keys
	}
	var keys []int
	for _, arg := range args {
		key, isKey := groups.index[b.identities.of(arg)]
		if !isKey {
			b.reportf(arg.Info().Span, diag.Name, "%s is not a key of the GROUP BY", arg.Info().Span.Text())
			return
		}
		keys = append(keys, key)
	}
	b.useIf(groups.sets == nil, dialects.GroupingWithoutSets, grouping.Span)
	grouping.Slot = setSlot
	for _, set := range groups.sets {
		grouping.BySet = append(grouping.BySet, absenceBits(keys, set))
	}
}

// absenceBits has a bit for each key, with the first key highest. It is 1 if the set lacks that key.
func absenceBits(keys, set []int) int64 {
	var bits int64
	for _, key := range keys {
		bits <<= 1
		if !slices.Contains(set, key) {
			bits |= 1
		}
	}
	return bits
}

func newAggregate(input Relation, groups groupBy, calls []*AggregateCall) *Aggregate {
	var added []*Column
	for _, call := range calls {
		added = append(added, unnamedColumn(call))
	}
	if groups.sets != nil {
		for _, key := range groups.keys {
			added = append(added, &Column{Type: key.Info().Type, Nullable: true, Span: key.Info().Span})
		}
		added = append(added, &Column{Type: types.Of(types.BigInt)})
	}
	shape := input.Output().plus(added...)
	return &Aggregate{Shape: shape, Input: input, Keys: groups.keys, Calls: calls, Sets: groups.sets}
}

func unnamedColumn(expr Expr) *Column {
	info := expr.Info()
	return &Column{Type: info.Type, Nullable: info.Nullable, Span: info.Span}
}
