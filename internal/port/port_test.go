package port_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/port"
	"github.com/castctl/castctl/internal/project"
)

func portProject(t testing.TB, from, to, sql string) *port.Result {
	t.Helper()
	source := open(t, from)
	loaded := project.Load(source, project.Inputs{Sources: []*diag.Source{diag.NewSource("test.sql", sql)}})
	result, err := port.Port(t.Context(), loaded, port.Options{Source: source, Target: open(t, to)})
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range result.Faults {
		t.Fatal(fault, fault.Stack)
	}
	return result
}

func portScript(t *testing.T, from, to, sql string) (string, *port.Report) {
	t.Helper()
	result := portProject(t, from, to, sql)
	text, err := result.Files[0].Text()
	if err != nil {
		t.Fatal(err)
	}
	return text, result.Report(nil, false)
}

const tables = "CREATE TABLE t (p STRING, n BIGINT, m BIGINT, d DOUBLE, day DATE); " +
	"CREATE TABLE ids (id BIGINT); CREATE TABLE prices (price DOUBLE);\n"

// TestEdits holds each statement against the exact text that it becomes, with nothing remaining.
func TestEdits(t *testing.T) {
	for _, c := range []struct{ name, from, to, sql, want string }{
		{"an inserted cast", "maxcompute", "lakehouse",
			"SELECT n FROM t WHERE p > 0",
			"SELECT n FROM t WHERE CAST(p AS DOUBLE) > 0"},
		{"comments and layout", "maxcompute", "lakehouse",
			"select  StdDev( d ) -- spread\n  over ( ) from t",
			"select  stddev_pop( d ) -- spread\n  over ( ) from t"},
		{"a comment in a new form", "hive", "hetu",
			"SELECT p /* why */ RLIKE 'a' FROM t",
			"SELECT /* why */ regexp_like(p, 'a') FROM t"},
		{"a key and its select item", "hive", "spark:strict",
			"SELECT IF(n > 0, d / n, 0), d/n FROM t GROUP BY d / n, n",
			"SELECT IF(n > 0, d / NULLIF(n, 0), 0), d/NULLIF(n, 0) FROM t GROUP BY d / NULLIF(n, 0), n"},
		{"the scale of a quotient", "doris", "lakehouse",
			"SELECT ROUND(CAST(n AS DECIMAL(28,4)) / 3, 4) FROM t",
			"SELECT ROUND(CAST(CAST(n AS DECIMAL(28,4)) AS DECIMAL(34,10)) / 3, 4) FROM t"},
		{"a date pattern", "hive", "doris",
			"SELECT date_format(day, 'yyyy-MM-dd') FROM t",
			"SELECT date_format(day, 'yyyy-MM-dd') FROM t"},
		{"a unit", "maxcompute", "hetu",
			"SELECT dateadd(getdate(), -1, 'mi')",
			"SELECT date_add('MINUTE', -1, now())"},
		{"quotes and escapes", "hive", "hetu",
			"SELECT \"it's\", 'a\\\\b' AS `x y` FROM t",
			"SELECT 'it''s', 'a\\b' AS \"x y\" FROM t"},
		{"precedence", "maxcompute", "lakehouse",
			"SELECT n ^ m + 1 FROM t",
			"SELECT (n ^ m) + 1 FROM t"},
		{"pipes", "spark", "doris",
			"SELECT p || 'x' FROM t",
			"SELECT concat(p, 'x') FROM t"},
		{"an index", "spark", "hetu",
			"SELECT split(p, '\\\\|')[0] FROM t",
			"SELECT split(p, '|')[1] FROM t"},
		{"the order of NULLs", "hive", "hetu",
			"SELECT n FROM t ORDER BY n, m DESC",
			"SELECT n FROM t ORDER BY n NULLS FIRST, m DESC"},
		{"a default frame", "maxcompute", "spark",
			"SELECT sum(n) OVER (ORDER BY m DESC), rank() OVER (ORDER BY m) FROM t",
			"SELECT sum(n) OVER (ORDER BY m DESC ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW), rank() OVER (ORDER BY m) FROM t"},
		{"LATERAL VIEW", "spark", "hetu",
			"SELECT x FROM t LATERAL VIEW explode(array(n, m)) e AS x",
			"SELECT x FROM t CROSS JOIN UNNEST(ARRAY[n, m]) AS e (x)"},
		{"UNNEST", "hetu", "spark",
			"SELECT x FROM t CROSS JOIN UNNEST(ARRAY[n, m]) AS e (x)",
			"SELECT x FROM t LATERAL VIEW explode(array(n, m)) e AS x"},
		{"a rollup", "hive", "hetu",
			"SELECT p, count(*) FROM t GROUP BY p WITH ROLLUP",
			"SELECT p, count(*) FROM t GROUP BY ROLLUP (p)"},
		{"an alias in GROUP BY", "spark", "hetu",
			"SELECT n + 1 AS k FROM t GROUP BY k",
			"SELECT n + 1 AS k FROM t GROUP BY n + 1"},
		{"a set operation", "doris", "spark:strict",
			"SELECT id FROM ids UNION ALL SELECT p FROM t",
			"SELECT CAST(id AS STRING) AS id FROM ids UNION ALL SELECT p FROM t"},
		{"an assignment", "maxcompute", "lakehouse",
			"INSERT INTO prices SELECT p FROM t",
			"INSERT INTO prices SELECT CAST(p AS DOUBLE) FROM t"},
		{"partitions", "maxcompute", "doris",
			"CREATE TABLE s (a DATETIME) PARTITIONED BY (ds STRING) LIFECYCLE 7; INSERT OVERWRITE TABLE s PARTITION (ds = '${day}') SELECT getdate() AS a",
			"CREATE TABLE s (a DATETIME(3), ds VARCHAR(255)) AUTO PARTITION BY LIST (ds) (); INSERT OVERWRITE TABLE s PARTITION (*) SELECT now() AS a, '${day}'"},
		{"a comment after the partitions", "hive", "doris",
			"CREATE TABLE s (a INT) PARTITIONED BY (n INT) COMMENT 'x'",
			"CREATE TABLE s (a INT, n INT) COMMENT 'x' AUTO PARTITION BY LIST (n) ()"},
		{"the options of a format", "hive", "spark",
			"CREATE TABLE s (a INT) ROW FORMAT SERDE 'c' WITH SERDEPROPERTIES ('k' = 'v')",
			"CREATE TABLE s (a INT) ROW FORMAT SERDE 'c' WITH SERDEPROPERTIES ('k' = 'v')"},
		{"a constant", "hetu", "doris",
			"SELECT length('é b')",
			"SELECT char_length('é b')"},
		{"a setting", "hive", "doris",
			"SET hive.exec.parallel=true;\nSELECT 1",
			"-- SET hive.exec.parallel=true;\nSELECT 1"},
		{"nothing to edit", "maxcompute", "lakehouse",
			"SELECT p, n > m, count(*) FROM t WHERE p = '${day}' GROUP BY p, n > m",
			"SELECT p, n > m, count(*) FROM t WHERE p = '${day}' GROUP BY p, n > m"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			sql, report := portScript(t, c.from, c.to, tables+c.sql)
			if _, got, _ := strings.Cut(sql, "\n"); got != c.want || len(report.Remaining) > 0 {
				t.Errorf("got  %s\nwant %s\nremaining: %v", got, c.want, report.Remaining)
			}
		})
	}
}

func TestPipesAreRespelledWithoutTypes(t *testing.T) {
	sql, report := portScript(t, "spark", "doris", "SELECT a || b FROM absent")
	if sql != "SELECT concat(a, b) FROM absent" || len(report.Remaining) != 1 || report.Changes[0].Basis != diag.Assumed {
		t.Errorf("got %s and %+v", sql, report)
	}
}

// A few short numbers come out right through text, which an aggregate reads as a float. Long ones would not.
func TestAnExactResultIsNotComputedThroughText(t *testing.T) {
	const script = "CREATE TABLE t (m DECIMAL(38,4)); SELECT AVG(m) FROM t"
	sql, report := portScript(t, "doris", "lakehouse", script)
	if strings.Contains(sql, "STRING") || len(report.Remaining) != 1 {
		t.Errorf("got %s and %+v", sql, report.Remaining)
	}
}

func TestQuotedFieldsAreNotTakenForComments(t *testing.T) {
	for _, name := range []string{"a#", "a--", "a  "} {
		script := "CREATE TABLE t (x ARRAY<STRUCT<`N1`:INT, `N2`:DATE>>); " +
			"SELECT x[0].`N1` = 20240115, x[0].`N2` = 20240115 FROM t"
		sql, _ := portScript(t, "hive", "doris", strings.ReplaceAll(script, "`N", "`"+name))
		if want := "CAST(x[1].`" + name + "2` AS STRING)"; !strings.Contains(sql, want) {
			t.Errorf("got %s, want %s in it", sql, want)
		}
	}
}

// TestPlaces holds each statement against the exact list of places where the strict mode fails and the lenient does not.
func TestPlaces(t *testing.T) {
	for _, c := range []struct{ name, sql, want string }{
		{"a list", "SELECT n FROM t WHERE p NOT IN (1, 2)", "p NOT IN (1, 2)"},
		{"a range", "SELECT n FROM t WHERE p BETWEEN 1 AND 2", "p BETWEEN 1 AND 2"},
		{"a subquery", "SELECT n FROM t WHERE p IN (SELECT id FROM ids)", "p IN (SELECT id FROM ids)"},
		{"a simple CASE", "SELECT CASE p WHEN 1 THEN 'a' END FROM t", "CASE p WHEN 1 THEN 'a' END"},
		{"an aggregate", "SELECT sum(p) FROM t", "sum(p)"},
		{"a window's argument", "SELECT max(p + 1) OVER () FROM t", "p + 1"},
		{"an assignment", "INSERT INTO prices SELECT p FROM t", "p"},
		{"a view, once", "CREATE VIEW v AS SELECT p + 1 AS x FROM t; SELECT x FROM v", "p + 1"},
		{"a zero divisor", "SELECT d / n FROM t", "d / n"},
		{"guarded by NULLIF", "SELECT d / NULLIF(n, 0) FROM t", ""},
		{"guarded by WHERE", "SELECT d / n FROM t WHERE n > 0", ""},
		{"guarded through COALESCE", "SELECT d / n FROM t WHERE COALESCE(n, 0) <> 0", ""},
		{"guarded by ON", "SELECT d / n FROM t JOIN ids ON n > 0 AND id = m", ""},
		{"guarded in a view", "CREATE VIEW v AS SELECT n FROM t WHERE n > 0; SELECT 1 / n FROM v", ""},
		{"an outer join keeps every row", "SELECT d / n FROM t LEFT JOIN ids ON n > 0", "d / n"},
		{"guarded by WHEN", "SELECT CASE WHEN n <> 0 THEN d / n END FROM t", ""},
		{"guarded by ELSE", "SELECT IF(n = 0, 0, d / n) FROM t", ""},
		{"guarded by HAVING", "SELECT 1 / sum(n) FROM t HAVING sum(n) > 0", ""},
		{"guarded in a CTE", "WITH c AS (SELECT n FROM t WHERE n > 0) SELECT 1 / n FROM c", ""},
		{"guarded by a pattern", "SELECT CAST(p AS DOUBLE) FROM t WHERE p RLIKE '^[0-9]+$'", ""},
		{"a guard on another column", "SELECT d / n FROM t WHERE m > 0", "d / n"},
		{"a guard on the other side of a self-join", "SELECT 1 / a.n FROM t a, t b WHERE b.n > 0", "1 / a.n"},
		{"a guard that lets zero through", "SELECT d / n FROM t WHERE n > 0 OR m > 0", "d / n"},
		{"a group is never empty", "SELECT sum(d) / count(*) FROM t GROUP BY p", ""},
		{"a table can be", "SELECT 1 / count(*) FROM t", "1 / count(*)"},
		{"text that is always a number", "SELECT IF(n > 0, '1', '2') + 1 FROM t", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			var got []string
			for _, finding := range portProject(t, "maxcompute", "maxcompute:lenient", tables+c.sql).Findings {
				got = append(got, finding.Span.Text())
				if finding.Kind != port.Lenient || finding.Fixed || finding.Witness == "" {
					t.Errorf("got %+v", finding)
				}
			}
			if strings.Join(got, "; ") != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// BenchmarkViews shows the cost of one view in a chain, which should not grow with the chain.
func BenchmarkViews(b *testing.B) {
	for _, count := range []int{100, 1000} {
		sql := "CREATE TABLE v0 (n BIGINT, p STRING);"
		for i := 1; i <= count; i++ {
			sql += fmt.Sprintf("CREATE VIEW v%d AS SELECT n + 1 AS n, upper(p) AS p FROM v%d WHERE n > 0;", i, i-1)
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				portProject(b, "maxcompute", "doris", sql)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*count), "µs/view")
		})
	}
}
