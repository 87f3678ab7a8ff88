package render

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
)

// Width is the number of terminal columns that text takes.
func Width(text string) int { return twwidth.Width(text) }

// Wrap breaks text at spaces into lines no wider than width, where its words allow.
func Wrap(text string, width int) []string {
	words := strings.Split(text, " ")
	lines := []string{words[0]}
	for _, word := range words[1:] {
		last := len(lines) - 1
		if Width(lines[last])+1+Width(word) > width {
			lines = append(lines, word)
		} else {
			lines[last] += " " + word
		}
	}
	return lines
}

// breakWord cuts a word that is too wide for its column.
func breakWord(word string, width int) []string {
	if Width(word) <= width {
		return []string{word}
	}
	lines := []string{""}
	for _, char := range word {
		if Width(lines[len(lines)-1]+string(char)) > width {
			lines = append(lines, "")
		}
		lines[len(lines)-1] += string(char)
	}
	return lines
}

// Sentence gives a rule or a message a capital letter and a full stop.
// It leaves the first word alone unless that is all small letters, since any other may be SQL.
func Sentence(text string) string {
	firstWord, _, _ := strings.Cut(text, " ")
	isPlainWord := firstWord != "" && strings.Trim(firstWord, "abcdefghijklmnopqrstuvwxyz") == ""
	if isPlainWord && firstWord != "castctl" {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return WithFullStop(text)
}

// Sentences joins rules or messages into one text, each as a Sentence.
func Sentences(texts []string) string {
	sentences := make([]string, len(texts))
	for i, text := range texts {
		sentences[i] = Sentence(text)
	}
	return strings.Join(sentences, " ")
}

// WithFullStop ends text with a full stop, unless it has one or is a question.
func WithFullStop(text string) string {
	if text == "" || strings.HasSuffix(text, ".") || strings.HasSuffix(text, "?") {
		return text
	}
	return text + "."
}

// Count words a number of things, such as "1 row" or "2 rows". The noun must form its plural with s.
func Count[Number int | int64](count Number, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// isUnsafe reports whether a character can drive a terminal, break a line or reorder the text around it.
func isUnsafe(char rune) bool {
	return unicode.IsControl(char) || unicode.Is(unicode.Bidi_Control, char) || char == '\u2028' || char == '\u2029'
}

// Safe writes control characters, and bytes that are not UTF-8, as escapes.
func Safe(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, isUnsafe) {
		return text
	}
	var safe strings.Builder
	for text != "" {
		char, size := utf8.DecodeRuneInString(text)
		switch {
		case char == '\n':
			safe.WriteString(`\n`)
		case char == '\r':
			safe.WriteString(`\r`)
		case char == '\t':
			safe.WriteString(`\t`)
		case size == 1 && (char == utf8.RuneError || isUnsafe(char)):
			fmt.Fprintf(&safe, `\x%02x`, text[0])
		case isUnsafe(char):
			fmt.Fprintf(&safe, `\u%04x`, char)
		default:
			safe.WriteRune(char)
		}
		text = text[size:]
	}
	return safe.String()
}

// SafeLines is Safe for text whose line breaks and tabs are layout. Every line ending becomes \n.
func SafeLines(text string) string {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")
	var safe strings.Builder
	for {
		end := strings.IndexAny(text, "\n\t")
		if end < 0 {
			return safe.String() + Safe(text)
		}
		safe.WriteString(Safe(text[:end]))
		safe.WriteByte(text[end])
		text = text[end+1:]
	}
}
