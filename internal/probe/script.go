package probe

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// Script is a witness under construction. Engines treat a literal and a column of the same type differently,
// so it holds a small table, whose columns stand for the operands that were no constants.
type Script struct {
	*Probe
	rows [][]string // the select items of each
}

// NewScript starts a script with no table.
func (p *Probe) NewScript() *Script { return &Script{Probe: p} }

// AddColumn adds a column, with the SQL of its value in each row.
func (s *Script) AddColumn(name string, values ...string) {
	if s.rows == nil {
		s.rows = make([][]string, len(values))
	}
	for i, value := range values {
		s.rows[i] = append(s.rows[i], value+" AS "+name)
	}
}

// column adds a column with one value, and gives its name.
func (s *Script) column(value string) string {
	name := string(rune('a' + len(slices.Concat(s.rows...))))
	s.AddColumn(name, value)
	return name
}

// operand gives the SQL that stands for one value of an operand.
func (s *Script) operand(o *Operand, v types.Value) string {
	if text := o.LiteralText(); text != "" {
		return text
	}
	sql := Literal(s.Session, o.From, v, Native)
	if o.IsConstant() {
		return sql
	}
	return s.column(sql)
}

func (s *Script) table() string {
	var selects []string
	for _, items := range s.rows {
		selects = append(selects, "SELECT "+strings.Join(items, ", "))
	}
	return strings.Join(selects, " UNION ALL ")
}

// From gives the clause that reads the table, or "" if there is none.
func (s *Script) From() string {
	if len(s.rows) == 0 {
		return ""
	}
	return " FROM (" + s.table() + ") t"
}

// computing gives a query, and then an INSERT of it if the statement is one: some engines are stricter there.
func (s *Script) computing(expression string, t types.Type) []string {
	scripts := []string{"SELECT " + expression + s.From()}
	if len(s.rows) > 0 && s.Session.Traits().FoldsSubqueries {
		scripts[0] = "CREATE TABLE t AS " + s.table() + "; SELECT " + expression + " FROM t"
	}
	if s.inserts && !t.Contains(types.Unknown) {
		scripts = append(scripts, s.Storing(expression, s.Session.TypeName(t)))
	}
	return scripts
}

// Storing puts an expression in a column of some type, and reads it back.
// The table starts with an id, because some engines refuse certain types as the first column.
func (s *Script) Storing(expression, columnType string) string {
	id, _ := s.Session.Nearest(types.Of(types.Int))
	const form = "CREATE TABLE w (id %s, v %s); INSERT INTO w SELECT 1, %s%s; SELECT v FROM w"
	return fmt.Sprintf(form, s.Session.TypeName(id), columnType, expression, s.From())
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
