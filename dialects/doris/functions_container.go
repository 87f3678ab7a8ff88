package doris

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var itemsRule = kernel.FromSource("The items take a common type. " +
	"It is STRING if any item is text, and DOUBLE for decimals too wide for one DECIMAL.")

func (d *dialect) addContainerFunctions(table kernel.Functions) {
	table.Scalar("array", 0, kernel.Many, d.makeArray)
	table.Scalar("map", 0, kernel.Many, d.withPlainItems(d.makeMap))
	table.Scalar("struct", 1, kernel.Many, d.withPlainItems(kernel.Struct))
	table.Scalar("named_struct", 2, kernel.Many, d.withPlainItems(namedStruct))
	table.Scalar("element_at struct_element", 2, 2, d.element)
	table.Scalar("to_json", 1, 1, d.wrapJSON)
}

// containerLiteral binds [a, b], {k: v} or {a, b}.
func (d *dialect) containerLiteral(op parser.Operator, items []dialects.Operand) (dialects.Binding, *diag.Error) {
	switch {
	case slices.ContainsFunc(items, isComputed):
		err := diag.Errorf(diag.Syntax, "brackets and braces hold only literals in doris")
		return dialects.Binding{}, err.Hint("Use the function ARRAY, MAP or STRUCT.")
	case op == parser.MakeArray:
		return d.makeArray(items)
	case op == parser.MakeMap || len(items) == 0:
		return d.makeMap(items)
	}
	return kernel.Struct(items)
}

// isComputed reports whether an item is anything but a literal or another container literal.
func isComputed(item dialects.Operand) bool {
	switch item.Operator {
	case parser.MakeArray, parser.MakeMap, parser.MakeStruct:
		return false
	}
	return item.Literal == nil
}

func (d *dialect) checkItems(items []dialects.Operand) *diag.Error {
	for _, item := range items {
		if kind := item.Type.Kind; kind == types.JSON || kind == types.Variant || kind.IsInterval() {
			rule := kernel.FromSource("Items must be scalars or containers. Cast JSON or a VARIANT to STRING first.")
			return rule.Refuse("a container cannot be built of %s in doris", d.TypeName(item.Type))
		}
	}
	return nil
}

func (d *dialect) withPlainItems(bind kernel.Binder) kernel.Binder {
	return func(items []dialects.Operand) (dialects.Binding, *diag.Error) {
		if err := d.checkItems(items); err != nil {
			return dialects.Binding{}, err
		}
		return bind(items)
	}
}

// itemType checks only the first item, as the planner does for an array.
func (d *dialect) itemType(items []dialects.Operand) (types.Type, *diag.Error) {
	if err := d.checkItems(items[:min(1, len(items))]); err != nil {
		return types.Type{}, err
	}
	coercion, err := unifier{dialect: d, stringWins: true, overflowToDouble: true, inFunction: true}.unify(items)
	return coercion.Type, err
}

func (d *dialect) makeArray(items []dialects.Operand) (dialects.Binding, *diag.Error) {
	element, err := d.itemType(items)
	for _, item := range items {
		if element.Kind.IsContainer() && !item.Type.Kind.IsContainer() && item.Type.Kind != types.Null {
			return dialects.Binding{}, unifier{dialect: d}.noCommonType(items)
		}
	}
	return kernel.MakeContainer(types.ArrayOf(element), len(items), itemsRule), err
}

func (d *dialect) makeMap(items []dialects.Operand) (dialects.Binding, *diag.Error) {
	if len(items)%2 != 0 {
		return dialects.Binding{}, diag.Errorf(diag.Type, "map takes pairs of a key and a value")
	}
	key, err := d.itemType(kernel.EveryOther(items, 0))
	if err != nil {
		return dialects.Binding{}, err
	}
	value, err := d.itemType(kernel.EveryOther(items, 1))
	binding := kernel.MakeContainer(types.MapOf(key, value), len(items), itemsRule)
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		return keepLastEntries(types.NewList(args)), nil
	}
	return binding, err
}

func namedStruct(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding, err := kernel.NamedStruct(args)
	for i, field := range binding.Type.Members {
		binding.Type.Members[i].Name = strings.ToLower(field.Name)
	}
	return binding, err
}

// wrapJSON binds TO_JSON, which unlike a cast does not parse text.
func (d *dialect) wrapJSON(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	if args[0].Type.Kind == types.JSON {
		return dialects.Binding{}, kernel.FromSource("It is JSON already.").Refuse("to_json cannot take JSON in doris")
	}
	binding := dialects.Binding{Type: jsonType}
	if convert := d.toJSON(args[0].Type); convert != nil {
		binding.Eval = kernel.Unary(convert)
	}
	return binding, nil
}
