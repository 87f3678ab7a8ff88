package lakehouse

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// unifier finds common types, and remembers the rule that the answer rests on.
type unifier struct {
	rule dialects.Rule
	// comparing is set where the user never sees the common type.
	comparing bool
}

var textConverts = kernel.Documented("Text converts to the type of the other side, which can fail. " +
	"Cast every side to one type.")

// record keeps the rule that matters most: the first doubtful one, else textConverts, else the latest.
func (u *unifier) record(rule dialects.Rule) {
	if u.rule.Basis.Doubtful() {
		return
	}
	if u.rule != textConverts || rule.Basis.Doubtful() {
		u.rule = rule
	}
}

// recordLossless records a choice of type that changes no value. It is a guess only where the user sees the type.
func (u *unifier) recordLossless(clause string) {
	if u.comparing {
		u.record(kernel.Documented(clause + "."))
	} else {
		u.record(kernel.Assumed(clause + ", as in Spark."))
	}
}

func (u *unifier) common(left, right types.Type) (types.Type, bool) {
	if left.Kind == right.Kind && left.Kind.IsInterval() && left.Unit != right.Unit {
		return types.Of(left.Kind), true
	}
	switch {
	case right.Kind == types.Null:
		return left, true
	case left.Kind == types.Null:
		return right, true
	case right.Kind.IsText():
		return u.commonWithText(right, left)
	case left.Kind.IsText():
		return u.commonWithText(left, right)
	case left.Equal(right):
		return right, true
	case left.Kind.IsNumber() && right.Kind.IsNumber():
		return u.commonNumber(left, right), true
	case left.Kind.IsTemporal() && right.Kind.IsTemporal():
		u.record(kernel.Documented("A DATE converts to a timestamp, and TIMESTAMP_NTZ converts to TIMESTAMP_LTZ."))
		return plain(max(left.Kind, right.Kind)), true
	case left.Kind.IsContainer():
		if common, ok := kernel.UnifyMembers(left, right, u.common); ok {
			u.record(kernel.Assumed("The common type of containers is found member by member, as in Spark."))
			return common, true
		}
	}
	return types.Type{}, false
}

func (u *unifier) commonWithText(text, other types.Type) (types.Type, bool) {
	switch kind := other.Kind; {
	case text.Equal(other):
		return other, true
	case kind.IsText():
		u.recordLossless("Different text types convert to STRING")
		return stringType, true
	case kind == types.Decimal, kind == types.TinyInt, kind == types.SmallInt:
		u.record(kernel.Assumed("Text converts to the type of the other side, and is assumed to take its size too. " +
			"Cast every side to one type."))
		return other, true
	case kind.IsNumber(), kind.IsTemporal(), kind.IsInterval(), kind == types.Boolean:
		u.record(textConverts)
		return other, true
	}
	return types.Type{}, false
}

func (u *unifier) commonNumber(left, right types.Type) types.Type {
	if left.Kind.IsFloat() || right.Kind.IsFloat() {
		u.record(kernel.Documented("FLOAT or DOUBLE with another number type gives DOUBLE."))
		return doubleType
	}
	if left.Kind.IsInteger() && right.Kind.IsInteger() {
		u.record(kernel.Documented("Integers convert to the wider type."))
		return types.Of(max(left.Kind, right.Kind))
	}
	whole := max(hivelike.WholeDigits(left), hivelike.WholeDigits(right))
	scale := max(left.Scale, right.Scale)
	switch {
	case whole+scale > maxPrecision:
		u.record(kernel.Assumed("Beyond 38 digits, the common DECIMAL loses fraction digits, as in Spark."))
		scale = maxPrecision - whole
	case left.Kind == right.Kind:
		u.recordLossless("Two DECIMALs convert to one that holds both")
	default:
		u.record(kernel.Documented("An integer and a DECIMAL convert to a DECIMAL that holds both types."))
	}
	return types.DecimalOf(whole+scale, scale)
}

// unify sends all operands to their common type.
func (d *dialect) unify(operands []dialects.Operand, comparing bool) (dialects.Coercion, *diag.Error) {
	finder := unifier{rule: kernel.Documented("The operands have the same type."), comparing: comparing}
	if common, ok := kernel.FoldTypes(textLast(operands), finder.common); ok {
		return dialects.Common(common, len(operands), finder.rule), nil
	}
	rule := kernel.Documented("Cast every side to one type.")
	if comparing && kernel.HasKind(operands, types.Boolean) && slices.ContainsFunc(operands, isNumber) {
		rule = kernel.Disputed("The conversion table requires a CAST, " +
			"but a migration note allows WHERE without one. Compare with TRUE or FALSE.")
	}
	return dialects.Coercion{}, rule.Refuse("%s have no common type in lakehouse", kernel.ListTypes(d, operands))
}

// textLast orders operands so that text converts to the common type of the others. It copies them only if it must.
func textLast(operands []dialects.Operand) []dialects.Operand {
	firstText := slices.IndexFunc(operands, isText)
	if firstText < 0 || !slices.ContainsFunc(operands[firstText:], isNotText) {
		return operands
	}
	ordered := slices.DeleteFunc(slices.Clone(operands), isText)
	for _, operand := range operands {
		if isText(operand) {
			ordered = append(ordered, operand)
		}
	}
	return ordered
}
