package probe

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// mostConditions bounds those that are looked at, the nearest first, so that a long CASE or WHERE takes linear time.
const mostConditions = 64

// guard is a condition that is known to be true, or known not to be, where an expression is computed.
type guard struct {
	condition analyzer.Expr
	holds     bool
	outer     *guard
}

func (g *guard) and(condition analyzer.Expr, holds bool) *guard {
	if condition == nil {
		return g
	}
	return &guard{condition: condition, holds: holds, outer: g}
}

// Subject is equal for expressions that have the same value in a row: they read one column, or are written alike.
type Subject struct {
	node         analyzer.Expr // for an expression that stands only for itself
	text         string
	column       *analyzer.Column
	index, depth int
}

// SubjectOf gives the subject of an expression.
func SubjectOf(e analyzer.Expr) Subject {
	const longest = 400 // Tidying the text at each step of a long chain would take quadratic time.
	span := e.Info().Span
	switch e := e.(type) {
	case *analyzer.Ref:
		return SubjectOf(e.Target)
	case *analyzer.ColumnRef:
		return Subject{column: e.Column, index: e.Index, depth: e.Depth}
	}
	// A node that the analyzer made up, such as an inserted cast, borrows the span of another.
	madeUp := func(operand analyzer.Expr) bool { return analyzer.Uncast(operand).Info().Span == span }
	if span.End-span.Start > longest || slices.ContainsFunc(e.Operands(), madeUp) {
		return Subject{node: e}
	}
	return Subject{text: strings.Join(strings.Fields(span.Text()), " ")}
}

// guardOn is what a guard says about one subject. It is one condition, or else a choice among alternatives.
type guardOn struct {
	testKey
	holds        bool
	alternatives [][]guardOn
}

type testKey struct {
	condition analyzer.Expr
	subject   Subject
}

// narrow keeps the values of an expression that pass its guards.
func (p *Probe) narrow(d Domain, e analyzer.Expr) Domain {
	g := p.Place(e).guard
	if g == nil || e.Info().Constant || len(d.Samples) == 0 || analyzer.Uncast(e) != e {
		return d
	}
	search := guardSearch{Probe: p, subject: SubjectOf(e)}
	var guards []guardOn
	for ; g != nil && search.steps < mostConditions; g = g.outer {
		guards = append(guards, search.split(g.condition, g.holds)...)
	}
	if guards == nil {
		return d
	}
	// The guards' own literals are the likeliest values to pass them.
	d = p.Widen(d, Near(search.literals)...)
	d.Samples = slices.DeleteFunc(slices.Clone(d.Samples), func(s Sample) bool { return !p.passesAll(guards, s.Value) })
	d.id = 0
	guards = append(guards, d.guards...)
	d.guards = guards[:min(len(guards), mostConditions)]
	return d
}

// guardSearch looks for the conditions that speak of one subject.
type guardSearch struct {
	*Probe
	subject  Subject
	steps    int
	literals []string
}

// split takes a condition apart at AND and OR, and gives the parts that the subject must pass.
func (s *guardSearch) split(condition analyzer.Expr, holds bool) []guardOn {
	s.steps++
	if s.steps > mostConditions {
		return nil
	}
	if logic, ok := condition.(*analyzer.Logic); ok {
		right := s.split(logic.Right, holds)
		left := s.split(logic.Left, holds)
		if (logic.Operator == parser.And) == holds {
			return append(left, right...)
		}
		if left == nil || right == nil {
			return nil
		}
		return []guardOn{{alternatives: [][]guardOn{left, right}}}
	}
	key := testKey{condition, s.subject}
	if s.subjectsIn(condition)[s.subject] == nil || s.test(key) == nil {
		return nil
	}
	s.literals = append(s.literals, Literals(condition)...)
	return []guardOn{{testKey: key, holds: holds}}
}

// subjectsIn lists the nodes of a condition by their subjects. It lists none if the condition reads the clock.
func (p *Probe) subjectsIn(condition analyzer.Expr) map[Subject][]analyzer.Expr {
	subjects, known := p.subjects[condition]
	if known {
		return subjects
	}
	subjects = map[Subject][]analyzer.Expr{}
	if !Varies(condition) {
		analyzer.Inspect(condition, func(e analyzer.Expr) bool {
			if e.Info().Constant {
				return false
			}
			subject := SubjectOf(e)
			subjects[subject] = append(subjects[subject], e)
			return true
		})
	}
	p.subjects[condition] = subjects
	return subjects
}

// test compiles a condition with its subject as the parameter. It gives nil if the condition reads anything else.
func (p *Probe) test(key testKey) *eval.Expression {
	program, known := p.tests[key]
	if !known {
		parameters := map[analyzer.Expr]int{}
		for _, node := range p.subjectsIn(key.condition)[key.subject] {
			parameters[node] = 0
		}
		program = eval.Compile(p.Session, key.condition, parameters)
		if _, err := program.Result([]types.Value{{}}); compare.IsGap(err) {
			program = nil
		}
		p.tests[key] = program
	}
	return program
}

func (p *Probe) passesAll(guards []guardOn, v types.Value) bool {
	return !slices.ContainsFunc(guards, func(g guardOn) bool { return !p.passes(g, v) })
}

// passes runs a condition on a value. The value passes if castctl cannot tell.
func (p *Probe) passes(g guardOn, v types.Value) bool {
	if g.alternatives != nil {
		return slices.ContainsFunc(g.alternatives, func(guards []guardOn) bool { return p.passesAll(guards, v) })
	}
	program := p.test(g.testKey)
	if program == nil {
		return true
	}
	result, err := program.Value([]types.Value{v})
	if err == nil {
		return result.Bool() == g.holds
	}
	// A job that runs today has no value that fails. But as a fault to fix, each place where it fails counts.
	return !p.prober.Comparing || !compare.IsFailure(err)
}

// Literals gives the text of the numbers and strings that are written in an expression.
func Literals(root analyzer.Expr) (texts []string) {
	analyzer.Inspect(root, func(e analyzer.Expr) bool {
		constant, ok := e.(*analyzer.Constant)
		if ok && constant.Literal != nil && !constant.Value.IsNull() && constant.Type.Kind != types.Boolean {
			texts = append(texts, constant.Literal.Text)
		}
		return true
	})
	return texts
}

// Varies reports whether an expression can differ between runs, as the time of day does.
func Varies(root analyzer.Expr) (varies bool) {
	analyzer.Inspect(root, func(e analyzer.Expr) bool {
		if call, ok := e.(*analyzer.Call); ok && (call.Binding.Volatile || len(call.Args) == 0) {
			varies = true
		}
		return !varies
	})
	return varies
}
