package kernel

import (
	"math"
	"math/bits"
	"sync"

	"github.com/castctl/castctl/types"
	"github.com/cockroachdb/apd/v3"
)

// Integers and decimals are both exact numbers. Each operation here works in a
// machine word while the operands and the result fit one, and with apd beyond that.

// Rounding says what becomes of dropped digits.
type Rounding = apd.Rounder

// The roundings. HalfUp sends ties away from zero.
const (
	Truncate = apd.RoundDown
	HalfUp   = apd.RoundHalfUp
	HalfEven = apd.RoundHalfEven
	Floor    = apd.RoundFloor
	Ceiling  = apd.RoundCeiling
)

var powersOfTen = [...]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

// maxWordDigits is how many decimal digits always fit a machine word.
const maxWordDigits = 18

// PowerOfTen is 10^n, for n from 0 to 18.
func PowerOfTen(n int) int64 { return powersOfTen[n] }

// bigPowersOfTen go up to the digits of a product of the two widest decimals.
var bigPowersOfTen = sync.OnceValue(func() []apd.BigInt {
	powers := make([]apd.BigInt, 2*76+1)
	powers[0].SetInt64(1)
	ten := apd.NewBigInt(10)
	for n := 1; n < len(powers); n++ {
		powers[n].Mul(&powers[n-1], ten)
	}
	return powers
})

// bigPowerOfTen is 10^n. The result must not be changed.
func bigPowerOfTen(n int) *apd.BigInt {
	if powers := bigPowersOfTen(); n < len(powers) {
		return &powers[n]
	}
	return new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(int64(n)), nil)
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

func addWords(a, b int64) (sum int64, fits bool) {
	sum = a + b
	return sum, (sum > a) == (b > 0) // A sum that has wrapped round lies on the wrong side of a.
}

func multiplyWords(a, b int64) (product int64, fits bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

// Scale is the number of fraction digits that an exact value holds.
func Scale(v types.Value) int {
	_, scale, _ := v.Word()
	return scale
}

// Sign is -1, 0 or 1 for an exact value.
func Sign(v types.Value) int { return types.Compare(v, types.NewInt(0)) }

// Unscaled is v * 10^scale, for a scale no less than v's own.
func Unscaled(v types.Value, scale int) *apd.BigInt {
	var scratch apd.Decimal
	decimal := v.Decimal(&scratch)
	unscaled := new(apd.BigInt).Mul(&decimal.Coeff, bigPowerOfTen(scale-Scale(v)))
	if decimal.Negative {
		unscaled.Neg(unscaled)
	}
	return unscaled
}

// FromUnscaled is n / 10^scale.
func FromUnscaled(n *apd.BigInt, scale int) types.Value {
	return types.NewBigDecimal(apd.NewWithBigInt(n, int32(-scale)))
}

// Rescale rounds to at most scale fraction digits. A negative scale rounds to tens, hundreds and so on.
func Rescale(v types.Value, scale int, rounding Rounding) types.Value {
	coefficient, ownScale, isWord := v.Word()
	if ownScale <= scale {
		return v
	}
	dropped := ownScale - scale
	staysInWord := isWord && scale >= 0 && dropped < len(powersOfTen)
	if staysInWord && (rounding == Truncate || rounding == HalfUp) {
		unit := powersOfTen[dropped]
		quotient, rest := coefficient/unit, coefficient%unit
		if rounding == HalfUp {
			quotient += 2 * rest / unit // From a half on, this is 1 with the value's sign.
		}
		return types.NewDecimal(quotient, scale)
	}
	const beyondAnyDecimal = -200 // A lower scale would only cost time and memory.
	return Quotient(v, types.NewInt(1), max(scale, beyondAnyDecimal), rounding)
}

// Quotient is a / b at the given scale; b is not zero.
func Quotient(a, b types.Value, scale int, rounding Rounding) types.Value {
	common := max(Scale(a), Scale(b))
	numerator := Unscaled(a, common+max(scale, 0))
	denominator := Unscaled(b, common+max(-scale, 0))
	negative := numerator.Sign()*denominator.Sign() < 0
	var quotient, rest apd.BigInt
	quotient.QuoRem(numerator.Abs(numerator), denominator.Abs(denominator), &rest)
	if rest.Sign() != 0 {
		comparedToHalf := rest.Lsh(&rest, 1).Cmp(denominator)
		if rounding.ShouldAddOne(&quotient, negative, comparedToHalf) {
			quotient.Add(&quotient, apd.NewBigInt(1))
		}
	}
	if negative {
		quotient.Neg(&quotient)
	}
	return FromUnscaled(&quotient, scale)
}

// alignWords brings two word-sized values to one scale, if they still fit.
func alignWords(a, b types.Value) (x, y int64, scale int, ok bool) {
	x, aScale, aIsWord := a.Word()
	y, bScale, bIsWord := b.Word()
	ok = aIsWord && bIsWord
	gap := aScale - bScale
	switch {
	case !ok || gap == 0:
	case 0 < gap && gap < len(powersOfTen):
		y, ok = multiplyWords(y, powersOfTen[gap])
	case gap < 0 && -gap < len(powersOfTen):
		x, ok = multiplyWords(x, powersOfTen[-gap])
	default:
		ok = false
	}
	return x, y, max(aScale, bScale), ok
}

// Sum is a + b.
func Sum(a, b types.Value) types.Value {
	x, y, scale, ok := alignWords(a, b)
	if total, fits := addWords(x, y); ok && fits {
		return types.NewDecimal(total, scale)
	}
	total := Unscaled(a, scale)
	return FromUnscaled(total.Add(total, Unscaled(b, scale)), scale)
}

// Negation is -v.
func Negation(v types.Value) types.Value {
	if n, scale, isWord := v.Word(); isWord && n != math.MinInt64 {
		return types.NewDecimal(-n, scale)
	}
	return types.NewBigDecimal(new(apd.Decimal).Neg(v.Decimal(new(apd.Decimal))))
}

// Product is a * b.
func Product(a, b types.Value) types.Value {
	x, aScale, aIsWord := a.Word()
	y, bScale, bIsWord := b.Word()
	if product, fits := multiplyWords(x, y); aIsWord && bIsWord && fits {
		return types.NewDecimal(product, aScale+bScale)
	}
	product := Unscaled(a, aScale)
	return FromUnscaled(product.Mul(product, Unscaled(b, bScale)), aScale+bScale)
}

// remainder is a % b, with the sign of a; b is not zero.
func remainder(a, b types.Value) types.Value {
	x, y, scale, ok := alignWords(a, b)
	if ok {
		return types.NewDecimal(x%y, scale)
	}
	rest := Unscaled(a, scale)
	return FromUnscaled(rest.Rem(rest, Unscaled(b, scale)), scale)
}
