package eval

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/types"
)

func init() { analyzer.RegisterEvaluator(constantValue) }

// maxConstantDepth keeps the work for a long chain of operators linear, since the analyzer asks at every operator.
const maxConstantDepth = 16

// constantValue computes a constant while its statement is still being analyzed.
// It reports no failure or warning, because the statement meets them again when it runs.
func constantValue(e analyzer.Expr) (types.Value, bool) {
	value, computed := computeConstant(e)
	return value, computed && !value.IsNull()
}

func computeConstant(e analyzer.Expr) (value types.Value, computed bool) {
	if constant, ok := e.(*analyzer.Constant); ok {
		return constant.Value, true
	}
	if !standsAlone(e, maxConstantDepth, nil) {
		return types.Value{}, false
	}
	c := &compiler{scope: &scope{}}
	compute := c.expr(e)
	if c.err != nil {
		return types.Value{}, false
	}
	value, err := compute(&frame{})
	return value, err == nil
}

// standsAlone reports whether an expression is at most depth levels deep, and compiles with no session or statement.
// The lets are those around it, inside the whole constant.
func standsAlone(e analyzer.Expr, depth int, lets []*analyzer.Let) bool {
	if depth == 0 {
		return false
	}
	switch e := e.(type) {
	case *analyzer.Constant, *analyzer.Call, *analyzer.Logic, *analyzer.Case, *analyzer.Coalesce, *analyzer.In:
	case *analyzer.Cast:
		if e.Conversion.Convert == nil && e.Operand.Info().Type.Kind != types.Null {
			return false
		}
	case *analyzer.Let:
		lets = append(lets, e)
	case *analyzer.Ref:
		return slices.Contains(lets, e.Let)
	default:
		return false
	}
	for _, operand := range e.Operands() {
		if !standsAlone(operand, depth-1, lets) {
			return false
		}
	}
	return true
}
