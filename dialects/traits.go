package dialects

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/types"
)

// Traits are the small choices about queries that need no code.
type Traits struct {
	// ColumnName names an unaliased expression, given its position from 0 and its text.
	ColumnName func(position int, text string) string
	// ValuesColumnName names a column of a VALUES table.
	ValuesColumnName func(position int) string
	// Constructs lists the parts of SQL that the engine refuses, or may not have. It accepts the others.
	Constructs map[Construct]Support

	NullsLastAscending  bool
	NullsLastDescending bool
	AliasesInGroupBy    bool // GROUP BY and HAVING see the select list's aliases.
	AliasesInHaving     bool // HAVING sees them, though GROUP BY does not.
	// NarrowAliases allows an alias in two places only: alone in GROUP BY, if it names a
	// plain column, and on the left of a HAVING that is one comparison.
	NarrowAliases bool
	// SelectedNamesWin lets the select list decide what a name in GROUP BY or HAVING means, if two tables have it.
	// In a query that does not group, it also decides what a name in HAVING means if one table has it.
	SelectedNamesWin  bool
	HavingGroups      bool // HAVING makes one group of all rows, even with no aggregate.
	CastsKeepNames    bool // An outer query can read an unaliased CAST(x AS T) by the name x.
	AliasesInSelect   bool // A select item sees the aliases before it.
	OrdinalsInGroupBy bool
	OrdinalsInOrderBy bool
	OrderByNeedsLimit Rule // If set, ORDER BY with no LIMIT raises this doubt.
	DynamicOverwrite  Rule // If set, an overwrite that takes a partition's value from the rows raises this doubt.
	MaxSetBranches    int  // Zero means no limit.
	MaxRecursion      int  // The engine stops a recursive query after this many rounds. Zero means that it does not.
	// DefaultFrameIsRows ends a sorted window's default frame at the current row, not at the last that ties with it.
	DefaultFrameIsRows bool
	// GroupingID is the lower-case name of a column that means grouping_id of all the keys, if the engine has one.
	GroupingID string
	// GeneratorStructs makes a table function's columns and a struct of them interchangeable:
	// one name takes several columns as a struct, and several names take a struct's fields.
	GeneratorStructs bool
	// LooseOrdinals makes a number in ORDER BY or GROUP BY a constant if the select list has no such item.
	LooseOrdinals bool
	// LooseGrouping lets a column that is not grouped by give the value of any row of its group.
	LooseGrouping bool
	// FirstNameSorts makes a name in ORDER BY that several select items have mean the first of them.
	FirstNameSorts bool
	// UsingKeepsLeft makes USING hide the right column and leave the left in its place. It merges nothing.
	UsingKeepsLeft bool
	// UsingKeepsSide makes the column of USING that of the left side, unconverted, or of the right in a RIGHT JOIN.
	// A FULL JOIN gives the COALESCE of the two, or with FullUsingKeepsLeft the left alone.
	UsingKeepsSide, FullUsingKeepsLeft bool
	// PartialCTENames lets a CTE name only its first columns.
	PartialCTENames bool
	// WindowsInAggregates allows a window function among an aggregate's arguments.
	WindowsInAggregates bool
	// DistinctMakesGroups lets HAVING aggregate the rows that SELECT DISTINCT folds into one.
	DistinctMakesGroups bool
	// RewritesSubqueries says that a correlated subquery must become a join, so the Correlated constructs apply.
	RewritesSubqueries bool
	// ConstantBoundsFirst computes a constant upper bound of BETWEEN even if the lower bound decides.
	ConstantBoundsFirst bool
	// TightNullability makes an aggregate over a group that must have rows, and a window function, NOT NULL
	// if their arguments are, unless the binding says that it can always give NULL.
	TightNullability bool
	// RetypesCastBranches types the DECIMAL arithmetic of a select list a second time, if that list is a branch
	// of a set operation and any of its columns needs a cast.
	RetypesCastBranches bool
	// SetsNeedRows makes ROLLUP, CUBE and GROUPING SETS give no rows for no input, not even a grand total.
	SetsNeedRows bool
	// BooleanConditions refuses a whole condition, as in WHERE or WHEN, that is not BOOLEAN already. IF still takes
	// NULL, and the dialect may convert the operand of NOT, or one operand of AND or OR if the other is BOOLEAN.
	BooleanConditions bool
	// SingularUnits refuses a plural such as DAYS as the bare unit of a call.
	SingularUnits bool
	// Unmodelled, if set, is a doubt on every statement: a setting is in force whose effect castctl does not model.
	Unmodelled Rule

	FoldsConstants bool // A constant that fails stops the query even if no row reaches it.
	FoldsCasts     bool // A cast of a literal that fails stops the query even if no row reaches it.
	EagerBranches  bool // CASE, IF and COALESCE compute every branch for every row.
	// FoldsSubqueries treats a constant that a subquery selects as a constant of the outer query, not as a column.
	FoldsSubqueries bool
	// InSeesNullsBeforeCasts makes IN with a subquery look for NULL before it converts the two sides.
	// A value that does not convert then matches nothing, and does not make the result NULL.
	InSeesNullsBeforeCasts bool
	// NullSkipsOperands leaves the operands after a NULL uncomputed, so they cannot fail.
	NullSkipsOperands    bool
	NullBounds           bool // BETWEEN is NULL if a bound is, whatever the other bound says.
	NullLowerBound       bool // BETWEEN is NULL if its lower bound is.
	JSONFields           bool // j.name means j['name'] for JSON.
	MapFields            bool // m.name means m['name'] for a MAP or a VARIANT.
	IntervalsAreOperands bool // An interval can be added to a date, but a query cannot give one.

	// DefaultPartition, if set, is what a text partition column stores for NULL or empty text, which name no folder.
	DefaultPartition *types.Value
	// HiveInserts holds INSERT to Hive's form: OVERWRITE needs the word TABLE and takes no column list,
	// and the values in PARTITION are no calls and come before its dynamic columns.
	HiveInserts        bool
	UnifyInsertRows    bool // The rows of INSERT ... VALUES get a common type before assignment.
	PhysicalPartitions bool // INSERT ... PARTITION (p1) names partitions, not columns.
}

// Support says what an engine makes of a Construct.
type Support struct {
	// Refusal is the kind of the engine's error. If it is empty the construct is accepted, and Rule is the doubt.
	Refusal diag.Kind
	// Rule says how this is known, and what to write instead.
	Rule Rule
}

// Unparsed is the Support of a construct that the engine's grammar lacks.
func Unparsed(basis diag.Basis, advice string) Support {
	return Support{Refusal: diag.Syntax, Rule: Rule{Text: advice, Basis: basis}}
}

// Refused is the Support of a construct that the engine reads and then refuses.
func Refused(basis diag.Basis, advice string) Support {
	return Support{Refusal: diag.Type, Rule: Rule{Text: advice, Basis: basis}}
}

// Unconfirmed is the Support of a construct that castctl accepts though no source says that the engine does.
func Unconfirmed(assumption string) Support {
	return Support{Rule: Rule{Text: assumption, Basis: diag.Assumed}}
}
