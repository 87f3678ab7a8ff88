// Package probe finds out what an operation does to the values that can reach it.
//
// A Domain is some values of an expression. It starts from the boundary values of the stored columns, follows them
// through the statement, and drops those that a guard such as WHERE keeps out. A Program runs an operation on them
// in the real evaluator, and gives an Outcome for each. A witness is a script that shows one outcome to the user.
// The package knows no engine's rules.
package probe

import (
	"sync"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/parser"
)

// Prober holds what the statements of one engine share. It is safe for concurrent use.
type Prober struct {
	// Comparing makes domains for comparing two engines. They hold NULL, and values on which engines tend to differ.
	Comparing bool
	// Written holds the domains of the stored columns whose writers are known. Any other column can hold any value.
	// It must not change while several goroutines use the Prober.
	Written map[*dialects.Column]Domain

	columns  cache[storedColumn, Domain]
	interned cache[samplesKey, []Sample]
	derived  cache[signature, Domain]
	trials   cache[signature, []Trial]
	scripts  cache[string, *compare.Outcome]
	// views makes the work on a chain of views linear: each view's domains are found once, for all who read it.
	views cache[viewKey, *Probe]
}

type viewKey struct {
	view     *analyzer.Shared
	preamble string
}

type cache[K comparable, V any] struct{ entries sync.Map }

func (c *cache[K, V]) get(key K, compute func() V) V {
	found, ok := c.entries.Load(key)
	if !ok {
		found, _ = c.entries.LoadOrStore(key, compute())
	}
	return found.(V)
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
	tests    map[testKey]*Program
	trials   map[operandKey][]Trial
	// generators holds the arguments of each table function, by the span that it shares with its columns.
	generators map[diag.Span][]analyzer.Expr
}

// Place is what surrounds an expression.
type Place struct {
	Filters bool // it is part of a WHERE or an ON
	Tried   bool // it is under TRY, so the user expects failures
	guard   *guard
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

func (p *Prober) view(session *dialects.Session, view *analyzer.Shared) *Probe {
	return p.views.get(viewKey{view, Preamble(session)}, func() *Probe { return p.Relation(session, view.Relation) })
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
		tests:      map[testKey]*Program{},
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
	p.views.entries.Clear()
}

// Forget drops the values that were worked out, and keeps what is known of the statement's conditions.
func (p *Probe) Forget() {
	p.domains = map[*analyzer.Typed]*Domain{}
	p.trials = map[operandKey][]Trial{}
}

// Place gives what surrounds an expression of the statement.
func (p *Probe) Place(e analyzer.Expr) Place { return p.places[e.Info()] }

// enter works out the place of an expression from that of its parent.
func (p *Probe) enter(at *analyzer.Cursor) bool {
	if at.Expr == nil {
		return true
	}
	place := p.placeOf(at.Parent)
	switch parent := at.Parent.Expr.(type) {
	case *analyzer.Try:
		place.Tried = true
	case *analyzer.Logic:
		if at.Index == 1 {
			place.guard = place.guard.and(parent.Left, parent.Operator == parser.And)
		}
	case *analyzer.Case:
		// In an engine that computes every branch, one that is not taken can still fail.
		unguarded := p.Session.Traits().EagerBranches && p.Session.Settings.Mode == dialects.Strict
		if at.Index > 0 && (!unguarded || p.prober.Comparing) {
			test := parent.Tests[(at.Index-1)/2]
			place.guard = p.Place(test).guard.and(test, at.Index%2 == 1)
		}
	}
	if place != (Place{}) {
		p.places[at.Expr.Info()] = place
	}
	return true
}

// placeOf gives what surrounds the expressions that stand directly under a node.
func (p *Probe) placeOf(at *analyzer.Cursor) Place {
	if at.Expr != nil {
		return p.Place(at.Expr)
	}
	place, known := p.inside[at.Relation]
	if !known {
		place = p.placeIn(at.Relation)
		p.inside[at.Relation] = place
	}
	return place
}

func (p *Probe) placeIn(relation analyzer.Relation) (place Place) {
	switch relation.(type) {
	case *analyzer.Filter, *analyzer.Join:
		place.Filters = true
	}
	place.guard = p.inputGuard(relation)
	return place
}

// inputGuard gives what is known of the rows of a relation's first input, whose columns keep their positions.
func (p *Probe) inputGuard(relation analyzer.Relation) *guard {
	if inputs, _ := relation.Parts(); len(inputs) > 0 {
		return p.rows[inputs[0]]
	}
	return nil
}

// leave notes what is known of the rows that a relation gives.
func (p *Probe) leave(at *analyzer.Cursor) {
	switch r := at.Relation.(type) {
	case *analyzer.Filter:
		p.rows[r] = p.inputGuard(r).and(r.Condition, true)
	case *analyzer.Join:
		switch r.Kind {
		case parser.InnerJoin:
			p.rows[r] = p.inputGuard(r).and(r.Condition, true)
		case parser.LeftJoin, parser.LeftSemiJoin, parser.LeftAntiJoin:
			p.rows[r] = p.inputGuard(r)
		}
	case *analyzer.Aggregate, *analyzer.Window, *analyzer.Sort, *analyzer.Distinct, *analyzer.Limit:
		p.rows[r] = p.inputGuard(r)
	case *analyzer.Generate:
		p.rows[r] = p.inputGuard(r)
		p.generators[r.Call.Info().Span] = r.Call.Operands()
	case *analyzer.Shared:
		for i := 0; r.View && i < len(r.Columns); i++ {
			for _, source := range Sources(r.Columns[i]) {
				p.viewOf[source] = r
			}
		}
	}
}
