package doris

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func (d *dialect) buildFunctions() map[string]dialects.Function {
	table := kernel.Functions{
		"if":       {Form: dialects.IfForm},
		"coalesce": {Form: dialects.CoalesceForm},
		"ifnull":   {Form: dialects.IfNullForm},
		"nvl":      {Form: dialects.IfNullForm},
		"nullif":   {Form: dialects.NullIfForm},
		"count":    count(),
	}
	table.Scalar("isnull is_null_pred", 1, 1, kernel.NullTest(true))
	table.Scalar("is_not_null_pred", 1, 1, kernel.NullTest(false))
	d.addNumberFunctions(table)
	d.addTextFunctions(table)
	d.addTimeFunctions(table)
	d.addContainerFunctions(table)
	d.addSketchFunctions(table)
	d.addAggregates(table)
	return table
}

// oneOverload binds a function that has one overload. Its last parameter stands for any further arguments.
// Any argument that can be cast is accepted, so the cast itself refuses the others.
func (d *dialect) oneOverload(binding dialects.Binding, parameters ...types.Type) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		bound := binding
		bound.Routes = make([]dialects.Route, len(args))
		for i, arg := range args {
			bound.Routes[i], _ = d.Argument(arg, parameters[min(i, len(parameters)-1)])
		}
		if slices.ContainsFunc(bound.Routes, func(route dialects.Route) bool { return len(route) > 0 }) {
			bound.Rule = kernel.FromSource(strings.TrimSpace(argumentRule.Text + " " + binding.Rule.Text))
		}
		return bound, nil
	}
}

func returning(t types.Type, eval dialects.Eval) dialects.Binding {
	return dialects.Binding{Type: t, Eval: eval}
}

// notEvaluated stands for a computation whose result castctl does not know.
func notEvaluated(reason string) dialects.Eval {
	fault := kernel.NotEvaluated(reason)
	return func([]types.Value) (types.Value, *dialects.Fault) { return types.Value{}, fault }
}
