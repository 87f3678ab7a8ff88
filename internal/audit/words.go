package audit

import (
	"fmt"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/render"
)

// effectWords names each effect. Kept stands for a collision, the one harm that a value which is kept can have.
var effectWords = [...]struct{ key, one, many string }{
	probe.Kept:      {"collided", "collides with another value", "collide"},
	probe.Rounded:   {"rounded", "is rounded", "are rounded"},
	probe.Cut:       {"cut", "is cut", "are cut"},
	probe.DropsZone: {"lost_zone", "loses its time zone", "lose their time zone"},
	probe.DropsTime: {"lost_time", "loses its time of day", "lose their time of day"},
	probe.Nulled:    {"null", "becomes NULL", "become NULL"},
	probe.DropsRow:  {"dropped", "makes the engine drop the row", "make the engine drop the row"},
	probe.Fails:     {"failed", "stops the statement", "stop the statement"},
}

// rowsWith counts the rows that have an effect, or that collide.
func (c *Count) rowsWith(effect probe.Effect) int64 {
	if effect == probe.Kept {
		return c.Collided
	}
	return c.ByEffect[effect]
}

func placeOf(span diag.Span) string {
	line, column := span.Position()
	return fmt.Sprintf("%s:%d:%d", span.Source.Name, line, column)
}

// title names a conversion, as in "qty of orders, from STRING to INT".
func (c *Conversion) title() string {
	subject := c.Source
	if c.Table != "" {
		subject += " of " + c.Table
	}
	return fmt.Sprintf("%s, from %s to %s", subject, c.From, c.To)
}

// verdict is the sentence that gives a count of harmed rows, the gravest effect first.
func (c *Count) verdict() string {
	var parts []string
	for i := range effectWords {
		effect := probe.Fails - probe.Effect(i)
		if rows := c.rowsWith(effect); rows == 1 {
			parts = append(parts, "1 "+effectWords[effect].one)
		} else if rows > 1 {
			parts = append(parts, fmt.Sprintf("%d %s", rows, effectWords[effect].many))
		}
	}
	return fmt.Sprintf("It harms %d of %s: %s.", c.Harmed, render.Count(c.Rows, "row"), strings.Join(parts, ", "))
}

// notes are the sentences that say how far a count can be trusted.
func (c *Conversion) notes() []string {
	notes := []string{}
	if c.Uncounted != "" {
		return notes
	}
	for _, left := range c.LeftOut {
		notes = append(notes, fmt.Sprintf("The count ignores %s, which %s.", render.Excerpt(left.What), left.Why))
	}
	return append(notes, c.doubts()...)
}

// doubts are those notes by which more rows may be harmed than were counted.
func (c *Conversion) doubts() (notes []string) {
	if c.Undecided > 0 {
		const format = "castctl does not know what the engine does with %s. Those are not counted as harmed."
		notes = append(notes, fmt.Sprintf(format, render.Count(c.Undecided, "row")))
	}
	if c.MayCollideMore {
		notes = append(notes, "There are too many distinct values to compare them all, so more may collide. "+
			"Raise --memory, or use --sql.")
	}
	if c.Doubt != "" {
		notes = append(notes, "The engine's rule for this conversion is "+string(c.Doubt)+".")
	}
	return notes
}

// outcome says what becomes of an example.
func (c *Conversion) outcome(example Example) string {
	result := compare.Quote(c.session, c.casts.To, example.Result)
	switch {
	case example.Effect.Loses():
		return effectWords[example.Effect].one
	case example.Effect == probe.Kept:
		return "becomes " + result + ", as another value does"
	}
	return "becomes " + result
}

// summary is the last sentence of a report.
func (a *Audit) summary() string {
	var all, harmful int64
	for _, c := range a.Conversions {
		if c.Uncounted == "" {
			all++
		}
		if c.Harmed > 0 {
			harmful++
		}
	}
	uncounted := int64(len(a.Conversions)) - all
	if len(a.Conversions) == 0 {
		return "Found no conversion of a table's values that can do harm."
	}
	const format = "Counted %s: %d harmful, %d harmless on this data."
	sentence := fmt.Sprintf(format, render.Count(all, "conversion"), harmful, all-harmful)
	if uncounted > 0 {
		sentence += fmt.Sprintf(" Could not count %d more.", uncounted)
	}
	return sentence
}
