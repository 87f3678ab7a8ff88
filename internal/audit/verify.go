package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// exportedTexts are what real exports hold beside their ordinary values, and what engines read differently.
// A bar stands between them.
const exportedTexts = "n/a|| |007|+1|-0|1.0|1.5|-1.5|2.50|1.|\t5| 12|12 |1e3|1,000|12abc|NaN|数据|false|" +
	"128|-129|32768|2147483648|-2147483649|4503599627370497|9223372036854775808|12345678901234567890|" +
	"0.125|70.1|0.07|8.2|1234.565|99999.999|123456.789|1234567.1|0.1234567890123456|0.30000000000000004|" +
	"2024-01-15 00:00:00|2024-01-15 10:20:30.5|2024-01-15 10:20:30.123456789|2024-01-15 10:20|2024-1-5 8:05:00|" +
	"2024-01-15 10:20:30.123456|2024-01-15T10:20:30|2024-13-01|0000-00-00|2024/01/15"

// samplesOf lists values of a type: those that some texts spell, dirty ones, and its boundary values.
func samplesOf(session *dialects.Session, t types.Type, texts ...string) probe.Domain {
	boundary := new(probe.Prober).Relation(session, nil).Column(t, false)
	d := probe.Domain{Type: t}
	for _, value := range probe.Read(session, t, slices.Concat(texts, strings.Split(exportedTexts, "|"))...) {
		d.Samples = append(d.Samples, probe.Sample{Value: value})
	}
	d.Samples = append(d.Samples, boundary.Samples...)
	return d
}

// verifier chooses SQL for the settings of a script. It runs each candidate on sample values,
// and takes the first that never fails and always gives what the local count would use.
type verifier struct {
	session *dialects.Session
	chosen  map[choice]formula // empty where no candidate will do
}

// choice is what a formula is for.
type choice struct {
	purpose string
	casts   string // describes them, with the settings that they were bound under
}

func newVerifier(session *dialects.Session) *verifier {
	return &verifier{session: session, chosen: map[choice]formula{}}
}

// readBack compiles SQL over the columns of a table. It gives nil if the engine would refuse it.
func (v *verifier) readBack(t *table, sql string) *eval.Expression {
	analyzed, err := t.analyze(v.session, diag.NewSource("audit", "SELECT "+sql+" FROM "+t.sqlName(v.session)))
	if err != nil || analyzed.Err() != nil {
		return nil
	}
	project, ok := analyzed.Statement.Rows().(*analyzer.Project)
	if !ok || len(project.Exprs) != 1 {
		return nil
	}
	compiled := compile(analyzed.Session, project.Exprs[0])
	if compiled.Err() != nil {
		return nil
	}
	return compiled
}

// check reports whether SQL gave the right value for a row.
type check func(row []types.Value, got types.Value) bool

// holds reports whether SQL passes a check on all the rows. It passes over those that castctl cannot evaluate.
func (v *verifier) holds(t *table, sql string, rows [][]types.Value, isRight check) bool {
	compiled := v.readBack(t, sql)
	if compiled == nil {
		return false
	}
	for _, row := range rows {
		got, err := compiled.Value(row)
		if (err != nil && compare.IsFailure(err)) || (err == nil && !isRight(row, got)) {
			return false
		}
	}
	return true
}

// choose gives the first formula that passes a check on the samples of a conversion's operand, or else "".
func (v *verifier) choose(purpose string, j *judge, propose func() []formula, isRight check) formula {
	key := choice{purpose: purpose, casts: j.signature()}
	if chosen, known := v.chosen[key]; known {
		return chosen
	}
	one := &table{}
	one.Name = "t"
	one.Columns = []dialects.Column{{Name: "v", Type: j.casts.From}}
	const longestMeant = 100_000
	var rows [][]types.Value
	for _, sample := range samplesOf(j.session, j.casts.From, probe.AroundLength(j.casts.To, longestMeant)...).Samples {
		if !j.decide(sample.Value).unknown {
			rows = append(rows, []types.Value{sample.Value})
		}
	}
	v.chosen[key] = ""
	for _, candidate := range propose() {
		if len(rows) > 0 && v.holds(one, candidate.of("v"), rows, isRight) {
			v.chosen[key] = candidate
			break
		}
	}
	return v.chosen[key]
}

// signature is equal for conversions that do the same.
func (j *judge) signature() string {
	parts := append(j.session.Preamble(), j.session.TypeName(j.casts.From), j.session.TypeName(j.casts.To))
	for _, cast := range j.casts.Casts {
		parts = append(parts, string(cast.Context), j.session.TypeName(cast.Type), cast.Conversion.Rule.Text)
		parts = append(parts, cast.Conversion.Unlike, fmt.Sprint(eval.Forgives(cast), cast.Try))
	}
	return strings.Join(parts, "\n")
}

// harmTest gives the condition that is true of the values that a conversion harms.
// A caveat is a sentence that names the only values for which it can be wrong.
func (v *verifier) harmTest(j *judge) (test formula, caveat string) {
	propose := func() []formula { return harmFormulas(v.session, j.casts) }
	isRight := func(row []types.Value, got types.Value) bool {
		return got.Bool() == (j.decide(row[0]).effect != probe.Kept)
	}
	test = v.choose("harm", j, propose, isRight)
	if test != "" || !j.casts.To.Kind.IsFloat() {
		return test, ""
	}
	// Some engines print fewer digits of a float than it may need.
	printedDigits := int64(16)
	if j.casts.To.Kind == types.Float {
		printedDigits = 6
	}
	test = v.choose("harm of shorter numbers", j, propose, func(row []types.Value, got types.Value) bool {
		number := probe.Number(j.casts.From, row[0])
		isLong := number != nil && number.NumDigits() > printedDigits
		return isRight(row, got) || (isLong && got.Bool())
	})
	const format = "A number of more than %d digits may be counted as rounded although %s keeps it."
	return test, fmt.Sprintf(format, printedDigits, j.To)
}

// result gives the formula for what a conversion makes of a value.
func (v *verifier) result(j *judge) formula {
	propose := func() []formula { return conversionFormulas(v.session, j.casts) }
	return v.choose("result", j, propose, func(row []types.Value, got types.Value) bool {
		return isSame(j.decide(row[0]).result, got)
	})
}

// example gives the formula for a value as text, which is never NULL.
func (v *verifier) example(j *judge) formula {
	propose := func() []formula { return textFormulas(v.session, j.casts.From) }
	return v.choose("example", j, propose, func(_ []types.Value, got types.Value) bool { return !got.IsNull() })
}

func isSame(a, b types.Value) bool {
	return string(types.AppendKey(nil, a)) == string(types.AppendKey(nil, b))
}

// expression writes an operand or a guard so that it never fails. It reports false if it finds no way.
func (v *verifier) expression(t *table, session *dialects.Session, e analyzer.Expr) (string, bool) {
	w := writer{session: session}
	w.column = func(ref *analyzer.ColumnRef) string { return v.session.QuoteName(t.Columns[ref.Index].Name) }
	if ref, isColumn := e.(*analyzer.ColumnRef); isColumn {
		return w.column(ref), true
	}
	w.cast = func(cast *analyzer.Cast, operand string) string {
		inner := newJudge(&Conversion{session: session, casts: ownCast(cast)})
		if chosen := v.result(inner); chosen != "" {
			return chosen.of(operand)
		}
		if cast.Implicit() {
			return operand // The engine inserts it again.
		}
		return safeCast(v.session, operand, cast.Operand.Info().Type, cast.Type)
	}
	w.constant = asWritten
	candidates := []string{w.write(e)}
	w.constant = w.value
	candidates = append(candidates, w.write(e))
	if recovering, ok := v.session.Recovering(candidates[1]); ok {
		candidates = append(candidates, recovering)
	}
	read := newReader(session, e)
	rows := sampleRows(session, t, e)
	for _, sql := range candidates {
		isRight := func(row []types.Value, got types.Value) bool {
			wanted, known := read(row)
			return !known || isSame(wanted, got)
		}
		if v.holds(t, sql, rows, isRight) {
			return sql, true
		}
	}
	return "", false
}

// sampleRows gives rows of a table, with samples in the columns that an expression reads.
func sampleRows(session *dialects.Session, t *table, e analyzer.Expr) [][]types.Value {
	const mostCombinations = 100
	null := probe.Only(types.Value{})
	literals := probe.Near(probe.Literals(e))
	domains := slices.Repeat([]probe.Domain{null}, len(t.Columns))
	for _, ref := range columnsOf(e) {
		domains[ref.Index] = samplesOf(session, t.Columns[ref.Index].Type, literals...)
		domains[ref.Index].Samples = append(domains[ref.Index].Samples, null.Samples...)
	}
	combiner := (&probe.Prober{Comparing: true}).Relation(session, nil)
	rows, _ := probe.Values(domains, combiner.Rows(domains, mostCombinations)...)
	return rows
}
