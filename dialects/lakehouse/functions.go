package lakehouse

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) buildFunctions() map[string]dialects.Function {
	functions := hivelike.Functions(d)
	functions["ifnull"] = dialects.Function{Form: dialects.IfNullForm}
	functions["nvl2"] = dialects.Function{Form: dialects.Nvl2Form}
	functions["multiif"] = dialects.Function{Form: dialects.MultiIfForm}
	functions["typeof"] = dialects.Function{Form: dialects.TypeOfForm, Target: stringType, Spell: typeOfText}
	hivelike.AddCasts(functions, func(name string) types.Type { return plain(kindNamed(name)) })
	functions.Scalar("is_true", 1, 1, kernel.ByOperator(d, parser.IsTrue))
	functions.Scalar("is_false", 1, 1, kernel.ByOperator(d, parser.IsFalse))
	functions.Scalar("is_null", 1, 1, kernel.NullTest(true))
	functions.Scalar("is_not_null", 1, 1, kernel.NullTest(false))
	functions.Scalar("assert_true", 1, 2, hivelike.AssertTrue(d))
	functions.Scalar("greatest", 1, kernel.Many, d.extreme(1))
	functions.Scalar("least", 1, kernel.Many, d.extreme(-1))
	functions.Aggregate("sum", 1, 1, d.sum)
	functions.Aggregate("avg", 1, 1, d.average)
	d.addTextFunctions(functions)
	d.addNumberFunctions(functions)
	d.addTimeFunctions(functions)
	d.addContainerFunctions(functions)
	return functions
}

var argumentRule = kernel.Documented("An argument converts to the type of its parameter.")

// unary binds a function of one argument, which becomes the first of the parameter types that it is or converts to.
func (d *dialect) unary(
	functions kernel.Functions, name string, result dialects.Binding,
	convert dialects.Convert, parameters ...types.Type,
) {
	result.Eval = kernel.Unary(convert)
	result.Rule = argumentRule
	functions.Scalar(name, 1, 1, func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		binding := result
		for _, parameter := range parameters {
			if d.accepts(args[0].Type, parameter) {
				binding.Routes = dialects.Routes(parameter, 1)
				return binding, nil
			}
		}
		return binding, d.badArgument(name, args[0], "It takes "+d.TypeName(parameters[0])+".")
	})
}

func (d *dialect) badArgument(name string, arg dialects.Operand, advice string) *diag.Error {
	return kernel.Documented(advice).Refuse("%s cannot take %s in lakehouse", name, d.TypeName(arg.Type))
}

func gives(t types.Type) dialects.Binding { return dialects.Binding{Type: t} }

// givesOrNull describes a function that answers bad input with NULL in every mode.
func givesOrNull(t types.Type) dialects.Binding {
	return dialects.Binding{Type: t, Lenient: true, Nullable: dialects.NullAlways}
}

func (d *dialect) extreme(sign int) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		coercion, err := d.unify(args, false)
		if err == nil {
			err = d.checkComparable(coercion.Type, true)
		}
		return dialects.Binding{
			Type:     coercion.Type,
			Routes:   coercion.Routes,
			Rule:     coercion.Rule,
			SeesNull: true,
			Eval:     kernel.Extreme(sign),
		}, err
	}
}
