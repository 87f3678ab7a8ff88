package port_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// The columns of the generated queries' table, with values that are not among those that the search tries.
var generatedColumns = []struct {
	name   string
	of     types.Type
	values []string // each is a literal, or the text of a date or a time
}{
	{"id", types.Of(types.Int), strings.Fields("1 2 3 4 5 6")},
	{"n", types.Of(types.Int), strings.Fields("12 0 -5 NULL 37 9")},
	{"b", types.Of(types.BigInt), strings.Fields("6 86401 0 11 NULL -13")},
	{"m", types.DecimalOf(10, 2), strings.Fields("14.35 200.00 -0.45 6.50 NULL 0.00")},
	{"f", types.Of(types.Double), strings.Fields("0.75 NULL 42.0 -3.5 0.0 6.125")},
	{"amount", types.Of(types.String), []string{"'42'", "'8.75'", "''", "'n/a'", "NULL", "'-6'"}},
	{"word", types.Of(types.String), []string{"'Red,green'", "'blue'", "''", "NULL", "' pad '", "'北京,x'"}},
	{"written", types.Of(types.String), []string{"'2023-05-09 07:08:09'", "'2022-11-30'", "''", "NULL", "'soon'", "'2020-02-29 23:00:01'"}},
	{"code", types.Type{Kind: types.Char, Length: 6}, []string{"'blue'", "' e'", "''", "NULL", "'42'", "'abcdef'"}},
	{"short", types.Type{Kind: types.Varchar, Length: 6}, []string{"'blue'", "'e '", "NULL", "''", "'42'", "'abcdef'"}},
	{"tiny", types.Of(types.TinyInt), strings.Fields("5 -9 0 11 NULL 2")},
	{"single", types.Of(types.Float), strings.Fields("0.7 NULL 42.0 -3.5 0.0 6.1")},
	{"flag", types.Of(types.Boolean), strings.Fields("true false NULL true false true")},
	{"d", types.Of(types.Date), []string{"2023-04-30", "2022-01-02", "NULL", "2020-02-29", "2025-12-29", "2023-08-17"}},
	{"ts", types.Type{Kind: types.TimestampNTZ}, []string{"2023-04-30 01:02:03", "NULL", "2022-01-02 23:59:58", "2020-02-29 12:00:00", "2025-12-29 00:00:00", "2023-08-17 15:45:00"}},
}

// grammar gives the forms of each sort of expression. A word in braces is another expression, and those after a
// colon are types. A dialect that refuses a generated query, or fails on it, is not asked to port it.
var grammar = map[string][]string{
	"int": {"n", "b", "id", "tiny", "CAST(flag AS :int)", "{int} + {int}", "{int} * 3", "{int} % 4", "n DIV 2", "CAST(amount AS :int)", "CAST({number} AS :bigint)",
		"length({text})", "instr({text}, ',')", "strpos({text}, 'e')", "year({date})", "month({time})", "hour({time})", "abs({int})",
		"coalesce({int}, 0)", "datediff({date}, d)", "date_diff('day', d, {date})", "pmod({int}, 3)", "floor({number})",
		"weekofyear({date})", "CASE WHEN {test} THEN {int} ELSE 0 END", "unix_timestamp(ts)", "nullif({int}, 0)"},
	"number": {"m", "f", "single", "{int}", "{int} / {int}", "m / n", "m * n", "f / {int}", "amount * 2", "round({number}, 1)", "ceil(f)",
		"CAST(amount AS :double)", "CAST({number} AS :decimal)", "nvl(m, 0)", "{number} - m", "greatest(n, b)", "sqrt(abs(f))"},
	"text": {"word", "amount", "concat(code, '|')", "short", "upper({text})", "trim({text})", "concat({text}, '-', word)", "substr({text}, 2, 3)", "{text} || word",
		"CAST({int} AS :text)", "CAST(m AS :text)", "CAST(d AS :text)", "coalesce({text}, 'none')", "replace({text}, 'e', 'E')",
		"date_format({time}, 'yyyy-MM-dd')", "date_format(ts, '%Y%m%d')", "to_char(ts, 'yyyymmdd')", "split(word, ',')[1]",
		"regexp_replace({text}, '[0-9]+', '#')", "regexp_extract({text}, '([a-z]+)', 1)", "if({test}, 'yes', {text})",
		"lpad({text}, 6, '0')", "concat_ws('/', word, amount)", "substr(written, 1, 7)"},
	"date": {"d", "CAST(written AS :date)", "CAST(ts AS :date)", "date_add({date}, 3)", "date_add('day', n, d)", "date_sub(d, 1)", "last_day(d)"},
	"time": {"ts", "CAST(written AS :time)", "CAST(d AS :time)", "ts + INTERVAL '2' HOUR", "date_trunc('month', ts)"},
	"test": {"{number} > {number}", "flag", "code = 'blue'", "code IN ('blue', '42')", "code = {text}", "code LIKE '%e'", "length(code) > 4",
		"amount > 5", "{text} = ''", "{int} IN (1, 12, 6)", "{text} LIKE '%e%'", "word RLIKE '^[a-z]+$'",
		"{int} IS NULL", "({test} AND {test})", "NOT ({test})", "{int} BETWEEN 1 AND 20", "{date} >= d"},
	"query": {
		"SELECT id, {int} FROM t", "SELECT id, {number} FROM t", "SELECT id, {text} FROM t", "SELECT id, {date} FROM t",
		"SELECT id, {time} FROM t", "SELECT id FROM t WHERE {test}", "SELECT sum({number}), count({text}), max({text}) FROM t",
		"SELECT k, count(*) FROM (SELECT {text} AS k FROM t) s GROUP BY k", "SELECT round(stddev({int}), 4), round(avg(f), 4) FROM t",
		"SELECT id, rank() OVER (ORDER BY {int} DESC) FROM t", "SELECT id, sum(n) OVER (ORDER BY id % 2, id) FROM t",
		"SELECT id FROM t ORDER BY {int}, id LIMIT 3", "SELECT {int} AS v FROM t UNION ALL SELECT {number} AS v FROM t",
	},
}

func generate(random *rand.Rand, sort string, depth int) string {
	forms := grammar[sort]
	sql := forms[random.IntN(len(forms))]
	if depth <= 0 {
		sql = forms[0]
	}
	for {
		before, rest, found := strings.Cut(sql, "{")
		if !found {
			return sql
		}
		inner, after, _ := strings.Cut(rest, "}")
		sql = before + generate(random, inner, depth-1-random.IntN(2)*min(1, 3-depth)) + after
	}
}

// inDialect gives a generated query the dialect's names for types.
func inDialect(session *dialects.Session, sql string) string {
	for name, t := range map[string]types.Type{
		":int": types.Of(types.Int), ":bigint": types.Of(types.BigInt), ":double": types.Of(types.Double),
		":decimal": types.DecimalOf(12, 1), ":text": types.Of(types.String), ":date": types.Of(types.Date),
		":time": types.Of(types.TimestampNTZ),
	} {
		nearest, _ := session.Nearest(t)
		sql = strings.ReplaceAll(sql, name, session.TypeName(nearest))
	}
	return sql
}

func generatedTable(session *dialects.Session) string {
	var definitions []string
	rows := make([][]string, len(generatedColumns[0].values))
	for _, column := range generatedColumns {
		t, _ := session.Nearest(column.of)
		definitions = append(definitions, column.name+" "+session.TypeName(t))
		for i, value := range column.values {
			if value != "NULL" && t.Kind.IsTemporal() {
				value = "'" + value + "'"
			}
			rows[i] = append(rows[i], "CAST("+value+" AS "+session.TypeName(t)+")")
		}
	}
	sql := "CREATE TABLE t (" + strings.Join(definitions, ", ") + "); INSERT INTO t VALUES "
	for _, row := range rows {
		sql += "(" + strings.Join(row, ", ") + "), "
	}
	return strings.TrimSuffix(sql, ", ") + ";\n"
}

// spellRows gives a result's rows in order, with numbers to 11 digits, since floats may differ in the last ones.
func spellRows(outcome *compare.Outcome) (rows []string) {
	for i, row := range outcome.Rows {
		var cells []string
		for column, value := range row {
			text := "NULL"
			if !value.IsNull() {
				text = compare.Spell(outcome.At(i, column))
			}
			if number, err := strconv.ParseFloat(text, 64); err == nil && outcome.Columns[column].Type.Kind.IsNumber() {
				text = fmt.Sprintf("%.11g", number)
			}
			cells = append(cells, text)
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	slices.Sort(rows)
	return rows
}

// TestEveryPairKeepsItsResults ports generated queries. Each gives the same rows, or has a place that remains.
// With -v it prints the share that is carried over: the same rows, and nothing remaining.
func TestEveryPairKeepsItsResults(t *testing.T) {
	const queries = 60
	names := []string{"maxcompute", "lakehouse", "hetu", "doris", "hive", "spark"}
	for _, from := range names {
		source := open(t, from)
		table := generatedTable(source)
		random := rand.New(rand.NewPCG(16, 1))
		var generated []string
		var wanted []*compare.Outcome
		for len(generated) < queries {
			sql := inDialect(source, generate(random, "query", 3))
			if outcome := compare.RunScript(t.Context(), source, table+sql); outcome.Err == nil && !slices.Contains(generated, sql) {
				generated = append(generated, sql)
				wanted = append(wanted, outcome)
			}
		}
		for _, to := range slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == from }) {
			t.Run(from+" to "+to, func(t *testing.T) {
				t.Parallel()
				sql, report := portScript(t, from, to, table+strings.Join(generated, ";\n"))
				lines := strings.Split(sql, "\n")
				remaining := map[int]string{}
				for _, remark := range report.Remaining {
					remaining[remark.Line] = remark.Message
				}
				same, carried := 0, 0
				for i, want := range wanted {
					got := compare.RunScript(t.Context(), open(t, to), lines[0]+lines[i+1])
					isSame := got.Err == nil && slices.Equal(spellRows(want), spellRows(got))
					switch left := remaining[i+2]; {
					case left != "":
						t.Logf("remains: %s", left)
					case isSame:
						carried++
					default:
						t.Errorf("%s\nbecomes %s\nwhich gives %q, %v\nand not %q",
							generated[i], lines[i+1], spellRows(got), got.Err, spellRows(want))
					}
					if isSame {
						same++
					}
				}
				t.Logf("%s to %s: %d%% carried over, %d%% with the same rows", from, to, 100*carried/queries, 100*same/queries)
				promised := slices.Contains([]string{"hive", "spark", "maxcompute"}, from) && (to == "doris" || to == "lakehouse")
				if promised && carried < queries*9/10 {
					t.Errorf("only %d of %d queries are carried over", carried, queries)
				}
			})
		}
	}
}
