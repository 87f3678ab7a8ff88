package explain

import (
	"cmp"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/parser"
)

// plan lists a statement's casts, and holds the changes to its text that would write them out.
type plan struct {
	*surroundings
	session *dialects.Session
	syntax  parser.Statement
	// longPlaceholders names the placeholders that stand for several words, and so may hold only part of an operand.
	longPlaceholders []string

	casts []*Cast
	// listedAs gives each Cast node its entry in casts. Nodes that say the same of the same text share one.
	listedAs map[*analyzer.Cast]*Cast
	changes  []*change
	topLayer int
	// internalErr is a fault of castctl's own that was met in trying a cast.
	internalErr error
}

// change writes casts that must go in together, such as those of one operator's operands.
type change struct {
	casts []*Cast
	edits []edit.Edit
}

func newPlan(analyzed *analyzer.Result, variables map[string]string) *plan {
	session := *analyzed.Session
	if analyzed.Inserts {
		session.Dialect = analyzed.Session.Inserting()
	}
	made := &plan{
		surroundings: surroundingsOf(analyzed.Statement.Rows()),
		session:      &session,
		syntax:       analyzed.Syntax,
		listedAs:     map[*analyzer.Cast]*Cast{},
	}
	for name, value := range variables {
		if !isOneWord(value) {
			made.longPlaceholders = append(made.longPlaceholders, name)
		}
	}
	made.listCasts(analyzed.Casts)
	made.planChanges()
	return made
}

// castKey is equal for the casts of one piece of text that the analyzer met twice.
type castKey struct {
	span, query diag.Span
	column      int
	context     dialects.Context
	from, to    string
}

func (p *plan) listCasts(nodes []*analyzer.Cast) {
	byKey := map[castKey]*Cast{}
	for _, node := range nodes {
		cast := newCast(p.session, node)
		key := castKey{span: node.Span, context: node.Context, from: cast.From, to: cast.To}
		if column := outputColumn(node); column != nil {
			key.query = column.Of.Place()
			key.column = column.Index
		}
		if byKey[key] == nil {
			tried := p.try(node)
			cast.Risks = risks(node, tried)
			if node.Implicit() {
				cast.Unwritten = p.obstacle(node, tried)
			}
			byKey[key] = cast
			p.casts = append(p.casts, cast)
		}
		p.listedAs[node] = byKey[key]
	}
}

func (p *plan) planChanges() {
	byConsumer := map[analyzer.Expr]*change{}
	plannedLets := map[*analyzer.Let]bool{}
	var outputCasts []*Cast
	for _, cast := range p.casts {
		if !cast.Implicit() {
			continue
		}
		ref, isRef := analyzer.Uncast(cast.Cast).(*analyzer.Ref)
		switch {
		case isRef && ref.Let != nil:
			if !plannedLets[ref.Let] {
				plannedLets[ref.Let] = true
				p.planRepeatedValue(ref.Let)
			}
		case outputColumn(cast.Cast) != nil:
			outputCasts = append(outputCasts, cast)
		case cast.Unwritten == "":
			consumer := cmp.Or(p.consumers[cast.Cast], analyzer.Expr(cast.Cast))
			if byConsumer[consumer] == nil {
				byConsumer[consumer] = p.addChange(nil, nil)
			}
			together := byConsumer[consumer]
			together.casts = append(together.casts, cast)
			together.edits = append(together.edits, p.wrapInCast(cast.Span, cast))
		}
	}
	p.planOutputs(outputCasts)
}

func (p *plan) addChange(casts []*Cast, edits []edit.Edit) *change {
	added := &change{casts: casts, edits: edits}
	p.changes = append(p.changes, added)
	return added
}

// wrapInCast puts a CAST around a span, outside any that earlier calls put there.
func (p *plan) wrapInCast(span diag.Span, cast *Cast) edit.Edit {
	return p.onTop(edit.Rebuild(span, castParts(edit.Keep(span), cast)...))
}

// onTop puts an edit outside all that were planned for its span before it.
func (p *plan) onTop(next edit.Edit) edit.Edit {
	p.topLayer++
	next.Layer = p.topLayer
	return next
}

// castParts writes CASTs around an operand, the first innermost.
func castParts(operand edit.Part, casts ...*Cast) []edit.Part {
	parts := append(slices.Repeat([]edit.Part{edit.Add("CAST(")}, len(casts)), operand)
	for _, cast := range casts {
		parts = append(parts, edit.Add(" AS "+cast.To+")"))
	}
	return parts
}

// leaveUnwritten gives a reason to the casts that have none yet.
func leaveUnwritten(casts []*Cast, reason string) {
	for _, cast := range casts {
		cast.Unwritten = cmp.Or(cast.Unwritten, reason)
	}
}
