package parser

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// reserved words cannot be unquoted names in any of the dialects. MySQL's much longer list plays no part.
var reserved = wordSet(`SELECT FROM WHERE GROUP HAVING ORDER UNION INTERSECT EXCEPT AND OR NOT CASE WHEN THEN
	ELSE AS ON JOIN DISTINCT IN IS BETWEEN INTO CREATE INSERT WITH NULL TRUE FALSE`)

// neverAliases start a clause when they follow an expression or a table, though they can be names too.
var neverAliases = wordSet(`END LIMIT OFFSET FETCH LEFT RIGHT FULL INNER CROSS NATURAL SEMI ANTI OUTER USING LATERAL
	QUALIFY WINDOW DISTRIBUTE SORT CLUSTER ZORDER SET TABLESAMPLE VALUES FOR PARTITION`)

// reader is a cursor over the tokens of one statement. A method that meets an
// error panics with a *diag.Error, which readStatement recovers.
type reader struct {
	*expansion
	*workspace
	syntax  *Syntax
	levels  levels
	options Options

	at    int // the index of the next token
	depth int // of nesting
}

func (r *reader) load(tokens []token) {
	r.tokens = tokens
	r.at = 0
	r.depth = 0
	r.discard(0)
	r.closers = slices.Grow(r.closers[:0], len(tokens))[:len(tokens)]
	var open []int
	for i := range tokens {
		r.closers[i] = len(tokens) - 1
		switch tokens[i].key {
		case "(", "[", "{":
			open = append(open, i)
		case ")", "]", "}":
			// Any closer will do: a partition's range is written [(a), (b)).
			if last := len(open) - 1; last >= 0 {
				r.closers[open[last]] = i
				open = open[:last]
			}
		}
	}
}

func (r *reader) tokenAt(i int) *token { return &r.tokens[min(i, len(r.tokens)-1)] }
func (r *reader) peek() *token         { return r.tokenAt(r.at) }
func (r *reader) ahead(n int) *token   { return r.tokenAt(r.at + n) }
func (r *reader) done() bool           { return r.peek().kind == endToken }

// afterBrackets gives the token after the partner of the opening bracket at index i.
func (r *reader) afterBrackets(i int) *token { return r.tokenAt(r.closers[i] + 1) }

func (r *reader) take() *token {
	taken := r.peek()
	r.at = min(r.at+1, len(r.tokens)-1)
	return taken
}

// sees reports whether the next tokens are these keywords or symbols.
func (r *reader) sees(keys ...string) bool {
	for i, key := range keys {
		if r.ahead(i).key != key {
			return false
		}
	}
	return true
}

func (r *reader) seesAny(keys ...string) bool { return slices.Contains(keys, r.peek().key) }

func (r *reader) accept(keys ...string) bool {
	if !r.sees(keys...) {
		return false
	}
	r.at += len(keys)
	return true
}

func (r *reader) acceptAny(keys ...string) bool { return r.seesAny(keys...) && r.accept(r.peek().key) }

func (r *reader) expect(keys ...string) {
	for _, key := range keys {
		if !r.accept(key) {
			r.unexpected(key)
		}
	}
}

// skip passes over one token, or a whole bracketed group.
func (r *reader) skip() {
	if r.peek().kind == badToken {
		r.unexpected("")
	}
	if r.seesAny("(", "[", "{") {
		r.at = r.closers[r.at]
		if r.done() {
			r.unexpected("a closing bracket")
		}
	}
	r.take()
}

// skipItem passes over the rest of an item in a bracketed list.
func (r *reader) skipItem() {
	for !r.done() && !r.seesAny(",", ")") {
		r.skip()
	}
}

func (r *reader) tokenSpan(word *token) diag.Span { return r.span(word.start, word.end) }

// since is the node that runs from token first to the last one read.
func (r *reader) since(first int) Node {
	return Node{r.span(r.tokens[first].start, r.tokens[max(first, r.at-1)].end)}
}

func (r *reader) fail(span diag.Span, kind diag.Kind, format string, args ...any) {
	panic(diag.Errorf(kind, format, args...).At(span))
}

// failHere fails at the next token.
func (r *reader) failHere(kind diag.Kind, format string, args ...any) {
	r.fail(r.tokenSpan(r.peek()), kind, format, args...)
}

// unexpected fails at the next token, saying what was wanted there if that is known.
func (r *reader) unexpected(wanted string) {
	next := r.peek()
	if next.kind == badToken {
		panic(next.fault.At(r.tokenSpan(next)))
	}
	found := "the end of the statement"
	if next.kind != endToken {
		found = abbreviate(r.text[next.start:next.end])
	}
	if wanted == "" {
		r.failHere(diag.Syntax, "did not expect %s here", found)
	}
	r.failHere(diag.Syntax, "expected %s, found %s", wanted, found)
}

func abbreviate(text string) string {
	if runes := []rune(text[:min(len(text), 200)]); len(runes) > 40 {
		return string(runes[:40]) + "..."
	}
	return text
}

// require fails unless the dialect has the feature that the next token starts.
func (r *reader) require(feature Feature, what string) {
	if !r.syntax.Has(feature) {
		r.failHere(diag.Syntax, "this dialect has no %s", what)
	}
}

// nest counts one level of nesting until the returned function is called.
func (r *reader) nest() func() {
	r.depth++
	r.checkDepth(0)
	return func() { r.depth-- }
}

// checkDepth fails if some more levels of nesting would pass the limit.
func (r *reader) checkDepth(more int) {
	if r.depth+more > MaxNesting {
		r.failHere(diag.Limit, "SQL may nest at most %d levels deep", MaxNesting)
	}
}

// countLink counts one more operator, join or set operation in a row.
func (r *reader) countLink(count *int) {
	*count++
	if *count > MaxChain {
		r.failHere(diag.Limit, "at most %d operators, joins or set operations may stand in a row", MaxChain)
	}
}

func (t *token) isName() bool {
	return t.kind == quotedToken || (t.kind == wordToken && !reserved[t.key])
}

func (r *reader) nameOf(word *token) Name {
	quoted := word.kind == quotedToken
	return Name{Node: Node{r.tokenSpan(word)}, Text: word.text, Quoted: quoted, Placeholder: word.templated}
}

func (r *reader) name() Name {
	if !r.peek().isName() {
		r.unexpected("a name")
	}
	return r.nameOf(r.take())
}

// anyName reads a name where even a reserved word can be nothing else.
func (r *reader) anyName() Name {
	if r.peek().kind == wordToken {
		return r.nameOf(r.take())
	}
	return r.name()
}

func (r *reader) qualifiedName() QualifiedName {
	first := r.at
	count := 1
	if r.ahead(1).key == "." {
		count++
	}
	parts := append(make([]Name, 0, count), r.name())
	for r.sees(".") && r.ahead(1).key != "*" {
		r.take()
		parts = append(parts, r.anyName())
	}
	return QualifiedName{r.since(first), parts}
}

// lastName reads a column name and drops any table before it.
func (r *reader) lastName() Name {
	parts := r.qualifiedName().Parts
	return parts[len(parts)-1]
}

// commaList reads one or more items.
func commaList[T any](r *reader, item func() T) []T {
	items := []T{item()}
	for r.accept(",") {
		items = append(items, item())
	}
	return items
}

// parenList reads one or more items in parentheses.
func parenList[T any](r *reader, item func() T) []T {
	r.expect("(")
	items := commaList(r, item)
	r.expect(")")
	return items
}

// eachInParens reads one or more items in parentheses, with a function that keeps what it reads.
func (r *reader) eachInParens(item func()) {
	r.expect("(")
	for more := true; more; more = r.accept(",") {
		item()
	}
	r.expect(")")
}

// eachInLooseParens is like eachInParens, but the list may be empty or end with a comma.
func (r *reader) eachInLooseParens(item func()) {
	r.expect("(")
	for more := true; more && !r.sees(")"); more = r.accept(",") {
		item()
	}
	r.expect(")")
}

// oneOrList reads one item, or several in parentheses.
func oneOrList[T any](r *reader, item func() T) []T {
	if r.sees("(") {
		return parenList(r, item)
	}
	return []T{item()}
}
