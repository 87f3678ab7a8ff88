// Package compare holds what one engine makes of a statement, and tells whether another's outcome means the same.
// It also words the rules that lead to an outcome.
package compare

import (
	"cmp"
	"context"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/types"
)

// Outcome is what one engine makes of one statement: rows or an error. Only a query has columns.
type Outcome struct {
	Session *dialects.Session
	script.Result
	Err *diag.Error

	ordered bool // the query asks for an order
}

// Unknown reports whether castctl cannot tell what the engine would do.
func (o *Outcome) Unknown() bool { return o.Err != nil && IsGap(o.Err) }

// At gives one cell.
func (o *Outcome) At(row, column int) Typed {
	return Typed{Type: o.Columns[column].Type, Value: o.Rows[row][column], Zone: o.Session.Settings.Zone}
}

// Execute runs an analyzed statement and holds its rows.
func Execute(ctx context.Context, db *eval.Database, analyzed *analyzer.Result, session *dialects.Session) *Outcome {
	outcome := &Outcome{Session: session}
	maxBytes := cmp.Or(db.Memory, eval.DefaultMemory)
	var heldBytes int64
	warnings, err := db.Run(ctx, analyzed, func(row []types.Value) error {
		heldBytes += eval.RowSize(row)
		if heldBytes > maxBytes {
			err := diag.Errorf(diag.Limit, "castctl compares results of at most %d MiB", maxBytes>>20)
			return err.Hint("select fewer columns, aggregate, or raise --memory")
		}
		kept := make([]types.Value, len(row))
		for i, value := range row {
			kept[i] = value.Detach()
		}
		outcome.Rows = append(outcome.Rows, kept)
		return nil
	})
	outcome.Warnings = warnings
	if err != nil {
		outcome.Rows = nil
		outcome.Err = diag.From(err)
	} else if query, ok := analyzed.Statement.(*analyzer.Query); ok {
		outcome.Columns = script.Columns(query.Relation, session)
		outcome.ordered = SortOf(query.Relation) != nil
	}
	return outcome
}

// SortOf gives the ORDER BY that a relation's rows are in, or nil.
func SortOf(relation analyzer.Relation) *analyzer.Sort {
	switch relation := relation.(type) {
	case *analyzer.Sort:
		return relation
	case *analyzer.Limit:
		return SortOf(relation.Input)
	case *analyzer.Project:
		return SortOf(relation.Input)
	}
	return nil
}

// RunScript gives the outcome of the last statement of a script, on an empty database.
func RunScript(ctx context.Context, session *dialects.Session, sql string) *Outcome {
	result, err := script.Last(ctx, session, sql)
	if err != nil {
		return &Outcome{Session: session, Err: diag.From(err)}
	}
	return &Outcome{Session: session, Result: *result}
}

// HasValue reports whether there is a row, and so no error.
func (o *Outcome) HasValue() bool { return len(o.Rows) > 0 }

// Value gives the first cell, or NULL if there is none.
func (o *Outcome) Value() types.Value {
	if !o.HasValue() {
		return types.Value{}
	}
	return o.Rows[0][0]
}

// Failed reports whether a value stopped the statement, and not its syntax, its types or a gap in castctl.
func (o *Outcome) Failed() bool { return o.Err != nil && IsFailure(o.Err) }

// IsFailure reports whether an error, which may be nil, is the engine's answer to a value.
func IsFailure(err error) bool { return hasKind(err, diag.Conversion, diag.Runtime) }

// IsGap reports whether an error, which may be nil, says that castctl cannot tell what the engine would do.
func IsGap(err error) bool { return hasKind(err, diag.Unsupported, diag.Limit, diag.Internal) }

func hasKind(err error, kinds ...diag.Kind) bool {
	return err != nil && slices.Contains(kinds, diag.From(err).Kind)
}

// Nulled reports whether a value, or a member of one, silently became NULL on the way.
func (o *Outcome) Nulled() bool {
	return slices.ContainsFunc(o.Warnings, func(w diag.Warning) bool { return w.Kind == diag.BecameNull })
}

// Doubt gives the basis of an assumed or disputed rule that the outcome rests on, or "".
func (o *Outcome) Doubt() diag.Basis {
	if o.Err != nil && o.Err.Basis.Doubtful() {
		return o.Err.Basis
	}
	for _, warning := range o.Warnings {
		if warning.Basis.Doubtful() {
			return warning.Basis
		}
	}
	return ""
}

// IsRefusal reports whether a problem is the engine's refusal, and not a gap in castctl or in what it was given.
func IsRefusal(problem *diag.Error) bool {
	return !IsGap(problem) && (problem.Missing.What == "" || problem.Missing.What == "column")
}
