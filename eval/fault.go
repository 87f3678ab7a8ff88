package eval

import (
	"cmp"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// operation is one cast or call, and the faults that it has met.
type operation struct {
	session *dialects.Session // nil in computeConstant, whose messages nobody reads
	muted   *bool
	cast    *analyzer.Cast // one of cast and call is set
	call    *analyzer.Call
	lenient bool
	reads   []*origin // the columns of sources that its input comes from
	cursor  *cursor   // of the first of those columns

	tally
}

// tally counts what an operation has met, for the statement's warnings.
type tally struct {
	values, nulled int64
	firstNull      nullEvent
	doubt          *dialects.Fault
}

type nullEvent struct {
	input, reason string
	line          int
}

func (c *compiler) newOperation(op operation) *operation {
	op.session = c.session
	op.muted = &c.muted
	if len(op.reads) > 0 {
		op.cursor = op.reads[0].cursor
	}
	c.operations = append(c.operations, &op)
	return &op
}

// node is what the operation computes. It is nil for an operation that serves only to know the line.
func (op *operation) node() *analyzer.Typed {
	switch {
	case op.cast != nil:
		return &op.cast.Typed
	case op.call != nil:
		return &op.call.Typed
	}
	return nil
}

// isConstant reports whether the operation is computed only once, so that every worker has the same tally for it.
func (op *operation) isConstant() bool { return op.node() != nil && op.node().Constant }

func (op *operation) reset() {
	if !op.isConstant() {
		op.tally = tally{}
	}
}

// absorb moves in the tally of a worker's operation, which saw later rows.
func (op *operation) absorb(later *operation) {
	if op.isConstant() && op.values > 0 {
		return
	}
	if op.nulled == 0 {
		op.firstNull = later.firstNull
	}
	op.values += later.values
	op.nulled += later.nulled
	op.doubt = cmp.Or(op.doubt, later.doubt)
	later.reset()
}

// line gives the source's line that the current row comes from, or 0 if there is none.
func (op *operation) line() int {
	if len(op.reads) == 0 {
		return 0
	}
	return op.cursor.line
}

// catchable is a failure that TRY turns into NULL.
type catchable struct{ cause *diag.Error }

func (c catchable) Error() string { return c.cause.Message }

func (c catchable) Unwrap() error { return c.cause }

func (op *operation) apply(compute dialects.Eval, args []types.Value) (types.Value, error) {
	op.values++
	result, fault := compute(args)
	if fault != nil {
		return op.handleFault(result, fault, args...)
	}
	return result, nil
}

// handleFault is the one place where a fault becomes an error, a NULL or a warning.
func (op *operation) handleFault(
	result types.Value, fault *dialects.Fault, inputs ...types.Value,
) (types.Value, error) {
	switch {
	case fault.Effect == dialects.Aborts:
		return types.Value{}, op.failure(fault, inputs)
	case fault.Effect == dialects.Fails && !op.lenient:
		return types.Value{}, catchable{op.failure(fault, inputs)}
	case fault.Effect == dialects.Fails:
		result = types.Value{}
	}
	if *op.muted && !op.isConstant() {
		// A constant is not muted, since it is not computed again when its branch is taken.
		return result, nil
	}
	if fault.Effect == dialects.WarnsOfDoubt {
		op.doubt = cmp.Or(op.doubt, fault)
		return result, nil
	}
	op.nulled++
	if op.nulled == 1 {
		op.firstNull = nullEvent{input: strings.Clone(op.show(inputs)), reason: fault.Reason, line: op.line()}
	}
	if fault.Basis.Doubtful() {
		op.doubt = cmp.Or(op.doubt, fault)
	}
	return result, nil
}
