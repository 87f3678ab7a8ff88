package check

import (
	"fmt"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// elided stands for an operand that is too long to repeat.
const elided = "..."

func textOf(o *probe.Operand) string {
	const longest = 40
	text := probe.NameOf(o.Expr)
	if len(text) > longest || strings.ContainsAny(text, "\r\n") {
		return elided
	}
	return text
}

func (p *pass) name(t types.Type) string { return p.Session.TypeName(t) }

func (p *pass) quote(t types.Type, v types.Value) string { return eval.Quote(p.Session, t, v) }

// subject gives an operand's type and text, for a sentence.
func (p *pass) subject(o *probe.Operand) string {
	if textOf(o) == elided {
		return "a " + p.name(o.From) + " value"
	}
	return p.name(o.From) + " " + textOf(o)
}

// opening is subject for the start of a sentence. A type keeps the letter case that its engine gives it.
func (p *pass) opening(o *probe.Operand) string {
	if textOf(o) == elided {
		return capital(p.subject(o))
	}
	return p.subject(o)
}

// fate is the sentence that says what becomes of a value.
func (p *pass) fate(t probe.Trial) string {
	value := "a value such as " + p.quote(t.From, t.Before)
	length := len(t.Before.Text())
	isLong := t.From.Kind.IsText() && t.To.Length > 0 && length > t.To.Length && t.Invented
	if isLong {
		value = fmt.Sprintf("text of more than %d bytes", t.To.Length)
	} else if t.IsConstant() {
		value = "the value " + p.quote(t.From, t.Before)
	}
	var sentence string
	switch {
	case t.Effect == probe.Fails:
		sentence = "the statement fails on " + value
	case t.Effect == probe.DropsRow:
		sentence = "a row with " + value + " is silently dropped"
	case t.After.Value().IsNull():
		sentence = value + " silently becomes NULL"
	case t.Effect == probe.DropsTime:
		sentence = value + " loses its time of day"
	case t.Effect == probe.DropsZone:
		sentence = value + " loses its zone"
	case t.Effect == probe.Cut && isLong:
		sentence = value + " is cut"
	default:
		sentence = value + " becomes " + p.quote(t.To, t.After.Value())
	}
	return capital(sentence) + "."
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// converted gives the usual finding about a trial: what is converted to what, and what becomes of the value.
func (p *pass) converted(t probe.Trial, fix Fix) *Finding {
	action := " is converted to " + p.name(t.To)
	if column := t.Into(); column != nil {
		action = " goes into the " + p.name(column.Type) + " column " + column.Name
	}
	return &Finding{Message: p.opening(t.Operand) + action + ".", Why: p.fate(t), Fix: fix}
}

func advise(sentence string) Fix { return Fix{Advice: sentence} }

// rewrite gives the fix that puts an operand inside other text. The advice has a %s for the result.
func rewrite(o *probe.Operand, before, after, advice string) Fix {
	fix := advise(fmt.Sprintf(advice, before+textOf(o)+after))
	if span := o.Expr.Info().Span; probe.NameOf(o.Expr) == span.Text() {
		fix.Span = span
		fix.Text = before + span.Text() + after
	}
	return fix
}

func (p *pass) castFix(o *probe.Operand, to types.Type, advice string) Fix {
	return rewrite(o, "CAST(", " AS "+p.name(to)+")", advice)
}

// tryCastFix is castFix with TRY_CAST, if the engine has that.
func (p *pass) tryCastFix(o *probe.Operand, to types.Type, advice string) Fix {
	if !p.Session.Syntax().Has(parser.TryCast) {
		return p.castFix(o, to, advice)
	}
	return rewrite(o, "TRY_CAST(", " AS "+p.name(to)+")", advice)
}

// columnFix gives the column that an operand goes into a type that holds the operand.
func (p *pass) columnFix(o *probe.Operand) Fix {
	const widest = 38
	wanted := o.From
	if column := o.Into().Type; wanted.Kind == types.Decimal && column.Kind.IsExact() {
		scale := max(wanted.Scale, column.Scale)
		wanted = types.DecimalOf(min(widest, max(wanted.WholeDigits(), column.WholeDigits())+scale), scale)
	}
	fix := advise(fmt.Sprintf("Make the column %s, or write CAST(%s AS %s) if the loss is meant.",
		p.name(wanted), textOf(o), p.name(o.To)))
	if definition := o.Into().Definition; definition != nil && definition.Type != nil {
		fix.Span = definition.Type.Span
		fix.Text = p.name(wanted)
	}
	return fix
}

func (p *pass) nearest(kind types.Kind) types.Type {
	t, _ := p.Session.Nearest(types.Of(kind))
	return t
}

// asTextFix makes an operand of a comparison text, so that the text beside it need not convert.
func (p *pass) asTextFix(op *probe.Operation, o *probe.Operand) Fix {
	if isOneOfSeveral(op) && o.IsConstant() {
		// With only this number in quotes, the others would still convert the text.
		return advise("Put the numbers in quotes, so that text is compared with text.")
	}
	if o.LiteralText() != "" && strings.Trim(o.LiteralText(), "-.0123456789") == "" {
		return rewrite(o, "'", "'", "Write %s, so that text is compared with text.")
	}
	const advice = "Give both sides one type, or write %s to compare text with text."
	return p.castFix(o, p.nearest(types.String), advice)
}

// isOneOfSeveral reports whether a comparison is part of an IN, a BETWEEN, or a CASE that tests one value.
func isOneOfSeveral(op *probe.Operation) bool {
	ref, isRef := analyzer.Uncast(op.Args[0]).(*analyzer.Ref)
	if !isRef || ref.Let == nil {
		return op.InList
	}
	switch ref.Let.Syntax.(type) {
	case *parser.Case, *parser.Between:
		return true
	}
	return false
}

// fitFix takes the edit out of a fix, where that edit alone would not mend the operation. op may be nil.
func fitFix(fix Fix, op *probe.Operation) Fix {
	switch {
	case op == nil || !isComparison(op) || fix.Span.IsZero():
		return fix
	case op.EquatesUsing():
		return advise("Join with ON, since USING has no place for a CAST. " + fix.Advice)
	case isOneOfSeveral(op) && fix.Span == op.Operands[1].Expr.Info().Span:
		return advise(fix.Advice + " Do the same for each of the compared values.")
	}
	return fix
}

// badValueFix is the advice for an operand of op that has values which do not convert.
func (p *pass) badValueFix(t probe.Trial, op *probe.Operation) Fix {
	text, other := textAndOther(op)
	besideNumber := text != nil && other.From.Kind.IsNumber()
	switch {
	case besideNumber && !comparesSize(op):
		return p.asTextFix(op, other)
	case besideNumber && t.Number != nil && t.To.Kind.IsExact():
		return p.tryCastFix(t.Operand, types.DecimalOf(38, 10), "Write %s, which keeps the digits.")
	case getsCommonType(t.Operand) && t.From.Kind.IsText():
		return advise("Give every branch the same type, for example by casting the others to text.")
	case t.Effect == probe.Fails && p.Session.Syntax().Has(parser.TryCast):
		return p.tryCastFix(t.Operand, t.To, "If such values occur, correct them, or write %s to get NULL for them.")
	}
	return advise("If such values occur, correct them or filter them out first.")
}

// getsCommonType reports whether an operand is one of several results that must have one type.
func getsCommonType(o *probe.Operand) bool {
	switch o.Context() {
	case dialects.Case, dialects.If, dialects.Coalesce, dialects.IfNull, dialects.DecodeResult,
		dialects.SetOperation, dialects.Values:
		return true
	}
	return false
}
