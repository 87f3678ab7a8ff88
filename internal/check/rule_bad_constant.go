package check

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var badConstant = &rule{
	name:       "bad-constant",
	severity:   Warning,
	doc:        "A constant cannot convert, or makes a call fail or give nothing for every row.",
	help:       "Correct the constant.",
	conversion: findBadConstant,
	expression: findBadCall,
}

func findBadConstant(p *pass, t probe.Trial, _ *probe.Operation) *Finding {
	tooLong := t.Into() != nil && t.To.Kind.IsText()
	if !t.Effect.Loses() || !t.IsConstant() || tooLong {
		return nil
	}
	finding := p.converted(t, advise("Write a constant that is a valid "+p.name(t.To)+"."))
	if t.Into() == nil {
		finding.Message = p.quote(t.From, t.Before) + " does not convert to " + p.name(t.To) + "."
		finding.Why = consequence(t.After)
	}
	if t.Reason != "" {
		finding.Notes = []string{render.Sentence(t.Reason)}
	}
	return finding
}

func consequence(outcome *compare.Outcome) string {
	switch {
	case outcome.Failed():
		return "The statement fails."
	case outcome.Value().IsNull():
		return "The result silently becomes NULL."
	}
	return "The result is always empty."
}

// joinsText reports whether a + has a constant text beside it that is no number.
func joinsText(op *probe.Operation) bool {
	isWords := func(o *probe.Operand) bool {
		constant, ok := o.Expr.(*analyzer.Constant)
		return ok && o.From.Kind.IsText() && probe.Number(o.From, constant.Value) == nil
	}
	return op.Operator == parser.Add && probe.IsArithmetic(op.Call) && slices.ContainsFunc(op.Operands, isWords)
}

func findBadCall(p *pass, e analyzer.Expr) *Finding {
	call, ok := e.(*analyzer.Call)
	if !ok || call.Binding.Eval == nil || p.Place(call).Tried || p.hasReportedOperand(call) {
		return nil
	}
	if call.Constant {
		return findFailingCall(p, call)
	}
	for i, arg := range call.Args {
		constant, ok := analyzer.Uncast(arg).(*analyzer.Constant)
		isNumber := ok && constant.Type.Kind.IsNumber() && !constant.Value.IsNull()
		if isNumber && i > 0 && !call.Operator.IsComparison() && !probe.Exceeds(constant.Type, constant.Value, 0) {
			return findUselessZero(p, call, i)
		}
	}
	return nil
}

// findFailingCall reports a call of constants that fails or gives NULL, though its operands do not.
func findFailingCall(p *pass, call *analyzer.Call) *Finding {
	// Running each part of a long chain again would take quadratic time.
	const longest = 1000
	if call.Span.End-call.Span.Start > longest || probe.Varies(call) {
		return nil
	}
	program := probe.Compile(p.Session, call, nil)
	got := program.Run()
	if got.Unknown() || (!got.Value().IsNull() && !got.Nulled()) {
		return nil
	}
	reason := program.NullReason()
	op := p.Operation(call, p.Place(call))
	values := make([]types.Value, len(op.Operands))
	for i, o := range op.Operands {
		converted := p.Converted(o)
		if len(converted) == 0 {
			return nil
		}
		values[i] = converted[0].Before
	}
	finding := &Finding{
		Span:    call.Span,
		Message: render.Excerpt(call.Span.Text()) + " cannot be computed.",
		Why:     consequence(got),
		Fix:     advise("Correct the constants."),
	}
	if got.Failed() {
		reason = render.Sentences(got.Err.Hints)
	}
	if reason != "" {
		finding.Notes = []string{render.Sentence(reason)}
	}
	return finding.shownBy(p.WitnessOperation(p.ctx, op, got, values...))
}

// findUselessZero reports a divisor or a position of 0 that gives nothing for any value, where 1 gives something.
func findUselessZero(p *pass, call *analyzer.Call, zero int) *Finding {
	op := p.Operation(call, p.Place(call))
	isUnusable := func(t probe.Trial) bool { return t.Extreme || t.Effect.Loses() }
	columns := make([][]probe.Trial, len(op.Operands))
	for i, o := range op.Operands {
		domain := p.Column(o.From, false)
		if o.IsConstant() {
			domain = p.Domain(o.Expr)
		}
		columns[i] = slices.DeleteFunc(p.Try(o, domain), isUnusable)
		if len(columns[i]) == 0 {
			return nil
		}
	}
	program := p.Program(op)
	one := probe.Read(p.Session, op.Operands[zero].To, "1")
	var finding *Finding
	for n := range len(slices.MaxFunc(columns, func(a, b []probe.Trial) int { return len(a) - len(b) })) {
		var before, after []types.Value
		for _, trials := range columns {
			before = append(before, trials[n%len(trials)].Before)
			after = append(after, trials[n%len(trials)].After.Value())
		}
		got := program.Run(after...)
		if !givesNothing(got) || len(one) == 0 {
			return nil
		}
		after[zero] = one[0]
		if finding != nil || givesNothing(program.Run(after...)) {
			continue
		}
		finding = &Finding{
			Span:    op.Operands[zero].Expr.Info().Span,
			Message: "With this 0, " + render.Excerpt(call.Span.Text()) + " gives nothing for any row.",
			Why:     consequence(got),
			Fix:     advise("Write a number other than 0. If it is a position, the first one is 1."),
		}
		finding = finding.shownBy(p.WitnessOperation(p.ctx, op, got, before...))
	}
	return finding
}

func givesNothing(outcome *compare.Outcome) bool {
	if !outcome.HasValue() {
		return outcome.Failed()
	}
	value := outcome.Value()
	return value.IsNull() || (outcome.Columns[0].Type.Kind.IsText() && value.Text() == "")
}
