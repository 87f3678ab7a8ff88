package lakehouse

import (
	"slices"

	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
)

func (d *dialect) Syntax() *parser.Syntax { return d.syntax() }

func (d *dialect) buildSyntax() *parser.Syntax {
	chosen := syntax
	if d.settings.Text(escapeSetting) != "quote" {
		chosen.Features |= parser.BackslashEscapes
	}
	if d.settings.Text(escapeSetting) != "backslash" {
		chosen.Features |= parser.DoubledQuotes
	}
	if d.settings.On(doubleQuoteSetting) {
		chosen.Features |= parser.DoubleQuotedNames
	}
	return &chosen
}

// literalTypes are the types whose name before a string makes a literal.
var literalTypes = []string{"DATE", "TIMESTAMP", "TIMESTAMP_LTZ", "TIMESTAMP_NTZ", "JSON"}

var syntax = parser.Syntax{
	Features: parser.BacktickNames | parser.AdjacentStrings | parser.RawStrings | parser.LeadingPoint |
		parser.UnicodeNames | parser.DoubleColonCast | parser.TryCast | parser.BracketArrays |
		parser.KeywordArrays | parser.QuantifiedLike | parser.MinusSetOperator | parser.BareValues,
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
		{parser.BetweenOperator, parser.InOperator, parser.LikeOperator, parser.ILike, parser.RLike},
		{parser.IsNull, parser.IsTrue, parser.IsFalse, parser.IsUnknown, parser.DistinctFrom},
		{parser.Not, parser.Bang},
		{parser.And},
		{parser.Or},
	},
	TrailingCommas: true,
	NumberSuffixes: []string{"Y", "S", "L", "F", "D", "BD"},
	Escape:         kernel.MySQLEscape,
	TypedLiteral:   func(word string) bool { return slices.Contains(literalTypes, word) },
}
