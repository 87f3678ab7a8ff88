package compare

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/types"
)

// Typed is a value with all that gives it a meaning.
type Typed struct {
	Type  types.Type
	Value types.Value
	Zone  *time.Location // of the session
}

// Same reports whether two values mean the same, whatever their types and however their engines print them.
func Same(a, b Typed) bool {
	switch {
	case a.Value.IsNull() || b.Value.IsNull():
		return a.Value.IsNull() == b.Value.IsNull()
	case heldAlike(a.Type, b.Type), countAlike(a, b):
		return types.Compare(a.Value, b.Value) == 0
	}
	parseText := mixesText(a.Type, b.Type)
	if eitherIsChar(a.Type, b.Type) {
		a.Type = asChar(a.Type)
		b.Type = asChar(b.Type)
	}
	return spell(a, parseText) == spell(b, parseText)
}

// countAlike reports whether two dates or timestamps count their seconds from the same moment.
func countAlike(a, b Typed) bool {
	isMoment := func(kind types.Kind) bool { return kind == types.Date || kind.IsTimestamp() }
	sameClock := IsInstant(a.Type.Kind) == IsInstant(b.Type.Kind) && a.Zone == b.Zone
	return sameClock && isMoment(a.Type.Kind) && isMoment(b.Type.Kind)
}

// eitherIsChar reports whether trailing spaces must be ignored, since those of a CHAR cannot be told from padding.
func eitherIsChar(a, b types.Type) bool { return a.Kind == types.Char || b.Kind == types.Char }

func asChar(typ types.Type) types.Type {
	if typ.Kind.IsText() {
		typ.Kind = types.Char
	}
	return typ
}

// mixesText reports whether text has to be compared with something that is not text.
func mixesText(a, b types.Type) bool {
	if len(a.Members) > 0 && len(a.Members) == len(b.Members) {
		for i, member := range a.Members {
			if mixesText(member.Type, b.Members[i].Type) {
				return true
			}
		}
		return false
	}
	return a.Kind.IsText() != b.Kind.IsText() && a.Kind != types.Null && b.Kind != types.Null
}

// Spell writes a value that is not NULL in a way that belongs to no engine.
func Spell(typed Typed) string { return spell(typed, false) }

// meaning is the spelling of a value, and is empty only for NULL.
// With parseText, text that holds a number, a boolean or a time is spelled as that value is.
func meaning(typed Typed, parseText bool) string {
	if typed.Value.IsNull() {
		return ""
	}
	return "=" + spell(typed, parseText)
}

func spell(typed Typed, parseText bool) string {
	kind := typed.Type.Kind
	value := typed.Value
	switch {
	case value.JSON() != nil:
		return spellJSON(value.JSON())
	case value.IsList():
		return spellList(typed, parseText)
	case kind == types.Boolean:
		return strconv.FormatInt(value.Int(), 10)
	case kind.IsExact():
		if whole, scale, ok := value.Word(); ok && scale == 0 {
			return strconv.FormatInt(whole, 10)
		}
		return spellDecimal(value.Decimal(new(apd.Decimal)))
	case kind.IsFloat():
		return spellFloat(value.Float(), kind)
	case kind == types.Char:
		return spellText(strings.TrimRight(value.Text(), " "), parseText)
	case kind.IsText():
		return spellText(value.Text(), parseText)
	case kind == types.Date || kind.IsTimestamp():
		return spellTimestamp(typed)
	case kind.IsTemporal() || kind == types.IntervalDayTime:
		seconds, nanos := value.Moment()
		if seconds < 0 {
			return fmt.Sprintf("%d.%09d seconds", seconds, nanos)
		}
		return trimFraction(fmt.Sprintf("%02d:%02d:%02d.%09d", seconds/3600, seconds/60%60, seconds%60, nanos))
	case kind == types.IntervalYearMonth:
		return fmt.Sprintf("%d months", value.Int())
	case kind == types.IPv4:
		return netip.AddrFrom4([4]byte(binary.BigEndian.AppendUint32(nil, uint32(value.Int())))).String()
	case kind == types.IPv6 && len(value.Text()) == ipv6Bytes:
		return netip.AddrFrom16([ipv6Bytes]byte([]byte(value.Text()))).String()
	default:
		return value.Text()
	}
}

func spellDecimal(number *apd.Decimal) string {
	if number.IsZero() {
		return "0"
	}
	reduced, _ := new(apd.Decimal).Reduce(number)
	return reduced.Text('f')
}

// spellFloat gives the shortest digits that identify a float, so that DOUBLE 0.1 is DECIMAL 0.1.
func spellFloat(number float64, kind types.Kind) string {
	switch {
	case number == 0:
		return "0"
	case kind == types.Float:
		return strconv.FormatFloat(number, 'f', -1, 32)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// IsInstant reports whether values of a kind count from the Unix epoch, and not on a wall clock.
func IsInstant(kind types.Kind) bool { return kind == types.TimestampLTZ || kind == types.TimestampTZ }

func spellTimestamp(typed Typed) string {
	zone := time.UTC
	if IsInstant(typed.Type.Kind) {
		zone = cmp.Or(typed.Zone, zone)
	}
	moment := time.Unix(typed.Value.Moment()).In(zone)
	return strings.TrimSuffix(moment.Format("2006-01-02 15:04:05.999999999"), midnight)
}

const (
	midnight  = " 00:00:00"
	ipv6Bytes = 16
)

func spellText(text string, parseText bool) string {
	switch {
	case !parseText:
		return text
	case text == "true":
		return "1"
	case text == "false":
		return "0"
	case strings.Trim(text, "0123456789-:. ") != "":
		return text // it is no number and no time
	}
	return strings.TrimSuffix(trimFraction(text), midnight)
}

func trimFraction(text string) string {
	if strings.Count(text, ".") != 1 {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// spellList leaves out a struct's field names and the order of a map's entries.
func spellList(typed Typed, parseText bool) string {
	var items []string
	for i, item := range typed.Value.List() {
		member := types.Of(types.LargeInt) // of a bitmap or HLL
		if len(typed.Type.Members) > 0 {
			member = typed.Type.MemberAt(i)
		}
		text := strconv.Quote(meaning(Typed{Type: member, Value: item, Zone: typed.Zone}, parseText))
		if typed.Type.Kind == types.Map && i%2 == 1 {
			items[len(items)-1] += ":" + text
		} else {
			items = append(items, text)
		}
	}
	if typed.Type.Kind == types.Map {
		slices.Sort(items)
	}
	return "[" + strings.Join(items, ",") + "]"
}

// spellJSON leaves out the order of an object's keys and the spelling of numbers.
func spellJSON(node *types.JSONNode) string {
	items := make([]string, len(node.Items))
	for i, item := range node.Items {
		items[i] = spellJSON(item)
		if node.Kind == types.JSONObject {
			items[i] = strconv.Quote(node.Keys[i]) + ":" + items[i]
		}
	}
	switch node.Kind {
	case types.JSONNull:
		return "null"
	case types.JSONString:
		return strconv.Quote(node.Text)
	case types.JSONArray:
		return "[" + strings.Join(items, ",") + "]"
	case types.JSONObject:
		slices.Sort(items)
		return "{" + strings.Join(items, ",") + "}"
	case types.JSONNumber:
		if number, _, err := apd.NewFromString(node.Text); err == nil {
			return spellDecimal(number)
		}
	}
	return node.Text
}
