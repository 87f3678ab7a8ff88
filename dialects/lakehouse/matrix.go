package lakehouse

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/types"
)

// The conversion page has every cell but those of JSON, which come from that type's own page.
//
//	I    implicit
//	E    only by CAST
//	F    only by CAST, and some values fail
//	-    refused
//	+ .  only by CAST, refused: assumed
const grid = `
              | TIN SMA INT BIG FLO DBL DEC STR DAT LTZ NTZ ITV BOO BIN ARR MAP STU VEC BMP JSN
TINYINT       |  I   I   I   I   E   I   I   I   -   E   -   -   E   -   -   -   -   -   -   E
SMALLINT      |  F   I   I   I   E   I   I   I   -   E   -   -   E   -   -   -   -   -   -   E
INT           |  F   F   I   I   E   I   I   I   -   E   -   -   E   -   -   -   -   -   -   E
BIGINT        |  F   F   F   I   E   I   I   I   -   E   -   -   E   -   -   -   -   -   -   E
FLOAT         |  F   F   F   F   I   I   F   I   -   E   -   -   E   -   -   -   -   -   -   E
DOUBLE        |  F   F   F   F   E   I   F   I   -   E   -   -   E   -   -   -   -   -   -   E
DECIMAL       |  F   F   F   F   E   I   F   I   -   E   -   -   E   -   -   -   -   -   -   E
STRING        |  F   F   F   F   F   F   F   I   I   I   I   I   I   F   -   -   -   F   -   E
DATE          |  -   -   -   -   -   -   -   I   I   I   I   -   -   -   -   -   -   -   -   E
TIMESTAMP_LTZ |  F   F   F   F   F   F   F   I   E   I   E   -   -   -   -   -   -   -   -   E
TIMESTAMP_NTZ |  -   -   -   -   -   -   -   I   I   I   I   -   -   -   -   -   -   -   -   E
INTERVAL      |  -   -   -   -   -   -   -   I   -   -   -   I   -   -   -   -   -   -   -   .
BOOLEAN       |  E   E   E   E   E   E   E   I   -   -   -   -   I   -   -   -   -   -   -   E
BINARY        |  -   -   E   E   -   -   -   E   -   -   -   -   -   I   -   -   -   -   -   -
ARRAY         |  -   -   -   -   -   -   -   E   -   -   -   -   -   -   F   -   -   E   -   E
MAP           |  -   -   -   -   -   -   -   E   -   -   -   -   -   -   -   F   -   -   -   E
STRUCT        |  -   -   -   -   -   -   -   E   -   -   -   -   -   -   -   -   F   -   -   E
VECTOR        |  -   -   -   -   -   -   -   E   -   -   -   -   -   -   E   -   -   E   -   .
BITMAP        |  -   -   -   -   -   -   -   -   -   -   -   -   -   -   -   -   -   -   E   -
JSON          |  F   F   F   F   F   F   F   F   +   +   +   .   F   .   F   +   +   .   -   I`

const gridNames = "TINYINT SMALLINT INT BIGINT FLOAT DOUBLE DECIMAL STRING DATE TIMESTAMP_LTZ " +
	"TIMESTAMP_NTZ INTERVAL BOOLEAN BINARY ARRAY MAP STRUCT VECTOR BITMAP JSON"

func matrixType(name string) dialects.MatrixType {
	member := hivelike.MatrixType(name, plain(kindNamed(name)))
	switch name {
	case "INTERVAL":
		member.Sample = types.Type{Kind: types.IntervalDayTime, Unit: "DAY"}
		member.Also = []types.Kind{types.IntervalYearMonth}
	case "VECTOR":
		member.Sample = vectorOf(3)
	}
	return member
}

func (d *dialect) buildMatrix() *dialects.Matrix {
	var members []dialects.MatrixType
	kinds := map[string]types.Kind{}
	for name := range strings.FieldsSeq(gridNames) {
		member := matrixType(name)
		members = append(members, member)
		kinds[name] = member.Sample.Kind
	}
	symbols := dialects.ParseGrid(grid)
	cellOf := func(from, to string) dialects.Cell {
		return d.cell(symbols.At(from, to), kinds[from], kinds[to])
	}
	return dialects.NewMatrix(members, cellOf,
		"Implicit means in expressions and as a function's argument. "+
			"Text also converts to a number there, though the table says CAST.",
		"INSERT has its own rule: it converts any number to any other, and never converts text to another type.",
		"STRING covers VARCHAR and CHAR. ARRAY, MAP and STRUCT convert member by member.")
}

func (d *dialect) cell(symbol string, from, to types.Kind) dialects.Cell {
	cell := dialects.Cell{
		Explicit: symbol != "-" && symbol != ".", Implicit: symbol == "I",
		ExplicitBasis: diag.Documented, ImplicitBasis: diag.Documented, Nullable: dialects.NullIfInput,
	}
	if symbol == "+" || symbol == "." {
		cell.ExplicitBasis = diag.Assumed
		cell.ImplicitBasis = diag.Assumed
	}
	if from == types.Vector && to == types.Array {
		cell.ImplicitBasis = diag.Disputed
	}
	if from == types.Array && to == types.Vector {
		cell.ExplicitBasis = diag.Disputed
	}
	switch {
	case !cell.Explicit:
		return cell
	case from == types.JSON && to != types.JSON:
		cell.Nullable = dialects.NullAlways
	case !d.lenientCasts: // A failure is an error, so it gives no NULL.
	case symbol == "F", from.IsInteger() && to == types.Decimal:
		cell.Nullable = dialects.NullOnOverflow
	case from == types.String && cell.Implicit && to != types.String:
		cell.Nullable = dialects.NullAlways
	}
	cell.Note = cellNote(from, to)
	cell.InsertDiffers = cell.Implicit != (from == to || isStored(from, to, cell.Implicit))
	return cell
}
