package eval

import (
	"errors"
	"slices"
	"sync"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/types"
)

// spareSkippedArgs changes compiled arguments so that one gives NULL where it fails, if the engine would never have
// computed it. That is so where a NULL in another argument decides the call.
func spareSkippedArgs(call *analyzer.Call, args []exprFunc) {
	binding := &call.Binding
	if !binding.PropagatesNull && binding.ComputedFirst == 0 {
		return
	}
	isPlannedAsNull := sync.OnceValue(func() bool { return plannedAsNull(call, !call.Constant, maxConstantDepth) })
	var first exprFunc
	if binding.ComputedFirst > 0 {
		first = args[binding.ComputedFirst-1]
	}
	for i, compute := range args {
		switch call.Args[i].(type) {
		case *analyzer.ColumnRef, *analyzer.Constant:
			continue // These cannot fail.
		}
		mayFollowNull := first != nil && i+1 != binding.ComputedFirst
		args[i] = func(f *frame) (types.Value, error) {
			value, err := compute(f)
			if err != nil && isFailureOfSQL(err) && (isPlannedAsNull() || (mayFollowNull && givesNull(first, f))) {
				return types.Value{}, nil
			}
			return value, err
		}
	}
}

func isFailureOfSQL(err error) bool {
	failure, ok := errors.AsType[*diag.Error](err)
	return ok && failure.Kind != diag.Internal
}

func givesNull(compute exprFunc, f *frame) bool {
	value, err := compute(f)
	return err == nil && value.IsNull()
}

// plannedAsNull reports whether a NULL literal reaches the top of an expression. With folds, so does any constant
// that gives NULL. That does not hold inside a larger constant, which the planner computes in one step.
func plannedAsNull(e analyzer.Expr, folds bool, depth int) bool {
	if folds && e.Info().Constant {
		value, computed := computeConstant(e)
		return computed && value.IsNull()
	}
	switch e := e.(type) {
	case *analyzer.Constant:
		return e.Value.IsNull()
	case *analyzer.Cast:
		return depth > 0 && plannedAsNull(e.Operand, folds, depth-1)
	case *analyzer.Call:
		isNull := func(arg analyzer.Expr) bool { return plannedAsNull(arg, folds, depth-1) }
		return depth > 0 && e.Binding.PropagatesNull && slices.ContainsFunc(e.Args, isNull)
	}
	return false
}
