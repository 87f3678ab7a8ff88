package spark

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func libraryTime(t *builtin.Table) {
	t.Alias("current_date", "curdate")
	fields := groups.SparkDayFields()
	for name := range strings.FieldsSeq("year quarter month day dayofyear dayofweek") {
		t.Scalar(name, "DATE -> INT", fields[name].Body)
	}
	t.Alias("day", "dayofmonth")
	t.Scalar("weekofyear", "DATE -> INT", builtin.ISOWeek.Body)
	t.Scalar("weekday", "DATE -> INT", builtin.MondayIsZero.Body)
	for name := range strings.FieldsSeq("hour minute second") {
		t.Scalar(name, "STAMP -> INT", builtin.ClockFields()[name].Body)
	}
	t.Scalar("extract", "UNIT, ANY -> INT", extract)
	t.Scalar("date_part datepart", "STRING, ANY -> INT", extract)

	t.Scalar("date_add dateadd", "DATE, INT -> DATE", addDays(parser.Add))
	t.Scalar("date_sub", "DATE, INT -> DATE", addDays(parser.Subtract))
	t.Scalar("add_months", "DATE, INT -> DATE", builtin.Eval(func(args []types.Value) (types.Value, *dialects.Fault) {
		return inRange(kernel.AddMonths(args[0], args[1].Int()), types.Date)
	}))
	unit := builtin.Units{Other: kernel.BadArgument("The units are the English names from MICROSECOND to YEAR.")}.At(1)
	t.Scalar("timestampadd dateadd date_add", "UNIT, INT, STAMP -> $3",
		builtin.Add{MomentAt: 3, AmountAt: 2, Unit: unit}.Body, needsBareUnit)
	t.Scalar("timestampdiff datediff date_diff", "UNIT, TIMESTAMP_LTZ, TIMESTAMP_LTZ -> BIGINT",
		builtin.Difference{FromAt: 2, ToAt: 3, Unit: unit}.Body, needsBareUnit)
	t.Scalar("datediff date_diff", "DATE, DATE -> INT", builtin.DaysSince)
	t.Scalar("months_between", "TIMESTAMP_LTZ, TIMESTAMP_LTZ, [BOOLEAN] -> DOUBLE",
		builtin.MonthsBetween{Rounds: true}.Body)
	t.Scalar("trunc", "DATE, STRING -> DATE?", builtin.Truncate(1, truncationUnit(2, builtin.Week)))
	t.Scalar("date_trunc", "STRING, TIMESTAMP_LTZ -> TIMESTAMP_LTZ?",
		builtin.Truncate(2, truncationUnit(1, builtin.Microsecond)))
	t.Scalar("last_day", "DATE -> DATE", builtin.LastDay)
	t.Scalar("next_day", "DATE, STRING -> DATE",
		builtin.NextDay(builtin.Fails("The weekday is a name such as MO, MON or MONDAY.")), nullIfLenient)

	t.Scalar("make_date", "INT, INT, INT -> DATE", builtin.MakeDate(noSuchTime), nullIfLenient)
	const clock = "INT, INT, INT, INT, INT, DECIMAL(16,6)"
	t.Scalar("make_timestamp make_timestamp_ltz", clock+", [STRING] -> TIMESTAMP_LTZ", makeTimestamp, nullIfLenient)
	t.Scalar("make_timestamp_ntz", clock+" -> TIMESTAMP_NTZ", makeTimestamp, nullIfLenient)
	t.Scalar("make_ym_interval", "[INT], [INT] -> INTERVAL_YM", makeInterval("YEAR", "MONTH"))
	t.Scalar("make_dt_interval", "[INT], [INT], [INT], [DECIMAL(18,6)] -> INTERVAL_DT",
		makeInterval("DAY", "HOUR", "MINUTE", "SECOND"))

	const inZone = "TIMESTAMP_LTZ, STRING -> TIMESTAMP_LTZ"
	t.Scalar("from_utc_timestamp", inZone, builtin.Eval(shiftByZone(kernel.WallClock)))
	t.Scalar("to_utc_timestamp", inZone, builtin.Eval(shiftByZone(kernel.Instant)))
	t.Scalar("convert_timezone", "STRING, STRING, TIMESTAMP_NTZ -> TIMESTAMP_NTZ",
		builtin.Rezone{FromAt: 1, ToAt: 2, MomentAt: 3, Zone: zoneNamed}.Body)
	t.Scalar("convert_timezone", "STRING, TIMESTAMP_NTZ -> TIMESTAMP_NTZ")
	t.Include(libraryUnixTime)
	t.Note("datediff", "The result is the first date minus the second.")
	t.Note("dayofweek", "The days of the week are numbered from Sunday, which is 1.")
}

func libraryUnixTime(t *builtin.Table) {
	isInstant := func(kind types.Kind) bool { return kind == types.TimestampLTZ }
	for unit, digits := range map[string]int{"seconds": 0, "millis": 3, "micros": 6} {
		t.Scalar("unix_"+unit, "TIMESTAMP_LTZ -> BIGINT", builtin.UnixCount(digits),
			takesOnly(1, isInstant, "Cast it to TIMESTAMP."))
	}
	integer := takesOnly(1, types.Kind.IsInteger, "Cast it to BIGINT.")
	t.Scalar("timestamp_seconds", "NUMBER -> TIMESTAMP_LTZ?", fromUnixCount(microsPerSecond),
		takesOnly(1, types.Kind.IsNumber, "Cast it to a number."))
	t.Scalar("timestamp_millis", "BIGINT -> TIMESTAMP_LTZ", fromUnixCount(1000), integer)
	t.Scalar("timestamp_micros", "BIGINT -> TIMESTAMP_LTZ", fromUnixCount(1), integer)
	t.Scalar("unix_date", "DATE -> INT",
		builtin.Pure(func(day types.Value) types.Value { return types.NewInt(builtin.Day.SinceEpoch(day)) }),
		takesOnly(1, func(kind types.Kind) bool { return kind == types.Date }, "Cast it to DATE."))
	t.Scalar("date_from_unix_date", "INT -> DATE",
		builtin.Pure(func(days types.Value) types.Value { return types.NewMoment(days.Int()*kernel.SecondsPerDay, 0) }))
}

var notMicros = kernel.Overflow("The number is too large, or has a part smaller than a microsecond.")

// fromUnixCount makes a TIMESTAMP from a count of units since 1970, each of so many microseconds.
func fromUnixCount(unit int64) builtin.Body {
	return func(c *builtin.Call) {
		if kind := c.Types[0].Kind; kind.IsFloat() {
			builtin.Unary(numberToInstant(kind, false))(c)
			neverFails(c)
			return
		}
		builtin.Unary(func(count types.Value) (types.Value, *dialects.Fault) {
			exact := kernel.Product(count, types.NewInt(unit))
			micros := kernel.Rescale(exact, 0, kernel.Truncate)
			if types.Compare(exact, micros) != 0 || !kernel.InRange(micros, types.BigInt) {
				return types.Value{}, notMicros
			}
			return instantOfMicros(micros.Int()), nil
		})(c)
	}
}

// addDays binds date_add or date_sub. The days are an INT or narrower, or constant text that is an integer.
func addDays(operator parser.Operator) builtin.Body {
	return func(c *builtin.Call) {
		c.Eval = dialectOf(c).move(operator, []dialects.Operand{{Type: dateType}, {Type: intType}}, 0).Eval
		days := c.Args[1]
		if days.IsStringLiteral() {
			if _, fault := textToInteger(intType, true)(days.Value); fault == nil {
				return
			}
		}
		convertsText := isText(days) && days.Constant && days.Literal == nil
		isDays := moves(dateType, days.Type) && !days.Type.Kind.IsInterval()
		if !convertsText && !isDays {
			c.RefuseArgument(2, kernel.FromSource("The days are an INT. Cast them."))
		}
	}
}

// needsBareUnit refuses a unit that is quoted or computed, since the unit is a part of Spark's grammar.
func needsBareUnit(c *builtin.Call) {
	if unit := c.Args[0]; !unit.IsStringLiteral() || strings.ContainsAny(unit.Literal.Span.Text(), `'"`) {
		rule := kernel.FromSource("Write a unit such as DAY, with no quotes.")
		c.Refusal = rule.Refuse("with three arguments, the first argument of %s must be a unit", c.Name)
	}
}

// truncationUnit reads the unit of trunc or date_trunc. Any other word makes the result NULL, in both modes.
func truncationUnit(position int, shortest builtin.Unit) builtin.UnitOf {
	units := builtin.Units{
		Shortest: shortest,
		Words: map[string]builtin.Unit{
			"yyyy": builtin.Year, "yy": builtin.Year, "mm": builtin.Month, "mon": builtin.Month, "dd": builtin.Day,
		},
		Other: kernel.BadArgument("The function has no such unit, so the result is NULL.").With(dialects.WarnsOfNull),
	}
	return func(c *builtin.Call) builtin.UnitReader {
		units.At(position)(c)
		if c.Refusal != nil {
			c.Refusal = nil
			const advice = "Write a unit such as MONTH."
			c.Mistake = &dialects.Mistake{Index: position - 1, Problem: units.Other.Reason, Advice: advice}
		}
		if word, err := dialectOf(c).constant(c.Name, c.Args[position-1], stringType); err == nil {
			if _, fault := units.Named(word.Text()); fault != nil {
				c.Routes[2-position] = nil // Spark never converts the other argument, so that cannot fail.
			}
		}
		return func(args []types.Value) (builtin.Unit, *dialects.Fault) { return units.Named(args[position-1].Text()) }
	}
}

// extract binds EXTRACT and date_part. The seconds come with their fraction.
func extract(c *builtin.Call) {
	if !c.Args[0].IsStringLiteral() {
		builtin.NeedsConstant(1, "the field")(c)
		return
	}
	written := strings.ToLower(c.Args[0].Value.Text())
	name := cmp.Or(groups.SparkFieldAliases()[written], written)
	source := c.Types[1]
	field, isDayField := groups.SparkDayFields()[name]
	parameter := dateType
	if !isDayField {
		field = builtin.ClockFields()[name]
		parameter = instantType
	}
	if !isDayField && source.Kind.IsTimestamp() {
		parameter = source
	}
	route, accepted := c.Session.Argument(c.Args[1], parameter)
	switch {
	case source.Kind.IsInterval():
		extractFromInterval(c, strings.ToUpper(name))
	case field == nil || written == "dayofyear":
		rule := kernel.FromSource("Write a field such as YEAR, DOY or HOUR.")
		c.Refusal = rule.Refuse("there is no field %s", written)
	case !accepted:
		c.RefuseArgument(2, kernel.FromSource("It takes a date, a timestamp or an interval."))
	case name == "second":
		c.Routes[1] = route
		c.Type = secondsType
		builtin.Infallible(func(args []types.Value) types.Value {
			return remainderOf(kernel.Seconds(kernel.TimeOfDay(c.Calendar().Wall(args[1], parameter.Kind))), 60)
		})(c)
	default:
		c.Routes[1] = route
		c.Types[1] = parameter
		field.Body(c)
	}
}

var secondsType = types.DecimalOf(8, microDigits)

func remainderOf(number types.Value, divisor int64) types.Value {
	whole := kernel.Quotient(number, types.NewInt(divisor), 0, kernel.Truncate)
	return kernel.Sum(number, kernel.Product(whole, types.NewInt(-divisor)))
}

func extractFromInterval(c *builtin.Call, unit string) {
	interval := c.Types[1]
	if !slices.Contains(hivelike.UnitsOf(interval), unit) {
		c.RefuseArgument(2, kernel.FromSource("The interval has no such field."))
		return
	}
	_, size := kernel.IntervalUnit(unit)
	perLargerUnit, hasLarger := map[string]int64{"MONTH": 12, "HOUR": 24, "MINUTE": 60, "SECOND": 60}[unit]
	if unit == "SECOND" {
		c.Type = secondsType
	} else if hasLarger {
		c.Type = types.Of(types.TinyInt)
	}
	builtin.Infallible(func(args []types.Value) types.Value {
		count := kernel.Quotient(hivelike.IntervalSize(interval.Kind, args[1]), size, c.Type.Scale, kernel.Truncate)
		if hasLarger {
			return remainderOf(count, perLargerUnit)
		}
		return count
	})(c)
}

var noSuchTime = builtin.Fails("There is no such day or time.")

// makeTimestamp takes exactly 60 seconds as the start of the next minute.
func makeTimestamp(c *builtin.Call) {
	if c.Name == "make_timestamp" {
		c.Type = dialectOf(c).timestampType()
	}
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		at := func(index int) int { return int(args[index].Int()) }
		minute := kernel.Civil{Year: at(0), Month: at(1), Day: at(2), Hour: at(3), Minute: at(4)}
		seconds, _ := kernel.FromSeconds(args[5])
		inMinute := kernel.Sign(args[5]) >= 0 && types.Compare(args[5], types.NewInt(60)) <= 0
		if !minute.Valid() || !inMinute || min(minute.Hour, minute.Minute) < 0 {
			return noSuchTime.Result()
		}
		calendar := c.Calendar()
		if len(args) > 6 {
			zone, fault := zoneNamed(args[6].Text())
			if fault != nil {
				return types.Value{}, fault
			}
			calendar.Zone = zone
		}
		return inRange(calendar.FromWall(kernel.Shift(minute.Value(), seconds), c.Type.Kind), c.Type.Kind)
	}
}

// makeInterval adds up its arguments, which are amounts of the given units.
func makeInterval(units ...string) builtin.Body {
	return builtin.Eval(func(args []types.Value) (types.Value, *dialects.Fault) {
		kind, _ := kernel.IntervalUnit(units[0])
		total := types.NewInt(0)
		for i, amount := range args {
			_, size := kernel.IntervalUnit(units[i])
			total = kernel.Sum(total, kernel.Product(amount, size))
		}
		return hivelike.IntervalOf(kind, total)
	})
}

var noSuchZone = kernel.BadArgument("A zone is a name such as Asia/Shanghai, or an offset such as +08:00.")

func zoneNamed(name string) (*time.Location, *dialects.Fault) {
	if zone := readZone(name); zone != nil {
		return zone, nil
	}
	return nil, noSuchZone
}

// shiftByZone moves an instant by a zone's offset. The session's zone plays no part.
func shiftByZone(shift func(types.Value, *time.Location) types.Value) dialects.Eval {
	return func(args []types.Value) (types.Value, *dialects.Fault) {
		zone, fault := zoneNamed(args[1].Text())
		if fault != nil {
			return types.Value{}, fault
		}
		return inRange(shift(args[0], zone), types.TimestampLTZ)
	}
}
