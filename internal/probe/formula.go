package probe

import (
	"context"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Exactly gives the true result of an arithmetic operator. It gives nil if there is none, as in a division by zero.
// A quotient that never ends is cut short, and is then not exact.
func Exactly(operator parser.Operator, x, y *apd.Decimal) (result *apd.Decimal, exact bool) {
	if x == nil || y == nil {
		return nil, false
	}
	result = new(apd.Decimal)
	condition, err := arithmetic[operator](wide(), result, x, y)
	if err != nil {
		return nil, false
	}
	result.Reduce(result)
	return result, !condition.Inexact()
}

// wide has room for the product of the two widest decimals.
func wide() *apd.Context { return apd.BaseContext.WithPrecision(160) }

var arithmetic = map[parser.Operator]func(c *apd.Context, result, x, y *apd.Decimal) (apd.Condition, error){
	parser.Add:       (*apd.Context).Add,
	parser.Subtract:  (*apd.Context).Sub,
	parser.Multiply:  (*apd.Context).Mul,
	parser.Divide:    (*apd.Context).Quo,
	parser.Remainder: (*apd.Context).Rem,
}

// IsArithmetic reports whether a call is an operator that computes a number from two others.
func IsArithmetic(call *analyzer.Call) bool {
	return arithmetic[call.Operator] != nil && len(call.Args) == 2 && call.Type.Kind.IsNumber()
}

// RoundsTo gives the number of fraction digits that a call rounds to, if it does so to a constant number.
func RoundsTo(call *analyzer.Call) (digits int, ok bool) {
	if call.Binding.Role != dialects.Rounds || len(call.Args) == 1 {
		return 0, call.Binding.Role == dialects.Rounds
	}
	constant, ok := analyzer.Uncast(call.Args[1]).(*analyzer.Constant)
	if !ok || !constant.Type.Kind.IsInteger() || Exceeds(constant.Type, constant.Value, Everyday) {
		return 0, false
	}
	return int(constant.Value.Int()), true
}

// Miscalculation is a formula with ordinary numbers in it, for which the engine misses the true result.
type Miscalculation struct {
	Formula    string // with the numbers in place of its inputs
	Got, Truth string
	Witness    *Witness
}

// formula is a tree of arithmetic and rounding. Its inputs are the other expressions in it, but for literals.
type formula struct {
	*Probe
	inputs     []analyzer.Expr
	parameters map[analyzer.Expr]int
}

// Miscalculate holds a formula against exact arithmetic, or gives nil if it finds no difference.
// The root may be a cast of the formula to text.
func (p *Probe) Miscalculate(ctx context.Context, root analyzer.Expr) *Miscalculation {
	const mostInputs, mostRows = 6, 150
	f := &formula{Probe: p, parameters: map[analyzer.Expr]int{}}
	analyzer.Inspect(root, f.findInputs)
	if len(f.inputs) > mostInputs {
		return nil
	}
	program := Compile(p.Session, root, f.parameters)
	top := analyzer.Uncast(root)
	domains := p.domainsOf(f.inputs)
	for i, d := range domains {
		isLarge := func(s Sample) bool { return Exceeds(d.Type, s.Value, 10*Everyday) }
		domains[i] = Domain{Samples: slices.DeleteFunc(slices.Clone(d.Samples), isLarge)}
	}
	rows, _ := Values(domains, p.Rows(domains, mostRows)...)
	for _, row := range rows {
		got := program.Run(row...)
		result, truth := Number(root.Info().Type, got.Value()), f.truth(top, row)
		shownTruth, differs := differenceOf(result, truth)
		if !differs {
			continue
		}
		script := p.NewScript()
		sql := f.write(top, func(i int) string { return script.operand(OperandOf(f.inputs[i]), row[i]) })
		if top != root {
			sql = "CAST(" + sql + " AS " + p.Session.TypeName(root.Info().Type) + ")"
		}
		witness := p.firstShowing(ctx, got, script.computing(sql, root.Info().Type))
		if witness == nil {
			return nil
		}
		shown := f.write(top, func(i int) string { return compare.Quote(p.Session, f.inputs[i].Info().Type, row[i]) })
		gives := compare.Quote(p.Session, root.Info().Type, got.Value())
		return &Miscalculation{Formula: shown, Got: gives, Truth: shownTruth, Witness: witness}
	}
	return nil
}

// differenceOf reports whether a result misses the true one, and spells that. A long true result would have to be
// rounded in any type, so only its first fraction digits count.
func differenceOf(result, truth *apd.Decimal) (shownTruth string, differs bool) {
	const longest, shownDigits = 12, 2
	if result == nil || truth == nil {
		return "", false
	}
	if truth.NumDigits() <= longest {
		return truth.Text('f'), truth.Cmp(result) != 0
	}
	near, nearTruth := rounded(result, shownDigits), rounded(truth, shownDigits)
	if near == nil || nearTruth == nil {
		return "", false
	}
	return "about " + nearTruth.Text('f'), near.Cmp(nearTruth) != 0
}

func rounded(number *apd.Decimal, digits int) *apd.Decimal {
	result := new(apd.Decimal)
	if _, err := wide().Quantize(result, number, int32(-digits)); err != nil {
		return nil
	}
	result.Reduce(result)
	return result
}

func (f *formula) findInputs(e analyzer.Expr) bool {
	if call, ok := e.(*analyzer.Call); ok {
		if _, rounds := RoundsTo(call); rounds || IsArithmetic(call) {
			return true
		}
	}
	if _, literal := e.(*analyzer.Constant); literal || analyzer.Uncast(e) != e {
		return true
	}
	index := slices.IndexFunc(f.inputs, func(input analyzer.Expr) bool { return SubjectOf(input) == SubjectOf(e) })
	if index < 0 {
		index = len(f.inputs)
		f.inputs = append(f.inputs, e)
	}
	f.parameters[e] = index
	return false
}

// truth computes a part of the formula exactly. It gives nil if the part has no value.
func (f *formula) truth(e analyzer.Expr, row []types.Value) *apd.Decimal {
	if index, ok := f.parameters[e]; ok {
		return Number(e.Info().Type, row[index])
	}
	if constant, ok := e.(*analyzer.Constant); ok {
		return Number(constant.Type, constant.Value)
	}
	call := e.(*analyzer.Call)
	result := f.truth(analyzer.Uncast(call.Args[0]), row)
	digits, rounds := RoundsTo(call)
	if !rounds {
		result, _ = Exactly(call.Operator, result, f.truth(analyzer.Uncast(call.Args[1]), row))
		digits = 100 // This undoes the cut in an operand that never ends, as in 1 / 3 * 3.
	}
	if result == nil || call.Operator == parser.Divide {
		return result
	}
	return rounded(result, digits)
}

func (f *formula) write(e analyzer.Expr, input func(int) string) string {
	if index, ok := f.parameters[e]; ok {
		return input(index)
	}
	call, ok := e.(*analyzer.Call)
	if !ok {
		return f.NewScript().operand(OperandOf(e), e.(*analyzer.Constant).Value)
	}
	operands := make([]string, len(call.Args))
	for i, arg := range call.Args {
		operands[i] = f.write(analyzer.Uncast(arg), input)
		if inner, ok := analyzer.Uncast(arg).(*analyzer.Call); ok && IsArithmetic(inner) && IsArithmetic(call) {
			operands[i] = "(" + operands[i] + ")"
		}
	}
	return (&Operation{Call: call}).Write(operands...)
}
