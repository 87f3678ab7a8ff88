package doris

import (
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

var (
	notStrictMoment = kernel.Invalid("Strict mode reads yyyy-mm-dd or yyyymmdd, " +
		"then an optional time and zone, with no leading blanks. For other formats, use STR_TO_DATE.")
	notLenientMoment = kernel.Invalid("A date is a year, a month and a day, then an optional time and zone. " +
		"For other formats, use STR_TO_DATE.")
	noSuchZone = kernel.Invalid("Only a time zone may follow the time. " +
		"Write a name, or an offset up to 14:00 whose minutes are 00, 30 or 45.")
	notTime = kernel.Invalid("Write a TIME as h:m, h:m:s.f or digits that end in mmss. " +
		"Strict mode allows no blanks around it.")
)

func (d *dialect) textToMoment(to types.Type, strict bool) dialects.Convert {
	byGrammar := d.momentByGrammar(to, strict)
	kind := to.Kind
	if kind != types.DateTime && kind != types.Date {
		return byGrammar
	}
	return func(v types.Value) (types.Value, *dialects.Fault) {
		// Most text is in the plain form, which needs none of the grammar.
		wall, plain := kernel.PlainTimestamp(v.Text())
		switch {
		case !plain:
			return byGrammar(v)
		case kind == types.Date:
			return kernel.Midnight(wall), nil
		}
		return wall, nil
	}
}

func (d *dialect) momentByGrammar(to types.Type, strict bool) dialects.Convert {
	return func(v types.Value) (types.Value, *dialects.Fault) {
		var parsed timestampReader
		if fault := parsed.read(v.Text(), strict); fault != nil {
			return types.Value{}, fault
		}
		if to.Kind == types.Date {
			return kernel.Midnight(parsed.Value()), nil
		}
		wall := kernel.RoundSeconds(parsed.Value(), to.Scale, true)
		switch {
		case !parsed.zoned && to.Kind == types.DateTime:
			return checkYears(wall)
		case !parsed.zoned:
			return d.inSessionZone(kernel.Instant(wall, d.settings.Zone))
		case to.Kind == types.DateTime:
			return checkYears(kernel.WallClock(parsed.instant(wall), d.settings.Zone))
		}
		return d.inSessionZone(parsed.instant(wall))
	}
}

func textToTime(scale int, strict bool) dialects.Convert {
	return func(v types.Value) (types.Value, *dialects.Fault) {
		cursor := kernel.Cursor{Rest: v.Text()}
		if !strict {
			cursor.Rest = kernel.Whitespace.Trim(cursor.Rest)
		}
		negative := !cursor.Byte('+') && cursor.Byte('-')
		// Leading zeros are dropped, so that they do not count towards the 18 digits.
		for cursor.Run() > 1 && cursor.Rest[0] == '0' {
			cursor.Rest = cursor.Rest[1:]
		}
		var hours, minutes, seconds, nanos int
		ok := cursor.Number(&hours, 1, 18)
		hasSeconds := true
		if cursor.Byte(':') {
			ok = ok && cursor.Number(&minutes, 1, 2)
			hasSeconds = cursor.Byte(':')
			if hasSeconds {
				ok = ok && cursor.Number(&seconds, 1, 2)
			}
		} else {
			hours, minutes, seconds = unpackDigits(int64(hours))
		}
		if hasSeconds && cursor.Byte('.') {
			nanos, _ = cursor.Fraction()
		}
		if !ok || cursor.Rest != "" {
			return types.Value{}, notTime
		}
		return makeTime(int64(hours), int64(minutes), int64(seconds), int64(nanos), negative, scale)
	}
}
