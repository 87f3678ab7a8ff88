package builtin

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// CountBits counts the ones in two's complement, at the width of the first argument's type.
func CountBits(c *Call) {
	width := kernel.Bits(max(c.Types[0].Kind, types.TinyInt))
	Pure(func(number types.Value) types.Value { return types.NewInt(OnesIn(number, width)) })(c)
}

// OnesIn counts the ones among the lowest bits of an integer in two's complement.
func OnesIn(number types.Value, width int) int64 {
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(width))
	unsigned := new(big.Int).Mod(kernel.Unscaled(number, 0).MathBigInt(), modulus)
	ones := 0
	for _, word := range unsigned.Bits() {
		ones += bits.OnesCount(uint(word))
	}
	return int64(ones)
}

// Shift moves the bits of an integer that has a width.
type Shift func(number, by int64, width int) int64

// ShiftLeft moves bits up.
func ShiftLeft(number, by int64, _ int) int64 { return number << by }

// ShiftRight moves bits down and keeps the sign.
func ShiftRight(number, by int64, _ int) int64 { return number >> by }

// ShiftRightUnsigned moves bits down and brings zeros in.
func ShiftRightUnsigned(number, by int64, width int) int64 {
	mask := uint64(math.MaxUint64) >> (64 - width)
	return int64((uint64(number) & mask) >> by)
}

// Body shifts in the call's type. A distance below zero, or of the whole width or more, gives tooFar.
// If that is nil, only the distance's lowest bits count, as in Java.
func (s Shift) Body(tooFar *Outcome) Body {
	return func(c *Call) {
		kind := c.Type.Kind
		width := kernel.Bits(kind)
		c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			by := args[1].Int() & int64(width-1)
			if by != args[1].Int() && tooFar != nil {
				return tooFar.Result()
			}
			return kernel.Wrap(types.NewInt(s(args[0].Int(), by, width)), kind), nil
		}
	}
}

// Factorial gives NULL below zero, and where the result would not fit a BIGINT.
func Factorial(v types.Value) types.Value {
	const largest = 20
	if v.Int() < 0 || v.Int() > largest {
		return types.Value{}
	}
	product := int64(1)
	for i := range v.Int() {
		product *= i + 1
	}
	return types.NewInt(product)
}

// Conv is conv(digits, from, to) as MySQL has it. The number is 64 bits with no sign, unless the base to is negative.
// It ends at the first character that is no digit. A base outside 2 to 36 gives NULL.
type Conv struct {
	// Irregular, if set, is the outcome for anything but plain digits that fit 64 bits, with positive bases.
	Irregular *Outcome
	// KeepsSpaces makes a leading space end the number, as any other character does that is no digit.
	KeepsSpaces bool
}

// Body computes it. An integer is read by its decimal digits.
func (conv Conv) Body(c *Call) {
	isInteger := c.Types[0].Kind.IsInteger()
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		from, to := args[1].Int(), args[2].Int()
		if isInteger {
			return conv.convert(strconv.FormatInt(args[0].Int(), 10), from, to)
		}
		return conv.convert(args[0].Text(), from, to)
	}
}

func (conv Conv) convert(text string, from, to int64) (types.Value, *dialects.Fault) {
	isBase := func(base int64) bool { return 2 <= max(base, -base) && max(base, -base) <= 36 }
	if !isBase(from) || !isBase(to) {
		return types.Value{}, nil
	}
	if !conv.KeepsSpaces {
		text = strings.TrimSpace(text)
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	base := int(max(from, -from))
	rest := strings.TrimLeftFunc(unsigned, func(char rune) bool {
		_, err := strconv.ParseUint(string(char), base, 8)
		return err == nil
	})
	number, err := strconv.ParseUint(strings.TrimSuffix(unsigned, rest), base, 64)
	isPlain := err == nil && rest == "" && !negative && from > 0 && to > 0
	if !isPlain && conv.Irregular != nil {
		return conv.Irregular.Result()
	}
	if negative && !errors.Is(err, strconv.ErrRange) {
		number = -number
	}
	switch {
	case from < 0 && int64(number) >= 0:
		return types.Value{}, nil
	case to < 0:
		return types.NewText(strings.ToUpper(strconv.FormatInt(int64(number), int(-to)))), nil
	}
	return types.NewText(strings.ToUpper(strconv.FormatUint(number, int(to)))), nil
}

// WidthBucket is width_bucket(x, bound, bound, count) of DOUBLEs. Bucket 0 and bucket count+1 are outside the bounds.
// The outcome is for a count below 1, equal bounds, and arguments that are not numbers.
func WidthBucket(invalid Outcome) Body {
	return Eval(func(args []types.Value) (types.Value, *dialects.Fault) {
		value, count := args[0].Float(), args[3].Int()
		first, last := args[1].Float(), args[2].Float()
		hasBounds := kernel.IsFinite(first) && kernel.IsFinite(last) && first != last
		if count < 1 || count == math.MaxInt64 || !hasBounds || math.IsNaN(value) {
			return invalid.Result()
		}
		low, high := min(first, last), max(first, last)
		var bucket int64
		if value >= high {
			bucket = count + 1
		} else if value >= low {
			bucket = int64(float64(count)*(value-low)/(high-low) + 1)
		}
		if first > last {
			bucket = count - bucket + 1
		}
		return types.NewInt(bucket), nil
	})
}
