package hivelike

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// Functions starts an engine's table with the functions that all these engines bind alike.
// MIN and MAX take the types that the engine can sort.
func Functions(d dialects.Dialect) kernel.Functions {
	functions := kernel.Functions{
		"if":       {Form: dialects.IfForm},
		"coalesce": {Form: dialects.CoalesceForm},
		"nvl":      {Form: dialects.IfNullForm},
		"nullif":   {Form: dialects.NullIfForm},
		"decode":   {Form: dialects.DecodeForm},
		"count":    kernel.Count(),
	}
	functions.Aggregate("min", 1, 1, extremeOfRows(d, -1))
	functions.Aggregate("max", 1, 1, extremeOfRows(d, 1))
	return functions
}

func extremeOfRows(d dialects.Dialect, sign int) kernel.Binder {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		_, err := d.Coerce(dialects.SortKey, args)
		return dialects.Binding{Type: args[0].Type, Accumulate: kernel.Fold(kernel.Extreme(sign), nil)}, err
	}
}

// Unify finds the common type of some operands.
type Unify func(operands []dialects.Operand) (dialects.Coercion, *diag.Error)

// Map types MAP(key, value, ...). The engine sets Eval, to say what a NULL or repeated key does.
func (r TypeRules) Map(d dialects.Dialect, args []dialects.Operand, unify Unify) (dialects.Binding, *diag.Error) {
	if len(args)%2 != 0 {
		rule := kernel.Documented("Write MAP(key, value, key, value).")
		return dialects.Binding{}, rule.Refuse("map takes an even number of arguments, not %d", len(args))
	}
	keys, err := unify(kernel.EveryOther(args, 0))
	if err != nil {
		return dialects.Binding{}, err
	}
	if !r.IsKey(keys.Type.Kind) {
		return dialects.Binding{}, refuseKey(d.TypeName(keys.Type))
	}
	values, err := unify(kernel.EveryOther(args, 1))
	if err != nil {
		return dialects.Binding{}, err
	}
	rule := values.Rule
	if keys.Rule.Basis.Doubtful() {
		rule = keys.Rule
	}
	return kernel.MakeContainer(types.MapOf(keys.Type, values.Type), len(args), rule), nil
}

// AddCasts adds the functions that are named after a type and cast to it, such as date(x).
func AddCasts(functions kernel.Functions, typeNamed func(upperCase string) types.Type) {
	const names = "TINYINT SMALLINT INT BIGINT FLOAT DOUBLE BOOLEAN STRING BINARY DATE TIMESTAMP"
	for name := range strings.FieldsSeq(names) {
		functions[strings.ToLower(name)] = dialects.Function{Form: dialects.CastForm, Target: typeNamed(name)}
	}
}
