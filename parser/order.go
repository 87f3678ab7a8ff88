package parser

import (
	"strconv"

	"github.com/pingcap/tidb/pkg/parser/ast"
)

// nullsMarker stands for NULLS FIRST or NULLS LAST, which MySQL lacks. It follows its key as one more key.
type nullsMarker struct {
	Node
	first bool
}

func (r *reader) lowerOrderItem() {
	r.lowerExpression()
	r.passAny("ASC", "DESC")
	first := r.at
	nullsFirst := r.accept("NULLS", "FIRST")
	if nullsFirst || r.accept("NULLS", "LAST") {
		r.emit(first, piece{text: ","})
		r.mark(first, nullsMarker{Node: r.since(first), first: nullsFirst})
	}
}

// orderItems reads the keys of a clause that MySQL lacks, such as SORT BY.
func (r *reader) orderItems() []OrderItem {
	start := len(r.pieces)
	defer r.discard(start)
	r.write("SELECT 0 ORDER BY")
	r.lowerList(r.lowerOrderItem)
	return r.convertOrder(expectNode[*ast.SelectStmt](r.parse("", start)).OrderBy)
}

func (r *reader) convertOrder(clause *ast.OrderByClause) []OrderItem {
	if clause == nil {
		return nil
	}
	var items []OrderItem
	for _, key := range clause.Items {
		if nulls, ok := r.nullsMarkerOf(key.Expr); ok {
			previous := &items[len(items)-1]
			previous.NullsFirst = nulls.first
			previous.NullsLast = !nulls.first
			continue
		}
		items = append(items, OrderItem{Expr: r.convertExpression(key.Expr), Descending: key.Desc})
	}
	return items
}

func (r *reader) nullsMarkerOf(key ast.ExprNode) (nullsMarker, bool) {
	if _, isMarker := key.(*ast.ColumnNameExpr); !isMarker {
		return nullsMarker{}, false
	}
	nulls, ok := r.markerOf(key).node.(nullsMarker)
	return nulls, ok
}

func (r *reader) convertKeys(keys []*ast.ByItem) []Expr {
	converted := make([]Expr, len(keys))
	for i, key := range keys {
		converted[i] = r.convertExpression(key.Expr)
	}
	return converted
}

// rowCountMarker is a count or an offset in LIMIT. MySQL takes only a number there, so it travels as its index.
type rowCountMarker struct {
	Node
	rows  int64
	limit *Limit // has what MySQL lacks: an OFFSET that stands first, and WITH TIES
}

func (r *reader) lowerLimit() {
	limit := &Limit{}
	markRows := func(rows int64) {
		count := rowCountMarker{Node: r.since(r.at - 1), rows: rows, limit: limit}
		r.emit(r.at-1, piece{text: strconv.Itoa(len(r.pieces)), node: count})
	}
	offsetFirst := r.accept("OFFSET")
	if offsetFirst {
		limit.Offset = max(0, r.rowCount())
		r.acceptAny("ROW", "ROWS")
	}
	switch {
	case r.passAs("LIMIT", "LIMIT", "ALL"):
		markRows(NoLimit)
	case r.pass("LIMIT"):
		markRows(r.rowCount())
		limit.HasComma = r.sees(",")
		if r.passAny(",", "OFFSET") {
			markRows(r.rowCount())
			r.acceptAny("ROW", "ROWS")
		}
	case r.pass("FETCH", "FIRST"), r.pass("FETCH", "NEXT"):
		if r.seesAny("ROW", "ROWS") {
			markRows(1)
		} else {
			markRows(r.rowCount())
		}
		r.acceptAny("ROW", "ROWS")
		limit.WithTies = r.accept("WITH", "TIES")
		if !limit.WithTies {
			r.expect("ONLY")
		}
		r.write("ROWS ONLY")
	case offsetFirst:
		r.write("LIMIT")
		markRows(NoLimit)
	}
}

func (r *reader) rowCount() int64 {
	if r.peek().templated && r.options.Templates {
		r.take()
		return NoLimit
	}
	count, err := strconv.ParseInt(r.peek().text, 10, 64)
	if err != nil || r.peek().kind != numberToken {
		r.unexpected("a number of rows")
	}
	r.take()
	return count
}

func (r *reader) convertLimit(clause *ast.Limit) *Limit {
	if clause == nil {
		return nil
	}
	count := r.rowCountOf(clause.Count)
	limit := count.limit
	limit.Count = count.rows
	if clause.Offset != nil {
		limit.Offset = max(0, r.rowCountOf(clause.Offset).rows)
	}
	return limit
}

func (r *reader) rowCountOf(node ast.ExprNode) rowCountMarker {
	index, _ := expectNode[ast.ValueExpr](node).GetValue().(uint64)
	return contentOf[rowCountMarker](&r.pieces[index])
}
