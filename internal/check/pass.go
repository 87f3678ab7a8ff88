package check

import (
	"cmp"
	"context"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// mostWitnesses bounds the examples for which a witness is sought, at one place.
const mostWitnesses = 4

// mostProvenConstants bounds the witnesses for constants that share a finding. A dump can have one in every row.
const mostProvenConstants = 20

// pass offers the operations and conversions of one statement to the rules, from the innermost.
type pass struct {
	*probe.Probe
	ctx context.Context
	at  *analyzer.Cursor

	// only, if set, holds the places to judge. The others have been judged before.
	only map[diag.Span]bool

	findings []Finding
	reported map[diag.Span]bool
	// judged holds the casts that have been tried, or that a finding about their operation accounts for.
	judged map[*analyzer.Cast]bool
	// wrong holds the operations that give a wrong result. A chain of operators is one fault, at the first of them.
	wrong map[analyzer.Expr]bool
	// spoilt holds the calls that a bad constant spoils. What becomes of their results is beside the point.
	spoilt map[analyzer.Expr]bool
	// proven counts the witnesses of constants, by the group of their findings.
	proven map[string]int
}

// newPass starts with a statement's findings so far. It adds none at a place that has one.
func newPass(ctx context.Context, statement *probe.Probe, findings []Finding) *pass {
	p := &pass{
		Probe:    statement,
		ctx:      ctx,
		findings: findings,
		reported: map[diag.Span]bool{},
		judged:   map[*analyzer.Cast]bool{},
		wrong:    map[analyzer.Expr]bool{},
		spoilt:   map[analyzer.Expr]bool{},
		proven:   map[string]int{},
	}
	for _, f := range findings {
		p.reported[f.Span] = true
	}
	return p
}

func (p *pass) skips(span diag.Span) bool { return p.only != nil && !p.only[span] }

func (p *pass) run(result *analyzer.Result) []Finding {
	analyzer.Visitor{Before: p.enter, After: p.leave}.WalkRelation(result.Statement.Rows())
	return p.findings
}

// enter judges what needs casts further down, before those are judged alone.
func (p *pass) enter(at *analyzer.Cursor) bool {
	if set, ok := at.Relation.(*analyzer.SetOperation); ok {
		for _, column := range set.Columns {
			p.commonDecimal(column.Branches)
		}
	}
	if in, ok := at.Expr.(*analyzer.In); ok {
		p.membership(in)
	}
	return true
}

func (p *pass) leave(at *analyzer.Cursor) {
	p.at = at
	var operands []analyzer.Expr
	switch e := at.Expr.(type) {
	case nil:
		_, operands = at.Relation.Parts()
	case *analyzer.Call:
		p.call(e, p.Place(e))
	case *analyzer.AggregateCall:
		p.call(&e.Call, p.Place(e))
	case *analyzer.Case:
		p.commonDecimal(e.Results)
	case *analyzer.Coalesce:
		p.commonDecimal(e.Args)
	case *analyzer.Cast:
		if e.Implicit() && e.Into == nil {
			p.expression(e)
			return // It is judged with whatever needs it.
		}
		// A written cast is the user's decision, unless it is of a constant and cannot work, or lacks a scale.
		if o := probe.OperandOfCast(e); e.Into != nil || (o.IsConstant() && !e.Try) || hasUnwrittenScale(e) {
			p.conversion(o, nil)
		}
	}
	if at.Expr != nil {
		operands = at.Expr.Operands()
	}
	_, isCall := at.Expr.(*analyzer.Call) // Its operands were judged with it.
	for _, operand := range operands {
		if !isCall && isConverted(operand) {
			p.conversion(probe.OperandOf(operand), nil)
		}
	}
	if at.Expr != nil && len(operands) > 0 {
		p.expression(at.Expr)
	}
}

func (p *pass) expression(e analyzer.Expr) {
	for _, r := range precedence {
		if r.expression != nil && p.only == nil && p.report(r, r.expression(p, e)) {
			return
		}
	}
}

func (p *pass) hasReportedOperand(call *analyzer.Call) bool {
	return slices.ContainsFunc(call.Args, func(arg analyzer.Expr) bool { return p.reported[arg.Info().Span] })
}

func isConverted(e analyzer.Expr) bool {
	if ref, ok := e.(*analyzer.Ref); ok && ref.Let != nil {
		e = ref.Target
	}
	return analyzer.Uncast(e) != e
}

func (p *pass) call(call *analyzer.Call, place probe.Place) {
	isDecimalArithmetic := call.Type.Kind == types.Decimal && probe.IsArithmetic(call)
	if !isDecimalArithmetic && !slices.ContainsFunc(call.Args, isConverted) {
		return
	}
	op := p.Operation(call, place)
	p.operation(op)
	if call.Operator != "" {
		p.commonDecimal(call.Args)
	}
	for _, o := range op.Operands {
		p.conversion(o, op)
	}
}

// membership judges IN as a comparison with each item.
func (p *pass) membership(in *analyzer.In) {
	items := in.List
	if in.Query != nil {
		column := in.Query.Relation.Output().Columns[0]
		items = []analyzer.Expr{column.Source}
		if column.Source == nil || !isConverted(column.Source) {
			items[0] = &analyzer.ColumnRef{Typed: analyzer.Typed{Type: column.Type, Span: column.Span}, Column: column}
		}
	}
	var first *probe.Operation
	for _, item := range items {
		if !isConverted(in.Value) && !isConverted(item) {
			continue
		}
		pair := []analyzer.Expr{in.Value, item}
		test := &analyzer.Call{Typed: in.Typed, Operator: in.Operator, Args: pair, Binding: in.Test}
		op := p.Operation(test, p.Place(in))
		op.InList = in.Query == nil
		if first == nil {
			first = op
		}
		if !p.reported[in.Span] {
			p.operation(op)
		} else if !op.Operands[1].IsConstant() {
			p.accountFor(op.Operands...)
		}
		p.conversion(op.Operands[1], op)
	}
	if first != nil {
		p.conversion(first.Operands[0], first)
	}
}

// operation judges a comparison or arithmetic as a whole. A finding about it accounts for its operands' casts.
func (p *pass) operation(op *probe.Operation) {
	if !isComparison(op) && !probe.IsArithmetic(op.Call) {
		return
	}
	if p.hasFault(op) {
		p.wrong[op.Call] = probe.IsArithmetic(op.Call)
		p.accountFor(op.Operands...)
	}
}

func (p *pass) hasFault(op *probe.Operation) bool {
	// If a constant text is at fault, what happens to the other side is beside the point.
	for _, o := range op.Operands {
		if p.wrong[o.Expr] && probe.IsArithmetic(op.Call) {
			return true
		}
		if o.From.Kind.IsText() && o.IsConstant() {
			if r := p.conversion(o, op); r == badConstant || r == temporalLoss {
				return true
			}
		}
	}
	for _, r := range precedence {
		if r.operation == nil || p.skips(op.Span) {
			continue
		}
		if finding := r.operation(p, op); finding != nil {
			finding.Fix = fitFix(finding.Fix, op)
			finding.groupByOperation(op)
			return p.report(r, finding)
		}
	}
	// A text that need not convert is the fault to fix, and not what the common type does to the other side.
	isBadText := func(o *probe.Operand) bool { return o.From.Kind.IsText() && p.conversion(o, op) != nil }
	return isComparison(op) && slices.ContainsFunc(op.Operands, isBadText)
}

// commonDecimal judges the operands that one DECIMAL type has to serve. It is one fault however many of them
// suffer, and the one with the most fraction digits shows it best.
func (p *pass) commonDecimal(exprs []analyzer.Expr) {
	var operands []*probe.Operand
	for _, e := range exprs {
		if e.Info().Type.Kind != types.Decimal || !isConverted(e) {
			continue
		}
		if o := probe.OperandOf(e); o.From.Kind.IsExact() {
			operands = append(operands, o)
		}
	}
	slices.SortStableFunc(operands, func(a, b *probe.Operand) int { return b.From.Scale - a.From.Scale })
	for _, o := range operands {
		if p.conversion(o, nil) != nil {
			break
		}
	}
	p.accountFor(operands...)
}

func (p *pass) accountFor(operands ...*probe.Operand) {
	for _, o := range operands {
		for _, cast := range o.Casts {
			p.judged[cast] = true
		}
	}
}

// conversion judges the casts of one operand of op, which may be nil. It gives the rule that they break, or nil.
func (p *pass) conversion(o *probe.Operand, op *probe.Operation) *rule {
	isNew := slices.ContainsFunc(o.Casts, func(cast *analyzer.Cast) bool { return !p.judged[cast] })
	p.accountFor(o)
	if !isNew || !o.Risky() || p.spoilt[o.Expr] || p.skips(placeOfCasts(o)) {
		return nil
	}
	for _, trial := range p.spoiled(o, op) {
		r, finding := p.word(trial, op)
		if finding == nil {
			continue
		}
		finding.Fix = fitFix(finding.Fix, op)
		if op != nil && joinsText(op) {
			name := dialects.Concatenates.UsualName()
			finding.Fix = advise("The + operator adds numbers. Use " + name + " to join texts.")
		}
		lineage := LineageOf(o.Expr)
		finding.Severity = severityOf(trial, op, lineage)
		finding.groupByTrial(trial, lineage)
		if joinsTextToNumber(op) {
			text, other := textAndOther(op)
			finding.Message = p.opening(text) + " is matched with " + p.subject(other) + " as a number."
			finding.groupByOperation(op)
		}
		if p.report(r, p.prove(r, finding, op, trial)) {
			return r
		}
	}
	return nil
}

// prove completes a finding with the witness of its trial, unless enough of its group have one.
func (p *pass) prove(r *rule, finding *Finding, op *probe.Operation, trial probe.Trial) *Finding {
	if finding.cause == "" || !trial.IsConstant() {
		return finding.shownBy(p.WitnessTrial(p.ctx, op, trial))
	}
	group := r.name + finding.group()
	if p.proven[group] >= mostProvenConstants {
		return finding
	}
	finding = finding.shownBy(p.WitnessTrial(p.ctx, op, trial))
	if finding != nil {
		p.proven[group]++
	}
	return finding
}

// word gives the first rule that has something to say of a trial.
func (p *pass) word(t probe.Trial, op *probe.Operation) (*rule, *Finding) {
	cast := t.Casts[0]
	expected := t.Effect.Loses() && p.Place(t.Expr).Tried
	isReportable := t.Effect.Loses() && t.IsConstant()
	if hasUnwrittenScale(cast) && t.Effect == probe.Rounded {
		isReportable = t.Number != nil && t.Number.Exponent < 0
	}
	if expected || (!cast.Implicit() && !isReportable) {
		return nil, nil
	}
	for _, r := range precedence {
		if r.conversion == nil {
			continue
		}
		if finding := r.conversion(p, t, op); finding != nil {
			finding.Span = placeOfCasts(t.Operand)
			return r, finding
		}
	}
	return nil, nil
}

// placeOfCasts gives a written cast itself, or the operand of inserted ones.
func placeOfCasts(o *probe.Operand) diag.Span {
	if o.Casts[0].Implicit() {
		return o.Expr.Info().Span
	}
	return o.Casts[0].Span
}

// spoiled gives a few trials that do not keep their value, the gravest and then the most telling first.
func (p *pass) spoiled(o *probe.Operand, op *probe.Operation) []probe.Trial {
	trials := slices.DeleteFunc(p.Spoiled(o, tooLongFor(o)...), p.isNoise)
	if len(trials) < 2 {
		return trials
	}
	lineage := LineageOf(o.Expr)
	rank := func(t probe.Trial) int {
		// A number is the telling text for a number type only.
		odd := o.From.Kind.IsText() && !o.To.Kind.IsNumber() && t.Number != nil
		// That a fraction is rounded matters more than that some huge value does not fit.
		huge := t.Effect.Loses() && probe.Exceeds(o.From, t.Before, probe.Everyday)
		switch {
		case odd || huge || t.Extreme:
			return 2
		case t.Effect.Loses():
			return 0
		}
		return 1
	}
	slices.SortStableFunc(trials, func(a, b probe.Trial) int {
		return cmp.Or(severityOf(b, op, lineage).rank()-severityOf(a, op, lineage).rank(), rank(a)-rank(b))
	})
	return trials[:min(len(trials), mostWitnesses)]
}

// isNoise reports whether a DOUBLE merely drops the far digits of a computed fraction, which was rounded already.
func (p *pass) isNoise(t probe.Trial) bool {
	if t.Effect != probe.Rounded || t.To.Kind != types.Double || t.From.Kind != types.Decimal {
		return false
	}
	reduced, _ := new(apd.Decimal).Reduce(t.Number)
	return reduced.Exponent < 0 && !t.IsConstant() && !p.Domain(t.Expr).Open
}

// report adds a finding, unless its place has one already. It reports whether there is a finding at all.
func (p *pass) report(r *rule, finding *Finding) bool {
	if finding != nil && !p.reported[finding.Span] && !finding.Span.IsZero() {
		p.reported[finding.Span] = true
		finding.Rule = r.name
		finding.Severity = cmp.Or(finding.Severity, r.severity)
		p.findings = append(p.findings, *finding)
	}
	return finding != nil
}

// shownBy completes a finding with its witness. Without a witness there is no finding.
func (f *Finding) shownBy(witness *probe.Witness) *Finding {
	if witness == nil {
		return nil
	}
	f.Witness = witness.SQL
	f.answer = witness.Outcome
	if basis := witness.Outcome.Doubt(); basis != "" {
		f.Notes = append(f.Notes, restsOn(basis, "differ"))
	}
	return f
}
