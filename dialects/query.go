package dialects

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Partition is the rows of one window partition, in the window's order. Rows are numbered from 0.
type Partition interface {
	Len() int
	// Args gives the function's arguments in a row.
	Args(row int) []types.Value
	// Peers gives the rows from start up to but not including end that ORDER BY does not tell apart from a row.
	Peers(row int) (start, end int)
	// Frame gives the rows of a row's frame in the same way. An empty frame has start equal to end.
	Frame(row int) (start, end int)
	// EndsByRows reports whether this is a ROWS frame whose end is not UNBOUNDED FOLLOWING.
	EndsByRows() bool
	// IgnoresNulls reports whether the call says IGNORE NULLS.
	IgnoresNulls() bool
}

// OverPartition computes a window function. It fills results with one value for each row.
type OverPartition func(partition Partition, results []types.Value) *Fault

// Lambda calls a lambda that the user wrote. If the lambda fails it gives NULL, and eval
// reports the failure when the function that called it returns.
type Lambda func(parameters ...types.Value) types.Value

// Apply computes a function that takes lambdas. It receives the other arguments and the lambdas, each in order.
type Apply func(args []types.Value, lambdas []Lambda) (types.Value, *Fault)

// ChangeChecker is a Dialect that refuses UPDATE, DELETE or MERGE on some tables.
type ChangeChecker interface {
	CheckChange(table *Table, change *parser.Change) *diag.Error
}

// ColumnHider is a Dialect whose tables have columns that * leaves out, and that an INSERT may still name.
type ColumnHider interface {
	HiddenColumn(table *Table, name string) (types.Type, bool)
}

// PartitionReader is a Dialect whose tables have named partitions.
type PartitionReader interface {
	// InPartitions gives the test that a row lies in one of some partitions, or nil if their bounds are unknown.
	InPartitions(table *Table, names []parser.Name) (func(row []types.Value) bool, *diag.Error)
}

// CallChecker is a Dialect that refuses some clauses for some functions, such as a frame for LAG.
type CallChecker interface {
	// CheckCall is given each call of an aggregate or a window function.
	// Sorted says whether it has a window with ORDER BY, perhaps by name.
	CheckCall(call *parser.Call, sorted bool) *diag.Error
}

// FrameChooser is a Dialect that computes some functions over another frame than the one written.
type FrameChooser interface {
	ChooseFrame(call *parser.Call) *parser.Frame
}

// ResultSender is a Dialect whose server changes the values of some types as it sends them to the client.
type ResultSender interface {
	// Send binds that change for a column of a query's result. It reports false if there is none.
	Send(t types.Type) (Binding, bool)
}
