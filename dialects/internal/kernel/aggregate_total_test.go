package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func TestTotalGivesWhatFoldGives(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		result := oneOf(random, types.Of(types.BigInt), types.DecimalOf(4, 2), types.DecimalOf(38, 2))
		add := Arithmetic{Wraps: random.IntN(2) == 0}.Eval(parser.Add, result)
		values := make([]types.Value, 6)
		for i := range values {
			coefficient := oneOf[int64](random, 1, -7, 5000, -5000, math.MaxInt64, math.MinInt64)
			values[i] = types.NewDecimal(coefficient, oneOf(random, result.Scale, result.Scale, 0))
		}
		split := random.IntN(len(values))
		got, gotFault := addInTwo(Total(add, result, nil), values, split)
		want, wantFault := addInTwo(Fold(add, nil), values, split)
		if types.Compare(got, want) != 0 || !sameFault(gotFault, wantFault) {
			t.Fatalf("%v as %v: got %v, %v; want %v, %v", values, result, got, gotFault, want, wantFault)
		}
	}
}

// addInTwo gives the values from split on to a second accumulator, and merges the two.
func addInTwo(start func() dialects.Accumulator, values []types.Value, split int) (types.Value, *dialects.Fault) {
	first, second := start(), start()
	for i := range values {
		if i < split {
			first.Add(values[i : i+1])
		} else {
			second.Add(values[i : i+1])
		}
	}
	first.Merge(second)
	return first.Result()
}
