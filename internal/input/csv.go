package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/types"
)

// csvFormat is the layout of a delimited file.
type csvFormat struct {
	punctuation
	name       string
	names      []string
	width      int // of a row; one more than the names if each ends in a delimiter
	header     bool
	firstLine  int // of the header, or of the first row if there is none
	nulls      []string
	quotedNull bool // the file quotes every cell, so quotes do not make one text
	keepsEmpty bool // an empty row is a row of NULLs

	report     reporter
	headerText string   // the header's line, if it is unlikely to be a row too
	strayNulls []string // markers of NULL that are read as text, and so get a warning
	typedCells bool     // the cells come from a workbook, so their text is no marker or escape
}

const (
	hiveDelimiter = "\x01"
	nullMarker    = `\N`
)

func (f *csvFormat) columns() []string { return f.names }

func (f *csvFormat) describe() string {
	if !f.header {
		return fmt.Sprintf("with --no-header, the columns of %s are %s", f.name, listed(f.names))
	}
	const advice = "--no-header, --skip and --delimiter change how it is read"
	return fmt.Sprintf("line %d of %s names the columns %s; %s", f.firstLine, f.name, listed(f.names), advice)
}

// link is the position of a cell in the file, and of the column that it fills.
type link struct{ cell, column int }

// links finds the cell for each column that a request uses.
func (f *csvFormat) links(request eval.ReadRequest) ([]link, error) {
	declared := request.Declared
	// With no header, the cells are those of the declared columns, with or without the partitions.
	var inFile []int
	for column, name := range declared {
		if len(declared) == len(f.names) || !containsName(request.Partitions, name) {
			inFile = append(inFile, column)
		}
	}
	if declared != nil && !f.header && len(inFile) != len(f.names) {
		cells, columns := render.Count(len(f.names), "cell"), render.Count(len(inFile), "column")
		return nil, diag.Errorf(diag.Input, "the rows of %s have %s, and the table has %s", f.name, cells, columns).
			Hint("with --no-header they are matched by position")
	}
	var links []link
	for column, used := range request.Used {
		if !used {
			continue
		}
		position := column
		if declared != nil && f.header {
			var err error
			position, err = f.cellNamed(declared[column])
			if err != nil {
				return nil, err
			}
		} else if declared != nil {
			position = slices.Index(inFile, column)
		}
		links = append(links, link{cell: position, column: column})
	}
	return links, nil
}

// cellNamed gives the position of a name in the header.
func (f *csvFormat) cellNamed(name string) (int, error) {
	same := func(other string) bool { return strings.EqualFold(name, other) }
	position := slices.IndexFunc(f.names, same)
	if position < 0 {
		return 0, diag.Errorf(diag.Input, "%s has no column %s", f.name, name).
			Hint(diag.DidYouMean(name, f.names)).
			Hint(f.describe())
	}
	if slices.ContainsFunc(f.names[position+1:], same) {
		return 0, lineError(f.name, f.firstLine, "two columns are called %s", name)
	}
	return position, nil
}

// reader tries the plainReader on each row, and falls back on the splitter.
func (f *csvFormat) reader(request eval.ReadRequest) (rowReader, error) {
	links, err := f.links(request)
	if err != nil {
		return nil, err
	}
	plain := f.newPlainReader(links)
	mayBePlain := len(f.delimiter) == 1 && !f.escapes
	return func(rows chunk, row []types.Value, visit func(line int) error) error {
		f.inspect(rows)
		split := &splitter{punctuation: f.punctuation, chunk: rows, name: f.name}
		scratch := make([]cell, 0, f.width)
		for !split.done() {
			line := split.line
			next := 0
			if mayBePlain {
				next = plain.read(split.text, split.at, row)
			}
			if next > 0 {
				split.at = next
				split.line++
			} else {
				kept, err := f.read(split, scratch, links, row)
				if err != nil {
					return err
				}
				if !kept {
					continue
				}
			}
			if err := visit(line); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

// read fills row from the next row of any form, and reports false for one that is skipped.
func (f *csvFormat) read(split *splitter, scratch []cell, links []link, row []types.Value) (bool, error) {
	line, start := split.line, split.at
	cells, failure := split.row(scratch)
	if failure == nil && split.line > line+1 {
		f.warnOfJoinedLines(split.text[start:split.at], line)
	}
	switch {
	case failure != nil:
		return false, failure
	case len(cells) == len(f.names) && cells[0].raw != "":
		// The usual row needs neither of the tests below.
	case f.skips(cells):
		return false, nil
	case !f.fits(cells):
		return false, f.wrongWidth(line, cells)
	}
	for _, link := range links {
		row[link.column] = types.Value{}
		if cell := cells[link.cell]; !f.isNull(cell) {
			row[link.column] = types.NewText(f.textOf(cell))
		}
	}
	return true, nil
}

func (f *csvFormat) isNull(c cell) bool {
	return (!c.quoted || f.quotedNull) && slices.Contains(f.nulls, c.raw)
}

// isEmpty reports whether a row is a blank line, or has nothing but delimiters. DOS ends a file with \x1a.
func isEmpty(cells []cell) bool {
	if len(cells) == 1 {
		return !cells[0].quoted && strings.Trim(cells[0].raw, " \t\x1a") == ""
	}
	return !slices.ContainsFunc(cells, func(c cell) bool { return c.raw != "" || c.quoted })
}

// skips reports whether a row is empty and is not to be read as NULLs.
func (f *csvFormat) skips(cells []cell) bool {
	if f.keepsEmpty && len(cells) == f.width {
		return false
	}
	if f.quotedNull && !slices.ContainsFunc(cells, func(c cell) bool { return c.raw != "" }) {
		return true
	}
	return isEmpty(cells)
}

func (f *csvFormat) fits(cells []cell) bool {
	endsInDelimiter := len(cells) == f.width && cells[f.width-1].raw == ""
	return len(cells) == len(f.names) || endsInDelimiter
}

func (f *csvFormat) wrongWidth(line int, cells []cell) error {
	model := "the header"
	if !f.header {
		model = "the first row"
	}
	has := render.Count(len(cells), "cell")
	err := lineError(f.name, line, "the row has %s, and %s on line %d has %d", has, model, f.firstLine, len(f.names))
	if f.typedCells {
		return err
	}
	if len(cells) > len(f.names) && f.quotes {
		err = err.Hint("a cell that holds " + showDelimiter(f.delimiter) + " must be in double quotes")
	}
	if !f.escapes && slices.ContainsFunc(cells, func(c cell) bool { return strings.HasSuffix(c.raw, `\`) }) {
		err = err.Hint("if a backslash stands before a delimiter or line break that is part of a cell, give --escapes")
	}
	const advice = "--delimiter chooses another, and --skip passes over lines above the header"
	return err.Hint("the file was split at " + showDelimiter(f.delimiter) + "; " + advice)
}

func showDelimiter(delimiter string) string {
	return "'" + strings.Trim(fmt.Sprintf("%q", delimiter), `"`) + "'"
}

func listed(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
