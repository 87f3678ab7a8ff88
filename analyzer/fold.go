package analyzer

import "github.com/castctl/castctl/types"

// evaluator is set while the program starts, and only read after that.
var evaluator func(Expr) (types.Value, bool)

// RegisterEvaluator sets the function that computes a constant, for the engines whose types depend on such values.
// The function reports false if the value is NULL or cannot be computed.
//
// The package eval calls this when it is imported, since it imports the analyzer and so cannot be imported by it.
// The dialects that need constants import eval, so a program does not have to.
func RegisterEvaluator(evaluate func(Expr) (types.Value, bool)) { evaluator = evaluate }
