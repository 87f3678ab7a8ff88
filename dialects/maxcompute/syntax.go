package maxcompute

import (
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/parser"
)

func (d *dialect) Syntax() *parser.Syntax { return d.syntax() }

func (d *dialect) buildSyntax() *parser.Syntax {
	if d.newTypes {
		return &syntax
	}
	oldSyntax := syntax
	oldSyntax.Features |= parser.TrailingClausesBindLast
	return &oldSyntax
}

// literalTypes are the types whose name before a string makes a literal.
var literalTypes = []string{"DATE", "DATETIME", "TIMESTAMP", "TIMESTAMP_NTZ", "JSON"}

var syntax = parser.Syntax{
	Features: parser.BacktickNames | parser.BackslashEscapes | parser.AdjacentStrings | parser.RawStrings |
		parser.FullWidthPunctuation | parser.UnicodeNames | parser.MinusSetOperator | parser.FlatCommaJoins |
		parser.QuantifiedLike,
	Precedence:     hivelike.HivePrecedence(parser.IsNull),
	NumberSuffixes: []string{"Y", "S", "L", "F", "D", "BD"},
	Escape:         escape,
	TypedLiteral:   func(word string) bool { return slices.Contains(literalTypes, word) },
}

// escape reads \b, \t, \n, \r, \Z, \0 and three octal digits. Any other character stands for itself.
func escape(rest string) (text string, size int, ok bool) {
	if i := strings.IndexByte("btnrZ", rest[0]); i >= 0 {
		return "\b\t\n\r\x1a"[i : i+1], 1, true
	}
	if char, isOctal := octalEscape(rest); isOctal {
		return string(char), octalDigits, true
	}
	if rest[0] == '0' {
		return "\x00", 1, !startsWithDigit(rest[1:])
	}
	return rest[:1], 1, true
}

const octalDigits = 3

// octalEscape reads three octal digits up to 177. The engine does not take \000 before a further digit.
func octalEscape(rest string) (rune, bool) {
	if len(rest) < octalDigits {
		return 0, false
	}
	const asciiBits = 7
	code, err := strconv.ParseUint(rest[:octalDigits], 8, asciiBits)
	if err != nil {
		return 0, false
	}
	return rune(code), code > 0 || !startsWithDigit(rest[octalDigits:])
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }
