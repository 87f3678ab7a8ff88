package analyzer_test

import (
	"strings"
	"testing"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// productType gives the type of a DECIMAL(10,2) times a constant, which has only the digits of its value.
func productType(t *testing.T, constant string) string {
	t.Helper()
	const table = "CREATE TABLE m (price DECIMAL(10,2));"
	result, session := analyze(t, table+"SELECT price * ("+constant+") FROM m")
	if err := result.Err(); err != nil {
		t.Fatal(err)
	}
	return session.TypeName(result.Statement.Rows().Output().Columns[0].Type)
}

// No test in this package imports eval, like a program that only analyzes.
func TestATypeFollowsTheValueOfAConstant(t *testing.T) {
	for constant, want := range map[string]string{
		"3":                  "DECIMAL(12,2)",
		"99 + 1":             "DECIMAL(14,2)",
		"CAST('12' AS INT)":  "DECIMAL(13,2)",
		"CAST('x' AS INT)":   "DECIMAL(21,2)",
		"CAST(NULL AS INT)":  "DECIMAL(21,2)",
		"2147483647 * 2 + 1": "DECIMAL(21,2)",
	} {
		if got := productType(t, constant); got != want {
			t.Errorf("%s: got %s, want %s", constant, got, want)
		}
	}
}

func TestAskingAtEveryOperatorOfALongChainIsLinear(t *testing.T) {
	const length = 2000
	result, _ := analyze(t, "SELECT 1"+strings.Repeat(" + 1", length))
	var chain []*analyzer.Call
	computed := 0
	analyzer.Walk(result.Statement.Rows(), func(e analyzer.Expr) {
		if call, ok := e.(*analyzer.Call); ok {
			chain = append(chain, call)
			compute := call.Binding.Eval
			call.Binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
				computed++
				return compute(args)
			}
		}
	})
	for _, call := range chain {
		analyzer.Describe(call).Folded()
	}
	if computed == 0 || computed > 16*length {
		t.Errorf("%d operators were computed %d times", length, computed)
	}
}
