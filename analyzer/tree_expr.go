package analyzer

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Expr is a typed expression: a pointer to one of the types that embed Typed.
type Expr interface {
	Info() *Typed
	// Operands are the expressions directly under it. What a Ref points to is
	// not among them, so that a walk visits each node once.
	Operands() []Expr
}

// Typed is what every expression has.
type Typed struct {
	Type     types.Type
	Nullable bool
	Constant bool // It reads no row, and is the same every time.
	Span     diag.Span
}

// Info gives the part that every expression has.
func (t *Typed) Info() *Typed { return t }

// Operands is empty for a leaf.
func (*Typed) Operands() []Expr { return nil }

// Constant is a value known without running anything.
type Constant struct {
	Typed
	Value   types.Value
	Literal *parser.Literal // It is nil if the user did not write the value.
}

// ColumnRef reads a column of the current row, or of an enclosing row if Depth is above 0.
// Each subquery and each lateral join between the reference and the column adds one to Depth.
type ColumnRef struct {
	Typed
	Depth, Index int
	Column       *Column
	// Of is set where the user wrote no reference: the analyzer reads this column of
	// that query to convert it, for a set operation, an INSERT or an IN.
	Of parser.Body
}

// Cast converts its operand.
type Cast struct {
	Typed
	Operand    Expr
	Context    dialects.Context
	Conversion dialects.Conversion
	// Rule says why an inserted cast is there; Conversion.Rule says what it does.
	Rule dialects.Rule
	Try  bool
	Into *dialects.Column // Into is the column that an assignment fills.
}

// Implicit reports whether the engine inserted the cast.
func (c *Cast) Implicit() bool { return c.Context != dialects.ExplicitCast }

// Basis is how firmly the cast is known: the more doubtful of why it is there and what it does.
func (c *Cast) Basis() diag.Basis {
	why := c.Rule.Basis
	what := c.Conversion.Rule.Basis
	if why == "" || (what.Doubtful() && !why.Doubtful()) {
		return what
	}
	return why
}

// Call applies an operator or a function.
type Call struct {
	Typed
	Name     string
	Operator parser.Operator // It is empty for a function.
	Args     []Expr
	Binding  dialects.Binding
	// Interval is set when the call builds an INTERVAL. Args are then its amounts.
	Interval *parser.Interval
	// Field is set when the call reads that field of a struct.
	Field string
}

// EquatesUsing reports whether the call compares the two columns that one name of a USING or NATURAL join stands for.
func (c *Call) EquatesUsing() bool {
	return c.Operator == parser.Equal && c.Args[0].Info().Span == c.Args[1].Info().Span
}

// Logic is AND or OR, in three-valued logic.
type Logic struct {
	Typed
	Operator    parser.Operator
	Left, Right Expr
	// NullIfEither makes it NULL when one side is, even if the other side would decide it.
	NullIfEither bool
	// NullIfLeft does so only for the left side.
	NullIfLeft bool
	// ComputesBoth makes a failure on the right count even if the left decides.
	ComputesBoth bool
}

// Case gives the result of the first test that is true. IF, NULLIF, NVL2 and DECODE become one too.
type Case struct {
	Typed
	Tests   []Expr
	Results []Expr // There is one for each test, and then the ELSE.
}

// Coalesce gives its first argument that is not NULL.
type Coalesce struct {
	Typed
	Args []Expr
}

// In compares a value with each item of a list or row of a query. It is IN, and ANY or ALL.
type In struct {
	Typed
	Value    Expr
	List     []Expr
	Query    *Subquery
	Operator parser.Operator
	Test     dialects.Binding
	All      bool
}

// RowIn is (a, b) IN (SELECT x, y ...).
type RowIn struct {
	Typed
	Values []Expr
	Query  *Subquery
	Tests  []dialects.Binding // There is one equality for each column.
}

// Subquery is a query used as a value, tested by EXISTS, or searched by an In or a RowIn.
type Subquery struct {
	Typed
	Relation   Relation
	Exists     bool
	Correlated bool
	// OuterColumns are the references inside it to the row of the query that it stands in.
	OuterColumns []*ColumnRef
}

// Try gives NULL where its operand fails.
type Try struct {
	Typed
	Operand Expr
}

// Let computes Value once for the Refs in Body: the user wrote it once and the engine uses it several times.
type Let struct {
	Typed
	Value, Body Expr
	Syntax      parser.Expr // Syntax is the BETWEEN, CASE, LIKE or call that it stands for.
}

// Ref stands for another expression: the Value of an enclosing Let, or a select item named by its alias or position.
type Ref struct {
	Typed
	Target Expr
	Let    *Let // It is nil for a select item.
}

// Lambda is x -> body, as an argument of a Call. Its type is that of its body.
type Lambda struct {
	Typed
	Parameters []*Parameter
	Body       Expr
}

// Parameter is one of the names that a Lambda binds.
type Parameter struct {
	Name string
	Type types.Type
}

// ParameterRef reads a parameter of an enclosing Lambda.
type ParameterRef struct {
	Typed
	Parameter *Parameter
}

// Opaque takes the place of an expression that was refused, or that castctl does not know. Its type is often Unknown.
type Opaque struct {
	Typed
	What string // What completes "castctl cannot evaluate ...". It is for people; no code may test it.
	Args []Expr
}

// Operands implements Expr.
func (c *Cast) Operands() []Expr { return []Expr{c.Operand} }

// Operands implements Expr.
func (c *Call) Operands() []Expr { return c.Args }

// Operands implements Expr.
func (l *Logic) Operands() []Expr { return []Expr{l.Left, l.Right} }

// Operands implements Expr: each test comes before its result.
func (c *Case) Operands() []Expr {
	operands := make([]Expr, 0, 2*len(c.Results))
	for i, test := range c.Tests {
		operands = append(operands, test, c.Results[i])
	}
	return append(operands, c.Results[len(c.Tests)])
}

// Operands implements Expr.
func (c *Coalesce) Operands() []Expr { return c.Args }

// Operands implements Expr.
func (in *In) Operands() []Expr {
	if in.Query != nil {
		return []Expr{in.Value, in.Query}
	}
	return append([]Expr{in.Value}, in.List...)
}

// Operands implements Expr.
func (in *RowIn) Operands() []Expr { return append(slices.Clip(in.Values), in.Query) }

// Operands implements Expr.
func (t *Try) Operands() []Expr { return []Expr{t.Operand} }

// Operands implements Expr.
func (l *Let) Operands() []Expr { return []Expr{l.Value, l.Body} }

// Operands implements Expr.
func (l *Lambda) Operands() []Expr { return []Expr{l.Body} }

// Operands implements Expr.
func (o *Opaque) Operands() []Expr { return o.Args }

// withoutNils drops the optional expressions that are absent.
func withoutNils(exprs ...Expr) []Expr {
	kept := make([]Expr, 0, len(exprs))
	for _, expr := range exprs {
		if expr != nil {
			kept = append(kept, expr)
		}
	}
	return kept
}
