package render

import (
	"iter"
	"strings"
	"sync"
	"unicode"
)

const ellipsis = "..."

// Excerpt puts SQL on one line, short enough to quote in a sentence.
func Excerpt(sql string) string { return Shorten(sql, 60) }

// Shorten puts SQL on one line, and cuts it to a number of characters. Text in quotes keeps its spaces.
// Comments are left out, since one that ends with its line would take in the SQL after it.
func Shorten(sql string, maxChars int) string { return joinWords(sql, maxChars, sqlWords) }

// Squeeze is like Shorten, but takes no notice of quotes and comments. Baselines store what it gives.
func Squeeze(text string, maxChars int) string { return joinWords(text, maxChars, strings.FieldsSeq) }

func joinWords(text string, maxChars int, wordsOf func(string) iter.Seq[string]) string {
	// Only the head is read, so that quoting every part of a deeply nested expression stays cheap.
	const bytesReadPerChar = 64
	head := text[:min(len(text), bytesReadPerChar*maxChars)]
	chars := make([]rune, 0, 128)
	for word := range wordsOf(head) {
		if len(chars) > maxChars {
			break
		}
		if len(chars) > 0 {
			chars = append(chars, ' ')
		}
		chars = append(chars, []rune(word)...)
	}
	if len(chars) <= maxChars && len(head) == len(text) {
		return string(chars)
	}
	return string(chars[:min(len(chars), maxChars-len(ellipsis))]) + ellipsis
}

var lineBreaks = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer("\n", `\n`, "\r", `\r`) })

// sqlWords cuts SQL at the spaces and comments that stand outside quotes. A line break in quotes becomes an escape.
func sqlWords(sql string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := skipLayout(sql); rest != ""; {
			end := wordEnd(rest)
			if !yield(lineBreaks().Replace(rest[:end])) {
				return
			}
			rest = skipLayout(rest[end:])
		}
	}
}

// skipLayout passes over spaces and comments.
func skipLayout(sql string) string {
	for {
		sql = strings.TrimLeftFunc(sql, unicode.IsSpace)
		switch {
		case strings.HasPrefix(sql, "--"):
			sql = strings.TrimLeftFunc(sql, func(char rune) bool { return char != '\n' && char != '\r' })
		case strings.HasPrefix(sql, "/*"):
			_, sql, _ = strings.Cut(sql[len("/*"):], "*/")
		default:
			return sql
		}
	}
}

// wordEnd gives the offset of the first space or comment that stands outside quotes.
func wordEnd(sql string) int {
	var openQuote rune
	isEscaped := false
	for at, char := range sql {
		startsComment := strings.HasPrefix(sql[at:], "--") || strings.HasPrefix(sql[at:], "/*")
		switch {
		case isEscaped:
			isEscaped = false
		case openQuote != 0 && char == '\\':
			isEscaped = true
		case openQuote != 0 && char == openQuote:
			openQuote = 0
		case openQuote != 0:
		case strings.ContainsRune("'\"`", char):
			openQuote = char
		case unicode.IsSpace(char) || startsComment:
			return at
		}
	}
	return len(sql)
}
