package hive

import (
	"strconv"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var defaultPartition = types.NewText("__HIVE_DEFAULT_PARTITION__")

func (d *dialect) Traits() dialects.Traits {
	return dialects.Traits{
		ColumnName:             func(position int, _ string) string { return "_c" + strconv.Itoa(position) },
		ValuesColumnName:       func(position int) string { return "col" + strconv.Itoa(position+1) },
		Constructs:             constructs,
		InSeesNullsBeforeCasts: true,
		GroupingID:             "grouping__id",
		NullsLastDescending:    true,
		AliasesInHaving:        true,
		CastsKeepNames:         true,
		OrdinalsInGroupBy:      d.settings.On(groupOrdinalsSetting) || d.settings.On(ordinalsSetting),
		OrdinalsInOrderBy:      d.settings.On(orderOrdinalsSetting) || d.settings.On(ordinalsSetting),
		FoldsConstants:         true,
		FoldsSubqueries:        true,
		NullLowerBound:         true,
		HiveInserts:            true,
		UnifyInsertRows:        true,
		DefaultPartition:       &defaultPartition,
		UsingKeepsSide:         true,
		FullUsingKeepsLeft:     true,
	}
}

func unparsed(advice string) dialects.Support { return dialects.Unparsed(diag.FromSource, advice) }

func refused(advice string) dialects.Support { return dialects.Refused(diag.FromSource, advice) }

var constructs = map[dialects.Construct]dialects.Support{
	dialects.BareUsingColumn:      refused("Put the name of its table before it, or join with ON."),
	dialects.NamedArgument:        unparsed("Write the arguments in order."),
	dialects.AggregateFilter:      unparsed("Put a CASE inside the aggregate."),
	dialects.FilterInWindow:       unparsed("Put a CASE inside the function."),
	dialects.OrderedAggregate:     unparsed("Sort the result with SORT_ARRAY."),
	dialects.OrderedInWindow:      unparsed("Put ORDER BY after OVER."),
	dialects.WithinGroup:          unparsed("Sort the result with SORT_ARRAY."),
	dialects.NullTreatment:        unparsed("Write FIRST_VALUE(x, true) or LAST_VALUE(x, true)."),
	dialects.NullInWhen:           refused("Write FALSE."),
	dialects.GroupsFrame:          unparsed("Use ROWS or RANGE."),
	dialects.FrameExclusion:       unparsed("Leave out EXCLUDE."),
	dialects.ComputedFrameOffset:  unparsed("Write a number."),
	dialects.ZeroFrameOffset:      refused("Write CURRENT ROW."),
	dialects.ReversedFrameOffsets: refused("Put the earlier bound first."),

	dialects.Qualify:              unparsed("Filter in an outer query."),
	dialects.WindowAliasInHaving:  refused("Filter in an outer query."),
	dialects.GroupByAll:           unparsed("List the keys."),
	dialects.KeysBesideSets:       unparsed("List the keys, and then every set after GROUPING SETS."),
	dialects.SetsWithoutKeys:      unparsed("List the keys first: GROUP BY a, b GROUPING SETS (...)."),
	dialects.RecursiveQuery:       unparsed("Join the table once for each level."),
	dialects.NaturalJoin:          unparsed("Write ON. Hive may take NATURAL for an alias, and join all rows."),
	dialects.HavingWithoutGroups:  refused("Write WHERE, or filter in an outer query."),
	dialects.AggregateOfSetKey:    refused("Select the column twice in a subquery, and aggregate the copy."),
	dialects.CTEColumnList:        unparsed("Give the columns aliases in its select list."),
	dialects.SubqueryInOn:         refused("Move the test to WHERE, or join the subquery as a table."),
	dialects.JoinAfterLateralView: refused("Put the LATERAL VIEW in a subquery, and join that."),
	dialects.LateralViewAfterJoin: unparsed("Put the join in a subquery, and write LATERAL VIEW after that."),
	dialects.DistinctWithGroupBy:  refused("Leave out DISTINCT, or apply it in an outer query."),
	dialects.SortedBranch:         unparsed("Put the branch in brackets."),
	dialects.AntiJoin:             unparsed("Write NOT EXISTS."),
	dialects.LateralSubquery:      unparsed("Write a join, or LATERAL VIEW."),
	dialects.GeneratorBesideItems: refused("Write LATERAL VIEW."),
	dialects.Pivot:                unparsed("Write an aggregate of a CASE for each column."),
	dialects.InSeveralColumns:     refused("Write EXISTS."),
	dialects.AnyOrAll:             unparsed("Write IN or EXISTS, or compare with MIN or MAX."),
	dialects.UnnamedSubquery:      unparsed("Write a name after the closing bracket."),
	dialects.RepeatedTableName:    refused("Give each an alias."),

	dialects.PartialPartition: refused("Name every partition column in the clause."),
	dialects.WithAfterInsert:  unparsed("Put the WITH clause before INSERT."),
	dialects.ChangeWithSource: unparsed("Write MERGE."),
	dialects.MergeBySource:    unparsed("Write a DELETE with NOT EXISTS."),
}

// CheckCall refuses a frame for the functions that take none, and a COUNT of no or several values.
func (d *dialect) CheckCall(call *parser.Call, _ bool) *diag.Error {
	switch call.Name {
	case "row_number", "rank", "dense_rank", "percent_rank", "cume_dist", "ntile", "lag", "lead":
		if call.Over != nil && call.Over.Frame != nil {
			return kernel.FromSource("Leave out ROWS or RANGE.").Refuse("%s takes no frame in hive", call.Name)
		}
	case "count":
		if len(call.Args) == 0 || (len(call.Args) > 1 && !call.Distinct) {
			rule := kernel.FromSource("Write COUNT(*), COUNT(x) or COUNT(DISTINCT x, y).")
			return rule.Refuse("count takes one argument in hive, not %d", len(call.Args))
		}
	}
	if call.Over != nil && isRangeBesideRow(call.Over.Frame) {
		err := diag.Errorf(diag.Unsupported, "castctl does not model a RANGE frame that leaves out its own row in hive")
		return err.Hint("Hive leaves out the rows that lie exactly on the nearer bound, unlike other engines.")
	}
	return nil
}

func isRangeBesideRow(frame *parser.Frame) bool {
	if frame == nil || frame.Unit != parser.Range {
		return false
	}
	return frame.Start.Kind == parser.Following || frame.End.Kind == parser.Preceding
}
