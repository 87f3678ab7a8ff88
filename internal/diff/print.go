package diff

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/port"
	"github.com/castctl/castctl/internal/render"
)

// Print runs a script on every side and prints each comparison. It gives the most notable verdict.
func Print(ctx context.Context, printer *render.Printer, sides []Side, source *diag.Source) (Verdict, error) {
	out := &report{printer: printer, page: printer.Page(), notesShown: map[string]bool{}}
	verdict := Agreed
	err := Run(ctx, sides, source, func(comparison *Comparison) error {
		verdict = max(verdict, comparison.Verdict)
		switch printer.Format {
		case render.JSON:
			return render.Encode(printer.Out, comparison.json())
		case render.CSV:
			return out.printCSV(comparison)
		}
		return out.printText(comparison)
	})
	return verdict, err
}

// report prints the comparisons of one script.
type report struct {
	printer    *render.Printer
	page       *render.Page
	startedCSV bool
	notesShown map[string]bool
}

func (r *report) printCSV(comparison *Comparison) error {
	if r.startedCSV {
		if _, err := fmt.Fprintln(r.printer.Out); err != nil {
			return err
		}
	}
	r.startedCSV = true

	grid := comparison.answerGrid()
	grid.Header = append(grid.Header, "why", "group")
	for i, answer := range comparison.Answers {
		why := render.Cell{Text: render.Sentences(comparison.reasons(answer))}
		group := render.Cell{Text: strconv.Itoa(answer.Group), Null: answer.Unknown()}
		grid.Rows[i] = append(grid.Rows[i], why, group)
	}
	if err := r.printer.Grid(grid); err != nil {
		return err
	}
	var warnings []diag.Warning
	for _, note := range r.newNotes(comparison) {
		warnings = append(warnings, diag.Warning{Message: note})
	}
	return r.printer.Warnings(warnings)
}

func (r *report) printText(comparison *Comparison) error {
	span := comparison.Span
	if isOnlyStatement := strings.Trim(span.Source.Text, "; \t\r\n") == span.Text(); !isOnlyStatement {
		const shortestExcerpt = 20
		location := render.Location(span) + ": "
		room := max(shortestExcerpt, r.page.Width()-render.Width(location))
		r.page.Heading(location + render.Shorten(span.Text(), room))
	}
	r.page.Columns(comparison.answerGrid())
	if reasons := comparison.reasonGrid(); len(reasons.Rows) > 0 {
		r.page.Columns(reasons)
	}
	comparison.writeRows(r.page)
	if notes := r.newNotes(comparison); notes != nil {
		r.page.List(notes)
	}
	r.page.Paragraph(comparison.summary())
	return r.page.Flush()
}

// newNotes gives the warnings and imperfect type mappings that have not been shown yet.
func (r *report) newNotes(comparison *Comparison) []string {
	var notes []string
	for _, answer := range comparison.Answers {
		for _, note := range comparison.notes(answer) {
			if !r.notesShown[note] {
				r.notesShown[note] = true
				notes = append(notes, note)
			}
		}
	}
	return notes
}

func (c *Comparison) notes(answer *Answer) []string {
	var notes []string
	for _, mapping := range port.Mappings(answer.Session) {
		notes = append(notes, render.WithFullStop(mapping.Describe(answer.Session.Engine.Name)))
	}
	for _, warning := range answer.Warnings {
		if warning.Kind != diag.DoubtfulRule {
			notes = append(notes, c.label(answer)+": "+render.Sentence(warning.Message))
		} else if !compare.QuotesRule(answer.Why, warning) {
			rule := render.WithFullStop(warning.Message)
			notes = append(notes, fmt.Sprintf("%s: This rule is %s: %s", c.label(answer), warning.Basis, rule))
		}
	}
	return notes
}

// answerGrid has a row for each answer.
func (c *Comparison) answerGrid() render.Grid {
	grid := render.Grid{Header: []string{"dialect", "mode", "type", "result"}, Wrap: []int{0, 0, 16, 24}}
	countRows := slices.ContainsFunc(c.results(), func(answer *Answer) bool { return len(answer.Rows) != 1 })
	for _, answer := range c.Answers {
		var typeNames []string
		for _, column := range answer.Columns {
			typeNames = append(typeNames, column.TypeName)
		}
		session := answer.Session
		row := render.Cells(session.Engine.Name, string(session.Settings.Mode), strings.Join(typeNames, ", "))
		grid.Rows = append(grid.Rows, append(row, answer.resultCell(countRows)))
	}
	return grid
}

// reasonGrid gives each reason a row. Answers that have the same reasons share them.
func (c *Comparison) reasonGrid() render.Grid {
	const dialectWidth, reasonWidth = 12, 60
	grid := render.Grid{Header: []string{"dialect", "why"}, Wrap: []int{dialectWidth, reasonWidth}}
	for i, answer := range c.Answers {
		reasons := c.reasons(answer)
		hasSameReasons := func(other *Answer) bool { return slices.Equal(c.reasons(other), reasons) }
		if slices.ContainsFunc(c.Answers[:i], hasSameReasons) {
			continue
		}
		labels := c.labels(hasSameReasons)
		for _, reason := range reasons {
			grid.Rows = append(grid.Rows, render.Cells(labels, render.Sentence(reason)))
			labels = ""
		}
	}
	return grid
}

// resultCell gives an answer in brief. With countRows a single row says that it is one, as other answers give a count.
func (a *Answer) resultCell(countRows bool) render.Cell {
	switch {
	case a.Unknown():
		return render.Cell{Text: "unknown", Style: render.Yellow}
	case a.Err != nil:
		return render.Cell{Text: string(a.Err.Kind) + " error", Style: render.Red}
	case a.Columns == nil:
		return render.Cell{Text: "done"}
	case len(a.Rows) == 0:
		return render.Cell{Text: "no rows"}
	case len(a.Rows) > 1:
		return render.Cell{Text: fmt.Sprintf("%d rows", len(a.Rows))}
	case countRows:
		return render.Cell{Text: "1 row: " + a.rowText(0)}
	case len(a.Columns) == 1 && a.Rows[0][0].IsNull():
		return render.Cell{Text: "NULL", Null: true}
	}
	return render.Cell{Text: a.rowText(0)}
}

// reasons gives an answer's Why, or the cause of its error even where the answers do not differ.
func (c *Comparison) reasons(answer *Answer) []string {
	if answer.Err == nil {
		return answer.Why
	}
	reasons := compare.FailureReasons(answer.Err)
	if span := answer.Err.Span; !span.IsZero() && !c.Span.Contains(span) {
		reasons[0] = "the script stopped at " + render.Location(span) + ": " + reasons[0]
	}
	return reasons
}

func (c *Comparison) summary() string {
	var groups []string
	for group := 1; c.members(group) != ""; group++ {
		groups = append(groups, c.members(group))
	}
	unknown := ""
	if members := c.members(unknownGroup); members != "" {
		unknown = "; unknown in " + members
	}
	switch c.Verdict {
	case Undecided:
		return "not compared" + unknown
	case Unread:
		return "no dialect accepts this statement"
	case Agreed:
		return "same in " + groups[0] + unknown
	default:
		return "different: " + strings.Join(groups, " / ") + unknown
	}
}

const unknownGroup = 0

// members lists the labels of a group's answers.
func (c *Comparison) members(group int) string {
	return c.labels(func(answer *Answer) bool { return answer.Group == group })
}

func (c *Comparison) labels(include func(*Answer) bool) string {
	var labels []string
	for _, answer := range c.Answers {
		if include(answer) {
			labels = append(labels, c.label(answer))
		}
	}
	return strings.Join(labels, ", ")
}

func (c *Comparison) label(answer *Answer) string {
	sessions := make([]*dialects.Session, len(c.Answers))
	for i, other := range c.Answers {
		sessions[i] = other.Session
	}
	return compare.Label(answer.Session, sessions...)
}
