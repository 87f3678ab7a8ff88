package input

import (
	"math/bits"
	"slices"

	"github.com/castctl/castctl/internal/eight"
	"github.com/castctl/castctl/types"
)

// plainReader reads the rows that nearly every file consists of straight into their columns:
// the right number of cells, with no control character or doubled quote in them. It declines any other row.
type plainReader struct {
	*csvFormat
	columnOf    []int // by cell; -1 if it is not wanted
	longestNull int
}

func (f *csvFormat) newPlainReader(links []link) *plainReader {
	p := &plainReader{csvFormat: f, columnOf: slices.Repeat([]int{-1}, len(f.names))}
	for _, link := range links {
		p.columnOf[link.cell] = link.column
	}
	for _, null := range f.nulls {
		p.longestNull = max(p.longestNull, len(null))
	}
	return p
}

// read fills row from the row at an offset, and gives the offset of the next, or 0 if it declines.
func (p *plainReader) read(text string, at int, row []types.Value) int {
	delimiter := p.delimiter[0]
	if text[at] == delimiter || isLineEnd(text[at]) { // the row may be an empty one
		return 0
	}
	for i, column := range p.columnOf {
		start := at
		if at+8 >= len(text) {
			return 0
		}
		word := eight.Bytes(text[at : at+8])
		var found cell
		if byte(word) == '"' && p.quotes {
			at = findStop(text, start+1, '"') + 1
			isEmptyFirst := i == 0 && at-start == len(`""`)
			if at >= len(text) || text[at-1] != '"' || isEmptyFirst {
				return 0
			}
			found = cell{raw: text[start+1 : at-1], quoted: true}
		} else {
			// This is findStop written out, to save a call for each cell.
			marks := stops(word, delimiter)
			for marks == 0 {
				at += 8
				if at+8 >= len(text) {
					return 0
				}
				marks = stops(eight.Bytes(text[at:at+8]), delimiter)
			}
			at += bits.TrailingZeros64(marks) / 8
			found.raw = text[start:at]
		}
		if column >= 0 {
			row[column] = types.NewText(found.raw)
			if len(found.raw) <= p.longestNull && p.isNull(found) {
				row[column] = types.Value{}
			}
		}
		if text[at] != delimiter {
			if i < len(p.columnOf)-1 || !isLineEnd(text[at]) {
				return 0
			}
			return afterLineEnd(text, at)
		}
		at++
	}
	return 0 // The row has too many cells.
}

// stops searches eight bytes at once for the stop byte, or a control character up to CR.
// The lowest bit that is set in its result lies in the first such byte.
func stops(word uint64, stop byte) uint64 {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	// Subtracting n from every byte turns on the high bit of the first byte that is below n.
	zeroAtStop := word ^ ones*uint64(stop)
	isStop := (zeroAtStop - ones) &^ zeroAtStop
	isControl := (word - ones*('\r'+1)) &^ word
	return (isStop | isControl) & highs
}

// findStop gives the offset of the next stop byte or control character up to CR, or else the end of the text.
func findStop(text string, at int, stop byte) int {
	for ; at+8 <= len(text); at += 8 {
		if found := stops(eight.Bytes(text[at:]), stop); found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] != stop && text[at] > '\r' {
		at++
	}
	return at
}
