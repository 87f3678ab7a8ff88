package port

import (
	"cmp"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/parser"
)

// walk ports one statement.
type walk struct {
	*engines
	porter    *porter
	statement *project.Statement
	comments  []diag.Span
	traits    [2]dialects.Traits
	tokens    []parser.Token

	probe *probe.Probe
	// typed holds the source's typed expressions by their spans, and starred those that each * stands for.
	typed   map[diag.Span]analyzer.Expr
	starred map[diag.Span][]*analyzer.ColumnRef
	items   map[diag.Span]*term     // the ported select items
	unnamed map[diag.Span]bool      // the select items that have neither an alias nor a column's name
	aliases map[diag.Span]diag.Span // the last alias of each select item that has one
	visited map[parser.Table]bool
	block   block

	identities map[string]int
	// tokenEdits are in the order of the text. Each of edits comes after those inside it.
	tokenEdits, edits []edit.Edit
	findings          []Finding
}

func (p *porter) newWalk(statement *project.Statement, file *project.File) *walk {
	w := &walk{
		engines:    p.enginesFor(statement),
		porter:     p,
		statement:  statement,
		comments:   file.Comments,
		typed:      map[diag.Span]analyzer.Expr{},
		starred:    map[diag.Span][]*analyzer.ColumnRef{},
		items:      map[diag.Span]*term{},
		unnamed:    map[diag.Span]bool{},
		aliases:    map[diag.Span]diag.Span{},
		visited:    map[parser.Table]bool{},
		identities: map[string]int{},
	}
	for side, session := range w.sessions {
		w.traits[side] = session.Traits()
	}
	if result := statement.Result; result != nil {
		w.probe = p.prober.Statement(result)
		analyzer.Walk(result.Statement.Rows(), w.index)
	}
	return w
}

// index notes the outermost typed expression at each span, but for those that the analyzer made up.
func (w *walk) index(e analyzer.Expr) {
	span := e.Info().Span
	if call, ok := e.(*analyzer.Call); ok && call.EquatesUsing() {
		w.leaveUsing(call)
	}
	if ref, ok := e.(*analyzer.ColumnRef); ok && ref.Of != nil {
		return
	} else if ok && strings.HasSuffix(span.Text(), "*") {
		w.starred[span] = append(w.starred[span], ref)
	}
	if ref, ok := e.(*analyzer.Ref); (ok && ref.Let != nil) || analyzer.Uncast(e) != e || w.typed[span] != nil {
		return
	}
	if _, isOpaque := e.(*analyzer.Opaque); isOpaque && len(e.Operands()) == 1 && e.Operands()[0].Info().Span == span {
		return
	}
	w.typed[span] = e
}

func (w *walk) run() {
	if err := w.statement.Err; err != nil {
		w.unread(err, "a statement that castctl cannot read")
		return
	}
	for _, problem := range w.statement.Problems {
		w.sourceProblem(problem)
	}
	w.tokens = parser.AppendTokens(w.porter.spareTokens[:0], w.statement.Span, w.sessions[source].Syntax())
	w.porter.spareTokens = w.tokens
	if !w.oneEngine() {
		w.respellTokens()
	}
	w.portStatement(w.statement.Statement)
	w.verify()
}

func (w *walk) portStatement(statement parser.Statement) {
	switch syntax := statement.(type) {
	case *parser.Query:
		w.query(syntax)
	case *parser.Insert:
		w.insert(syntax)
	case *parser.MultiInsert:
		for _, insert := range syntax.Inserts {
			w.insert(insert)
		}
	case *parser.Change:
		w.changeRows(syntax)
	case *parser.CreateTable:
		w.createTable(syntax)
	case *parser.CreateView:
		w.definingQuery(syntax.Query, syntax.Columns != nil)
		for span, item := range w.items {
			w.porter.items[span] = item
		}
	case *parser.AlterTable:
		for _, column := range syntax.Added {
			w.columnDefinition(column)
		}
	case *parser.Explain:
		w.portStatement(syntax.Statement)
	case *parser.Set:
		w.set(syntax)
	case *parser.Other:
		w.other(syntax)
	}
}

func (w *walk) sourceProblem(problem *diag.Error) {
	switch what := problem.Missing.What; {
	case what == "placeholder" && strings.ContainsAny(problem.Span.Text(), `'"`):
		// It is text, whatever fills it.
	case what != "":
		w.unread(problem, "an unknown "+what)
	case compare.IsRefusal(problem):
		w.unread(problem, "SQL that "+w.label(source)+" refuses")
	default:
		w.unread(problem, "SQL that castctl does not know")
	}
}

func (w *walk) unread(problem *diag.Error, cause string) {
	advice := "What depends on it is not tested. " + compareByHand
	switch problem.Missing.What {
	case "table":
		advice = "What reads its columns is not tested. Give its definition with --schema."
	case "placeholder":
		advice = "What depends on it is not tested. Give it a typical value with --var."
	}
	span := cmp.Or(problem.Span, w.statement.Span)
	finding := Finding{Kind: Unread, Span: span, Message: problem.Message, Advice: advice, Cause: cause}
	w.findings = append(w.findings, finding)
}

// leave records something that a person must port.
func (w *walk) leave(span diag.Span, cause, message, advice string) {
	w.findings = append(w.findings, Finding{Kind: Untested, Span: span, Message: message, Advice: advice, Cause: cause})
}

// rewrite records an edit of something that the target does not take as it is written.
func (w *walk) rewrite(kind Kind, cause, message string, edits ...edit.Edit) {
	w.change(Finding{Kind: kind, Span: edits[0].Span, Message: message, Cause: cause}, edits...)
}

// change makes some edits for a finding. Where a template makes the text, it gives the edit as advice instead.
func (w *walk) change(finding Finding, edits ...edit.Edit) bool {
	before := len(w.edits)
	for _, e := range edits {
		w.edits = append(w.edits, e)
		switch {
		case e.Span.Contains(finding.Span):
			finding.Fix = w.textOf(e.Span)
		case !finding.Span.Contains(e.Span):
			finding.OtherEdits = append(finding.OtherEdits, Replacement{Span: e.Span, Text: w.textOf(e.Span)})
		}
	}
	if last := edits[len(edits)-1].Span; finding.Span.Contains(last) {
		finding.Fix = w.textOf(finding.Span)
	}
	finding.Fixed = !slices.ContainsFunc(edits, func(e edit.Edit) bool { return !w.canWrite(e) })
	if !finding.Fixed {
		w.edits = w.edits[:before]
		finding.Advice = "A template or a shell makes this text. " + finding.editByHand()
		finding.Cause = templateCause
	}
	w.findings = append(w.findings, finding)
	return finding.Fixed
}

// canWrite reports whether an edit of rendered SQL can be made in the user's file.
func (w *walk) canWrite(e edit.Edit) bool {
	file := e.Span.Source.Written()
	if file == e.Span.Source {
		return true
	}
	if _, ok := e.Written(); !ok {
		return false
	}
	if strings.EqualFold(filepath.Ext(file.Name), ".sql") {
		return true
	}
	// A shell gives its own meaning to some characters. It passes on a quote only if the statement has one already.
	special := "\"$`\\"
	if !strings.Contains(w.statement.Span.Written().Text(), "'") {
		special += "'"
	}
	text, _ := edit.Apply(e.Span, e)
	return !slices.ContainsFunc(text, func(piece edit.Piece) bool {
		return piece.Origin == edit.Added && strings.ContainsAny(strings.ReplaceAll(piece.Text, "$'", "'"), special)
	})
}

// textOf gives the SQL of what was ported last, with its edits made.
func (w *walk) textOf(span diag.Span) string {
	first := len(w.edits)
	for first > 0 && span.Contains(w.edits[first-1].Span) {
		first--
	}
	return w.edited(span, w.edits[first:])
}

// copyOf gives the SQL of any span that has been ported.
func (w *walk) copyOf(span diag.Span) string {
	isOutside := func(e edit.Edit) bool { return !span.Contains(e.Span) || e.Layer > 0 }
	return w.edited(span, slices.DeleteFunc(slices.Clone(w.edits), isOutside))
}

func (w *walk) edited(span diag.Span, edits []edit.Edit) string {
	first := sort.Search(len(w.tokenEdits), func(i int) bool { return w.tokenEdits[i].Span.Start >= span.Start })
	end := sort.Search(len(w.tokenEdits), func(i int) bool { return w.tokenEdits[i].Span.End > span.End })
	if first >= end && len(edits) == 0 {
		return span.Text()
	}
	text, err := edit.Apply(span, slices.Concat(w.tokenEdits[first:max(first, end)], edits)...)
	if err != nil {
		return span.Text()
	}
	return text.String()
}

// tokenAt gives the index of the first token that starts at an offset or after it.
func (w *walk) tokenAt(offset int) int {
	return sort.Search(len(w.tokens), func(i int) bool { return w.tokens[i].Span.Start >= offset })
}

// token gives the token at an index, or an empty one at the statement's end.
func (w *walk) token(at int) parser.Token {
	if at < 0 || at >= len(w.tokens) {
		return parser.Token{Span: w.span(w.statement.Span.End, w.statement.Span.End)}
	}
	return w.tokens[at]
}

// closing gives the index of the bracket that closes the one at an index.
func (w *walk) closing(at int) int {
	for depth := 0; at < len(w.tokens); at++ {
		depth += index(w.tokens[at].Key == "(") - index(w.tokens[at].Key == ")")
		if depth == 0 {
			break
		}
	}
	return at
}

func (w *walk) span(start, end int) diag.Span {
	return diag.Span{Source: w.statement.Span.Source, Start: start, End: end}
}

// removal takes out a span with the blanks before it. It keeps the line break that ends a comment.
func (w *walk) removal(span diag.Span) edit.Edit {
	previous := w.token(w.tokenAt(span.Start) - 1).Span.End
	if previous < span.Start && strings.TrimSpace(w.span(previous, span.Start).Text()) == "" {
		span.Start = previous
	}
	return edit.Replace(span, "")
}

// lacks reports whether the target refuses a construct.
func (w *walk) lacks(construct dialects.Construct) bool {
	return w.traits[target].Constructs[construct].Refusal != ""
}

// rewriteConstruct records the edits that take the place of a construct that the target lacks.
func (w *walk) rewriteConstruct(construct dialects.Construct, edits ...edit.Edit) {
	w.rewrite(Refused, string(construct), w.label(target)+" does not allow "+string(construct), edits...)
}
