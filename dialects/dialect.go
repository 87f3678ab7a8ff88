// Package dialects says what an engine must supply, and holds a session's settings.
//
// A dialect makes every choice that differs between engines. It answers the
// analyzer's questions about types with functions that eval then runs, so no
// choice is made twice or per row. Methods report refusals as *diag.Error with
// no span; the analyzer adds the place. They are never asked about an operand
// whose type holds types.Unknown, and must be safe for concurrent use, as must
// the functions that they return.
package dialects

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Dialect is one engine's rules under one set of settings.
type Dialect interface {
	// Syntax should give the same pointer each time, since the parser keeps its tables by that pointer.
	Syntax() *parser.Syntax
	Traits() Traits
	// Matrix is the table that Cast consults.
	Matrix() *Matrix

	// Type resolves a written type, whose members, if any, are already resolved.
	Type(name *parser.TypeName, members []types.Field) (types.Type, *diag.Error)
	// TypeName spells a type so that Type reads it back.
	TypeName(t types.Type) string
	// Nearest maps another engine's type to this one's closest, if it has any.
	Nearest(t types.Type) (types.Type, bool)
	// Literal gives a literal its type and value.
	Literal(literal *parser.Literal) (Constant, *diag.Error)
	// Display gives the function that prints values of a type, never NULL ones, as the engine's client does.
	Display(t types.Type) func(types.Value) string
	// SQL writes an expression of exactly that type and value (which is not NULL), if the engine has one.
	SQL(t types.Type, v types.Value) (string, bool)

	// Cast binds one conversion. In the ExplicitCast and Assignment contexts it decides
	// whether the pair is legal; in the others the dialect itself chose the target.
	Cast(request CastRequest) (Conversion, *diag.Error)
	// Coerce brings operands together in one of the contexts from Between to Key.
	Coerce(context Context, operands []Operand) (Coercion, *diag.Error)
	// Argument says how a library function's parameter accepts an argument, if it does.
	Argument(argument Operand, parameter types.Type) (Route, bool)
	// Operator binds any operator but AND, OR, NOT and IS NULL, which all engines share.
	Operator(operator parser.Operator, operands []Operand) (Binding, *diag.Error)
	// Interval binds an INTERVAL expression, with one operand for each part's amount.
	Interval(interval *parser.Interval, amounts []Operand) (Binding, *diag.Error)
	// Functions are those with rules of their own, by lower-case name. They hide the Engine's Library.
	Functions() map[string]Function

	// Inserting gives the dialect that governs a whole INSERT, its query included: usually this one.
	Inserting() Dialect
	// CheckTable refuses a table that the engine would not create.
	CheckTable(table *Table) *diag.Error
	// Store gives what an INSERT into the table does with its converted rows.
	Store(table *Table) Store
}

// Rule is a statement of what an engine does, and how that is known.
type Rule struct {
	Text  string
	Basis diag.Basis
}

// Refuse makes the type error for something that this rule forbids.
func (r Rule) Refuse(format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Type, format, args...).Hint(r.Text).Because(r.Basis)
}

// Constant is a typed value. Rule is set only if it is in doubt.
type Constant struct {
	Type  types.Type
	Value types.Value
	Rule  Rule
}

// Operand is what a dialect may know about an expression.
type Operand struct {
	Type types.Type
	// Literal is set if the expression is one, parentheses aside; Value is then its value.
	Literal *parser.Literal
	Value   types.Value
	// Folded computes a constant. It reports false for NULL, a failure, and what it cannot compute. It may be nil.
	Folded func() (types.Value, bool)
	// Name is that of the column or the lambda's parameter, if the expression is one.
	Name string
	// Operator is the one that the expression applies last, if it is not a function.
	Operator parser.Operator

	Nullable bool
	// Constant is set if the expression reads no column.
	Constant bool
	// Column is set if the expression is a column or an aggregate, and nothing more.
	Column bool
	// InJoin is set for the operands of an operator in a join's ON.
	// It is also set where one side of a comparison reads the outer query, in the subquery of an EXISTS or an IN.
	InJoin bool
	// InList is set for the two sides of the comparison that IN makes with each item of its list.
	InList bool
	// InWindow is set for the arguments of a call that has OVER.
	InWindow bool
	// WrittenCast is set if the expression is a CAST or TRY_CAST, parentheses aside.
	WrittenCast bool
	// CastOfNull is set if the expression is a cast of the literal NULL.
	CastOfNull bool
	// Lambda is set for x -> body; Type is then the body's.
	Lambda bool
}

// IsStringLiteral reports whether the operand is a bare quoted string.
func (o Operand) IsStringLiteral() bool {
	return o.Literal != nil && o.Literal.Kind == parser.StringLiteral
}
