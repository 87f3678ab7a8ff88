package parser

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
)

var intervalUnits = wordSet(`YEAR QUARTER MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND NANOSECOND
	YEAR_MONTH DAY_HOUR DAY_MINUTE DAY_SECOND DAY_MICROSECOND HOUR_MINUTE HOUR_SECOND HOUR_MICROSECOND
	MINUTE_SECOND MINUTE_MICROSECOND SECOND_MICROSECOND`)

// IntervalUnit gives the upper-case singular of a word that names a unit of time, or "".
func IntervalUnit(word string) string {
	if unit := strings.TrimSuffix(strings.ToUpper(word), "S"); intervalUnits[unit] {
		return unit
	}
	return ""
}

// seesInterval reports whether INTERVAL comes next with an amount after it. Otherwise the word is a name.
func (r *reader) seesInterval() bool {
	if !r.sees("INTERVAL") {
		return false
	}
	amount := r.ahead(1)
	switch amount.key {
	case "(":
		return !r.syntax.Has(MySQLForms) || !r.bracketsHold(r.at+1, ",")
	case "NULL", "CASE":
		return true
	case "-", "+":
		unsigned := r.ahead(2)
		after := r.ahead(3)
		return unsigned.kind == stringToken || unsigned.key == "(" || after.key == "(" || IntervalUnit(after.key) != ""
	}
	if amount.isName() {
		return !neverAliases[amount.key] && !endsItem(r.ahead(2))
	}
	return amount.kind == stringToken || amount.kind == numberToken
}

func (r *reader) interval() Expr {
	defer r.nest()()
	first := r.at
	r.take()
	result := &Interval{}
	if r.ahead(1).kind == stringToken && r.seesAny("-", "+") {
		result.Negative = r.take().key == "-"
	}
	for more := true; more; more = r.seesIntervalPart() {
		result.Parts = append(result.Parts, r.intervalPart())
	}
	result.Node = r.since(first)
	return result
}

var bareIntervalUnits = []string{"YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"}

// seesBareInterval reports a literal and a unit that are not already the parts of an INTERVAL.
func (r *reader) seesBareInterval() bool {
	if !r.syntax.Has(BareIntervals) || r.tokenAt(max(0, r.at-1)).key == "INTERVAL" {
		return false
	}
	amount := r.at
	if r.seesSignedNumber() {
		amount++
	}
	isLiteral := r.tokenAt(amount).kind == numberToken || r.tokenAt(amount).kind == stringToken
	return isLiteral && slices.Contains(bareIntervalUnits, IntervalUnit(r.tokenAt(amount+1).key))
}

func (r *reader) bareInterval() Expr {
	first := r.at
	part := IntervalPart{Amount: r.literal()}
	part.Unit, part.ToUnit = r.intervalFields()
	return &Interval{Node: r.since(first), Parts: []IntervalPart{part}}
}

func (r *reader) intervalPart() IntervalPart {
	var part IntervalPart
	quoted := r.peek().kind == stringToken
	if quoted {
		part.Amount = r.literal()
	} else {
		part.Amount = r.expression()
	}
	part.Unit, part.ToUnit = r.intervalFields()
	if part.Unit == "" && !quoted {
		r.unexpected("a unit such as DAY")
	}
	return part
}

var arithmeticSigns = wordSet("+ - * / %")

// seesIntervalPart reports a further amount: operands joined by arithmetic, and then a unit.
func (r *reader) seesIntervalPart() bool {
	for i := r.at; ; i += 2 {
		operand := r.tokenAt(i)
		named := operand.isName() && !neverAliases[operand.key] && !operand.isInfix() && operand.key != "INTERVAL"
		if named && r.tokenAt(i+1).key == "(" {
			i++
		}
		if r.tokenAt(i).key == "(" {
			i = r.closers[i]
		} else if !named && operand.kind != stringToken && operand.kind != numberToken {
			return false
		}
		if next := r.tokenAt(i + 1).key; !arithmeticSigns[next] {
			return IntervalUnit(next) != ""
		}
	}
}

// intervalFields reads DAY or DAY TO SECOND. It gives empty units for what is not there.
func (r *reader) intervalFields() (unit, toUnit string) {
	unit = IntervalUnit(r.peek().key)
	if unit == "" {
		return "", ""
	}
	if r.syntax.Has(MySQLForms) && !r.sees(unit) {
		r.failHere(diag.Syntax, "a unit has no plural in this dialect: write %s", unit)
	}
	r.take()
	if !r.accept("TO") {
		return unit, ""
	}
	toUnit = IntervalUnit(r.peek().key)
	if toUnit == "" {
		r.unexpected("a unit such as SECOND")
	}
	r.take()
	return unit, toUnit
}
