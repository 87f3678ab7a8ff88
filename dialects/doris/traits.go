package doris

import (
	"strconv"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
)

func (d *dialect) Traits() dialects.Traits {
	return dialects.Traits{
		ColumnName:           func(_ int, text string) string { return text },
		ValuesColumnName:     func(position int) string { return "col_" + strconv.Itoa(position) },
		Constructs:           constructs,
		NullsLastDescending:  true,
		AliasesInGroupBy:     true,
		SelectedNamesWin:     true,
		OrdinalsInGroupBy:    true,
		OrdinalsInOrderBy:    true,
		GeneratorStructs:     true,
		EagerBranches:        !d.settings.On(shortCircuitSetting),
		FoldsCasts:           d.strict,
		MapFields:            true,
		IntervalsAreOperands: true,
		PhysicalPartitions:   true,
		LooseOrdinals:        true,
		LooseGrouping:        !d.hasSQLMode("ONLY_FULL_GROUP_BY") && !d.hasSQLMode("ANSI"),
		FirstNameSorts:       true,
		UsingKeepsLeft:       true,
		PartialCTENames:      true,
		WindowsInAggregates:  true,
		DistinctMakesGroups:  true,
		RewritesSubqueries:   true,
		TightNullability:     true,
		RetypesCastBranches:  true,
		SetsNeedRows:         true,
		SingularUnits:        true,
		MaxRecursion:         d.maxRecursion,
		Unmodelled:           d.unmodelled,
	}
}

func unparsed(advice string) dialects.Support { return dialects.Unparsed(diag.FromSource, advice) }

func refused(advice string) dialects.Support { return dialects.Refused(diag.FromSource, advice) }

const joinInstead = "Write the subquery as a join."

// The grammar is DorisParser.g4. WindowFunctionChecker has the rules of frames, and SubExprAnalyzer of subqueries.
var constructs = map[dialects.Construct]dialects.Support{
	dialects.NamedArgument:          unparsed("Give the arguments in order, without names."),
	dialects.AggregateFilter:        unparsed("Put the condition in a CASE inside the aggregate."),
	dialects.FilterInWindow:         unparsed("Put the condition in a CASE inside the aggregate."),
	dialects.WithinGroup:            unparsed("Write ORDER BY inside the brackets of the call."),
	dialects.NullTreatment:          unparsed("Give FIRST_VALUE or LAST_VALUE the second argument TRUE."),
	dialects.NamedWindow:            unparsed("Write the window in brackets after each OVER."),
	dialects.GroupsFrame:            unparsed("Use ROWS or RANGE."),
	dialects.FrameExclusion:         unparsed(""),
	dialects.FrameWithoutOrder:      refused("Add ORDER BY to the window, or leave out the frame."),
	dialects.RangeOffset:            refused("Use ROWS, or the bounds UNBOUNDED and CURRENT ROW."),
	dialects.RangeOfPeers:           refused("Add the sort keys to PARTITION BY instead."),
	dialects.ComputedFrameOffset:    refused("Write a whole number."),
	dialects.ZeroFrameOffset:        refused("Write CURRENT ROW."),
	dialects.ReversedFrameOffsets:   refused("Write the earlier bound first."),
	dialects.QualifyWithoutWindow:   refused("Use WHERE or HAVING."),
	dialects.AliasInGroupingHaving:  refused("Write the expression in place of its alias."),
	dialects.WindowAliasInHaving:    refused("Use QUALIFY."),
	dialects.DistributeBy:           unparsed("Leave it out, or use ORDER BY."),
	dialects.GroupByAll:             unparsed("List the keys."),
	dialects.KeysBesideSets:         unparsed("Write GROUPING SETS, with those keys in every set."),
	dialects.WithCube:               unparsed("Write GROUP BY CUBE (...) or GROUP BY GROUPING SETS (...)."),
	dialects.GroupingWithoutSets:    refused(""),
	dialects.IntersectAll:           refused("Leave out ALL."),
	dialects.WideningRecursion:      refused("Cast the columns of both parts to the same types."),
	dialects.NaturalJoin:            unparsed("Name the columns with USING."),
	dialects.LateralViewOuter:       unparsed("Use the function whose name ends in _outer, such as explode_outer."),
	dialects.LateralSubquery:        unparsed(""),
	dialects.Pivot:                  unparsed("Use CASE inside aggregates, or UNION ALL."),
	dialects.InSeveralColumns:       refused("Use EXISTS."),
	dialects.MultiTableInsert:       unparsed("Write one INSERT for each table."),
	dialects.AnyOrAll:               unparsed("Use IN, EXISTS, or a comparison with MIN or MAX."),
	dialects.UnnamedSubquery:        unparsed("Write a name after the closing bracket."),
	dialects.RepeatedTableName:      refused("Give one of them another alias."),
	dialects.RepeatedCTEColumn:      refused(""),
	dialects.OuterJoinWithoutOn:     unparsed("Add ON, or write CROSS JOIN."),
	dialects.IntoTable:              unparsed("Leave it out."),
	dialects.OverwriteWithoutTable:  unparsed("Write INSERT OVERWRITE TABLE."),
	dialects.ValueForGenerated:      refused("Write DEFAULT, or leave the column out."),
	dialects.CorrelatedInequality:   refused(joinInstead),
	dialects.CorrelatedOutsideWhere: refused(joinInstead),
	dialects.CorrelatedGroups:       refused(joinInstead),
	dialects.CorrelatedJoin:         refused(joinInstead),
	dialects.CorrelatedAggregateIn:  refused(joinInstead),
	dialects.CorrelatedLimit:        refused("Number the rows with ROW_NUMBER, and join."),
	dialects.MergeBySource:          unparsed(""),
}
