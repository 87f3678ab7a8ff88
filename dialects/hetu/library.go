package hetu

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/types"
)

var library = builtin.New(
	libraryOptions, libraryText, libraryRegexps, libraryBinary, libraryJSON, libraryNumbers, libraryTime,
	libraryArrays, libraryMaps, libraryAggregates, libraryWindows, libraryGenerators, libraryNotes,
)

func libraryOptions(t *builtin.Table) {
	t.Options = builtin.Options{
		Basis: diag.FromSource, Complete: true,
		Shorthand: map[string]string{
			"INTEGER": "TINYINT|SMALLINT|INT|BIGINT",
			"NUMBER":  "INTEGER|DECIMAL|FLOAT|DOUBLE",
			"DAY":     "DATE|STAMP", "STAMP": "TIMESTAMP_NTZ|TIMESTAMP_TZ", "CLOCK": "TIME|TIME_TZ",
		},
		Plain: func(kind types.Kind) types.Type {
			if kind.IsText() { // as a parameter, CHAR has any length
				return types.Of(kind)
			}
			return defaultType(kind)
		},
	}
}

func libraryNotes(t *builtin.Table) {
	t.Note("stddev variance", "STDDEV is the sample deviation, and VARIANCE is the sample variance.")
	t.Note("date_format date_parse", "The pattern is MySQL's, such as %Y-%m-%d. Other letters stand for themselves.")
	t.Note("date_diff", "It counts whole units from the first date to the second.")
	t.Note("day_of_week dow", "The days of the week are numbered from Monday, which is 1.")
	t.Note("round", "An integer is never rounded, and a DECIMAL rounded to some places keeps its scale.")
	t.Note("greatest least", "The result is NULL if any argument is NULL.")
	t.Note("to_unixtime", "A zoned value is first moved to the session's zone, "+
		"and that clock is read in the value's own zone.")
}
