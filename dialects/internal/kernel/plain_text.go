package kernel

import (
	"github.com/castctl/castctl/internal/eight"
	"github.com/castctl/castctl/types"
)

// Nearly all text in real data has a plain form, which every grammar reads alike. The
// readers here take those forms in one pass, and leave anything else to the full grammars.

// byteAt gives one byte of a word, counting from the lowest.
func byteAt(word uint64, index int) int { return int(uint8(word >> (8 * index))) }

// The lengths of the plain temporal forms.
const (
	plainDateLength      = len("2006-01-02")
	plainTimestampLength = len("2006-01-02 15:04:05")
)

// scanPlain reads exactly yyyy-mm-dd or yyyy-mm-dd hh:mm:ss, if that day and time exist.
func (c *Civil) scanPlain(text string) bool {
	if len(text) != plainDateLength && len(text) != plainTimestampLength {
		return false
	}
	// XOR with the pattern turns a digit into its value, and the right separator into 0.
	const dateSeparators, clockSeparators = 0xff0000ff00000000, 0x0000ff0000ff0000
	date := eight.Bytes(text) ^ eight.Bytes("0000-00-")
	dayTens, dayOnes := text[8]-'0', text[9]-'0'
	if !eight.AreDigits(date) || date&dateSeparators != 0 || dayTens > 9 || dayOnes > 9 {
		return false
	}
	date = eight.Pairs(date)
	c.Year = byteAt(date, 0)*100 + byteAt(date, 2)
	c.Month = byteAt(date, 5)
	c.Day = int(dayTens*10 + dayOnes)
	if len(text) == plainTimestampLength {
		clock := eight.Bytes(text[11:]) ^ eight.Bytes("00:00:00")
		if text[10] != ' ' || !eight.AreDigits(clock) || clock&clockSeparators != 0 {
			return false
		}
		clock = eight.Pairs(clock)
		c.Hour = byteAt(clock, 0)
		c.Minute = byteAt(clock, 3)
		c.Second = byteAt(clock, 6)
	}
	return c.Valid()
}

// PlainTimestamp reads exactly yyyy-mm-dd or yyyy-mm-dd hh:mm:ss, from the year 1, as a wall clock.
// A dialect with a grammar of its own can try this first.
func PlainTimestamp(text string) (types.Value, bool) {
	var civil Civil
	ok := civil.scanPlain(text)
	if !ok || civil.Year == 0 {
		return types.Value{}, false
	}
	return civil.Value(), true
}
