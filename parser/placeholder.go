package parser

import (
	"regexp"
	"sort"
	"strings"
	"sync"

	"github.com/castctl/castctl/diag"
)

const placeholderForms = `\$\{(?:[^{}\n']|[\[(]'[^{}\n']*')+\}` + // ${x} or ${f('x')}
	`|\$\[[^\]\n']+\]` + // $[x]
	`|\$[A-Za-z_]\w*\$` + // $x$
	`|\{\{\s+[A-Za-z_][^{}]*\s\}\}` + // {{ x }}
	`|\{[A-Za-z_]\w*\}` + // {x}
	`|'\$[A-Za-z_]\w*'` // $x, only as a whole string, since a pattern or a price can hold a dollar sign too

var (
	anyPlaceholder     = lazyPattern(placeholderForms)
	leadingPlaceholder = lazyPattern(`^(?:` + placeholderForms + `)`)
)

// lazyPattern compiles a pattern when it is first used.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Placeholders lists the placeholders in a text, such as ${day}, as they are written. It is nil if there are none.
func Placeholders(text string) []string {
	if strings.IndexByte(text, '$') < 0 && strings.IndexByte(text, '{') < 0 {
		return nil
	}
	var found []string
	for _, match := range anyPlaceholder().FindAllStringIndex(text, -1) {
		written := text[match[0]:match[1]]
		if !isStructLiteral(written) && !isPatternEscape(text[:match[0]], written) {
			found = append(found, written)
		}
	}
	return found
}

func isStructLiteral(text string) bool {
	return strings.EqualFold(text, "{true}") || strings.EqualFold(text, "{false}") || strings.EqualFold(text, "{null}")
}

// isPatternEscape reports whether braces belong to an escape of a regular expression, such as \p{Han} or \x{FF01}.
func isPatternEscape(before, braces string) bool {
	escape := before[max(0, len(before)-2):]
	return braces[0] == '{' && (escape == `\p` || escape == `\P` || escape == `\x`)
}

func hasPlaceholder(text string) bool { return Placeholders(text) != nil }

// isShellVariable reports whether the content of a string is $x and nothing else.
func isShellVariable(content string) bool {
	return strings.HasPrefix(content, "$") && hasPlaceholder("'"+content+"'")
}

// placeholderLength is the length of the placeholder that text starts with, or 0.
func placeholderLength(text string) int {
	if text[0] != '$' && text[0] != '{' {
		return 0
	}
	match := leadingPlaceholder().FindString(text[:min(len(text), 500)])
	if isStructLiteral(match) {
		return 0
	}
	return len(match)
}

// seesTemplate reports a word that is nothing but an unfilled placeholder.
func (r *reader) seesTemplate() bool {
	next := r.peek()
	holdsPlaceholder := r.options.Templates && next.kind == wordToken && next.templated
	return holdsPlaceholder && placeholderLength(next.text) == len(next.text)
}

// skipTemplates passes over placeholders where no name or value can stand, since there they stand for whole clauses.
func (r *reader) skipTemplates() bool {
	first := r.at
	for r.seesTemplate() {
		r.take()
	}
	return r.at > first
}

// expansion is a source with its placeholders filled, as a scheduler would before the engine sees it.
type expansion struct {
	source *diag.Source
	text   string
	fills  []fill
}

// fill says that text[start:end] replaced the source's [from:to].
type fill struct{ start, end, from, to int }

func expand(source *diag.Source, variables map[string]string) *expansion {
	if len(variables) == 0 {
		return &expansion{source: source, text: source.Text}
	}
	var text strings.Builder
	var fills []fill
	copied := 0
	for _, match := range anyPlaceholder().FindAllStringIndex(source.Text, -1) {
		from, to := match[0], match[1]
		if source.Text[from] == '\'' {
			from, to = from+1, to-1
		}
		value, known := variables[strings.Trim(source.Text[from:to], "${}[] ")]
		if !known || text.Len() > MaxInputBytes {
			continue
		}
		text.WriteString(source.Text[copied:from])
		fills = append(fills, fill{start: text.Len(), end: text.Len() + len(value), from: from, to: to})
		text.WriteString(value)
		copied = to
	}
	text.WriteString(source.Text[copied:])
	return &expansion{source: source, text: text.String(), fills: fills}
}

// span maps a range of the expanded text back to what the user wrote.
func (e *expansion) span(start, end int) diag.Span {
	if e.fills == nil {
		return diag.Span{Source: e.source, Start: start, End: max(start, end)}
	}
	if last, ok := e.lastFillBefore(start + 1); ok {
		if start < last.end {
			start = last.from
		} else {
			start += last.to - last.end
		}
	}
	if last, ok := e.lastFillBefore(end); ok {
		end = last.to + max(0, end-last.end)
	}
	return diag.Span{Source: e.source, Start: start, End: max(start, end)}
}

// lastFillBefore finds the last fill that starts before an offset in the expanded text.
func (e *expansion) lastFillBefore(offset int) (fill, bool) {
	count := sort.Search(len(e.fills), func(i int) bool { return e.fills[i].start >= offset })
	if count == 0 {
		return fill{}, false
	}
	return e.fills[count-1], true
}

// fillWithQuote gives the first placeholder in a range of the expanded text whose value has an unpaired quote, or "".
func (e *expansion) fillWithQuote(start, end int) string {
	first := sort.Search(len(e.fills), func(i int) bool { return e.fills[i].end > start })
	for _, filled := range e.fills[first:] {
		if filled.start >= end {
			break
		}
		value := e.text[filled.start:filled.end]
		if strings.Count(value, "'")%2 == 1 || strings.Count(value, `"`)%2 == 1 {
			return e.source.Text[filled.from:filled.to]
		}
	}
	return ""
}
