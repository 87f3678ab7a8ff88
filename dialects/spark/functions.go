package spark

import (
	"cmp"
	"slices"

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
	functions["typeof"] = dialects.Function{Form: dialects.TypeOfForm, Target: stringType, Spell: d.typeOfText}
	hivelike.AddCasts(functions, func(name string) types.Type { return plain(d.kindNamed(name)) })
	functions["decimal"] = dialects.Function{Form: dialects.CastForm, Target: hivelike.DefaultDecimal()}
	functions.Scalar("isnull", 1, 1, kernel.NullTest(true))
	functions.Scalar("isnotnull", 1, 1, kernel.NullTest(false))
	functions.Scalar("equal_null", 2, 2, kernel.ByOperator(d, parser.NullSafeEqual))
	functions.Scalar("greatest", 2, kernel.Many, d.extreme(1))
	functions.Scalar("least", 2, kernel.Many, d.extreme(-1))
	functions.Scalar("concat", 0, kernel.Many, d.concat)
	functions.Scalar("array", 0, kernel.Many, d.array)
	functions.Scalar("map", 0, kernel.Many, d.makeMap)
	functions.Scalar("struct", 0, kernel.Many, makeStruct)
	functions.Scalar("named_struct", 2, kernel.Many, kernel.NamedStruct)
	functions.Scalar("concat_ws", 1, kernel.Many, hivelike.ConcatWS(d, textRequired))
	functions.Scalar("assert_true", 1, 2, hivelike.AssertTrue(d))
	functions["decode"] = dialects.Function{Form: dialects.DecodeForm, Target: stringType, Bind: d.decodeBytes}
	d.addNumberFunctions(functions)
	d.addAggregates(functions)
	for _, name := range []string{"min", "max", "named_struct"} {
		functions[name] = droppingLengths(functions[name])
	}
	return functions
}

// droppingLengths makes a function give STRING where its argument is a CHAR or VARCHAR column.
func droppingLengths(function dialects.Function) dialects.Function {
	bind := function.Bind
	function.Bind = func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		binding, err := bind(args)
		binding.Type = withoutLengths(binding.Type)
		return binding, err
	}
	return function
}

func (d *dialect) extreme(sign int) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		common, err := d.unifyBy(args, d.widerNumber)
		if err != nil {
			return dialects.Binding{}, err
		}
		binding := dialects.Binding{Type: common.Type, Routes: common.Routes, Rule: common.Rule, SeesNull: true}
		binding.Eval = kernel.Extreme(sign)
		return binding, d.checkComparable(common.Type)
	}
}

func (d *dialect) array(elements []dialects.Operand) (dialects.Binding, *diag.Error) {
	common, err := d.unify(elements)
	return kernel.MakeContainer(types.ArrayOf(common.Type), len(elements), common.Rule), err
}

// makeStruct names a field after the column that it comes from, and any other by its position.
func makeStruct(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := kernel.Struct(args)
	for i, arg := range args {
		field := &binding.Type.Members[i]
		field.Name = cmp.Or(arg.Name, field.Name)
	}
	binding.Type = withoutLengths(binding.Type)
	return binding, err
}

func (d *dialect) makeMap(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	rules := hivelike.TypeRules{IsKey: func(kind types.Kind) bool { return kind != types.Map }}
	binding, err := rules.Map(d, args, d.unify)
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		return keyRules(d.settings).Check(types.NewList(slices.Clone(args)))
	}
	return binding, err
}

var argumentRule = kernel.FromSource("An argument converts to the type of its parameter.")

// constant gives the value of an argument that must be a constant, in the type of its parameter.
func (d *dialect) constant(name string, arg dialects.Operand, parameter types.Type) (types.Value, *diag.Error) {
	switch {
	case !d.accepts(arg.Type, parameter):
		return types.Value{}, d.badArgument(name, arg, "It takes "+d.TypeName(parameter)+" here.")
	case !arg.Constant:
		return types.Value{}, kernel.FromSource("Write a literal.").Refuse("%s takes only a constant here", name)
	}
	value, known := arg.Value, arg.Literal != nil
	if !known && arg.Folded != nil {
		value, known = arg.Folded()
	}
	if !known {
		return value, diag.Errorf(diag.Unsupported, "castctl needs a literal in this argument of %s", name)
	}
	if value.IsNull() {
		return value, nil
	}
	conversion, _ := d.cast(dialects.CastRequest{From: arg, To: parameter, Context: dialects.Argument})
	value, _ = conversion.Convert(value) // The cast that is inserted reports any fault.
	return value, nil
}
