package doris

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/types"
)

// The containers come before text, since reverse lists its ARRAY overload first.
var library = builtin.New(
	libraryOptions, libraryContainers, libraryArrays, libraryText, libraryRegexps, libraryEdits,
	libraryEncodings, libraryJSON, libraryNumbers, libraryBits, libraryTime, librarySketches,
	libraryAggregates, libraryWindows, libraryGenerators, libraryNotes,
)

// The overloads are in the engine's own order, since of several that fit equally well it takes the first.
func libraryOptions(t *builtin.Table) {
	t.Options = builtin.Options{
		Basis: diag.FromSource, Complete: true, Chooser: newChooser,
		Shorthand: map[string]string{
			"TEXT": "VARCHAR|STRING|CHAR", "INTEGER": "LARGEINT|BIGINT|INT|SMALLINT|TINYINT",
			"DAY": "DATE|DATETIME", "MOMENT": "DATETIME|DATE",
		},
		Plain: func(kind types.Kind) types.Type {
			if kind == types.DateTime || kind == types.Time {
				return types.Type{Kind: kind, Scale: 6}
			}
			return types.Of(kind)
		},
	}
}

func libraryNotes(t *builtin.Table) {
	t.Note("stddev variance", "STDDEV is the population deviation, and VARIANCE is the population variance.")
	t.Note("date_format from_unixtime", "The pattern is MySQL's, such as %Y-%m-%d. "+
		"The only Java patterns that work are yyyyMMdd, yyyy-MM-dd and yyyy-MM-dd HH:mm:ss.")
	t.Note("dayofweek dow", "The days of the week are numbered from Sunday, which is 1.")
}
