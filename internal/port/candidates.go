package port

import (
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// The plain forms of two operations. The second operand of a cast is the type's name.
const (
	castOperation      form = "CAST(@1 AS @2)"
	subscriptOperation form = "@1[@2]"
)

func (s *search) isConversion() bool { return s.op.plain == castOperation }

func (op *operation) isCall() bool { return op.name != "" || op.plain == subscriptOperation }

// plain gives the candidate that puts nothing around a form or its operands.
func (s *search) plain(core form) candidate {
	return candidate{core: core, operands: slices.Repeat([]form{sameOperand}, len(s.op.operands)), result: sameResult}
}

// cores lists the target's spellings of the operation, with any date pattern and unit in the target's language.
func (s *search) cores() (candidates []candidate) {
	forms := []form{s.op.written}
	if !s.op.implied {
		forms = append(forms, s.op.plain)
		forms = append(forms, s.respellings()...)
	}
	if s.isConversion() {
		forms = append(forms, s.conversionForms(s.op.operands[0].types[target], s.op.operands[1].types[target])...)
	}
	for i, core := range forms {
		if i > 0 && core != "" && s.op.negated {
			core = form("NOT @1").with(core)
		}
		if core != "" && !slices.Contains(forms[:i], core) {
			candidates = append(candidates, s.translations(s.plain(core))...)
		}
	}
	return candidates
}

// respellings finds the meanings that the source has for the operation, and gives the target's forms of them.
func (s *search) respellings() (forms []form) {
	for _, meaning := range s.meanings {
		for _, spelling := range s.spellings[source][meaning] {
			operands, ok := s.op.match(form(spelling))
			if !ok {
				continue
			}
			for _, theirs := range s.forms(meaning) {
				forms = append(forms, s.adapt(theirs, operands))
			}
		}
	}
	return forms
}

// match reports whether the operation is written in some spelling. It gives the operand that fills each hole.
func (op *operation) match(spelling form) (operands []form, ok bool) {
	count := len(op.operands) - index(op.over > 0)
	name, arguments := spelling.call()
	isCall := name != "" && strings.EqualFold(name, op.name) && !strings.Contains(string(op.plain), "INTERVAL")
	withUnit := form(strings.ReplaceAll(string(spelling), "@u", strings.ToUpper(op.unit)))
	if withUnit == op.plain || (isCall && slices.Equal(arguments, []string{"@*"})) {
		for number := 1; number <= count; number++ {
			operands = append(operands, hole(number))
		}
		return operands, true
	}
	if !isCall || len(arguments) != count {
		return nil, false
	}
	for i, argument := range arguments {
		number, err := strconv.Atoi(strings.TrimPrefix(argument, "@"))
		switch {
		case err == nil && number > 0 && argument[0] == '@':
			operands = append(operands, make([]form, max(0, number-len(operands)))...)
			operands[number-1] = hole(i + 1)
		case !strings.Contains(argument, "@u") && !strings.EqualFold(argument, op.operands[i].text[source]):
			return nil, false
		}
	}
	return operands, true
}

// adapt fits a spelling to the operation's own holes. It gives "" if the spelling needs an operand that is not there.
func (s *search) adapt(spelling form, operands []form) form {
	op := s.op
	count := len(op.operands) - index(op.over > 0)
	sql := strings.ReplaceAll(string(spelling), "@*", string(holes(1, len(operands))))
	if _, unit := s.unit(); unit != "" {
		sql = strings.ReplaceAll(sql, "@u", strings.ToUpper(unit))
	}
	if strings.Contains(sql, "@u") {
		return ""
	}
	for _, part := range form(sql).segments() {
		if part.hole > len(operands) || (part.hole > 0 && operands[part.hole-1] == "") {
			return ""
		}
	}
	sql = string(form(sql).with(operands...))
	if name, _ := form(sql).call(); name != "" && form(sql) == form(name)+"("+holes(1, count)+")" && op.unit == "" {
		return op.renamed(name)
	}
	if op.distinct {
		sql = strings.Replace(sql, "(@1", "(DISTINCT @1", 1)
	}
	over := ""
	if op.over > 0 {
		over = string(hole(op.over))
	}
	if !strings.Contains(sql, "@w") {
		sql += "@w"
	}
	return form(strings.ReplaceAll(sql, "@w", over))
}

// renamed gives the user's call with another name, in the same case.
func (op *operation) renamed(name string) form {
	written, rest, _ := strings.Cut(string(op.written), "(")
	hasKeywords := op.over == 0 && !op.distinct && strings.Count(rest, ",") < len(op.operands)-1
	if !strings.EqualFold(strings.TrimSpace(written), op.name) || rest == "" || hasKeywords {
		return form(name) + "(" + holes(1, len(op.operands)) + ")"
	}
	if written == strings.ToUpper(written) {
		name = strings.ToUpper(name)
	}
	return form(name + "(" + rest)
}

func (e *engines) quoted(text string) form { return verbatim(quoteText(e.sessions[target], text)) }

func (e *engines) castForm(t types.Type) form { return "CAST(@1 AS " + e.typeForm(t) + ")" }

func (e *engines) typeForm(t types.Type) form { return verbatim(e.sessions[target].TypeName(t)) }

// conversionForms lists the target's ways to convert @1 to the type @2.
func (e *engines) conversionForms(from, to types.Type) []form {
	forms := e.forms(dialects.AnyConversion)
	for _, conversion := range e.forms(classOf(from).meaning("to " + dialects.Meaning(classOf(to)))) {
		withScale := strings.ReplaceAll(string(conversion), "@s", strconv.Itoa(from.Scale))
		forms = append(forms, form(strings.ReplaceAll(withScale, "@n", strconv.Itoa(to.Length))))
	}
	return forms
}

// conversionsTo lists the target's ways to convert @1 to a type.
func (e *engines) conversionsTo(from, to types.Type) (forms []form) {
	for _, conversion := range e.conversionForms(from, to) {
		forms = append(forms, form(strings.ReplaceAll(string(conversion), "@2", string(e.typeForm(to)))))
	}
	return forms
}

// conversion gives the operation that casts an operand to a type of the source.
func (e *engines) conversion(operand *term, to types.Type) *operation {
	name := &term{isSyntax: true}
	name.types[source] = to
	name.types[target], _ = e.nearest(to)
	for side, session := range e.sessions {
		name.text[side] = session.TypeName(name.types[side])
	}
	return &operation{operands: []*term{operand, name}, written: castOperation, plain: castOperation}
}

// faithful gives the form that converts an operand in the target as the source's CAST does.
func (s *search) faithful(operand *term, to types.Type) form {
	nearest, ok := s.nearest(to)
	if !ok || operand.isSyntax || nearest.Equal(operand.types[target]) {
		return sameOperand
	}
	solved := s.solve(s.conversion(operand, to))
	if solved.chosen == nil {
		return s.castForm(nearest)
	}
	if literal := s.retyped(operand, solved, nearest); literal != "" {
		return literal
	}
	return form(strings.ReplaceAll(string(solved.chosen.whole()), "@2", string(s.typeForm(nearest))))
}

// retyped writes a literal anew in the type that it is converted to, or gives "".
func (s *search) retyped(operand *term, conversion *solution, to types.Type) form {
	if operand.literal == nil || conversion.constant.IsNull() {
		return ""
	}
	value, ok := Carry(s.sessions[source], conversion.mine.resultType, to, conversion.constant)
	sql, written := s.sessions[target].SQL(to, value)
	switch {
	case !ok || !written:
		return ""
	case to.Kind.IsText():
		return s.quoted(value.Text())
	case to.Kind.IsNumber() && operand.literal.Kind == parser.NumberLiteral && strings.Contains(sql, "("):
		return s.castForm(to)
	}
	return verbatim(sql)
}

// converted gives a candidate with the source's implicit casts written out, and with wider decimals.
func (s *search) converted(c candidate) []candidate {
	if s.isConversion() {
		return nil
	}
	all := c
	for i, operand := range s.op.operands {
		route := s.mine.routes[i]
		switch {
		case c.operands[i] != sameOperand:
		case len(route) > 0:
			all = all.withOperand(i, s.faithful(operand, route[len(route)-1]))
		case classOf(operand.types[source]) != classOf(operand.types[target]):
			all = all.withOperand(i, s.faithful(operand, operand.types[source]))
		}
	}
	candidates := []candidate{all}
	if result := s.mine.resultType; result.Kind == types.Decimal && len(c.operands) > 0 && !s.op.implied {
		const guardDigits, mostDigits = 2, 38
		first := s.op.operands[0].types[source]
		scale := min(result.Scale+guardDigits, mostDigits-first.WholeDigits())
		if first.Kind.IsExact() && scale > first.Scale {
			wider := s.castForm(types.DecimalOf(first.WholeDigits()+scale, scale))
			candidates = append(candidates, c.withOperand(0, wider), all.withOperand(0, wider))
		}
	}
	return candidates
}
