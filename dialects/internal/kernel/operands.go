package kernel

import (
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// Many is the most arguments of a function that takes any number.
const Many = 1 << 30

// Arity refuses a call with too few or too many arguments.
func Arity(name string, args []dialects.Operand, fewest, most int) *diag.Error {
	if fewest <= len(args) && len(args) <= most {
		return nil
	}
	wanted := strconv.Itoa(fewest)
	if most == Many {
		wanted = "at least " + wanted
	} else if most > fewest {
		wanted += " to " + strconv.Itoa(most)
	}
	noun := "arguments"
	if fewest == 1 && (most == 1 || most == Many) {
		noun = "argument"
	}
	return diag.Errorf(diag.Type, "%s takes %s %s, not %d", name, wanted, noun, len(args))
}

// ListTypes names the distinct types of some operands for a message: "INT, DOUBLE and STRING".
// The two operands of an operator are both named, even if their type is the same.
func ListTypes(dialect dialects.Dialect, operands []dialects.Operand) string {
	var names []string
	for _, operand := range operands {
		name := dialect.TypeName(operand.Type)
		if len(operands) == 2 || !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// FoldTypes finds the common type of operands from left to right, starting from the type of NULL.
func FoldTypes(operands []dialects.Operand, common func(a, b types.Type) (types.Type, bool)) (types.Type, bool) {
	result := types.Of(types.Null)
	for _, operand := range operands {
		next, ok := common(result, operand.Type)
		if !ok {
			return types.Type{}, false
		}
		result = next
	}
	return result, true
}

// EveryOther gives the items at even positions (first 0) or odd ones (first 1): a map's keys or its values.
func EveryOther[T any](items []T, first int) []T {
	var chosen []T
	for i := first; i < len(items); i += 2 {
		chosen = append(chosen, items[i])
	}
	return chosen
}

// HasKind reports whether any operand is of a kind.
func HasKind(operands []dialects.Operand, kind types.Kind) bool {
	return slices.ContainsFunc(operands, func(operand dialects.Operand) bool { return operand.Type.Kind == kind })
}
