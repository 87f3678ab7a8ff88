package lakehouse

import (
	"cmp"
	"math"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) Operator(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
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
		like := kernel.Like{Escape: `\`, IgnoreCase: operator == parser.ILike}
		return d.onText(string(operator), operands, booleanType, like.Eval())
	case parser.RLike:
		binding, err := d.onText(string(operator), operands, booleanType, regex.RE2.Matches())
		return binding, cmp.Or(err, regex.RE2.Refusal(operands[1], diag.Assumed))
	case parser.IsTrue, parser.IsFalse, parser.IsUnknown:
		coercion, err := d.Coerce(dialects.Condition, operands)
		binding := kernel.Truth(operator)
		binding.Routes = coercion.Routes
		binding.Rule = coercion.Rule
		return binding, err
	case parser.Subscript:
		return d.subscript(operands)
	case parser.MakeArray:
		return d.array(operands)
	case parser.MakeRow:
		return kernel.Struct(operands)
	default:
		return dialects.Binding{}, diag.Errorf(diag.Unsupported, "castctl does not know %s in lakehouse", operator)
	}
}

func (d *dialect) noOperator(
	rule dialects.Rule, operator parser.Operator, operands []dialects.Operand,
) (dialects.Binding, *diag.Error) {
	operandTypes := kernel.ListTypes(d, operands)
	return dialects.Binding{}, rule.Refuse("lakehouse has no operator %s for %s", operator, operandTypes)
}

func (d *dialect) compare(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	for _, operand := range operands {
		if err := d.checkComparable(operand.Type, operator.IsOrdering()); err != nil {
			return dialects.Binding{}, err
		}
	}
	coercion, err := d.unify(operands, true)
	if err != nil {
		return dialects.Binding{}, err
	}
	binding := kernel.Comparison{}.Bind(operator, coercion.Type, coercion.Rule)
	switch kind := coercion.Type.Kind; {
	case kind.IsFloat():
		binding.Eval = doubting(binding.Eval, func(v types.Value) bool { return math.IsNaN(v.Float()) }, nanCompared)
	case kind.IsContainer():
		binding.Eval = doubting(binding.Eval, kernel.HasNullMember, nullMemberCompared)
	}
	return binding, nil
}

var (
	nanCompared        = guess("NaN equals itself and is greater than any other number, as in Spark.")
	nullMemberCompared = guess("Inside an array or a struct, NULL equals NULL and nothing else, as in Spark.")
)

// doubting adds a warning to the answer of a comparison if either side is a value that the manual does not cover.
func doubting(compare dialects.Eval, uncovered func(types.Value) bool, doubt *dialects.Fault) dialects.Eval {
	return func(args []types.Value) (types.Value, *dialects.Fault) {
		v, fault := compare(args)
		if fault == nil && (uncovered(args[0]) || uncovered(args[1])) {
			return v, doubt
		}
		return v, fault
	}
}

var textRequired = kernel.Documented("Where text is required, a number, boolean, date or interval converts to it.")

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
	if !kernel.HasKind(operands, types.Binary) && !kernel.HasKind(operands, types.Array) {
		binding, err := d.onText("concatenation", operands, stringType, concatText)
		binding.SeesNull = true
		return binding, err
	}
	coercion, err := d.unify(operands, false)
	binding := dialects.Binding{Type: coercion.Type, Routes: coercion.Routes, Rule: coercion.Rule, Eval: kernel.Concat}
	if coercion.Type.Kind == types.Array {
		binding.Eval = kernel.ConcatArrays
	}
	return binding, err
}

var nullPart = guess("One NULL part makes the whole text NULL, as in Spark. Use concat_ws to skip NULLs.")

func concatText(parts []types.Value) (types.Value, *dialects.Fault) {
	joined, metNull, fault := kernel.Join("", parts)
	if metNull {
		return types.Value{}, nullPart
	}
	return joined, fault
}

func (d *dialect) subscript(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	whole, key := operands[0].Type, operands[1].Type
	rule := kernel.Documented("A subscript converts to the type of the key.")
	binding := dialects.Binding{Type: whole, Nullable: dialects.NullAlways, Rule: rule}
	isMap := whole.Kind == types.Map
	bothExact := isMap && key.Kind.IsExact() && whole.Key().Kind.IsExact()
	switch {
	case whole.Kind == types.Array && d.accepts(key, bigintType):
		binding.Type = whole.Element()
		if !key.Kind.IsInteger() {
			binding.Routes = []dialects.Route{nil, {bigintType}}
		}
		binding.Eval = kernel.ItemFromZero
	case isMap && (bothExact || d.accepts(key, whole.Key())):
		// Exact numbers compare across their types, and text must not be cut to the key's length.
		bothText := key.Kind.IsText() && whole.Key().Kind.IsText()
		binding.Type = whole.Element()
		if !bothExact && !bothText {
			binding.Routes = []dialects.Route{nil, {whole.Key()}}
		}
		binding.Eval = kernel.MapValue
	case whole.Kind == types.JSON && (key.Kind.IsText() || key.Kind.IsInteger() || key.Kind == types.Null):
		binding.Eval = builtin.JSONSubscript(key.Kind, nil)
	default:
		rule := kernel.Documented("An array takes a position from 0, and a map takes a key. JSON takes either.")
		return d.noOperator(rule, parser.Subscript, operands)
	}
	return binding, nil
}

// array binds ARRAY(...) and [...], in which numbers widen but text does not convert.
func (d *dialect) array(elements []dialects.Operand) (dialects.Binding, *diag.Error) {
	coercion, err := d.unify(elements, false)
	if err == nil && mixesText(elements, coercion.Type) {
		rule := kernel.Disputed("The conversion page forbids this mix, but the function's page shows one. " +
			"Cast the elements to one type.")
		err = rule.Refuse("an array cannot mix %s in lakehouse", kernel.ListTypes(d, elements))
	}
	return kernel.MakeContainer(types.ArrayOf(coercion.Type), len(elements), coercion.Rule), err
}

// mixesText reports whether text among some operands would become a common type that is not text.
func mixesText(operands []dialects.Operand, common types.Type) bool {
	return !common.Kind.IsText() && slices.ContainsFunc(operands, isText)
}
