package audit

import (
	"math"
	"strings"
	"time"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/eight"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// effectsOf gives probe.Change for millions of values of one type.
// It answers without allocating for the plain values that are kept, which are nearly all.
func effectsOf(session *dialects.Session, from, to types.Type) func(before, after types.Value) probe.Effect {
	isPlainlyKept := plainTest(from, to)
	return func(before, after types.Value) probe.Effect {
		if !before.IsNull() && !after.IsNull() && isPlainlyKept(before, after) {
			return probe.Kept
		}
		return probe.Change(session, compare.Typed{Type: from, Value: before}, compare.Typed{Type: to, Value: after})
	}
}

// plainTest gives a quick test that is true only of a value that is kept.
func plainTest(from, to types.Type) func(before, after types.Value) bool {
	source, target := from.Kind, to.Kind
	switch {
	case source.IsText() && target.IsNumber():
		return func(before, after types.Value) bool {
			coefficient, scale, ok := eight.Number(before.Text())
			return ok && isSameNumber(types.NewDecimal(coefficient, scale), target, after)
		}
	case source.IsExact() && target.IsNumber():
		return func(before, after types.Value) bool { return isSameNumber(before, target, after) }
	case source.IsFloat() && target.IsExact():
		return func(before, after types.Value) bool { return isSameNumber(after, source, before) }
	case source.IsText() && target == types.Boolean:
		return func(_, _ types.Value) bool { return true }
	case source.IsText() && target.IsText():
		return func(before, _ types.Value) bool { return len(before.Text()) <= to.Length }
	case source.IsText() && target == types.Date:
		return func(before, _ types.Value) bool {
			text := before.Text()
			return len(text) <= len(time.DateOnly) && strings.Count(text, "-") == 2 && !strings.ContainsAny(text, " T")
		}
	case source.IsText() && target.IsTimestamp():
		return func(before, after types.Value) bool {
			_, nanos := after.Moment()
			return nanos == 0 && len(before.Text()) <= len(time.DateTime)
		}
	}
	return func(_, _ types.Value) bool { return false }
}

// isSameNumber reports whether an exact number is plainly what another number stands for. A float stands for
// the only decimal of few digits that it is nearest to.
func isSameNumber(exact types.Value, kind types.Kind, other types.Value) bool {
	coefficient, scale, ok := exact.Word()
	if kind.IsExact() {
		otherCoefficient, otherScale, otherOK := other.Word()
		isIdentical := ok && otherOK && coefficient == otherCoefficient && scale == otherScale
		return isIdentical || types.Compare(exact, other) == 0
	}
	const safeInDouble, safeInFloat, greatestExactPower = 1e15, 1e6, 22
	size := math.Abs(float64(coefficient))
	if !ok || size >= safeInDouble || scale > greatestExactPower {
		return false
	}
	nearest := float64(coefficient) / math.Pow10(scale)
	if kind == types.Float {
		return size < safeInFloat && float64(float32(nearest)) == other.Float()
	}
	return nearest == other.Float()
}
