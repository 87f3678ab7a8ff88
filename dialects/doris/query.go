package doris

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// CheckCall follows WindowFunctionChecker: a ranking function takes only the frame that it has anyway.
func (d *dialect) CheckCall(call *parser.Call, _ bool) *diag.Error {
	if call.OrderBy != nil && !call.WithinGroup && !strings.Contains(call.Name, "group_concat") {
		rule := kernel.FromSource("Only GROUP_CONCAT takes it. Sort an array afterwards with ARRAY_SORTBY.")
		return rule.Refuse("%s cannot have ORDER BY among its arguments", call.Name)
	}
	if call.Over == nil || call.Over.Frame == nil {
		return nil
	}
	frame := call.Over.Frame
	isRunning := frame.Start.Kind == parser.UnboundedPreceding && frame.End.Kind == parser.CurrentRow
	allowed := true
	switch call.Name {
	case "lag", "lead":
		allowed = false
	case "rank", "dense_rank", "percent_rank", "cume_dist":
		allowed = isRunning && frame.Unit == parser.Range
	case "row_number", "ntile":
		allowed = isRunning && frame.Unit == parser.Rows
	}
	if allowed {
		return nil
	}
	return kernel.FromSource("Leave out the frame.").Refuse("%s cannot have this frame", call.Name).At(frame.Span)
}

// ChooseFrame starts FIRST_VALUE at the current row itself, not at the first row that ties with it.
func (d *dialect) ChooseFrame(call *parser.Call) *parser.Frame {
	written := call.Over.Frame
	if call.Name != "first_value" || len(call.Args) != 1 || written == nil {
		return written
	}
	frame := *written
	if frame.Start.Kind == parser.CurrentRow && frame.End.Kind == parser.UnboundedFollowing {
		frame.Unit = parser.Rows
	}
	return &frame
}

// CheckChange follows UpdateCommand, DeleteFromUsingCommand and MergeIntoCommand.
func (d *dialect) CheckChange(table *dialects.Table, change *parser.Change) *diag.Error {
	isPlainDelete := change.Verb == "DELETE" && change.Source == nil
	definition := table.Definition
	if !isOLAP(definition) {
		return nil
	}
	if isPlainDelete {
		return d.checkDelete(table, change.Where)
	}
	if definition.KeyModel != "UNIQUE" {
		rule := kernel.FromSource("Define the table with UNIQUE KEY, or rewrite it with INSERT OVERWRITE TABLE.")
		return rule.Refuse("this %s needs a UNIQUE KEY table, and %s is not one", change.Verb, table.Name)
	}
	if change.Verb == "MERGE" && definition.Properties["enable_unique_key_merge_on_write"] == "false" {
		rule := kernel.FromSource("Define the table with enable_unique_key_merge_on_write set to true.")
		return rule.Refuse("MERGE needs a merge-on-write table, and %s is not one", table.Name)
	}
	for _, action := range change.Actions {
		for _, assignment := range action.Assignments {
			if action.Kind == parser.UpdateAction && hasName(definition.Keys, assignment.Column.Text) {
				rule := kernel.FromSource("Insert the row with its new key, and delete the old row.")
				return rule.Refuse("key %s cannot be updated", assignment.Column.Text).At(assignment.Column.Span)
			}
		}
	}
	return nil
}

// checkDelete follows DeleteFromCommand. Only a UNIQUE table can delete by a condition that storage cannot hold.
func (d *dialect) checkDelete(table *dialects.Table, condition parser.Expr) *diag.Error {
	model, keys := keyModel(table)
	if model == "UNIQUE" || !isNative(table.Definition) {
		return nil
	}
	for _, name := range columnsIn(condition) {
		index := table.Index(name.Text)
		if index < 0 {
			continue
		}
		t := table.Columns[index].Type
		if t.Kind.IsContainer() || t.Kind.IsFloat() || isSketch(t.Kind) {
			rule := kernel.FromSource("Delete by other columns, or define the table with UNIQUE KEY.")
			return rule.Refuse("cannot delete by %s %s from %s", name.Text, d.TypeName(t), table.Name).At(name.Span)
		}
		if model == "AGGREGATE" && index >= keys {
			rule := kernel.FromSource("An AGGREGATE table deletes only by its keys.")
			return rule.Refuse("cannot delete by %s from %s", name.Text, table.Name).At(name.Span)
		}
	}
	return nil
}

// columnsIn gives the column names among the operands of an expression's operators and calls.
func columnsIn(expr parser.Expr) []parser.Name {
	var operands []parser.Expr
	switch syntax := parser.Unparen(expr).(type) {
	case *parser.Column:
		return syntax.Parts[len(syntax.Parts)-1:]
	case *parser.Operation:
		operands = syntax.Operands
	case *parser.Call:
		operands = syntax.Args
	}
	var names []parser.Name
	for _, operand := range operands {
		names = append(names, columnsIn(operand)...)
	}
	return names
}

// isNative reports a table that Doris stores itself, and whose definition says how.
// One that has only columns is most often a sketch, so the rules of layout are not held against it.
func isNative(definition *parser.CreateTable) bool {
	return isOLAP(definition) && definition.Clauses != nil
}

func isOLAP(definition *parser.CreateTable) bool {
	if definition == nil || definition.External || definition.Like != nil {
		return false
	}
	return definition.Engine.Text == "" || strings.EqualFold(definition.Engine.Text, "olap")
}

func hasName(names []parser.Name, wanted string) bool {
	return slices.ContainsFunc(names, func(name parser.Name) bool { return strings.EqualFold(name.Text, wanted) })
}

// HiddenColumn gives the columns that the engine adds to a table. Which of them it has depends on its properties.
func (d *dialect) HiddenColumn(table *dialects.Table, name string) (types.Type, bool) {
	if !strings.HasPrefix(name, "__") {
		return types.Type{}, false
	}
	mayBeUnique := !isOLAP(table.Definition) || table.Definition.KeyModel == "UNIQUE"
	switch strings.ToUpper(name) {
	case "__DORIS_DELETE_SIGN__":
		return types.Of(types.TinyInt), mayBeUnique
	case "__DORIS_VERSION_COL__":
		return bigintType, mayBeUnique
	case "__DORIS_SKIP_BITMAP_COL__":
		return bitmapType, mayBeUnique
	case "__DORIS_SEQUENCE_COL__":
		return types.Type{}, mayBeUnique
	case "__DORIS_ROW_STORE_COL__":
		return stringType, true
	}
	return types.Type{}, false
}
