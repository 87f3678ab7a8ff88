package analyzer

import (
	"slices"

	"github.com/castctl/castctl/parser"
)

// The expressions in this file depend on more than one row, or give more than one. A relation below them
// (an Aggregate, a Window or a Generate) computes them, and they read the result from column Slot of its rows.

// AggregateCall is an aggregate, computed by an Aggregate.
type AggregateCall struct {
	Call
	Distinct bool
	Filter   Expr // It may be nil.
	Slot     int
	// OrderBy is the order in which the aggregate receives its rows, if the user gave one.
	OrderBy []OrderKey
}

// OrderKey is an expression to sort by.
type OrderKey struct {
	Expr                  Expr
	Descending, NullsLast bool
}

// GroupKey is a use of a key under grouping sets. It is NULL in the rows of a set that leaves the key out.
type GroupKey struct {
	Typed
	Operand Expr // Operand is the use as written.
	Slot    int
}

// Grouping is GROUPING or GROUPING_ID: a bit for each argument, which is 1 where the row's set leaves that key out.
type Grouping struct {
	Typed
	Args []Expr
	// BySet holds the result for each grouping set, and column Slot says which set a row is of.
	// It is nil under a plain GROUP BY, where the result is 0.
	BySet []int64
	Slot  int
}

// WindowCall is a function with OVER, computed by a Window.
type WindowCall struct {
	Call
	Distinct    bool
	Filter      Expr // It may be nil.
	OrderBy     []OrderKey
	IgnoreNulls bool
	Over        *WindowSpec
	Slot        int
}

// WindowSpec says which rows a WindowCall sees. Calls that name one window share it.
type WindowSpec struct {
	PartitionBy []Expr
	OrderBy     []OrderKey
	// Frame is the default one where the user wrote none.
	Frame Frame
}

// Frame is the rows of a partition that count for the current row.
type Frame struct {
	Unit       parser.FrameUnit
	Start, End FrameBound
}

// FrameBound is one end of a Frame.
type FrameBound struct {
	Kind   parser.BoundKind
	Offset Expr // It is nil unless Kind is Preceding or Following.
	// Edge and Key are set for an offset in a RANGE frame. Edge is the sort key moved by
	// the offset, and Key is the sort key in the same type. A walk does not enter them.
	Edge, Key Expr
}

// Generated is a column that a table function gives in a select list, computed by a Generate.
type Generated struct {
	Typed
	Slot int
}

// Operands implements Expr.
func (c *AggregateCall) Operands() []Expr {
	if c.Filter == nil && c.OrderBy == nil {
		return slices.Clip(c.Args)
	}
	return slices.Concat(withoutNils(c.Filter), c.Args, keyExprs(c.OrderBy))
}

// Operands implements Expr.
func (k *GroupKey) Operands() []Expr { return []Expr{k.Operand} }

// Operands implements Expr.
func (g *Grouping) Operands() []Expr { return g.Args }

// Operands implements Expr. Those of the WindowSpec are reached through the Window.
func (c *WindowCall) Operands() []Expr {
	return slices.Concat(withoutNils(c.Filter), c.Args, keyExprs(c.OrderBy))
}

// Exprs gives the keys and the frame offsets.
func (s *WindowSpec) Exprs() []Expr {
	offsets := withoutNils(s.Frame.Start.Offset, s.Frame.End.Offset)
	return slices.Concat(s.PartitionBy, keyExprs(s.OrderBy), offsets)
}

func keyExprs(keys []OrderKey) []Expr {
	var exprs []Expr
	for _, key := range keys {
		exprs = append(exprs, key.Expr)
	}
	return exprs
}
