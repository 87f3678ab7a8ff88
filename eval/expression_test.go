package eval_test

import (
	"strings"
	"testing"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// compileItem compiles a select item over two text columns, with column s as its parameter.
func compileItem(t *testing.T, spec, item string) *eval.Expression {
	session, err := registry.Open(spec, dialects.Options{})
	if err != nil {
		t.Fatal(err)
	}
	source := diag.NewSource("test", "SELECT "+item+" FROM (SELECT 'a' AS s, 'b' AS other) t")
	statement := parser.Parse(source, session.Syntax(), parser.Options{}).Entries[0].Statement
	result := analyzer.Analyze(statement, &analyzer.Schema{}, session)
	if err := result.Err(); err != nil {
		t.Fatal(err)
	}
	root := result.Statement.Rows().Output().Columns[0].Source
	parameters := map[analyzer.Expr]int{}
	analyzer.Inspect(root, func(e analyzer.Expr) bool {
		if ref, ok := e.(*analyzer.ColumnRef); ok && ref.Column.Name == "s" {
			parameters[e] = 0
		}
		return true
	})
	if strings.Contains(item, "sum(") {
		return eval.CompileGroup(session, root, parameters)
	}
	return eval.Compile(session, root, parameters)
}

func textRow(text string) []types.Value { return []types.Value{types.NewText(text)} }

func TestExpressionWarnsOfEachRunAlone(t *testing.T) {
	x := compileItem(t, "doris", "COALESCE(NULLIF(CAST(s AS INT), 0), -1)")
	for _, c := range []struct {
		text     string
		want     int64
		warnings int
	}{{"7", 7, 0}, {"abc", -1, 1}, {"0", -1, 0}} {
		got, warnings, err := x.Run(textRow(c.text))
		if err != nil || got.Int() != c.want || len(warnings) != c.warnings {
			t.Errorf("%s gives %d, %v, %v", c.text, got.Int(), warnings, err)
		}
	}
}

func TestExpressionErrors(t *testing.T) {
	for item, want := range map[string]diag.Kind{"CAST(s AS INT)": diag.Conversion, "s = other": diag.Unsupported} {
		_, _, err := compileItem(t, "doris:strict", item).Run(textRow("abc"))
		if err == nil || diag.From(err).Kind != want {
			t.Errorf("%s gives %v, want a %s error", item, err, want)
		}
	}
}

func TestExpressionStartsEachGroupAfresh(t *testing.T) {
	x := compileItem(t, "doris", "sum(DISTINCT CAST(s AS INT))")
	for range 2 {
		got, _, err := x.Run(textRow("1"), textRow("2"), textRow("2"))
		if err != nil || got.Int() != 3 {
			t.Errorf("got %d, %v", got.Int(), err)
		}
	}
}

func TestExpressionOverSeveralAggregates(t *testing.T) {
	x := compileItem(t, "doris", "COALESCE(sum(CAST(s AS INT)), -1) * 10 + count(s)")
	if got, err := x.Result(textRow("1"), textRow("2")); err != nil || got.Int() != 32 {
		t.Errorf("two rows give %d, %v", got.Int(), err)
	}
	if got, err := x.Result(); err != nil || got.Int() != -10 {
		t.Errorf("no rows give %d, %v", got.Int(), err)
	}
}
