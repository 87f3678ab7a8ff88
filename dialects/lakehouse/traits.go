package lakehouse

import (
	"strconv"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
)

func (d *dialect) Traits() dialects.Traits {
	return dialects.Traits{
		ColumnName:          func(_ int, text string) string { return text },
		ValuesColumnName:    func(position int) string { return "col" + strconv.Itoa(position+1) },
		Constructs:          constructs,
		NullsLastDescending: true,
		AliasesInGroupBy:    true,
		CastsKeepNames:      true,
		AliasesInSelect:     true,
		OrdinalsInGroupBy:   true,
		OrdinalsInOrderBy:   true,
		UsingKeepsSide:      true,
	}
}

func unconfirmed(what string) dialects.Support {
	return dialects.Unconfirmed("Lakehouse's manual does not show " + what + ". castctl takes it as Spark does.")
}

var constructs = map[dialects.Construct]dialects.Support{
	dialects.RecursiveQuery:   dialects.Refused(diag.Documented, "Join the table to itself, once for each level."),
	dialects.ContainerJoinKey: dialects.Refused(diag.Documented, "Join on its members, or on its JSON text."),
	dialects.NullTreatment:    unconfirmed("IGNORE NULLS"),
	dialects.GroupsFrame:      dialects.Unconfirmed("Lakehouse's manual has only ROWS and RANGE frames."),
	dialects.DistinctInWindow: dialects.Unconfirmed("Lakehouse's manual does not show DISTINCT in a window function."),
	dialects.UsingOfTwoTypes:  unconfirmed("USING with columns of different types"),
	dialects.LateralSubquery:  unconfirmed("LATERAL before a subquery"),
	dialects.Pivot:            unconfirmed("PIVOT or UNPIVOT"),
	dialects.MergeBySource:    unconfirmed("WHEN NOT MATCHED BY SOURCE"),
	dialects.MultiTableInsert: unconfirmed("an INSERT into several tables"),
}
