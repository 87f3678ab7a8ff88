package eval

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// failure makes the error for a fault that stops the statement.
func (op *operation) failure(fault *dialects.Fault, inputs []types.Value) *diag.Error {
	if op.session == nil {
		return diag.Errorf(diag.Runtime, "%s", fault.Reason)
	}
	var err *diag.Error
	var ruleBasis diag.Basis
	if op.cast != nil {
		err = op.castFailure(fault, inputs)
		ruleBasis = op.cast.Basis()
	} else {
		err = op.callFailure(fault, inputs)
		ruleBasis = op.call.Binding.Rule.Basis
	}
	if line := op.line(); line > 0 {
		place, file := op.cursor.place(line)
		err.Message += fmt.Sprintf(": %s of %s, column %s", place, file, columnNames(op.reads))
	} else if len(op.reads) > 0 {
		err.Message += fmt.Sprintf(": %s, column %s", op.cursor.source.Name(), columnNames(op.reads))
	}
	switch fault.Kind {
	case dialects.NotEvaluated:
		err.Kind = diag.Unsupported
		err.Message = "castctl " + err.Message
	case dialects.OverLimit:
		err.Kind = diag.Limit
	default:
		err.Basis = cmp.Or(fault.Basis, ruleBasis)
	}
	return err
}

func (op *operation) castFailure(fault *dialects.Fault, inputs []types.Value) *diag.Error {
	from, to := op.castTypeNames()
	engine := op.session.Engine.Name
	err := diag.Errorf(diag.Conversion, "cannot convert %s %s to %s in %s", from, op.show(inputs), to, engine)
	err = err.At(op.cast.Span).Hint(fault.Reason)
	switch {
	case op.cast.Into != nil:
		return err.Hint("The engine inserts this cast to fill column " + op.cast.Into.Name + ".")
	case op.cast.Implicit():
		return err.Hint(strings.TrimSpace("The engine inserts this cast. " + op.cast.Rule.Text))
	}
	return err
}

func (op *operation) callFailure(fault *dialects.Fault, inputs []types.Value) *diag.Error {
	result := op.session.TypeName(op.call.Type)
	err := diag.Errorf(diag.Runtime, "cannot compute %s as %s in %s", op.show(inputs), result, op.session.Engine.Name)
	return err.At(op.call.Span).Hint(fault.Reason)
}

func (op *operation) castTypeNames() (from, to string) {
	return op.session.TypeName(op.cast.Operand.Info().Type), op.session.TypeName(op.cast.Type)
}

// show writes a cast's input, or a call with its arguments' values.
func (op *operation) show(inputs []types.Value) string {
	if op.session == nil {
		return ""
	}
	if op.cast != nil {
		return Quote(op.session, op.cast.Operand.Info().Type, inputs[0])
	}
	texts := make([]string, len(inputs))
	for i, v := range inputs {
		texts[i] = Quote(op.session, op.call.Args[i].Info().Type, v)
	}
	switch {
	case len(inputs) == 0:
		return op.call.Name
	case op.call.Operator == parser.Negate:
		return "-(" + texts[0] + ")"
	case op.call.Operator == parser.Plus:
		return "+(" + texts[0] + ")"
	case len(inputs) == 2 && isInfix(op.call.Operator):
		return texts[0] + " " + op.call.Name + " " + texts[1]
	}
	return op.call.Name + "(" + strings.Join(texts, ", ") + ")"
}

func isInfix(operator parser.Operator) bool {
	switch operator {
	case "", parser.Subscript, parser.MakeArray, parser.MakeMap, parser.MakeStruct, parser.MakeRow:
		return false
	}
	return true
}

// Quote writes a value for a message: NULL bare, text in quotes, and anything long cut short.
func Quote(d dialects.Dialect, t types.Type, v types.Value) string {
	if v.IsNull() {
		return "NULL"
	}
	const longest = 80
	text := d.Display(t)(v)
	head := text[:min(len(text), utf8.UTFMax*(longest+1))] // It has enough bytes for one character too many.
	if runes := []rune(head); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	if t.Kind.IsText() {
		return "'" + text + "'"
	}
	return text
}
