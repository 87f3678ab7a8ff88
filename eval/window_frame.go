package eval

import (
	"sort"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// frameBound is an analyzer.FrameBound with the positions of its values in the held row.
type frameBound struct {
	analyzer.FrameBound
	offset, edge, key int
}

// partition is the sorted rows of one partition, as one call sees them. It implements dialects.Partition.
type partition struct {
	spec *windowSpec
	call *windowCall
	rows []sortedRow
	// A peer group is a run of rows with equal sort keys. groupStarts ends with the number of rows.
	groupOf     []int
	groupStarts []int
}

func (p *partition) load(rows []sortedRow) error {
	p.rows = rows
	p.groupOf = p.groupOf[:0]
	p.groupStarts = p.groupStarts[:0]
	for i, row := range rows {
		if i == 0 || compareRows(p.spec.orderBy, rows[i-1].values, row.values) != 0 {
			p.groupStarts = append(p.groupStarts, i)
		}
		p.groupOf = append(p.groupOf, len(p.groupStarts)-1)
		if err := p.spec.start.check(row.values); err != nil {
			return err
		}
		if err := p.spec.end.check(row.values); err != nil {
			return err
		}
	}
	p.groupStarts = append(p.groupStarts, len(rows))
	return nil
}

// check refuses an offset that gives a row no frame.
func (b *frameBound) check(row []types.Value) error {
	switch {
	case b.Offset == nil:
	case b.Edge != nil:
		if row[b.edge].IsNull() && !row[b.key].IsNull() {
			return unsupported("a RANGE frame whose end is NULL or out of range", b.Offset.Info().Span)
		}
	case row[b.offset].IsNull() || row[b.offset].Int() < 0:
		return diag.Errorf(diag.Runtime, "a frame offset cannot be NULL or negative").At(b.Offset.Info().Span)
	}
	return nil
}

func (p *partition) Len() int { return len(p.rows) }

func (p *partition) EndsByRows() bool {
	return p.spec.Frame.Unit == parser.Rows && p.spec.end.Kind != parser.UnboundedFollowing
}

func (p *partition) IgnoresNulls() bool { return p.call.IgnoreNulls }

func (p *partition) Args(row int) []types.Value {
	return p.rows[row].values[p.call.firstArg:][:len(p.call.Args)]
}

func (p *partition) Peers(row int) (start, end int) {
	group := p.groupOf[row]
	return p.groupStarts[group], p.groupStarts[group+1]
}

func (p *partition) Frame(row int) (start, end int) {
	start, _ = p.rowsAt(&p.spec.start, row)
	_, end = p.rowsAt(&p.spec.end, row)
	return start, max(start, end)
}

// rowsAt gives the rows that lie exactly on a bound. A frame starts with the first of them, or ends with the last.
func (p *partition) rowsAt(bound *frameBound, row int) (start, end int) {
	count := len(p.rows)
	switch {
	case bound.Kind == parser.UnboundedPreceding:
		return 0, 0
	case bound.Kind == parser.UnboundedFollowing:
		return count, count
	case bound.Edge != nil:
		return p.rowsAtEdge(bound, row)
	}
	steps := 0
	if bound.Offset != nil {
		// An offset past the partition's size means the same as that size, and so cannot overflow.
		steps = int(min(p.rows[row].values[bound.offset].Int(), int64(count)))
	}
	if bound.Kind == parser.Preceding {
		steps = -steps
	}
	if p.spec.Frame.Unit == parser.Rows {
		return clamp(row+steps, count), clamp(row+steps+1, count)
	}
	group := p.groupOf[row] + steps
	groups := len(p.groupStarts) - 1
	return p.groupStarts[clamp(group, groups)], p.groupStarts[clamp(group+1, groups)]
}

// rowsAtEdge searches for the rows whose key equals a row's edge. For a NULL key those are the other NULLs.
func (p *partition) rowsAtEdge(bound *frameBound, row int) (start, end int) {
	order := p.spec.orderBy[0]
	edge := p.rows[row].values[bound.edge]
	compare := func(other int) int { return compareInOrder(order, p.rows[other].values[bound.key], edge) }
	start = sort.Search(len(p.rows), func(other int) bool { return compare(other) >= 0 })
	end = sort.Search(len(p.rows), func(other int) bool { return compare(other) > 0 })
	return start, end
}

func clamp(position, highest int) int { return max(0, min(position, highest)) }
