package port

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// Mapping is a type or literal of the source whose nearest in the target is not quite the same.
type Mapping struct {
	From string `json:"from"`
	To   string `json:"to"`
	Loss string `json:"loss"`
}

// Describe words the mapping for a target of that name.
func (m Mapping) Describe(target string) string {
	return fmt.Sprintf("%s becomes %s in %s: %s", m.From, m.To, target, m.Loss)
}

// log is shared by all the sessions that SET makes from one.
type log struct {
	lock     sync.Mutex
	mappings []Mapping
	literal  Mapping // one stands for all
}

func (l *log) add(mapping Mapping) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if !slices.Contains(l.mappings, mapping) {
		l.mappings = append(l.mappings, mapping)
	}
}

// addLiteral keeps the shortest, so that the order in which statements are analyzed does not show.
func (l *log) addLiteral(mapping Mapping) {
	l.lock.Lock()
	defer l.lock.Unlock()
	kept := l.literal.From
	order := cmp.Or(cmp.Compare(len(mapping.From), len(kept)), cmp.Compare(mapping.From, kept))
	if kept == "" || order < 0 {
		l.literal = mapping
	}
}

// Mappings lists the imperfect mappings that a session has made so far: the types by name, then any literal.
func Mappings(session *dialects.Session) []Mapping {
	ported, ok := session.Dialect.(*dialect)
	if !ok {
		return nil
	}
	ported.log.lock.Lock()
	defer ported.log.lock.Unlock()
	mappings := slices.SortedFunc(slices.Values(ported.log.mappings), func(a, b Mapping) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Loss, b.Loss))
	})
	if ported.log.literal.From != "" {
		mappings = append(mappings, ported.log.literal)
	}
	return mappings
}

// Loss says what is given up when one type stands in for another, or "" if nothing is.
func Loss(from, to types.Type) string {
	switch source, target := from.Kind, to.Kind; {
	case len(from.Members) > 0 && len(from.Members) == len(to.Members):
		for i, member := range from.Members {
			if loss := Loss(member.Type, to.Members[i].Type); loss != "" {
				return loss
			}
		}
	case source.IsExact() && target.IsExact() && from.WholeDigits() > to.WholeDigits():
		return fmt.Sprintf("it holds %d digits before the point, not %d", to.WholeDigits(), from.WholeDigits())
	case source.IsExact() && target.IsExact() && from.Scale > to.Scale:
		return fmt.Sprintf("it keeps %d digits after the point, not %d", to.Scale, from.Scale)
	case source.IsExact() && target.IsFloat():
		return "it is no longer exact"
	case source.IsText() && target.IsText():
		return textLoss(from, to)
	case source.IsTemporal() && target.IsTemporal():
		return temporalLoss(from, to)
	case target.IsText(), target == types.Binary && source != target:
		return "its values are no longer checked, and compare byte by byte"
	case source == types.Variant && target == types.JSON:
		return "its members lose their SQL types"
	}
	return ""
}

func textLoss(from, to types.Type) string {
	bounded := func(t types.Type) bool { return t.Kind != types.String && t.Length != types.Unbounded }
	switch {
	case bounded(to) && (!bounded(from) || from.Length > to.Length):
		return fmt.Sprintf("its length is at most %d", to.Length)
	case bounded(from) && !bounded(to):
		return "its length is no longer limited"
	}
	return ""
}

func hasZone(kind types.Kind) bool { return kind == types.TimestampTZ || kind == types.TimeTZ }

func temporalLoss(from, to types.Type) string {
	var loss string
	switch {
	case hasZone(from.Kind) && !hasZone(to.Kind):
		loss = "a value's own time zone is dropped"
	case compare.IsInstant(from.Kind) && !compare.IsInstant(to.Kind):
		loss = "an instant becomes the wall clock of the session's time zone"
	case !compare.IsInstant(from.Kind) && compare.IsInstant(to.Kind):
		loss = "a wall clock becomes an instant, which moves with the session's time zone"
	}
	if from.Scale <= to.Scale {
		return loss
	}
	if loss != "" {
		loss += ", and "
	}
	return loss + fmt.Sprintf("it keeps %d digits of a second, not %d", to.Scale, from.Scale)
}

// Carry gives the value of the target's type that stands for a value of the source's, cutting
// any fraction that does not fit. It reports false if there is none.
func Carry(source *dialects.Session, from, to types.Type, v types.Value) (types.Value, bool) {
	switch {
	case v.IsNull(), from.Equal(to) && !from.Contains(types.JSON):
		return v, true
	case v.JSON() != nil && !to.Kind.IsText():
		return types.NewJSON(carryJSON(v.JSON())), true
	case to.Kind.IsText() && !from.Kind.IsText() && from.Kind != types.Binary:
		return types.NewText(source.Display(from)(v)), true
	case from.Kind.IsExact() && to.Kind.IsExact():
		return carryExact(to, v)
	case from.Kind.IsTemporal() && to.Kind.IsTemporal():
		return carryMoment(source.Settings.Zone, from, to, v), true
	case v.IsList() && len(to.Members) > 0 && len(from.Members) == len(to.Members):
		items := make([]types.Value, len(v.List()))
		for i, item := range v.List() {
			carried, ok := Carry(source, from.MemberAt(i), to.MemberAt(i), item)
			if !ok {
				return types.Value{}, false
			}
			items[i] = carried
		}
		return types.NewList(items), true
	}
	widens := from.Kind.IsFloat() && to.Kind == types.Double
	keepsBytes := from.Kind == types.Binary && to.Kind.IsText()
	return v, SameFamily(from, to) || widens || keepsBytes
}

// carryJSON gives a document's numbers the two types that every engine's JSON has.
func carryJSON(node *types.JSONNode) *types.JSONNode {
	carried := *node
	carried.Items = make([]*types.JSONNode, len(node.Items))
	for i, item := range node.Items {
		carried.Items[i] = carryJSON(item)
	}
	if node.Kind != types.JSONNumber {
		return &carried
	}
	if whole, err := strconv.ParseInt(node.Text, 10, 64); err == nil {
		carried.Scalar = types.NewInt(whole)
		carried.ScalarType = types.Of(types.BigInt)
	} else if f, err := strconv.ParseFloat(node.Text, 64); err == nil && node.ScalarType.Kind != types.Double {
		carried.Scalar = types.NewFloat(f)
		carried.ScalarType = types.Of(types.Double)
	}
	return &carried
}

func carryExact(to types.Type, v types.Value) (types.Value, bool) {
	exact := v.Decimal(new(apd.Decimal))
	if -int(exact.Exponent) > to.Scale {
		cut := new(apd.Decimal)
		context := apd.BaseContext.WithPrecision(uint32(exact.NumDigits()) + 1)
		context.Rounding = apd.RoundDown
		if _, err := context.Quantize(cut, exact, int32(-to.Scale)); err != nil {
			return types.Value{}, false
		}
		exact = cut
		v = types.NewBigDecimal(cut)
	}
	return v, exact.IsZero() || int(exact.NumDigits())+int(exact.Exponent) <= to.WholeDigits()
}

func carryMoment(zone *time.Location, from, to types.Type, v types.Value) types.Value {
	seconds, nanos := v.Moment()
	if from.Scale > to.Scale {
		unit := int64(time.Second)
		for range to.Scale {
			unit /= 10
		}
		nanos -= nanos % unit
	}
	if v.Zone() != nil {
		zone = v.Zone()
	}
	switch {
	case compare.IsInstant(from.Kind) && !compare.IsInstant(to.Kind):
		_, offset := time.Unix(seconds, 0).In(zone).Zone()
		seconds += int64(offset)
	case !compare.IsInstant(from.Kind) && compare.IsInstant(to.Kind):
		wall := time.Unix(seconds, 0).UTC()
		year, month, day := wall.Date()
		seconds = time.Date(year, month, day, wall.Hour(), wall.Minute(), wall.Second(), 0, zone).Unix()
	}
	if hasZone(to.Kind) {
		return types.NewZoned(seconds, nanos, zone)
	}
	return types.NewMoment(seconds, nanos)
}
