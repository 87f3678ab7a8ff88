package hive

import (
	"strings"
	"time"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// plainDate reads less than a CAST to DATE does: it does not take a T before the time.
var plainDate = readBy(scanDate, notDate)

func isMoment(kind types.Kind) bool { return kind.IsText() || kind.IsTemporal() }

// reading lets a body see text among its first count arguments as a timestamp. Text that does not fit gives NULL.
func reading(count int, read dialects.Convert, body builtin.Body) builtin.Body {
	return func(c *builtin.Call) {
		c.Lenient = true
		builtin.Reading(count, types.TimestampNTZ, read, body)(c)
	}
}

func libraryTime(t *builtin.Table) {
	t.Scalar("current_date", "-> DATE", builtin.Now)
	t.Scalar("current_timestamp", "-> TIMESTAMP_NTZ", builtin.Now)
	for name, field := range builtin.ClockFields() {
		body := reading(1, textToDate, onJavaCalendar(field).Body)
		if name == "hour" || name == "minute" || name == "second" {
			body = reading(1, textToTimestamp, field.Body)
		}
		t.Scalar(name, "MOMENT -> INT", body)
	}
	t.Scalar("year month", "INTERVAL_YM -> INT")
	// The optimizer casts the argument of DAY, but not that of DAYOFMONTH.
	t.Scalar("dayofmonth", "MOMENT -> INT", reading(1, plainDate, onJavaCalendar(time.Time.Day).Body))
	t.Scalar("day dayofmonth hour minute second", "INTERVAL_DT -> INT")
	t.Scalar("weekofyear", "MOMENT -> INT", reading(1, textToDate, builtin.Field(weekOfYear).Body))
	t.Scalar("dayofweek", "MOMENT -> INT", reading(1, plainDate, builtin.SundayIsOne.Body))
	t.Scalar("extract", "UNIT, ANY -> INT", builtin.ExtractWith(map[string]string{"week": "weekofyear"}))
	t.Include(libraryTimeArithmetic, libraryTimeText)

	const advice = "text, a DATE or a TIMESTAMP"
	t.Refine("year quarter month day dayofmonth hour minute second to_date last_day next_day",
		only(advice, orNull(func(kind types.Kind) bool { return isMoment(kind) || kind.IsInterval() }), 1))
	t.Refine("date_add date_sub add_months date_format unix_timestamp to_unix_timestamp", only(advice, isMoment, 1))
	t.Refine("datediff months_between", only(advice, isMoment, 1, 2))
}

func libraryTimeArithmetic(t *builtin.Table) {
	asText := builtin.Then(kernel.ToText(dateText))
	unsigned := builtin.Then(kernel.ToText(kernel.FormatDate)) // SimpleDateFormat puts no plus before the year 10000.
	t.Scalar("to_date", "MOMENT -> DATE", reading(1, plainDate, builtin.Retyped))
	t.Scalar("date_add", "MOMENT, INT -> DATE", onlyIntegers(2), reading(1, plainDate, addDays(1)))
	t.Scalar("date_sub", "MOMENT, INT -> DATE", onlyIntegers(2), reading(1, plainDate, addDays(-1)))
	t.Scalar("datediff", "MOMENT, MOMENT -> INT", reading(2, textToDate, builtin.DaysSince))
	t.Scalar("add_months", "MOMENT, INT -> STRING", reading(1, textToTimestamp, builtin.OfWall(addMonths)), unsigned)
	t.Scalar("add_months", "MOMENT, INT, STRING -> STRING")
	t.Scalar("months_between", "MOMENT, MOMENT, [BOOLEAN] -> DOUBLE",
		reading(2, textToTimestamp, monthsBetween))
	t.Scalar("last_day", "MOMENT -> STRING", reading(1, plainDate, builtin.LastDay), asText)
	t.Scalar("next_day", "MOMENT, STRING -> STRING?", onlyTextOrNull(2),
		reading(1, plainDate, builtin.NextDay(builtin.Null)), asText)
	t.Scalar("trunc", "MOMENT, STRING -> STRING?", only("text, a DATE or a TIMESTAMP", isMoment, 1), onlyText(2),
		reading(1, plainDate, builtin.OfWall(startOfPeriod)), asText)
	for unit := builtin.Second; unit <= builtin.Year; unit++ {
		t.Scalar("floor_"+strings.ToLower(unit.String()), "TIMESTAMP_NTZ -> $1",
			only("a TIMESTAMP", orNull(types.Kind.IsTimestamp), 1), builtin.Truncate(1, unit.Always))
	}

	const signature = "ANY, STRING -> TIMESTAMP_NTZ"
	asTimestamp := converting(1, timestampType)
	t.Scalar("from_utc_timestamp", signature, asTimestamp, builtin.Rezone{MomentAt: 1, ToAt: 2, Zone: zoneOrGMT}.Body)
	t.Scalar("to_utc_timestamp", signature, asTimestamp, builtin.Rezone{MomentAt: 1, FromAt: 2, Zone: zoneOrGMT}.Body)
}

func addDays(sign int64) builtin.Body {
	return builtin.OfWall(func(wall types.Value, args []types.Value) (types.Value, *dialects.Fault) {
		seconds, _ := kernel.Midnight(wall).Moment()
		day := int32(seconds/kernel.SecondsPerDay + sign*args[1].Int()) // Hive counts days in an INT, which wraps.
		return types.NewMoment(int64(day)*kernel.SecondsPerDay, 0), nil
	})
}

func monthsBetween(c *builtin.Call) {
	builtin.MonthsBetween{Rounds: true}.Body(c)
	eitherIsJulian := func(args []types.Value) bool { return isJulian(args[0]) || isJulian(args[1]) }
	builtin.When(eitherIsJulian, builtin.Outcome{Fault: julian})(c)
}

func addMonths(wall types.Value, args []types.Value) (types.Value, *dialects.Fault) {
	end := hivelike.AddMonths(wall, args[1].Int())
	if isJulian(wall) || isJulian(end) {
		return types.Value{}, julian
	}
	return end, nil
}

// startOfPeriod is TRUNC of a date. Any other unit, also one in lower case, gives NULL.
func startOfPeriod(wall types.Value, args []types.Value) (types.Value, *dialects.Fault) {
	day := kernel.CivilOf(wall)
	start := kernel.Civil{Year: day.Year, Month: day.Month, Day: 1}
	switch args[1].Text() {
	case "MONTH", "MON", "MM":
	case "QUARTER", "Q":
		start.Month -= (start.Month - 1) % 3
	case "YEAR", "YYYY", "YY":
		start.Month = 1
	default:
		return types.Value{}, noSuchPeriod
	}
	return start.Value(), nil
}

var (
	noSuchPeriod = kernel.BadArgument("The unit of TRUNC is MM, Q or YY, in capitals.")
	julian       = kernel.NotEvaluated("This function of Hive uses the Julian calendar before 15 October 1582.")
)

func isJulian(wall types.Value) bool {
	firstGregorianDay := kernel.Civil{Year: 1582, Month: 10, Day: 15}
	return types.Compare(wall, firstGregorianDay.Value()) < 0
}

// onJavaCalendar reads a field of a date as java.util.Calendar does: in the Julian calendar before 15 October 1582,
// and with the years before the year 1 counted backwards.
func onJavaCalendar(field builtin.Field) builtin.Field {
	return func(day time.Time) int {
		if !isJulian(types.NewMoment(day.Unix(), 0)) {
			return field(day)
		}
		// The two calendars agree in the third century, and part by a day in three centuries out of four.
		century := kernel.FloorDiv(int64(day.AddDate(0, -2, 0).Year()), 100)
		shifted := day.AddDate(0, 0, int(2+kernel.FloorDiv(century, 4)-century))
		year := max(shifted.Year(), 1-shifted.Year())
		return field(time.Date(year, shifted.Month(), shifted.Day(), 0, 0, 0, 0, time.UTC))
	}
}

// weekOfYear is the ISO week, which java.util.Calendar counts in Julian years before 15 October 1582.
func weekOfYear(day time.Time) int {
	const daysFromYearZero, daysInFourYears, daysInLeapYear = 719_530, 1461, 366
	if !isJulian(types.NewMoment(day.Unix(), 0)) {
		return builtin.ISOWeek(day)
	}
	sinceMonday := (int64(day.Weekday()) + 6) % 7
	thursday := kernel.FloorDiv(day.Unix(), kernel.SecondsPerDay) - sinceMonday + 3 + daysFromYearZero
	dayOfYear := thursday - kernel.FloorDiv(thursday, daysInFourYears)*daysInFourYears
	if dayOfYear >= daysInLeapYear {
		dayOfYear = (dayOfYear - daysInLeapYear) % 365
	}
	return int(dayOfYear/7) + 1
}

// zoneOrGMT follows java.util.TimeZone, which takes a name that it does not know as GMT.
func zoneOrGMT(name string) (*time.Location, *dialects.Fault) {
	zone, fault := builtin.JavaZone(name)
	isShortName := len(name) <= len("EST5EDT") && name == strings.ToUpper(name) && !strings.ContainsAny(name, "+-")
	switch {
	case strings.IndexAny(name, "+-") == 0: // An offset needs GMT before it.
	case fault == nil && (zone.String() == name || strings.HasPrefix(name, "GMT")), isShortName:
		return zone, fault
	case fault != nil && !strings.ContainsAny(name, "+-/") && name != strings.ToLower(name):
		return nil, fault // It may be a name such as Japan.
	}
	return time.UTC, nil
}
