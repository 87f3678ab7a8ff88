package port

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// The two engines, as indexes.
const (
	source = iota
	target
)

// engines is the source and the target under one set of settings, and what has been found out about them.
type engines struct {
	ctx      context.Context
	sessions [2]*dialects.Session
	// replays open the sessions in which a witness starts. They have no settings but the mode and the time zone.
	replays [2]func() (*dialects.Session, error)
	// inserting is set if the operations are inside an INSERT, and either engine follows other rules there.
	inserting bool
	variables map[string]string
	values    *probe.Probe // chooses those of the source's types
	spellings [2]dialects.Spellings
	meanings  []dialects.Meaning // those of the source, in order
	// solutions are by the operations' keys. guesses are those of operations with an operand of unknown type.
	solutions, guesses map[string]*solution
	unedited           map[string]*solution // those of solutions that have no edit, whatever their layout
	lacked             map[form]bool        // whether the target lacks the form of an operator
	runners            map[string]*runner
	parsed             [2]map[string]parser.Entry // the SQL of the runners, by its text
}

func newEngines(ctx context.Context, prober *probe.Prober, from, to *dialects.Session, inserting bool) *engines {
	e := &engines{
		ctx:       ctx,
		inserting: inserting,
		values:    prober.Relation(from, nil),
		solutions: map[string]*solution{},
		unedited:  map[string]*solution{},
		lacked:    map[form]bool{},
		guesses:   map[string]*solution{},
		runners:   map[string]*runner{},
	}
	for side, session := range []*dialects.Session{from, to} {
		// The clock stands at a whole second, so that engines that read it to other precisions agree.
		settings := session.Settings
		settings.Now = time.Date(2024, time.March, 15, 10, 20, 30, 0, time.UTC)
		if stopped, err := under(session, settings); err == nil {
			session = stopped
		}
		e.sessions[side] = session
		e.replays[side] = sync.OnceValues(func() (*dialects.Session, error) {
			return session.Engine.Open(dialects.Options{Mode: settings.Mode, Zone: settings.Zone})
		})
		e.parsed[side] = map[string]parser.Entry{}
		if speller, ok := session.Dialect.(dialects.Speller); ok {
			e.spellings[side] = speller.Spellings()
		}
	}
	e.meanings = slices.Sorted(maps.Keys(e.spellings[source]))
	return e
}

func (e *engines) label(side int) string { return compare.Label(e.sessions[side], e.sessions[:]...) }

// oneEngine reports whether only the mode changes, so that all the text is spelled as it should be.
func (e *engines) oneEngine() bool {
	return e.sessions[source].Engine.Name == e.sessions[target].Engine.Name
}

// nearest gives the target's type for one of the source's.
func (e *engines) nearest(t types.Type) (types.Type, bool) {
	if t.Contains(types.Unknown) {
		return t, false
	}
	if t.Kind == types.Null || e.oneEngine() {
		return t, true
	}
	return e.sessions[target].Nearest(asHeld(e.sessions[source], t))
}

// forms gives the target's spellings of a meaning.
func (e *engines) forms(meaning dialects.Meaning) []form {
	var forms []form
	for _, spelling := range e.spellings[target][meaning] {
		forms = append(forms, form(spelling))
	}
	return forms
}

// class is a group of types whose values are alike. Meanings name conversions by it.
type class string

const (
	textClass      class = "text"
	integerClass   class = "integer"
	decimalClass   class = "decimal"
	floatClass     class = "float"
	dateClass      class = "date"
	timestampClass class = "timestamp"
	booleanClass   class = "boolean"
	arrayClass     class = "array"
	binaryClass    class = "binary"
)

func classOf(t types.Type) class {
	switch kind := t.Kind; {
	case kind.IsText():
		return textClass
	case kind.IsInteger():
		return integerClass
	case kind == types.Decimal:
		return decimalClass
	case kind.IsFloat():
		return floatClass
	case kind == types.Date:
		return dateClass
	case kind.IsTimestamp():
		return timestampClass
	case kind == types.Boolean:
		return booleanClass
	case kind == types.Array:
		return arrayClass
	case kind == types.Binary:
		return binaryClass
	}
	others := map[types.Kind]class{types.Map: "map", types.Struct: "struct", types.JSON: "JSON"}
	return cmp.Or(others[t.Kind], "another type")
}

func (c class) meaning(suffix dialects.Meaning) dialects.Meaning {
	return dialects.Meaning(c) + " " + suffix
}

// looksAlike reports whether a reader of a result would take two types for one.
func looksAlike(a, b types.Type) bool {
	bothNumbers := a.Kind.IsNumber() && b.Kind.IsNumber()
	return bothNumbers || classOf(a) == classOf(b) || a.Kind == types.Null || b.Kind == types.Null
}

// loss says what is given up when the target's type stands in for the source's, or "" if nothing is.
func (e *engines) loss(from, to types.Type) string {
	return Loss(asHeld(e.sessions[source], from), asHeld(e.sessions[target], to))
}
