package probe

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// Place is what surrounds an expression.
type Place struct {
	Filters bool // it is part of a WHERE or an ON
	Tried   bool // it is under TRY, so the user expects failures
	guard   *guard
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
