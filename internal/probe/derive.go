package probe

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/types"
)

// Domain gives the values that an expression can have where it stands. It follows them from the stored columns
// through the real casts and functions, so that a formatted date is known to convert, and a 0-or-1 flag to fit.
func (p *Probe) Domain(e analyzer.Expr) Domain {
	if view := p.viewOf[e]; view != nil {
		owner := p.prober.view(p.Session, view)
		owner.lock.Lock()
		defer owner.lock.Unlock()
		return owner.Domain(e)
	}
	if known := p.domains[e.Info()]; known != nil {
		return *known
	}
	if e.Info().Type.Contains(types.Unknown) {
		return Domain{}
	}
	p.Record(e, p.deriveOnce(e))
	return *p.domains[e.Info()]
}

// Record sets the values that an expression gives, for a caller that has run it already.
func (p *Probe) Record(e analyzer.Expr, d Domain) {
	if len(d.Samples) == 0 && p.prober.Comparing {
		d = p.Guess(e.Info().Type)
	}
	d.Type = e.Info().Type
	p.domains[e.Info()] = new(p.Share(d.Type, p.narrow(d, e)))
}

func (p *Probe) derive(e analyzer.Expr) Domain {
	if column := ColumnOf(e); column != nil {
		return p.columnDomain(column)
	}
	t := e.Info().Type
	switch e := e.(type) {
	case *analyzer.Constant:
		var d Domain
		p.addResult(&d, Sample{Value: e.Value})
		return d
	case *analyzer.Ref:
		return p.Domain(e.Target)
	case *analyzer.Let:
		return p.Domain(e.Body)
	case *analyzer.Try:
		return p.Domain(e.Operand)
	case *analyzer.Case:
		return p.union(t, e.Results)
	case *analyzer.Coalesce:
		return p.union(t, e.Args)
	case *analyzer.Cast:
		return p.castDomain(e)
	case *analyzer.AggregateCall:
		return p.aggregateDomain(e)
	case *analyzer.Call:
		return p.callDomain(e)
	case *analyzer.GroupKey:
		return p.Domain(e.Operand)
	case *analyzer.Generated:
		return p.columnDomain(&analyzer.Column{Type: t, Nullable: e.Nullable, Span: e.Span})
	case *analyzer.WindowCall:
		return p.likeFirst(t, e.Args)
	case *analyzer.Opaque:
		return p.likeFirst(t, e.Args)
	}
	return p.Guess(t)
}

// addResult leaves out NULL, unless it matters because engines are compared.
func (p *Probe) addResult(d *Domain, sample Sample) {
	if p.prober.Comparing || !sample.Value.IsNull() {
		d.Add(sample)
	}
}

// likeFirst is for what cannot be run on one row, such as a window function.
// It is taken to give values like those of its first argument, or else ranks and counts.
func (p *Probe) likeFirst(t types.Type, args []analyzer.Expr) Domain {
	if slices.ContainsFunc(args, func(arg analyzer.Expr) bool { return arg.Info().Type.Contains(types.Unknown) }) {
		return Domain{}
	}
	if len(args) > 0 && !t.Kind.IsInteger() && !p.prober.Comparing {
		if first := args[0].Info().Type; first.Kind == t.Kind && first.Scale == t.Scale {
			return Domain{Samples: p.Domain(args[0]).Samples}
		}
	}
	return p.Guess(t)
}

// Sources gives the expressions that compute a column.
func Sources(column *analyzer.Column) []analyzer.Expr {
	if column.Source != nil {
		return []analyzer.Expr{column.Source}
	}
	return column.Branches
}

func (p *Probe) columnDomain(column *analyzer.Column) Domain {
	// An integer from a table function could be a mere position.
	generated := !column.Type.Kind.IsInteger() && slices.ContainsFunc(p.generators[column.Span], p.holdsAnything)
	switch {
	case column.Source != nil:
		return p.Domain(column.Source)
	case column.Branches != nil:
		return p.union(column.Type, column.Branches)
	case p.prober.Written[column.Stored].Samples != nil:
		return p.prober.Written[column.Stored]
	case column.Stored != nil || generated:
		return p.Column(column.Type, column.Nullable)
	}
	return p.Guess(column.Type)
}

func (p *Probe) union(t types.Type, exprs []analyzer.Expr) (all Domain) {
	for _, e := range exprs {
		all = Union(t, all, p.Domain(e))
	}
	return all
}
