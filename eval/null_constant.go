package eval

import (
	"errors"
	"slices"
	"sync"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/types"
)

// spareSkippedArgs changes compiled arguments so that one cannot fail if the engine would never have computed it.
// That is so where a NULL in another argument decides the call.
func spareSkippedArgs(call *analyzer.Call, args []exprFunc) {
	if call.Binding.PropagatesNull {
		spareIfPlannedAsNull(call, args)
	}
	if call.Binding.ComputedFirst > 0 {
		computeFirst(args, call.Binding.ComputedFirst-1)
	}
}

func spareIfPlannedAsNull(call *analyzer.Call, args []exprFunc) {
	isPlannedAsNull := sync.OnceValue(func() bool { return plannedAsNull(call, !call.Constant, maxConstantDepth) })
	for i, compute := range args {
		switch call.Args[i].(type) {
		case *analyzer.ColumnRef, *analyzer.Constant:
			continue // These cannot fail.
		}
		args[i] = func(f *frame) (types.Value, error) {
			value, err := compute(f)
			if err != nil && isFailureOfSQL(err) && isPlannedAsNull() {
				return types.Value{}, nil
			}
			return value, err
		}
	}
}

// computeFirst makes one argument run before the others. Where it is NULL, they give NULL without running.
// The call still asks for its arguments from the left, so the leftmost is the one that starts the work.
func computeFirst(args []exprFunc, position int) {
	first := args[position]
	var firstValue types.Value
	for i, compute := range args {
		args[i] = func(f *frame) (_ types.Value, err error) {
			if i == 0 {
				firstValue, err = first(f)
			}
			if err != nil || i == position || firstValue.IsNull() {
				return firstValue, err
			}
			return compute(f)
		}
	}
}

func isFailureOfSQL(err error) bool {
	failure, ok := errors.AsType[*diag.Error](err)
	return ok && failure.Kind != diag.Internal
}

// plannedAsNull reports whether the planner replaces an expression with NULL, because a NULL literal reaches its top.
// If foldsParts is set, a constant part that gives NULL counts as such a literal. It is not set inside a larger
// constant, which the planner computes in one step.
func plannedAsNull(e analyzer.Expr, foldsParts bool, depth int) bool {
	if foldsParts && e.Info().Constant {
		value, computed := computeConstant(e)
		return computed && value.IsNull()
	}
	switch e := e.(type) {
	case *analyzer.Constant:
		return e.Value.IsNull()
	case *analyzer.Cast:
		return depth > 0 && plannedAsNull(e.Operand, foldsParts, depth-1)
	case *analyzer.Call:
		isNull := func(arg analyzer.Expr) bool { return plannedAsNull(arg, foldsParts, depth-1) }
		return depth > 0 && e.Binding.PropagatesNull && slices.ContainsFunc(e.Args, isNull)
	}
	return false
}
