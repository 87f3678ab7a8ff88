package probe

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Everyday is the greatest number that nobody would call large.
const Everyday = 100

// Domain gives the values that an expression can have where it stands. It follows them from the stored columns
// through the real casts and functions, so that a formatted date is known to convert, and a 0-or-1 flag to fit.
func (p *Probe) Domain(e analyzer.Expr) Domain {
	if view := p.viewOf[e]; view != nil {
		owner := p.prober.view(p.Session, view)
		owner.lock.Lock()
		defer owner.lock.Unlock()
		return owner.Domain(e)
	}
	if known := p.domains[e.Info()]; known != nil {
		return *known
	}
	if e.Info().Type.Contains(types.Unknown) {
		return Domain{}
	}
	p.Record(e, p.deriveOnce(e))
	return *p.domains[e.Info()]
}

// Record sets the values that an expression gives, for a caller that has run it already.
func (p *Probe) Record(e analyzer.Expr, d Domain) {
	if len(d.Samples) == 0 && p.prober.Comparing {
		d = p.Guess(e.Info().Type)
	}
	d.Type = e.Info().Type
	p.domains[e.Info()] = new(p.intern(p.narrow(d, e)))
}

func (p *Probe) derive(e analyzer.Expr) Domain {
	if column := ColumnOf(e); column != nil {
		return p.columnDomain(column)
	}
	t := e.Info().Type
	switch e := e.(type) {
	case *analyzer.Constant:
		var d Domain
		p.addResult(&d, Sample{Value: e.Value})
		return d
	case *analyzer.Ref:
		return p.Domain(e.Target)
	case *analyzer.Let:
		return p.Domain(e.Body)
	case *analyzer.Try:
		return p.Domain(e.Operand)
	case *analyzer.Case:
		return p.union(t, e.Results)
	case *analyzer.Coalesce:
		return p.union(t, e.Args)
	case *analyzer.Cast:
		return p.castDomain(e)
	case *analyzer.AggregateCall:
		return p.aggregateDomain(e)
	case *analyzer.Call:
		return p.callDomain(e)
	case *analyzer.GroupKey:
		return p.Domain(e.Operand)
	case *analyzer.Generated:
		return p.columnDomain(&analyzer.Column{Type: t, Nullable: e.Nullable, Span: e.Span})
	case *analyzer.WindowCall:
		return p.likeFirst(t, e.Args)
	case *analyzer.Opaque:
		return p.likeFirst(t, e.Args)
	}
	return p.Guess(t)
}

// addResult leaves out NULL, unless it matters because engines are compared.
func (p *Probe) addResult(d *Domain, sample Sample) {
	if p.prober.Comparing || !sample.Value.IsNull() {
		d.Add(sample)
	}
}

// likeFirst is for what cannot be run on one row, such as a window function.
// It is taken to give values like those of its first argument, or else ranks and counts.
func (p *Probe) likeFirst(t types.Type, args []analyzer.Expr) Domain {
	if slices.ContainsFunc(args, func(arg analyzer.Expr) bool { return arg.Info().Type.Contains(types.Unknown) }) {
		return Domain{}
	}
	if len(args) > 0 && !t.Kind.IsInteger() && !p.prober.Comparing {
		if first := args[0].Info().Type; first.Kind == t.Kind && first.Scale == t.Scale {
			return Domain{Samples: p.Domain(args[0]).Samples}
		}
	}
	return p.Guess(t)
}

// Sources gives the expressions that compute a column.
func Sources(column *analyzer.Column) []analyzer.Expr {
	if column.Source != nil {
		return []analyzer.Expr{column.Source}
	}
	return column.Branches
}

func (p *Probe) columnDomain(column *analyzer.Column) Domain {
	// An integer from a table function could be a mere position.
	generated := !column.Type.Kind.IsInteger() && slices.ContainsFunc(p.generators[column.Span], p.holdsAnything)
	switch {
	case column.Source != nil:
		return p.Domain(column.Source)
	case column.Branches != nil:
		return p.union(column.Type, column.Branches)
	case p.prober.Written[column.Stored].Samples != nil:
		return p.prober.Written[column.Stored]
	case column.Stored != nil || generated:
		return p.Column(column.Type, column.Nullable)
	}
	return p.Guess(column.Type)
}

func (p *Probe) union(t types.Type, exprs []analyzer.Expr) (all Domain) {
	for _, e := range exprs {
		all = Union(t, all, p.Domain(e))
	}
	return all
}

func isUnsizedText(t types.Type) bool { return t.Kind.IsText() && t.Length <= 0 }

// holdsAnything reports whether an expression is an open container, or an open text of any length.
func (p *Probe) holdsAnything(e analyzer.Expr) bool {
	t := e.Info().Type
	return (t.Kind.IsContainer() || isUnsizedText(t)) && p.Domain(e).Open
}

// compileOver compiles an expression with some of its operands as the parameters.
func (p *Probe) compileOver(e analyzer.Expr, operands ...analyzer.Expr) *Program {
	parameters := make(map[analyzer.Expr]int, len(operands))
	for i, operand := range operands {
		parameters[operand] = i
	}
	return Compile(p.Session, e, parameters)
}

// collect runs a program on a group of rows, and adds any result that is no failure to a domain.
func (p *Probe) collect(d *Domain, program *Program, keep func(types.Value) bool, rows ...[]Sample) {
	var result Sample
	values := make([][]types.Value, len(rows))
	for i, row := range rows {
		for _, sample := range row {
			values[i] = append(values[i], sample.Value)
			result.Extreme = result.Extreme || sample.Extreme
			result.Invented = result.Invented || sample.Invented
		}
	}
	value, _, err := program.Expression.Run(values...)
	result.Value = value
	if err == nil && (keep == nil || keep(result.Value)) {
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
	program := p.compileOver(cast, cast.Operand)
	for _, sample := range operand.Samples {
		p.collect(&d, program, nil, []Sample{sample})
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
		d.addValues(false, Read(p.Session, call.Type, "1", "3", "8", "0", "100", "1000", "100000")...)
		return d
	}
	if len(call.Args) == 0 {
		return d
	}
	program := p.compileOver(&analyzer.AggregateCall{Call: call.Call}, call.Args...)
	rows := p.argumentRows(call.Args)
	for _, row := range rows {
		p.collect(&d, program, nil, row)
	}
	isLarge := func(row []Sample) bool { return Exceeds(call.Args[0].Info().Type, row[0].Value, Everyday) }
	if len(rows) > 2 && call.Type.Kind.IsNumber() && !slices.ContainsFunc(rows[:3], isLarge) {
		p.collect(&d, program, nil, rows[0], rows[0], rows[1])
	}
	if first := p.Domain(call.Args[0]); call.Binding.Role == dialects.PicksExtreme {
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

// argumentRows gives each value of each argument in turn, beside the first few values of the others.
func (p *Probe) argumentRows(args []analyzer.Expr) (rows [][]Sample) {
	const companions, mostVaried = 3, 4
	samples := make([][]Sample, len(args))
	var varied []int
	for i, arg := range args {
		samples[i] = p.Domain(arg).Samples
		if len(samples[i]) == 0 {
			return nil
		}
		if len(samples[i]) > 1 && len(varied) < mostVaried {
			varied = append(varied, i)
		}
	}
	if len(varied) == 0 {
		return [][]Sample{nth(samples, 0)}
	}
	for n := range min(companions, 2*len(varied)-1) {
		for _, i := range varied {
			for _, sample := range samples[i] {
				row := nth(samples, n)
				row[i] = sample
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func (p *Probe) callDomain(call *analyzer.Call) (d Domain) {
	kind, role := call.Type.Kind, call.Binding.Role
	if call.Binding.Volatile || (len(call.Args) == 0 && kind.IsTemporal()) {
		return p.Guess(call.Type) // The clock must not show in a report.
	}
	if slices.ContainsFunc(call.Args, func(arg analyzer.Expr) bool { return analyzer.Describe(arg).Lambda }) {
		return p.Guess(call.Type)
	}
	var first Domain
	if len(call.Args) > 0 {
		first = p.Domain(call.Args[0])
	}
	splits := role == dialects.SplitsText && kind.IsContainer()
	picks := (role == dialects.PicksItem || call.Operator == parser.Subscript) && first.Type.Kind.IsContainer()
	if (splits || picks) && p.holdsAnything(call.Args[0]) {
		return p.Column(call.Type, true)
	}
	program := p.compileOver(call, call.Args...)
	rows := slices.DeleteFunc(p.argumentRows(call.Args), func(row []Sample) bool { return isLengthTooLarge(call, row) })
	for _, row := range rows {
		p.collect(&d, program, func(result types.Value) bool { return !isFarFetched(call, row, result) }, row)
	}
	switch {
	case len(d.Samples) > 0 || call.Constant || len(rows) == 0:
		return d
	case kind.IsText() && first.Type.Kind.IsText() && first.Open && call.Binding.Eval != nil:
		return p.Column(call.Type, true) // It picks a part out of free text, such as JSON.
	case kind.IsFloat() || kind == types.Decimal:
		return d
	}
	return p.Guess(call.Type)
}

// isLengthTooLarge reports whether a function could take a boundary value for a length to pad or repeat to.
func isLengthTooLarge(call *analyzer.Call, row []Sample) bool {
	for i, arg := range call.Args {
		limit := int64(Everyday)
		if arg.Info().Constant {
			limit = largestValue
		}
		if (call.Type.Kind.IsText() || call.Type.Kind.IsContainer()) && Exceeds(arg.Info().Type, row[i].Value, limit) {
			return true
		}
	}
	return false
}

// isFarFetched reports whether a result comes of values that hardly meet: a type's greatest value taken further
// still, a long id times a column, or a ratio of columns of quite different sizes.
// Saying that such a result may not fit would be true of nearly every statement.
func isFarFetched(call *analyzer.Call, row []Sample, result types.Value) bool {
	ofColumns := len(row) == 2 && !call.Args[0].Info().Constant && !call.Args[1].Info().Constant
	for i, sample := range row {
		arg := call.Args[i].Info()
		if arg.Constant || !Exceeds(arg.Type, sample.Value, Everyday) || !Exceeds(call.Type, result, -1) {
			continue
		}
		longID := call.Operator == parser.Multiply && Exceeds(arg.Type, sample.Value, 1e15)
		unlikeSizes := call.Operator == parser.Divide && Exceeds(arg.Type, sample.Value, 1e3)
		size := new(apd.Decimal).Abs(Number(arg.Type, sample.Value))
		grown := isGreatest(size) && new(apd.Decimal).Abs(Number(call.Type, result)).Cmp(size) > 0
		if grown || (ofColumns && (longID || unlikeSizes)) {
			return true
		}
	}
	return false
}
