package port

import (
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// describeResult gives a term the types and the values of its operation.
func (w *walk) describeResult(result *term, op *operation, solved *solution) {
	from := solved.mine.resultType
	result.types[source] = from
	result.types[target], _ = w.nearest(from)
	isRight := solved.chosen.err == nil && !solved.chosen.differs(false)
	if isRight {
		result.types[target] = solved.chosen.resultType
	}
	result.volatile = result.volatile || solved.mine.binding().Volatile
	// Running the whole of a constant again at each step of a long chain would take quadratic time.
	const longestFixed = 400
	isConstant := op.variables() == nil && op.kind != onGroup && !result.volatile
	if isConstant && isRight && len(op.operands) > 0 && len(op.span.Text()) <= longestFixed {
		result.text = [2]string{op.span.Text(), w.textOf(op.span)}
	}
	w.record(result, solved.results)
}

// record gives a term its values, without those that the conditions around it keep out.
func (w *walk) record(t *term, domain probe.Domain) {
	domain.Type = t.types[source]
	t.Domain = domain
	if typed := w.typed[t.span]; typed != nil && typed.Info().Type.Equal(t.types[source]) {
		w.probe.Record(typed, domain)
		t.Domain = w.probe.Domain(typed)
	}
}

// count gives a count its usual values. That of all the rows of a group is never 0.
func (w *walk) count(result *term, syntax *parser.Call) {
	counts := probe.Only(types.NewInt(7), types.NewInt(4), types.NewInt(1), types.NewInt(3))
	countsAll := len(syntax.Args) == 1 && syntax.Filter == nil
	if countsAll {
		_, isStar := syntax.Args[0].(*parser.Star)
		typed := w.typed[syntax.Args[0].Place()]
		countsAll = isStar || (typed != nil && !typed.Info().Nullable)
	}
	if !countsAll || (!w.block.isGrouped && syntax.Over == nil) {
		counts.Add(probe.Sample{Value: types.NewInt(0)})
	}
	w.record(result, counts)
}
