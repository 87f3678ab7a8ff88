package audit

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/render"
)

// Print writes the counts in the printer's format.
func (a *Audit) Print(printer *render.Printer) error {
	if printer.Format == render.JSON {
		return render.Encode(printer.Out, a.json())
	}
	if err := printer.Warnings(a.Warnings); err != nil {
		return err
	}
	if printer.Format == render.CSV {
		return printer.Grid(a.grid())
	}
	page := printer.Page()
	for _, column := range a.Unreadable {
		a.printUnreadable(page, column)
	}
	for _, c := range a.Conversions {
		if c.Harmed > 0 {
			c.printHarm(page)
		}
	}
	a.printHarmless(page)
	a.printUncounted(page)
	page.Paragraph(a.summary())
	return page.Flush()
}

func (a *Audit) printUnreadable(page *render.Page, column Unreadable) {
	page.Heading(fmt.Sprintf("%s of %s is declared %s", column.Column, column.Table, column.Type))
	page.Paragraph(column.verdict())
	grid := render.Grid{Header: []string{"file", "row", "value"}}
	for _, example := range column.Examples {
		cell := eval.Quote(a.session, textType(a.session), example.Value)
		grid.Rows = append(grid.Rows, render.Cells(example.File, example.Place, cell))
	}
	page.Columns(grid)
}

func (u Unreadable) verdict() string {
	cells := render.Count(u.Harmed, "cell")
	return "The data has " + cells + " that this type cannot hold. The counts take those as NULL."
}

func (c *Conversion) printHarm(page *render.Page) {
	page.Heading(placeOf(c.Span) + ": " + c.title())
	page.Paragraph(append([]string{c.verdict()}, c.notes()...)...)
	grid := render.Grid{Header: []string{"file", "row", "value", "outcome"}}
	for _, example := range c.Examples {
		value := compare.Quote(c.session, c.casts.From, example.Value)
		grid.Rows = append(grid.Rows, render.Cells(example.File, example.Place, value, c.outcome(example)))
	}
	page.Columns(grid)
}

// printHarmless lists the conversions that harm no row. A guard that was left out cannot change that.
func (a *Audit) printHarmless(page *render.Page) {
	var items []string
	for _, c := range a.Conversions {
		if c.Uncounted != "" || c.Harmed > 0 {
			continue
		}
		item := fmt.Sprintf("%s: %s, in %s.", placeOf(c.Span), c.title(), render.Count(c.Rows, "row"))
		items = append(items, strings.Join(append([]string{item}, c.doubts()...), " "))
	}
	if items != nil {
		page.Heading("No value is harmed")
		page.List(items)
	}
}

// printUncounted gives each reason once, with the conversions that it applies to.
func (a *Audit) printUncounted(page *render.Page) {
	const mostListed = 10
	var reasons []string
	items := map[string][]string{}
	for _, c := range a.Conversions {
		if c.Uncounted == "" {
			continue
		}
		if items[c.Uncounted] == nil {
			reasons = append(reasons, c.Uncounted)
		}
		items[c.Uncounted] = append(items[c.Uncounted], placeOf(c.Span)+": "+c.title()+".")
	}
	for _, reason := range reasons {
		listed := items[reason]
		if more := len(listed) - mostListed; more > 0 {
			listed = append(listed[:mostListed], fmt.Sprintf("And %d more, which JSON and CSV list.", more))
		}
		page.Heading("Not counted. " + reason)
		page.List(listed)
	}
}

// grid has a row for each conversion and each unreadable column. What was not counted has no numbers.
func (a *Audit) grid() render.Grid {
	header := "file line column table source from to rows harmed example example_file example_row notes"
	grid := render.Grid{Header: strings.Fields(header)}
	for _, c := range a.Conversions {
		line, column := c.Span.Position()
		row := []string{c.Span.Source.Name, strconv.Itoa(line), strconv.Itoa(column), c.Table, c.Source, c.From, c.To}
		switch {
		case c.Uncounted != "":
			row = append(row, "", "", "", "", "")
		case c.Harmed == 0:
			row = append(row, fmt.Sprint(c.Rows), "0", "", "", "")
		default:
			first := c.Examples[0]
			row = append(row, fmt.Sprint(c.Rows), fmt.Sprint(c.Harmed), c.show(first), first.File, first.Place)
		}
		grid.Rows = append(grid.Rows, cellsOf(append(row, c.Uncounted+strings.Join(c.notes(), " "))...))
	}
	for _, u := range a.Unreadable {
		first := u.Examples[0]
		row := []string{"", "", "", u.Table, u.Column, "", u.Type, "", fmt.Sprint(u.Harmed)}
		grid.Rows = append(grid.Rows, cellsOf(append(row, first.Value.Text(), first.File, first.Place, u.verdict())...))
	}
	return grid
}

func cellsOf(texts ...string) []render.Cell {
	cells := render.Cells(texts...)
	for i := range cells {
		cells[i].Null = texts[i] == ""
	}
	return cells
}

// show gives an example's value without quotes.
func (c *Conversion) show(example Example) string {
	if c.casts.From.Kind.IsText() {
		return example.Value.Text()
	}
	return compare.Quote(c.session, c.casts.From, example.Value)
}
