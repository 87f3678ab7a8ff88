package spark

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/types"
)

// The grid holds Cast.canCast and Cast.canAnsiCast, and the implicitCast of the two TypeCoercion objects.
//
//	I    implicit
//	A    implicit in strict mode, and otherwise only by CAST
//	E    only by CAST
//	L    only by CAST, in lenient mode
//	-    refused
const grid = `
                       | BOO TIN SMA INT BIG FLO DBL DEC STR BIN DAT LTZ NTZ IYM IDS ARR MAP STU
BOOLEAN                |  I   E   E   E   E   E   E   E   I   -   -   L   -   -   -   -   -   -
TINYINT                |  E   I   I   I   I   I   I   I   I   L   -   E   -   E   E   -   -   -
SMALLINT               |  E   I   I   I   I   I   I   I   I   L   -   E   -   E   E   -   -   -
INT                    |  E   I   I   I   I   I   I   I   I   L   -   E   -   E   E   -   -   -
BIGINT                 |  E   I   I   I   I   I   I   I   I   L   -   E   -   E   E   -   -   -
FLOAT                  |  E   I   I   I   I   I   I   I   I   -   -   E   -   -   -   -   -   -
DOUBLE                 |  E   I   I   I   I   I   I   I   I   -   -   E   -   -   -   -   -   -
DECIMAL                |  E   I   I   I   I   I   I   I   I   -   -   E   -   E   E   -   -   -
STRING                 |  A   I   I   I   I   I   I   I   I   I   I   I   I   E   E   -   -   -
BINARY                 |  -   -   -   -   -   -   -   -   I   I   -   -   -   -   -   -   -   -
DATE                   |  L   L   L   L   L   L   L   L   I   -   I   I   I   -   -   -   -   -
TIMESTAMP              |  L   E   E   E   E   E   E   E   I   -   I   I   I   -   -   -   -   -
TIMESTAMP_NTZ          |  -   -   -   -   -   -   -   -   I   -   I   I   I   -   -   -   -   -
INTERVAL YEAR TO MONTH |  -   E   E   E   E   -   -   E   I   -   -   -   -   I   -   -   -   -
INTERVAL DAY TO SECOND |  -   E   E   E   E   -   -   E   I   -   -   -   -   -   I   -   -   -
ARRAY                  |  -   -   -   -   -   -   -   -   E   -   -   -   -   -   -   I   -   -
MAP                    |  -   -   -   -   -   -   -   -   E   -   -   -   -   -   -   -   I   -
STRUCT                 |  -   -   -   -   -   -   -   -   E   -   -   -   -   -   -   -   -   I`

func matrixTypes() []dialects.MatrixType {
	var members []dialects.MatrixType
	for _, line := range strings.Split(strings.TrimSpace(grid), "\n")[1:] {
		name, _, _ := strings.Cut(line, "|")
		name = strings.TrimSpace(name)
		member := hivelike.MatrixType(name, plain(kindNames.Kind(name)))
		switch name {
		case "INTERVAL YEAR TO MONTH":
			member.Sample = types.Of(types.IntervalYearMonth)
		case "INTERVAL DAY TO SECOND":
			member.Sample = types.Of(types.IntervalDayTime)
		}
		members = append(members, member)
	}
	return members
}

func (d *dialect) buildMatrix() *dialects.Matrix {
	members := matrixTypes()
	samples := map[string]types.Type{}
	for _, member := range members {
		samples[member.Name] = member.Sample
	}
	symbols := dialects.ParseGrid(grid)
	cellOf := func(from, to string) dialects.Cell { return d.cell(symbols.At(from, to), samples[from], samples[to]) }
	return dialects.NewMatrix(members, cellOf,
		"Implicit means as a function's argument. Operators and CASE find a common type, which only widens numbers.",
		"INSERT follows spark.sql.storeAssignmentPolicy. By default it converts text to no other type.",
		"STRING covers VARCHAR and CHAR. ARRAY, MAP and STRUCT convert member by member.")
}

func (d *dialect) cell(symbol string, from, to types.Type) dialects.Cell {
	cell := dialects.Cell{
		Explicit:      symbol != "-" && (symbol != "L" || !d.ansi),
		Implicit:      symbol == "I" || (symbol == "A" && d.ansi),
		ExplicitBasis: diag.FromSource, ImplicitBasis: diag.FromSource, Nullable: dialects.NullIfInput,
	}
	cell.InsertDiffers = cell.Implicit != (symbol != "-" && d.stores(from, to))
	if !cell.Explicit {
		return cell
	}
	cell.Note = castNote(from.Kind, to.Kind, d.ansi)
	switch {
	case to.Kind == types.Decimal && from.Kind.IsExact() && !d.ansi:
		cell.Nullable = dialects.NullOnOverflow
	case givesNull(from, to, d.ansi):
		cell.Nullable = dialects.NullAlways
	}
	return cell
}

// onlyLenient reports whether a pair is one that strict mode and TRY_CAST refuse, and lenient mode allows.
func onlyLenient(from, to types.Kind) bool {
	isNumber := to.IsNumber() || to == types.Boolean
	switch from {
	case types.Date:
		return isNumber
	case types.TimestampLTZ:
		return to == types.Boolean
	case types.Boolean:
		return to == types.TimestampLTZ
	default:
		return from.IsInteger() && to == types.Binary
	}
}

// castNote says what a cast does to a value, where that may surprise.
func castNote(from, to types.Kind, ansi bool) string {
	switch {
	case from.IsText() && to.IsInteger() && ansi:
		return "The text must be digits with an optional sign. Text such as '1.0' fails."
	case from.IsText() && to.IsInteger():
		return "A fraction in the text is dropped. Text such as '1e3', or a number out of range, becomes NULL."
	case from.IsText() && to == types.Date:
		return "The text must start with yyyy-MM-dd, yyyy-MM or yyyy. Any time after the day is dropped."
	case from.IsText() && to == types.Boolean:
		return "The words are true, t, yes, y and 1, and false, f, no, n and 0."
	case from == types.Date && (to.IsNumber() || to == types.Boolean):
		return "The result is always NULL. Use unix_date or date_format."
	case from.IsFloat() && to.IsInteger() && !ansi:
		return "The fraction is dropped. A value out of range gives a wrong number, and NaN gives 0."
	case from.IsNumber() && to.IsInteger() && (from > to) && !ansi:
		return "Any fraction is dropped, and a value out of range wraps around."
	case from.IsNumber() && to.IsInteger() && from > to:
		return "Any fraction is dropped, and a value out of range fails."
	case to == types.Decimal && !from.IsInteger():
		return "Further fraction digits are rounded half up."
	case from.IsNumber() && to == types.TimestampLTZ, from == types.TimestampLTZ && to.IsNumber():
		return "The number counts seconds from 1970."
	}
	return ""
}
