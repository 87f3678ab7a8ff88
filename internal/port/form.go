package port

import (
	"strconv"
	"strings"

	"github.com/castctl/castctl/internal/edit"
)

// form is SQL with holes. @1 is the first operand, @0 is the result that the form goes around, and @@ is an @.
type form string

// The forms that change nothing.
const (
	sameOperand form = "@1"
	sameResult  form = "@0"
)

func hole(number int) form { return form("@" + strconv.Itoa(number)) }

// verbatim gives the form of some SQL that has no hole.
func verbatim(sql string) form { return form(strings.ReplaceAll(sql, "@", "@@")) }

// segment is a stretch of a form's text, and the hole after it.
type segment struct {
	text string
	hole int // -1 at the end of the form
	// enclosed says that brackets, commas or keywords stand on both sides, so that any expression can fill the hole.
	enclosed bool
}

func (f form) segments() []segment {
	sql := string(f)
	segments := make([]segment, 0, strings.Count(sql, "@")+1)
	start := 0
	for at := 0; at < len(sql)-1; at++ {
		if sql[at] != '@' {
			continue
		}
		end := at + 1
		for end < len(sql) && '0' <= sql[end] && sql[end] <= '9' {
			end++
		}
		if number, err := strconv.Atoi(sql[at+1 : end]); err == nil {
			segments = append(segments, segment{sql[start:at], number, opens(sql[:at]) && closes(sql[end:])})
			start = end
			at = end - 1
		} else {
			at++
		}
	}
	return append(segments, segment{text: sql[start:], hole: -1})
}

func (s segment) sql() string { return strings.ReplaceAll(s.text, "@@", "@") }

// opens reports whether any expression can follow some SQL.
func opens(before string) bool {
	before = strings.TrimRight(before, " \t\r\n")
	start := len(before)
	for start > 0 && edit.IsWordByte(before[start-1]) {
		start--
	}
	switch strings.ToUpper(before[start:]) {
	case "CASE", "WHEN", "THEN", "ELSE", "DISTINCT", "SELECT":
		return true
	}
	return before == "" || strings.ContainsAny(before[len(before)-1:], "([,")
}

// closes reports whether any expression can come before some SQL.
func closes(after string) bool {
	after = strings.TrimLeft(after, " \t\r\n")
	end := 0
	for end < len(after) && edit.IsWordByte(after[end]) {
		end++
	}
	switch strings.ToUpper(after[:end]) {
	case "AS", "WHEN", "THEN", "ELSE", "END":
		return true
	}
	return after == "" || strings.ContainsAny(after[:1], ")],")
}

// fill puts a form in each hole, in brackets where it needs them.
func (f form) fill(filling func(hole int) form) form {
	var filled strings.Builder
	for _, s := range f.segments() {
		filled.WriteString(s.text)
		if s.hole < 0 {
			break
		}
		if inner := filling(s.hole); s.enclosed || inner.isUnit() {
			filled.WriteString(string(inner))
		} else {
			filled.WriteString("(" + string(inner) + ")")
		}
	}
	return form(filled.String())
}

// with fills the first holes, from @1 on, and leaves the others.
func (f form) with(fillings ...form) form {
	return f.fill(func(number int) form {
		if 1 <= number && number <= len(fillings) {
			return fillings[number-1]
		}
		return hole(number)
	})
}

// around fills the hole of the result.
func (f form) around(result form) form {
	return f.fill(func(number int) form {
		if number == 0 {
			return result
		}
		return hole(number)
	})
}

// isUnit reports whether a form has no operator outside its brackets and quotes, so that none can split it.
func (f form) isUnit() bool {
	sql := string(f)
	if strings.HasPrefix(sql, "CASE ") && strings.HasSuffix(sql, " END") {
		return true
	}
	depth := 0
	quoted := false
	for i := range len(sql) {
		switch char := sql[i]; {
		case char == '\'':
			quoted = !quoted
		case quoted:
		case char == '(' || char == '[':
			depth++
		case char == ')' || char == ']':
			depth--
		case depth == 0 && char == ' ' && strings.HasPrefix(sql[i+1:], "'") && edit.IsWord(sql[:i]):
		case depth == 0 && !edit.IsWordByte(char) && char != '@' && char != '.':
			return false
		}
	}
	return true
}

// call takes apart a form that is one call of holes and literals. The name is empty for any other form.
func (f form) call() (name string, arguments []string) {
	name, rest, _ := strings.Cut(string(f), "(")
	inside, isClosed := strings.CutSuffix(rest, ")")
	if !isClosed || !edit.IsWord(name) || strings.ContainsAny(inside, "()") {
		return "", nil
	}
	if inside == "" {
		return name, nil
	}
	return name, strings.Split(inside, ", ")
}

// holes lists the holes from one number to another, with commas between.
func holes(first, last int) form {
	var listed []string
	for number := first; number <= last; number++ {
		listed = append(listed, string(hole(number)))
	}
	return form(strings.Join(listed, ", "))
}
