package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/internal/check"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/project"
)

// TestAFixCuresItsHarm stores harmful values, applies the edit that check offers, and runs the script again.
// A written CAST is never reported, so a clean report alone would prove nothing: the answer must become the true one.
func TestAFixCuresItsHarm(t *testing.T) {
	cases := []struct{ columns, values, sql, truth string }{
		{"a BIGINT, b STRING", "9007199254740993|'9007199254740992'", "SELECT a = b FROM t", "false"},
		{"a BIGINT, b STRING", "7|'abc'", "SELECT a = b FROM t", "false"},
		{"a BIGINT", "9007199254740992", "SELECT a = '9007199254740993' FROM t", "false"},
		{"a BIGINT, b FLOAT", "16777217|16777216", "SELECT a = b FROM t", "false"},
		{"a BIGINT, b DOUBLE", "9007199254740993|9007199254740992", "SELECT a = b FROM t", "false"},
		{"a FLOAT", "0.1", "SELECT a > 0.1 FROM t", "false"},
		{"a STRING", "'0.4'", "SELECT a > 0 FROM t", "true"},
		{"a STRING", "'3'", "SELECT a > 0.5 FROM t", "true"},
		{"a STRING", "'abc'", "SELECT a = 1 FROM t", "false"},
		{"a STRING", "'abc'", "SELECT CASE a WHEN 1 THEN 'x' WHEN 2 THEN 'y' ELSE 'z' END FROM t", "z"},
		{"a STRING", "'abc'", "SELECT count(*) FROM t JOIN (SELECT 1 AS a) u USING (a)", "0"},
		{"a STRING", "'abc'", "SELECT a + 1 FROM t", "NULL"},
		{"a DECIMAL(10,2)", "1", "SELECT a / 8 FROM t", "0.125"},
		{"a DECIMAL(10,2)", "3", "SELECT a * 1.1 FROM t", "3.3"},
		{"a DECIMAL(10,2), b DOUBLE", "3|1.1", "SELECT a * b FROM t", "3.3"},
		{"a INT, b INT", "1|8", "SELECT round(a / b, 3) FROM t", "0.125"},
		{"a INT", "1", "SELECT round(1.005, 2) FROM t", "1.01"},
		{"a INT, b INT", "68|10000", "SELECT concat(round(a / b, 4) * 100, '%') FROM t", "0.68"},
		{"a DECIMAL(10,4)", "1.005", stored("DECIMAL(10,2)"), "1.005"},
		{"a DECIMAL(10,2)", "0.25", stored("INT"), "0.25"},
		{"a DECIMAL(12,2)", "16777217", stored("FLOAT"), "16777217"},
		{"a BIGINT", "3000000000", stored("INT"), "3000000000"},
		{"a TIMESTAMP", "'2024-01-15 10:20:30'", stored("DATE"), "2024-01-15 10:20:30"},
		{"a STRING) PARTITIONED BY (ds STRING", "", "SELECT count(*) FROM t WHERE ds = 20240501", "0"},
		{"a STRING) PARTITIONED BY (ds STRING", "", "SELECT count(*) FROM t WHERE ds IN (20240501, 20240502)", "0"},
		{"a STRING) PARTITIONED BY (ds STRING", "", "SELECT count(*) FROM t WHERE ds BETWEEN 20240501 AND 20240502", "0"},
		{"a INT) PARTITIONED BY (ds BIGINT", "", "SELECT count(*) FROM t WHERE ds IN ('20240501', '20240502')", "0"},
		{"a INT) PARTITIONED BY (ds BIGINT", "", "SELECT count(*) FROM t WHERE ds BETWEEN '20240501' AND '20240502'", "0"},
		{"a BIGINT", "9007199254740992", "SELECT a IN ('9007199254740993', '9007199254740995') FROM t", "false"},
		{"a FLOAT", "0.1", "SELECT a IN (0.1, 0.2) FROM t", "true"},
	}
	cured := map[string]int{}
	for _, name := range registry.Names() {
		for _, c := range cases {
			sql := inDialect(name, "CREATE TABLE t (id INT, "+c.columns+"); "+inserted(c.columns, c.values)+c.sql)
			for _, f := range checkScript(t, name, sql) {
				if f.Fix.Span.IsZero() {
					continue
				}
				edited, err := edit.Apply(edit.Whole(f.Fix.Span.Source), edit.Replace(f.Fix.Span, f.Fix.Text))
				if err != nil {
					t.Fatal(err)
				}
				if got := withoutFarZeros(replay(t, name, edited.String())); got != c.truth {
					t.Errorf("%s: the fix for %s gives %s, not %s\n%s", name, f.Rule, got, c.truth, edited)
				}
				if left := checkScript(t, name, edited.String()); len(left) > 0 {
					t.Errorf("%s: the fix for %s leaves %s\n%s", name, f.Rule, brief(left), edited)
				}
				cured[f.Rule]++
			}
		}
	}
	const withEdits = `float-compare silent-null may-fail decimal-scale float-arithmetic lossy-insert partition-cast
		temporal-loss integer-division`
	for rule := range strings.FieldsSeq(withEdits) {
		if cured[rule] == 0 {
			t.Errorf("no fix for %s was tried", rule)
		}
	}
}

func stored(column string) string {
	return "CREATE TABLE o (id INT, v " + column + "); INSERT INTO o SELECT id, a FROM t; SELECT v FROM o"
}

// inserted fills t with one row, in which each value is cast to its column's type.
func inserted(columns, values string) string {
	if values == "" {
		return ""
	}
	row := "1"
	for i, value := range strings.Split(values, "|") {
		row += fmt.Sprintf(", CAST(%s AS %s)", value, strings.Split(columns, ", ")[i][len("a "):])
	}
	return "INSERT INTO t SELECT " + row + "; "
}

func withoutFarZeros(answer string) string {
	if !strings.Contains(answer, ".") {
		return answer
	}
	return strings.TrimSuffix(strings.TrimRight(answer, "0%"), ".")
}

func checkScript(t *testing.T, engine, sql string) []check.Finding {
	options := check.Options{Session: open(t, engine), Inputs: project.Inputs{Sources: oneFile(sql)}}
	options.Disabled = []string{"doubtful-rule"}
	return run(t, options).Findings
}
