package probe

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/types"
)

// Limits on a domain. A chain of views can double a value at every step.
const (
	mostSamples  = 64
	largestValue = 16 << 10 // bytes
)

// Sample is one value that an expression can have.
type Sample struct {
	Value types.Value
	// Extreme is set for a value at the end of its type's range, and for what is computed from one.
	Extreme bool
	// Invented is set for text that a column may or may not hold, such as 'abc', and for text that is made from it.
	Invented bool
}

// Domain is some values that an expression can have. It has none where castctl cannot tell.
type Domain struct {
	Type    types.Type
	Samples []Sample // Change them only with Add, which keeps id right.
	// Open is set if any other value that passes the guards is possible too, as in a table's column.
	Open   bool
	guards []guardOn
	id     int // stands for the samples if they are shared, and is otherwise 0
}

// Add puts in a sample, unless the domain has its value or is full.
func (d *Domain) Add(sample Sample) {
	same := func(other Sample) bool { return sameValue(other, sample) }
	fits := len(d.Samples) < mostSamples && eval.RowSize([]types.Value{sample.Value}) <= largestValue
	if fits && !slices.ContainsFunc(d.Samples, same) {
		d.Samples = append(d.Samples, sample)
		d.id = 0
	}
}

func sameValue(a, b Sample) bool { return types.Compare(a.Value, b.Value) == 0 }

func (d *Domain) addValues(extreme bool, values ...types.Value) {
	for _, v := range values {
		d.Add(Sample{Value: v, Extreme: extreme, Invented: holdsText(d.Type)})
	}
}

func holdsText(t types.Type) bool {
	return t.Kind.IsText() || t.Kind.IsContainer() || t.Kind == types.JSON || t.Kind == types.Variant
}

// Only gives the domain of just some values.
func Only(values ...types.Value) (d Domain) {
	d.addValues(false, values...)
	return d
}

// Union gives the values of some domains of one type.
func Union(t types.Type, domains ...Domain) Domain {
	all := Domain{Type: t}
	for _, d := range domains {
		if all.Samples == nil {
			all.Samples = slices.Clip(d.Samples)
			all.id = d.id
		} else if !slices.EqualFunc(all.Samples[:min(len(all.Samples), len(d.Samples))], d.Samples, sameValue) {
			for _, sample := range d.Samples {
				all.Add(sample)
			}
		}
		if d.Open && (!all.Open || len(d.guards) < len(all.guards)) {
			all.Open = true
			all.guards = d.guards
		}
	}
	return all
}

// Column gives the domain of a table's column.
func (p *Probe) Column(t types.Type, nullable bool) Domain {
	if t.Contains(types.Unknown) {
		return Domain{Type: t}
	}
	return p.prober.domains.get(p.newKey("column").Type(t).Flags(nullable), func() Domain {
		d := Domain{Open: true, Type: t}
		ordinary, extreme := p.boundaryValues(t)
		d.addValues(false, ordinary...)
		if nullable && p.prober.Comparing {
			d.addValues(false, types.Value{})
		}
		d.addValues(true, extreme...)
		return p.Share(t, d)
	})
}

// Guess stands for a result that castctl cannot compute. It claims no extreme value and no odd text.
func (p *Probe) Guess(t types.Type) Domain {
	return p.prober.domains.get(p.newKey("guess").Type(t), func() Domain {
		d := Domain{Type: t}
		switch {
		case p.prober.Comparing && t.Kind.IsText():
			d.addValues(false, types.NewText("1"))
		case p.prober.Comparing:
			const beforeZero = 3 // Engines differ on zero, which the expression may never give.
			samples := p.Column(t, false).Samples
			d.Samples = samples[:min(len(samples), beforeZero)]
		case !t.Kind.IsText():
			ordinary, _ := usualTexts(t)
			d.addValues(false, Read(p.Session, t, ordinary...)...)
		}
		return p.Share(t, d)
	})
}

// Widen gives a domain with the values that some texts spell, if it is open and they pass its guards.
func (p *Probe) Widen(d Domain, texts ...string) Domain {
	if !d.Open || len(texts) == 0 {
		return d
	}
	widen := func() Domain {
		d.Samples = slices.Clip(d.Samples) // Other domains share them.
		for _, v := range Read(p.Session, d.Type, texts...) {
			if p.passesAll(d.guards, v) {
				d.addValues(false, v)
			}
		}
		return d
	}
	if d.guards != nil {
		return widen()
	}
	key := p.newKey("widen").Type(d.Type).Samples(d).Text(strings.Join(texts, "\x00"))
	return p.prober.domains.get(key, func() Domain { return p.Share(d.Type, widen()) })
}
