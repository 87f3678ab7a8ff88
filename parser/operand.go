package parser

import (
	"strings"

	"github.com/castctl/castctl/diag"
)

func (r *reader) seesSuffix() bool { return r.seesAny("[", ".", "::") || r.sees("AT", "TIME", "ZONE") }

// suffixes reads the subscripts, fields, :: casts and time zones after an operand that starts at token first.
// MySQL has none of them. Each counts as a level of nesting.
func (r *reader) suffixes(first int, operand Expr) Expr {
	if !r.seesSuffix() {
		return operand
	}
	defer r.nest()()
	return r.suffixes(first, r.suffix(first, operand))
}

func (r *reader) suffix(first int, operand Expr) Expr {
	switch {
	case r.accept("["):
		return r.subscript(first, operand)
	case r.accept("."):
		name := r.anyName()
		return &Field{Node: r.since(first), Operand: operand, Name: name}
	case r.sees("::"):
		r.require(DoubleColonCast, ":: cast; write CAST(x AS type)")
		r.take()
		target := r.typeName()
		return &Cast{Node: r.since(first), Operand: operand, Type: target}
	}
	r.require(TimeZoneOperator, "AT TIME ZONE")
	r.expect("AT", "TIME", "ZONE")
	zone := r.expressionFrom(r.lowerPrimary)
	return &Operation{Node: r.since(first), Operator: AtTimeZone, Operands: []Expr{operand, zone}}
}

func (r *reader) subscript(first int, container Expr) Expr {
	operands := []Expr{container, r.expression()}
	slice := r.syntax.Has(ArraySlices) && r.accept(":")
	if slice && !r.sees("]") {
		operands = append(operands, r.expression())
	}
	r.expect("]")
	node := r.since(first)
	if slice {
		return &Call{Node: node, Name: "array_slice", NameSpan: node.Span, Args: operands}
	}
	return &Operation{Node: node, Operator: Subscript, Operands: operands}
}

// bareFunctions are called without parentheses.
var bareFunctions = wordSet("CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP CURRENT_USER")

// primaryBeyondMySQL reads an operand that MySQL lacks or reads in its own way, or gives nil if none comes next.
func (r *reader) primaryBeyondMySQL() Expr {
	if r.seesBareInterval() {
		return r.bareInterval()
	}
	if literal := r.literal(); literal != nil {
		return literal
	}
	switch {
	case r.sees("CAST", "("), r.sees("TRY_CAST", "("), r.sees("CONVERT", "(") && r.syntax.Has(ConvertCast):
		return r.cast()
	case r.sees("["), r.sees("ARRAY", "["):
		return r.arrayLiteral()
	case r.sees("{"):
		return r.braceLiteral()
	case r.seesInterval():
		return r.interval()
	case r.seesQuantified():
		return r.quantified()
	case bareFunctions[r.peek().key] && r.ahead(1).key != "(":
		name := r.name()
		return &Call{Node: name.Node, Name: strings.ToLower(name.Text), NameSpan: name.Span}
	}
	return nil
}

var quantifiable = wordSet("= == <> != < <= > >= LIKE ILIKE")

func (r *reader) seesQuantified() bool {
	opens := r.seesAny("ANY", "SOME", "ALL") && r.ahead(1).key == "("
	return opens && r.at > 0 && quantifiable[r.tokens[r.at-1].key]
}

// quantified reads ANY or ALL, which in MySQL take no list and cannot follow LIKE.
func (r *reader) quantified() Expr {
	defer r.nest()()
	first := r.at
	if r.tokens[first-1].kind == wordToken {
		r.require(QuantifiedLike, "LIKE ANY or LIKE ALL")
	}
	result := &Quantified{All: r.take().key == "ALL"}
	if r.queryOpensAt(r.at) {
		r.take()
		result.Query = r.query()
		r.expect(")")
	} else {
		result.List = parenList(r, r.expression)
	}
	result.Node = r.since(first)
	return result
}

func (r *reader) seesLambda() bool {
	if r.sees("(") {
		return r.afterBrackets(r.at).key == "->"
	}
	return r.ahead(1).key == "->"
}

func (r *reader) lambda() *Lambda {
	first := r.at
	parameters := oneOrList(r, r.name)
	r.expect("->")
	body := r.expression()
	return &Lambda{Node: r.since(first), Parameters: parameters, Body: body}
}

// seesStar reports whether * or t.* comes next.
func (r *reader) seesStar() bool {
	length := 0
	for r.ahead(length+1).key == "." && r.ahead(length).isName() {
		length += 2
	}
	return r.ahead(length).key == "*"
}

func (r *reader) star() *Star {
	first := r.at
	star := &Star{}
	for !r.accept("*") {
		star.Qualifier = append(star.Qualifier, r.name())
		r.take()
	}
	r.starExcept(star)
	if r.accept("REPLACE", "(") {
		star.Replace = commaList(r, r.replacement)
		r.expect(")")
	}
	r.starExcept(star)
	star.Node = r.since(first)
	return star
}

func (r *reader) starExcept(star *Star) {
	if star.Except == nil && r.sees("EXCEPT", "(") && !r.queryOpensAt(r.at+1) {
		r.take()
		star.Except = parenList(r, r.lastName)
	}
}

func (r *reader) replacement() SelectItem {
	value := r.expression()
	r.accept("AS")
	return SelectItem{Expr: value, Aliases: []Name{r.name()}}
}

// cast reads a cast by hand, because MySQL's CAST takes few of the dialects' types.
func (r *reader) cast() Expr {
	defer r.nest()()
	first := r.at
	result := &Cast{Try: r.sees("TRY_CAST")}
	if result.Try {
		r.require(TryCast, "TRY_CAST")
	}
	r.at += 2
	result.Operand = r.expression()
	switch {
	case r.tokens[first].key != "CONVERT":
		r.expect("AS")
	case r.sees("USING"):
		r.failHere(diag.Unsupported, "castctl cannot read CONVERT ... USING")
	default:
		r.expect(",")
	}
	result.Type = r.typeName()
	r.expect(")")
	result.Node = r.since(first)
	return result
}

func (r *reader) arrayLiteral() Expr {
	defer r.nest()()
	first := r.at
	if r.sees("ARRAY") {
		r.require(KeywordArrays, "ARRAY[...]; write array(...)")
		r.take()
	} else {
		r.require(BracketArrays, "[...] array literal")
	}
	r.take()
	var items []Expr
	if !r.sees("]") {
		items = commaList(r, r.expression)
	}
	r.expect("]")
	return &Operation{Node: r.since(first), Operator: MakeArray, Operands: items}
}

func (r *reader) braceLiteral() Expr {
	defer r.nest()()
	first := r.at
	r.require(BraceLiterals, "{...} literal")
	r.take()
	operator := MakeMap
	var items []Expr
	for !r.accept("}") {
		if items != nil {
			r.expect(",")
		}
		items = append(items, r.expression())
		if len(items) == 1 && !r.sees(":") {
			operator = MakeStruct
		}
		if operator == MakeMap {
			r.expect(":")
			items = append(items, r.expression())
		}
	}
	return &Operation{Node: r.since(first), Operator: operator, Operands: items}
}
