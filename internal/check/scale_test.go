package check_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/check"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/internal/render"
)

// warehouse has five statements to a file, and each file reads a table of the next.
func warehouse(statements int) (sources []*diag.Source) {
	const template = `
		CREATE TABLE raw_N (id BIGINT, code STRING, qty STRING, price DECIMAL(16,4), seen DATETIME)
			DISTRIBUTED BY HASH(id);
		CREATE TABLE day_N (id BIGINT, day DATE, total DECIMAL(16,2)) DISTRIBUTED BY HASH(id);
		CREATE VIEW big_N AS SELECT id, total FROM day_N WHERE total > #;
		INSERT INTO day_N SELECT a.id, max(a.seen), sum(a.price * b.id)
			FROM raw_N a JOIN raw_NEXT b ON a.id = b.id WHERE a.qty > # GROUP BY a.id;
		SELECT CASE WHEN total > # THEN 'high' ELSE 'low' END, count(*) FROM big_NEXT GROUP BY 1;`
	files := statements / 5
	for i := range files {
		this, next := fmt.Sprint(i), fmt.Sprint((i+1)%files)
		text := strings.NewReplacer("_NEXT", "_"+next, "_N", "_"+this, "#", this).Replace(template)
		sources = append(sources, diag.NewSource(fmt.Sprintf("f%d.sql", i), text))
	}
	return sources
}

func oneFile(sql string) []*diag.Source { return []*diag.Source{diag.NewSource("sql", sql)} }

func TestOutputIsTheSameEveryTime(t *testing.T) {
	var first []byte
	for range 4 {
		var out bytes.Buffer
		report := run(t, check.Options{Session: open(t, "doris"), Inputs: project.Inputs{Sources: warehouse(200)}})
		if err := report.Print(&render.Printer{Out: render.Stream{Writer: &out}, Format: render.JSON}); err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = out.Bytes()
		}
		if len(report.Findings) < 80 || !bytes.Equal(first, out.Bytes()) {
			t.Fatalf("%d findings; the first run gave\n%s\nand a later one\n%s", len(report.Findings), first, &out)
		}
	}
}

func TestMappingsDoNotDependOnTheOrderOfStatements(t *testing.T) {
	mappings := func(sql string) string {
		options := check.Options{Session: open(t, "maxcompute"), Target: open(t, "hetu"), Inputs: project.Inputs{Sources: oneFile(sql)}}
		return fmt.Sprint(run(t, options).Target.Mappings)
	}
	one := mappings("SELECT 0.25, 0.1, CAST(NULL AS TIMESTAMP), CAST(NULL AS TIMESTAMP_NTZ)")
	other := mappings("SELECT CAST(NULL AS TIMESTAMP_NTZ), CAST(NULL AS TIMESTAMP), 0.1, 0.25")
	if one != other || !strings.Contains(one, "TIMESTAMP_NTZ") {
		t.Errorf("one order gives %s, and the other %s", one, other)
	}
}

func TestValuesThatDoubleStaySmall(t *testing.T) {
	sql := "CREATE TABLE v0 (s STRING);"
	for i := range 80 {
		sql += fmt.Sprintf("CREATE VIEW v%d AS SELECT concat(s, s) s FROM v%d;", i+1, i)
	}
	sql += "SELECT s + 1 FROM v80; SELECT s + 1 FROM v3"
	report := run(t, check.Options{Session: open(t, "maxcompute"), Inputs: project.Inputs{Sources: oneFile(sql)}})
	if report.Statements.Checked != 83 || len(report.Findings) == 0 {
		t.Errorf("want every statement checked and the short chain reported, got %+v", report)
	}
}

// repeated joins copies of a text, in each of which # is the copy's number.
func repeated(count int, separator, format string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = strings.ReplaceAll(format, "#", fmt.Sprint(i+1))
	}
	return strings.Join(parts, separator)
}

func TestADataFileDoesNotBuryTheReport(t *testing.T) {
	sql := repeated(50, "", "INSERT INTO o (i, absent) VALUES (1, #);") +
		"INSERT INTO o (i, n) VALUES " + repeated(50, ",", "(#.5, #)") +
		"; SELECT gone FROM t; SELECT gone FROM o"
	var got []string
	for _, f := range findings(t, "doris", sql) {
		got = append(got, fmt.Sprint(f.Rule, " ", 1+len(f.Also)))
	}
	const want = "unknown-column 50, lossy-insert 50, unknown-column 1, unknown-column 1"
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

// BenchmarkTarget shows the cost of one part of a long statement, which should not grow with the statement.
func BenchmarkTarget(b *testing.B) {
	const table = "CREATE TABLE t (a BIGINT, s VARCHAR(20), m DECIMAL(10,2), d DOUBLE);"
	for _, form := range []struct{ name, start, part, separator, end string }{
		{"rows", "INSERT INTO t VALUES ", "(#, 'n#', #.25, #.5)", ",", ""},
		{"columns", "SELECT ", "IF(s > #, a / #, d)", ",", " FROM t"},
		{"conditions", "SELECT 1 FROM t WHERE ", "a + # = d", " OR ", ""},
		{"constants", "SELECT ", "#.5", " + ", ""},
		{"branches", "SELECT CASE ", "WHEN a = # THEN 'v#'", " ", " END FROM t"},
	} {
		for _, parts := range []int{100, 1_000} {
			b.Run(fmt.Sprint(form.name, "/", parts), func(b *testing.B) {
				sql := table + form.start + repeated(parts, form.separator, form.part) + form.end
				options := check.Options{Session: open(b, "maxcompute"), Target: open(b, "hetu"), Inputs: project.Inputs{Sources: oneFile(sql)}}
				for b.Loop() {
					run(b, options)
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*parts), "µs/part")
			})
		}
	}
}

// BenchmarkScaling shows the cost of a statement, which should not grow with the project.
func BenchmarkScaling(b *testing.B) {
	for _, statements := range []int{1_000, 10_000} {
		b.Run(fmt.Sprint(statements), func(b *testing.B) {
			options := check.Options{Session: open(b, "doris"), Inputs: project.Inputs{Sources: warehouse(statements)}}
			for b.Loop() {
				run(b, options)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*statements), "µs/statement")
		})
	}
}
