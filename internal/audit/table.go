package audit

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/parser"
)

// table is a stored table and the conversions that read it. A project may define one name several times,
// so it has the columns of all those definitions.
type table struct {
	analyzer.Table
	conversions []*Conversion
	where       *condition // nil if all rows count

	unreadable []Count // by column
	keys       map[*Conversion]*keySet
}

// condition is that of --where.
type condition struct {
	text    string
	expr    analyzer.Expr // nil if castctl cannot evaluate it
	session *dialects.Session
}

func newTable(stored *analyzer.Table) *table {
	t := &table{Table: analyzer.Table{Table: stored.Table}}
	t.Columns = slices.Clone(stored.Columns)
	return t
}

// add takes in a conversion, and makes it read this table's columns.
func (t *table) add(c *Conversion) {
	adopt := func(e analyzer.Expr) analyzer.Expr {
		adopted, _ := rewrite(e, func(_ *rewriter, ref *analyzer.ColumnRef) analyzer.Expr {
			moved := *ref
			moved.Index = t.indexOf(c.stored.Columns[ref.Index])
			return &moved
		})
		return adopted
	}
	c.operand = adopt(c.operand)
	for i := range c.guards {
		c.guards[i].expr = adopt(c.guards[i].expr)
	}
	t.conversions = append(t.conversions, c)
}

func (t *table) indexOf(wanted dialects.Column) int {
	for i, column := range t.Columns {
		if strings.EqualFold(column.Name, wanted.Name) && column.Type.Equal(wanted.Type) {
			return i
		}
	}
	t.Columns = append(t.Columns, wanted)
	return len(t.Columns) - 1
}

// countable lists the conversions that nothing has ruled out so far.
func (t *table) countable() []*Conversion {
	return slices.DeleteFunc(slices.Clone(t.conversions), func(c *Conversion) bool { return c.Uncounted != "" })
}

// usedColumns says of each column whether a count needs it.
func (t *table) usedColumns() []bool {
	var exprs []analyzer.Expr
	if t.where != nil {
		exprs = append(exprs, t.where.expr)
	}
	for _, c := range t.countable() {
		exprs = append(exprs, c.operand)
		for _, g := range c.guards {
			exprs = append(exprs, g.expr)
		}
	}
	used := make([]bool, len(t.Columns))
	for _, e := range exprs {
		for _, ref := range columnsOf(e) {
			used[ref.Index] = true
		}
	}
	return used
}

// sqlName writes the table's name, in the case that its definition has.
func (t *table) sqlName(session *dialects.Session) string {
	parts := strings.Split(t.Name, ".")
	if t.Definition != nil && t.Definition.Name.String() == t.Name {
		parts = nil
		for _, part := range t.Definition.Name.Parts {
			parts = append(parts, part.Text)
		}
	}
	for i, part := range parts {
		parts[i] = session.QuoteName(part)
	}
	return strings.Join(parts, ".")
}

// analyze types a query that reads this table alone.
func (t *table) analyze(session *dialects.Session, source *diag.Source) (*analyzer.Result, error) {
	scanner := parser.NewScanner(source, parser.Options{})
	entry, _ := scanner.Next(session.Syntax())
	if entry.Err != nil {
		return nil, entry.Err
	}
	if _, more := scanner.Next(session.Syntax()); more {
		return nil, diag.Errorf(diag.Syntax, "a condition cannot hold a second statement")
	}
	var schema analyzer.Schema
	schema.Add(&t.Table)
	return analyzer.Analyze(entry.Statement, &schema, session), nil
}

// restrict reads the condition of a --where. It may call functions that only the warehouse knows.
func (t *table) restrict(session *dialects.Session, text string) error {
	if t.where != nil {
		return diag.Errorf(diag.Input, "--where gives %s twice", t.Name).Hint("Join the conditions with AND.")
	}
	head := "SELECT 1 FROM " + t.sqlName(session) + " WHERE "
	analyzed, err := t.analyze(session, diag.NewSource("--where", head+text))
	if err != nil {
		return err
	}
	written := whereOf(analyzed.Syntax)
	if written == nil || written.Place().End != analyzed.Syntax.Place().End {
		return diag.Errorf(diag.Input, "--where takes one condition for %s, not %s", t.Name, text)
	}
	for _, problem := range analyzed.Problems {
		if compare.IsRefusal(problem) {
			return problem
		}
	}
	t.where = &condition{text: written.Place().Text(), session: session}
	relation := analyzed.Statement.Rows().(*analyzer.Project).Input
	if filter, ok := relation.(*analyzer.Filter); ok {
		if expr, obstacle := plain(filter.Condition); obstacle == "" && compile(session, expr).Err() == nil {
			t.where.expr = expr
		}
	}
	return nil
}

// whereOf gives the WHERE of a plain SELECT, or nil.
func whereOf(statement parser.Statement) parser.Expr {
	query, ok := statement.(*parser.Query)
	if !ok {
		return nil
	}
	block, ok := query.Body.(*parser.Select)
	if !ok {
		return nil
	}
	return block.Where
}
