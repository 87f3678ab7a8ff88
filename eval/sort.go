package eval

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/types"
)

const unlimited = math.MaxInt64

type sortedRow struct {
	values   []types.Value
	position int64 // in the input, which orders equal rows
	// ranks stand for the first keys while the rows are sorted, so that most comparisons need not fetch the values.
	ranks [2]int64
}

func compareRows(keys []analyzer.SortKey, a, b []types.Value) int {
	for _, key := range keys {
		if order := compareInOrder(key, a[key.Index], b[key.Index]); order != 0 {
			return order
		}
	}
	return 0
}

func compareInOrder(key analyzer.SortKey, left, right types.Value) int {
	reversed := key.Descending
	if left.IsNull() || right.IsNull() {
		reversed = key.NullsLast
	}
	if reversed {
		return types.Compare(right, left)
	}
	return types.Compare(left, right)
}

// sorter holds the first rows in some order: at most about twice as many as are wanted.
type sorter struct {
	keys   []analyzer.SortKey
	wanted int64
	memory *account
	rows   []sortedRow
	seen   int64
	worst  []types.Value // of the rows kept when they were last cut down
}

func (s *sorter) add(row []types.Value) error {
	s.seen++
	if s.worst != nil && compareRows(s.keys, row, s.worst) >= 0 {
		return nil
	}
	kept, err := s.memory.keep(row)
	if err != nil {
		return err
	}
	if len(s.rows) == cap(s.rows) {
		// Left to append, a long slice would grow in small steps, with a copy at each.
		s.rows = slices.Grow(s.rows, len(s.rows)+1)
	}
	s.rows = append(s.rows, sortedRow{values: kept, position: s.seen})
	if int64(len(s.rows)/2) < s.wanted {
		return nil
	}
	s.order()
	for _, dropped := range s.rows[s.wanted:] {
		_ = s.memory.charge(-RowSize(dropped.values)) // giving back cannot pass the limit
	}
	s.rows = s.rows[:s.wanted]
	s.worst = s.rows[s.wanted-1].values
	return nil
}

func (s *sorter) order() {
	ranked := s.rank()
	otherKeys := s.keys[ranked:]
	slices.SortFunc(s.rows, func(a, b sortedRow) int {
		for i := range ranked {
			if a.ranks[i] != b.ranks[i] {
				return cmp.Compare(a.ranks[i], b.ranks[i])
			}
		}
		if order := compareRows(otherKeys, a.values, b.values); order != 0 {
			return order
		}
		return cmp.Compare(a.position, b.position)
	})
}

// rank fills in the rows' ranks, and gives the number of leading keys for which every row has one.
func (s *sorter) rank() int {
	ranked := min(len(s.keys), len(sortedRow{}.ranks))
	for row := 0; row < len(s.rows) && ranked > 0; row++ {
		for i, key := range s.keys[:ranked] {
			rank, ok := rankOf(key, s.rows[row].values[key.Index])
			if !ok {
				ranked = i
				break
			}
			s.rows[row].ranks[i] = rank
		}
	}
	return ranked
}

// rankOf gives a number that sorts as a whole number or NULL does under a key. NULL takes one of the two ends.
func rankOf(key analyzer.SortKey, value types.Value) (int64, bool) {
	switch {
	case value.IsNull() && key.NullsLast:
		return math.MaxInt64, true
	case value.IsNull():
		return math.MinInt64, true
	}
	rank, scale, isWord := value.Word()
	if key.Descending {
		rank = ^rank
	}
	return rank, isWord && scale == 0 && rank != math.MinInt64 && rank != math.MaxInt64
}

// sort gives at least the first wanted rows.
func (c *compiler) sort(sort *analyzer.Sort, wanted int64) stream {
	input := c.relation(sort.Input)
	for _, key := range sort.Keys {
		markUsed(input.origins[key.Index])
	}
	return stream{origins: input.origins, rows: func(outer *frame, yield Yield) error {
		// The rows are held packed, so each key moves to its column's packed position.
		columns := packingOf(input.origins)
		keys := slices.Clone(sort.Keys)
		for i := range keys {
			keys[i].Index, _ = slices.BinarySearch(columns, keys[i].Index)
		}
		memory := c.account("sort", "with a LIMIT, only the first rows are held")
		defer memory.release()
		s := &sorter{keys: keys, wanted: wanted, memory: memory}
		if err := input.packed(outer, s.add); err != nil {
			return err
		}
		s.order()
		yield = input.unpacking(yield)
		for _, row := range s.rows {
			if err := c.step(); err != nil {
				return err
			}
			if err := yield(row.values); err != nil {
				return err
			}
		}
		return nil
	}}
}

// firstRows compiles a relation of which only so many rows will be read.
func (c *compiler) firstRows(relation analyzer.Relation, wanted int64) stream {
	switch r := relation.(type) {
	case *analyzer.Sort:
		return c.sort(r, wanted)
	case *analyzer.Project:
		return c.project(c.firstRows(r.Input, wanted), r.Exprs)
	}
	return c.relation(relation)
}

func (c *compiler) limit(limit *analyzer.Limit) stream {
	wanted := limit.Offset + limit.Count
	if limit.Count < 0 || wanted <= 0 || limit.Ties != nil {
		wanted = unlimited
	}
	input := c.firstRows(limit.Input, wanted)
	enough := errors.New("enough rows") // Each LIMIT has its own, so that it does not catch that of an outer one.
	return stream{origins: input.origins, rows: func(outer *frame, yield Yield) error {
		if limit.Count == 0 {
			return nil
		}
		position := -limit.Offset
		var last []types.Value // Under WITH TIES, it is the last row within the count.
		err := input.rows(outer, func(row []types.Value) error {
			position++
			if position <= 0 {
				return nil
			}
			if last != nil && compareRows(limit.Ties, last, row) != 0 {
				return enough
			}
			if err := yield(row); err != nil || position != limit.Count {
				return err
			}
			if limit.Ties == nil {
				return enough
			}
			last = detached(row)
			return nil
		})
		if errors.Is(err, enough) {
			return nil
		}
		return err
	}}
}
