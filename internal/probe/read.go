package probe

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// Read gives the values of a type that some texts spell. It leaves out those that the type cannot hold exactly.
func Read(session *dialects.Session, t types.Type, texts ...string) (values []types.Value) {
	for _, text := range texts {
		if v, ok := read(session, t, text); ok {
			values = append(values, AsStored(session, t, v))
		}
	}
	return values
}

// AsStored gives a value as an engine's column holds it. Engines differ on whether a CHAR keeps its padding.
func AsStored(session *dialects.Session, t types.Type, v types.Value) types.Value {
	if t.Kind != types.Char || v.IsNull() {
		return v
	}
	unpadded := strings.TrimRight(v.Text(), " ")
	if stored, ok := readByCast(session, t, unpadded, dialects.Assignment); ok {
		return stored
	}
	return types.NewText(unpadded)
}

func read(session *dialects.Session, t types.Type, text string) (types.Value, bool) {
	switch kind := t.Kind; {
	case kind == types.Boolean:
		v, err := strconv.ParseBool(text)
		return types.NewBool(v), err == nil
	case kind.IsText() || kind == types.Binary:
		return types.NewText(text), t.Length <= 0 || len(text) <= t.Length
	case kind.IsFloat():
		f, err := strconv.ParseFloat(text, 64)
		if kind == types.Float {
			f = float64(float32(f))
		}
		return types.NewFloat(f), err == nil && !math.IsNaN(f) && !math.IsInf(f, 0)
	case kind.IsExact():
		return readExact(t, text)
	case kind == types.Date || kind.IsTimestamp():
		return readMoment(session, t, text)
	}
	return readByCast(session, t, text, dialects.ExplicitCast)
}

func readExact(t types.Type, text string) (types.Value, bool) {
	exact, _, err := apd.NewFromString(text)
	if err != nil || exact.Form != apd.Finite {
		return types.Value{}, false
	}
	exact.Reduce(exact)
	wholeDigits := int(exact.NumDigits()) + int(exact.Exponent)
	fits := int(-exact.Exponent) <= t.Scale && (exact.IsZero() || wholeDigits <= t.WholeDigits())
	if fits && t.Kind.IsInteger() {
		limit, _, _ := apd.NewFromString(greatest[t.Kind])
		fits = new(apd.Decimal).Abs(exact).Cmp(limit) <= 0
	}
	if !fits {
		return types.Value{}, false
	}
	return types.NewBigDecimal(exact), true
}

func readMoment(session *dialects.Session, t types.Type, text string) (types.Value, bool) {
	zone := time.UTC
	switch t.Kind {
	case types.TimestampLTZ:
		zone = session.Settings.Zone
	case types.TimestampTZ:
		zone = dialects.OffsetZone(5 * 60) // It is unlikely to be the session's, so dropping it shows.
	}
	moment, err := time.ParseInLocation(time.DateOnly, text, zone)
	if err != nil && t.Kind != types.Date {
		moment, err = time.ParseInLocation(time.DateTime, text, zone)
	}
	_, fraction, _ := strings.Cut(text, ".")
	fits := err == nil && len(fraction) <= t.Scale
	if t.Kind == types.TimestampTZ {
		return types.NewZoned(moment.Unix(), int64(moment.Nanosecond()), zone), fits
	}
	return types.NewMoment(moment.Unix(), int64(moment.Nanosecond())), fits
}

// readByCast leaves the rarer types, such as JSON, to the engine's own CAST.
func readByCast(session *dialects.Session, t types.Type, text string, context dialects.Context) (types.Value, bool) {
	literal := &analyzer.Constant{Value: types.NewText(text)}
	literal.Type, _ = session.Nearest(types.Of(types.String))
	request := dialects.CastRequest{From: analyzer.Describe(literal), To: t, Context: context}
	conversion, err := session.Cast(request)
	if err != nil {
		return types.Value{}, false
	}
	cast := &analyzer.Cast{Typed: analyzer.Typed{Type: t}, Operand: literal, Conversion: conversion}
	v := Compile(session, cast, nil).Run().Value()
	return v, !v.IsNull()
}
