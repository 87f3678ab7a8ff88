package hive

import (
	"math"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// widens reports whether a kind converts implicitly.
func widens(from, to types.Kind) bool {
	cell, _ := matrix().Cell(from, to)
	return from == to || from == types.Null || cell.Implicit
}

// group gives the kind that stands for all numbers, all text, or all dates and timestamps.
func group(kind types.Kind) types.Kind {
	switch {
	case kind.IsNumber():
		return types.Double
	case kind.IsTemporal():
		return types.Date
	}
	return hivelike.Family(kind)
}

// commonType is FunctionRegistry.getCommonClass. Numbers rise from TINYINT to BIGINT, DECIMAL, FLOAT, DOUBLE and text.
func commonType(left, right types.Type) (types.Type, bool) {
	switch {
	case left.Kind == types.Null || left.Equal(right):
		return right, true
	case right.Kind == types.Null:
		return left, true
	case left.Kind == types.Struct:
		return kernel.UnifyMembers(left, right, commonType)
	case left.Kind.IsText() && left.Kind == right.Kind:
		left.Length = max(left.Length, right.Length)
		return left, true
	case left.Kind.IsText() && right.Kind.IsText():
		return stringType, true
	case left.Kind.IsExact() && right.Kind.IsExact() && max(left.Kind, right.Kind) == types.Decimal:
		return decimalOf(max(left.WholeDigits(), right.WholeDigits()), max(left.Scale, right.Scale)), true
	case left.Kind.IsContainer():
		return left, false
	case left.Kind.IsText():
		return left, widens(right.Kind, left.Kind)
	case widens(left.Kind, right.Kind):
		return right, true
	case right.Kind.IsText():
		return right, false
	}
	return left, widens(right.Kind, left.Kind)
}

// unionType is FunctionRegistry.getCommonClassForUnionAll. It takes one side's number type as it is.
func unionType(left, right types.Type) (types.Type, bool) {
	switch {
	case left.Kind == right.Kind || left.Kind == types.Null || right.Kind == types.Null:
		return commonType(left, right)
	case group(left.Kind) != group(right.Kind):
		return left, false
	case !left.Kind.IsNumber():
		return commonType(left, right)
	case widens(left.Kind, right.Kind):
		return right, true
	}
	return left, true
}

func (d *dialect) Coerce(context dialects.Context, operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	switch context {
	case dialects.Condition:
		rule := kernel.FromSource("A condition must be BOOLEAN, and no other type converts to it. Write a comparison.")
		if !hivelike.Families(operands...).Within(types.Boolean) {
			return dialects.Coercion{}, d.refuse(rule, "a condition cannot be %s", operands)
		}
		return dialects.Common(booleanType, len(operands), rule), nil
	case dialects.SortKey, dialects.Key:
		if context == dialects.SortKey && operands[0].Type.Contains(types.Map) {
			return dialects.Coercion{}, d.refuse(kernel.FromSource("A MAP has no order."), "cannot sort %s", operands)
		}
		return dialects.Coercion{Type: operands[0].Type}, nil
	case dialects.Between:
		return comparedOneByOne(operands), nil
	case dialects.SimpleCase:
		_, err := d.results(operands)
		return comparedOneByOne(operands), err
	case dialects.NullIf:
		return d.nullIf(operands)
	case dialects.Using:
		if err := d.checkTypeSafety(operands); err != nil {
			return dialects.Coercion{}, err
		}
		return d.comparison(operands)
	case dialects.InSubquery:
		return d.comparison(operands)
	case dialects.InList:
		return d.inList(operands)
	case dialects.SetOperation:
		return d.union(operands)
	case dialects.Values:
		return d.results(operands)
	default:
		return d.results(besideColumns(operands))
	}
}

// asLiteral types an integer literal by its value. The optimizer writes the plan as SQL, and drops a Y, S or L.
func asLiteral(operand dialects.Operand) dialects.Operand {
	isInteger := operand.Literal != nil && operand.Type.Kind.IsInteger()
	if isInteger && 0 <= operand.Value.Int() && operand.Value.Int() <= math.MaxInt32 {
		operand.Type = intType
	}
	return operand
}

// besideColumns applies asLiteral, unless all the operands are constants and so are computed first.
func besideColumns(operands []dialects.Operand) []dialects.Operand {
	if !slices.ContainsFunc(operands, func(operand dialects.Operand) bool { return !operand.Constant }) {
		return operands
	}
	return asLiterals(operands)
}

func asLiterals(operands []dialects.Operand) []dialects.Operand {
	retyped := make([]dialects.Operand, len(operands))
	for i, operand := range operands {
		retyped[i] = asLiteral(operand)
	}
	return retyped
}

// results gives the common type of values that end up in one column.
func (d *dialect) results(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	common, ok := kernel.FoldTypes(operands, commonType)
	if !ok {
		rule := kernel.FromSource("Text mixes with numbers and dates, and other types do not mix. Add a CAST.")
		return dialects.Coercion{}, d.refuse(rule, "%s have no common type", operands)
	}
	rule := kernel.FromSource("The common type is the last one in this order: integers, DECIMAL, FLOAT, DOUBLE, text.")
	return dialects.Common(common, len(operands), rule), nil
}

func (d *dialect) union(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	common, ok := kernel.FoldTypes(operands, unionType)
	if !ok {
		rule := kernel.FromSource("A set operation does not convert between numbers, text and dates. Add a CAST.")
		return dialects.Coercion{}, d.refuse(rule, "%s have no common type", operands)
	}
	rule := kernel.FromSource("A set operation takes the higher type. A DECIMAL gains no digits for an integer.")
	return dialects.Common(common, len(operands), rule), nil
}

func (d *dialect) nullIf(operands []dialects.Operand) (dialects.Coercion, *diag.Error) {
	first, second := operands[0].Type.Kind, operands[1].Type.Kind
	if second != types.Null && group(first) != group(second) {
		rule := kernel.FromSource("NULLIF takes two numbers, two texts or two dates. Add a CAST.")
		return dialects.Coercion{}, d.refuse(rule, "NULLIF cannot compare %s", operands)
	}
	coercion := dialects.Coercion{Type: operands[0].Type}
	if first != types.String {
		coercion.Routes = dialects.Routes(coercion.Type, len(operands))
		coercion.Rule = kernel.FromSource("NULLIF converts its second argument to the type of the first.")
	}
	return coercion, nil
}

func (d *dialect) Argument(argument dialects.Operand, parameter types.Type) (dialects.Route, bool) {
	if parameter.Kind == types.Decimal && parameter.Precision == 0 {
		parameter = asDecimal(argument.Type)
	}
	return dialects.Route{parameter}, accepts(argument.Type, parameter)
}

// accepts reports whether a value converts implicitly to a type.
func accepts(from, to types.Type) bool {
	if from.Kind.IsContainer() {
		return hivelike.AcceptsMembers(from, to, accepts)
	}
	return widens(from.Kind, to.Kind)
}
