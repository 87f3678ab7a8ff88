// Package probe finds out what an operation does to the values that can reach it.
//
// A Domain is some values of an expression. It starts from the boundary values of the stored columns (values.go),
// follows them through the statement (derive.go, result.go), and drops those that a guard such as WHERE keeps out
// (guard.go). Rows combines the domains of several operands. A Program runs an operation on them in the real
// evaluator, and gives an outcome for each. A witness is a script that shows one outcome to the user.
// The package knows no engine's rules.
package probe

import (
	"sync"
	"sync/atomic"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
)

// Prober holds what the statements of one engine share. It is safe for concurrent use.
type Prober struct {
	// Comparing makes domains for comparing two engines. They hold NULL, and values on which engines tend to differ.
	Comparing bool
	// Written holds the domains of the stored columns whose writers are known. Any other column can hold any value.
	// It must not change while several goroutines use the Prober.
	Written map[*dialects.Column]Domain

	domains cache[Domain]
	trials  cache[[]Trial]
	scripts cache[*compare.Outcome]
	// views makes the work on a chain of views linear: each view's domains are found once, for all who read it.
	views  sync.Map     // from viewKey to *Probe
	lastID atomic.Int64 // of the shared domains
}

// Probe answers questions about the expressions of one statement. It serves one goroutine.
type Probe struct {
	// Session is the statement's own.
	Session *dialects.Session

	prober   *Prober
	preamble string // the settings, as SQL
	inserts  bool
	lock     sync.Mutex                // of a view's probe, which its readers share
	places   map[*analyzer.Typed]Place // An expression's Info is a cheaper key than the expression.
	domains  map[*analyzer.Typed]*Domain
	viewOf   map[analyzer.Expr]*analyzer.Shared // for the expressions that give a view's columns
	rows     map[analyzer.Relation]*guard
	inside   map[analyzer.Relation]Place
	subjects map[analyzer.Expr]map[Subject][]analyzer.Expr
	tests    map[testKey]*eval.Expression
	trials   map[operandKey][]Trial
	// generators holds the arguments of each table function, by the span that it shares with its columns.
	generators map[diag.Span][]analyzer.Expr
}

// Statement gives the probe of an analyzed statement.
func (p *Prober) Statement(result *analyzer.Result) *Probe {
	if define, ok := result.Statement.(*analyzer.Define); ok && define.Table.View != nil && p.Comparing {
		// The caller records domains in it, which the view's readers must see.
		return p.view(result.Session, define.Table.View)
	}
	probe := p.Relation(result.Session, result.Statement.Rows())
	probe.inserts = result.Inserts
	return probe
}

type viewKey struct {
	view     *analyzer.Shared
	preamble string
}

func (p *Prober) view(session *dialects.Session, view *analyzer.Shared) *Probe {
	key := viewKey{view, Preamble(session)}
	known, ok := p.views.Load(key)
	if !ok {
		known, _ = p.views.LoadOrStore(key, p.Relation(session, view.Relation))
	}
	return known.(*Probe)
}

// Relation gives the probe of the expressions under a relation, which may be nil.
func (p *Prober) Relation(session *dialects.Session, root analyzer.Relation) *Probe {
	probe := &Probe{
		Session:    session,
		prober:     p,
		preamble:   Preamble(session),
		places:     map[*analyzer.Typed]Place{},
		domains:    map[*analyzer.Typed]*Domain{},
		viewOf:     map[analyzer.Expr]*analyzer.Shared{},
		rows:       map[analyzer.Relation]*guard{},
		inside:     map[analyzer.Relation]Place{},
		subjects:   map[analyzer.Expr]map[Subject][]analyzer.Expr{},
		tests:      map[testKey]*eval.Expression{},
		trials:     map[operandKey][]Trial{},
		generators: map[diag.Span][]analyzer.Expr{},
	}
	analyzer.Visitor{Before: probe.enter, After: probe.leave}.WalkRelation(root)
	return probe
}

// FollowWriters makes room for Written. What was worked out for a view is forgotten, since it may then change.
// The same goes for each Probe that is used further: call its Forget.
func (p *Prober) FollowWriters() {
	p.Written = map[*dialects.Column]Domain{}
	p.views.Clear()
}

// Forget drops the values that were worked out, and keeps what is known of the statement's conditions.
func (p *Probe) Forget() {
	p.domains = map[*analyzer.Typed]*Domain{}
	p.trials = map[operandKey][]Trial{}
}
