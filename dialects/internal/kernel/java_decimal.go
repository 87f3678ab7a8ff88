package kernel

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/castctl/castctl/types"
)

// JavaDecimalText prints a decimal of a scale as Java's BigDecimal does, with an exponent below 0.000001.
func JavaDecimalText(v types.Value, scale int) string {
	const leastPlainExponent = -6
	if -scale >= leastPlainExponent {
		return FormatExact(v, scale)
	}
	digits, negative := strings.CutPrefix(Unscaled(v, scale).String(), "-")
	exponent := len(digits) - 1 - scale
	if exponent >= leastPlainExponent {
		return FormatExact(v, scale)
	}
	text := joinAtPoint(digits[:1], digits[1:], false) + "E" + strconv.Itoa(exponent)
	if negative {
		return "-" + text
	}
	return text
}

// ASCIIDigits turns the digits of any script, such as full-width ones, into 0 to 9, as Java reads them.
func ASCIIDigits(text string) string { return strings.Map(asciiDigit, text) }

func asciiDigit(char rune) rune {
	if char < utf8.RuneSelf {
		return char
	}
	for _, digits := range unicode.Nd.R16 {
		if rune(digits.Lo) <= char && char <= rune(digits.Hi) {
			return '0' + (char-rune(digits.Lo))%10
		}
	}
	return char
}
