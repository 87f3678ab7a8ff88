package port

import (
	"math"
	"strconv"

	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// verdict is how the target's outcome compares with the source's. A later one is worse.
type verdict uint8

const (
	agrees      verdict = iota
	sourceFails         // and the target does not, which changes no job that runs today
	lastDigits
	notKnown
	errorForValue
	nullForValue // or a value for NULL
	otherValue   // It is worse than an error, which is at least seen.
)

// judge runs an attempt on a trial.
func (s *search) judge(a *attempt, t *trial) verdict {
	want, got := t.want, a.compute(t.rows[target])
	switch {
	case compare.IsGap(want.err) || compare.IsGap(got.err):
		return notKnown
	case want.err != nil && got.err != nil:
		return agrees
	case want.err != nil:
		return sourceFails
	case got.err != nil:
		return errorForValue
	case want.rows != got.rows:
		return otherValue
	}
	worst := agrees
	for row := range want.rows {
		worst = max(worst, s.op.use.judgeValue(s.mine.typed(want.value(row)), a.typed(got.value(row))))
	}
	return worst
}

func (u use) judgeValue(want, got compare.Typed) verdict {
	isNotTrue := func(v compare.Typed) bool {
		return v.Value.IsNull() || (v.Type.Kind == types.Boolean && !v.Value.Bool())
	}
	switch {
	case u.filters && isNotTrue(want) && isNotTrue(got), compare.Same(want, got):
		return agrees
	case want.Value.IsNull() || got.Value.IsNull():
		return nullForValue
	case !want.Type.Kind.IsNumber() || !got.Type.Kind.IsNumber():
		return otherValue
	}
	a := nearestDouble(want)
	b := nearestDouble(got)
	const floatPrecision, hiddenDigits = 1e-12, 3
	gap := math.Abs(a - b)
	hasFraction := a != math.Trunc(a) || b != math.Trunc(b)
	switch {
	case u.rounded && hasFraction && gap < math.Pow10(-u.places-hiddenDigits):
		return agrees
	case hasFraction && gap <= floatPrecision*max(1, math.Abs(a)):
		return lastDigits
	}
	return otherValue
}

// nearestDouble converts a number. It avoids text where it can, since the search compares very many numbers.
func nearestDouble(number compare.Typed) float64 {
	// Within these bounds, a float holds both the coefficient and the power of ten exactly.
	const largestCoefficient, largestScale = 1 << 53, 22
	coefficient, scale, isWord := number.Value.Word()
	isShort := -largestCoefficient <= coefficient && coefficient <= largestCoefficient
	switch {
	case number.Type.Kind == types.Double:
		return number.Value.Float()
	case isWord && isShort && scale <= largestScale:
		return float64(coefficient) / math.Pow10(scale)
	}
	parsed, _ := strconv.ParseFloat(compare.Spell(number), 64)
	return parsed
}
