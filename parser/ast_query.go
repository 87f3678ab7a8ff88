package parser

import (
	"strings"

	"github.com/castctl/castctl/diag"
)

// Query is a whole query. It is also a Statement, and in parentheses the Body of another query.
type Query struct {
	Node
	With    []CTE
	Body    Body
	OrderBy []OrderItem
	Limit   *Limit
	// Hints are the settings that SET_VAR hints change. Only a statement's outermost query has them.
	Hints []Setting
	// ToFile is set when INTO OUTFILE takes the rows.
	ToFile bool
}

// CTE is one query named by WITH.
type CTE struct {
	Name      Name
	Columns   []Name
	Query     *Query
	Recursive bool
}

// OrderItem is one key of an ORDER BY.
type OrderItem struct {
	Expr                  Expr
	Descending            bool
	NullsFirst, NullsLast bool // as written; neither leaves it to the dialect
}

// NoLimit is the Count of LIMIT ALL, of OFFSET alone, and of a count that is a placeholder.
const NoLimit = -1

// Limit is LIMIT, OFFSET or FETCH FIRST.
type Limit struct {
	Count, Offset int64
	HasComma      bool // it is written LIMIT offset, count
	WithTies      bool // rows that tie with the last one are kept too
}

// Body is a *Select, *Values, *SetOperation or *Query.
type Body interface {
	Place() diag.Span
	body()
}

// Select is one SELECT block.
type Select struct {
	Node
	Distinct bool
	Items    []SelectItem
	From     Table
	Where    Expr
	GroupBy  []Expr
	Having   Expr
	Qualify  Expr
	Windows  []*Window
	Layout   []Expr // the keys of DISTRIBUTE BY, SORT BY, CLUSTER BY and ZORDER BY
	Sorts    bool   // one of those orders the rows

	DistinctGroups bool        // GROUP BY DISTINCT
	DistributeBy   []Expr      // from DISTRIBUTE BY or CLUSTER BY
	SortBy         []OrderItem // from SORT BY or CLUSTER BY
	GroupOrder     []OrderItem // the keys of a GROUP BY that has ASC or DESC
}

// SelectItem is one entry of a select list. A table function may have several aliases.
type SelectItem struct {
	Expr    Expr
	Aliases []Name
}

// Values is a list of rows.
type Values struct {
	Node
	Rows [][]Expr
}

// SetOperator is UNION, INTERSECT or EXCEPT.
type SetOperator string

// The set operators.
const (
	Union     SetOperator = "UNION"
	Intersect SetOperator = "INTERSECT"
	Except    SetOperator = "EXCEPT"
)

// SetOperation combines the rows of two queries.
type SetOperation struct {
	Node
	Operator    SetOperator
	All         bool
	Left, Right Body
}

func (*Query) body()        {}
func (*Select) body()       {}
func (*Values) body()       {}
func (*SetOperation) body() {}

// Table is a *NamedTable, *DerivedTable, *FunctionTable, *Pivot, *Join or *UnknownTable.
type Table interface {
	Place() diag.Span
	table()
}

// QualifiedName is the name of a table or view, with any schema and catalog before it.
type QualifiedName struct {
	Node
	Parts []Name
}

// String gives the name in lower case, joined by dots.
func (n QualifiedName) String() string {
	if len(n.Parts) == 1 {
		return strings.ToLower(n.Parts[0].Text)
	}
	parts := make([]string, len(n.Parts))
	for i, part := range n.Parts {
		parts[i] = strings.ToLower(part.Text)
	}
	return strings.Join(parts, ".")
}

// Alias renames a table and perhaps its columns. Name.Text is empty if there is none.
type Alias struct {
	Name    Name
	Columns []Name
}

// NamedTable is a table, view or CTE.
type NamedTable struct {
	Node
	Name  QualifiedName
	Alias Alias
	// Modifier names a clause that picks some of the rows, such as TABLESAMPLE.
	Modifier string
	// AsOf is the time or version at which the table is read.
	AsOf Expr
	// Partitions are those that a PARTITION clause names, if that is the only Modifier.
	Partitions []Name
}

// UnknownTable is rows whose columns the text does not give: those of SHOW, or of a placeholder for a query.
type UnknownTable struct{ Node }

// DerivedTable is a subquery or VALUES in FROM.
type DerivedTable struct {
	Node
	Query   *Query
	Alias   Alias
	Lateral bool
}

// FunctionTable is UNNEST, a LATERAL VIEW or another table function. It sees the tables to its left.
type FunctionTable struct {
	Node
	Call        *Call
	Alias       Alias
	Ordinality  bool
	LateralView bool
	Outer       bool // LATERAL VIEW OUTER
	Unread      bool // the arguments are not expressions, and Call has none
}

// Pivot is PIVOT or UNPIVOT after a table.
type Pivot struct {
	Node
	Verb  string
	Input Table
	Alias Alias

	Aggregates   []SelectItem // of PIVOT
	ValueColumns []Name       // the columns that UNPIVOT makes for the values
	For          []Name       // the columns that PIVOT reads, or that UNPIVOT makes for the labels
	In           []PivotValue
	IncludeNulls bool
}

// PivotValue is one entry of a Pivot's IN list.
type PivotValue struct {
	Values []Expr // in UNPIVOT, each is a *Column
	Alias  Name   // in PIVOT
	Labels []Expr // what follows AS in UNPIVOT; a bare name is given as a string
}

// JoinKind says which rows a join keeps.
type JoinKind string

// The kinds of join. A cross join is an inner join with no condition.
const (
	InnerJoin     JoinKind = "INNER"
	LeftJoin      JoinKind = "LEFT"
	RightJoin     JoinKind = "RIGHT"
	FullJoin      JoinKind = "FULL"
	LeftSemiJoin  JoinKind = "LEFT SEMI"
	LeftAntiJoin  JoinKind = "LEFT ANTI"
	RightSemiJoin JoinKind = "RIGHT SEMI"
	RightAntiJoin JoinKind = "RIGHT ANTI"
)

// Join combines two tables.
type Join struct {
	Node
	Kind        JoinKind
	Left, Right Table
	On          Expr
	Using       []Name
	Natural     bool
	Cross       bool // written as CROSS JOIN
	Comma       bool // written as a comma
}

func (*NamedTable) table()    {}
func (*DerivedTable) table()  {}
func (*FunctionTable) table() {}
func (*Pivot) table()         {}
func (*UnknownTable) table()  {}
func (*Join) table()          {}
