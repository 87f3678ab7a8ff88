package maxcompute

import (
	"strconv"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
)

func (d *dialect) Traits() dialects.Traits {
	name := func(position int) string { return "_c" + strconv.Itoa(position) }
	traits := dialects.Traits{
		ColumnName:          func(position int, _ string) string { return name(position) },
		ValuesColumnName:    name,
		Constructs:          constructs,
		GroupingID:          "grouping__id",
		MaxRecursion:        d.maxRecursion(),
		NullsLastDescending: true,
		AliasesInGroupBy:    true,
		CastsKeepNames:      true,
		OrdinalsInGroupBy:   d.hive || d.settings.On(groupOrdinalsSetting),
		OrdinalsInOrderBy:   true,
		MaxSetBranches:      256,
		DefaultFrameIsRows:  !d.hive,
		FoldsConstants:      true,
		NullBounds:          true,
		JSONFields:          true,
		HiveInserts:         true,
	}
	if d.settings.On(limitRequiredSetting) {
		traits.OrderByNeedsLimit = kernel.Assumed(
			"Many projects refuse ORDER BY without LIMIT. Add a LIMIT, or SET " + limitRequiredSetting + "=false.")
	}
	return traits
}

// maxRecursion reads its setting as the engine does, which lowers a value above 100.
func (d *dialect) maxRecursion() int {
	const mostRounds = 100
	rounds, err := strconv.Atoi(d.settings.Text(recursionSetting))
	if err != nil || rounds < 1 {
		return mostRounds
	}
	return min(rounds, mostRounds)
}

func unconfirmed(what string) dialects.Support {
	return dialects.Unconfirmed("MaxCompute's manual does not show " + what + ". castctl takes it as standard SQL.")
}

var constructs = map[dialects.Construct]dialects.Support{
	dialects.DistinctInSorted:       dialects.Refused(diag.Documented, "Leave out ORDER BY, or DISTINCT."),
	dialects.NamedArgument:          unconfirmed("named arguments"),
	dialects.LateralSubquery:        unconfirmed("LATERAL before a subquery"),
	dialects.UsingOfTwoTypes:        unconfirmed("USING with columns of different types"),
	dialects.MergeBySource:          unconfirmed("WHEN NOT MATCHED BY SOURCE"),
	dialects.InsertWithoutPartition: dialects.Refused(diag.Documented, "Write PARTITION (...) after its name."),
}
