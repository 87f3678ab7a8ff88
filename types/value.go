package types

import (
	"math"
	"slices"
	"strings"
	"time"
	"unsafe"

	"github.com/cockroachdb/apd/v3"
)

// form says how a Value is stored.
type form uint8

const (
	nullForm form = iota
	boolForm
	wordForm // an exact number whose coefficient fits a machine word
	bigForm  // any other exact number
	floatForm
	textForm
	momentForm
	listForm
	jsonForm
)

// Value is one SQL value; the zero Value is NULL. It does not know its SQL type,
// only one of a few forms that the types share:
//
//	NewBool               BOOLEAN
//	NewInt, NewDecimal    integers and decimals; months of an interval; an IPv4 address
//	NewFloat              DOUBLE, and FLOAT widened exactly
//	NewText               text, binary, and the 16 bytes of an IPv6 address
//	NewMoment, NewZoned   dates, times, timestamps and day-time intervals
//	NewList               arrays, maps, structs, vectors, and the sorted members of a bitmap or HLL
//	NewJSON               JSON and VARIANT
//
// A CHAR is held without its padding where the engine ignores that.
//
// Values are immutable. They are three words, so that they travel in registers
// and a scalar needs no allocation; the form guards every use of the pointer.
type Value struct {
	_    [0]func()      // This forbids ==, which would compare addresses. Use Compare.
	ref  unsafe.Pointer // text, items, a big decimal, a zone or a JSON node
	word int64          // a coefficient, a float's bits, seconds or a length
	tag  tag
}

// tag packs the form with a decimal's scale or a moment's nanoseconds.
// It is one word, so that it takes one register and one store.
type tag uint64

func newTag(f form, extra int32) tag { return tag(extra)<<32 | tag(f) }

func (t tag) form() form   { return form(t) }
func (t tag) extra() int32 { return int32(t >> 32) }

// IsNull reports whether the value is SQL NULL.
func (v Value) IsNull() bool { return v.tag.form() == nullForm }

// NewBool is TRUE or FALSE.
func NewBool(b bool) Value {
	if b {
		return Value{word: 1, tag: newTag(boolForm, 0)}
	}
	return Value{tag: newTag(boolForm, 0)}
}

// Bool reports whether a boolean is TRUE; NULL is not.
func (v Value) Bool() bool { return v.word != 0 }

// NewInt is an integer.
func NewInt(n int64) Value { return Value{word: n, tag: newTag(wordForm, 0)} }

// Int is the value of an integer no wider than BIGINT, or 1 or 0 for a boolean.
func (v Value) Int() int64 { return v.word }

// NewDecimal is coefficient / 10^scale, with scale >= 0. The scale may be below
// that of the value's type: zeros are added only when it is printed.
func NewDecimal(coefficient int64, scale int) Value {
	return Value{word: coefficient, tag: newTag(wordForm, int32(scale))}
}

// NewBigDecimal is a finite exact number of any size. It keeps d, which must not change afterwards.
func NewBigDecimal(d *apd.Decimal) Value {
	if d.Exponent > 0 {
		var power apd.BigInt
		power.Exp(apd.NewBigInt(10), apd.NewBigInt(int64(d.Exponent)), nil)
		whole := &apd.Decimal{Negative: d.Negative}
		whole.Coeff.Mul(&d.Coeff, &power)
		d = whole
	}
	switch {
	case d.Coeff.IsInt64() && d.Negative:
		return NewDecimal(-d.Coeff.Int64(), int(-d.Exponent))
	case d.Coeff.IsInt64():
		return NewDecimal(d.Coeff.Int64(), int(-d.Exponent))
	case d.Negative && d.Coeff.IsUint64() && d.Coeff.Uint64() == 1<<63:
		return NewDecimal(math.MinInt64, int(-d.Exponent))
	}
	return Value{ref: unsafe.Pointer(d), tag: newTag(bigForm, -d.Exponent)}
}

// Word gives an exact number as coefficient / 10^scale, if the coefficient fits a machine word.
func (v Value) Word() (coefficient int64, scale int, ok bool) {
	return v.word, int(v.tag.extra()), v.tag.form() == wordForm
}

// Decimal gives an exact number of any size, using scratch if it needs room. The result must not be changed.
func (v Value) Decimal(scratch *apd.Decimal) *apd.Decimal {
	if v.tag.form() == bigForm {
		return (*apd.Decimal)(v.ref)
	}
	scratch.Form = apd.Finite
	scratch.Negative = v.word < 0
	scratch.Exponent = -v.tag.extra()
	scratch.Coeff.SetInt64(v.word)
	scratch.Coeff.Abs(&scratch.Coeff)
	return scratch
}

// NewFloat is a binary floating-point number.
func NewFloat(f float64) Value {
	return Value{word: int64(math.Float64bits(f)), tag: newTag(floatForm, 0)}
}

// Float is the value of a FLOAT or DOUBLE.
func (v Value) Float() float64 { return math.Float64frombits(uint64(v.word)) }

// NewText is a string of characters or bytes.
func NewText(s string) Value {
	return Value{ref: unsafe.Pointer(unsafe.StringData(s)), word: int64(len(s)), tag: newTag(textForm, 0)}
}

// Text is the content of a text or binary value.
func (v Value) Text() string {
	if v.tag.form() != textForm {
		return ""
	}
	return unsafe.String((*byte)(v.ref), v.word)
}

// NewMoment is seconds + nanos/1e9, where nanos may be out of range or negative.
// An instant counts from the Unix epoch, a date or wall clock from 1970-01-01 00:00
// on that same clock, and a time or an interval from zero.
func NewMoment(seconds, nanos int64) Value {
	if uint64(nanos) >= 1e9 { // As an unsigned number, a negative one is also too large.
		seconds += nanos / 1e9
		nanos %= 1e9
		if nanos < 0 {
			seconds--
			nanos += 1e9
		}
	}
	return Value{word: seconds, tag: newTag(momentForm, int32(nanos))}
}

// NewZoned is an instant that remembers a zone. The zone plays no part in comparisons.
func NewZoned(seconds, nanos int64, zone *time.Location) Value {
	v := NewMoment(seconds, nanos)
	v.ref = unsafe.Pointer(zone)
	return v
}

// Moment gives a temporal value's whole seconds, rounded down, and its nanoseconds, 0 to 999,999,999.
func (v Value) Moment() (seconds, nanos int64) { return v.word, int64(v.tag.extra()) }

// Zone is the zone given to NewZoned, or nil.
func (v Value) Zone() *time.Location {
	if v.tag.form() != momentForm {
		return nil
	}
	return (*time.Location)(v.ref)
}

// NewList is a container, and keeps items. A map's items are key, value, key, value and so on.
func NewList(items []Value) Value {
	return Value{ref: unsafe.Pointer(unsafe.SliceData(items)), word: int64(len(items)), tag: newTag(listForm, 0)}
}

// IsList reports whether the value is a container.
func (v Value) IsList() bool { return v.tag.form() == listForm }

// List gives a container's items, which must not be changed.
func (v Value) List() []Value {
	if v.tag.form() != listForm {
		return nil
	}
	return unsafe.Slice((*Value)(v.ref), v.word)
}

// NewJSON is a JSON document. JSON null is a value, not SQL NULL.
func NewJSON(node *JSONNode) Value {
	return Value{ref: unsafe.Pointer(node), tag: newTag(jsonForm, 0)}
}

// JSON is the document in a JSON or VARIANT value, or nil.
func (v Value) JSON() *JSONNode {
	if v.tag.form() != jsonForm {
		return nil
	}
	return (*JSONNode)(v.ref)
}

// Detach copies text, and a container's own text items, so that keeping the value
// does not keep the buffer that it was read from.
func (v Value) Detach() Value {
	if v.isText() {
		return NewText(strings.Clone(v.Text()))
	}
	if !v.IsList() || !slices.ContainsFunc(v.List(), Value.isText) {
		return v
	}
	items := slices.Clone(v.List())
	for i, item := range items {
		if item.isText() {
			items[i] = item.Detach()
		}
	}
	return NewList(items)
}

func (v Value) isText() bool { return v.tag.form() == textForm }
