package parser

import (
	"fmt"
	"sync"

	tidb "github.com/pingcap/tidb/pkg/parser"
	"github.com/pingcap/tidb/pkg/parser/ast"

	"github.com/castctl/castctl/diag"
)

// workspace is the memory that reading a statement needs. It is pooled, since a project has many small files.
type workspace struct {
	tidb    *tidb.Parser
	tokens  []token // ends with an endToken
	closers []int   // for each opening bracket, the index of its partner
	// pieces is the lowered SQL that waits for TiDB. It is a stack: an expression inside a construct
	// that MySQL lacks is lowered on top, parsed and discarded before the SQL around it goes on.
	pieces []piece
	sql    []byte // the text of one run of TiDB

	knownLevels map[*Syntax]levels
}

var workspaces = sync.Pool{New: func() any {
	installDriver()
	return &workspace{tidb: newTiDB(), knownLevels: map[*Syntax]levels{}}
}}

func newTiDB() *tidb.Parser {
	parser := tidb.New()
	parser.SetParserConfig(tidb.ParserConfig{EnableWindowFunction: true, SkipPositionRecording: true})
	return parser
}

// releaseWorkspace gives the workspace back. One that a huge statement has made large is left to the collector,
// since analyzing that statement needs the memory.
func (r *reader) releaseWorkspace() {
	const mostKeptTokens = 100_000
	if cap(r.tokens) <= mostKeptTokens {
		workspaces.Put(r.workspace)
	}
	r.workspace = nil
}

// installDriver gives TiDB the value driver that it insists on, unless the program has its own.
// Literals travel as markers, so the only values that matter are the indexes of pieces.
var installDriver = sync.OnceFunc(func() {
	if ast.NewValueExpr != nil {
		return
	}
	keep := func(text string) (any, error) { return text, nil }
	ast.NewDecimal = keep
	ast.NewHexLiteral = keep
	ast.NewBitLiteral = keep
	ast.NewValueExpr = func(value any, _, _ string) ast.ValueExpr { return &driverValue{value: value} }
	ast.NewParamMarkerExpr = func(int) ast.ParamMarkerExpr { return nil }
})

// driverValue is a literal in TiDB's tree. It embeds a nil interface for the methods that parsing never calls,
// since TiDB's own base type would take ten times the memory.
type driverValue struct {
	ast.ValueExpr
	value any
}

func (v *driverValue) GetValue() any                       { return v.value }
func (v *driverValue) GetFlag() uint64                     { return ast.FlagConstant }
func (v *driverValue) Accept(ast.Visitor) (ast.Node, bool) { return v, true }

// parse runs TiDB on the pieces from start on, after a prefix that makes them a statement.
func (r *reader) parse(prefix string, start int) ast.StmtNode {
	sql := r.sql[:0]
	sql = append(sql, prefix...)
	for i := start; i < len(r.pieces); i++ {
		sql = append(r.pieces[i].appendSQL(sql), '\n')
	}
	r.sql = sql
	statements, _, err := r.tidb.ParseSQL(string(sql))
	if err != nil {
		r.reportRefusal(err, r.pieces[start:])
	}
	return statements[0]
}

// reportRefusal fails at the token that TiDB stopped at. Each piece has a line to itself,
// and TiDB gives the line of an error only in its text.
func (r *reader) reportRefusal(refusal error, pieces []piece) {
	var line int
	_, err := fmt.Sscanf(refusal.Error(), "line %d", &line)
	if err != nil {
		panic(diag.Internalf("TiDB refused the lowered SQL without a position: %v", refusal))
	}
	if line <= len(pieces) {
		r.at = pieces[line-1].token
	}
	r.unexpected("")
}

// discard removes the pieces from start on, once they are converted.
func (r *reader) discard(start int) { r.pieces = r.pieces[:start] }

// expectNode narrows a node of TiDB's tree to the one type that our lowered SQL can give there.
func expectNode[T ast.Node](node ast.Node) T {
	narrowed, ok := node.(T)
	if !ok {
		panic(diag.Internalf("TiDB gave %T where %T belongs", node, narrowed))
	}
	return narrowed
}
