package probe

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Operand is an expression as the user wrote it, and the casts that convert it.
type Operand struct {
	Expr     analyzer.Expr
	Casts    []*analyzer.Cast // the innermost first
	From, To types.Type
	// UnderTry makes Compile put TRY around the casts.
	UnderTry bool
}

// OperandOf takes the inserted casts off an expression.
func OperandOf(e analyzer.Expr) *Operand {
	o := &Operand{Expr: e, To: e.Info().Type}
	for {
		if ref, ok := o.Expr.(*analyzer.Ref); ok && ref.Let != nil {
			o.Expr = ref.Target
		} else if cast, ok := o.Expr.(*analyzer.Cast); ok && cast.Implicit() {
			o.Expr = cast.Operand
			o.Casts = slices.Insert(o.Casts, 0, cast)
		} else {
			o.From = o.Expr.Info().Type
			return o
		}
	}
}

// OperandOfCast gives the operand of one cast, which may be a written one.
func OperandOfCast(cast *analyzer.Cast) *Operand {
	o := &Operand{Expr: cast.Operand, Casts: []*analyzer.Cast{cast}, From: cast.Operand.Info().Type, To: cast.Type}
	if cast.Into != nil && cast.Type.Kind.IsText() {
		o.To = cast.Into.Type // The engine checks the length as it stores the row.
	}
	return o
}

// SelectItem gives the select item behind a reference that the analyzer made up to convert a query's column.
// It gives any other expression as it is.
func SelectItem(e analyzer.Expr) analyzer.Expr {
	if ref, ok := e.(*analyzer.ColumnRef); ok && ref.Of != nil && ref.Column.Source != nil {
		return ref.Column.Source
	}
	return e
}

// NameOf gives an expression's text, or the name of the column that * stands for.
func NameOf(e analyzer.Expr) string {
	text := e.Info().Span.Text()
	if ref, ok := e.(*analyzer.ColumnRef); ok && strings.HasSuffix(text, "*") {
		return ref.Column.Name
	}
	return text
}

// IsInterval reports whether an expression is written as INTERVAL.
func IsInterval(e analyzer.Expr) bool {
	call, ok := e.(*analyzer.Call)
	return ok && call.Interval != nil
}

// IsConstant reports whether the operand is the same in every row and every run.
// It searches the whole operand, so asking at every operator of a long chain would take quadratic time.
func (o *Operand) IsConstant() bool {
	return SelectItem(o.Expr).Info().Constant && !Varies(SelectItem(o.Expr))
}

func (o *Operand) outermost() analyzer.Expr {
	if len(o.Casts) == 0 {
		return o.Expr
	}
	return o.Casts[len(o.Casts)-1]
}

// Compile prepares the casts to run on the value at one position of a row, and to store it if the statement does.
func (o *Operand) Compile(session *dialects.Session, position int) *Program {
	root := o.outermost()
	if o.UnderTry {
		root = &analyzer.Try{Typed: *root.Info(), Operand: root}
	}
	program := Compile(session, root, map[analyzer.Expr]int{o.Expr: position})
	program.columns[0].Type = o.To
	if len(o.Casts) > 0 && o.Into() != nil {
		program.Into(dialects.Column{Name: "v", Type: o.Into().Type, NotNull: o.Into().NotNull})
	}
	return program
}

// Context gives the reason for the first cast.
func (o *Operand) Context() dialects.Context { return o.Casts[0].Context }

// Into gives the column that the operand is stored in, or nil.
func (o *Operand) Into() *dialects.Column { return o.Casts[len(o.Casts)-1].Into }

// Risky reports whether, judging by the types, the casts can spoil anything.
func (o *Operand) Risky() bool {
	return dialects.CanLose(o.From, o.To) || slices.ContainsFunc(o.Casts, func(cast *analyzer.Cast) bool {
		from := cast.Operand.Info().Type
		return dialects.CanFail(from, cast.Type) || dialects.CanLose(from, cast.Type)
	})
}

// Operation is an operator or a function, with the operands that it is applied to.
type Operation struct {
	// Call is made up for an IN, which is an operation with each of its items.
	*analyzer.Call
	Place
	Operands []*Operand
	InList   bool
}

// Operation takes a call apart.
func (p *Probe) Operation(call *analyzer.Call, place Place) *Operation {
	op := &Operation{Call: call, Place: place}
	for _, arg := range call.Args {
		op.Operands = append(op.Operands, OperandOf(arg))
	}
	return op
}

// Program compiles the operation alone. It takes values that are converted already.
func (p *Probe) Program(op *Operation) *Program {
	return Compile(p.Session, op.Call, positionsOf(op.Args...))
}

// Write spells the operation with other text for its operands.
func (op *Operation) Write(operands ...string) string {
	switch {
	case op.InList:
		return operands[0] + " IN (" + operands[1] + ")"
	case op.Operator == parser.Subscript:
		return operands[0] + "[" + operands[1] + "]"
	case op.Operator != "" && len(operands) == 2:
		return operands[0] + " " + string(op.Operator) + " " + operands[1]
	}
	return strings.TrimPrefix(op.Name, "unary ") + "(" + strings.Join(operands, ", ") + ")"
}

// ColumnOf gives the column whose values an expression passes on, or nil.
func ColumnOf(e analyzer.Expr) *analyzer.Column {
	switch e := e.(type) {
	case *analyzer.ColumnRef:
		return e.Column
	case *analyzer.Subquery:
		if columns := e.Relation.Output().Columns; !e.Exists && len(columns) == 1 {
			return columns[0]
		}
	}
	return nil
}

// ValueOperands gives the operands that an expression makes its value of. A test of CASE only chooses a branch.
func ValueOperands(e analyzer.Expr) []analyzer.Expr {
	switch e := e.(type) {
	case *analyzer.Ref:
		return []analyzer.Expr{e.Target}
	case *analyzer.Let:
		return []analyzer.Expr{e.Body}
	case *analyzer.Case:
		return e.Results
	}
	return e.Operands()
}
