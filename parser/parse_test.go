package parser_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/parser"
)

func mustParse(t *testing.T, sql string) parser.Statement {
	t.Helper()
	entries := parse(sql, testSyntax(), parser.Options{})
	if len(entries) != 1 || entries[0].Err != nil {
		t.Fatalf("%s: %d statements; the first gives %v", sql, len(entries), entries[0].Err)
	}
	return entries[0].Statement
}

// Most of these are what TiDB alone refuses or silently misreads.
func TestExpressions(t *testing.T) {
	for _, test := range []treeCase{
		{"1Y", "'1'Y"},
		{"-128Y", "'-128'Y"},
		{"3.14F", "'3.14'F"},
		{"100bd", "'100'BD"},
		{"DATETIME '2020'", "'2020'DATETIME"},
		{"'it''s'", "'it's'"},
		{`U&'\2603'`, "'☃'"},
		{"/*! 2 + */ 1", "'1'"},
		{"key + rank", "(+ key, rank)"},
		{"a || b + c", "(|| a, (+ b, c))"},
		{"-a || b", "(|| (unary - a), b)"},
		{"a - b - c * d", "(- (- a, b), (* c, d))"},
		{"NOT a = b AND c", "(AND (NOT (= a, b)), c)"},
		{"a + 1 IS NOT NULL", "(not IS NULL (+ a, '1'))"},
		{"a IS DISTINCT FROM b", "(not <=> a, b)"},
		{"a NOT LIKE b || c ESCAPE '!'", "(not LIKE a, (|| b, c), '!')"},
		{"a BETWEEN b AND c AND d", "(AND Between(a b c), d)"},
		{"a || b NOT IN (1, 2)", "In((|| a, b) ['1', '2'] Negated)"},
		{"-1::INT", "(unary - Cast('1' TypeName(INT)))"},
		{"TRY_CAST(a AS DECIMAL(5, 2))", "Cast(a TypeName(DECIMAL [5, 2]) Try)"},
		{
			"CAST(a AS MAP<STRING,ARRAY<INT>>)",
			"Cast(a TypeName(MAP [TypeName(STRING), TypeName(ARRAY [TypeName(INT)] Angled)] Angled))",
		},
		{"CAST(a AS ROW(x DOUBLE PRECISION))", "Cast(a TypeName(ROW [x TypeName(DOUBLE PRECISION)]))"},
		{"CAST(a AS TIME(3) WITH TIME ZONE)", "Cast(a TypeName(TIME WITH TIME ZONE [3]))"},
		{"ARRAY[1][2].f", "Field(([] ([...] '1'), '2') f)"},
		{"{'k': 1}", "({k:v} 'k', '1')"},
		{"INTERVAL '1-2' YEAR TO MONTH", "Interval(['1-2' YEAR MONTH])"},
		{
			"INTERVAL -(1) days f(2) hours 2+3 minutes",
			"Interval([(unary - Paren('1')) DAY, Call(f ['2']) HOUR, (+ '2', '3') MINUTE])",
		},
		{"a LIKE b ESCAPE c", "(LIKE a, b, c)"},
		{
			"CAST(a AS VARIANT<'p*': INT, MATCH_NAME 'q*': DATE, PROPERTIES('k'='v')>)",
			`Cast(a TypeName(VARIANT [p* TypeName(INT), q\* TypeName(DATE)]))`,
		},
		{"date_add(a, 1)", "Call(date_add [a, '1'])"},
		{"EXTRACT(day FROM a)", "Call(extract ['DAY', a])"},
		{"f(a, (x, y) -> x)", "Call(f [a, Lambda([x, y] x)])"},
		{
			"count(DISTINCT a) OVER (ORDER BY b DESC ROWS 1 PRECEDING)",
			"Call(count [a] Distinct Window([b Descending] Frame(ROWS preceding'1' current)))",
		},
		{"CASE a WHEN 1 THEN b || c ELSE d END", "Case(a ['1' (|| b, c)] d)"},
		{"0." + strings.Repeat("9", 90), "'0." + strings.Repeat("9", 90) + "'"},
	} {
		sql := test.sql
		block, _ := mustParse(t, "SELECT "+sql).(*parser.Query).Body.(*parser.Select)
		if got := outline(reflect.ValueOf(block.Items[0])); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", sql, got, test.want)
		}
		if got := block.Items[0].Expr.Place().Text(); got != strings.TrimPrefix(sql, "/*! 2 + */ ") {
			t.Errorf("%s: its span is %q", sql, got)
		}
	}
}

func TestStatements(t *testing.T) {
	checkTrees(t, "", whole, []treeCase{
		{
			"SELECT a x FROM VALUES (1), (2) t(a) LIMIT 1",
			"Query(Select([a [x]] DerivedTable(Query(Values([['1'], ['2']])) t [a])) Limit(1))",
		},
		{"SELECT 1 FROM a FULL OUTER JOIN b ON p", "Query(Select(['1'] Join(FULL NamedTable(a) NamedTable(b) p)))"},
		{
			"SELECT 1 FROM a LEFT ANTI JOIN b USING (k)",
			"Query(Select(['1'] Join(LEFT ANTI NamedTable(a) NamedTable(b) [k])))",
		},
		{
			"SELECT 1 FROM a LATERAL VIEW explode(x) t AS k, v",
			"Query(Select(['1'] Join(INNER NamedTable(a) FunctionTable(Call(explode [x]) t [k, v] LateralView))))",
		},
		{
			"SELECT 1 UNION ALL SELECT 2 INTERSECT SELECT 3",
			"Query(SetOperation(UNION All Select(['1']) SetOperation(INTERSECT Select(['2']) Select(['3']))))",
		},
		{
			"SELECT 1 MINUS SELECT 2 ORDER BY 1 LIMIT 3, 4",
			"Query(SetOperation(EXCEPT Select(['1']) Select(['2'])) ['1'] Limit(4 3 HasComma))",
		},
		{
			"SELECT a FROM t GROUP BY ROLLUP (a, b) QUALIFY q",
			"Query(Select([a] NamedTable(t) [Grouping([a, b] ROLLUP [[a], [b]])] q))",
		},
		{
			"INSERT OVERWRITE TABLE t PARTITION (p=1, q) VALUES (2)",
			"Insert(t Overwrite SaysTable [p '1', q] Query(Values([['2']])))",
		},
		{
			"WITH c AS (SELECT 1) INSERT INTO t SELECT 2",
			"Insert(t Query([c Query(Select(['1']))] Query(Select(['2']))))",
		},
		{"TABLE t", "Query(Select([Star()] NamedTable(t)))"},
		{"@day := '2024-01-01'", "Other(@DAY Inert)"},
		{"UPDATE t SET a = 1 WHERE b", "Change(UPDATE NamedTable(t) b [[a '1'] UPDATE])"},
		{"SET odps.sql.timezone=Asia/Shanghai", "Set([odps.sql.timezone Asia/Shanghai])"},
		{"SHOW TABLES LIKE '%;'", "Other(SHOW)"},
		{
			"CREATE TABLE t (a STRING NOT NULL COMMENT 'x') PARTITIONED BY (p INT) LIFECYCLE 7",
			"CreateTable(t [ColumnDefinition(a TypeName(STRING) NotNull x), " +
				"ColumnDefinition(p TypeName(INT) Partition)] [p] [PARTITIONED, LIFECYCLE])",
		},
	})
}

func TestErrorsHaveAPlaceAndACause(t *testing.T) {
	for sql, want := range map[string]string{
		"SELECT 1 +":                "1:11 expected an expression",
		"SELECT '数据' 1":             "1:13 did not expect 1",
		"SELECT 'a":                 "1:8 the quote ' is never closed",
		"SELECT 1 /* a":             "1:10 this comment is never closed",
		"SELECT 1 # 2":              "1:10 unexpected character",
		"SELECT 1，2":                "1:9 full-width ，",
		"SELECT ‘a’":                "1:8 curly quote",
		"SELECT 1.5Q":               "1:8 this dialect has no number suffix Q",
		"SELECT 1 ^ 2":              "1:10 this dialect has no operator ^",
		"SELECT a\nWHERE b\nFROM t": "3:1 did not expect FROM",
		"SELECT CASE WHEN a END":    "1:20 did not expect END",
		"SELECT f() OVER (ROWS BETWEEN banana ! 1)": "1:38 expected PRECEDING or FOLLOWING",
		"SELECT f(1, (SELECT a BETWEEN 1))":         "1:32 did not expect )",
		"SELECT 1 FROM a JOIN b USING (k) ON p":     "1:34 a join takes only one of",
		"INSERT INTO t SELECT 1 FROM a ON p":        "1:31 did not expect ON",
		"SELECT 1 FROM t PIVOT (sum(a) IN (1))":     "1:37 expected FOR",
		"UPDATE t SET a WHERE b":                    "1:16 expected =",
		"SHOW TABLES LIKE 'a; SELECT 1":             "1:18 the quote ' is never closed",
		"SELECT CAST(1 AS)":                         "1:17 expected a type",
		"SET a=1\nSELECT 1":                         "2:1 expected ;",
		"CREATE TABLE t (a INT) BANANA":             "1:24 expected a table option",
	} {
		err := parse(sql, testSyntax(), parser.Options{})[0].Err
		if err == nil {
			t.Errorf("%s: no error", sql)
			continue
		}
		line, column := err.Span.Position()
		got := fmt.Sprintf("%d:%d %s", line, column, err.Message)
		if err.Kind != diag.Syntax || !strings.HasPrefix(got, want) {
			t.Errorf("%s\n got %s error %s\nwant %s", sql, err.Kind, got, want)
		}
	}
}

func TestABadStatementDoesNotStopTheRest(t *testing.T) {
	entries := parse("SELECT (1; run this first\nSELECT 2;; SELECT 3", testSyntax(), parser.Options{})
	var got []string
	for _, entry := range entries {
		got = append(got, fmt.Sprint(entry.Span.Text(), " ", entry.Err != nil, entry.Prose, entry.Closed))
	}
	want := []string{
		"SELECT (1 true false true",
		"run this first true true false",
		"SELECT 2 false false true",
		"SELECT 3 false false false",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestPlaceholders(t *testing.T) {
	options := parser.Options{Templates: true, Variables: map[string]string{"day": "20240101", "n": "1 + 1"}}
	const sql = "SELECT '${day}', '{other}', $n$ * 2 FROM t_${day}"
	const want = "Query(Select(['20240101', '{other}', (+ '1', (* '1', '2'))] NamedTable(t_20240101)))"
	query, _ := parse(sql, testSyntax(), options)[0].Statement.(*parser.Query)
	if got := outline(reflect.ValueOf(query)); got != want {
		t.Fatalf("got %s", got)
	}
	block, _ := query.Body.(*parser.Select)
	if unfilled, _ := block.Items[1].Expr.(*parser.Literal); !unfilled.Template {
		t.Error("an unfilled placeholder passed for text")
	}
	if got := block.Items[2].Expr.Place().Text(); got != "$n$ * 2" {
		t.Errorf("a span over a filled placeholder is %q", got)
	}
}

func TestPlaceholdersStandForClausesAndLists(t *testing.T) {
	for sql, want := range map[string]string{
		"SELECT 1 FROM t WHERE a ${x} AND b ${y} LIMIT 1": "Query(Select(['1'] NamedTable(t) (AND a, b)) Limit(1))",
		"SELECT 1 WHERE a = 0 ${x} ${y}":                  "Query(Select(['1'] (= a, '0')))",
		"CREATE TABLE t AS ${query}":                      "CreateTable(t [AS])",
		"SELECT a IN ${ids}":                              "Query(Select([In(a [${ids}])]))",
		"CREATE TABLE t ${options} AS SELECT 1":           "CreateTable(t Query(Select(['1'])))",
		"SELECT '${row['name']}', '${', 'a}'":             "Query(Select(['${row['name']}', '${', 'a}']))",
		"{{ config(x='y') }} SELECT 1 FROM {{ t }}":       "Query(Select(['1'] NamedTable({{ t }})))",
	} {
		entry := parse(sql, testSyntax(), parser.Options{Templates: true})[0]
		if got := outline(reflect.ValueOf(entry.Statement)); got != want {
			t.Errorf("%s\n got %s (%v)\nwant %s", sql, got, entry.Err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	for name, sql := range map[string]string{
		"input":     strings.Repeat(" ", parser.MaxInputBytes+1),
		"tokens":    "SELECT 1" + strings.Repeat(",1", parser.MaxTokens),
		"literal":   "SELECT '" + strings.Repeat("a", parser.MaxLiteralBytes) + "'",
		"number":    "SELECT " + strings.Repeat("1", parser.MaxNumberDigits+1),
		"operators": "SELECT 1" + strings.Repeat("+1", parser.MaxChain+1),
		"prefixes":  "SELECT " + strings.Repeat("NOT ", parser.MaxChain+1) + "a",
		"joins":     "SELECT 1 FROM t" + strings.Repeat(", t", parser.MaxChain+1),
		"unions":    "SELECT 1" + strings.Repeat(" UNION SELECT 1", parser.MaxChain+1),
	} {
		if err := parse(sql, testSyntax(), parser.Options{})[0].Err; err == nil || err.Kind != diag.Limit {
			t.Errorf("%s: got %v, want a limit error", name, err)
		}
	}
}

func TestNestingStopsJustPastItsLimit(t *testing.T) {
	for name, form := range map[string]struct{ head, open, middle, closer, tail string }{
		"parentheses": {"SELECT ", "(", "1", ")", ""},
		"calls":       {"SELECT ", "f(", "1", ")", ""},
		"casts":       {"SELECT ", "CAST(", "1", " AS INT)", ""},
		"arrays":      {"SELECT ", "[", "1", "]", ""},
		"IN":          {"SELECT ", "a IN (", "1", ")", ""},
		"CASE":        {"SELECT ", "CASE WHEN a THEN ", "1", " END", ""},
		"intervals":   {"SELECT ", "INTERVAL ", "1", " DAY * 2", ""},
		"subscripts":  {"SELECT ", "", "a", "[1]", ""},
		"scalars":     {"SELECT ", "(SELECT ", "1", ")", ""},
		"subqueries":  {"", "SELECT * FROM (", "SELECT 1", ") t", ""},
		"queries":     {"", "(", "SELECT 1", ")", ""},
		"CTEs":        {"", "WITH c AS (", "SELECT 1", ") SELECT 1", ""},
		"tables":      {"SELECT 1 FROM ", "(", "t", ")", ""},
		"types":       {"CREATE TABLE t (a ", "ARRAY<", "INT", ">", ")"},
	} {
		nested := func(depth int) *diag.Error {
			body := strings.Repeat(form.open, depth) + form.middle + strings.Repeat(form.closer, depth)
			return parse(form.head+body+form.tail, testSyntax(), parser.Options{})[0].Err
		}
		if err := nested(parser.MaxNesting); err != nil {
			t.Errorf("%s at the limit: %v", name, err)
		}
		if err := nested(parser.MaxNesting + 1); err == nil || err.Kind != diag.Limit {
			t.Errorf("%s past the limit: got %v, want a limit error", name, err)
		}
	}
}

func TestAPanicIsAnInternalError(t *testing.T) {
	syntax := testSyntax()
	syntax.TypedLiteral = func(string) bool { panic("broken") }
	entries := parse("SELECT f(DATE 'x'); SELECT 1 + 2", syntax, parser.Options{})
	if err := entries[0].Err; err == nil || err.Kind != diag.Internal {
		t.Errorf("got %v, want an internal error", err)
	}
	if err := entries[1].Err; err != nil {
		t.Errorf("the next statement gives %v", err)
	}
}
