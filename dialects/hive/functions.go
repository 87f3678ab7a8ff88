package hive

import (
	"slices"
	"strings"
	"unicode"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) buildFunctions() map[string]dialects.Function {
	functions := hivelike.Functions(d)
	delete(functions, "decode") // Hive's DECODE reads bytes in a character set.
	hivelike.AddCasts(functions, func(name string) types.Type { return plain(kindNames.Kind(name)) })
	functions.Scalar("concat", 0, kernel.Many, d.concat)
	functions.Scalar("greatest", 2, kernel.Many, d.extreme(1))
	functions.Scalar("least", 2, kernel.Many, d.extreme(-1))
	functions.Scalar("array", 0, kernel.Many, d.array)
	functions.Scalar("map", 0, kernel.Many, d.makeMap)
	functions.Scalar("struct", 0, kernel.Many, withLiterals(kernel.Struct))
	functions.Scalar("named_struct", 0, kernel.Many, withLiterals(d.namedStruct))
	functions.Scalar("isnull", 1, 1, kernel.NullTest(true))
	functions.Scalar("isnotnull", 1, 1, kernel.NullTest(false))
	functions.Scalar("negative", 1, 1, kernel.ByOperator(d, parser.Negate))
	functions.Scalar("positive", 1, 1, kernel.ByOperator(d, parser.Plus))
	functions.Scalar("mod", 2, 2, kernel.ByOperator(d, parser.Remainder))
	functions.Scalar("pmod", 2, 2, d.positiveRemainder)
	functions.Scalar("like regexp rlike", 0, kernel.Many, refuseOperatorCall)
	functions.Aggregate("sum", 1, 1, d.sum)
	functions.Aggregate("avg", 1, 1, d.average)
	return functions
}

func isContainer(arg dialects.Operand) bool { return arg.Type.Kind.IsContainer() }

func (d *dialect) concat(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	rule := kernel.FromSource("CONCAT converts any scalar to text.")
	if slices.ContainsFunc(args, isContainer) {
		return dialects.Binding{}, d.refuse(rule, "CONCAT cannot join %s", args)
	}
	joined := joinedType(args)
	binding := dialects.Binding{Type: joined, Rule: rule, Eval: kernel.Concat}
	if joined.Kind == types.String {
		binding.Routes = dialects.Routes(stringType, len(args))
	}
	return binding, nil
}

// joinedType is BINARY, CHAR or VARCHAR if all the arguments allow that, and otherwise STRING.
func joinedType(args []dialects.Operand) types.Type {
	joined := types.Type{Kind: types.Char}
	binaries := 0
	for _, arg := range args {
		if arg.Type.Kind == types.Binary {
			binaries++
		} else if !arg.Type.Kind.IsText() {
			return stringType
		}
		joined.Kind = max(joined.Kind, arg.Type.Kind)
		joined.Length += arg.Type.Length
	}
	switch {
	case binaries > 0 && binaries == len(args):
		return args[0].Type
	case joined.Kind == types.Char && 0 < joined.Length && joined.Length <= hivelike.MaxChar:
		return joined
	case joined.Kind == types.Varchar && joined.Length <= maxVarchar:
		return joined
	}
	return stringType
}

// extreme binds GREATEST for a positive sign, and LEAST for a negative one.
func (d *dialect) extreme(sign int) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		if slices.ContainsFunc(args, isContainer) {
			rule := kernel.FromSource("GREATEST and LEAST take only scalars.")
			return dialects.Binding{}, d.refuse(rule, "cannot compare %s", args)
		}
		coercion, err := d.comparison(args)
		common := coercion.Type
		if kernel.HasKind(args, types.Null) && !common.Kind.IsNumber() && common.Kind != types.Null {
			common = doubleType
			if coercion.Type.Kind.IsTemporal() {
				common = stringType
			}
		}
		binding := dialects.Binding{Type: common, Routes: dialects.Routes(common, len(args)), Rule: coercion.Rule}
		binding.Eval = kernel.Extreme(sign)
		if err == nil && args[0].Type.Kind.IsText() && !common.Kind.IsText() {
			skipUnreadText(&binding, args, d.convert(stringType, common))
		}
		return binding, err
	}
}

// skipUnreadText reads the leading texts inside the call, which passes over them until one converts.
func skipUnreadText(binding *dialects.Binding, args []dialects.Operand, read dialects.Convert) {
	pick := binding.Eval
	texts := 0
	for texts < len(args) && args[texts].Type.Kind.IsText() {
		binding.Routes[texts] = nil
		texts++
	}
	binding.Lenient = true
	binding.Nullable = dialects.NullAlways
	binding.Eval = func(values []types.Value) (types.Value, *dialects.Fault) {
		values = slices.Clone(values)
		hasValue := false
		for i := range texts {
			value, fault := read(values[i])
			if fault != nil && hasValue {
				return types.Value{}, fault
			}
			values[i] = value
			hasValue = fault == nil
		}
		return pick(values)
	}
}

func withLiterals(bind kernel.Binder) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) { return bind(asLiterals(args)) }
}

// memberType gives the common type of a constructor's items. It is STRING if all of them are a bare NULL.
func (d *dialect) memberType(items []dialects.Operand) (dialects.Coercion, *diag.Error) {
	if hivelike.Families(items...).Empty() {
		return dialects.Coercion{Type: stringType}, nil
	}
	return d.results(asLiterals(items))
}

func (d *dialect) array(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	element, err := d.memberType(args)
	return kernel.MakeContainer(types.ArrayOf(element.Type), len(args), element.Rule), err
}

func (d *dialect) makeMap(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := typeRules.Map(d, args, d.memberType)
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		return types.NewList(kernel.UniqueKeys(slices.Clone(args))), nil
	}
	return binding, err
}

// namedStruct takes any constant as a field's name, and keeps it in lower case.
func (d *dialect) namedStruct(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	for i := 0; i < len(args); i += 2 {
		value, known := hivelike.ConstantValue(args[i])
		if !known {
			continue
		}
		name := strings.ToLower(d.scalarText(args[i].Type)(value))
		if name == "" || strings.ContainsFunc(name, endsFieldName) {
			rule := kernel.FromSource("Use letters, digits and underscores.")
			return dialects.Binding{}, rule.Refuse("%q cannot be the name of a field in hive", name)
		}
		args[i].Literal = &parser.Literal{Kind: parser.StringLiteral, Text: name}
	}
	return kernel.NamedStruct(args)
}

func endsFieldName(char rune) bool {
	return !unicode.IsLetter(char) && !unicode.IsDigit(char) && !strings.ContainsRune("_. $", char)
}

func refuseOperatorCall([]dialects.Operand) (dialects.Binding, *diag.Error) {
	err := diag.Errorf(diag.Syntax, "LIKE, RLIKE and REGEXP are operators in hive, not functions")
	return dialects.Binding{}, err.Hint("Write x RLIKE pattern.").Because(diag.FromSource)
}
