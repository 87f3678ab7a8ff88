package lakehouse

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// timeArithmetic binds an operator that has a date, a timestamp or an interval among its operands.
func (d *dialect) timeArithmetic(
	operator parser.Operator, operands []dialects.Operand,
) (dialects.Binding, *diag.Error) {
	left, right := operands[0].Type, operands[len(operands)-1].Type
	adds := operator == parser.Add || operator == parser.Subtract
	isAmount := func(t types.Type) bool { return t.Kind.IsInterval() || t.Kind.IsInteger() }
	switch {
	case left.Kind.IsInterval() && (operator == parser.Negate || operator == parser.Plus):
		return d.scaleInterval(parser.Multiply, left, types.Of(types.Int), signed(operator)), nil
	case left.Kind.IsInterval() && isFactor(right) && (operator == parser.Multiply || operator == parser.Divide):
		return d.scaleInterval(operator, left, right, inOrder), nil
	case right.Kind.IsInterval() && isFactor(left) && operator == parser.Multiply:
		return d.scaleInterval(operator, right, left, swapped), nil
	case adds && left.Kind.IsTemporal() && isAmount(right):
		return d.move(operator, operands, 0)
	case operator == parser.Add && right.Kind.IsTemporal() && isAmount(left):
		return d.move(operator, operands, 1)
	case operator == parser.Add && kernel.HasKind(operands, types.Null):
		t, _ := kernel.FoldTypes(operands, new(unifier).common)
		return dialects.Binding{Type: t, Eval: kernel.Fixed(types.Value{})}, nil
	case adds:
		return d.addAlike(operator, operands)
	}
	rule := kernel.Documented("You can add an interval to a date or timestamp, or subtract it. " +
		"You can multiply or divide an interval by a number.")
	return d.noOperator(rule, operator, operands)
}

// onOverflow is the nullability of arithmetic that can overflow.
func (d *dialect) onOverflow() dialects.Nullability {
	if d.lenientArithmetic {
		return dialects.NullAlways
	}
	return dialects.NullIfInput
}

func isFactor(t types.Type) bool { return t.Kind.IsNumber() || t.Kind == types.Null }

// picker takes an interval and its factor from an operator's arguments.
type picker func(args []types.Value) (interval, factor types.Value)

func inOrder(args []types.Value) (interval, factor types.Value) { return args[0], args[1] }

func swapped(args []types.Value) (interval, factor types.Value) { return args[1], args[0] }

func signed(operator parser.Operator) picker {
	sign := types.NewInt(1)
	if operator == parser.Negate {
		sign = types.NewInt(-1)
	}
	return func(args []types.Value) (interval, factor types.Value) { return args[0], sign }
}

var intervalRounded = guess("An interval is rounded half up to whole months or nanoseconds.")

func (d *dialect) scaleInterval(operator parser.Operator, interval, factor types.Type, pick picker) dialects.Binding {
	binding := dialects.Binding{Type: types.Of(interval.Kind), Lenient: d.lenientArithmetic, Nullable: d.onOverflow()}
	if operator == parser.Multiply && factor.Kind.IsInteger() {
		binding.Type = interval // Whole days stay whole days.
	}
	scaling := hivelike.Scaling{
		Operator: operator, Interval: interval.Kind, Factor: factor.Kind,
		SecondDigits: 9, NotFinite: notFinite, Rounded: intervalRounded,
	}
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) { return scaling.Apply(pick(args)) }
	return binding
}

// addAlike adds or subtracts two intervals of one family, or subtracts two moments.
func (d *dialect) addAlike(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	coercion, err := d.unify(operands, true)
	kind := coercion.Type.Kind
	binding := dialects.Binding{
		Type:     coercion.Type,
		Routes:   coercion.Routes,
		Rule:     coercion.Rule,
		Lenient:  d.lenientArithmetic,
		Nullable: d.onOverflow(),
	}
	switch {
	case err == nil && kind.IsInterval():
		if slices.ContainsFunc(operands, isText) {
			binding.Rule = kernel.Assumed("Text that is used with an interval is read as an amount " +
				"of the same fields. Cast it to the interval type that you mean.")
		}
		binding.Eval = hivelike.AddIntervals(operator, kind)
	case err == nil && operator == parser.Subtract:
		binding.Type = types.Of(types.IntervalDayTime)
		if kind == types.Date {
			binding.Type.Unit = "DAY"
		}
		binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			return kernel.Elapsed(args[1], args[0]), nil
		}
	default:
		rule := kernel.Documented("Dates and timestamps can be subtracted. " +
			"Intervals can be added only within the year-month or the day-time family.")
		return d.noOperator(rule, operator, operands)
	}
	return binding, nil
}

var (
	monthEnd    = guess("A day past the end of the month becomes its last day, as in Spark.")
	partOfDay   = guess("A DATE plus an interval of days is a DATE, so any hours in the interval are lost.")
	clockChange = guess("When the zone's offset changes, whole days keep the clock time and hours do not, as in Spark.")
)

// move adds an interval or a number of days to the moment at the given position, or subtracts it.
func (d *dialect) move(operator parser.Operator, operands []dialects.Operand, at int) (dialects.Binding, *diag.Error) {
	moment := operands[at].Type
	amount := operands[1-at].Type
	binding := dialects.Binding{Type: moment, Routes: make([]dialects.Route, 2)}
	wholeDays := strings.HasSuffix(amount.Unit, "DAY") || amount.Unit == "WEEK"
	switch {
	case amount.Kind.IsInteger() && moment.Kind != types.Date:
		rule := kernel.Assumed("Write INTERVAL n DAY, or another unit.")
		return d.noOperator(rule, operator, operands)
	case amount.Kind.IsInteger():
		binding.Rule = kernel.Assumed("An integer that is added to or subtracted from a DATE counts days, as in Spark.")
	case moment.Kind == types.Date && amount.Kind == types.IntervalDayTime && !wholeDays:
		binding.Type = instantType
		binding.Routes[at] = dialects.Route{instantType}
		binding.Rule = kernel.Assumed("A DATE with an interval finer than days gives a TIMESTAMP, as in Spark.")
	}
	kind := binding.Type.Kind
	binding.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		size := hivelike.IntervalSize(amount.Kind, args[1-at])
		if operator == parser.Subtract {
			size = kernel.Negation(size)
		}
		if amount.Kind == types.IntervalYearMonth {
			return d.addMonths(args[at], kind, size.Int())
		}
		if amount.Kind.IsInteger() {
			size = kernel.Product(size, types.NewInt(kernel.SecondsPerDay))
		}
		return d.addSeconds(args[at], kind, size)
	}
	return binding, nil
}

func (d *dialect) addMonths(v types.Value, kind types.Kind, months int64) (types.Value, *dialects.Fault) {
	wall := d.calendar.Wall(v, kind)
	moved, fault := withinYears(kernel.AddMonths(wall, months))
	if fault != nil {
		return moved, fault
	}
	if kernel.CivilOf(moved).Day != kernel.CivilOf(wall).Day {
		fault = monthEnd
	}
	return d.calendar.FromWall(moved, kind), fault
}

func (d *dialect) addSeconds(v types.Value, kind types.Kind, seconds types.Value) (types.Value, *dialects.Fault) {
	seconds = kernel.Rescale(seconds, microDigits, kernel.Truncate)
	amount, ok := kernel.FromSeconds(seconds)
	moved, fault := withinYears(kernel.Shift(v, amount))
	switch {
	case !ok || fault != nil:
		return types.Value{}, beyondAnyYear
	case kind == types.Date && types.Compare(kernel.Midnight(moved), moved) != 0:
		return kernel.Midnight(moved), partOfDay
	case kind == types.Date:
		return moved, nil
	case types.Compare(kernel.Elapsed(d.calendar.Wall(v, kind), d.calendar.Wall(moved, kind)), amount) != 0:
		return hivelike.AddDayTime(d.calendar, v, kind, seconds), clockChange
	}
	return moved, nil
}
