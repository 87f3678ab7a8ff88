package port

import (
	"slices"
	"time"

	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// trial is some values of an operation's variables as each engine holds them, and what the source makes of them.
type trial struct {
	rows [2][][]types.Value
	// rare is set if a value is at the end of its range, or is otherwise seldom met.
	rare bool
	want result
}

// carry gives the samples of an operand that arrive whole in the target's type, as each engine holds them.
func (e *engines) carry(operand *term, d probe.Domain) (sides [2]probe.Domain) {
	from, to := operand.types[source], operand.types[target]
	held := asHeld(e.sessions[target], to)
	for side := range sides {
		sides[side].Samples = make([]probe.Sample, 0, len(d.Samples))
	}
	for _, sample := range d.Samples {
		mine := compare.Typed{Type: from, Value: sample.Value, Zone: e.sessions[source].Settings.Zone}
		carried, ok := Carry(e.sessions[source], from, held, sample.Value)
		candidates := []types.Value{probe.AsStored(e.sessions[target], to, carried)}
		if !ok {
			// The target computes the operand in another sort of type, such as a decimal for a float.
			candidates = probe.Read(e.sessions[target], to, compare.Spell(mine))
		}
		for _, candidate := range candidates {
			if compare.Same(mine, compare.Typed{Type: to, Value: candidate, Zone: mine.Zone}) {
				sides[source].Samples = append(sides[source].Samples, sample)
				sides[target].Samples = append(sides[target].Samples, probe.Sample{Value: candidate})
			}
		}
	}
	if len(sides[source].Samples) == 0 {
		null := probe.Only(types.Value{})
		sides = [2]probe.Domain{null, null}
	}
	sides[source].Type = from
	return sides
}

// runSource makes the trials, from the values that can reach the operation. The rare ones come last.
func (s *search) runSource() {
	var domains [2][]probe.Domain
	_, pattern := patternOf(s.op, s.mine)
	for _, i := range s.op.variables() {
		d := s.op.operands[i].Domain
		if pattern != nil && s.mine.binding().Pattern.Parses {
			d = probe.FitPattern(d, pattern)
		}
		for side, carried := range s.carry(s.op.operands[i], d) {
			domains[side] = append(domains[side], carried)
		}
	}
	groups := s.groups(domains[source])
	trials := make([]trial, len(groups))
	s.trials = slices.Grow(s.trials, len(groups))
	var rare []*trial
	for n, group := range groups {
		t := &trials[n]
		var marks probe.Sample
		t.rows[source], marks = probe.Values(domains[source], group...)
		t.rows[target], _ = probe.Values(domains[target], group...)
		t.want = s.mine.compute(t.rows[source])
		t.rare = marks.Extreme || isUnlikelyDate(s.mine.resultType.Kind, t.want.first)
		if t.rare {
			rare = append(rare, t)
		} else {
			s.trials = append(s.trials, t)
		}
	}
	s.trials = append(s.trials, rare...)
}

// groups gives the rows of each trial. Only an aggregate or a window function has several.
func (s *search) groups(domains []probe.Domain) [][]probe.Row {
	const mostCombinations = 900 // enough for every pair of a text and a number
	switch s.op.kind {
	case onGroup:
		return probe.Groups(domains, s.values.Rows(domains, 0))
	case onEachRow, onUnion:
		return eachAlone(s.values.Rows(domains, 0))
	}
	return eachAlone(s.values.Rows(domains, mostCombinations))
}

// eachAlone makes a group of each row.
func eachAlone(rows []probe.Row) [][]probe.Row {
	groups := make([][]probe.Row, len(rows))
	for i := range rows {
		groups[i] = rows[i : i+1]
	}
	return groups
}

// isUnlikelyDate reports whether a value is a date that no real data has, such as one read from the text '0103'.
func isUnlikelyDate(kind types.Kind, value types.Value) bool {
	if value.IsNull() || (kind != types.Date && !kind.IsTimestamp()) {
		return false
	}
	year := time.Unix(value.Moment()).UTC().Year()
	return year < 1900 || year > 2200
}

// outcomes runs a trial in full on both engines, for a finding.
func (s *search) outcomes(a *attempt, t *trial) [2]*compare.Outcome {
	return [2]*compare.Outcome{s.mine.run(t.rows[source]), a.run(t.rows[target])}
}

// results gives the source's values of the operation. The first are kept, and any zero or NULL.
func (s *search) results() probe.Domain {
	const mostUsual, mostInAll = 28, 36
	d := probe.Domain{Type: s.mine.resultType}
	for _, t := range s.trials {
		for row := range t.want.rows {
			value := t.want.value(row)
			hasRoom := len(d.Samples) < mostUsual || (t.rare && len(d.Samples) < mostInAll)
			if hasRoom || value.IsNull() || isZero(d.Type.Kind, value) {
				d.Add(probe.Sample{Value: value, Extreme: t.rare})
			}
		}
	}
	var operands []probe.Domain
	for _, operand := range s.op.operands {
		operands = append(operands, operand.Domain)
	}
	return s.values.ResultDomain(d, s.mine.binding(), s.isConversion(), operands)
}

func isZero(kind types.Kind, value types.Value) bool {
	switch {
	case kind.IsFloat():
		return value.Float() == 0
	case kind.IsExact(), kind == types.Boolean:
		return types.Compare(value, types.NewInt(0)) == 0
	}
	return value.Text() == "0"
}
