package probe

import (
	"slices"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Everyday is the greatest number that nobody would call large.
const Everyday = 100

func isUnsizedText(t types.Type) bool { return t.Kind.IsText() && t.Length <= 0 }

// holdsAnything reports whether an expression is an open container, or an open text of any length.
func (p *Probe) holdsAnything(e analyzer.Expr) bool {
	t := e.Info().Type
	return (t.Kind.IsContainer() || isUnsizedText(t)) && p.Domain(e).Open
}

func (p *Probe) domainsOf(exprs []analyzer.Expr) (domains []Domain) {
	for _, e := range exprs {
		domains = append(domains, p.Domain(e))
	}
	return domains
}

// collect runs a program on a group of rows, and adds its result to a domain unless it fails.
func (p *Probe) collect(d *Domain, program *eval.Expression, operands []Domain, rows ...Row) {
	values, result := Values(operands, rows...)
	if value, err := program.Result(values...); err == nil {
		result.Value = value
		p.addResult(d, result)
	}
}

func (p *Probe) castDomain(cast *analyzer.Cast) (d Domain) {
	const longestNumber = 40
	operand := p.Domain(cast.Operand)
	from := operand.Type
	spellsAnything := isUnsizedText(from) || (from.Kind.IsText() && from.Length >= longestNumber)
	if operand.Open && spellsAnything && !cast.Type.Kind.IsText() && operand.guards == nil {
		return p.Column(cast.Type, true)
	}
	program := eval.Compile(p.Session, cast, positionsOf(cast.Operand))
	for i := range operand.Samples {
		p.collect(&d, program, []Domain{operand}, Row{i})
	}
	if from.Equal(cast.Type) || (isUnsizedText(from) && cast.Type.Kind.IsText()) {
		d.Open = operand.Open
		d.guards = operand.guards
	}
	return d
}

// aggregateDomain takes groups of one row, and one group of small values.
// How far a total can grow is a matter of the data, which no boundary value speaks for.
func (p *Probe) aggregateDomain(call *analyzer.AggregateCall) (d Domain) {
	if p.Counts(call) {
		return Only(Read(p.Session, call.Type, "1", "3", "8", "0", "100", "1000", "100000")...)
	}
	if len(call.Args) == 0 {
		return d
	}
	program := eval.CompileGroup(p.Session, &analyzer.AggregateCall{Call: call.Call}, positionsOf(call.Args...))
	operands := p.domainsOf(call.Args)
	first := operands[0]
	rows := p.Rows(operands, 0)
	for _, row := range rows {
		p.collect(&d, program, operands, row)
	}
	isLarge := func(row Row) bool { return Exceeds(first.Type, first.Samples[row[0]].Value, Everyday) }
	if len(rows) > 2 && call.Type.Kind.IsNumber() && !slices.ContainsFunc(rows[:3], isLarge) {
		p.collect(&d, program, operands, rows[0], rows[0], rows[1])
	}
	if call.Binding.Role == dialects.PicksExtreme {
		d.Open = first.Open
		d.guards = first.guards
	}
	return d
}

// Counts reports whether an aggregate gives a count. It also knows a call that has no binding, because the type of
// its argument is unknown.
func (p *Probe) Counts(call *analyzer.AggregateCall) bool {
	function, _ := p.Session.Function(call.Name)
	return function.Role == dialects.Counts
}

func (p *Probe) callDomain(call *analyzer.Call) (d Domain) {
	kind, role := call.Type.Kind, call.Binding.Role
	hasLambda := slices.ContainsFunc(call.Args, func(arg analyzer.Expr) bool { return analyzer.Describe(arg).Lambda })
	if hasLambda || readsClock(call.Binding, call.Type, len(call.Args)) {
		return p.Guess(call.Type)
	}
	operands := p.domainsOf(call.Args)
	first := append(operands, Domain{})[0]
	splits := role == dialects.SplitsText && kind.IsContainer()
	picks := (role == dialects.PicksItem || call.Operator == parser.Subscript) && first.Type.Kind.IsContainer()
	if (splits || picks) && p.holdsAnything(call.Args[0]) {
		return p.Column(call.Type, true)
	}
	program := eval.Compile(p.Session, call, positionsOf(call.Args...))
	hasRun := false
	for _, row := range p.Rows(operands, 0) {
		values, result := Values(operands, row)
		if isLengthTooLarge(call, values[0]) {
			continue
		}
		hasRun = true
		if value, err := program.Result(values...); err == nil && !isFarFetched(call, values[0], value) {
			result.Value = value
			p.addResult(&d, result)
		}
	}
	switch {
	case len(d.Samples) > 0 || call.Constant || !hasRun:
		return d
	case kind.IsText() && first.Type.Kind.IsText() && first.Open && call.Binding.Eval != nil:
		return p.Column(call.Type, true) // It picks a part out of free text, such as JSON.
	case kind.IsFloat() || kind == types.Decimal:
		return d
	}
	return p.Guess(call.Type)
}

// readsClock reports whether a call gives the time of day or a random value, which must not show in a report.
func readsClock(binding dialects.Binding, result types.Type, operands int) bool {
	return binding.Volatile || (operands == 0 && result.Kind.IsTemporal())
}

// ResultDomain gives the domain of an operation that the caller has run itself to compare two engines. It adds to the
// results what they cannot stand for. For example, what is cut out of free text can be any text.
func (p *Probe) ResultDomain(results Domain, binding dialects.Binding, isCast bool, operands []Domain) Domain {
	t := results.Type
	isOpen := slices.ContainsFunc(operands, func(d Domain) bool { return d.Open })
	readsText := slices.ContainsFunc(operands, func(d Domain) bool {
		return d.Open && (d.Type.Kind.IsText() || d.Type.Kind.IsContainer() || d.Type.Kind == types.JSON)
	})
	cutsText := readsText && (t.Kind.IsText() || t.Kind.IsContainer()) && binding.Pattern == nil && !holdsDates(results)
	switch {
	case t.Kind == types.Boolean:
		// With one order, most conditions have equal domains, and what uses them is worked out only once.
		slices.SortFunc(results.Samples, func(a, b Sample) int { return types.Compare(b.Value, a.Value) })
	case readsClock(binding, t, len(operands)):
		return p.Guess(t)
	case cutsText, isOpen && t.Kind.IsTemporal(), readsText && isCast && t.Kind.IsNumber():
		results = Union(t, p.Column(t, true), results)
	}
	return p.Share(t, results)
}

// holdsDates reports whether every usual sample is text that starts with a date, as it is from a function of dates.
func holdsDates(d Domain) bool {
	isOther := func(s Sample) bool {
		return !s.Extreme && !s.Value.IsNull() && !startsLike(s.Value.Text(), time.DateOnly)
	}
	hasValue := slices.ContainsFunc(d.Samples, func(s Sample) bool { return !s.Value.IsNull() })
	return d.Type.Kind.IsText() && hasValue && !slices.ContainsFunc(d.Samples, isOther)
}

// isLengthTooLarge reports whether a function could take a boundary value for a length to pad or repeat to.
func isLengthTooLarge(call *analyzer.Call, row []types.Value) bool {
	for i, arg := range call.Args {
		limit := int64(Everyday)
		if arg.Info().Constant {
			limit = largestValue
		}
		if (call.Type.Kind.IsText() || call.Type.Kind.IsContainer()) && Exceeds(arg.Info().Type, row[i], limit) {
			return true
		}
	}
	return false
}

// isFarFetched reports whether a result comes of values that hardly meet: a type's greatest value taken further
// still, a long id times a column, or a ratio of columns of quite different sizes.
// Saying that such a result may not fit would be true of nearly every statement.
func isFarFetched(call *analyzer.Call, row []types.Value, result types.Value) bool {
	ofColumns := len(row) == 2 && !call.Args[0].Info().Constant && !call.Args[1].Info().Constant
	for i, value := range row {
		arg := call.Args[i].Info()
		if arg.Constant || !Exceeds(arg.Type, value, Everyday) || !Exceeds(call.Type, result, -1) {
			continue
		}
		longID := call.Operator == parser.Multiply && Exceeds(arg.Type, value, 1e15)
		unlikeSizes := call.Operator == parser.Divide && Exceeds(arg.Type, value, 1e3)
		size := new(apd.Decimal).Abs(Number(arg.Type, value))
		grown := isGreatest(size) && new(apd.Decimal).Abs(Number(call.Type, result)).Cmp(size) > 0
		if grown || (ofColumns && (longID || unlikeSizes)) {
			return true
		}
	}
	return false
}
