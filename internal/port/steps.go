package port

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// steps lists the candidates that differ from an attempt in one thing.
func (s *search) steps(a *attempt) (candidates []candidate) {
	const mostVaried = 6
	var alike []int // the operands of the first one's class, which often need the same
	for i, operand := range s.op.operands {
		if operand.isSyntax || operand.types[source].Kind == types.Null {
			continue
		}
		if alike == nil || classOf(operand.types[target]) == classOf(s.op.operands[alike[0]].types[target]) {
			alike = append(alike, i)
		}
	}
	if a.expr != nil && !s.op.implied {
		for _, wrapper := range s.resultWrappers(a) {
			candidates = append(candidates, a.withResult(wrapper.around(a.result)))
		}
	}
	for i, operand := range s.op.operands {
		isSettled := operand.isSyntax || operand.types[source].Kind == types.Null
		if isSettled || (len(s.op.operands) > mostVaried && i != alike[0]) {
			continue
		}
		for _, wrapper := range s.operandWrappers(a, i) {
			candidates = append(candidates, a.withOperand(i, wrapper))
			if i == alike[0] && len(alike) > 1 {
				together := a.candidate
				for _, other := range alike {
					together = together.withOperand(other, wrapper)
				}
				candidates = append(candidates, together)
			}
		}
	}
	return candidates
}

// usefulKinds lists the types that an operand of each class may have to be converted to.
func usefulKinds(c class) []types.Kind {
	switch c {
	case textClass:
		return []types.Kind{types.Date, types.TimestampNTZ, types.Double, types.Int}
	case integerClass:
		return []types.Kind{types.Int, types.BigInt, types.Double, types.String, types.Boolean}
	case decimalClass, floatClass:
		return []types.Kind{types.Double, types.String, types.BigInt, types.Decimal}
	case dateClass, timestampClass:
		return []types.Kind{types.Date, types.TimestampNTZ, types.DateTime, types.String}
	case booleanClass:
		return []types.Kind{types.Int, types.String}
	}
	return []types.Kind{types.String}
}

func (s *search) operandWrappers(a *attempt, position int) (wrappers []form) {
	operand := s.op.operands[position]
	current := a.operands[position]
	if operand.literal != nil && s.op.isCall() {
		wrappers = s.otherLiterals(operand.literal)
	}
	if from := operand.types[source]; from.Kind == types.Char && from.Length > 0 {
		for _, padding := range s.forms(dialects.CharPadding) {
			wrappers = append(wrappers, form(strings.ReplaceAll(string(padding), "@n", strconv.Itoa(from.Length))))
		}
	}
	wanted := slices.Clone(s.mine.routes[position])
	classes := []class{classOf(operand.types[target])}
	if len(wanted) > 0 && current != sameOperand {
		classes = append(classes, classOf(wanted[len(wanted)-1]))
	}
	for _, c := range slices.Compact(classes) {
		for _, adjustment := range s.forms(c.meaning(dialects.Adjustment)) {
			if operand.literal == nil {
				wrappers = append(wrappers, adjustment.with(current))
			}
		}
	}
	if slices.ContainsFunc(current.segments(), func(part segment) bool { return part.hole > 0 }) {
		for _, kind := range usefulKinds(classes[0]) {
			// An exact result must not pass through a float, although a few short numbers would come out right.
			// Arithmetic and aggregates read text as a float too.
			becomesFloat := kind == types.Double || (kind == types.String && operand.types[source].Kind.IsExact())
			if !becomesFloat || s.mine.resultType.Kind != types.Decimal {
				wanted = append(wanted, usualType(kind))
			}
		}
	}
	for _, t := range wanted {
		if to, ok := s.sessions[target].Nearest(t); ok && !to.Equal(operand.types[target]) {
			wrappers = append(wrappers, s.conversionsTo(operand.types[target], to)...)
		}
	}
	return wrappers
}

// otherLiterals lists what another engine may need in place of an argument. Engines count positions from 0 or from 1,
// take a separator as text or as a regular expression, and write a group's number after $ or after a backslash.
func (s *search) otherLiterals(literal *parser.Literal) (forms []form) {
	text := literal.Text
	if number, err := strconv.Atoi(text); err == nil && literal.Kind == parser.NumberLiteral {
		return []form{form(strconv.Itoa(number + 1)), form(strconv.Itoa(number - 1))}
	}
	others := []string{
		regexp.QuoteMeta(text), strings.ReplaceAll(text, `\`, ""),
		strings.ReplaceAll(text, "$", `\`), strings.ReplaceAll(text, `\`, "$"),
	}
	for _, other := range others {
		if other != text && literal.Kind == parser.StringLiteral {
			forms = append(forms, s.quoted(other))
		}
	}
	return forms
}

func usualType(kind types.Kind) types.Type {
	switch kind {
	case types.Decimal:
		return types.DecimalOf(38, 18)
	case types.TimestampNTZ:
		return types.Type{Kind: kind, Scale: 6}
	}
	return types.Of(kind)
}

func (s *search) resultWrappers(a *attempt) []form {
	wrappers := s.forms(dialects.Recovery)
	got := a.resultType
	var adjustments []form
	if s.op.variables() != nil { // Some adjustment would fit any one value by chance.
		adjustments = s.forms(classOf(got).meaning(dialects.Adjustment))
	}
	if wanted, ok := s.nearest(s.mine.resultType); ok && !wanted.Equal(got) {
		adjustments = append(adjustments, s.conversionsTo(got, wanted)...)
	}
	for _, adjustment := range adjustments {
		wrappers = append(wrappers, adjustment.with(sameResult))
	}
	const mostGuarded = 8
	variables := s.op.variables()
	if s.op.kind == onGroup {
		for _, guard := range s.forms(class("group").meaning(dialects.Guard)) {
			wrappers = append(wrappers, s.adapt(guard, []form{sameOperand}))
		}
		return slices.DeleteFunc(wrappers, func(f form) bool { return f == "" })
	}
	var present []string
	for _, i := range variables[:min(len(variables), mostGuarded)] {
		present = append(present, string(hole(i+1))+" IS NOT NULL")
		for _, guard := range s.forms(classOf(s.op.operands[i].types[target]).meaning(dialects.Guard)) {
			wrappers = append(wrappers, guard.with(hole(i+1)))
		}
	}
	for count := range present {
		wrappers = append(wrappers, form("CASE WHEN "+strings.Join(present[:count+1], " AND ")+" THEN @0 END"))
	}
	return wrappers
}
