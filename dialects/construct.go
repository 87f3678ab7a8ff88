package dialects

// Construct is a part of SQL that only some engines have. Its text completes "this engine does not allow ...".
type Construct string

// The constructs of calls and windows.
const (
	NamedArgument        Construct = "named arguments"
	AggregateFilter      Construct = "FILTER on an aggregate"
	OrderedAggregate     Construct = "ORDER BY in an aggregate"
	WithinGroup          Construct = "WITHIN GROUP"
	NullTreatment        Construct = "IGNORE NULLS or RESPECT NULLS"
	SubqueryInLambda     Construct = "a subquery in a lambda"
	NullInWhen           Construct = "a bare NULL as the test of a CASE"
	NamedWindow          Construct = "named windows"
	DistinctInWindow     Construct = "DISTINCT in a window function"
	DistinctInSorted     Construct = "DISTINCT in a window that has ORDER BY"
	FilterInWindow       Construct = "FILTER on a window function"
	OrderedInWindow      Construct = "ORDER BY in the arguments of a window function"
	FrameWithoutOrder    Construct = "a frame in a window that has no ORDER BY"
	RangeOffset          Construct = "a RANGE frame with an offset"
	RangeOfPeers         Construct = "a RANGE frame from the current row to the current row"
	GroupsFrame          Construct = "GROUPS frames"
	FrameExclusion       Construct = "EXCLUDE in a frame"
	ComputedFrameOffset  Construct = "a frame offset that is not a literal"
	ZeroFrameOffset      Construct = "a frame offset of 0"
	ReversedFrameOffsets Construct = "a frame that ends before it starts"
)

// The constructs of queries.
const (
	Qualify               Construct = "QUALIFY"
	QualifyWithoutWindow  Construct = "QUALIFY in a query that has no window function"
	WindowAliasInHaving   Construct = "the alias of a window function in the HAVING of a grouped query"
	AliasInGroupingHaving Construct = "an alias in HAVING where only HAVING has an aggregate"
	DistributeBy          Construct = "DISTRIBUTE BY, SORT BY or CLUSTER BY"
	GroupByAll            Construct = "GROUP BY ALL"
	KeysBesideSets        Construct = "other keys beside ROLLUP, CUBE or GROUPING SETS"
	ComputedKeyInSets     Construct = "an expression in ROLLUP, CUBE or GROUPING SETS"
	SetsWithoutKeys       Construct = "GROUPING SETS with no list of keys before it"
	WithRollup            Construct = "WITH ROLLUP"
	WithCube              Construct = "WITH CUBE, or GROUPING SETS after a list of keys"
	GroupingWithoutSets   Construct = "GROUPING without ROLLUP, CUBE or GROUPING SETS"
	AliasInSortAggregate  Construct = "an output column inside an aggregate in ORDER BY"
	ConvertedDistinctSort Construct = "SELECT DISTINCT ordered by an expression that is implicitly converted"
	IntersectAll          Construct = "INTERSECT ALL or EXCEPT ALL"
	RecursiveQuery        Construct = "WITH RECURSIVE"
	WideningRecursion     Construct = "a recursive query whose two parts give different types"
	DistinctWithGroupBy   Construct = "SELECT DISTINCT together with GROUP BY"
	SortedBranch          Construct = "ORDER BY or LIMIT before a set operator, without brackets"
	HavingWithoutGroups   Construct = "HAVING in a query that has no groups"
	AggregateOfSetKey     Construct = "an aggregate of a key of ROLLUP, CUBE or GROUPING SETS"
	WindowInOrderBy       Construct = "a window function in ORDER BY"
	LimitWithComma        Construct = "LIMIT with two numbers"
	CTEColumnList         Construct = "a list of column names after the name of a CTE"
	SubqueryInOn          Construct = "a subquery in the ON of a join"
	JoinAfterLateralView  Construct = "a join after LATERAL VIEW"
	LateralViewAfterJoin  Construct = "LATERAL VIEW after a join"
	NaturalJoin           Construct = "NATURAL JOIN"
	SemiJoin              Construct = "SEMI JOIN or ANTI JOIN"
	AntiJoin              Construct = "ANTI JOIN or RIGHT SEMI JOIN"
	LateralView           Construct = "LATERAL VIEW"
	LateralViewOuter      Construct = "LATERAL VIEW OUTER"
	LateralSubquery       Construct = "LATERAL before a subquery"
	OuterJoinToFunction   Construct = "an outer join to a table function"
	GeneratorInSelect     Construct = "a table function in the select list"
	GeneratorBesideItems  Construct = "a table function beside other select items"
	Pivot                 Construct = "PIVOT or UNPIVOT"
	InSeveralColumns      Construct = "IN with a subquery of several columns"
	AnyOrAll              Construct = "ANY or ALL in a comparison"
	UnnamedSubquery       Construct = "a subquery in FROM that has no alias"
	RepeatedTableName     Construct = "two tables of one name in a join"
	RepeatedCTEColumn     Construct = "a name twice in the column list of a CTE"
	ContainerJoinKey      Construct = "an ARRAY or a STRUCT as the key of a join"
	BareUsingColumn       Construct = "a column of USING without the name of its table"
	UsingOfTwoTypes       Construct = "USING with columns of different types"
	InnerJoinWithoutOn    Construct = "JOIN without ON or USING"
	OuterJoinWithoutOn    Construct = "an outer, semi or anti join without ON or USING"
)

// The constructs of subqueries that read a column of the query around them.
const (
	CorrelatedInequality   Construct = "a scalar subquery that is tied to the outer query by anything but ="
	CorrelatedOutsideWhere Construct = "an outer column outside the WHERE of a scalar subquery"
	CorrelatedGroups       Construct = "GROUP BY, a window or a join over the outer columns of a scalar subquery"
	CorrelatedJoin         Construct = "an outer column in the ON of a subquery's outer join"
	CorrelatedAggregateIn  Construct = "IN with a correlated subquery that aggregates"
	CorrelatedUnaggregated Construct = "a correlated scalar subquery that has no aggregate"
	CorrelatedLimit        Construct = "this LIMIT in a correlated subquery"
)

// The constructs of statements that change rows.
const (
	InsertWithoutPartition Construct = "an INSERT into a partitioned table with no PARTITION clause"
	PartialPartition       Construct = "a PARTITION clause that leaves out a partition column"
	WithAfterInsert        Construct = "WITH after INSERT"
	IntoTable              Construct = "the word TABLE after INSERT INTO"
	OverwriteWithoutTable  Construct = "INSERT OVERWRITE without the word TABLE"
	ValueForGenerated      Construct = "a value for a generated column"
	ChangeWithSource       Construct = "UPDATE ... FROM or DELETE ... USING"
	MultiTableInsert       Construct = "an INSERT into several tables"
	Merge                  Construct = "MERGE"
	MergeBySource          Construct = "WHEN NOT MATCHED BY SOURCE"
)
