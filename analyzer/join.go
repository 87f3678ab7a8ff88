package analyzer

import (
	"cmp"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (b *binder) join(syntax *parser.Join) (Relation, *scope) {
	b.useJoin(syntax)
	leftRows, left := b.from(syntax.Left)
	join := &Join{Kind: syntax.Kind, Left: leftRows}
	right := b.rightSide(join, syntax.Right, left)
	if join.Lateral && keepsRight(join.Kind) {
		const message = "the right side of a %s join cannot read the columns of its left side"
		b.reportf(syntax.Span, diag.Type, message, join.Kind)
	}
	width := len(left.columns) + len(right.columns)
	b.joinedColumns += width
	if width > MaxColumns || b.joinedColumns > MaxJoinedColumns {
		const message = "a join may have at most %d columns, and a statement's joins %d together"
		b.reportf(syntax.Span, diag.Limit, message, MaxColumns, MaxJoinedColumns)
		return join.Left, left
	}
	b.checkTableNames(syntax)
	both := left.beside(right)
	if syntax.On != nil {
		on := b.within(both)
		on.inJoin = true
		join.Condition = on.condition(syntax.On)
	}
	pairs := b.usingColumns(syntax, join, left, right)
	b.checkJoinKeys(join.Condition, len(left.columns))
	rows := joinedScope(join.Kind, left, right, both)
	join.Shape = rows.shape()
	if pairs == nil || isSemiOrAnti(join.Kind) {
		return join, rows
	}
	if !b.traits.UsingKeepsLeft {
		return b.mergeUsing(join, rows, pairs)
	}
	for _, pair := range pairs {
		if len(pair.indexes) == 2 {
			rows.columns[pair.indexes[1]].hidden = true
		}
	}
	return join, rows
}

// checkJoinKeys notes an equality of containers between the two sides of a join.
func (b *binder) checkJoinKeys(condition Expr, leftWidth int) {
	if both, ok := condition.(*Logic); ok && both.Operator == parser.And {
		b.checkJoinKeys(both.Left, leftWidth)
		b.checkJoinKeys(both.Right, leftWidth)
	}
	test, ok := condition.(*Call)
	if !ok || test.Operator != parser.Equal {
		return
	}
	first, firstIsColumn := test.Args[0].(*ColumnRef)
	second, secondIsColumn := test.Args[1].(*ColumnRef)
	if firstIsColumn && secondIsColumn && (first.Index < leftWidth) != (second.Index < leftWidth) {
		b.useIf(first.Type.Kind == types.Array || first.Type.Kind == types.Struct, dialects.ContainerJoinKey, test.Span)
	}
}

// checkTableNames looks for the name of a join's right table among those on its left.
func (b *binder) checkTableNames(syntax *parser.Join) {
	if b.traits.Constructs[dialects.RepeatedTableName].Refusal == "" {
		return
	}
	name := b.tableName(syntax.Right)
	b.useIf(name != "" && b.joinsTable(syntax.Left, name), dialects.RepeatedTableName, syntax.Right.Place())
}

func (b *binder) joinsTable(table parser.Table, name string) bool {
	if join, ok := table.(*parser.Join); ok {
		return b.joinsTable(join.Right, name) || b.joinsTable(join.Left, name)
	}
	return b.tableName(table) == name
}

// tableName gives the name that a table must not share, if it has one. That of a stored table includes its schema.
func (b *binder) tableName(table parser.Table) string {
	switch syntax := table.(type) {
	case *parser.NamedTable:
		last := len(syntax.Name.Parts) - 1
		if b.findCTE(syntax.Name.String()) != nil {
			return syntax.Alias.Name.Text
		}
		return qualifier(syntax.Name.Parts[:last]) + "." + cmp.Or(syntax.Alias.Name.Text, syntax.Name.Parts[last].Text)
	case *parser.DerivedTable:
		return syntax.Alias.Name.Text
	}
	return ""
}

func (b *binder) useJoin(syntax *parser.Join) {
	b.useIf(syntax.Natural, dialects.NaturalJoin, syntax.Span)
	b.useIf(isSemiOrAnti(syntax.Kind), dialects.SemiJoin, syntax.Span)
	b.useIf(isSemiOrAnti(syntax.Kind) && syntax.Kind != parser.LeftSemiJoin, dialects.AntiJoin, syntax.Span)
	if earlier, ok := syntax.Left.(*parser.Join); ok && isLateralView(earlier) != isLateralView(syntax) {
		b.useIf(isLateralView(earlier), dialects.JoinAfterLateralView, syntax.Right.Place())
		b.useIf(isLateralView(syntax), dialects.LateralViewAfterJoin, syntax.Right.Place())
	}
	needsNoCondition := syntax.Natural || syntax.Cross || syntax.Comma || isLateralView(syntax)
	if syntax.On == nil && syntax.Using == nil && !needsNoCondition {
		b.useIf(syntax.Kind == parser.InnerJoin, dialects.InnerJoinWithoutOn, syntax.Right.Place())
		b.useIf(syntax.Kind != parser.InnerJoin, dialects.OuterJoinWithoutOn, syntax.Right.Place())
	}
	switch right := syntax.Right.(type) {
	case *parser.FunctionTable:
		b.useIf(syntax.Kind != parser.InnerJoin && !right.LateralView, dialects.OuterJoinToFunction, right.Span)
	case *parser.DerivedTable:
		b.useIf(right.Lateral, dialects.LateralSubquery, right.Span)
	}
}

func isLateralView(join *parser.Join) bool {
	function, isFunction := join.Right.(*parser.FunctionTable)
	return isFunction && function.LateralView
}

// rightSide analyzes the right side of a join, and gives its scope.
// A lateral one sees the left row as an enclosing one.
func (b *binder) rightSide(join *Join, syntax parser.Table, left *scope) *scope {
	inner := b
	link := &boundary{scope: left}
	if mayReadLeft(syntax) {
		inner = b.within(&scope{outer: link})
	}
	relation, right := inner.from(syntax)
	right.outer = left.outer
	join.Right = relation
	join.Lateral = link.crossed
	return right
}

// mayReadLeft reports whether a table can read the columns of the tables before it.
func mayReadLeft(table parser.Table) bool {
	switch syntax := table.(type) {
	case *parser.FunctionTable:
		return true
	case *parser.DerivedTable:
		return syntax.Lateral
	case *parser.Join:
		return mayReadLeft(syntax.Right) || mayReadLeft(syntax.Left)
	}
	return false
}

func isSemiOrAnti(kind parser.JoinKind) bool {
	return kind != parser.InnerJoin && kind != parser.LeftJoin && kind != parser.RightJoin && kind != parser.FullJoin
}

// keepsRight reports whether a join can give a right row that no left row matches.
func keepsRight(kind parser.JoinKind) bool {
	kinds := []parser.JoinKind{parser.RightJoin, parser.FullJoin, parser.RightSemiJoin, parser.RightAntiJoin}
	return slices.Contains(kinds, kind)
}

// joinedScope gives the scope of a join's output. It changes and uses again both, which is that of its condition.
func joinedScope(kind parser.JoinKind, left, right, both *scope) *scope {
	switch kind {
	case parser.LeftSemiJoin, parser.LeftAntiJoin:
		return left
	case parser.RightSemiJoin, parser.RightAntiJoin:
		return right
	case parser.LeftJoin:
		makeNullable(both.columns[len(left.columns):])
	case parser.RightJoin:
		makeNullable(both.columns[:len(left.columns)])
	case parser.FullJoin:
		makeNullable(both.columns)
	}
	return both
}

// usingPair is a column that both sides of a join have.
type usingPair struct {
	name    string
	indexes []int  // They are its positions in the joined row.
	sides   []Expr // They are the left and the right column, converted to the common type.
	common  types.Type
}

// usingColumns adds the equalities of USING or NATURAL to a join's condition.
func (b *binder) usingColumns(syntax *parser.Join, join *Join, left, right *scope) []usingPair {
	names := syntax.Using
	if syntax.Natural {
		for _, column := range left.columns {
			if !column.hidden && len(right.find("", column.Name)) > 0 {
				names = append(names, parser.Name{Node: syntax.Node, Text: column.Name})
			}
		}
	}
	var pairs []usingPair
	for _, name := range names {
		pair := usingPair{name: name.Text}
		b.addSide(&pair, name, left, 0)
		b.addSide(&pair, name, right, len(left.columns))
		join.Condition = chain(parser.And, join.Condition, b.equate(&pair, name.Span), syntax.Span)
		pairs = append(pairs, pair)
	}
	return pairs
}

// addSide finds a USING column on one side, whose columns start at an offset in the joined row.
func (b *binder) addSide(pair *usingPair, name parser.Name, side *scope, offset int) {
	column := b.within(&scope{columns: side.columns, openTables: side.openTables}).bareColumn(name)
	if ref, ok := column.(*ColumnRef); ok {
		ref.Index += offset
		pair.indexes = append(pair.indexes, ref.Index)
	}
	pair.sides = append(pair.sides, column)
}

// equate converts the sides of a pair, and gives their equality.
func (b *binder) equate(pair *usingPair, span diag.Span) Expr {
	coercion, ok := b.coercion(dialects.Using, span, pair.sides)
	if !ok {
		return unknown(span)
	}
	b.useIf(pair.sides[0].Info().Type.Kind != pair.sides[1].Info().Type.Kind, dialects.UsingOfTwoTypes, span)
	pair.sides = b.route(pair.sides, coercion.Routes, dialects.Using, coercion.Rule)
	pair.common = coercion.Type
	equal := b.operator(parser.Equal, span, pair.sides...)
	// A dialect that names no common type leaves the conversion to the comparison.
	if test, isBound := equal.(*Call); isBound && pair.common.Kind == types.Unknown {
		pair.sides = test.Args
		pair.common = test.Args[0].Info().Type
	}
	return equal
}

// mergeUsing puts one merged column in front for each pair. The originals then need their qualifiers.
func (b *binder) mergeUsing(join *Join, rows *scope, pairs []usingPair) (Relation, *scope) {
	list := selectList{open: join.Open}
	for _, pair := range pairs {
		list.add(pair.name, b.mergedColumn(pair, join.Kind))
		for _, index := range pair.indexes {
			rows.columns[index].hidden = true
		}
	}
	merged := newScope("", &Shape{Columns: list.columns}, rows.outer).beside(rows)
	for i := range pairs {
		merged.columns[i].merged = true
	}
	list.addAll(rows)
	return list.project(join), merged
}

func (b *binder) mergedColumn(pair usingPair, kind parser.JoinKind) Expr {
	left := pair.sides[0]
	right := pair.sides[1]
	span := left.Info().Span
	var merged Expr
	if b.traits.UsingKeepsSide {
		merged = b.keptSide(kind, span, refTo(Uncast(left), span), refTo(Uncast(right), span))
	} else {
		merged = newCoalesce(pair.common, span, refTo(left, span), refTo(right, span))
	}
	// A row that an outer join keeps has only its own side to take the value from.
	keepsNullLeft := (kind == parser.LeftJoin || kind == parser.FullJoin) && left.Info().Nullable
	keepsNullRight := keepsRight(kind) && right.Info().Nullable
	lacksLeft := kind == parser.FullJoin && b.traits.FullUsingKeepsLeft
	merged.Info().Nullable = merged.Info().Nullable || keepsNullLeft || keepsNullRight || lacksLeft
	return merged
}

// keptSide gives the merged column in an engine that converts the two sides only to compare them.
func (b *binder) keptSide(kind parser.JoinKind, span diag.Span, left, right Expr) Expr {
	switch {
	case kind == parser.RightJoin:
		return right
	case kind == parser.FullJoin && !b.traits.FullUsingKeepsLeft:
		sides := []Expr{left, right}
		coercion, ok := b.coercion(dialects.Coalesce, span, sides)
		if !ok {
			return unknown(span)
		}
		return newCoalesce(coercion.Type, span, b.route(sides, coercion.Routes, dialects.Using, coercion.Rule)...)
	}
	return left
}
