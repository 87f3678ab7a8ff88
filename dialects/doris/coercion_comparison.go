package doris

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// coerceComparison brings the two sides of a comparison to one type.
func (d *dialect) coerceComparison(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	left, right := operands[0], operands[1]
	return d.toComparableType(operands, []routed{d.retyped(left, right.Type), d.retyped(right, left.Type)})
}

func (d *dialect) inList(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	tested := operands[0].Type
	sides := append(make([]routed, 0, len(operands)), routed{Type: tested})
	for _, item := range operands[1:] {
		sides = append(sides, d.retyped(item, tested))
	}
	if d.legacy && isTextAndIntegers(sides) {
		return dialects.Common(stringType, len(operands), legacyRule), nil
	}
	for _, side := range sides {
		otherKind := side.Kind != tested.Kind && side.Kind != types.Null
		if otherKind && (side.Kind.IsContainer() || tested.Kind.IsContainer()) {
			return dialects.Coercion{}, d.cannotCompare(containerInListRule, operands)
		}
	}
	if tested.Kind == types.Struct {
		err := diag.Errorf(diag.Unsupported, "castctl cannot evaluate IN on a STRUCT in doris")
		return dialects.Coercion{}, err.Hint("The source accepts it, and the manual does not. Compare the fields.")
	}
	coercion, err := d.toComparableType(operands, sides)
	if tested.Kind == types.Array {
		coercion.Rule = arrayInListRule
	}
	return coercion, err
}

var (
	containerInListRule = kernel.FromSource("IN compares a container only with containers of the same kind.")
	arrayInListRule     = kernel.Disputed("Doris's source accepts an ARRAY in IN, as castctl does. " +
		"The manual says that it is refused.")
	incomparableRule = kernel.FromSource("Cast both sides to one scalar type first.")
)

// isTextAndIntegers reports whether some side is text, and all the others are integers or NULL.
func isTextAndIntegers(sides []routed) bool {
	hasText := false
	for _, side := range sides {
		if side.Kind.IsText() {
			hasText = true
		} else if !side.Kind.IsInteger() && side.Kind != types.Null {
			return false
		}
	}
	return hasText
}

// toComparableType extends the route of each side to one type that can be compared.
func (d *dialect) toComparableType(operands []dialects.Operand, sides []routed) (dialects.Coercion, *diag.Error) {
	unifier := unifier{dialect: d}
	common := types.Of(types.Null)
	for _, side := range sides {
		widened, ok := unifier.common(common, side.Type)
		comparableSide := side.Kind == types.Variant || canCompare(side.Type)
		if !ok || !comparableSide {
			return dialects.Coercion{}, d.cannotCompare(incomparableRule, operands)
		}
		common = widened
	}
	if !canCompare(common) {
		return dialects.Coercion{}, d.cannotCompare(incomparableRule, operands)
	}
	coercion := dialects.Coercion{Type: common, Routes: make([]dialects.Route, 0, len(sides)), Rule: unifier.rule()}
	for _, side := range sides {
		if len(side.route) > 0 {
			coercion.Rule = retypeRule
		}
		coercion.Routes = append(coercion.Routes, side.castTo(common).route)
	}
	return coercion, nil
}

func (d *dialect) cannotCompare(rule dialects.Rule, operands []dialects.Operand) *diag.Error {
	return rule.Refuse("cannot compare %s in doris", kernel.ListTypes(d, operands))
}

func canCompare(t types.Type) bool {
	if t.Kind == types.Array {
		return canCompare(t.Element())
	}
	return t.Kind < types.JSON && t.Kind != types.Binary && !t.Kind.IsInterval()
}
