package analyzer

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (b *binder) aggregateCall(syntax *parser.Call, function dialects.Function) Expr {
	b.useIf(syntax.Filter != nil, dialects.AggregateFilter, syntax.Span)
	b.useIf(syntax.WithinGroup, dialects.WithinGroup, syntax.Span)
	b.useIf(syntax.OrderBy != nil && !syntax.WithinGroup, dialects.OrderedAggregate, syntax.Span)
	if function.OrderedSet {
		if !syntax.WithinGroup || len(syntax.OrderBy) != 1 {
			err := diag.Errorf(diag.Type, "%s needs WITHIN GROUP (ORDER BY x), with one key", syntax.Name)
			return b.refuse(err, syntax.Span)
		}
		withKey := *syntax
		withKey.Args = append([]parser.Expr{syntax.OrderBy[0].Expr}, syntax.Args...)
		syntax = &withKey
	}

	// The arguments read single rows, where no other aggregate can stand and columns win over aliases.
	inner := *b
	inner.block = nil
	inner.inAggregate = true
	inner.aliasesFirst = false
	inner.groupedBy = nil
	call := &AggregateCall{
		Call:     inner.callOverRows(syntax, function, b.block.hasPlainKeys()),
		Distinct: syntax.Distinct,
		Filter:   inner.optionalCondition(syntax.Filter),
		OrderBy:  inner.orderKeys(syntax.OrderBy),
	}
	if b.scope.outer != nil && readsOnlyOuterRows(call.Args) {
		err := diag.Errorf(diag.Unsupported, "castctl cannot evaluate an aggregate of only an outer query's columns")
		return b.refuse(err.Hint("Compute it in the outer query."), syntax.Span, call.Operands()...)
	}
	if b.block == nil {
		err := diag.Errorf(diag.Type, "the aggregate %s cannot stand here", syntax.Name)
		err = err.Hint("Aggregates belong in the select list, HAVING and ORDER BY, and not inside each other.")
		return b.refuse(err, syntax.Span, call.Operands()...)
	}
	if holds(isComputedOverRows, call.Operands()...) {
		err := diag.Errorf(diag.Type, "%s cannot take an alias of an aggregate or a window function", syntax.Name)
		return b.refuse(err, syntax.Span, call.Operands()...)
	}
	if b.aliasesFirst {
		b.useIf(b.namesSelectItem(syntax.Args), dialects.AliasInSortAggregate, syntax.Span)
	}
	b.checkCall(syntax, false)
	b.applyNullTreatment(&call.Call, syntax)
	call.Slot = len(b.scope.columns) + len(b.block.aggregates)
	b.block.aggregates = append(b.block.aggregates, call)
	return call
}

// callOverRows binds an aggregate or a window function. Even with constant arguments, it depends on the rows.
// With hasRows, it never sees an empty set of them.
func (b *binder) callOverRows(syntax *parser.Call, function dialects.Function, hasRows bool) Call {
	call := asCall(b.bindCall(syntax, function), syntax)
	if call.Type.Kind == types.Unknown && function.Role == dialects.Counts {
		call.Type = types.Of(types.BigInt)
	}
	call.Constant = false
	if !hasRows || !b.traits.TightNullability {
		call.Nullable = call.Binding.Nullable != dialects.NullNever
	}
	return call
}

// hasPlainKeys reports a GROUP BY with no grouping sets, whose every group has a row. The block may be nil.
func (block *selectBlock) hasPlainKeys() bool {
	if block == nil || block.syntax == nil || block.syntax.GroupBy == nil {
		return false
	}
	_, hasSets := block.syntax.GroupBy[0].(*parser.Grouping)
	return !hasSets
}

// applyNullTreatment makes an aggregate pass over NULLs where the call says IGNORE NULLS.
func (b *binder) applyNullTreatment(call *Call, syntax *parser.Call) {
	if syntax.Nulls == parser.IgnoreNulls {
		call.Binding.SeesNull = false
	}
	if syntax.Nulls == parser.RespectNulls && !call.Binding.SeesNull && call.Binding.Accumulate != nil {
		b.reportf(syntax.Span, diag.Unsupported, "castctl does not know what RESPECT NULLS does to %s", syntax.Name)
	}
}

// namesSelectItem reports whether some expressions have a bare name that the select list has too.
func (b *binder) namesSelectItem(exprs []parser.Expr) bool {
	for _, expr := range exprs {
		if word, isBare := bareWord(expr); isBare && b.alias(word) != nil {
			return true
		}
	}
	return false
}

// holds reports whether one of some expressions has a matching node in it, or names a select item that has.
func holds(matches func(Expr) bool, exprs ...Expr) bool {
	found := false
	before := func(at *Cursor) bool {
		if at.Expr == nil {
			return false
		}
		found = found || matches(at.Expr)
		return !found
	}
	for _, expr := range exprs {
		Visitor{Before: before, FollowRefs: true}.WalkExpr(expr)
	}
	return found
}

func isWindowCall(expr Expr) bool {
	_, ok := expr.(*WindowCall)
	return ok
}

func isComputedOverRows(expr Expr) bool {
	switch expr.(type) {
	case *AggregateCall, *WindowCall, *Grouping, *Generated:
		return true
	}
	return false
}

// checkGrouping refuses a column that is neither grouped by nor inside an aggregate.
func (b *binder) checkGrouping(keys, exprs []Expr) {
	if b.traits.LooseGrouping || anyUnknown(keys...) {
		return
	}
	grouped := b.identities.setOf(keys)
	for _, expr := range exprs {
		if column := b.ungrouped(expr, grouped); column != nil {
			err := diag.Errorf(diag.Name, "column %s is not in the GROUP BY", column.Column.Name)
			b.report(err.Hint("Group by it, or put it inside an aggregate."), column.Span)
		}
	}
}

// ungrouped gives the first column that an expression reads outside the keys and the aggregates, or nil.
func (b *binder) ungrouped(expr Expr, keys exprSet) *ColumnRef {
	// An expression of unknown type may be an aggregate that castctl does not know.
	if expr.Info().Type.Kind == types.Unknown {
		return nil
	}
	// The keys are searched last, since that costs most.
	column := b.ungroupedWithin(expr, keys)
	if column == nil || b.identities.contains(keys, expr) {
		return nil
	}
	return column
}

// ungroupedWithin is ungrouped for an expression that is not itself a key.
func (b *binder) ungroupedWithin(expr Expr, keys exprSet) *ColumnRef {
	switch node := expr.(type) {
	case *AggregateCall:
		return nil
	case *ColumnRef:
		if node.Depth == 0 {
			return node
		}
	case *Subquery:
		return b.ungroupedOuterColumn(node, keys)
	}
	for _, operand := range expr.Operands() {
		if column := b.ungrouped(operand, keys); column != nil {
			return column
		}
	}
	return nil
}

func (b *binder) ungroupedOuterColumn(subquery *Subquery, keys exprSet) *ColumnRef {
	for _, outer := range subquery.OuterColumns {
		seenFromOutside := *outer
		seenFromOutside.Depth = 0
		if !b.identities.contains(keys, &seenFromOutside) {
			return outer
		}
	}
	return nil
}
