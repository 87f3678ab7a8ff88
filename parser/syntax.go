package parser

// Limits on what is read. Past one comes a limit error.
const (
	MaxInputBytes   = 32 << 20
	MaxTokens       = 1_000_000 // in one statement
	MaxLiteralBytes = 16 << 20
	MaxNumberDigits = 2000
	MaxNesting      = 400    // of brackets, calls, CASE, subqueries and types
	MaxChain        = 10_000 // operators, joins or set operations in a row
)

// Operator is an operator, or a piece of syntax that a dialect binds like one.
type Operator string

// The operators.
const (
	Negate    Operator = "unary -"
	Plus      Operator = "unary +"
	BitNot    Operator = "~"
	Bang      Operator = "!" // appears in the tree as Not
	Not       Operator = "NOT"
	Add       Operator = "+"
	Subtract  Operator = "-"
	Multiply  Operator = "*"
	Divide    Operator = "/"
	Remainder Operator = "%"
	Mod       Operator = "MOD" // appears in the tree as Remainder
	IntDivide Operator = "DIV"
	BitAnd    Operator = "&"
	BitOr     Operator = "|"
	BitXor    Operator = "^"
	Concat    Operator = "||"

	Equal           Operator = "="
	DoubleEqual     Operator = "==" // appears in the tree as Equal
	NotEqual        Operator = "<>"
	Less            Operator = "<"
	LessOrEqual     Operator = "<="
	Greater         Operator = ">"
	GreaterOrEqual  Operator = ">="
	NullSafeEqual   Operator = "<=>"
	DistinctFrom    Operator = "IS DISTINCT FROM" // appears in the tree as NullSafeEqual, negated as needed
	IsNull          Operator = "IS NULL"
	IsTrue          Operator = "IS TRUE"
	IsFalse         Operator = "IS FALSE"
	IsUnknown       Operator = "IS UNKNOWN"
	BetweenOperator Operator = "BETWEEN"
	InOperator      Operator = "IN"
	LikeOperator    Operator = "LIKE"
	ILike           Operator = "ILIKE"
	RLike           Operator = "RLIKE" // also spelled REGEXP
	Match           Operator = "MATCH" // any full-text search, such as MATCH_ANY

	And       Operator = "AND"
	DoubleAnd Operator = "&&" // appears in the tree as And
	Xor       Operator = "XOR"
	Or        Operator = "OR"

	// These bind tighter than any other and need no entry in Syntax.Precedence.
	Subscript  Operator = "[]"
	AtTimeZone Operator = "AT TIME ZONE"
	MakeArray  Operator = "[...]"    // [a, b] and ARRAY[a, b]
	MakeMap    Operator = "{k:v}"    // operands are key, value, key, value
	MakeStruct Operator = "{...}"    // {a, b}
	MakeRow    Operator = "(..., .)" // (a, b)
)

// IsComparison reports whether the operator compares two values.
func (op Operator) IsComparison() bool {
	return op.IsOrdering() || op == Equal || op == NotEqual || op == NullSafeEqual
}

// IsOrdering reports whether the operator is one of < <= > >=.
func (op Operator) IsOrdering() bool {
	return op == Less || op == LessOrEqual || op == Greater || op == GreaterOrEqual
}

// Feature is a piece of syntax that only some dialects have.
type Feature uint32

// The features.
const (
	DoubleQuotedNames       Feature = 1 << iota // "a" is a name; otherwise it is a string
	BacktickNames                               // `a`
	BackslashEscapes                            // \' does not end a string
	DoubledQuotes                               // '' inside a string is one quote
	AdjacentStrings                             // 'a' 'b' is 'ab'
	RawStrings                                  // r'a\b'
	UnicodeStrings                              // U&'\2603'
	LeadingPoint                                // .5
	HashComments                                // # to the end of the line
	FullWidthPunctuation                        // ，；（） stand for their ASCII forms
	UnicodeNames                                // unquoted names may hold letters beyond ASCII
	DoubleColonCast                             // x::T
	TryCast                                     // TRY_CAST(x AS T)
	BracketArrays                               // [1, 2]
	KeywordArrays                               // ARRAY[1, 2]
	BraceLiterals                               // {k: v} and {a, b}
	TimeZoneOperator                            // x AT TIME ZONE z
	QuantifiedLike                              // x LIKE ANY (a, b)
	PipesAreOr                                  // || is OR, at the precedence given for Concat
	SinglePredicate                             // a = b = c is an error
	MinusSetOperator                            // MINUS is EXCEPT
	TrailingClausesBindLast                     // ORDER BY and LIMIT after a set operation belong to its last branch
	FlatSetOperators                            // INTERSECT binds no tighter than UNION
	FlatCommaJoins                              // a comma binds as tightly as JOIN
	SettingHints                                // /*+ SET_VAR(name = value) */ changes a setting for one statement
	ConvertCast                                 // CONVERT(x, T)
	BareValues                                  // FROM (1, 'a'), (2, 'b'), with no VALUES
	ArraySlices                                 // a[i:n] is array_slice(a, i, n)
	// MySQLForms are FROM DUAL, GROUP BY x DESC, INTERVAL(x, ...), COLLATE, INTO OUTFILE and singular units.
	MySQLForms
	// BracketHints are [word] after a table, before a call's arguments, and after PARTITION BY.
	BracketHints
	// BareIntervals are a literal and a unit with no INTERVAL before them, as in day + 30 days.
	BareIntervals
)

// Syntax is what the parser must know about a dialect.
type Syntax struct {
	Features Feature
	// Precedence lists every operator that the dialect has, in levels from the tightest.
	Precedence [][]Operator
	// TrailingCommas lets a select list end with a comma.
	TrailingCommas bool
	// TrimCharactersFirst gives TRIM(c FROM x) as trim(c, x), for an engine whose call has that order.
	TrimCharactersFirst bool
	// NumberSuffixes are upper case, such as "L" and "BD".
	NumberSuffixes []string
	// Escape reads the escape that follows a backslash at the start of rest, and gives what it
	// stands for and how many bytes of rest it took. It is needed with BackslashEscapes.
	Escape func(rest string) (text string, size int, ok bool)
	// TypedLiteral reports whether an upper-case word before a string makes a literal, as DATE does.
	TypedLiteral func(word string) bool
}

// Has reports whether the dialect has a feature.
func (s *Syntax) Has(feature Feature) bool { return s.Features&feature != 0 }

// Options are the choices that do not depend on the dialect.
type Options struct {
	// Variables fill the placeholders ${name}, $name$ and {name}, wherever they stand.
	Variables map[string]string
	// Templates makes a string that holds an unfilled placeholder an unknown value, not text.
	Templates bool
	// BareExpressions reads a statement that is only an expression as a SELECT of it.
	BareExpressions bool
}
