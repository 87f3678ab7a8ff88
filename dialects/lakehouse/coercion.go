package lakehouse

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func isText(o dialects.Operand) bool { return o.Type.Kind.IsText() }

func isNotText(o dialects.Operand) bool { return !isText(o) }

func isNumber(o dialects.Operand) bool { return o.Type.Kind.IsNumber() }

func (d *dialect) Coerce(context dialects.Context, operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	switch first := operands[0].Type; context {
	case dialects.Between, dialects.SimpleCase, dialects.DecodeSearch:
		return dialects.Coercion{}, nil // Each comparison converts its own pair.
	case dialects.Condition:
		if !d.accepts(first, booleanType) {
			rule := kernel.Documented("Compare it with something, or cast it.")
			return dialects.Coercion{}, rule.Refuse("a condition must be BOOLEAN, not %s", d.TypeName(first))
		}
		rule := kernel.Documented("A condition is BOOLEAN. Text converts to that type.")
		return dialects.Common(booleanType, 1, rule), nil
	case dialects.SortKey:
		return dialects.Coercion{Type: first}, d.checkComparable(first, true)
	case dialects.Key:
		return dialects.Coercion{Type: first}, d.checkKey(first)
	case dialects.NullIf:
		coercion, err := d.unify(operands, true)
		coercion.Type = first
		return coercion, err
	case dialects.InList:
		coercion, err := d.unify(operands, true)
		if items := operands[1:]; slices.ContainsFunc(items, isText) && slices.ContainsFunc(items, isNumber) {
			coercion.Rule = kernel.Assumed("The value and every item of a mixed IN list take one common type.")
		}
		return coercion, err
	default:
		return d.unify(operands, context == dialects.InSubquery || context == dialects.Using)
	}
}

// checkComparable refuses a type that has no equality, or no order where one is needed.
func (d *dialect) checkComparable(t types.Type, ordering bool) *diag.Error {
	var rule dialects.Rule
	switch {
	case t.Contains(types.JSON):
		rule = kernel.Documented("Cast the JSON value to STRING or a number first.")
	case t.Contains(types.Bitmap):
		rule = kernel.Documented("Compare bitmap_to_string of each side.")
	case t.Contains(types.Map):
		rule = kernel.Assumed("Maps cannot be compared, as in Spark. Compare their keys and values.")
	case ordering && t.Kind == types.Vector:
		rule = kernel.Disputed("Vectors can be compared only with =. The pages differ on whether they can be sorted.")
	case ordering && t.Kind.IsContainer():
		rule = kernel.Documented("Arrays and structs can be compared only with =. Order by a member.")
	default:
		return nil
	}
	if ordering {
		return rule.Refuse("%s cannot be ordered in lakehouse", d.TypeName(t))
	}
	return rule.Refuse("%s cannot be compared in lakehouse", d.TypeName(t))
}

// checkKey refuses a type that rows cannot be grouped by, though it may have equality.
func (d *dialect) checkKey(t types.Type) *diag.Error {
	rule := kernel.Assumed("The manual forbids GROUP BY on an array or a struct, " +
		"and DISTINCT and UNION are assumed to be the same. Use its members, or to_json.")
	switch t.Kind {
	case types.Vector:
		rule = kernel.Documented("A vector allows no GROUP BY or DISTINCT. Cast it to STRING.")
	case types.Array, types.Struct:
	default:
		return d.checkComparable(t, false)
	}
	return rule.Refuse("rows cannot be grouped by %s in lakehouse", d.TypeName(t))
}

// accepts reports whether a value converts implicitly where an expression requires a type.
func (d *dialect) accepts(from, to types.Type) bool {
	switch source, target := from.Kind, to.Kind; {
	case source == types.Null || from.Equal(to), source.IsText() && target.IsNumber():
		return true
	case source.IsExact() && target == types.Decimal:
		return from.WholeDigits() <= to.WholeDigits() && from.Scale <= to.Scale
	case source.IsInterval() && target.IsInterval():
		return false
	case source.IsContainer():
		return hivelike.AcceptsMembers(from, to, d.accepts)
	}
	cell, _ := d.Matrix().Cell(from.Kind, to.Kind)
	return cell.Implicit
}

func (d *dialect) Argument(argument dialects.Operand, parameter types.Type) (dialects.Route, bool) {
	return dialects.Route{parameter}, d.accepts(argument.Type, parameter)
}
