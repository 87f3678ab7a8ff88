package probe

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// The literals of an operation suggest values that no boundary value stands for.

// mostLiterals bounds those of one operation or condition that suggest values.
const mostLiterals = 4

// Near spells the values at and beside the first few literals, where a comparison with them turns.
func Near(literals []string) (texts []string) {
	for _, literal := range literals[:min(len(literals), mostLiterals)] {
		texts = append(texts, literal, strings.TrimRight(literal, " "))
		if literal != "" && strings.Trim(strings.TrimPrefix(literal, "-"), "0123456789") == "" {
			texts = append(texts, literal+".4", literal+".6")
		} else if strings.Count(literal, "-") == 2 {
			texts = append(texts, literal+" 10:20:30")
		}
	}
	return texts
}

// AroundLength spells a text that is just too long for a type, and then others at that limit. It may give none.
func AroundLength(t types.Type, longest int) []string {
	if !t.Kind.IsText() || t.Length <= 0 || t.Length > longest {
		return nil
	}
	full := strings.Repeat("x", t.Length)
	return []string{full + "x", full, full + " ", strings.Repeat("数", t.Length), strings.Repeat("数", t.Length+1)}
}

// Suggested spells the values that the literals among some operands call for: those beside a number that is compared,
// text that holds a separator, and documents that have what a path or a key asks for. Any other operand is nil.
func Suggested(operands []*parser.Literal) (texts []string) {
	var literals []string
	for _, literal := range operands {
		if literal == nil || len(literals) == mostLiterals {
			continue
		}
		text := literal.Text
		literals = append(literals, text)
		switch {
		case literal.Kind != parser.StringLiteral || text == "":
		case strings.HasPrefix(text, "$"):
			for _, leaf := range []string{`2`, `"A1"`, `9.5`, `""`, `null`, `true`, `{"b":[1,"x"]}`} {
				texts = append(texts, document(text[1:], leaf))
			}
		case strings.ContainsAny(text, `\[(+*|`):
			match := exampleOf(text)
			texts = append(texts, match, "a"+match+"b"+match+match, "a"+text+"b")
		case len(text) <= 2:
			texts = append(texts, "a"+text+"b"+text+text+"c"+text)
		case strings.ContainsAny(text, "%_"):
			texts = append(texts, strings.NewReplacer("%", "xy", "_", "z").Replace(text))
		case edit.IsWord(text) && len(operands) == 3:
			texts = append(texts, "https://example.com/p?"+text+"=a%20b&x=1#top")
		}
	}
	return append(Near(literals), texts...)
}

// exampleOf gives a text that a regular expression is likely to match, or "".
func exampleOf(pattern string) string {
	parsed, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return ""
	}
	const longest = 200
	var example []rune
	var write func(*syntax.Regexp)
	write = func(node *syntax.Regexp) {
		switch {
		case len(example) > longest:
		case node.Op == syntax.OpLiteral:
			example = append(example, node.Rune...)
		case node.Op == syntax.OpCharClass && len(node.Rune) > 1:
			low, high := node.Rune[len(node.Rune)-2], node.Rune[len(node.Rune)-1]
			example = append(example, min(max(low+rune(len(example)%7), min('x', high-7)), high))
		case node.Op == syntax.OpAnyChar || node.Op == syntax.OpAnyCharNotNL:
			example = append(example, 'x')
		case node.Op == syntax.OpAlternate:
			write(node.Sub[0])
		default:
			for range max(1, node.Min) {
				for _, part := range node.Sub {
					write(part)
				}
			}
		}
	}
	write(parsed)
	return string(example)
}

// document gives JSON that has a value at a path such as .a[0].b.
func document(path, leaf string) string {
	steps := strings.FieldsFunc(path, func(r rune) bool { return r == '.' || r == '[' })
	for _, step := range slices.Backward(steps) {
		if strings.HasSuffix(step, "]") {
			leaf = "[" + strings.Repeat(leaf+",", 2) + leaf + "]"
		} else {
			leaf = fmt.Sprintf("{%q:%s}", step, leaf)
		}
	}
	return leaf
}

// FitPattern gives an open domain of text the dates that a pattern reads. Text of any other layout becomes extreme,
// because a lenient reader makes some date of nearly any digits, and that is no result to keep.
func FitPattern(d Domain, pattern []dialects.DatePart) Domain {
	if !d.Open || !d.Type.Kind.IsText() {
		return d
	}
	model := format(pattern, 1705314645)
	var fitted Domain
	for _, text := range []string{model, format(pattern, 1709251199), "", "abc"} {
		if v, ok := read(nil, d.Type, text); ok {
			fitted.Add(Sample{Value: v})
		}
	}
	for _, sample := range d.Samples {
		text := sample.Value.Text()
		hasOtherLayout := !sample.Value.IsNull() && !startsLike(text, model)
		runsOn := len(text) > len(model) && text[len(model)] != ' '
		sample.Extreme = sample.Extreme || hasOtherLayout || runsOn
		fitted.Add(sample)
	}
	return fitted
}

// startsLike reports whether a text starts with a model, when any digit can stand for any other.
func startsLike(text, model string) bool {
	sameLayout := func(a, b byte) bool { return a == b || (unicode.IsDigit(rune(a)) && unicode.IsDigit(rune(b))) }
	return len(text) >= len(model) && slices.EqualFunc([]byte(text[:len(model)]), []byte(model), sameLayout)
}

// format writes a time by the common fields of a date pattern.
func format(parts []dialects.DatePart, seconds int64) string {
	layouts := map[dialects.DateField]string{
		dialects.YearField: "2006", dialects.ShortYear: "06", dialects.MonthField: "01", dialects.MonthName: "January",
		dialects.ShortMonth: "Jan", dialects.DayField: "02", dialects.DayName: "Monday", dialects.ShortDay: "Mon",
		dialects.Hour24: "15", dialects.Hour12: "03", dialects.HalfOfDay: "PM", dialects.MinuteField: "04",
		dialects.SecondField: "05", dialects.OffsetField: "-0700", dialects.LocalWeekYear: "2006",
	}
	var text strings.Builder
	for _, part := range parts {
		switch layout := layouts[part.Field]; {
		case layout != "":
			text.WriteString(time.Unix(seconds, 0).UTC().Format(layout))
		case part.Field == dialects.LiteralText:
			text.WriteString(part.Text)
		default:
			text.WriteString(strings.Repeat("1", max(1, part.Width)))
		}
	}
	return text.String()
}
