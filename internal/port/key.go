package port

import "github.com/castctl/castctl/internal/probe"

// A project repeats itself, so what is worked out for one operation is kept under a key for the next.

// key is the same for operations that have the same solution, if they are written in some form.
func (op *operation) key(written form) string {
	key := make(probe.Key, 0, 256)
	key = key.Text(string(written)).Numbers(int(op.kind), op.use.places)
	key = key.Flags(op.use.filters, op.use.isOperand, op.use.inJoin, op.use.rounded)
	key = key.Type(op.into[source]).Type(op.into[target])
	for _, operand := range op.operands {
		for side := range operand.types {
			key = key.Text(operand.text[side]).Type(operand.types[side])
		}
		key = key.Flags(operand.volatile, operand.Open).Samples(operand.Domain)
	}
	return string(key)
}

// runnerKey is the same wherever one engine reads a form in the same way. The operands' values play no part.
func (op *operation) runnerKey(side int, f form) string {
	key := make(probe.Key, 0, 256)
	key = key.Text(string(f)).Numbers(side, int(op.kind)).Type(op.into[side])
	key = key.Flags(op.isJoinOperator(), op.implied)
	for _, operand := range op.operands {
		key = key.Text(operand.text[side]).Type(operand.types[side])
		key = key.Flags(operand.isFixed(), operand.isCompoundConstant())
	}
	return string(key)
}
