package audit

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// Count is what a conversion does to the rows of its table.
type Count struct {
	// Rows counts those that pass the guards, whether or not the value is NULL.
	Rows int64
	// Harmed counts the rows that have an effect, or that collide, or both.
	Harmed   int64
	ByEffect [probe.Fails + 1]int64
	// Collided counts the rows whose value becomes equal to a different value of the same source.
	Collided int64
	// MayCollideMore is set if there were too many distinct values to compare them all.
	MayCollideMore bool
	// Undecided counts the rows for which castctl does not know what the engine does.
	Undecided int64
	Examples  []Example
}

// Example is one harmed row.
type Example struct {
	// File and Place say where the row is. Place is words, such as "line 17".
	File, Place   string
	Value, Result types.Value
	// Effect is Kept for a value that only collides.
	Effect probe.Effect

	line int // as the source numbers its rows
}

// addExample keeps the first rows, but lets a new value take the place of a repeated one.
func (c *Count) addExample(example Example, most int) {
	if len(c.Examples) >= most {
		repeated := -1
		for i, kept := range c.Examples {
			if kept.hasValueOf(example) {
				return
			}
			if slices.ContainsFunc(c.Examples[:i], kept.hasValueOf) {
				repeated = i
			}
		}
		if repeated < 0 {
			return
		}
		c.Examples = slices.Delete(c.Examples, repeated, repeated+1)
	}
	example.Value = example.Value.Detach()
	example.Result = example.Result.Detach()
	c.Examples = append(c.Examples, example)
}

func (e Example) hasValueOf(other Example) bool { return types.Compare(e.Value, other.Value) == 0 }

// blockCount is the count of one block of rows.
type blockCount struct {
	Count
	mostExamples int
}

func (c *blockCount) harm(example Example) {
	c.Harmed++
	c.ByEffect[example.Effect]++
	// Where most rows are harmed, comparing each with the examples would cost more than converting it.
	const rowsPerExample = 20
	if c.Harmed <= rowsPerExample*int64(c.mostExamples) {
		c.addExample(example, c.mostExamples)
	}
}

// moveTo adds the count to that of the earlier blocks, and starts again.
func (c *blockCount) moveTo(total *Count) {
	total.Rows += c.Rows
	total.Harmed += c.Harmed
	total.Undecided += c.Undecided
	for effect, rows := range c.ByEffect {
		total.ByEffect[effect] += rows
	}
	for _, example := range c.Examples {
		total.addExample(example, c.mostExamples)
	}
	c.Count = Count{}
}

// counter counts one conversion in one worker.
type counter struct {
	judge   *judge
	operand reader
	guards  []reader
	block   blockCount
	keys    *keyBuffer // nil unless the conversion's result is a key
	// onColumn runs the casts on the row itself, if they convert a plain column and a kept value needs no more work.
	onColumn *eval.Expression
	column   int
	// isPlainlyKept is the quick part of the judge's effects. To ask it first saves a call for nearly every value.
	isPlainlyKept func(before, after types.Value) bool
}

func (c *counter) add(row []types.Value, line int) {
	for i, read := range c.guards {
		passes, known := read(row)
		if !known {
			c.block.Undecided++
			return
		}
		if !c.judge.guards[i].admits(passes) {
			return
		}
	}
	c.block.Rows++
	if c.onColumn != nil {
		// This is the usual case, and it decides the speed of an audit.
		result, err := c.onColumn.Value(row)
		value := row[c.column]
		isPlain := !result.IsNull() && !value.IsNull() && c.isPlainlyKept(value, result)
		if err == nil && (isPlain || c.judge.effects(value, result) == probe.Kept) {
			return
		}
	}
	c.addWithCare(row, line)
}

func (c *counter) addWithCare(row []types.Value, line int) {
	value, known := c.operand(row)
	if !known {
		c.block.Undecided++
	}
	if value.IsNull() {
		return
	}
	verdict := c.judge.decide(value)
	if verdict.unknown {
		c.block.Undecided++
		return
	}
	if verdict.effect == probe.Kept && c.keys == nil {
		return
	}
	c.record(Example{line: line, Value: value, Result: verdict.result, Effect: verdict.effect})
}

func (c *counter) record(example Example) {
	if example.Effect != probe.Kept {
		c.block.harm(example)
	}
	if c.keys != nil && !example.Effect.Loses() {
		c.keys.add(example)
	}
}

// surveyor is the eval.Surveyor that counts all the conversions of a table in one worker.
type surveyor struct {
	table      *table
	where      reader // nil if all rows count
	counters   []*counter
	unreadable []blockCount // by column
}

func (t *table) newSurveyor(mostExamples int) *surveyor {
	s := &surveyor{table: t, unreadable: make([]blockCount, len(t.Columns))}
	for i := range s.unreadable {
		s.unreadable[i].mostExamples = mostExamples
	}
	if t.where != nil {
		s.where = newReader(t.where.session, t.where.expr)
	}
	for _, c := range t.countable() {
		next := &counter{judge: newJudge(c), operand: newReader(c.session, c.operand)}
		next.block.mostExamples = mostExamples
		for _, g := range c.guards {
			next.guards = append(next.guards, newReader(c.session, g.expr))
		}
		if c.isKey {
			next.keys = &keyBuffer{seen: t.keys[c]}
		}
		if ref, ok := c.operand.(*analyzer.ColumnRef); ok && !c.isKey && !next.judge.limitsLength() {
			next.column = ref.Index
			next.isPlainlyKept = plainTest(c.casts.From, c.casts.To)
			next.onColumn = c.casts.Compile(c.session, ref.Index).Expression
		}
		s.counters = append(s.counters, next)
	}
	return s
}

// Unreadable implements eval.Surveyor.
func (s *surveyor) Unreadable(column int, cell string, line int) {
	s.unreadable[column].harm(Example{line: line, Value: types.NewText(cell), Effect: probe.Nulled})
}

// Row implements eval.Surveyor.
func (s *surveyor) Row(row []types.Value, line int) {
	if s.where != nil {
		passes, known := s.where(row)
		for i := 0; !known && i < len(s.counters); i++ {
			s.counters[i].block.Undecided++
		}
		if !passes.Bool() {
			return
		}
	}
	for _, c := range s.counters {
		c.add(row, line)
	}
}

// Merge implements eval.Surveyor.
func (s *surveyor) Merge() {
	for i := range s.unreadable {
		s.unreadable[i].moveTo(&s.table.unreadable[i])
	}
	for _, c := range s.counters {
		c.block.moveTo(&c.judge.Count)
		if c.keys != nil {
			c.keys.moveTo(&c.judge.Count, c.block.mostExamples)
		}
	}
}
