package spark

import (
	"cmp"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) Operator(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := d.operator(operator, operands)
	if operator == parser.Concat {
		return binding, err
	}
	return propagatingNull(binding), err
}

func (d *dialect) operator(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	if operator.IsComparison() {
		return d.compare(operator, operands)
	}
	switch operator {
	case parser.Add, parser.Subtract, parser.Multiply, parser.Divide, parser.Remainder, parser.IntDivide,
		parser.Negate, parser.Plus, parser.BitAnd, parser.BitOr, parser.BitXor, parser.BitNot:
		return d.arithmetic(operator, operands)
	case parser.Concat:
		return d.concat(operands)
	case parser.LikeOperator, parser.ILike:
		like := kernel.Like{Escape: `\`, IgnoreCase: operator == parser.ILike, StrictEscape: true}
		return d.onText(string(operator), operands, booleanType, like.Eval())
	case parser.RLike:
		binding, err := d.onText(string(operator), operands, booleanType, regex.Java.Matches())
		return binding, cmp.Or(err, regex.Java.Refusal(operands[1], diag.FromSource))
	case parser.IsTrue, parser.IsFalse, parser.IsUnknown:
		return d.truth(operator, operands)
	case parser.Subscript:
		return d.subscript(operands)
	case parser.MakeRow:
		return makeStruct(operands)
	default:
		return dialects.Binding{}, diag.Errorf(diag.Unsupported, "castctl does not know %s in spark", operator)
	}
}

func (d *dialect) noOperator(
	advice string, operator parser.Operator, operands []dialects.Operand,
) (dialects.Binding, *diag.Error) {
	rule := kernel.FromSource(advice)
	return dialects.Binding{}, rule.Refuse("spark has no operator %s for %s", operator, kernel.ListTypes(d, operands))
}

func (d *dialect) badArgument(name string, arg dialects.Operand, advice string) *diag.Error {
	return kernel.FromSource(advice).Refuse("%s cannot take %s in spark", name, d.TypeName(arg.Type))
}

// truth binds IS TRUE and IS FALSE, which are comparisons by <=>, and IS UNKNOWN.
func (d *dialect) truth(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	common, ok := d.comparedAs(parser.NullSafeEqual, []dialects.Operand{operands[0], {Type: booleanType}})
	kind := operands[0].Type.Kind
	if !ok || (operator == parser.IsUnknown && kind != types.Boolean && kind != types.Null) {
		return d.noOperator("It takes a BOOLEAN.", operator, operands)
	}
	binding := kernel.Truth(operator)
	binding.Routes = dialects.Routes(common, 1)
	binding.Rule = d.commonRule(operands, common)
	if common.Kind.IsNumber() {
		wanted, _ := numberRules.Convert(booleanType, common)(types.NewBool(operator == parser.IsTrue))
		binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			return types.NewBool(types.Compare(args[0], wanted) == 0 && !args[0].IsNull()), nil
		}
	}
	return binding, nil
}

var textRequired = kernel.FromSource("Where text is required, any value but a container converts to it.")

// onText binds an operation whose operands all become STRING.
func (d *dialect) onText(
	name string, operands []dialects.Operand, result types.Type, eval dialects.Eval,
) (dialects.Binding, *diag.Error) {
	for _, operand := range operands {
		if !d.accepts(operand.Type, stringType) {
			return dialects.Binding{}, d.badArgument(name, operand, "Cast it to STRING.")
		}
	}
	routes := dialects.Routes(stringType, len(operands))
	return dialects.Binding{Type: result, Routes: routes, Rule: textRequired, Eval: eval}, nil
}

func (d *dialect) concat(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	all := func(kind types.Kind) bool {
		differs := func(o dialects.Operand) bool { return o.Type.Kind != kind }
		return len(operands) > 0 && !slices.ContainsFunc(operands, differs)
	}
	switch {
	case all(types.Binary):
		return dialects.Binding{Type: operands[0].Type, Eval: kernel.Concat}, nil
	case all(types.Array):
		common, err := d.unify(operands)
		binding := dialects.Binding{Type: common.Type, Routes: common.Routes, Rule: common.Rule}
		binding.Eval = kernel.ConcatArrays
		return binding, err
	}
	return d.onText("concatenation", operands, stringType, kernel.Concat)
}

var noSuchItem = kernel.BadArgument("The array has no item at this position. " +
	"Use get or try_element_at to have NULL instead.")

func (d *dialect) subscript(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	whole, key := operands[0].Type, operands[1].Type
	rule := kernel.FromSource("A subscript converts to the type of the key.")
	binding := dialects.Binding{Nullable: dialects.NullAlways, Rule: rule}
	switch {
	case whole.Kind == types.Array && (key.Kind.IsInteger() || key.Kind == types.Null):
		binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			position := args[1].Int()
			if d.ansi && (position < 0 || position >= int64(len(args[0].List()))) {
				return types.Value{}, noSuchItem
			}
			return kernel.ItemFromZero(args)
		}
	case whole.Kind == types.Map && d.accepts(key, whole.Key()):
		binding.Routes = []dialects.Route{nil, {withoutLengths(whole.Key())}}
		binding.Eval = kernel.MapValue
	default:
		return d.noOperator("An array takes a position from 0, and a map takes a key.", parser.Subscript, operands)
	}
	binding.Type = whole.Element()
	return binding, nil
}
