package port

import (
	"slices"
	"strings"
	"time"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// The names in the SQL of a trial. The rows of the table hold the operands, and are numbered in the order column.
const (
	trialTable  = "t"
	orderColumn = "k"
	storedTable = "w"
	trialWindow = " OVER (ORDER BY " + orderColumn + ")"
)

// runner is one form of an operation, as one engine reads it. The engine gets nothing but the form's text.
type runner struct {
	engines  *engines
	err      *diag.Error // why the engine cannot run it
	analysis *analyzer.Result
	expr     analyzer.Expr
	syntax   parser.Expr
	// routes lists the types that the engine converts each operand to.
	routes [][]types.Type

	// resultType and zone give the results their meaning.
	resultType types.Type
	zone       *time.Location

	program *probe.Program
	// quick gives the value of a run and nothing else. It is nil for a form that needs a whole statement.
	quick *eval.Expression
	rows  *analyzer.Values // filled for each run, where there is no program
}

// statement puts an expression in the statement that runs it. from is the clause that supplies its variables.
func (op *operation) statement(expression, from string) string {
	switch op.kind {
	case onUnion:
		return "SELECT " + strings.ReplaceAll(expression, unionBreak, from+" UNION ALL SELECT ") + from
	case intoColumn:
		return "INSERT INTO " + storedTable + " SELECT " + expression + from
	}
	return "SELECT " + expression + from
}

// unionBreak stands between the branches in the form of a set operation.
const unionBreak = ",\x00,"

// mostRunners bounds the memory of the runners that are kept for later operations.
const mostRunners = 2048

// compile gives the runner of a form. Operations that differ only in their values share it.
func (e *engines) compile(op *operation, side int, f form) *runner {
	key := op.runnerKey(side, f)
	if known := e.runners[key]; known != nil {
		return known
	}
	if len(e.runners) >= mostRunners {
		clear(e.runners)
		clear(e.parsed[source])
		clear(e.parsed[target])
	}
	r := e.newRunner(op, side, f)
	e.runners[key] = r
	return r
}

func (e *engines) newRunner(op *operation, side int, f form) *runner {
	r := &runner{engines: e, routes: make([][]types.Type, len(op.operands))}
	session := e.sessions[side]
	if e.inserting && op.kind != intoColumn {
		inserting := *session
		inserting.Dialect = session.Inserting()
		session = &inserting
	}
	if op.isJoinOperator() {
		joining := *session
		joining.Dialect = joinDialect{session.Dialect}
		session = &joining
	}
	arguments := op.arguments(side)
	expression, offsets := op.write(f, arguments)
	sql := op.statement(expression, " FROM "+trialTable)
	entry := e.parse(side, sql)
	if entry.Err != nil {
		r.err = entry.Err
		return r
	}
	r.analysis = analyzer.Analyze(entry.Statement, r.schema(op, side), session)
	if err := r.analysis.Err(); err != nil {
		r.err = diag.From(err)
		return r
	}
	if block, ok := parser.QueryOf(entry.Statement).Body.(*parser.Select); ok {
		r.syntax = block.Items[0].Expr
		if block.Items[0].Aliases != nil {
			r.err = diag.Errorf(diag.Syntax, "%s does not have this syntax", session.Engine.Name)
			return r
		}
	}
	column := r.analysis.Statement.Rows().Output().Columns[0]
	r.expr = column.Source
	r.resultType = column.Type
	r.zone = session.Settings.Zone
	r.findRoutes(op, strings.Index(sql, "SELECT ")+len("SELECT "), offsets, arguments)
	switch {
	case op.kind == intoColumn:
		r.program = probe.Compile(session, r.expr, r.parameters()).Into(dialects.Column{Name: "c", Type: op.into[side]})
	case op.kind == onOneRow && !r.hasLambda():
		r.program = probe.Compile(session, r.expr, r.parameters())
		r.quick = r.program.Expression
	case op.kind == onGroup && op.over == 0:
		if group := eval.CompileGroup(session, r.expr, r.parameters()); group.Err() == nil {
			r.quick = group
		}
	}
	return r
}

// parse reads the SQL of a trial once, for all the types that its variables may have.
func (e *engines) parse(side int, sql string) parser.Entry {
	entry, known := e.parsed[side][sql]
	if !known {
		scanner := parser.NewScanner(diag.NewSource("<probe>", sql), parser.Options{Variables: e.variables})
		entry, _ = scanner.Next(e.sessions[side].Syntax())
		e.parsed[side][sql] = entry
	}
	return entry
}

// joinDialect binds operators as they are bound in the condition of a join.
type joinDialect struct{ dialects.Dialect }

func (d joinDialect) Operator(operator parser.Operator, operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	for i := range operands {
		operands[i].InJoin = true
	}
	return d.Dialect.Operator(operator, operands)
}

// schema has the table of the variables, as a view whose rows each run replaces.
func (r *runner) schema(op *operation, side int) *analyzer.Schema {
	r.rows = &analyzer.Values{}
	for _, i := range op.variables() {
		column := &analyzer.Column{Name: variableName(i), Type: op.operands[i].types[side], Nullable: true}
		r.rows.Columns = append(r.rows.Columns, column)
	}
	r.rows.Columns = append(r.rows.Columns, &analyzer.Column{Name: orderColumn, Type: types.Of(types.BigInt)})
	view := &analyzer.Shared{Shape: r.rows.Shape, Name: trialTable, Relation: r.rows, View: true}
	schema := &analyzer.Schema{}
	schema.Add(&analyzer.Table{Table: dialects.Table{Name: trialTable}, View: view})
	if op.kind == intoColumn {
		columns := []dialects.Column{{Name: "c", Type: op.into[side]}}
		schema.Add(&analyzer.Table{Table: dialects.Table{Name: storedTable, Columns: columns}})
	}
	return schema
}

func (r *runner) parameters() map[analyzer.Expr]int {
	found := map[analyzer.Expr]int{}
	analyzer.Walk(r.analysis.Statement.Rows(), func(e analyzer.Expr) {
		if ref, ok := e.(*analyzer.ColumnRef); ok && ref.Of == nil && ref.Index < len(r.rows.Columns)-1 {
			found[e] = ref.Index
		}
	})
	return found
}

func (r *runner) findRoutes(op *operation, start int, offsets []int, arguments []string) {
	if op.implied && op.kind != onOneRow {
		for i := range r.routes {
			r.routes[i] = []types.Type{r.resultType}
		}
		return
	}
	for _, cast := range r.analysis.Casts {
		i := holeIn(probe.OperandOf(cast).Expr.Info().Span, start, offsets, arguments)
		if cast.Implicit() && i >= 0 && !slices.ContainsFunc(r.routes[i], cast.Type.Equal) {
			r.routes[i] = append(r.routes[i], cast.Type)
		}
	}
}

// binding gives that of the outermost call, if the form is one.
func (r *runner) binding() dialects.Binding {
	switch call := r.expr.(type) {
	case *analyzer.Call:
		return call.Binding
	case *analyzer.AggregateCall:
		return call.Binding
	}
	return dialects.Binding{}
}

// steps lists the nodes that compute the result, the outermost first.
func (r *runner) steps() (nodes []analyzer.Expr) {
	analyzer.Walk(r.analysis.Statement.Rows(), func(e analyzer.Expr) {
		if _, isConstant := e.(*analyzer.Constant); !isConstant {
			nodes = append(nodes, e)
		}
	})
	return nodes
}

func (r *runner) hasLambda() bool {
	return slices.ContainsFunc(r.steps(), func(e analyzer.Expr) bool { return analyzer.Describe(e).Lambda })
}

// lacksForm reports whether no change to the operands could make the engine accept the form.
func (r *runner) lacksForm() bool {
	return r.err != nil && (r.err.Kind == diag.Syntax || r.err.Missing.What == "function")
}

// operatorOf gives the operator that an expression applies last, or "".
func operatorOf(syntax parser.Expr) parser.Operator {
	switch syntax := syntax.(type) {
	case *parser.Operation:
		if syntax.Operator != parser.Subscript && !buildsContainer(syntax.Operator) {
			return syntax.Operator
		}
	case *parser.Between:
		return parser.BetweenOperator
	case *parser.In:
		return parser.InOperator
	}
	return ""
}

func buildsContainer(operator parser.Operator) bool {
	builders := []parser.Operator{parser.MakeArray, parser.MakeMap, parser.MakeStruct, parser.MakeRow}
	return slices.Contains(builders, operator)
}
