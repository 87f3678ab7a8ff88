package doris

import (
	"math"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func (d *dialect) addTextFunctions(table kernel.Functions) {
	table.Scalar("concat", 1, kernel.Many, d.concat)
	table.Scalar("concat_ws", 2, kernel.Many, concatWithSeparator)
	table.Scalar("length", 1, 1, d.length)
	table.Scalar("substr substring mid", 2, 3, d.substring)
}

// substring takes its result's length from a literal count. With no count, the engine passes the greatest INT.
func (d *dialect) substring(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	result := varcharType
	if len(args) < 3 {
		result.Length = math.MaxInt32
	} else if count := args[2]; count.Literal != nil && count.Type.Kind.IsInteger() && count.Value.Int() > 0 {
		result.Length = int(min(count.Value.Int(), math.MaxInt32))
	}
	binding := returning(result, builtin.SubstringOf)
	binding.Rule = kernel.FromSource("Position 0 gives empty text.")
	return d.oneOverload(binding, varcharType, intType)(args)
}

func (d *dialect) length(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding := returning(intType, kernel.Unary(kernel.ByteLength))
	binding.Rule = kernel.FromSource("LENGTH counts bytes.")
	if args[0].Type.Kind == types.Binary {
		return binding, nil
	}
	return d.oneOverload(binding, varcharType)(args)
}

func (d *dialect) concat(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	return d.oneOverload(returning(varcharType, kernel.Concat), varcharType)(args)
}

func concatWithSeparator(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	binding := dialects.Binding{
		Type: varcharType, Routes: dialects.Routes(varcharType, len(args)), Rule: argumentRule,
		SeesNull: true, Eval: kernel.ConcatSkippingNulls,
	}
	if !args[0].Nullable {
		binding.Nullable = dialects.NullNever
	}
	arrays := 0
	for _, arg := range args[1:] {
		if arg.Type.Kind == types.Array || arg.Type.Kind == types.Null {
			arrays++
		}
	}
	if arrays == len(args)-1 {
		copy(binding.Routes[1:], dialects.Routes(types.ArrayOf(varcharType), arrays))
		binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			// One NULL array makes the whole result empty.
			if !args[0].IsNull() && slices.ContainsFunc(args, types.Value.IsNull) {
				return types.NewText(""), nil
			}
			return kernel.ConcatSkippingNulls(args)
		}
	}
	return binding, nil
}
