package edit

import (
	"cmp"
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/castctl/castctl/diag"
)

// ErrOverlap means that an edit lies partly outside the text, another edit, or a span that another edit keeps.
// Placeholders can cause this, because all the SQL that one stands for has the placeholder's span.
var ErrOverlap = errors.New("two changes to the SQL overlap")

// Apply gives the text of a span with the edits made. It sorts the edits once and then copies each piece once,
// however deeply they nest. It adds a space where two pieces would otherwise run into one token.
func Apply(whole diag.Span, edits ...Edit) (Text, error) {
	root, err := nest(whole, edits)
	if err != nil {
		return nil, err
	}
	const piecesPerEdit = 4
	w := writer{text: make(Text, 0, piecesPerEdit*len(edits)+1)}
	if err := w.writeNode(root); err != nil {
		return nil, err
	}
	return w.text, nil
}

// node is an edit with the edits that lie directly inside it, in source order.
type node struct {
	Edit
	children []*node
}

// nest arranges edits in a tree, under a root that keeps the whole text.
func nest(whole diag.Span, edits []Edit) (*node, error) {
	nodes := make([]*node, 0, len(edits))
	for _, change := range slices.Backward(edits) {
		if !whole.Contains(change.Span) {
			return nil, ErrOverlap
		}
		nodes = append(nodes, &node{Edit: change})
	}
	slices.SortStableFunc(nodes, outerFirst)

	root := &node{Edit: Rebuild(whole, Keep(whole))}
	open := []*node{root}
	for _, next := range nodes {
		parent := open[len(open)-1]
		for parent != root && !encloses(parent.Span, next.Span) {
			if next.Span.Start < parent.Span.End {
				return nil, ErrOverlap
			}
			open = open[:len(open)-1]
			parent = open[len(open)-1]
		}
		parent.children = append(parent.children, next)
		open = append(open, next)
	}
	return root, nil
}

// outerFirst orders edits by their start, and puts each before those inside it.
func outerFirst(a, b *node) int {
	switch {
	case a.Span.Start != b.Span.Start:
		return cmp.Compare(a.Span.Start, b.Span.Start)
	case a.Span.End == b.Span.End:
		return cmp.Compare(b.Layer, a.Layer)
	case isEmpty(a.Span) || isEmpty(b.Span):
		return cmp.Compare(a.Span.End, b.Span.End)
	}
	return cmp.Compare(b.Span.End, a.Span.End)
}

// encloses counts an empty span at the edge of another as outside it, so that a replacement does not discard it.
func encloses(outer, inner diag.Span) bool {
	if isEmpty(inner) && inner != outer {
		return outer.Start < inner.Start && inner.End < outer.End
	}
	return outer.Contains(inner)
}

func isEmpty(span diag.Span) bool { return span.Start == span.End }

type writer struct {
	text Text
}

func (w *writer) writeNode(n *node) error {
	for _, part := range n.Parts {
		if part.kept.IsZero() {
			w.write(part.added, Added, n.Span)
		} else if err := w.writeKept(part, n.children); err != nil {
			return err
		}
	}
	return nil
}

// writeKept copies the span of a part, and makes those of the edits that lie inside it.
func (w *writer) writeKept(part Part, edits []*node) error {
	origin := Kept
	if part.marked {
		origin = Marked
	}
	rest := part.kept
	first := sort.Search(len(edits), func(i int) bool { return edits[i].Span.Start >= rest.Start })
	if first > 0 && edits[first-1].Span.End > rest.Start {
		return ErrOverlap
	}
	for _, inner := range edits[first:] {
		if !rest.Contains(inner.Span) {
			if inner.Span.Start < rest.End {
				return ErrOverlap
			}
			break
		}
		before := diag.Span{Source: rest.Source, Start: rest.Start, End: inner.Span.Start}
		w.write(before.Text(), origin, before)
		if err := w.writeNode(inner); err != nil {
			return err
		}
		rest.Start = inner.Span.End
	}
	w.write(rest.Text(), origin, rest)
	return nil
}

func (w *writer) write(text string, origin Origin, span diag.Span) {
	if text == "" {
		return
	}
	if len(w.text) > 0 {
		previous := w.text[len(w.text)-1].Text
		if wouldJoin(previous[len(previous)-1], text[0]) {
			text = " " + text
		}
	}
	w.text = append(w.text, Piece{Text: text, Origin: origin, Span: span})
}

// wouldJoin reports whether two bytes side by side make one word, as in WHENCAST, or start a comment.
func wouldJoin(before, after byte) bool {
	if before == '-' && after == '-' {
		return true
	}
	return IsWordByte(before) && IsWordByte(after)
}

// IsWordByte reports whether a byte can be part of an unquoted name, a keyword or a number.
func IsWordByte(b byte) bool {
	switch {
	case 'a' <= b && b <= 'z', 'A' <= b && b <= 'Z', '0' <= b && b <= '9':
		return true
	}
	return b == '_' || b >= 0x80
}

// IsWord reports whether a text is one keyword, bare name or number.
func IsWord(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !IsWordByte(byte(min(r, 0xff))) })
}
