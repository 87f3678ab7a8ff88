package probe

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// A warehouse repeats itself: hundreds of expressions apply the same function to columns of the same type.
// What they give is worked out once, and shared by all the statements of a Prober.

// newKey starts a key with the text of the settings, so that files with equal settings share their results.
func (p *Probe) newKey(purpose string) Key {
	const usualLength = 96
	return make(Key, 0, usualLength).Text(purpose).Text(p.preamble).Flags(p.inserts)
}

// keyOf is equal for expressions that do the same thing to the same values.
// It is nil for an expression whose result is not worth sharing, or depends on its place.
func (p *Probe) keyOf(e analyzer.Expr) (key Key) {
	// What passes values on also passes on their guards, which belong to one statement.
	passesGuards := true
	// The constants of a data file are all different, so keeping their results would only fill memory.
	isData := e.Info().Constant
	operands := ValueOperands(e)
	switch e := e.(type) {
	case *analyzer.Cast:
		key = p.newKey("cast").Text(string(e.Context)).Flags(e.Try)
		if e.Into != nil {
			key = key.Type(e.Into.Type).Flags(e.Into.NotNull)
		}
		isData = isData && e.Into != nil
	case *analyzer.Call:
		if e.Interval == nil && e.Field == "" {
			key = p.newKey("call").Text(e.Name).Text(string(e.Operator))
		}
		passesGuards = false
	case *analyzer.AggregateCall:
		key = p.newKey("aggregate").Text(e.Name)
		passesGuards = e.Binding.Role == dialects.PicksExtreme
		operands = e.Args
		if p.Counts(e) {
			operands = nil
		}
	case *analyzer.Case, *analyzer.Coalesce:
		key = p.newKey("choice")
	}
	if key == nil || isData {
		return nil
	}
	for _, operand := range operands {
		info := operand.Info()
		d := p.Domain(operand)
		_, isLiteral := analyzer.Uncast(operand).(*analyzer.Constant)
		isUnknown := len(d.Samples) == 0 && !isLiteral
		if isUnknown || (passesGuards && d.guards != nil) {
			return nil
		}
		key = key.Type(info.Type).Flags(info.Nullable, info.Constant, isLiteral, d.Open).Samples(d)
	}
	return key.Type(e.Info().Type)
}

// deriveOnce is derive, but takes the domain from an earlier expression of the same key.
func (p *Probe) deriveOnce(e analyzer.Expr) Domain {
	key := p.keyOf(e)
	if key == nil {
		return p.derive(e)
	}
	return p.prober.domains.get(key, func() Domain { return p.Share(e.Info().Type, p.derive(e)) })
}

// Share gives a domain its type, and a number that stands for its samples in keys.
// Domains with equal samples get the same number, as when two guards keep out only zero.
func (p *Probe) Share(t types.Type, d Domain) Domain {
	d.Type = t
	if d.id != 0 || len(d.Samples) < 2 {
		return d
	}
	first := p.prober.domains.get(p.newKey("samples").Type(t).Samples(d), func() Domain {
		return Domain{Samples: slices.Clip(d.Samples), id: int(p.prober.lastID.Add(1))}
	})
	d.Samples = first.Samples
	d.id = first.id
	return d
}
