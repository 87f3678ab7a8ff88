package kernel

import (
	"math"
	"strconv"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
	"github.com/cockroachdb/apd/v3"
)

// HasWholeDigits reports whether an exact value needs at most that many digits before its point.
func HasWholeDigits(v types.Value, digits int) bool {
	coefficient, scale, isWord := v.Word()
	precision := digits + scale
	if !isWord {
		var scratch apd.Decimal
		return v.Decimal(&scratch).NumDigits() <= int64(precision)
	}
	if precision >= len(powersOfTen) {
		return true // No machine word has more digits.
	}
	return precision >= 0 && magnitude(coefficient) < uint64(powersOfTen[precision])
}

// Bits is the width of an integer kind.
func Bits(kind types.Kind) int { return 8 << (kind - types.TinyInt) }

// InRange reports whether a whole number fits an integer kind.
func InRange(v types.Value, kind types.Kind) bool {
	n, _, isWord := v.Word()
	if isWord {
		// A number fits if every bit above the kind's is a copy of its sign.
		return kind >= types.BigInt || n>>(Bits(kind)-1) == n>>63
	}
	if kind != types.LargeInt {
		return false
	}
	whole := Unscaled(v, 0)
	if whole.Sign() < 0 {
		whole.Not(whole) // This is -whole - 1, since the range has one more negative value.
	}
	return whole.BitLen() < Bits(kind)
}

// Bounds gives the least and the greatest value of an integer kind.
func Bounds(kind types.Kind) (least, greatest types.Value) {
	limit := FromUnscaled(new(apd.BigInt).Lsh(apd.NewBigInt(1), uint(Bits(kind)-1)), 0)
	return Negation(limit), Sum(limit, types.NewInt(-1))
}

// Wrap reduces a whole number into an integer kind as two's complement arithmetic does.
func Wrap(v types.Value, kind types.Kind) types.Value {
	least, _ := Bounds(kind)
	n := Unscaled(Sum(v, Negation(least)), 0)
	n.Mod(n, new(apd.BigInt).Lsh(apd.NewBigInt(1), uint(Bits(kind))))
	return Sum(FromUnscaled(n, 0), least)
}

// Range is the values of an integer or decimal type.
type Range struct {
	kind        types.Kind
	wholeDigits int
	scale       int
	most        int64 // a coefficient from -most to most is in range at the type's scale
	Overflow    *dialects.Fault
}

var integerOverflows = [...]dialects.Fault{
	{Kind: dialects.Overflow, Reason: "the range is -128 to 127; use a wider type"},
	{Kind: dialects.Overflow, Reason: "the range is -32768 to 32767; use a wider type"},
	{Kind: dialects.Overflow, Reason: "the range is -2147483648 to 2147483647; use a wider type"},
	{Kind: dialects.Overflow, Reason: "the value does not fit a signed 64-bit integer; use DECIMAL"},
	{Kind: dialects.Overflow, Reason: "the value does not fit a signed 128-bit integer"},
}

// NewRange gives the range of an integer or decimal type.
func NewRange(t types.Type) Range {
	if t.Kind.IsInteger() {
		return Range{
			kind:     t.Kind,
			most:     math.MaxInt64 >> max(0, 64-Bits(t.Kind)),
			Overflow: &integerOverflows[t.Kind-types.TinyInt],
		}
	}
	const advice = "use a larger precision or a smaller scale"
	reason := "the type has room for " + strconv.Itoa(t.WholeDigits()) + " digits before the point; " + advice
	wordDigits := max(0, min(t.Precision, maxWordDigits))
	return Range{
		kind:        t.Kind,
		wholeDigits: t.WholeDigits(),
		scale:       t.Scale,
		most:        powersOfTen[wordDigits] - 1,
		Overflow:    Overflow(reason),
	}
}

// holdsWord is a quick test that may say no to a value at the edge of the range.
func (r *Range) holdsWord(coefficient int64) bool {
	return -r.most <= coefficient && coefficient <= r.most
}

// addWords is the quick way to add. It declines unless both numbers and their sum are machine words of this type.
func (r *Range) addWords(left, right types.Value) (types.Value, bool) {
	x, xScale, xIsWord := left.Word()
	y, yScale, yIsWord := right.Word()
	total, fits := addWords(x, y)
	ok := xIsWord && yIsWord && xScale == r.scale && yScale == r.scale && fits && r.holdsWord(total)
	return types.NewDecimal(total, r.scale), ok
}

// Check gives back a value that is in range, or else the overflow. The value must be rounded to the type's scale.
func (r Range) Check(v types.Value) (types.Value, *dialects.Fault) {
	var fits bool
	if r.kind == types.Decimal {
		fits = HasWholeDigits(v, r.wholeDigits)
	} else {
		fits = InRange(v, r.kind)
	}
	if !fits {
		return types.Value{}, r.Overflow
	}
	return v, nil
}
