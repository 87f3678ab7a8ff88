package probe

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/types"
)

// Witness is a script that has been run, and has shown an outcome.
type Witness struct {
	SQL     string
	Outcome *compare.Outcome // of its last statement
}

// WitnessOperation gives a script that applies an operation to values and has the given outcome, or nil.
func (p *Probe) WitnessOperation(ctx context.Context, op *Operation, want *compare.Outcome, values ...types.Value) *Witness {
	q := &query{Probe: p}
	operands := make([]string, len(values))
	for i, v := range values {
		operands[i] = q.operand(op.Operands[i], v)
	}
	return p.firstShowing(ctx, want, q.computing(op.Write(operands...), op.Type))
}

// WitnessAmong is WitnessOperation with the value of one operand given, and harmless ones for the others.
func (p *Probe) WitnessAmong(ctx context.Context, op *Operation, want *compare.Outcome, trial Trial) *Witness {
	const mostOperands = 8
	if op == nil || len(op.Operands) > mostOperands {
		return nil
	}
	values := make([]types.Value, len(op.Operands))
	for i, other := range op.Operands {
		if other.Expr == trial.Expr {
			values[i] = trial.Before
		} else if trials := p.Converted(other); len(trials) > 0 {
			values[i] = trials[0].Before
		} else {
			return nil
		}
	}
	return p.WitnessOperation(ctx, op, want, values...)
}

// WitnessTrial gives a script that shows what becomes of a value, or nil. It prefers the user's own operation,
// which may be nil. That can show a failure or a NULL, but not a changed operand.
func (p *Probe) WitnessTrial(ctx context.Context, op *Operation, trial Trial) *Witness {
	if trial.Effect.Loses() {
		if witness := p.WitnessAmong(ctx, op, trial.After, trial); witness != nil {
			return witness
		}
	}
	if trial.Into() != nil {
		return p.firstShowing(ctx, trial.After, p.storing(trial))
	}
	return p.firstShowing(ctx, trial.After, p.converting(trial))
}

func (p *Probe) firstShowing(ctx context.Context, want *compare.Outcome, scripts []string) *Witness {
	for _, sql := range scripts {
		// The session has the settings already, so the preamble is for those who replay the script.
		got := p.prober.scripts.get(Key(p.preamble+sql), func() *compare.Outcome { return compare.RunScript(ctx, p.Session, sql) })
		if shows(got, want) {
			return &Witness{SQL: p.preamble + sql, Outcome: got}
		}
	}
	return nil
}

func shows(got, want *compare.Outcome) bool {
	switch {
	case want.Err != nil || got.Err != nil:
		return want.Failed() && got.Failed()
	case !want.HasValue() || !got.HasValue():
		return want.HasValue() == got.HasValue()
	case want.Value().IsNull():
		return got.Nulled() || got.Value().IsNull()
	}
	return got.Columns[0].Type.Kind == want.Columns[0].Type.Kind && types.Compare(got.Value(), want.Value()) == 0
}

// converting gives scripts that convert one value and do nothing else with it.
func (p *Probe) converting(trial Trial) []string {
	q := &query{Probe: p}
	value := q.operand(trial.Operand, trial.Before)
	null := "CAST(NULL AS " + p.Session.TypeName(trial.To) + ")"
	written := value
	for _, cast := range trial.Casts {
		written = "CAST(" + written + " AS " + p.Session.TypeName(cast.Type) + ")"
	}
	scripts := q.computing(written, trial.To)
	coalesced := q.computing("COALESCE("+value+", "+null+")", trial.To)
	switch trial.Context() {
	case dialects.ExplicitCast:
		return scripts
	case dialects.SetOperation:
		return slices.Insert(scripts, 0, q.selecting(value)+" UNION ALL SELECT "+null)
	case dialects.Case, dialects.If:
		return append(q.computing("CASE WHEN 1 = 1 THEN "+value+" ELSE "+null+" END", trial.To), scripts...)
	case dialects.Coalesce, dialects.IfNull, dialects.DecodeResult, dialects.Values:
		return append(coalesced, scripts...)
	}
	return append(scripts, coalesced...) // An inserted cast need not behave as a written one does.
}

// storing gives scripts that put one value in a column and read it back.
func (p *Probe) storing(trial Trial) (scripts []string) {
	const longestShown = 20
	column := p.Session.TypeName(trial.Into().Type)
	if trial.Into().NotNull {
		column += " NOT NULL"
	}
	if text := trial.Before.Text(); len(text) > longestShown && strings.Trim(text, "x") == "" && !trial.IsConstant() {
		q := &query{Probe: p}
		scripts = append(scripts, q.inserting(q.column(fmt.Sprintf("rpad('x', %d, 'x')", len(text))), column))
	}
	q := &query{Probe: p}
	return append(scripts, q.inserting(q.operand(trial.Operand, trial.Before), column))
}

// query is a SELECT under construction. Engines treat a literal and a column of the same type differently,
// so an operand that was no constant becomes a column of a table with one row.
type query struct {
	*Probe
	columns []string
}

func (q *query) operand(o *Operand, v types.Value) string {
	if text := o.LiteralText(); text != "" {
		return text
	}
	sql := Literal(q.Session, o.From, v, Native)
	if o.IsConstant() {
		return sql
	}
	return q.column(sql)
}

func (q *query) column(sql string) string {
	name := string(rune('a' + len(q.columns)))
	q.columns = append(q.columns, sql+" AS "+name)
	return name
}

func (q *query) selecting(items string) string {
	if len(q.columns) == 0 {
		return "SELECT " + items
	}
	return "SELECT " + items + " FROM (SELECT " + strings.Join(q.columns, ", ") + ") t"
}

// computing gives a query, and then an INSERT of it if the statement is one: some engines are stricter there.
func (q *query) computing(expression string, t types.Type) []string {
	scripts := []string{q.selecting(expression)}
	if len(q.columns) > 0 && q.Session.Traits().FoldsSubqueries {
		table := "CREATE TABLE t AS SELECT " + strings.Join(q.columns, ", ")
		scripts[0] = table + "; SELECT " + expression + " FROM t"
	}
	if q.inserts && !t.Contains(types.Unknown) {
		scripts = append(scripts, q.inserting(expression, q.Session.TypeName(t)))
	}
	return scripts
}

// inserting gives the table an id, because some engines refuse certain types as the first column.
func (q *query) inserting(expression, column string) string {
	id, _ := q.Session.Nearest(types.Of(types.Int))
	const form = "CREATE TABLE w (id %s, v %s); INSERT INTO w %s; SELECT v FROM w"
	return fmt.Sprintf(form, q.Session.TypeName(id), column, q.selecting("1, "+expression))
}

// LiteralText gives a literal operand's own text if that can stand anywhere, or else "".
func (o *Operand) LiteralText() string {
	const longest = 200
	e := SelectItem(o.Expr)
	text := e.Info().Span.Text()
	constant, ok := e.(*analyzer.Constant)
	written := (ok && constant.Literal != nil) || (IsInterval(e) && e.Info().Constant)
	if !written || len(text) > longest || strings.ContainsAny(text, "${\r\n") {
		return ""
	}
	return text
}

// Spelling is a way to write a value.
type Spelling uint8

// The spellings. The earlier ones are plainer, and more engines read them.
const (
	Bare   Spelling = iota // 7
	AsCast                 // CAST(7 AS BIGINT)
	Native                 // 7L
)

// Literal writes a value as SQL. It gives "" if the engine has no way to write it.
func Literal(session *dialects.Session, t types.Type, v types.Value, how Spelling) string {
	kind := t.Kind
	cast := func(text string) string { return "CAST(" + text + " AS " + session.TypeName(t) + ")" }
	switch {
	case kind == types.Null:
		return "NULL"
	case v.IsNull():
		return cast("NULL")
	}
	text := session.Display(t)(v)
	if kind.IsText() {
		text = v.Text()
	}
	noPlainForm := kind == types.Boolean || kind == types.Binary || len(t.Members) > 0
	switch {
	case how == Native || noPlainForm || strings.ContainsAny(text, "'\\\n\r"):
		text, _ = session.SQL(t, v)
		return text
	case how == Bare && kind.IsInteger() && strings.HasPrefix(text, "-"):
		return "(" + text + ")"
	case how == Bare && kind.IsInteger():
		return text
	case kind.IsNumber():
		return cast(text)
	case kind == types.String, how == Bare && kind.IsText():
		return "'" + text + "'"
	}
	return cast("'" + text + "'")
}

// Preamble gives the SET statements, each followed by a space, that make a script run anywhere as in the session.
func Preamble(session *dialects.Session) string {
	statements := session.Preamble()
	if zone := session.Settings.Zone; zone != time.UTC && len(session.Engine.ZoneSettings) > 0 {
		set := session.Engine.SetVerb + " " + session.Engine.ZoneSettings[0] + "="
		if session.Engine.ZoneSettings[0] == "time zone" {
			set = "SET TIME ZONE " // The standard's statement takes no equals sign.
		}
		statements = append(statements, set+"'"+zone.String()+"';")
	}
	return strings.Join(slices.Concat(statements, []string{""}), " ")
}
