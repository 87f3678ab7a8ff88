package hive

import (
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/parser"
)

func (d *dialect) Syntax() *parser.Syntax { return &syntax }

var syntax = parser.Syntax{
	Features: parser.BacktickNames | parser.BackslashEscapes | parser.AdjacentStrings | parser.MinusSetOperator |
		parser.FlatSetOperators | parser.FlatCommaJoins | parser.QuantifiedLike | parser.BareIntervals,
	Precedence:     hivelike.HivePrecedence(parser.IsNull, parser.IsTrue, parser.IsFalse),
	NumberSuffixes: []string{"Y", "S", "L", "D", "BD"},
	Escape:         hivelike.HiveEscape,
	TypedLiteral:   func(word string) bool { return word == "DATE" || word == "TIMESTAMP" },
}
