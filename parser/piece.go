package parser

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pingcap/tidb/pkg/parser/ast"

	"github.com/castctl/castctl/diag"
)

// piece is a few words of lowered SQL, with what they stand for in the user's SQL.
type piece struct {
	text     string // in MySQL
	isMarker bool   // the piece's index stands before the text, so that conversion can find the piece
	node     placed // what lowering has read itself; conversion may still fill in its children
	operator Operator
	negated  bool

	token int // the first token that it stands for, where an error is reported
	span  diag.Span
	index int
	end   int // the index after the last piece that it encloses
}

// appendSQL writes the piece. A marker is a name such as m12, or the bare number for a whole operand.
// TiDB reads a number at a fraction of the cost of a column.
func (p *piece) appendSQL(sql []byte) []byte {
	if !p.isMarker {
		return append(sql, p.text...)
	}
	if _, isOperand := p.node.(Expr); !isOperand || p.text != "" {
		sql = append(sql, 'm')
	}
	sql = strconv.AppendInt(sql, int64(p.index), 10)
	return append(sql, p.text...)
}

// placed is a node of the syntax tree, or the content of one of the markers in this package.
type placed interface{ Place() diag.Span }

// emit adds a piece for the tokens from first to the last one read, and gives its index.
func (r *reader) emit(first int, added piece) int {
	added.token = first
	added.index = len(r.pieces)
	r.pieces = append(r.pieces, added)
	r.extend(added.index)
	return added.index
}

// extend makes a piece enclose all that has been read and emitted since it was added.
func (r *reader) extend(index int) Node {
	extended := &r.pieces[index]
	extended.span = r.since(extended.token).Span
	extended.end = len(r.pieces)
	return Node{extended.span}
}

// write adds MySQL that the user did not write.
func (r *reader) write(text string) { r.emit(r.at, piece{text: text}) }

// mark adds a marker that stands for a node.
func (r *reader) mark(first int, node placed) { r.emit(first, piece{isMarker: true, node: node}) }

// openMarker starts a marker with arguments, as in m12(a, b). They become the children of the node.
func (r *reader) openMarker(first int, node Expr) int {
	return r.emit(first, piece{isMarker: true, text: "(", node: node})
}

// closeMarker ends the arguments of a marker, and gives the place of the whole.
func (r *reader) closeMarker(index int) Node {
	r.emit(r.at-1, piece{text: ")"})
	return r.extend(index)
}

// pass hands keywords to TiDB as they are, if they come next.
func (r *reader) pass(keys ...string) bool {
	return r.sees(keys...) && r.passAs(strings.Join(keys, " "), keys...)
}

// passAs hands keywords to TiDB in MySQL's spelling, if they come next.
func (r *reader) passAs(text string, keys ...string) bool {
	first := r.at
	if !r.accept(keys...) {
		return false
	}
	r.emit(first, piece{text: text})
	return true
}

// passAny hands the next keyword to TiDB if it is one of these.
func (r *reader) passAny(keys ...string) bool { return r.seesAny(keys...) && r.pass(r.peek().key) }

func (r *reader) mustPass(key string) {
	if !r.pass(key) {
		r.unexpected(key)
	}
}

// lowerList lowers one or more items with commas between them.
func (r *reader) lowerList(lowerItem func()) {
	lowerItem()
	for r.pass(",") {
		lowerItem()
	}
}

// lowerNames lowers a list of names in parentheses.
func (r *reader) lowerNames(name func() Name) {
	r.mustPass("(")
	r.lowerList(func() { r.lowerName(name) })
	r.mustPass(")")
}

func (r *reader) lowerName(name func() Name) {
	first := r.at
	r.mark(first, name())
}

// marked finds the piece that a marker's name refers to.
func (r *reader) marked(name ast.CIStr) *piece {
	index, err := strconv.Atoi(strings.TrimPrefix(name.O, "m"))
	if err != nil {
		panic(diag.Internalf("TiDB gave the name %q, which is not a marker", name.O))
	}
	return &r.pieces[index]
}

// markerOf finds the piece of an expression that is only a marker.
func (r *reader) markerOf(node ast.ExprNode) *piece {
	switch marker := node.(type) {
	case *ast.ColumnNameExpr:
		return r.marked(marker.Name.Name)
	case *ast.PositionExpr: // This is a number that stands alone in GROUP BY or ORDER BY.
		return &r.pieces[marker.N]
	}
	index, ok := expectNode[ast.ValueExpr](node).GetValue().(int64)
	if !ok {
		panic(diag.Internalf("TiDB gave a value that is not a marker"))
	}
	return &r.pieces[index]
}

// contentOf gives the node of a piece, as the one type that lowering puts in that position.
func contentOf[T placed](marker *piece) T {
	content, ok := marker.node.(T)
	if !ok {
		panic(diag.Internalf("a marker holds %T where %T belongs", marker.node, content))
	}
	return content
}

func (r *reader) convertName(name ast.CIStr) Name { return contentOf[Name](r.marked(name)) }

func (r *reader) convertColumnNames(columns []*ast.ColumnName) []Name {
	names := slices.Grow([]Name(nil), len(columns))
	for _, column := range columns {
		names = append(names, r.convertName(column.Name))
	}
	return names
}
