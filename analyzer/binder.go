package analyzer

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// analysis is what all parts of one statement share.
type analysis struct {
	readsPartial bool // A table that the statement has read so far is Partial.
	hasStar      bool // A select list so far has a *.

	catalog         Catalog
	result          *Result
	traits          dialects.Traits
	depth           int
	joinedColumns   int
	repeatedLambdas int
	doubted         map[string]bool // by the rule's text, so that each doubt is told once
	identities      *identities
	scanned         []*Table // The stored tables that the statement has read so far.
	// described is room for the operands of a coercion, which unlike a binding keeps nothing of them.
	described []dialects.Operand
}

// binder is the analysis at one place in a statement. A part that sees other names works on a copy.
type binder struct {
	*analysis
	session *dialects.Session
	ctes    *namedQuery
	scope   *scope

	// block collects the aggregates and window functions of the enclosing SELECT. It is nil where none may stand.
	block       *selectBlock
	noWindows   bool // Aggregates may stand here but window functions may not, as in HAVING.
	inAggregate bool
	inJoin      bool // The expression is part of an ON.

	aliases      map[string]Expr      // The select items that a bare name can mean, by lower-case name.
	ambiguous    map[string]bool      // These lower-case aliases cannot be used, since different items have them.
	aliasesFirst bool                 // An alias wins over a column of the same name, as in ORDER BY.
	aliasAt      map[parser.Expr]Expr // Single places where a name means a select item.
	// groupedBy is set in the HAVING of a grouped query. There an alias hides any column that is not a key.
	groupedBy exprSet
	// parameters are those of the enclosing lambdas, by lower-case name.
	parameters map[string]*Parameter
}

func newBinder(catalog Catalog, session *dialects.Session) *binder {
	shared := &analysis{
		catalog:    catalog,
		result:     &Result{},
		traits:     session.Traits(),
		doubted:    map[string]bool{},
		identities: &identities{},
	}
	return &binder{analysis: shared, session: session, scope: &scope{}}
}

func (b *binder) applyHints(hints []parser.Setting) {
	for _, hint := range hints {
		session, err := b.session.Set(hint.Name, hint.Value)
		if err != nil {
			b.report(diag.From(err), hint.Span)
			continue
		}
		b.session = session
		b.traits = session.Traits()
	}
}

// within gives a binder for the expressions over some rows.
func (b *binder) within(rows *scope) *binder {
	return &binder{analysis: b.analysis, session: b.session, ctes: b.ctes, scope: rows}
}

// unrecorded gives a binder for an expression that the user did not write at this place.
// It sees the same names, but its casts, problems and doubts go to a result of its own.
func (b *binder) unrecorded() *binder {
	separate := *b.analysis
	separate.result = &Result{}
	separate.doubted = map[string]bool{}
	inner := *b
	inner.analysis = &separate
	return &inner
}

func (b *binder) report(err *diag.Error, span diag.Span) {
	b.result.Problems = append(b.result.Problems, err.At(span))
}

func (b *binder) reportf(span diag.Span, kind diag.Kind, format string, args ...any) {
	b.report(diag.Errorf(kind, format, args...), span)
}

// refuse reports a problem and gives the unknown expression that takes its place.
func (b *binder) refuse(err *diag.Error, span diag.Span, operands ...Expr) Expr {
	b.report(err, span)
	return unknown(span, operands...)
}

// suggest offers the nearest known name. Each search reads them all, so only a statement's first problems get one.
func (b *binder) suggest(name string, known func() []string) string {
	const mostSuggestions = 20
	if len(b.result.Problems) >= mostSuggestions {
		return ""
	}
	return diag.DidYouMean(name, known())
}

// rely notes that the answer depends on a rule.
func (b *binder) rely(rule dialects.Rule, span diag.Span) {
	if !rule.Basis.Doubtful() || b.doubted[rule.Text] {
		return
	}
	b.doubted[rule.Text] = true
	doubt := diag.Warning{Kind: diag.DoubtfulRule, Message: rule.Text, Span: span, Basis: rule.Basis}
	b.result.Doubts = append(b.result.Doubts, doubt)
}

// use notes that the SQL has a construct, and reports whether the engine accepts it.
func (b *binder) use(construct dialects.Construct, span diag.Span) bool {
	support := b.traits.Constructs[construct]
	if support.Refusal == "" {
		b.rely(support.Rule, span)
		return true
	}
	err := diag.Errorf(support.Refusal, "%s does not allow %s", b.session.Engine.Name, construct)
	b.report(err.Hint(support.Rule.Text).Because(support.Rule.Basis), span)
	return false
}

// useIf is use for a construct that the SQL has only if a condition holds.
func (b *binder) useIf(present bool, construct dialects.Construct, span diag.Span) bool {
	return !present || b.use(construct, span)
}
