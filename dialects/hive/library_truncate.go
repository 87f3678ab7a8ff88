package hive

import (
	"math"
	"math/big"
	"strconv"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

var (
	cannotTruncate = kernel.BadArgument("TRUNC fails on NaN and infinity, and on so many places.").With(dialects.Aborts)
	inexactPower   = kernel.NotEvaluated("castctl does not know what TRUNC gives for more than 22 places.")
	nullPlaces     = kernel.NotEvaluated("Where the places are NULL, TRUNC takes those of an earlier row.")
)

// truncate is TRUNC of a number.
func truncate(c *builtin.Call) {
	if len(c.Args) > 1 {
		checkPlaces(c)
	}
	if c.Type.Kind == types.Decimal {
		c.Type = widestDecimal
	}
	result := c.Type
	fit := hivelike.BetweenNumbers(widestDecimal, result)
	if result.Kind.IsInteger() {
		fit = kernel.Pure(func(v types.Value) types.Value { return kernel.Wrap(v, result.Kind) })
	}
	if result.Kind == types.Decimal {
		c.Lenient = true
	}
	c.SeesNull = true
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		switch {
		case args[0].IsNull():
			return types.Value{}, nil
		case len(args) > 1 && args[1].IsNull():
			return types.Value{}, nullPlaces
		}
		truncated, fault := truncateTo(result.Kind, args[0], builtin.IntOr(args, 1, 0))
		if fault != nil {
			return types.Value{}, fault
		}
		return fit(truncated)
	}
}

// checkPlaces takes a column of integers, or any constant that prints as an INT.
func checkPlaces(c *builtin.Call) {
	places := c.Args[1]
	value, known := hivelike.ConstantValue(places)
	isInt := known && kernel.Scale(hivelike.Trimmed(value)) == 0 && kernel.InRange(value, types.Int)
	mayBeInt := !known && !places.CastOfNull && places.Type.Kind.IsInteger()
	if !isInt && !mayBeInt {
		c.Refusal = kernel.FromSource("Write an INT.").Refuse("the number of places in %s is not an INT", c.Name)
		return
	}
	converting(2, bigintType)(c)
}

// truncateTo moves the point, cuts the number to a Java long, and moves the point back. The long can wrap around.
func truncateTo(kind types.Kind, number types.Value, places int64) (types.Value, *dialects.Fault) {
	const exactPlaces, finitePlaces = 22, 308 // of the power of ten, which Hive computes as a DOUBLE
	distance := max(places, -places)
	switch {
	case kind.IsInteger() && 0 <= places && places <= math.MaxInt32:
		return number, nil
	case distance < 0 || distance > finitePlaces || (kind.IsFloat() && !kernel.IsFinite(number.Float())):
		return types.Value{}, cannotTruncate
	case distance > exactPlaces:
		return types.Value{}, inexactPower
	}
	exact := new(big.Rat)
	switch kind {
	case types.Double: // Hive takes the binary value, so 0.29 is a little less than that.
		exact.SetFloat64(number.Float())
	case types.Float:
		exact.SetString(strconv.FormatFloat(number.Float(), 'g', -1, 64))
	default:
		exact.SetString(kernel.FormatTrimmed(number))
	}
	power, _ := new(big.Rat).SetString("1e" + strconv.FormatInt(places, 10))
	exact.Mul(exact, power)
	whole := new(big.Int).Quo(exact.Num(), exact.Denom())
	long := int64(whole.And(whole, new(big.Int).SetUint64(math.MaxUint64)).Uint64())
	return kernel.FromUnscaled(kernel.Unscaled(types.NewInt(long), 0), int(places)), nil
}
