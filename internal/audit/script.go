package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/types"
)

// Script is the SQL that makes a warehouse count the harmed values.
type Script struct {
	SQL string
	// Warnings are the audit's own, and one for each conversion that the script does not count.
	Warnings []diag.Warning
}

// measure is the SQL that counts one conversion.
type measure struct {
	operand string
	guards  []string
	harm    formula
	example formula
	key     formula // the result, if collisions count
	caveat  string
}

// plan is the measures that can be written for some settings.
type plan struct {
	session  *dialects.Session
	measures map[*Conversion]*measure
	// refusals says why a conversion has no measure.
	refusals map[*Conversion]string
	wheres   map[*table]string
}

// Script writes one read-only SELECT for each table.
func (a *Audit) Script() (*Script, error) {
	chosen := a.bestPlan()
	script := &Script{Warnings: a.Warnings}
	var text strings.Builder
	comment(&text, "This script only reads. For each table it gives a row for each conversion that can do harm.")
	comment(&text, "total counts the rows that reach the conversion, and harmed those whose value it harms.")
	for _, c := range a.Conversions {
		if reason := c.Uncounted + chosen.refusals[c]; reason != "" {
			message := fmt.Sprintf("the script does not count %s. %s", c.title(), reason)
			script.Warnings = append(script.Warnings, diag.Warning{Kind: diag.Ignored, Message: message, Span: c.Span})
			comment(&text, "Not counted: "+placeOf(c.Span)+", "+c.title()+". "+reason)
		}
	}
	script.Warnings = append(script.Warnings, chosen.caveats(a.Conversions)...)
	a.writeSettings(&text, chosen)
	for _, t := range a.tables {
		query := chosen.query(t)
		if query == "" {
			continue
		}
		if err := chosen.confirm(t, query); err != nil {
			return nil, err
		}
		text.WriteString("\n" + query + ";\n")
	}
	if len(chosen.measures) == 0 {
		comment(&text, "There is nothing to count.")
	}
	script.SQL = text.String()
	return script, nil
}

// caveats gives each of them once, at the first conversion that has it.
func (p *plan) caveats(conversions []*Conversion) (warnings []diag.Warning) {
	seen := map[string]bool{"": true}
	for _, c := range conversions {
		if m := p.measures[c]; m != nil && !seen[m.caveat] {
			seen[m.caveat] = true
			message := "some counts may be too high, as the script's comments say. " + m.caveat
			warnings = append(warnings, diag.Warning{Kind: diag.Ignored, Message: message, Span: c.Span})
		}
	}
	return warnings
}

// commentSafe removes what some clients act on even in a comment.
var commentSafe = strings.NewReplacer(";", ",", "${", "$ {")

func comment(text *strings.Builder, sentence string) {
	const width = 116
	for _, line := range render.Wrap(commentSafe.Replace(render.Safe(sentence)), width) {
		text.WriteString("-- " + line + "\n")
	}
}

// bestPlan tries the settings of the conversions' own statements, and then the lenient mode of each.
// It takes the first under which most conversions can be counted.
func (a *Audit) bestPlan() *plan {
	const mostSettings = 4
	var sessions []*dialects.Session
	add := func(session *dialects.Session) {
		isSame := func(other *dialects.Session) bool { return slices.Equal(other.Preamble(), session.Preamble()) }
		if !slices.ContainsFunc(sessions, isSame) {
			sessions = append(sessions, session)
		}
	}
	for _, c := range a.Conversions {
		if c.Uncounted == "" && len(sessions) < mostSettings {
			add(c.session)
		}
	}
	add(a.session)
	for _, own := range slices.Clone(sessions) {
		if lenient, err := own.WithMode(dialects.Lenient); err == nil {
			add(lenient)
		}
	}
	best := a.planFor(sessions[0])
	for _, session := range sessions[1:] {
		if len(best.refusals) == 0 {
			break
		}
		if next := a.planFor(session); len(next.measures) > len(best.measures) {
			best = next
		}
	}
	return best
}

func (a *Audit) planFor(session *dialects.Session) *plan {
	p := &plan{
		session:  session,
		measures: map[*Conversion]*measure{},
		refusals: map[*Conversion]string{},
		wheres:   map[*table]string{},
	}
	v := newVerifier(session)
	for _, t := range a.tables {
		for _, c := range t.conversions {
			m, refusal := v.measure(t, c)
			if m == nil {
				p.refusals[c] = refusal
			} else {
				p.measures[c] = m
			}
		}
		if t.where == nil {
			continue
		}
		// The user's own words are best for choosing partitions, unless a cast in them could fail.
		p.wheres[t] = t.where.text
		if t.where.expr != nil && hasFallibleCast(t.where.expr) && !readsOnlyPartitions(&t.Table, t.where.expr) {
			if sql, ok := v.expression(t, t.where.session, t.where.expr); ok {
				p.wheres[t] = sql
			}
		}
	}
	return p
}

// measure writes the parts of a count, or else gives a sentence that says why it cannot.
func (v *verifier) measure(t *table, c *Conversion) (_ *measure, refusal string) {
	j := newJudge(c)
	m := &measure{example: v.example(j)}
	m.harm, m.caveat = v.harmTest(j)
	if c.isKey {
		m.key = v.result(j)
	}
	if m.harm == "" || m.example == "" || (c.isKey && m.key == "") {
		return nil, "castctl knows no SQL that finds just the harmed values and never fails. Audit an export instead."
	}
	const cannotWrite = "castctl cannot write %s so that it never fails and keeps its meaning. Audit an export instead."
	var ok bool
	m.operand, ok = v.expression(t, c.session, c.operand)
	if !ok {
		return nil, fmt.Sprintf(cannotWrite, c.Source)
	}
	for _, g := range c.guards {
		sql, ok := v.expression(t, c.session, g.expr)
		switch {
		case !ok:
			return nil, fmt.Sprintf(cannotWrite, "the condition "+render.Excerpt(g.span.Text()))
		case g.wanted == isNull:
			m.guards = append(m.guards, "("+sql+") IS NULL")
		case g.wanted == isNotTrue:
			m.guards = append(m.guards, "NOT COALESCE("+sql+", FALSE)")
		default:
			m.guards = append(m.guards, "("+sql+")")
		}
	}
	return m, ""
}

func (a *Audit) writeSettings(text *strings.Builder, p *plan) {
	if len(p.measures) == 0 {
		return
	}
	for c := range p.measures {
		if c.session.Settings.Mode != p.session.Settings.Mode {
			comment(text, "The mode is set so that no bad value stops this script. That does not change the counts: "+
				"the tests below find the values that are harmed in the mode of your own SQL.")
			break
		}
	}
	for _, statement := range p.session.Preamble() {
		text.WriteString(statement + "\n")
	}
}

// query gives the SELECT of a table, or "" if it has nothing to count. One scan makes a row of all the counts,
// and a join with the list of places turns that into a row for each.
func (p *plan) query(t *table) string {
	var text strings.Builder
	var values, harms, counts, places []string
	for _, c := range t.conversions {
		m := p.measures[c]
		if m == nil {
			continue
		}
		n := len(places) + 1
		comment(&text, fmt.Sprintf("%d. %s: %s.", n, placeOf(c.Span), c.title()))
		for _, note := range append(c.notes(), m.caveat) {
			if note != "" {
				comment(&text, "   "+note)
			}
		}
		place, _ := p.session.SQL(textType(p.session), types.NewText(placeOf(c.Span)))
		places = append(places, place)
		values = append(values, fmt.Sprintf("%s AS reaches_%d, %s AS value_%d", m.reaches(), n, m.operand, n))
		harms = append(harms, fmt.Sprintf("reaches_%d, %s AS harm_%d", n, m.harmed(p.session, n), n))
		least, _ := p.session.Extremes(fmt.Sprint("harm_", n))
		const format = "COUNT(reaches_%[1]d) AS total_%[1]d, COUNT(harm_%[1]d) AS harmed_%[1]d, %[2]s AS example_%[1]d"
		counts = append(counts, fmt.Sprintf(format, n, least))
	}
	if places == nil {
		return ""
	}
	text.WriteString("SELECT places.place")
	for _, name := range []string{"total", "harmed", "example"} {
		text.WriteString(",\n  CASE places.n")
		for i := range places {
			fmt.Fprintf(&text, "\n    WHEN %d THEN counts.%s_%d", i+1, name, i+1)
		}
		text.WriteString(" END AS " + name)
	}
	text.WriteString("\nFROM (\n  SELECT 1 AS link,\n    " + strings.Join(counts, ",\n    "))
	text.WriteString("\n  FROM (\n    SELECT\n      " + strings.Join(harms, ",\n      "))
	text.WriteString("\n    FROM (\n      SELECT\n        " + strings.Join(values, ",\n        "))
	text.WriteString("\n      FROM " + t.sqlName(p.session))
	if where := p.wheres[t]; where != "" {
		text.WriteString("\n      WHERE " + where)
	}
	text.WriteString("\n    ) operands\n  ) harms\n) counts\nJOIN (\n  " + p.placeList(places))
	text.WriteString("\n) places ON counts.link = places.link") // Some engines refuse a join that has no key.
	return text.String()
}

// reaches is NULL in the rows that do not reach the conversion.
func (m *measure) reaches() string {
	if m.guards == nil {
		return "1"
	}
	return "CASE WHEN " + strings.Join(m.guards, " AND ") + " THEN 1 END"
}

// harmed is the value as text in the rows that are harmed, and NULL in the others.
func (m *measure) harmed(session *dialects.Session, n int) string {
	value := fmt.Sprint("value_", n)
	reaches := fmt.Sprintf("reaches_%d = 1", n)
	test := m.harm.of(value)
	if m.key != "" {
		least, greatest := session.Extremes("CASE WHEN " + reaches + " THEN " + value + " END")
		over := " OVER (PARTITION BY " + m.key.of(value) + ")"
		test += " OR " + least + over + " <> " + greatest + over
	}
	const format = "CASE WHEN %s AND %s IS NOT NULL AND (%s) THEN %s END"
	return fmt.Sprintf(format, reaches, value, test, m.example.of(value))
}

// placeList gives a numbered row for each place.
func (p *plan) placeList(places []string) string {
	rows := make([]string, len(places))
	if most := p.session.Traits().MaxSetBranches; most > 0 && len(places) > most {
		for i, place := range places {
			rows[i] = fmt.Sprintf("(%d, %s)", i+1, place)
		}
		return "SELECT 1 AS link, n, place FROM (VALUES\n  " + strings.Join(rows, ",\n  ") + ") listed (n, place)"
	}
	for i, place := range places {
		rows[i] = fmt.Sprintf("SELECT 1 AS link, %d AS n, %s AS place", i+1, place)
	}
	return strings.Join(rows, "\n  UNION ALL ")
}

// confirm type-checks a whole query, whose parts have only been tried one by one.
func (p *plan) confirm(t *table, query string) error {
	analyzed, err := t.analyze(p.session, diag.NewSource("audit.sql", query))
	if err != nil {
		return diag.Internalf("the script for %s does not parse: %v", t.Name, err)
	}
	if refusal := slices.IndexFunc(analyzed.Problems, compare.IsRefusal); refusal >= 0 {
		return diag.Internalf("the script for %s would be refused: %v", t.Name, analyzed.Problems[refusal])
	}
	return nil
}
