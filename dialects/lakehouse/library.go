package lakehouse

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
)

var library = builtin.New(
	libraryOptions, groups.Spark,
	libraryText, libraryRegexps, libraryJSON, libraryNumbers, libraryTime, libraryContainers,
	libraryBitmaps, libraryVectors, libraryAggregates, libraryWindows, libraryGenerators, libraryNotes,
)

func libraryOptions(t *builtin.Table) {
	t.Options = builtin.Options{
		Basis: diag.Documented,
		Shorthand: map[string]string{
			"INTEGER": "BIGINT|INT|SMALLINT|TINYINT", "NUMBER": "DOUBLE|FLOAT|DECIMAL|INTEGER", "COUNT": "INT|BIGINT",
			"DAY": "DATE|STAMP", "STAMP": "TIMESTAMP_LTZ|TIMESTAMP_NTZ", "MOMENT": "STAMP|DATE",
		},
		Plain: plain,
	}
}

var unstatedArgument = builtin.Unknown("The manual does not say what such an argument gives.")

// unstatedIf leaves a call unevaluated where a condition holds.
func unstatedIf(condition builtin.Condition) builtin.Body {
	return builtin.When(condition, unstatedArgument)
}

func libraryNotes(t *builtin.Table) {
	t.Note("stddev variance", "STDDEV is the sample deviation, and VARIANCE is the sample variance.")
	t.Note("date_format from_unixtime", "The pattern is Java's, such as yyyy-MM-dd.")
	t.Note("datediff", "With two dates, the result is the first minus the second. "+
		"With a unit, it counts the whole units from the first to the second.")
	t.Note("dayofweek", "The days of the week are numbered from Sunday, which is 1.")
}
