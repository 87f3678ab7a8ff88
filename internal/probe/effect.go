package probe

import (
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// Effect is what a conversion does to one value.
type Effect uint8

// The effects, from the mildest.
const (
	Kept Effect = iota
	Rounded
	Cut
	DropsZone
	DropsTime
	Nulled
	DropsRow
	Fails
)

// Loses reports whether nothing is left of the value.
func (e Effect) Loses() bool { return e >= Nulled }

// EffectOf says how an outcome differs from the value that went in.
func EffectOf(before compare.Typed, after *compare.Outcome) Effect {
	switch {
	case after.Err != nil:
		return Fails
	case !after.HasValue():
		return DropsRow
	}
	return Change(after.Session, before, after.At(0, 0))
}

// Change says how the result of a conversion differs from the value that went in.
func Change(session *dialects.Session, before, after compare.Typed) Effect {
	from, to := before.Type, after.Type
	switch {
	case before.Value.IsNull():
	case after.Value.IsNull():
		return Nulled
	case from.Kind == to.Kind && from.Kind.IsContainer() && len(before.Value.List()) == len(after.Value.List()):
		worst := Kept
		for i, item := range before.Value.List() {
			converted := compare.Typed{Type: to.MemberAt(i), Value: after.Value.List()[i]}
			worst = max(worst, Change(session, compare.Typed{Type: from.MemberAt(i), Value: item}, converted))
		}
		return worst
	case from.Kind.IsText() && to.Kind.IsFloat() && isTakenForZero(before.Value, after.Value):
		return Rounded
	case from.Kind.IsText() && to.Kind == types.Date && timeOfDay().MatchString(before.Value.Text()):
		return DropsTime
	case to.Kind.IsNumber(), to.Kind == types.Boolean && from.Kind.IsNumber():
		was, is := Number(from, before.Value), Number(to, after.Value)
		if to.Kind == types.Boolean {
			is = apd.New(after.Value.Int(), 0)
		}
		if was != nil && (is == nil || was.Cmp(is) != 0) {
			return Rounded
		}
	case to.Kind.IsText():
		whole := strings.TrimRight(session.Display(from)(before.Value), " ")
		left := strings.TrimRight(after.Value.Text(), " ")
		tooLong := to.Length > 0 && utf8.RuneCountInString(whole) > to.Length
		if tooLong && len(left) < len(whole) && strings.HasPrefix(whole, left) {
			return Cut
		}
	case to.Kind == types.Date || to.Kind.IsTimestamp():
		return timeChange(session, before, after)
	}
	return Kept
}

func timeChange(session *dialects.Session, before, after compare.Typed) Effect {
	from, to := before.Type.Kind, after.Type.Kind
	moment := time.Unix(before.Value.Moment()).UTC()
	switch {
	case from.IsText():
		parsed, err := time.Parse(time.DateTime, strings.Replace(before.Value.Text(), "T", " ", 1))
		if err != nil {
			return Kept
		}
		moment = parsed
	case !from.IsTimestamp():
		return Kept
	case before.Value.Zone() != nil:
		moment = moment.In(before.Value.Zone())
	case from == types.TimestampLTZ:
		moment = moment.In(session.Settings.Zone)
	}
	hour, minute, second := moment.Clock()
	_, nanos := after.Value.Moment()
	switch {
	case to == types.Date && hour+minute+second+moment.Nanosecond() > 0:
		return DropsTime
	case from == types.TimestampTZ && !compare.IsInstant(to):
		return DropsZone
	case int(nanos) != moment.Nanosecond():
		return Rounded
	}
	return Kept
}

// Number gives the number that a value stands for, or nil. A float stands for the shortest decimal that prints as it.
func Number(t types.Type, v types.Value) *apd.Decimal {
	const longest = 400
	if v.IsNull() || (!t.Kind.IsNumber() && !t.Kind.IsText()) {
		return nil
	}
	if t.Kind.IsExact() {
		return v.Decimal(new(apd.Decimal))
	}
	text := strings.TrimSpace(compare.Spell(compare.Typed{Type: t, Value: v}))
	if len(text) > longest || strings.Trim(text, "+-.0123456789eE") != "" {
		return nil
	}
	n, _, err := apd.NewFromString(text)
	if err != nil || n.Form != apd.Finite || n.Exponent > longest || n.Exponent < -longest {
		return nil
	}
	return n
}

// Exceeds reports whether a value is a number that is further from zero than the limit.
func Exceeds(t types.Type, v types.Value, limit int64) bool {
	n := Number(t, v)
	return t.Kind.IsNumber() && n != nil && new(apd.Decimal).Abs(n).Cmp(apd.New(limit, 0)) > 0
}

// isTakenForZero reports whether a text that does not spell zero became the float 0, as it does in some aggregates.
func isTakenForZero(text, result types.Value) bool {
	if result.Float() != 0 || Number(types.Of(types.String), text) != nil {
		return false
	}
	const floatSuffixes = "dDfF"
	digits := strings.TrimRight(strings.TrimSpace(text.Text()), floatSuffixes)
	return Number(types.Of(types.String), types.NewText(digits)) == nil
}

// TimeOfDayPattern finds a time other than midnight after the date in a text, in any layout that engines read.
const TimeOfDayPattern = `[0-9][ T]+[0:.]*[1-9]|^[0-9]{8}0{0,5}[1-9]`

var timeOfDay = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(TimeOfDayPattern) })
