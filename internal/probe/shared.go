package probe

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// A warehouse repeats itself: hundreds of expressions apply the same function to columns of the same type.
// What they give is worked out once, and shared by all the statements of a Prober.

// mostSharedOperands bounds the size of a signature.
const mostSharedOperands = 4

// signature is equal for expressions that do the same thing to the same values.
type signature struct {
	preamble string // Files that make the same settings have sessions of their own, but the same preamble.
	inserts  bool
	action   action
	result   scalarType
	operands [mostSharedOperands]operandSignature
}

// action is what an expression does, apart from its types. It is zero for one that picks among its operands.
type action struct {
	name             string
	context          dialects.Context
	cast, try, guess bool
	column           scalarType // that the result is stored in
	refusesNulls     bool
}

type operandSignature struct {
	scalarType
	nullable, constant, literal, open bool
	// A constant is known by its value, and any other operand by the shared samples that it has.
	value   string
	samples *Sample
	count   int
}

// scalarType is a type without members, in a form that can be compared.
type scalarType struct {
	kind                     types.Kind
	precision, scale, length int
	unit                     string
}

func scalarTypeOf(t types.Type) scalarType {
	return scalarType{kind: t.Kind, precision: t.Precision, scale: t.Scale, length: t.Length, unit: t.Unit}
}

// actionOf describes an expression, and gives the operands that its values come from.
func actionOf(e analyzer.Expr) (_ action, operands []analyzer.Expr, ok bool) {
	switch e := e.(type) {
	case *analyzer.Cast:
		cast := action{cast: true, context: e.Context, try: e.Try}
		if e.Into != nil {
			cast.column = scalarTypeOf(e.Into.Type)
			cast.refusesNulls = e.Into.NotNull
		}
		return cast, e.Operands(), true
	case *analyzer.Call:
		return action{name: e.Name + string(e.Operator)}, e.Args, e.Interval == nil && e.Field == ""
	case *analyzer.AggregateCall:
		return action{name: e.Name}, e.Args, true
	case *analyzer.Case, *analyzer.Coalesce:
		return action{}, ValueOperands(e), true
	}
	return action{}, nil, false
}

// signatureOf reports false for an expression whose result is not worth sharing, or depends on its place.
func (p *Probe) signatureOf(e analyzer.Expr) (s signature, ok bool) {
	action, operands, ok := actionOf(e)
	// The constants of a data file are all different, so keeping their results would only fill memory.
	isData := e.Info().Constant && (!action.cast || action.column != scalarType{})
	if !ok || isData || len(operands) > mostSharedOperands || len(e.Info().Type.Members) > 0 {
		return s, false
	}
	s = signature{preamble: p.preamble, inserts: p.inserts, action: action, result: scalarTypeOf(e.Info().Type)}
	// What passes values on also passes on their guards, which belong to one statement.
	aggregate, isAggregate := e.(*analyzer.AggregateCall)
	passesGuards := action.name == "" || (isAggregate && aggregate.Binding.Role == dialects.PicksExtreme)
	if isAggregate && p.Counts(aggregate) {
		return s, true
	}
	for i, operand := range operands {
		s.operands[i], ok = p.operandSignature(operand, passesGuards)
		if !ok {
			return s, false
		}
	}
	return s, true
}

func (p *Probe) operandSignature(e analyzer.Expr, passesGuards bool) (_ operandSignature, ok bool) {
	info := e.Info()
	s := operandSignature{scalarType: scalarTypeOf(info.Type), nullable: info.Nullable, constant: info.Constant}
	if len(info.Type.Members) > 0 {
		return s, false
	}
	d := p.Domain(e)
	s.count = len(d.Samples)
	s.open = d.Open
	_, s.literal = analyzer.Uncast(e).(*analyzer.Constant)
	switch {
	case s.count == 0:
		return s, s.literal
	case s.literal && s.count == 1:
		s.value = compare.Spell(compare.Typed{Type: info.Type, Value: d.Samples[0].Value, Zone: p.Session.Settings.Zone})
		return s, !d.Samples[0].Value.IsNull()
	}
	s.samples = &d.Samples[0]
	return s, d.shared && (d.guards == nil || !passesGuards)
}

// deriveOnce is derive, but takes the domain from an earlier expression of the same signature.
func (p *Probe) deriveOnce(e analyzer.Expr) Domain {
	key, ok := p.signatureOf(e)
	if !ok {
		return p.derive(e)
	}
	return p.prober.derived.get(key, func() Domain { return p.derive(e).Share() })
}

type samplesKey struct {
	scalarType
	values string
}

// intern gives a domain the samples of an earlier one that has the same, as when two guards keep out only zero.
func (p *Probe) intern(d Domain) Domain {
	kind := d.Type.Kind
	isPlain := kind.IsNumber() || kind.IsText() || kind == types.Date || kind == types.DateTime
	if d.shared || len(d.Samples) < 2 || !isPlain {
		return d
	}
	var values []byte
	for _, sample := range d.Samples {
		values = types.AppendKey(values, sample.Value)
		if kind.IsFloat() {
			values = binary.AppendUvarint(values, math.Float64bits(sample.Value.Float())) // The key takes -0 for 0.
		}
		values = strconv.AppendBool(values, sample.Extreme)
		values = strconv.AppendBool(values, sample.Invented)
	}
	key := samplesKey{scalarType: scalarTypeOf(d.Type), values: string(values)}
	d.Samples = p.prober.interned.get(key, func() []Sample { return d.Samples })
	return d.Share()
}
