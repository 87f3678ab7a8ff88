package spark

import (
	"slices"
	"strconv"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) Syntax() *parser.Syntax { return d.syntax() }

func (d *dialect) buildSyntax() *parser.Syntax {
	chosen := syntax
	if d.ansi && d.settings.On(doubleQuoteSetting) {
		chosen.Features |= parser.DoubleQuotedNames
	}
	return &chosen
}

// literalTypes are the types whose name before a string makes a literal.
var literalTypes = []string{"DATE", "TIMESTAMP", "TIMESTAMP_LTZ", "TIMESTAMP_NTZ"}

var syntax = parser.Syntax{
	Features: parser.BacktickNames | parser.BackslashEscapes | parser.AdjacentStrings | parser.RawStrings |
		parser.LeadingPoint | parser.TryCast | parser.QuantifiedLike | parser.MinusSetOperator,
	Precedence: [][]parser.Operator{
		{parser.Negate, parser.Plus, parser.BitNot},
		{parser.Multiply, parser.Divide, parser.Remainder, parser.IntDivide},
		{parser.Add, parser.Subtract, parser.Concat},
		{parser.BitAnd},
		{parser.BitXor},
		{parser.BitOr},
		{
			parser.Equal, parser.DoubleEqual, parser.NotEqual, parser.Less, parser.LessOrEqual, parser.Greater,
			parser.GreaterOrEqual, parser.NullSafeEqual,
		},
		{
			parser.BetweenOperator, parser.InOperator, parser.LikeOperator, parser.ILike, parser.RLike,
			parser.IsNull, parser.IsTrue, parser.IsFalse, parser.IsUnknown, parser.DistinctFrom,
		},
		{parser.Not, parser.Bang},
		{parser.And},
		{parser.Or},
	},
	TrimCharactersFirst: true,
	NumberSuffixes:      []string{"Y", "S", "L", "F", "D", "BD"},
	Escape:              escape,
	TypedLiteral:        func(word string) bool { return slices.Contains(literalTypes, word) },
}

// escape reads \uXXXX, \UXXXXXXXX and three octal digits up to 177. The other escapes are those of MySQL.
func escape(rest string) (text string, size int, ok bool) {
	type form struct{ start, end, base, bits int }
	digits := form{end: len("177"), base: 8, bits: 7}
	switch rest[0] {
	case 'u':
		digits = form{start: 1, end: len("uXXXX"), base: 16, bits: 16}
	case 'U':
		digits = form{start: 1, end: len("UXXXXXXXX"), base: 16, bits: 21}
	}
	if len(rest) >= digits.end {
		if code, err := strconv.ParseUint(rest[digits.start:digits.end], digits.base, digits.bits); err == nil {
			return string(rune(code)), digits.end, true
		}
	}
	return kernel.MySQLEscape(rest)
}

// nullPartition is NULL, which is how Spark reads a value of the default partition back.
var nullPartition types.Value

func (d *dialect) Traits() dialects.Traits {
	return dialects.Traits{
		ColumnName:          func(_ int, text string) string { return text },
		ValuesColumnName:    func(position int) string { return "col" + strconv.Itoa(position+1) },
		Constructs:          constructs,
		NullsLastDescending: true,
		AliasesInGroupBy:    true,
		AliasesInSelect:     true,
		CastsKeepNames:      true,
		BooleanConditions:   true,
		HavingGroups:        true,
		OrdinalsInGroupBy:   d.settings.On(groupOrdinalsSetting),
		OrdinalsInOrderBy:   d.settings.On(orderOrdinalsSetting),
		GroupingID:          "grouping__id",
		NullSkipsOperands:   true,
		MapFields:           true,
		UnifyInsertRows:     true,
		DynamicOverwrite:    d.dynamicOverwrite(),
		DefaultPartition:    &nullPartition,
		UsingKeepsSide:      true,
		SetsNeedRows:        true,
	}
}

func unparsed(advice string) dialects.Support { return dialects.Unparsed(diag.FromSource, advice) }

func refused(advice string) dialects.Support { return dialects.Refused(diag.FromSource, advice) }

var constructs = map[dialects.Construct]dialects.Support{
	dialects.OrderedAggregate:       unparsed("Sort the result with sort_array."),
	dialects.DistinctInWindow:       refused("Use size(collect_set(x) OVER (...))."),
	dialects.FilterInWindow:         refused("Put the condition in a CASE inside the call."),
	dialects.GroupsFrame:            unparsed("Use a ROWS or RANGE frame."),
	dialects.FrameExclusion:         unparsed("Remove EXCLUDE."),
	dialects.ReversedFrameOffsets:   refused("Write the earlier bound first."),
	dialects.Qualify:                unparsed("Compute the window function in a subquery, and filter it with WHERE."),
	dialects.GroupingWithoutSets:    refused("Add ROLLUP, CUBE or GROUPING SETS."),
	dialects.AliasInSortAggregate:   refused("Write the expression in the place of its alias."),
	dialects.RecursiveQuery:         unparsed("Join the table to itself, once for each level."),
	dialects.WindowInOrderBy:        refused("Select it with an alias, and sort by the alias."),
	dialects.LimitWithComma:         unparsed("Write LIMIT count OFFSET skipped."),
	dialects.JoinAfterLateralView:   unparsed("Put LATERAL VIEW after the last join, or in a subquery."),
	dialects.CorrelatedUnaggregated: refused("Select an aggregate such as max or first, or write a join."),
	dialects.SortedBranch:           unparsed("Put the branch in brackets."),
	dialects.PartialPartition:       refused("Name every partition column in the clause."),
	dialects.AnyOrAll:               unparsed("Use IN or EXISTS, or compare with min or max."),
	dialects.ChangeWithSource:       unparsed("Use MERGE."),
}
