package dialects

import "fmt"

// Meaning names an operation in no engine's words, such as "population deviation".
type Meaning string

// The meanings that are asked for by name. A conversion is named by the classes of its types, as in "text to date".
// Any other meaning only has to be spelled alike by the dialects that have it.
const (
	// AnyConversion converts @1 to the type @2.
	AnyConversion Meaning = "conversion"
	// Adjustment gives a nearby value of the type of @1. It follows a class, as in "text adjustment".
	Adjustment Meaning = "adjustment"
	// CharPadding removes the padding of the CHAR @1, or pads it to its length @n.
	CharPadding Meaning = "padding of a CHAR"
	// Guard gives the result @0 only for some values of the operand @1. It follows the class of that operand.
	Guard Meaning = "guard"
	// Recovery gives NULL where the result @0 fails.
	Recovery Meaning = "recovery"
	// RowsOfContainer is a table function that gives a row for each item of @1.
	RowsOfContainer Meaning = "rows of a container"
	// RowsOrNull is the same, but gives one row of NULL for a container that has no item.
	RowsOrNull Meaning = "rows of a container, or NULL"
	// ReadsFrame lists the window functions, aggregates aside, whose result depends on the frame.
	ReadsFrame Meaning = "reads the frame"
	// GroupingBits is the call that says which of its keys a grouping set leaves out.
	GroupingBits Meaning = "grouping bits"
	// PartitionByValue is the table option that makes a partition for each value of the declared columns @1.
	PartitionByValue Meaning = "partition by value"
	// StorageOptions are the first words of the table options that the engine takes.
	StorageOptions Meaning = "storage options"
)

// Meaning is that of printing the part for the time @1, which an engine needs if its patterns have no letter for it.
func (p DatePart) Meaning() Meaning {
	return Meaning(fmt.Sprintf("date field %d of width %d", p.Field, p.Width))
}

// Spellings lists the ways in which an engine can write each operation.
//
// A spelling is SQL with holes. @1, @2 and so on are the operands, and @* is all of them. @u is the operation's unit
// of time as a bare word, and @w is where an aggregate takes its OVER clause, if that is not at the end.
// In a conversion, @s is the scale of the type of @1, and @n is the length of the type @2.
// A spelling that is one call of holes and literals, or one operator, also tells what the user's SQL means.
//
// A spelling need not be exact, nor suit every type: each is run on both engines before it is used.
type Spellings map[Meaning][]string

// Speller is a Dialect that lists its spellings, so that SQL can be ported to it and from it.
type Speller interface {
	Spellings() Spellings
}
