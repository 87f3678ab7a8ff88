package spark

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// isWrite reports whether a context puts a value into a column.
func isWrite(context dialects.Context) bool { return context.Topic() == dialects.InsertTopic }

// stores reports whether INSERT converts between two types that CAST converts. Members are asked about separately.
func (d *dialect) stores(from, to types.Type) bool {
	source, target := from.Kind, to.Kind
	switch policy := d.settings.Text(storeSetting); {
	case policy == "legacy":
		return true
	case target.IsText():
		return !source.IsContainer()
	case policy == "strict":
		return widens(from, to)
	}
	return source == target || (source.IsNumber() && target.IsNumber()) || (source.IsTemporal() && target.IsTemporal())
}

// widens is Cast.canUpCast, for a target that is not text.
func widens(from, to types.Type) bool {
	switch source, target := from.Kind, to.Kind; {
	case source.IsExact() && target == types.Decimal:
		return holds(to, from)
	case source == types.Decimal && target.IsInteger():
		return from.Scale == 0 && from.Precision < hivelike.WholeDigits(to)
	case source.IsNumber() && target.IsNumber():
		return source <= target && target != types.Decimal
	case source == types.BigInt || target == types.BigInt:
		return source == types.TimestampLTZ || target == types.TimestampLTZ
	default:
		return source == target || (source.IsTemporal() && target.IsTimestamp())
	}
}

// fitColumn drops the spaces that a CHAR or VARCHAR column has no room for, and refuses any other excess.
func fitColumn(column types.Type) dialects.Convert {
	reason := fmt.Sprintf("The text is longer than the column's %d characters. Cut it with substr.", column.Length)
	tooLong := kernel.Overflow(reason)
	return func(v types.Value) (types.Value, *dialects.Fault) {
		kept := kernel.Cut(v.Text(), column.Length)
		if strings.TrimLeft(v.Text()[len(kept):], " ") != "" {
			return types.Value{}, tooLong
		}
		if column.Kind == types.Char {
			kept = kernel.Pad(kept, column.Length)
		}
		return types.NewText(kept), nil
	}
}

// dynamicOverwrite is in doubt because the answer depends on the kind of table, which a cluster's settings may choose.
func (d *dialect) dynamicOverwrite() dialects.Rule {
	if d.settings.Text(overwriteSetting) == "dynamic" {
		return dialects.Rule{}
	}
	return kernel.Assumed("Only the partitions that get rows are replaced, if this is a Hive table. " +
		"In any other table, Spark deletes the other partitions too. " +
		"To keep them, write SET spark.sql.sources.partitionOverwriteMode=dynamic.")
}

func (d *dialect) Inserting() dialects.Dialect { return d }

// tableClauses are the first words of the options that CREATE TABLE has.
var tableClauses = strings.Fields(`USING OPTIONS PARTITIONED CLUSTERED SORTED INTO ROW STORED LOCATION COMMENT
	TBLPROPERTIES WITH LIKE ON`)

func (d *dialect) CheckTable(table *dialects.Table) *diag.Error {
	if definition := table.Definition; definition != nil {
		for _, clause := range definition.Clauses {
			if !slices.Contains(tableClauses, clause.Text) {
				return kernel.FromSource("Remove it.").Refuse("a table has no %s clause in spark", clause.Text)
			}
		}
		if len(definition.Keys) > 0 {
			return kernel.FromSource("Remove it.").Refuse("a table has no key in spark")
		}
	}
	for _, column := range table.Columns {
		if err := hivelike.CheckColumnType(column); err != nil {
			return err.Because(diag.FromSource)
		}
	}
	return nil
}

// Store appends rows. What NULL does in a NOT NULL column depends on the table's format, so that is unsupported.
func (d *dialect) Store(table *dialects.Table) dialects.Store {
	appendRows := dialects.Append(table)
	return func(stored, inserted [][]types.Value) ([][]types.Value, []diag.Warning, *diag.Error) {
		rows, warnings, err := appendRows(stored, inserted)
		if err != nil {
			err = err.Hint("Delta and Iceberg tables refuse the row. Parquet and Hive tables ignore NOT NULL.")
			err.Kind = diag.Unsupported
		}
		return rows, warnings, err
	}
}
