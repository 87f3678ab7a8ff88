package check

import (
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

var lossyInsert = &rule{
	name:       "lossy-insert",
	severity:   Warning,
	doc:        "A value can be cut, rounded, dropped or refused on its way into a column.",
	help:       "Give the column a type that holds the value, or write a CAST if the loss is meant.",
	conversion: findLossyInsert,
}

func findLossyInsert(p *pass, t probe.Trial, _ *probe.Operation) *Finding {
	if t.Into() == nil {
		return nil
	}
	lineage := LineageOf(t.Expr)
	isRounded := t.Effect == probe.Rounded && t.To.Scale > 0
	switch {
	case t.IsConstant():
		return p.converted(t, advise("Write a value that the column can hold, or widen the column."))
	case t.To.Kind.IsText():
		return p.converted(t, advise("If such values occur, widen the column."))
	case t.From.Kind.IsText() || t.From.Kind.IsContainer():
		return p.converted(t, p.badValueFix(t, nil))
	case isMoneyFromFloat(t, lineage):
		return p.fromFloat(t, lineage.Columns[0].Name)
	case isRounded && (lineage.Computed || t.From.Kind.IsFloat()):
		return p.converted(t, advise("If you need more digits, give the column a greater scale."))
	case t.From.Kind.IsFloat() && t.To.Kind == types.Decimal && t.Effect.Loses():
		return p.converted(t, advise("If such values occur, give the column a greater precision."))
	}
	return p.converted(t, p.columnFix(t.Operand))
}

func (p *pass) fromFloat(t probe.Trial, column string) *Finding {
	finding := p.converted(t, advise("Make "+column+" a DECIMAL column where it is first stored."))
	finding.Notes = []string{"It comes from the " + p.name(p.nearest(types.Float)) + " column " + column +
		", which keeps only about 7 digits of an amount."}
	return finding
}

// longestMeant is the greatest length that is a real limit. A greater one is an engine's way to say "any".
const longestMeant = 10_000

// tooLongFor spells a text that is just too long for the column that an operand is stored in, if there is one.
func tooLongFor(o *probe.Operand) []string {
	if o.Into() == nil || !o.From.Kind.IsText() {
		return nil
	}
	texts := probe.AroundLength(o.To, longestMeant)
	return texts[:min(len(texts), 1)]
}
