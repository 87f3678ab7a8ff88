package port

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// asTyped gives the term of a span by the source's typed tree alone.
func (w *walk) asTyped(span diag.Span) *term {
	t := &term{span: span, readsRow: true}
	if typed := w.typed[span]; typed != nil {
		w.setTypes(t, typed.Info().Type)
	}
	if !t.isUnknown() {
		t.Domain = w.probe.Guess(t.types[source])
	}
	return t
}

func (w *walk) setTypes(t *term, from types.Type) {
	t.types[source] = from
	if nearest, ok := w.nearest(from); ok {
		t.types[target] = nearest
	}
}

func (w *walk) column(syntax *parser.Column) *term {
	typed := w.typed[syntax.Span]
	if key, ok := typed.(*analyzer.GroupKey); ok {
		typed = key.Operand
	}
	t := w.asTyped(syntax.Span)
	t.identity = w.identity(strings.ToLower(syntax.Span.Text()))
	switch typed := typed.(type) {
	case *analyzer.Constant:
		return w.asSyntax(syntax.Span) // It is a unit, such as DAY.
	case *analyzer.ParameterRef:
		t.readsRow = false
	case *analyzer.Grouping:
		w.groupingID(syntax)
	case *analyzer.Ref:
		w.inherit(t, typed, typed.Target)
		w.alias(t, typed)
	case *analyzer.ColumnRef:
		t.identity = w.identity(fmt.Sprintf("%p %d %d", typed.Column, typed.Index, typed.Depth))
		w.inherit(t, typed, typed.Column.Source)
		if origin := typed.Column.Source; origin != nil {
			w.keepName(origin.Info().Span, typed.Column.Name)
		}
	case *analyzer.Call:
		if len(typed.Args) > 0 {
			t.Domain = w.probe.Column(t.types[source], true) // It is a field of a column.
			break
		}
		op := w.operation(syntax, use{}, nil)
		op.name = typed.Name
		op.plain = form(typed.Name + "()")
		return w.apply(op)
	}
	return t
}

// inherit gives a reference the values of what it reads, and the type that this has in the target after its edits.
func (w *walk) inherit(t *term, ref, origin analyzer.Expr) {
	if !t.isUnknown() {
		t.Domain = w.probe.Domain(ref)
	}
	if origin == nil {
		return
	}
	item := w.items[origin.Info().Span]
	if item == nil {
		item = w.porter.items[origin.Info().Span]
	}
	switch {
	case item == nil || item.isUnknown():
	case t.isUnknown():
		t.types = item.types
		t.Domain = item.Domain
	case item.types[source].Equal(t.types[source]):
		t.types = item.types
	}
}

func (w *walk) literal(syntax *parser.Literal) *term {
	span := syntax.Span
	text := span.Text()
	t := &term{span: span, identity: w.identity(text)}
	if syntax.Template {
		return w.placeholder(t)
	}
	if syntax.Kind == parser.StringLiteral && edit.IsWord(text) {
		return w.asSyntax(span) // It is a keyword that the parser gives as text, such as the unit of EXTRACT.
	}
	written, err := w.sessions[source].Literal(syntax)
	if err != nil {
		return t
	}
	t.types[source] = written.Type
	t.Domain = probe.Domain{Type: written.Type, Samples: []probe.Sample{{Value: written.Value}}}
	t.text = [2]string{text, w.textOf(span)}
	if len(w.variables) == 0 || parser.Placeholders(text) == nil {
		t.literal = syntax
	}
	zone := w.sessions[source].Settings.Zone
	theirs, isRead := w.targetLiteral(syntax, t.text[target])
	mine := compare.Typed{Type: written.Type, Value: written.Value, Zone: zone}
	isSame := isRead && compare.Same(mine, compare.Typed{Type: theirs.Type, Value: theirs.Value, Zone: zone})
	if isSame && looksAlike(written.Type, theirs.Type) {
		t.types[target] = theirs.Type
		return t
	}
	w.setTypes(t, written.Type)
	if t.literal != nil {
		w.respellLiteral(t, written, isRead)
	}
	return t
}

// placeholder gives the term of quoted text that a scheduler fills in. It is most often a date.
func (w *walk) placeholder(t *term) *term {
	text, _ := w.sessions[source].Nearest(types.Of(types.String))
	w.setTypes(t, text)
	samples := probe.Read(w.sessions[source], text, "20240115", "2024-01-15", "2024-01-15 10:20:30")
	t.Domain = probe.Only(samples...)
	t.Type = text
	t.readsRow = true
	return t
}

// targetLiteral reads a literal's text as the target does.
func (w *walk) targetLiteral(syntax *parser.Literal, text string) (dialects.Constant, bool) {
	isPlainText := syntax.Kind == parser.StringLiteral && text == "'"+syntax.Text+"'" && !strings.Contains(text, `\`)
	isPlainNumber := syntax.Kind == parser.NumberLiteral && syntax.Tag == "" && !strings.HasPrefix(text, ".")
	if !isPlainText && !isPlainNumber && syntax.Kind > parser.BoolLiteral {
		read, ok := w.parseInTarget(text).(*parser.Literal)
		if !ok {
			return dialects.Constant{}, false
		}
		syntax = read
	}
	constant, err := w.sessions[target].Literal(syntax)
	return constant, err == nil
}

// parseInTarget gives nil if the target does not read some text as one expression.
func (w *walk) parseInTarget(text string) parser.Expr {
	scanner := parser.NewScanner(diag.NewSource("", "SELECT "+text), parser.Options{Variables: w.variables})
	entry, _ := scanner.Next(w.sessions[target].Syntax())
	if query, ok := entry.Statement.(*parser.Query); ok {
		if block, ok := query.Body.(*parser.Select); ok && block.Items[0].Aliases == nil {
			return block.Items[0].Expr
		}
	}
	return nil
}

func (w *walk) respellLiteral(t *term, written dialects.Constant, isRead bool) {
	from := written.Type
	if from.Kind.IsTimestamp() {
		from.Scale = max(from.Scale, fractionDigits(written.Value))
	}
	to, hasType := w.nearest(from)
	value, fits := Carry(w.sessions[source], from, asHeld(w.sessions[target], to), written.Value)
	if !hasType || !fits {
		return
	}
	sql, ok := w.sessions[target].SQL(to, value)
	if to.Kind.IsText() {
		sql = quoteText(w.sessions[target], value.Text())
	}
	if !ok || sql == t.text[target] {
		return
	}
	kind := Refused
	message := w.label(target) + " has no literal of the form " + render.Excerpt(t.span.Text())
	if isRead {
		kind = Differs
		message = w.label(target) + " reads " + render.Excerpt(t.span.Text()) + " as another value"
	}
	w.rewrite(kind, "the spelling of a literal", message, edit.Replace(t.span, sql))
	t.types[target] = to
	t.text[target] = sql
}

// respellTokens gives names and text the target's quotes and escapes.
func (w *walk) respellTokens() {
	ours, theirs := w.sessions[source].Syntax(), w.sessions[target].Syntax()
	if _, isSet := w.statement.Statement.(*parser.Set); isSet {
		return
	}
	for _, token := range w.tokens {
		text := token.Span.Text()
		var spelled, cause string
		switch {
		case token.IsString && text == "'"+token.Text+"'" && !strings.Contains(text, `\`):
		case token.IsString || token.IsName:
			read := parser.Tokens(token.Span, theirs)
			if len(read) == 1 && read[0].Text == token.Text && read[0].IsName == token.IsName {
				continue
			}
			spelled = quoteText(w.sessions[target], token.Text)
			cause = "the quotes or escapes of text"
			if token.IsName {
				spelled = quoteName(w.sessions[target], token.Text)
				cause = "the quotes of a name"
			}
		case token.Key == "MINUS" && ours.Has(parser.MinusSetOperator) && !theirs.Has(parser.MinusSetOperator):
			spelled = "EXCEPT"
			cause = "the word MINUS"
		case len(token.Key) == 1 && len(text) > 1 && !theirs.Has(parser.FullWidthPunctuation):
			spelled = token.Key
			cause = "full-width punctuation"
		}
		if spelled != "" {
			message := w.label(target) + " does not read " + render.Excerpt(text) + " as " + w.label(source) + " does"
			w.rewrite(Refused, cause, message, edit.Replace(token.Span, spelled))
			w.tokenEdits = append(w.tokenEdits, w.edits...)
			w.edits = nil
		}
	}
}

var backslashEscapes = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer(`\`, `\\`, "'", `\'`, "\n", `\n`, "\r", `\r`, "\t", `\t`)
})

func quoteText(session *dialects.Session, text string) string {
	if session.Syntax().Has(parser.BackslashEscapes) {
		return "'" + backslashEscapes().Replace(text) + "'"
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

func quoteName(session *dialects.Session, name string) string {
	quote := `"`
	if session.Syntax().Has(parser.BacktickNames) {
		quote = "`"
	}
	return quote + strings.ReplaceAll(name, quote, quote+quote) + quote
}

// typeTerm ports the name of a type.
func (w *walk) typeTerm(name *parser.TypeName) *term {
	t := &term{span: name.Span, isSyntax: true, identity: w.identity(strings.ToUpper(name.Span.Text()))}
	t.text = [2]string{name.Span.Text(), name.Span.Text()}
	from, err := resolveType(w.sessions[source], name)
	if err != nil {
		return t
	}
	w.setTypes(t, from)
	if !t.types[target].Contains(types.Unknown) {
		w.spellType(t)
	}
	return t
}

// spellType writes the name of a term's target type, unless the target reads the user's text as that type.
func (w *walk) spellType(t *term) {
	from, to := t.types[source], t.types[target]
	text := w.textOf(t.span)
	mapping := Mapping{From: w.typeName(source, from), To: w.typeName(target, to), Loss: w.loss(from, to)}
	if mapping.Loss != "" && !slices.Contains(w.porter.Mappings, mapping) {
		w.porter.Mappings = append(w.porter.Mappings, mapping)
	}
	read, known := w.porter.typeNames[text]
	if !known {
		read = w.typeInTarget(text)
		w.porter.typeNames[text] = read
	}
	t.text[target] = text
	if read.Equal(to) || w.oneEngine() {
		return
	}
	t.text[target] = mapping.To
	if text == strings.ToUpper(text) && len(to.Members) == 0 {
		t.text[target] = strings.ToUpper(mapping.To)
	}
	kind := Refused
	message := fmt.Sprintf("%s has no type %s", w.label(target), text)
	if read.Kind != types.Unknown {
		kind = Differs
		message = fmt.Sprintf("%s is another type in %s, where %s is the nearest", text, w.label(target), mapping.To)
		if w.loss(from, read) == mapping.Loss {
			kind = Rare
		}
	}
	w.rewrite(kind, "the type "+strings.ToUpper(typeWord(text)), message, edit.Replace(t.span, t.text[target]))
}

// typeInTarget gives the type that a name has in the target, which is Unknown if it has none.
func (w *walk) typeInTarget(name string) types.Type {
	if cast, ok := w.parseInTarget("CAST(NULL AS " + name + ")").(*parser.Cast); ok {
		if t, err := resolveType(w.sessions[target], cast.Type); err == nil {
			return t
		}
	}
	return types.Type{}
}

func typeWord(name string) string {
	return strings.TrimSpace(name[:strings.IndexAny(name+"(", "(<")])
}

// resolveType reads a type's name as an engine does.
func resolveType(dialect dialects.Dialect, name *parser.TypeName) (types.Type, *diag.Error) {
	members := make([]types.Field, len(name.Members))
	for i, member := range name.Members {
		t, err := resolveType(dialect, member.Type)
		if err != nil {
			return types.Type{}, err
		}
		members[i] = types.Field{Name: member.Name, Type: t}
	}
	return dialect.Type(name, members)
}
