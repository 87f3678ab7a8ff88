package kernel

import (
	"time"

	"github.com/castctl/castctl/types"
)

// SecondsPerDay is the length of a day on a wall clock.
const SecondsPerDay = 86400

// Civil is a reading of a wall clock in the proleptic Gregorian calendar.
type Civil struct{ Year, Month, Day, Hour, Minute, Second, Nanos int }

// DaysIn is the length of a month.
func DaysIn(year, month int) int {
	if month == 2 && isLeapYear(year) {
		return 29
	}
	return int(monthLengths[month-1])
}

func isLeapYear(year int) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

var monthLengths = [...]int8{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// Valid reports whether the day exists and the time is within it.
func (c *Civil) Valid() bool {
	if c.Month < 1 || c.Month > 12 || c.Day < 1 {
		return false
	}
	// The table answers for every day but 29 February, which saves the divisions of the leap year test.
	dayExists := c.Day <= int(monthLengths[c.Month-1]) || c.Day <= DaysIn(c.Year, c.Month)
	return dayExists && c.Hour < 24 && c.Minute < 60 && c.Second < 60
}

// Value is the reading as a date or wall-clock value.
func (c *Civil) Value() types.Value {
	const daysToEpoch = 719468 // from 1 March of the year 0
	// Years are counted from March, which puts the leap day last. The shift gives -1 in January
	// and February and 0 otherwise; a branch here would too often be mispredicted.
	borrow := (int64(c.Month) - 3) >> 63
	year := int64(c.Year) + borrow
	month := int64(c.Month) - 3 - 12*borrow
	century := FloorDiv(year, 100)
	leapDays := year>>2 - century + century>>2      // A shift by 2 divides by 4 and rounds down.
	dayOfYear := (153*month+2)/5 + int64(c.Day) - 1 // From March on, every five months have 153 days.
	days := year*365 + leapDays + dayOfYear - daysToEpoch
	secondOfDay := int64(c.Hour*3600 + c.Minute*60 + c.Second)
	return types.NewMoment(days*SecondsPerDay+secondOfDay, int64(c.Nanos))
}

// FloorDiv is a / b rounded down, for b > 0.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// GoTime gives a date or wall-clock value as a time in UTC.
func GoTime(v types.Value) time.Time { return time.Unix(v.Moment()).UTC() }

// CivilOf takes a date or wall-clock value apart.
func CivilOf(v types.Value) Civil {
	t := GoTime(v)
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	return Civil{year, int(month), day, hour, minute, second, t.Nanosecond()}
}

// AddMonths moves a date or wall-clock value, clamping the day to the end of the month.
func AddMonths(v types.Value, months int64) types.Value {
	civil := CivilOf(v)
	total := int64(civil.Year)*12 + int64(civil.Month) - 1 + months
	year := FloorDiv(total, 12)
	civil.Year = int(year)
	civil.Month = int(total-year*12) + 1
	civil.Day = min(civil.Day, DaysIn(civil.Year, civil.Month))
	return civil.Value()
}

// InYears reports whether a date or wall-clock value lies from the start of a year to the end of 9999.
func InYears(v types.Value, firstYear int) bool {
	const endOf9999 = 253402300800
	seconds, _ := v.Moment()
	if seconds >= 0 {
		return seconds < endOf9999
	}
	first, _ := (&Civil{Year: firstYear, Month: 1, Day: 1}).Value().Moment()
	return first <= seconds
}
