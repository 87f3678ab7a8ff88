package port

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// trial is some values of an operation's variables, and what the source makes of them.
type trial struct {
	rows [2][][]types.Value
	// rare is set if a value is at the end of its range, or is otherwise seldom met.
	rare bool
	want *compare.Outcome
}

// value is a sample as each engine holds it.
type value struct {
	sides [2]types.Value
	rare  bool
}

// carry gives the samples of an operand that arrive whole in the target's type.
func (e *engines) carry(operand *term) (values []value) {
	from, to := operand.types[source], operand.types[target]
	for _, sample := range operand.Samples {
		mine := compare.Typed{Type: from, Value: sample.Value, Zone: e.sessions[source].Settings.Zone}
		carried, ok := Carry(e.sessions[source], from, asHeld(e.sessions[target], to), sample.Value)
		candidates := []types.Value{carried}
		if !ok {
			// The target computes the operand in another sort of type, such as a decimal for a float.
			candidates = probe.Read(e.sessions[target], to, compare.Spell(mine))
		}
		for _, candidate := range candidates {
			if compare.Same(mine, compare.Typed{Type: to, Value: candidate, Zone: mine.Zone}) {
				values = append(values, value{[2]types.Value{sample.Value, candidate}, sample.Extreme})
			}
		}
	}
	if values == nil {
		return []value{{}}
	}
	return values
}

// trials runs the source on the values that can reach an operation.
func (e *engines) trials(op *operation, mine *runner) []*trial {
	var choices [][]value
	var isCondition []bool
	for _, i := range op.variables() {
		choices = append(choices, e.carry(op.operands[i]))
		isCondition = append(isCondition, op.operands[i].types[source].Kind == types.Boolean)
	}
	var groups [][][]value
	switch op.kind {
	case onGroup:
		groups = groupsOf(combine(choices, isCondition, 0))
	case onEachRow, onUnion:
		groups = slices.Collect(slices.Chunk(combine(choices, isCondition, 0), 1))
	default:
		const mostCombinations = 900 // enough for every pair of a text and a number
		groups = slices.Collect(slices.Chunk(combine(choices, isCondition, mostCombinations), 1))
	}
	trials := make([]*trial, len(groups))
	for n, group := range groups {
		t := &trial{}
		for _, row := range group {
			for side := range t.rows {
				values := make([]types.Value, len(row))
				for i, v := range row {
					values[i] = v.sides[side]
					t.rare = t.rare || v.rare
				}
				t.rows[side] = append(t.rows[side], values)
			}
		}
		t.want = mine.run(t.rows[source])
		t.rare = t.rare || isFarFetched(t.want)
		trials[n] = t
	}
	slices.SortStableFunc(trials, func(a, b *trial) int { return cmp.Compare(index(a.rare), index(b.rare)) })
	return trials
}

// isFarFetched reports whether an outcome is a date that no real data has, such as one read from the text '0103'.
func isFarFetched(outcome *compare.Outcome) bool {
	if outcome.Value().IsNull() {
		return false
	}
	if kind := outcome.Columns[0].Type.Kind; kind != types.Date && !kind.IsTimestamp() {
		return false
	}
	year := time.Unix(outcome.Value().Moment()).UTC().Year()
	return year < 1900 || year > 2200
}

// combine gives rows with a value from each choice, the plainest first. It gives all of them if there are at most
// limit. Otherwise each value stands beside some plain and some random others.
func combine(choices [][]value, isCondition []bool, limit int) (rows [][]value) {
	count := 1
	for _, values := range choices {
		count = min(count*len(values), math.MaxInt32)
	}
	if count <= limit || len(choices) <= 1 {
		return everyCombination(choices, count)
	}
	const mostCells = 12_000 // in all the rows of an operation with many operands, such as a long CASE
	rounds := 2
	if limit > 0 {
		rounds = max(3, 12/len(choices))
	}
	random := rand.New(rand.NewPCG(1, 1))
	for round := range rounds {
		for varied, values := range choices {
			for at, v := range values[:min(len(values), max(3, mostCells/rounds/len(choices)/len(choices)))] {
				row := make([]value, len(choices))
				for i, others := range choices {
					row[i] = companion(others, round, at, random)
				}
				if round%2 == 0 {
					openBranch(row, choices, isCondition, varied, round > 0)
				}
				row[varied] = v
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// companion chooses the value of an operand that is not being varied.
func companion(values []value, round, at int, random *rand.Rand) value {
	switch round {
	case 0:
		return values[0]
	case 1:
		return values[at%len(values)]
	}
	chosen := values[random.IntN(len(values))]
	if chosen.rare {
		return values[(round+at)%min(len(values), 4)]
	}
	return chosen
}

// openBranch makes every condition in a row false, but perhaps the one before an operand, so that a CASE reaches it.
func openBranch(row []value, choices [][]value, isCondition []bool, varied int, opensLast bool) {
	for i, values := range choices {
		holds := opensLast && i == varied-1
		wanted := func(v value) bool { return !v.sides[source].IsNull() && v.sides[source].Bool() == holds }
		if isCondition[i] && slices.ContainsFunc(values, wanted) {
			row[i] = values[slices.IndexFunc(values, wanted)]
		}
	}
}

func everyCombination(choices [][]value, count int) [][]value {
	byRank := map[int][][]value{}
	highest := 0
	for n := range count {
		row := make([]value, len(choices))
		rank := 0
		for i, values := range choices {
			row[i] = values[n%len(values)]
			rank += n % len(values)
			n /= len(values)
		}
		byRank[rank] = append(byRank[rank], row)
		highest = max(highest, rank)
	}
	var rows [][]value
	for rank := range highest + 1 {
		rows = append(rows, byRank[rank]...)
	}
	return rows
}

// groupsOf makes groups of three rows, so that an average need not end, then of one row, and then the empty group.
// It leaves out the rare values, on which any sum overflows.
func groupsOf(rows [][]value) (groups [][][]value) {
	rows = slices.DeleteFunc(rows, func(row []value) bool {
		return slices.ContainsFunc(row, func(v value) bool { return v.rare })
	})
	for i, row := range rows {
		groups = append(groups, [][]value{row, rows[(i+1)%len(rows)], rows[0]})
	}
	for i, row := range rows {
		if i < 2 || (len(row) > 0 && row[0].sides[source].IsNull()) {
			groups = append(groups, [][]value{row}, [][]value{row, row})
		}
	}
	return append(groups, nil)
}

// verdict is how the target's outcome compares with the source's. A later one is worse.
type verdict uint8

const (
	agrees      verdict = iota
	sourceFails         // and the target does not, which changes no job that runs today
	lastDigits
	notKnown
	errorForValue
	nullForValue // or a value for NULL
	otherValue   // It is worse than an error, which is at least seen.
)

func (u use) judge(want, got *compare.Outcome) verdict {
	switch {
	case want.Unknown() || got.Unknown():
		return notKnown
	case want.Err != nil && got.Err != nil:
		return agrees
	case want.Err != nil:
		return sourceFails
	case got.Err != nil:
		return errorForValue
	case len(want.Rows) != len(got.Rows) || len(want.Columns) != len(got.Columns):
		return otherValue
	}
	worst := agrees
	for i := range want.Rows {
		for column := range want.Columns {
			worst = max(worst, u.judgeValue(want.At(i, column), got.At(i, column)))
		}
	}
	return worst
}

func (u use) judgeValue(want, got compare.Typed) verdict {
	isNotTrue := func(v compare.Typed) bool {
		return v.Value.IsNull() || (v.Type.Kind == types.Boolean && !v.Value.Bool())
	}
	switch {
	case u.filters && isNotTrue(want) && isNotTrue(got), compare.Same(want, got):
		return agrees
	case want.Value.IsNull() || got.Value.IsNull():
		return nullForValue
	case !want.Type.Kind.IsNumber() || !got.Type.Kind.IsNumber():
		return otherValue
	}
	a, _ := strconv.ParseFloat(compare.Spell(want), 64)
	b, _ := strconv.ParseFloat(compare.Spell(got), 64)
	const floatPrecision, hiddenDigits = 1e-12, 3
	gap := math.Abs(a - b)
	hasFraction := a != math.Trunc(a) || b != math.Trunc(b)
	switch {
	case u.rounded && hasFraction && gap < math.Pow10(-u.places-hiddenDigits):
		return agrees
	case hasFraction && gap <= floatPrecision*max(1, math.Abs(a)):
		return lastDigits
	}
	return otherValue
}
