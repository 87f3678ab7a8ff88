package parser

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/castctl/castctl/diag"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	wordToken
	quotedToken
	numberToken
	stringToken
	hexToken
	symbolToken
	badToken // reported only if a statement that we read holds it
)

type token struct {
	text       string // without quotes, escapes or suffix
	key        string // a word in upper case, or a symbol; empty for all else
	suffix     string
	start, end int
	fault      *diag.Error
	kind       tokenKind
	templated  bool
	unclosed   bool // a badToken that runs to the end of the source
	invisible  bool // a badToken that looks like a blank
}

type lexer struct {
	*expansion
	syntax    *Syntax
	templates bool
	at        int
	previous  token
	comments  []diag.Span
}

const shortSymbols = "()[]{},;.:+-*/%<>=!~&|^"

var longSymbols = []string{"<=>", "<=", ">=", "<>", "!=", "==", "||", "&&", "::", "->", "=>", ":="}

func (l *lexer) next() token {
	l.skipBlanks()
	start := l.at
	scanned := l.scan()
	if l.at-start > MaxLiteralBytes && scanned.kind != badToken {
		scanned = tooLong("a literal or name may be at most %d MiB long", MaxLiteralBytes>>20)
	}
	scanned.start = start
	scanned.end = l.at
	l.previous = scanned
	return scanned
}

func bad(format string, args ...any) token {
	return token{kind: badToken, fault: diag.Errorf(diag.Syntax, format, args...)}
}

func tooLong(format string, limit int) token {
	return token{kind: badToken, fault: diag.Errorf(diag.Limit, format, limit)}
}

// neverClosed gives the token for a quote or a comment that takes the rest of the source.
func (l *lexer) neverClosed(what string) token {
	l.at = len(l.text)
	result := bad("%s is never closed", what)
	result.unclosed = true
	return result
}

const byteOrderMark = "\uFEFF"

// skipBlanks passes over white space and closed comments.
func (l *lexer) skipBlanks() {
	if l.at == 0 && strings.HasPrefix(l.text, byteOrderMark) {
		l.at = len(byteOrderMark)
	}
	for l.at < len(l.text) {
		if isBlank(l.text[l.at]) {
			l.at++
			continue
		}
		if isPlainWordByte(l.text[l.at]) {
			return
		}
		length := l.commentLength(l.text[l.at:])
		if length == 0 {
			return
		}
		l.comments = append(l.comments, l.span(l.at, l.at+length))
		l.at += length
	}
}

// isBlank covers the space, and the control characters from the tab to the carriage return.
func isBlank(char byte) bool { return char == ' ' || ('\t' <= char && char <= '\r') }

// commentLength is the length of the closed comment that text starts with, or 0.
func (l *lexer) commentLength(text string) int {
	switch {
	case strings.HasPrefix(text, "--"), text[0] == '#' && l.syntax.Has(HashComments):
		if end := strings.IndexAny(text, "\r\n"); end >= 0 {
			return end
		}
		return len(text)
	case strings.HasPrefix(text, "/*"):
		if content, _, closed := strings.Cut(text[len("/*"):], "*/"); closed {
			return len("/*") + len(content) + len("*/")
		}
	}
	return 0
}

func (l *lexer) scan() token {
	rest := l.text[l.at:]
	if rest == "" {
		return token{}
	}
	first := rest[0]
	if startsPlainWord(rest) {
		return l.word()
	}
	if first == ',' || first == '(' || first == ')' { // These are the commonest symbols.
		l.at++
		return token{kind: symbolToken, text: rest[:1], key: rest[:1]}
	}
	startsWithPoint := first == '.' && len(rest) > 1 && isDigit(rest[1]) && !l.touchesOperand()
	switch {
	case strings.HasPrefix(rest, "/*"):
		return l.neverClosed("this comment")
	case first == '`' && l.syntax.Has(BacktickNames), first == '"' && l.syntax.Has(DoubleQuotedNames):
		return l.quoted(quotedToken, quoting{doubling: true})
	case first == '\'' || first == '"':
		style := quoting{escapes: l.syntax.Has(BackslashEscapes), doubling: l.syntax.Has(DoubledQuotes)}
		return l.quoted(stringToken, style)
	case hasPrefixFold(rest, "x'"):
		return l.quoted(hexToken, quoting{prefix: "x"})
	case l.syntax.Has(RawStrings) && (hasPrefixFold(rest, "r'") || hasPrefixFold(rest, `r"`)):
		return l.quoted(stringToken, quoting{prefix: "r"})
	case l.syntax.Has(UnicodeStrings) && hasPrefixFold(rest, "u&'"):
		text := l.quoted(stringToken, quoting{prefix: "u&", doubling: true})
		text.suffix = unicodeSuffix
		return text
	case isDigit(first) && !l.touches("."), startsWithPoint:
		return l.number()
	case isPlainWordByte(first) || l.wordLength(rest) > 0:
		return l.word()
	}
	return l.symbol(rest)
}

// startsPlainWord reports the usual start of a word, which cannot be the prefix of a string as the x of x'41' is.
func startsPlainWord(text string) bool {
	startsWord := isPlainWordByte(text[0]) && !isDigit(text[0])
	return startsWord && len(text) > 1 && (text[1] == '.' || isPlainWordByte(text[1]))
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// touches reports whether a symbol stands just before, with no blank after it.
func (l *lexer) touches(symbol string) bool {
	return l.previous.end == l.at && l.previous.key == symbol
}

func (l *lexer) touchesOperand() bool {
	return l.touches(")") || l.touches("]") || (l.previous.end == l.at && l.previous.isName())
}

func isDigit(char byte) bool { return '0' <= char && char <= '9' }

func (l *lexer) wordLength(text string) int {
	length := 0
	for length < len(text) {
		if isPlainWordByte(text[length]) {
			length++
			continue
		}
		if placeholder := placeholderLength(text[length:]); placeholder > 0 {
			length += placeholder
			continue
		}
		char, size := utf8.DecodeRuneInString(text[length:])
		allowed := char < utf8.RuneSelf || l.syntax.Has(UnicodeNames)
		isLetter := allowed && (unicode.IsLetter(char) || unicode.IsDigit(char))
		isSign := char == '_' || char == '@' || (char == '$' && length > 0)
		if !isLetter && !isSign {
			break
		}
		length += size
	}
	return length
}

// isPlainWordByte covers nearly every byte of a word, at far less cost than the general test.
func isPlainWordByte(b byte) bool { return upperWordBytes[b] != 0 }

// upperWordBytes has the upper case of each ASCII letter, digit and underscore, and 0 for any other byte.
var upperWordBytes = func() (upper [256]byte) {
	for _, char := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZ") {
		upper[char] = char
		upper[char-'A'+'a'] = char
	}
	for _, char := range []byte("0123456789_") {
		upper[char] = char
	}
	return upper
}()

func (l *lexer) word() token {
	rest := l.text[l.at:]
	if key, ok := plainWordKey(rest); ok {
		l.at += len(key)
		return token{kind: wordToken, text: rest[:len(key)], key: key}
	}
	text := rest[:l.wordLength(rest)]
	l.at += len(text)
	return token{kind: wordToken, text: text, key: strings.ToUpper(text), templated: hasPlaceholder(text)}
}

// plainWordKey gives the word that text starts with in upper case. It declines a long word, and one that may go on
// with other characters than letters, digits and underscores.
func plainWordKey(text string) (key string, ok bool) {
	var upper [64]byte
	for i := range min(len(text), len(upper)) {
		upper[i] = upperWordBytes[text[i]]
		switch char := text[i]; {
		case upper[i] != 0:
		case char == '$' || char == '{' || char == '@' || char >= utf8.RuneSelf:
			return "", false
		case string(upper[:i]) == text[:i]: // A keyword in upper case needs no copy.
			return text[:i], true
		default:
			return string(upper[:i]), true
		}
	}
	return "", false
}

// digitsEnd gives the index after the digits that start at text[i].
func digitsEnd(text string, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

// exponentEnd gives the index after the exponent that starts at text[i], or i if none does.
func exponentEnd(text string, i int) int {
	if i+1 >= len(text) || !hasPrefixFold(text[i:], "e") {
		return i
	}
	start := i + 1
	if text[start] == '+' || text[start] == '-' {
		start++
	}
	if end := digitsEnd(text, start); end > start {
		return end
	}
	return i
}

func (l *lexer) number() token {
	rest := l.text[l.at:]
	length := digitsEnd(rest, 0)
	hasPoint := strings.HasPrefix(rest[length:], ".")
	if hasPoint {
		length = digitsEnd(rest, length+1)
	}
	length = exponentEnd(rest, length)
	suffixLength := l.wordLength(rest[length:])
	suffix := strings.ToUpper(rest[length : length+suffixLength])
	known := suffix == "" || slices.Contains(l.syntax.NumberSuffixes, suffix)
	if !known && !hasPoint && l.syntax.Has(BacktickNames) {
		return l.word() // The dialects that quote names with backticks also let a name start with digits.
	}
	l.at += length + suffixLength
	switch {
	case !known:
		return bad("this dialect has no number suffix %s", suffix)
	case rest[0] == '.' && !l.syntax.Has(LeadingPoint):
		return bad("a number needs a digit before its point: write 0%s", rest[:length])
	case length > MaxNumberDigits:
		return tooLong("a number may have at most %d digits", MaxNumberDigits)
	}
	return token{kind: numberToken, text: rest[:length], suffix: suffix}
}

// quoting says how a quoted token is written.
type quoting struct {
	prefix   string // what stands before the opening quote
	escapes  bool   // a backslash starts an escape
	doubling bool   // two quotes stand for one
}

func (l *lexer) quoted(kind tokenKind, style quoting) token {
	l.at += len(style.prefix)
	quote := l.text[l.at]
	l.at++
	var content strings.Builder
	var badEscape token
	for l.at < len(l.text) {
		rest := l.text[l.at:]
		switch {
		case rest[0] == '\\' && style.escapes && len(rest) > 1:
			text, size, ok := l.syntax.Escape(rest[1:])
			if !ok {
				badEscape = bad("%s is not a valid escape", rest[:1+size])
			}
			content.WriteString(text)
			l.at += 1 + size
		case rest[0] == '$' && l.templates: // A quote inside a placeholder does not end the string.
			length := max(1, placeholderLength(rest))
			content.WriteString(rest[:length])
			l.at += length
		case rest[0] != quote:
			content.WriteByte(rest[0])
			l.at++
		case style.doubling && len(rest) > 1 && rest[1] == quote:
			content.WriteByte(quote)
			l.at += 2
		default:
			l.at++
			if badEscape.kind == badToken {
				return badEscape
			}
			text := content.String()
			return token{kind: kind, text: text, templated: hasPlaceholder(text) || isShellVariable(text)}
		}
	}
	return l.neverClosed("the quote " + string(quote))
}

func (l *lexer) symbol(rest string) token {
	for _, symbol := range longSymbols {
		if rest[0] == symbol[0] && strings.HasPrefix(rest, symbol) {
			l.at += len(symbol)
			return token{kind: symbolToken, text: symbol, key: symbol}
		}
	}
	char, size := utf8.DecodeRuneInString(rest)
	l.at += size
	if size > 1 && l.syntax.Has(FullWidthPunctuation) && strings.ContainsRune("，；（）", char) {
		char = width.LookupRune(char).Narrow()
	}
	if i := strings.IndexRune(shortSymbols, char); i >= 0 {
		symbol := shortSymbols[i : i+1]
		return token{kind: symbolToken, text: symbol, key: symbol}
	}
	if unicode.IsLetter(char) {
		for l.at < len(l.text) && l.text[l.at] >= utf8.RuneSelf {
			l.at++
		}
	}
	stray := bad("%s", describeStray(char, size))
	stray.invisible = isInvisible(char)
	return stray
}

func isInvisible(char rune) bool { return unicode.IsSpace(char) || unicode.Is(unicode.Cf, char) }

// describeStray names a character that SQL has no use for; most come from a word processor or an input method.
func describeStray(char rune, size int) string {
	narrow := width.LookupRune(char).Narrow()
	switch {
	case char == utf8.RuneError && size == 1:
		return "this byte is not UTF-8 text"
	case char == '‘' || char == '’':
		return fmt.Sprintf("curly quote %c (%U): write the straight quote '", char, char)
	case char == '“' || char == '”':
		return fmt.Sprintf(`curly quote %c (%U): write the straight quote "`, char, char)
	case char == '\u3000':
		return "full-width space (U+3000): write an ordinary space"
	case isInvisible(char):
		return fmt.Sprintf("invisible character %U: delete it, or write an ordinary space", char)
	case char == '。':
		return "full-width full stop 。 (U+3002): write ."
	case narrow != 0 && narrow < utf8.RuneSelf && narrow != char:
		return fmt.Sprintf("full-width %c (%U): write %c", char, char, narrow)
	case char == '`':
		return `this dialect quotes names with ", not with a backtick`
	case unicode.IsLetter(char):
		return fmt.Sprintf("a name that holds %c must be quoted in this dialect", char)
	}
	return fmt.Sprintf("unexpected character %q", char)
}
