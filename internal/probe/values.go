package probe

import (
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// usualTexts spells values that everyday data holds, the most telling first,
// and values at the ends of a type's range or precision.
func usualTexts(t types.Type) (ordinary, extreme []string) {
	const noon = "2024-01-15 10:20:30"
	// Each pair is the first whole number that a DOUBLE, or a FLOAT, cannot hold, and the one that it is taken for.
	const pastDouble, lastDouble = "9007199254740993", "9007199254740992"
	const pastFloat, lastFloat = "16777217", "16777216"
	switch kind := t.Kind; {
	case kind == types.Boolean:
		ordinary = []string{"true", "false"}
	case kind.IsInteger():
		ordinary = strings.Fields("1 3 8 0 -7 100")
		extreme = []string{"1000", "100000", "3000000000", pastDouble, lastDouble, pastFloat, lastFloat, greatest[kind]}
	case kind == types.Decimal:
		digits := strings.Repeat("123456789", t.Scale/9+1)[:t.Scale]
		whole := "0" + strings.Repeat("9", t.WholeDigits())
		full := whole + "." + strings.Repeat("9", t.Scale)
		ordinary = strings.Fields("0.1 1 3 8 0 0.25 19.99 1.005 -2.5 0." + digits)
		extreme = []string{"1000", "3000000000", pastDouble, lastDouble, "0.100000000000000001", whole, full}
	case kind.IsFloat():
		ordinary = strings.Fields("0.1 1 3 8 0 0.2 0.25 19.99 1.005 -2.5 0.123456789")
		extreme = []string{"1000", "3000000000", lastDouble, pastFloat, lastFloat, "1e20"}
	case kind.IsText():
		ordinary = strings.Split("0.4|abc|1|3|0|0.2|x||2024-01-15|"+noon+"|20240115|2024-02-31|true", "|")
		extreme = []string{lastDouble, pastDouble, lastFloat, "99999999999999999999", strings.Repeat("x", 300)}
	case kind == types.Date || kind.IsTimestamp():
		ordinary = []string{noon, "2024-01-15", "2024-02-29", "2023-12-31 23:59:59"}
		ordinary = append(ordinary, noon+".123", noon+".123456", noon+".123456789")
	}
	return ordinary, extreme
}

// contestedTexts spells the values with which two engines are compared: everyday and dirty ones, and then extreme
// ones. It adds to the usual values those that engines tend to round, divide or read differently.
func contestedTexts(t types.Type) (ordinary, extreme []string) {
	ordinary, extreme = usualTexts(t)
	switch kind := t.Kind; {
	case kind.IsInteger():
		ordinary = strings.Fields("7 4 1 3 2 0 -7 -1 100 1250 40000")
		extreme = append(extreme, "1705314645", "1705314645123")
	case kind == types.Decimal:
		ordinary = append(slices.Insert(ordinary, 0, "1.5", "2.5", "7"), "100", "83.33", "-12.55", "0.05")
	case kind.IsFloat():
		ordinary = append(slices.Insert(ordinary, 0, "1.5", "2.5", "7"), "100", "0.15", "0.3", "-12.55", "1250.75")
		ordinary = slices.DeleteFunc(ordinary, func(text string) bool { return text == "1.005" })
		extreme = append(extreme, "1.005", "12345678.9", "0.30000000000000004", "0.00001")
	case kind.IsText():
		return dirtyTexts(), append(extreme, "1705314645123", "1e3", "+5", "2024-02-31", "2024-01-15T10:20:30", "1d")
	case kind == types.Date || kind.IsTimestamp():
		ordinary = append(ordinary, "2024-01-31", "2023-02-28", "2023-12-31", "2024-12-30", "2021-01-03",
			"2024-03-31 18:05:00", "2024-01-16 08:00:00.5")
		extreme = []string{"1969-07-20 20:17:40", "1969-07-20"}
	case kind == types.Binary:
		ordinary = []string{"1", "abc", ""}
	case ordinary == nil:
		ordinary = strings.Fields(`1 1.6 "abc" true {"a":1} [1,2] [1,2,3]`)
		ordinary = append(ordinary, "10:20:30.5", "192.0.2.1", "2001:db8::1", "1-2", "1 10:20:30")
	}
	return ordinary, extreme
}

// dirtyTexts are what text columns hold: numbers, words, dates and documents, well and badly written.
func dirtyTexts() []string {
	return []string{
		"0.4", "abc", "1", "2024-01-15", "", "3", "0", "1.6", "01", " 7 ", "-12.5", "19.90", "250", "0103",
		"2024-01-31 23:59:59", "2024-02-29", "2023-12-31 08:00:00", "2024-12-30 10:20:30.5", "20240115", "2024-1-5",
		"1975/12/31", "true", "false", "Ab c", "数据", " x ", "new,app,,web", "138-0013-8001",
		`{"a":1}`, "https://example.com/p/7?a=1&b=",
	}
}

var greatest = [...]string{
	types.TinyInt:  "127",
	types.SmallInt: "32767",
	types.Int:      "2147483647",
	types.BigInt:   "9223372036854775807",
	types.LargeInt: "170141183460469231731687303715884105727",
}

// isGreatest reports whether a number has the whole part of the greatest value of some integer or decimal type.
func isGreatest(n *apd.Decimal) bool {
	whole, _, _ := strings.Cut(n.Text('f'), ".")
	return slices.Contains(greatest[:], whole) || strings.Trim(whole, "9") == ""
}

// boundaryValues gives the ordinary and the extreme values of a type.
func (p *Probe) boundaryValues(t types.Type) (ordinary, extreme []types.Value) {
	usual := usualValues(p.Session, t)
	ordinaryTexts, extremeTexts := usualTexts(t)
	if p.prober.Comparing {
		ordinaryTexts, extremeTexts = contestedTexts(t)
	}
	switch {
	case !t.Kind.IsContainer():
		return Read(p.Session, t, ordinaryTexts...), append(usual, Read(p.Session, t, extremeTexts...)...)
	case !p.prober.Comparing:
		const fewestOrdinary = 6 // of any member but a boolean
		return usual[:min(len(usual), fewestOrdinary)], usual
	case t.Kind == types.Array && len(usual) > 1:
		// An array of one item cannot show where its subscripts start.
		return []types.Value{types.NewList(slices.Concat(usual[0].List(), usual[1].List()))}, usual
	}
	return nil, usual
}

// usualValues reads all the usualTexts. Containers have one entry, and between them hold every value of each member.
func usualValues(session *dialects.Session, t types.Type) (values []types.Value) {
	if !t.Kind.IsContainer() {
		ordinary, extreme := usualTexts(t)
		return Read(session, t, append(ordinary, extreme...)...)
	}
	members := make([][]types.Value, len(t.Members))
	count := 0
	for i, member := range t.Members {
		members[i] = usualValues(session, member.Type)
		if members[i] == nil {
			return nil
		}
		count = max(count, len(members[i]))
	}
	for n := range count {
		items := make([]types.Value, len(members))
		for i, member := range members {
			items[i] = member[n%len(member)]
		}
		values = append(values, types.NewList(items))
	}
	return values
}
