package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/render"
)

// maxRowsShown is how many differing rows are shown.
const maxRowsShown = 20

// results are the answers whose rows can be compared: those with as many columns as the first has.
type results []*Answer

func (c *Comparison) results() results {
	var found results
	for _, answer := range c.Answers {
		if answer.Columns == nil {
			continue
		}
		if found == nil || len(answer.Columns) == len(found[0].Columns) {
			found = append(found, answer)
		}
	}
	return found
}

func (r results) differ() bool {
	return slices.ContainsFunc(r, func(answer *Answer) bool { return answer.Group != r[0].Group })
}

func (r results) outcomes() []*compare.Outcome {
	outcomes := make([]*compare.Outcome, len(r))
	for i, answer := range r {
		outcomes[i] = answer.Outcome
	}
	return outcomes
}

func (r results) columnNames() []string {
	var names []string
	for _, column := range r[0].Columns {
		names = append(names, column.Name)
	}
	return names
}

// differingRow is a row that the answers do not all give equally often.
type differingRow struct {
	answer *Answer // the first that gives it
	index  int     // where that answer first has it
	counts []int   // by answer
}

// differingRows lists the rows by position, so that the forms of one row stand together.
func (r results) differingRows() []*differingRow {
	if !r.differ() {
		return nil
	}
	keys := compare.NewRowKeys(r.outcomes()...)
	byHash := make(map[uint64]*differingRow, len(r[0].Rows))
	var rows []*differingRow
	for i, answer := range r {
		for index, values := range answer.Rows {
			hash := keys.Hash(answer.Outcome, values)
			row := byHash[hash]
			if row == nil {
				row = &differingRow{answer: answer, index: index, counts: make([]int, len(r))}
				byHash[hash] = row
				rows = append(rows, row)
			}
			row.counts[i]++
		}
	}
	rows = slices.DeleteFunc(rows, func(row *differingRow) bool {
		return slices.Min(row.counts) == slices.Max(row.counts)
	})
	slices.SortStableFunc(rows, func(a, b *differingRow) int { return cmp.Compare(a.index, b.index) })
	return rows
}

// writeRows shows the rows that differ, unless the table of answers has shown them all in full.
func (c *Comparison) writeRows(page *render.Page) {
	answers := c.results()
	if !answers.differ() || !slices.ContainsFunc(answers, (*Answer).isAbridged) {
		return
	}
	if rows := answers.differingRows(); len(rows) > 0 {
		c.writeCounts(page, answers, rows)
	} else if index := compare.FirstDifferentRow(answers.outcomes()...); index >= 0 {
		c.writeOrder(page, answers, index)
	}
}

// isAbridged reports whether the table of answers leaves out rows, or shows a long value cut short.
func (a *Answer) isAbridged() bool {
	if len(a.Rows) == 1 {
		return strings.Contains(a.rowText(0), "...")
	}
	return len(a.Rows) > 1
}

// writeOrder shows the first position at which the answers have different rows.
func (c *Comparison) writeOrder(page *render.Page, answers results, index int) {
	grid := render.Grid{Header: append([]string{"dialect"}, answers.columnNames()...)}
	for _, answer := range answers {
		grid.Rows = append(grid.Rows, append(render.Cells(c.label(answer)), answer.rowCells(index)...))
	}
	page.Paragraph(fmt.Sprintf("The rows are the same, but not their order. Row %d is:", index+1))
	page.Grid(grid)
}

// writeCounts shows how often each answer gives each of the rows that differ.
func (c *Comparison) writeCounts(page *render.Page, answers results, rows []*differingRow) {
	grid := render.Grid{Header: answers.columnNames()}
	var totals []string
	for i, answer := range answers {
		unmatched := 0
		for _, row := range rows {
			unmatched += row.counts[i] - slices.Min(row.counts)
		}
		totals = append(totals, fmt.Sprintf("%d of %d in %s", unmatched, len(answer.Rows), c.label(answer)))
		grid.Header = append(grid.Header, "in "+c.label(answer))
	}
	which := "each is"
	if len(rows) > maxRowsShown {
		which = fmt.Sprintf("the first %d are", maxRowsShown)
		rows = rows[:maxRowsShown]
	}
	for _, row := range rows {
		cells := row.answer.rowCells(row.index)
		for _, count := range row.counts {
			cells = append(cells, render.Cell{Text: strconv.Itoa(count)})
		}
		grid.Rows = append(grid.Rows, cells)
	}
	page.Paragraph(fmt.Sprintf("Rows that differ: %s. This is how often %s given:", strings.Join(totals, ", "), which))
	page.Grid(grid)
}

// rowCells gives floats and times all their digits, so that two that differ do not look alike.
func (a *Answer) rowCells(row int) []render.Cell {
	cells := render.RowCells(a.Columns, a.Rows[row])
	for i, column := range a.Columns {
		mayHideDigits := column.Type.Kind.IsFloat() || column.Type.Kind.IsTimestamp()
		if mayHideDigits && !cells[i].Null {
			cells[i].Text = compare.Quote(a.Session, column.Type, a.Rows[row][i])
		}
	}
	return cells
}

// rowText writes one row, with text in quotes.
func (a *Answer) rowText(row int) string {
	texts := make([]string, len(a.Columns))
	for i, column := range a.Columns {
		texts[i] = compare.Quote(a.Session, column.Type, a.Rows[row][i])
	}
	return strings.Join(texts, ", ")
}
