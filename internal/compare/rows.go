package compare

import (
	"context"
	"encoding/binary"
	"hash/maphash"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/types"
)

// Agree reports whether two known outcomes are the same: both errors, or rows that mean the same.
// The order of rows counts only if the query asks for one.
func Agree(a, b *Outcome) bool {
	if a.Err != nil || b.Err != nil {
		return a.Err != nil && b.Err != nil
	}
	if len(a.Columns) != len(b.Columns) || len(a.Rows) != len(b.Rows) {
		return false
	}
	if (a.ordered && b.ordered) || len(a.Rows) == 1 {
		return FirstDifferentRow(a, b) < 0
	}
	keys := NewRowKeys(a, b)
	return keys.checksum(a) == keys.checksum(b)
}

// FirstDifferentRow gives the first position at which the outcomes do not all have the same row, or -1.
func FirstDifferentRow(outcomes ...*Outcome) int {
	keys := NewRowKeys(outcomes...)
	for index, row := range outcomes[0].Rows {
		key := string(keys.key(outcomes[0], row))
		for _, other := range outcomes[1:] {
			if index >= len(other.Rows) || string(keys.key(other, other.Rows[index])) != key {
				return index
			}
		}
	}
	return -1
}

// Subtree is some of the rows that a statement computes on the way to its result.
type Subtree struct {
	Relation analyzer.Relation
	Within   *analyzer.Result
	Database *eval.Database
}

// RowsDiffer runs two subtrees without holding their rows, and reports whether the rows differ in more than order.
// It reports false if it cannot tell, because one fails or they have different numbers of columns.
// Its error is a fault of castctl's own.
func RowsDiffer(ctx context.Context, a, b Subtree) (bool, error) {
	subtrees := [2]Subtree{a, b}
	var outcomes [2]*Outcome
	for i, subtree := range subtrees {
		outcomes[i] = &Outcome{Session: subtree.Within.Session}
		outcomes[i].Columns = script.Columns(subtree.Relation, subtree.Within.Session)
	}
	if len(outcomes[0].Columns) != len(outcomes[1].Columns) {
		return false, nil
	}
	keys := NewRowKeys(outcomes[:]...)
	var checksums [2]uint64
	for i, subtree := range subtrees {
		query := &analyzer.Result{
			Syntax:    subtree.Within.Syntax,
			Statement: &analyzer.Query{Relation: subtree.Relation},
			Session:   subtree.Within.Session,
		}
		_, err := subtree.Database.Run(ctx, query, func(row []types.Value) error {
			checksums[i] += keys.Hash(outcomes[i], row)
			return nil
		})
		if err != nil {
			return false, onlyInternal(err)
		}
	}
	return checksums[0] != checksums[1], nil
}

func onlyInternal(err error) error {
	if diag.From(err).Kind == diag.Internal {
		return err
	}
	return nil
}

// RowKeys gives equal keys to rows that mean the same, among some outcomes of one query.
type RowKeys struct {
	columns []columnKey
	seed    maphash.Seed
	buffer  []byte
}

// columnKey says how to compare a column, whose type may differ between the outcomes.
type columnKey struct {
	needsSpelling bool // the outcomes hold equal values in different forms
	mixesText     bool // it is text in only some of them
	padded        bool // it is CHAR in any of them
}

// NewRowKeys prepares to compare outcomes that have equally many columns.
func NewRowKeys(outcomes ...*Outcome) *RowKeys {
	columns := make([]columnKey, len(outcomes[0].Columns))
	for i := range columns {
		column := &columns[i]
		first := outcomes[0].Columns[i].Type
		for _, outcome := range outcomes {
			other := outcome.Columns[i].Type
			column.needsSpelling = column.needsSpelling || !heldAlike(first, other)
			column.mixesText = column.mixesText || mixesText(first, other)
			column.padded = column.padded || eitherIsChar(first, other)
		}
	}
	return &RowKeys{columns: columns, seed: maphash.MakeSeed()}
}

// heldAlike reports whether equal values of two types have the same types.AppendKey.
func heldAlike(a, b types.Type) bool {
	switch {
	case a.Kind.IsExact():
		return b.Kind.IsExact()
	case a.Kind.IsText():
		return b.Kind.IsText() && !eitherIsChar(a, b)
	case a.Kind.IsFloat(), a.Kind == types.Boolean, a.Kind == types.Date:
		return a.Kind == b.Kind
	}
	return false
}

// key is valid until the next call.
func (k *RowKeys) key(outcome *Outcome, row []types.Value) []byte {
	k.buffer = k.buffer[:0]
	for i, value := range row {
		column := k.columns[i]
		if !column.needsSpelling {
			k.buffer = types.AppendKey(k.buffer, value)
			continue
		}
		typed := Typed{Type: outcome.Columns[i].Type, Value: value, Zone: outcome.Session.Settings.Zone}
		if column.padded {
			typed.Type = asChar(typed.Type)
		}
		text := meaning(typed, column.mixesText)
		k.buffer = binary.AppendUvarint(k.buffer, uint64(len(text)))
		k.buffer = append(k.buffer, text...)
	}
	return k.buffer
}

// Hash gives a hash of the key of one of an outcome's rows.
func (k *RowKeys) Hash(outcome *Outcome, row []types.Value) uint64 {
	return maphash.Bytes(k.seed, k.key(outcome, row))
}

// checksum sums the hashes of the rows, so that their order does not count.
func (k *RowKeys) checksum(outcome *Outcome) uint64 {
	var sum uint64
	for _, row := range outcome.Rows {
		sum += k.Hash(outcome, row)
	}
	return sum
}
