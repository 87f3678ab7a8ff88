package maxcompute

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

var library = builtin.New(
	libraryOptions, libraryText, libraryRegexps, libraryJSON, libraryNumbers, libraryIntegers,
	libraryTime, libraryTimeText, libraryContainers,
	libraryAggregates, libraryWindows, libraryGenerators, libraryNotes, librarySources,
)

func libraryOptions(t *builtin.Table) {
	t.Options = builtin.Options{
		Basis:       diag.Documented,
		Plain:       plain,
		Shorthand:   map[string]string{"MOMENT": "DATETIME|TIMESTAMP_LTZ|TIMESTAMP_NTZ|DATE"},
		Lenient:     func(settings dialects.Settings) bool { return editionOf(settings).lenient },
		FollowsHive: func(settings dialects.Settings) bool { return settings.On(hiveSetting) },
		CountType:   func(settings dialects.Settings) types.Type { return editionOf(settings).countType() },
		Decimal: func(settings dialects.Settings, wholeDigits, scale int) types.Type {
			return editionOf(settings).decimalOf(wholeDigits, scale)
		},
		LaterInEast: true,
		Finally:     fitEdition,
	}
}

func librarySources(t *builtin.Table) {
	t.Exhaustive(`concat_ws length lengthb substr substring tolower toupper base64 unhex json_parse find_in_set
		abs round ceil ceiling floor pow power acos asin
		to_char to_date isdate unix_timestamp from_unixtime trunc_time weekday`)
	t.Unsourced(`atan2 bitwise_and_agg bitwise_or_agg bool_and bool_or corr count_if covar_pop covar_samp crc32 encode
		first_value flatten hash histogram initcap isnan json_exists keyvalue_tuple last_value locate
		map_agg map_union map_union_sum mask_hash max_by min_by multimap_agg negative nth_value ntile
		parse_url_tuple percentile positive regexp_extract_all sequence sha sha1 sha2 shuffle space stack
		to_millis to_timestamp translate unbase64 var_pop var_samp variance`)
}

var unstated = builtin.Unknown("The manual does not say what such an argument gives.")

// unsourcedForm marks an overload that no page of the manual was found for.
var unsourcedForm = builtin.Assuming("This form of the function is not checked against the manual.")

// editionOf gives the rules that some settings select. Of the library, only the table's options may use it:
// a function's body asks its Call, so that it can serve another engine.
func editionOf(settings dialects.Settings) *dialect {
	hive := settings.On(hiveSetting)
	return &dialect{
		settings:   settings,
		calendar:   kernel.Calendar{Zone: settings.Zone},
		newTypes:   settings.On(newTypesSetting),
		newDecimal: settings.On(newDecimalSetting),
		hive:       hive,
		lenient:    hive || settings.Mode == dialects.Lenient,
	}
}

// fitEdition adapts a call's type to the edition, and refuses a call that brings in a type which the edition lacks.
func fitEdition(c *builtin.Call) {
	edition := editionOf(c.Session.Settings)
	kind := c.Type.Kind
	if kind == types.Decimal && !edition.newDecimal {
		c.Type = firstDecimal
	}
	if edition.lenient && len(c.Args) > 0 && c.Nullable == "" {
		c.Nullable = dialects.NullAlways
	}
	passedIn := slices.ContainsFunc(c.Args, func(arg dialects.Operand) bool { return arg.Type.Kind == kind })
	if passedIn || kind == types.Unknown || kind == types.Null {
		return
	}
	c.Refusal = edition.enabled(kind)
	if c.Refusal != nil {
		c.Refusal.Message = c.Name + " gives " + kindNames[kind] + ", which is not enabled in this edition"
	}
}

// unknownForm answers "unsupported" for an overload that the engine may or may not have.
func unknownForm(form, advice string) builtin.Body {
	return func(c *builtin.Call) {
		err := diag.Errorf(diag.Unsupported, "castctl does not know %s %s in %s", c.Name, form, c.Session.Engine.Name)
		c.Refusal = err.Hint(advice)
	}
}

func libraryNotes(t *builtin.Table) {
	t.Note("stddev variance", "STDDEV is the population deviation, and VARIANCE is the population variance.")
	t.Note("date_format", "The month is mm and the minute is mi, except in the Hive-compatible edition.")
	t.Note("datediff", "The result is the first date minus the second. It counts how often a new unit begins.")
}
