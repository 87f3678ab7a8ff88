package parser

import "github.com/castctl/castctl/diag"

// Token is one word, name, literal or symbol, for a caller that edits what the syntax tree does not place.
type Token struct {
	Span diag.Span
	// Key is a word in upper case, or a symbol. It is empty for anything else.
	Key string
	// Text has no quotes and no escapes.
	Text             string
	IsName, IsString bool // IsName is set only for a name in quotes
}

// Tokens reads a span in some syntax. It leaves placeholders as they are.
func Tokens(span diag.Span, syntax *Syntax) []Token { return AppendTokens(nil, span, syntax) }

// AppendTokens is Tokens for a caller that reads many statements into one list in turn.
func AppendTokens(tokens []Token, span diag.Span, syntax *Syntax) []Token {
	l := lexer{expansion: expand(diag.NewSource("", span.Text()), nil), syntax: syntax, templates: true}
	for next := l.next(); next.kind != endToken; next = l.next() {
		place := l.span(next.start, next.end)
		tokens = append(tokens, Token{
			Span:     diag.Span{Source: span.Source, Start: span.Start + place.Start, End: span.Start + place.End},
			Key:      next.key,
			Text:     next.text,
			IsName:   next.kind == quotedToken,
			IsString: next.kind == stringToken,
		})
	}
	return tokens
}
