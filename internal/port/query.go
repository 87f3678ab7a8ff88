package port

import (
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// block is what is known of the SELECT that the walk is in.
type block struct {
	syntax    *parser.Select
	isGrouped bool
	// keys holds the solutions of the operations in GROUP BY, by their identities. inKeys is set while they are found.
	keys   map[int]*solution
	inKeys bool
	// hidesAliases is set in a clause where the target does not see the select list's aliases.
	hidesAliases bool
}

// aliasLayer puts an alias after every other edit of its select item.
const aliasLayer = 1

// query ports a query, which may be nil. It gives the select items of each branch, or the rows of VALUES.
func (w *walk) query(syntax *parser.Query) [][]*term {
	if syntax == nil {
		return nil
	}
	outer := w.block
	defer func() { w.block = outer }()
	for _, cte := range syntax.With {
		w.query(cte.Query)
	}
	w.block = block{}
	rows := w.body(syntax.Body)
	if _, isSet := syntax.Body.(*parser.SetOperation); isSet {
		w.unify(rows)
	}
	w.block.hidesAliases = false
	w.orderBy(syntax.OrderBy)
	return rows
}

func (w *walk) body(syntax parser.Body) (rows [][]*term) {
	switch syntax := syntax.(type) {
	case *parser.Query:
		return w.query(syntax)
	case *parser.Select:
		return [][]*term{w.selectBlock(syntax)}
	case *parser.SetOperation:
		return append(w.body(syntax.Left), w.body(syntax.Right)...)
	case *parser.Values:
		for _, row := range syntax.Rows {
			rows = append(rows, w.exprs(row...))
		}
	}
	return rows
}

func (w *walk) selectBlock(syntax *parser.Select) (items []*term) {
	w.block = block{}
	w.table(syntax.From)
	w.block = block{syntax: syntax, isGrouped: syntax.GroupBy != nil, keys: map[int]*solution{}}
	w.block.hidesAliases = true
	w.clause(syntax.Where)
	var named []parser.Expr // the keys that name a select item, and so must wait for it
	w.block.inKeys = true
	for _, key := range syntax.GroupBy {
		if _, isRef := w.typed[key.Place()].(*analyzer.Ref); isRef {
			named = append(named, key)
		} else {
			w.expr(key, use{})
			w.groupingSuffix(key)
		}
	}
	w.block.inKeys = syntax.Distinct
	w.block.hidesAliases = !w.traits[target].AliasesInSelect
	for _, item := range syntax.Items {
		items = append(items, w.selectItem(item)...)
	}
	w.block.inKeys = false
	w.block.hidesAliases = !w.traits[target].AliasesInGroupBy
	for _, key := range named {
		w.namedKey(key)
	}
	w.clause(syntax.Having)
	w.block.hidesAliases = false
	w.clause(syntax.Qualify)
	for _, window := range syntax.Windows {
		w.window(window)
	}
	w.exprs(syntax.Layout...)
	return items
}

func (w *walk) selectItem(item parser.SelectItem) (terms []*term) {
	if star, ok := item.Expr.(*parser.Star); ok {
		for _, ref := range w.starred[star.Span] {
			t := &term{span: star.Span, readsRow: true, starred: ref.Column.Name}
			w.setTypes(t, ref.Type)
			w.inherit(t, ref, ref.Column.Source)
			terms = append(terms, t)
		}
		for _, replacement := range star.Replace {
			w.selectItem(replacement)
		}
		return terms
	}
	t := w.expr(item.Expr, use{})
	inner := parser.Unparen(item.Expr)
	w.items[inner.Place()] = t
	column, isColumn := inner.(*parser.Column)
	switch {
	case item.Aliases != nil:
		w.aliases[t.span] = item.Aliases[len(item.Aliases)-1].Span
	case isColumn:
		t.columnName = w.textOf(column.Parts[len(column.Parts)-1].Span)
	default:
		w.unnamed[inner.Place()] = true
	}
	return []*term{t}
}

// keepName gives a select item, if it has no name of its own, the one by which the source knows it.
func (w *walk) keepName(item diag.Span, name string) {
	if !w.unnamed[item] || !edit.IsWord(name) || w.oneEngine() {
		return
	}
	delete(w.unnamed, item)
	if strings.HasPrefix(name, "_") {
		name = quoteName(w.sessions[target], name)
	}
	const wording = "this column is called %s in %s, and may have another name in %s"
	message := fmt.Sprintf(wording, name, w.label(source), w.label(target))
	w.rewrite(Rare, "a column with no alias", message, aliasEdit(w.items[item].span, name))
}

func aliasEdit(item diag.Span, name string) edit.Edit {
	alias := edit.InsertAfter(item, " AS "+name)
	alias.Layer = aliasLayer
	return alias
}

// namedKey ports a key of GROUP BY that is the alias or the position of a select item.
func (w *walk) namedKey(key parser.Expr) {
	if _, isOrdinal := key.(*parser.Literal); !isOrdinal {
		w.expr(key, use{})
	} else if !w.traits[target].OrdinalsInGroupBy {
		item := w.typed[key.Place()].(*analyzer.Ref).Target.Info().Span
		message := w.label(target) + " takes a number in GROUP BY for a constant, and not for a position"
		w.rewrite(Refused, "a position in GROUP BY", message, edit.Replace(key.Place(), w.copyOf(item)))
	}
}

// alias writes a select item again in place of its alias, where the target does not see that.
func (w *walk) alias(t *term, ref *analyzer.Ref) {
	item := w.items[ref.Target.Info().Span]
	if !w.block.hidesAliases || item == nil || w.oneEngine() || item.volatile {
		return
	}
	if text := w.copyOf(item.span); !strings.EqualFold(text, w.textOf(t.span)) {
		message := fmt.Sprintf("%s does not see the alias %s here", w.label(target), t.name())
		w.rewrite(Refused, "an alias that is used in its own query", message, edit.Replace(t.span, text))
		t.operator = item.operator
		t.edited = true
	}
}

// groupingSuffix rewrites WITH ROLLUP and its like in the standard's form.
func (w *walk) groupingSuffix(key parser.Expr) {
	grouping, ok := key.(*parser.Grouping)
	if !ok || !grouping.Suffix {
		return
	}
	construct := dialects.WithCube
	if grouping.Kind == parser.Rollup {
		construct = dialects.WithRollup
	}
	if !w.lacks(construct) {
		return
	}
	keys := grouping.Keys[0].Place().Through(grouping.Keys[grouping.Listed-1].Place())
	suffix := w.tokenAt(keys.End)
	if grouping.Kind == parser.GroupingSets {
		w.rewriteConstruct(construct, edit.Replace(w.span(keys.Start, w.token(suffix).Span.Start), ""))
		return
	}
	whole := keys.Through(w.token(suffix + 1).Span)
	start := edit.Add(string(grouping.Kind) + " (")
	w.rewriteConstruct(construct, edit.Rebuild(whole, start, edit.Keep(keys), edit.Add(")")))
}

// groupingID rewrites the column that says which keys a grouping set leaves out, where the target has none.
func (w *walk) groupingID(syntax *parser.Column) {
	forms := w.forms(dialects.GroupingBits)
	if w.traits[target].GroupingID != "" || forms == nil || w.block.syntax == nil {
		return
	}
	var keys []string
	for _, key := range w.block.syntax.GroupBy {
		listed := []parser.Expr{key}
		if grouping, ok := key.(*parser.Grouping); ok {
			listed = grouping.Keys
		}
		for _, one := range listed {
			if text := w.copyOf(one.Place()); !slices.Contains(keys, text) {
				keys = append(keys, text)
			}
		}
	}
	call := strings.ReplaceAll(string(forms[0]), "@*", strings.Join(keys, ", "))
	message := w.label(target) + " has no column " + syntax.Span.Text()
	w.rewrite(Refused, "the column of the grouping set", message, edit.Replace(syntax.Span, call))
}

// unify ports the conversions of a set operation, one column at a time.
func (w *walk) unify(rows [][]*term) {
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row []*term) bool { return len(row) != len(rows[0]) }) {
		return
	}
	for position := range rows[0] {
		var branches []*term
		var written []string
		for i, row := range rows {
			branches = append(branches, row[position])
			written = append(written, string(hole(i+1)))
		}
		isOther := func(t *term) bool {
			first := branches[0].types
			return !t.types[source].Equal(first[source]) || !t.types[target].Equal(first[target])
		}
		other := slices.IndexFunc(branches, isOther)
		if other < 0 {
			continue
		}
		w.implied(&operation{
			kind:     onUnion,
			span:     branches[other].span,
			ownTitle: fmt.Sprintf("the set operation of %s and %s", branches[0].name(), branches[other].name()),
			operands: branches,
			written:  form(strings.Join(written, unionBreak)),
		})
	}
}

// orderBy ports some sort keys, and writes where their NULLs go if the target would put them at the other end.
func (w *walk) orderBy(items []parser.OrderItem) (keys []*term) {
	for _, item := range items {
		key := w.expr(item.Expr, use{})
		keys = append(keys, key)
		var last [2]bool
		for side, traits := range w.traits {
			last[side] = traits.NullsLastAscending
			if item.Descending {
				last[side] = traits.NullsLastDescending
			}
		}
		typed := w.typed[parser.Unparen(item.Expr).Place()]
		isTyped := typed != nil && typed.Info().Type.Kind != types.Unknown
		hasNoNull := isTyped && !typed.Info().Nullable && key.literal == nil
		if last[source] == last[target] || item.NullsFirst || item.NullsLast || hasNoNull {
			continue
		}
		ends := map[bool]string{false: "first", true: "last"}
		message := fmt.Sprintf("NULLs of %s come %s in %s and %s in %s",
			key.name(), ends[last[source]], w.label(source), ends[last[target]], w.label(target))
		placed := edit.InsertAfter(key.span.Through(w.endOfKey(item)), " NULLS "+strings.ToUpper(ends[last[source]]))
		placed.Layer = aliasLayer
		w.rewrite(Differs, "the order of NULLs", message, placed)
	}
	return keys
}

// endOfKey gives the last token of a sort key, with its direction and its place for NULLs.
func (w *walk) endOfKey(item parser.OrderItem) diag.Span {
	at := w.tokenAt(item.Expr.Place().End)
	at += index(w.token(at).Key == "ASC" || w.token(at).Key == "DESC")
	at += 2 * index(item.NullsFirst || item.NullsLast)
	return w.token(at - 1).Span
}

func (w *walk) window(syntax *parser.Window) {
	w.exprs(syntax.PartitionBy...)
	w.orderBy(syntax.OrderBy)
}

// over ports a call's window, and gives the term that stands for the whole OVER clause.
func (w *walk) over(call *parser.Call, function dialects.Function) *term {
	window := call.Over
	w.window(window)
	at := w.tokenAt(window.Span.Start)
	for at > 0 && w.token(at).Key != "OVER" {
		at--
	}
	clause := w.span(w.token(at-1).Span.End, call.Span.End)
	readsFrame := function.Form == dialects.Aggregate || w.means(call.Name, dialects.ReadsFrame)
	isOther := w.traits[source].DefaultFrameIsRows != w.traits[target].DefaultFrameIsRows
	if readsFrame && isOther && window.Frame == nil && window.Base.Text != "" {
		w.leave(clause, defaultFrameCause, "a sorted window with no frame treats ties otherwise in "+w.label(target),
			"Write the frame in the definition of the window.")
	} else if readsFrame && isOther && window.Frame == nil && window.OrderBy != nil {
		w.defaultFrame(window)
	}
	return &term{span: clause, isSyntax: true, text: [2]string{trialWindow, trialWindow}}
}

const defaultFrameCause = "the default frame of a window"

func (w *walk) defaultFrame(window *parser.Window) {
	unit := parser.Range
	message := "rows that tie with the current one are in this window's frame in %s, and not in %s"
	labels := []string{w.label(source), w.label(target)}
	if w.traits[source].DefaultFrameIsRows {
		unit = parser.Rows
		slices.Reverse(labels)
	}
	keys := window.OrderBy[0].Expr.Place().Through(w.endOfKey(window.OrderBy[len(window.OrderBy)-1]))
	frame := edit.InsertAfter(keys, " "+string(unit)+" BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW")
	frame.Layer = aliasLayer + 1
	w.rewrite(Differs, defaultFrameCause, fmt.Sprintf(message, labels[0], labels[1]), frame)
}

// means reports whether the source lists a function under a meaning.
func (e *engines) means(function string, meaning dialects.Meaning) bool {
	return slices.ContainsFunc(e.spellings[source][meaning], func(spelling string) bool {
		name, _ := form(spelling).call()
		return strings.EqualFold(name, function)
	})
}
