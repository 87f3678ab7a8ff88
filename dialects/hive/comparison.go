package hive

import (
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// comparisonType is FunctionRegistry.getCommonClassForComparison, with DOUBLE where that finds no type.
func comparisonType(left, right types.Type) (types.Type, bool) {
	if left.Kind > right.Kind {
		left, right = right, left
	}
	switch {
	case left.Kind == types.Null, group(left.Kind) == group(right.Kind):
		return commonType(left, right)
	case left.Kind.IsText() && right.Kind.IsTemporal():
		return right, true
	case left.Kind.IsNumber() && right.Kind == types.Date:
		return stringType, true
	}
	return doubleType, readsAsDouble(left.Kind) && readsAsDouble(right.Kind)
}

func readsAsDouble(kind types.Kind) bool {
	return kind.IsNumber() || kind.IsText() || kind == types.Boolean || kind == types.TimestampNTZ
}

// comparison finds the type in which operands are compared.
func (d *dialect) comparison(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	common, ok := kernel.FoldTypes(operands, comparisonType)
	families := hivelike.Families(operands...)
	rule := kernel.FromSource("The values are compared in the higher of their types.")
	switch {
	case !ok:
		rule.Text = "No type holds both sides. Add a CAST."
		return dialects.Coercion{}, d.refuse(rule, "cannot compare %s", operands)
	case families.Single(): // The rules below apply only to different families.
	case common.Kind == types.String:
		rule.Text = "A DATE and a number are compared as text."
	case families.MixesText() && common.Kind.IsTemporal():
		rule.Text = "Text converts to the type of the date or timestamp."
	case !families.Within(types.BigInt, types.Decimal, types.Double) && common.Kind == types.Double:
		rule.Text = "These types are compared as DOUBLE."
	}
	return dialects.Common(common, len(operands), rule), nil
}

func (d *dialect) compare(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	if operands[0].InList && isContainer(operands[0]) {
		rule := kernel.FromSource("IN compares containers member by member, and there NULL equals NULL.")
		return kernel.Comparison{}.Bind(operator, operands[0].Type, rule), nil
	}
	if operands[0].Type.Kind.IsContainer() || operands[1].Type.Kind.IsContainer() {
		rule := kernel.FromSource("Compare their members one by one.")
		return dialects.Binding{}, d.refuse(rule, "cannot compare %s", operands)
	}
	if binding, ok := compareWithColumn(operator, operands); ok {
		return binding, nil
	}
	// Hive does not check the keys of a join.
	areKeys := operands[0].InJoin && !operator.IsOrdering() && operator != parser.NotEqual &&
		!operands[0].Constant && !operands[1].Constant
	if err := d.checkTypeSafety(operands); err != nil && !areKeys {
		return dialects.Binding{}, err
	}
	coercion, err := d.comparison(operands)
	binding := kernel.Comparison{}.Bind(operator, coercion.Type, coercion.Rule)
	readsText := !coercion.Type.Kind.IsText() && (operands[0].Type.Kind.IsText() || operands[1].Type.Kind.IsText())
	if operator == parser.NullSafeEqual && readsText && !areKeys && !foldsToDecimal(operands) {
		binding.NullsBeforeCasts = true
		binding.Nullable = dialects.NullAlways
		binding.Inexact = true
	}
	return binding, err
}

func mixesBigintAndString(operands []dialects.Operand) bool {
	return kernel.HasKind(operands, types.BigInt) && kernel.HasKind(operands, types.String)
}

// checkTypeSafety refuses to compare a BIGINT with a STRING, unless a setting allows it.
func (d *dialect) checkTypeSafety(operands []dialects.Operand) *diag.Error {
	if !d.hasTypeSafety() || !mixesBigintAndString(operands) {
		return nil
	}
	rule := kernel.FromSource("They would be compared as DOUBLE, which loses digits. " +
		"Cast one side, or write SET " + typeSafetySetting + "=false.")
	return d.refuse(rule, "it is unsafe to compare %s", operands)
}

// foldsToDecimal reports whether a STRING constant stands beside a DECIMAL column. Hive converts it while planning.
func foldsToDecimal(operands []dialects.Operand) bool {
	column, constant := operands[0], operands[1]
	if !column.Column {
		column, constant = constant, column
	}
	return column.Column && column.Type.Kind == types.Decimal && constant.Constant && constant.Type.Kind == types.String
}

func (d *dialect) hasTypeSafety() bool {
	if mode := d.settings.Text(mapredModeSetting); mode != "" {
		return strings.EqualFold(mode, "strict")
	}
	return d.settings.On(typeSafetySetting)
}

var neverEqual = kernel.FromSource("Text that is not a number equals no value of a number column, not even NULL.")

// compareWithColumn follows TypeCheckProcFactory, which reads a constant in the type of the column beside it.
func compareWithColumn(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, bool) {
	column, constant := operands[0], operands[1]
	if !column.Column {
		column, constant = constant, column
	}
	kind := column.Type.Kind
	isText := constant.Type.Kind == types.String
	narrows := (isText && (kind.IsInteger() || kind.IsFloat())) || (constant.Type.Kind.IsFloat() && kind.IsFloat())
	pads := isText && kind == types.Char
	if !column.Column || (!narrows && !pads) {
		return dialects.Binding{}, false
	}
	value, known := hivelike.ConstantValue(constant)
	text := value.Text()
	isEquality := operator == parser.Equal || operator == parser.NullSafeEqual
	switch {
	case !known:
		return dialects.Binding{}, false
	case !isText, pads && kernel.Cut(text, column.Type.Length) == text, !pads && readsAs(text, kind):
		rule := kernel.FromSource("A constant takes the type of the column that it is compared with.")
		return kernel.Comparison{}.Bind(operator, column.Type, rule), true
	case !pads && isEquality && !looksLikeNumber(text):
		binding := kernel.Comparison{}.Bind(operator, doubleType, neverEqual)
		binding.Eval = kernel.Fixed(types.NewBool(false))
		binding.SeesNull = true
		binding.Inexact = true
		return binding, true
	}
	return dialects.Binding{}, false
}

// readsAs reports whether Java's constructor for a number type takes a text.
func readsAs(text string, kind types.Kind) bool {
	if kind.IsInteger() {
		_, err := strconv.ParseInt(text, 10, kernel.Bits(kind))
		return err == nil
	}
	_, fault := kernel.JavaFloatParser(kind, notNumber)(types.NewText(text))
	return fault == nil
}

// looksLikeNumber reports whether a text is a number as Java source writes one.
func looksLikeNumber(text string) bool {
	_, isNumber := kernel.ParseExact(strings.TrimRight(text, "dDfFlL"))
	return (isNumber && !strings.HasPrefix(text, "+")) || strings.HasPrefix(text, "0x")
}

// comparedOneByOne serves BETWEEN and CASE x WHEN, which the check of type safety does not cover.
func comparedOneByOne(operands []dialects.Operand) dialects.Coercion {
	coercion := dialects.Coercion{Type: operands[0].Type, Routes: make([]dialects.Route, len(operands))}
	for i, operand := range operands[1:] {
		pair := []dialects.Operand{operands[0], operand}
		if mixesBigintAndString(pair) {
			coercion.Routes[i+1] = dialects.Route{doubleType}
			coercion.Rule = kernel.FromSource("These types are compared as DOUBLE.")
		}
	}
	return coercion
}

// inList takes the types that have a common type, but the optimizer then compares them as = does.
func (d *dialect) inList(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	if _, ok := kernel.FoldTypes(operands, commonType); !ok {
		rule := kernel.FromSource("The value and the items of IN need a common type. Add a CAST.")
		return dialects.Coercion{}, d.refuse(rule, "IN cannot mix %s", operands)
	}
	if slices.ContainsFunc(operands, isContainer) {
		return d.containersInList(operands)
	}
	if operands[0].Type.Kind.IsText() && operands[1].Type.Kind.IsText() {
		rule := kernel.FromSource("If the value and the first item of IN are text, every item becomes text.")
		return dialects.Common(stringType, len(operands), rule), nil
	}
	coercion, err := d.comparison(operands)
	if operands[0].Constant && coercion.Type.Kind == types.Double && hivelike.Families(operands...).MixesText() {
		coercion.Rule = kernel.Disputed("IN compares numbers and text as DOUBLE. " +
			"Where Hive cannot use its cost-based optimizer, it compares them as text.")
	}
	return coercion, err
}

// containersInList is in doubt where a member may convert, since Hive converts the value but no constant item.
func (d *dialect) containersInList(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	coercion, err := d.comparison(operands)
	converts := func(o dialects.Operand) bool { return o.Type.Kind != types.Null && !o.Type.Equal(coercion.Type) }
	retyped := []types.Kind{types.TinyInt, types.SmallInt, types.BigInt, types.Float, types.Decimal}
	if slices.ContainsFunc(operands, converts) || slices.ContainsFunc(retyped, coercion.Type.Contains) {
		coercion.Rule = kernel.Disputed("IN compares the members in their common types. Hive may find no match " +
			"if their types differ, or if its optimizer reads a constant such as 2L as an INT. Use = with AND.")
	}
	return coercion, err
}
