package compare

import (
	"math"
	"testing"
	"time"

	"github.com/castctl/castctl/types"
)

func TestSameComparesMeaning(t *testing.T) {
	const day, offset = 24 * 3600, 8 * 3600
	shanghai := time.FixedZone("+08:00", offset)
	of := func(kind types.Kind, value types.Value) Typed { return Typed{types.Of(kind), value, shanghai} }
	text := func(content string) Typed { return of(types.String, types.NewText(content)) }
	char := func(content string) Typed { return of(types.Char, types.NewText(content)) }
	integer := func(number int64) Typed { return of(types.BigInt, types.NewInt(number)) }
	double := func(number float64) Typed { return of(types.Double, types.NewFloat(number)) }
	float := func(number float32) Typed { return of(types.Float, types.NewFloat(float64(number))) }
	tenths := func(count int64) Typed { return of(types.Decimal, types.NewDecimal(count, 1)) }
	list := func(container types.Type, items ...Typed) Typed {
		var values []types.Value
		for _, item := range items {
			values = append(values, item.Value)
		}
		return Typed{Type: container, Value: types.NewList(values)}
	}
	one := integer(1)
	two := integer(2)
	yes := of(types.Boolean, types.NewBool(true))
	null := of(types.String, types.Value{})
	date := of(types.Date, types.NewMoment(day, 0))
	epoch := of(types.TimestampLTZ, types.NewMoment(0, 0))
	intMap := types.MapOf(one.Type, one.Type)
	ints := types.ArrayOf(one.Type)
	texts := types.ArrayOf(null.Type)
	for _, test := range []struct {
		name string
		a, b Typed
		same bool
	}{
		{"true and 1", yes, one, true},
		{"true and 2", yes, two, false},
		{"1.50 and 1.5", of(types.Decimal, types.NewDecimal(150, 2)), double(1.5), true},
		{"100 and 100.0", integer(100), tenths(1000), true},
		{"0.3 and 0.1 + 0.2", tenths(3), double(0.30000000000000004), false},
		{"a long id and its float", integer(1<<53 + 1), double(1<<53 + 1), false},
		{"FLOAT 0.1 and 0.1", float(0.1), tenths(1), true},
		{"two zeros", double(math.Copysign(0, -1)), integer(0), true},
		{"two NaNs", double(math.NaN()), float(float32(math.NaN())), true},
		{"two NULLs", of(types.Int, types.Value{}), null, true},
		{"NULL and empty text", null, text(""), false},
		{"two spellings as text", text("1.0"), text("1"), false},
		{"text and its number", text("1.0"), one, true},
		{"a leading zero", text("01"), one, false},
		{"padding", char("a  "), text("a"), true},
		{"a CHAR and text that print alike", char("a "), text("a "), true},
		{"a trailing space", text("a "), text("a"), false},
		{"a date and its midnight", date, of(types.DateTime, types.NewMoment(day, 0)), true},
		{"a date and a later time", date, of(types.DateTime, types.NewMoment(day, 1)), false},
		{"an instant and its wall clock", epoch, of(types.DateTime, types.NewMoment(offset, 0)), true},
		{"an instant and another clock", epoch, of(types.DateTime, types.NewMoment(0, 0)), false},
		{"a map's order", list(intMap, one, two, two, one), list(intMap, two, one, one, two), true},
		{"an array's order", list(ints, one, two), list(ints, two, one), false},
		{"a comma in a member", list(texts, text("a,b")), list(texts, text("a"), text("b")), false},
	} {
		if Same(test.a, test.b) != test.same || Same(test.b, test.a) != test.same {
			t.Errorf("%s: want same = %t", test.name, test.same)
		}
	}
}
