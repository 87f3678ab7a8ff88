package explain

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/internal/script"
)

const tables = `CREATE TABLE t (s STRING, n BIGINT, d DOUBLE) TBLPROPERTIES ('transactional' = 'true');
CREATE TABLE o (d DOUBLE, s STRING) PARTITIONED BY (p STRING);`

func runner(t testing.TB, spec string) *script.Runner {
	t.Helper()
	session, err := registry.Open(spec, dialects.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return script.New(session, map[string]string{"sum": "1 + '2'", "one": "1"})
}

func explainLast(t *testing.T, spec, sql string) (last *Explanation) {
	t.Helper()
	err := Script(runner(t, spec), diag.NewSource("test", sql), func(got *Explanation) error {
		last = got
		return nil
	})
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return last
}

func TestCastsAreWrittenOut(t *testing.T) {
	for _, test := range []struct{ name, sql, want string }{
		{
			"bare expression",
			"(1.5 + '2') * 2.5",
			"SELECT (1.5 + CAST('2' AS DOUBLE)) * 2.5",
		},
		{
			"layout and comments",
			"select s -- note\n\t+ d from t",
			"select CAST(s AS DOUBLE) -- note\n\t+ d from t",
		},
		{
			"no space before",
			"SELECT'1'+d FROM t",
			"SELECT CAST('1' AS DOUBLE)+d FROM t",
		},
		{
			"one cast for both bounds",
			"SELECT s BETWEEN d AND d FROM t",
			"SELECT CAST(s AS DOUBLE) BETWEEN d AND d FROM t",
		},
		{
			"bounds of two types",
			"SELECT s NOT BETWEEN 1.5 AND 'z' FROM t",
			"SELECT (NOT (CAST(s AS DOUBLE) >= 1.5 AND s <= 'z')) FROM t",
		},
		{
			"simple case",
			"SELECT CASE s WHEN d THEN 1 WHEN'b'THEN 2 END FROM t",
			"SELECT CASE WHEN CAST(s AS DOUBLE) = d THEN 1 WHEN s = 'b'THEN 2 END FROM t",
		},
		{
			"nullif keeps its value",
			"SELECT nullif(s, d) FROM t",
			"SELECT CASE WHEN CAST(s AS DOUBLE) = d THEN NULL ELSE s END FROM t",
		},
		{
			"sort key",
			"SELECT s + d FROM t ORDER BY s + d LIMIT 1",
			"SELECT CAST(s AS DOUBLE) + d FROM t ORDER BY CAST(s AS DOUBLE) + d LIMIT 1",
		},
		{
			"union keeps its name",
			"SELECT t.n FROM t UNION ALL SELECT 1 UNION ALL SELECT d FROM t",
			"SELECT CAST(t.n AS DOUBLE) AS n FROM t UNION ALL " +
				"SELECT CAST(CAST(1 AS BIGINT) AS DOUBLE) UNION ALL SELECT d FROM t",
		},
		{
			"distinct comes first",
			"SELECT d FROM t UNION ALL SELECT DISTINCT n FROM t",
			"SELECT d FROM t UNION ALL SELECT CAST(n AS DOUBLE) AS n FROM (SELECT DISTINCT n FROM t) converted",
		},
		{
			"sorting comes first",
			"INSERT INTO o PARTITION (p='a') SELECT d, n FROM t ORDER BY 2 LIMIT 1",
			"INSERT INTO o PARTITION (p='a') " +
				"SELECT d, CAST(n AS STRING) FROM (SELECT d, n FROM t ORDER BY 2 LIMIT 1) converted",
		},
		{
			"star",
			"WITH w AS (SELECT d, n FROM t) INSERT INTO o PARTITION (p='a') SELECT * FROM w",
			"WITH w AS (SELECT d, n FROM t) INSERT INTO o PARTITION (p='a') " +
				"SELECT `d`, CAST(`n` AS STRING) FROM (SELECT * FROM w) converted",
		},
		{
			"subquery of IN",
			"SELECT d IN (SELECT s FROM t) FROM t",
			"SELECT d IN (SELECT CAST(s AS DOUBLE) FROM t) FROM t",
		},
		{
			"shared FROM",
			"FROM (SELECT s + d AS x, s FROM t) u INSERT INTO o PARTITION (p='a') SELECT x, s " +
				"INSERT INTO o PARTITION (p='b') SELECT x, s",
			"FROM (SELECT CAST(s AS DOUBLE) + d AS x, s FROM t) u INSERT INTO o PARTITION (p='a') " +
				"SELECT x, s INSERT INTO o PARTITION (p='b') SELECT x, s",
		},
		{
			"update",
			"UPDATE t SET s = n WHERE s > d",
			"UPDATE t SET s = CAST(n AS STRING) WHERE CAST(s AS DOUBLE) > d",
		},
		{
			"view",
			"CREATE VIEW v AS SELECT s + d AS x FROM t",
			"CREATE VIEW v AS SELECT CAST(s AS DOUBLE) + d AS x FROM t",
		},
		{
			"placeholder",
			"SELECT ${one} + d FROM t",
			"SELECT CAST(${one} AS DOUBLE) + d FROM t",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			got := explainLast(t, "maxcompute", tables+test.sql)
			if got.SQL() != test.want {
				t.Errorf("got  %s\nwant %s", got.SQL(), test.want)
			}
			for _, cast := range got.Casts {
				if cast.Unwritten != "" {
					t.Errorf("%s is reported as not written: %s", cast.Span.Text(), cast.Unwritten)
				}
			}
		})
	}
}

func TestCastsThatCannotBeWrittenAreLeftAndListed(t *testing.T) {
	for _, test := range []struct{ sql, reason string }{
		{"SELECT 1 FROM t JOIN (SELECT d AS n FROM t) u USING (n)", "USING"},
		{"INSERT INTO o PARTITION (p=1) SELECT d, s FROM t", "PARTITION"},
		{"SELECT round(4.515BD, 2)", "type the statement differently"},
		{"SELECT d FROM t UNION ALL SELECT DISTINCT n + n FROM t", "lack names"},
		{"SELECT CAST(rand() AS STRING) BETWEEN d AND 'z' FROM t", "written once"},
		{"SELECT ${sum}", "placeholder"},
	} {
		got := explainLast(t, "maxcompute", tables+test.sql)
		hasReason := func(cast *Cast) bool { return strings.Contains(cast.Unwritten, test.reason) }
		if got.SQL() != test.sql || !slices.ContainsFunc(got.Casts, hasReason) {
			t.Errorf("%s\ngave %s%s", test.sql, got.comments(), got.SQL())
		}
	}
}

func TestACastIsWrittenOnlyWhereItGivesTheEnginesValue(t *testing.T) {
	got := explainLast(t, "hetu", "CREATE TABLE t (m DECIMAL(4,2)); INSERT INTO t VALUES (1.551)")
	if want := "INSERT INTO t VALUES (CAST(1.551 AS decimal(4,2)))"; got.SQL() != want {
		t.Errorf("got %s, want %s", got.SQL(), want)
	}
	for _, sql := range []string{"INSERT INTO t VALUES (1.555)", "INSERT INTO t SELECT m * m FROM t"} {
		got := explainLast(t, "hetu", "CREATE TABLE t (m DECIMAL(4,2)); "+sql)
		if got.SQL() != sql || !strings.Contains(got.comments(), "rounds") {
			t.Errorf("%s gave %s%s", sql, got.comments(), got.SQL())
		}
	}
}

func TestRisks(t *testing.T) {
	for _, test := range []struct {
		spec, expression string
		want             []Risk
	}{
		{"maxcompute", "concat(s, n)", []Risk{Lossless}},
		{"maxcompute", "n + d", []Risk{MayLoseDigits}},
		{"maxcompute", "s + d", []Risk{MayLoseDigits, MayFail}},
		{"maxcompute:lenient", "s + d", []Risk{MayLoseDigits, MayBecomeNull}},
		{"maxcompute", "'1.50' + d", []Risk{Lossless}},
		{"maxcompute", "'1e3' + d", []Risk{Lossless}},
		{"maxcompute", "9007199254740993 + d", []Risk{LosesDigits}},
		{"maxcompute", "'x' + d", []Risk{Fails}},
		{"maxcompute:lenient", "'x' + d", []Risk{BecomesNull}},
	} {
		casts := explainLast(t, test.spec, tables+"SELECT "+test.expression+" FROM t").Casts
		if len(casts) != 1 || !slices.Equal(casts[0].Risks, test.want) {
			t.Errorf("%s in %s: want one cast with %v, got %+v", test.expression, test.spec, test.want, casts)
		}
	}
}

func BenchmarkLongInList(b *testing.B) {
	items := make([]string, 50_000)
	for i := range items {
		items[i] = strconv.Itoa(i)
	}
	sql := "SELECT '1' IN (" + strings.Join(items, ", ") + ")"
	printer := &render.Printer{Out: render.Stream{Writer: io.Discard}, Format: render.JSON}
	for b.Loop() {
		if err := Print(printer, runner(b, "maxcompute"), diag.NewSource("bench", sql), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

// In Hive, 'abc' <=> NULL is false, but CAST('abc' AS DOUBLE) <=> NULL is true.
func TestNullSafeEqualityKeepsItsText(t *testing.T) {
	got := explainLast(t, "hive", "CREATE TABLE t (s STRING, n INT); SELECT s <=> n FROM t")
	if got.Casts[0].Unwritten == "" || got.Casts[1].Unwritten != "" {
		t.Errorf("got %+v and %+v", got.Casts[0], got.Casts[1])
	}
}
