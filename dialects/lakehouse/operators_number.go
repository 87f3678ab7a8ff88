package lakehouse

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func (d *dialect) arithmetic(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	isTime := func(o dialects.Operand) bool { return o.Type.Kind.IsTemporal() || o.Type.Kind.IsInterval() }
	if slices.ContainsFunc(operands, isTime) {
		return d.timeArithmetic(operator, operands)
	}
	coercion, err := d.unify(operands, true)
	common := coercion.Type
	switch {
	case err == nil && common.Kind == types.Null:
		common = intType
	case err == nil && common.Kind.IsText() && (len(operands) == 1 || kernel.HasKind(operands, types.Null)):
		common = doubleType
		coercion.Rule = kernel.Assumed("Text that is not used with a number is read as DOUBLE, as in Spark.")
	case err == nil && common.Kind.IsText():
		rule := kernel.Documented("Cast one side to a number. To join text, use || or concat.")
		return d.noOperator(rule, operator, operands)
	case err != nil || !common.Kind.IsNumber():
		rule := kernel.Documented("Arithmetic takes numbers. Cast the operand.")
		return d.noOperator(rule, operator, operands)
	}
	binding := dialects.Binding{Type: common, Routes: dialects.Routes(common, len(operands)), Rule: coercion.Rule}
	bitwise := operator == parser.BitAnd || operator == parser.BitOr ||
		operator == parser.BitXor || operator == parser.BitNot
	switch {
	case operator == parser.IntDivide && !common.Kind.IsInteger():
		rule := kernel.Disputed("The page on DIV requires integers, but the list of operators allows any number. " +
			"Cast the operand.")
		return d.noOperator(rule, operator, operands)
	case bitwise && !common.Kind.IsInteger():
		rule := kernel.Documented("It takes integers. Cast the operand.")
		return d.noOperator(rule, operator, operands)
	case operator == parser.IntDivide:
		binding.Type = bigintType
	case operator == parser.Divide && common.Kind.IsInteger():
		divideIntegers(&binding, operands)
	case common.Kind == types.Decimal && len(operands) == 2:
		bindDecimals(&binding, operator, operands)
	}
	binding.Eval = d.compute(operator, binding.Type)
	binding.Lenient = d.lenientArithmetic
	divides := operator == parser.Divide || operator == parser.IntDivide || operator == parser.Remainder
	canOverflow := binding.Type.Precision == maxPrecision && len(operands) == 2
	if d.lenientArithmetic && (divides || canOverflow) {
		binding.Nullable = dialects.NullAlways
	}
	return binding, nil
}

func divideIntegers(binding *dialects.Binding, operands []dialects.Operand) {
	integer := binding.Type
	binding.Type = doubleType
	binding.Routes = dialects.Routes(doubleType, 2)
	binding.Rule = kernel.Documented("Integers are divided as DOUBLE, and by default a zero divisor gives NULL. " +
		"Use DIV for a whole number.")
	if i := slices.IndexFunc(operands, isText); i >= 0 {
		binding.Routes[i] = dialects.Route{integer, doubleType}
		binding.Rule = kernel.Assumed("Text converts to the other side's integer type before the " +
			"division makes both DOUBLE. Cast the text to DOUBLE.")
	}
}

var (
	wrapped = guess("An integer that overflows wraps around, as in Spark, " +
		"though the manual also allows NULL. Write SET " + arithmeticSetting + "=strict to make it an error.")
	wrappedOrWider = dialects.Doubt(diag.Disputed, "TINYINT and SMALLINT arithmetic keeps its type "+
		"and wraps around, but their pages say that it may widen. Cast to INT.")
	strictInfinity = guess("A float outside its range is infinity in strict mode too.")
	roundedUp      = guess("The last digit of a DECIMAL result is rounded half up, as in Spark.")
	zeroByZero     = &dialects.Fault{
		Kind: dialects.DivisionByZero, Basis: diag.Disputed,
		Reason: "The divisor is zero. The DOUBLE page says that 0/0 is NaN.",
	}
	remainderZero = &dialects.Fault{
		Kind: dialects.DivisionByZero, Basis: diag.Assumed,
		Reason: "A remainder by zero is assumed to fail as a division does. Write NULLIF(divisor, 0) to get NULL.",
	}
)

// compute evaluates an operator in its result type, and flags the outcomes that the manual leaves open.
func (d *dialect) compute(operator parser.Operator, result types.Type) dialects.Eval {
	rules := kernel.Arithmetic{FloatZero: true, Rounding: kernel.HalfUp, Quotient: kernel.HalfUp}
	checked := rules.Eval(operator, result)
	wrapping := kernel.Arithmetic{Wraps: true}.Eval(operator, result)
	cutting := kernel.Arithmetic{Rounding: kernel.Truncate, Quotient: kernel.Truncate}.Eval(operator, result)
	longProduct := operator == parser.Multiply && result.Precision == maxPrecision
	rounds := result.Kind == types.Decimal && (operator == parser.Divide || longProduct)
	watchesRange := !d.lenientArithmetic && result.Kind.IsFloat()
	wraps := d.lenientArithmetic && result.Kind.IsInteger()
	onWrap := wrapped
	if result.Kind < types.Int {
		onWrap = wrappedOrWider
	}
	return func(args []types.Value) (types.Value, *dialects.Fault) {
		v, fault := checked(args)
		switch {
		case fault == nil && rounds:
			if cut, _ := cutting(args); types.Compare(cut, v) != 0 {
				return v, roundedUp
			}
		case fault == nil && watchesRange && becameInfinite(v, args):
			return v, strictInfinity
		case fault == nil:
		case fault.Kind == dialects.Overflow && wraps:
			v, _ = wrapping(args)
			return v, onWrap
		case fault.Kind != dialects.DivisionByZero:
		case operator == parser.Remainder:
			return v, remainderZero
		case result.Kind.IsFloat() && args[0].Float() == 0:
			return v, zeroByZero
		}
		return v, fault
	}
}

// becameInfinite reports whether finite operands gave a result that is not finite.
func becameInfinite(result types.Value, operands []types.Value) bool {
	notFinite := func(v types.Value) bool { return !kernel.IsFinite(v.Float()) }
	return notFinite(result) && !slices.ContainsFunc(operands, notFinite)
}
