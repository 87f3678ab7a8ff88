package hive

import (
	"math"
	"slices"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

var (
	noBuckets   = kernel.BadArgument("The count must be an INT above 0, and the bounds must differ.")
	bucketOfNaN = kernel.NotEvaluated("castctl does not know the bucket where an argument is NaN.")
)

// widthBucket computes in the common type of the value and the bounds, so an integer can overflow on the way.
func widthBucket(c *builtin.Call) {
	common, _ := kernel.FoldTypes(c.Args[:3], comparisonType)
	for position := 1; position <= 3; position++ {
		converting(position, common)(c)
	}
	if c.Args[3].Type.Kind != types.Decimal {
		converting(4, intType)(c)
	}
	isNaN := func(v types.Value) bool { return common.Kind.IsFloat() && math.IsNaN(v.Float()) }
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		value := args[0]
		first, last := args[1], args[2]
		wholeCount := kernel.Rescale(args[3], 0, kernel.Truncate)
		if !kernel.InRange(wholeCount, types.Int) {
			return types.Value{}, noBuckets
		}
		count := wholeCount.Int()
		direction := types.Compare(last, first)
		switch {
		case slices.ContainsFunc(args[:3], isNaN):
			return types.Value{}, bucketOfNaN
		case count < 1 || direction == 0:
			return types.Value{}, noBuckets
		case types.Compare(first, value) == direction:
			return types.NewInt(0), nil
		case types.Compare(last, value) != direction:
			return kernel.Wrap(types.NewInt(count+1), types.Int), nil
		}
		return bucketWithin(common.Kind, value, first, last, count), nil
	}
}

// bucketWithin is count * (value - first) / (last - first) + 1, in Java's arithmetic for a kind.
func bucketWithin(kind types.Kind, value, first, last types.Value, count int64) types.Value {
	var bucket float64
	switch kind {
	case types.Decimal:
		distance := kernel.Product(types.NewInt(count), kernel.Sum(value, kernel.Negation(first)))
		width := kernel.Sum(last, kernel.Negation(first))
		bucket = float64(kernel.Quotient(distance, width, 0, kernel.Truncate).Int() + 1)
	case types.Double:
		bucket = bucketIn(value.Float(), first.Float(), last.Float(), count)
	case types.Float:
		bucket = bucketIn(float32(value.Float()), float32(first.Float()), float32(last.Float()), count)
	case types.BigInt:
		bucket = bucketIn(value.Int(), first.Int(), last.Int(), count)
	default:
		bucket = bucketIn(int32(value.Int()), int32(first.Int()), int32(last.Int()), count)
	}
	return hivelike.JavaInteger(math.Floor(bucket), types.Int)
}

func bucketIn[T int32 | int64 | float32 | float64](value, first, last T, count int64) float64 {
	if first > last {
		return float64(T(count)*(first-value)/(first-last) + 1)
	}
	return float64(T(count)*(value-first)/(last-first) + 1)
}
