// Package doris is the dialect of Apache Doris 4.0: lenient casts by default,
// strict ones through SET enable_strict_cast and throughout an INSERT.
package doris

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
)

const (
	strictSetting        = "enable_strict_cast"
	insertStrictSetting  = "enable_insert_strict"
	filterRatioSetting   = "insert_max_filter_ratio"
	autoCastSetting      = "enable_insert_value_auto_cast"
	decimal256Setting    = "enable_decimal256"
	overflowScaleSetting = "decimal_overflow_scale"
	checkOverflowSetting = "check_overflow_for_decimal"
	sqlModeSetting       = "sql_mode"
	shortCircuitSetting  = "short_circuit_evaluation"
	newCoercionSetting   = "enable_new_type_coercion_behavior"
	recursionSetting     = "cte_max_recursion_depth"
	runtimeFilterSetting = "runtime_filter_type"
)

// lacking names functions that users bring from other engines, and that Doris does not have.
const lacking = `count_if nvl2 decode to_char getdate arbitrary approx_distinct approx_percentile format_datetime
	date_parse strpos from_utc_timestamp to_utc_timestamp wm_concat sort_array json_tuple datepart datetrunc`

// Engine describes Apache Doris.
func Engine() *dialects.Engine {
	return &dialects.Engine{
		Name:         "doris",
		Title:        "Apache Doris",
		SetVerb:      "SET",
		Settings:     knownSettings(),
		ModeSetting:  strictSetting,
		StrictValue:  "true",
		LenientValue: "false",
		ZoneSettings: []string{"time_zone"},
		New:          newDialect,
		Library:      library,

		Lacks:              strings.Fields(lacking),
		ListsEveryFunction: true,
		Sources:            sources,
	}
}

func knownSettings() []dialects.Setting {
	modelled := []dialects.Setting{
		kernel.Flag(strictSetting, false, "A bad value is an error, not NULL. Text must be in the strict forms."),
		kernel.Flag(insertStrictSetting, true, "A whole INSERT is strict. When off, rows that do not fit are dropped."),
		{Name: filterRatioSetting, Default: "1.0", Help: "A lenient INSERT may drop this share of its rows."},
		kernel.Flag(autoCastSetting, true, "The planner cuts long text in a lenient INSERT. Storage cuts it anyway."),
		kernel.Flag(decimal256Setting, false, "A DECIMAL may have 76 digits, not 38."),
		{Name: overflowScaleSetting, Default: "6", Help: "A result that is too wide keeps this many fraction digits."},
		kernel.Flag(checkOverflowSetting, true, "DECIMAL arithmetic that overflows is an error."),
		{
			Name:    sqlModeSetting,
			Default: "ONLY_FULL_GROUP_BY",
			Help:    "PIPES_AS_CONCAT, ANSI and NO_BACKSLASH_ESCAPES change the syntax.",
		},
		kernel.Flag(extendedRegexSetting, false, "REGEXP and regexp_extract allow look-around and back-references."),
		kernel.Flag(shortCircuitSetting, false, "CASE, IF and COALESCE skip the branches that are not taken."),
		kernel.Flag(newCoercionSetting, true, "The common types of 4.0 apply. It is off on an upgraded cluster."),
		{Name: recursionSetting, Default: "100", Help: "A recursive query fails after this many rounds."},
		{Name: runtimeFilterSetting, Default: "12", Help: "It changes no result, but Doris refuses a wrong value."},
	}
	return append(modelled, unmodelledSettings...)
}

const unmodelledHelp = "It changes results. castctl follows only its default, and warns of any other value."

var unmodelledSettings = []dialects.Setting{
	{Name: "serde_dialect", Default: "doris", Help: unmodelledHelp},
	{Name: "sql_dialect", Default: "doris", Help: unmodelledHelp},
	{Name: "div_precision_increment", Default: "4", Help: unmodelledHelp},
	{Name: "sql_select_limit", Default: "9223372036854775807", Help: unmodelledHelp},
	{Name: "default_order_by_limit", Default: "-1", Help: unmodelledHelp},
	{Name: "lc_time_names", Default: "en_US", Help: unmodelledHelp},
	kernel.Flag("dry_run_query", false, unmodelledHelp),
	kernel.Flag("return_object_data_as_binary", false, unmodelledHelp),
	kernel.Flag("enable_pushdown_minmax_on_unique", false, unmodelledHelp),
	kernel.Flag("skip_delete_predicate", false, unmodelledHelp),
	kernel.Flag("enable_unique_key_partial_update", false, unmodelledHelp),
	kernel.Flag("show_hidden_columns", false, unmodelledHelp),
	kernel.Flag("skip_delete_sign", false, unmodelledHelp),
	kernel.Flag("skip_delete_bitmap", false, unmodelledHelp),
	kernel.Flag("skip_storage_engine_merge", false, unmodelledHelp),
}

// unmodelledDoubt names a setting that is in force and that castctl does not follow. It is zero if there is none.
func unmodelledDoubt(settings dialects.Settings) dialects.Rule {
	for _, setting := range unmodelledSettings {
		if !strings.EqualFold(settings.Text(setting.Name), setting.Default) {
			return kernel.Assumed("castctl answers as if " + setting.Name + " were " + setting.Default + ".")
		}
	}
	return dialects.Rule{}
}

// options are the settings, read once.
type options struct {
	settings dialects.Settings
	calendar kernel.Calendar
	sqlModes []string

	unmodelled   dialects.Rule
	maxRecursion int

	maxPrecision, overflowScale int
	filterRatio                 float64
	legacy                      bool // The common types are those of the versions before 4.0.
}

type dialect struct {
	options
	strict bool

	syntax    func() *parser.Syntax
	functions func() map[string]dialects.Function
	inserting func() *dialect
}

func newDialect(settings dialects.Settings) (dialects.Dialect, *diag.Error) {
	parsed, err := readOptions(settings)
	if err != nil {
		return nil, err
	}
	return parsed.inMode(settings.Mode == dialects.Strict), nil
}

func readOptions(settings dialects.Settings) (options, *diag.Error) {
	maxPrecision := decimal128Digits
	if settings.On(decimal256Setting) {
		maxPrecision = decimal256Digits
	}
	overflowScale, err := strconv.Atoi(settings.Text(overflowScaleSetting))
	if err != nil || overflowScale < 0 || overflowScale > maxPrecision {
		const format = "%s must be a whole number from 0 to %d"
		return options{}, diag.Errorf(diag.Runtime, format, overflowScaleSetting, maxPrecision)
	}
	filterRatio, err := strconv.ParseFloat(settings.Text(filterRatioSetting), 64)
	if err != nil || math.IsNaN(filterRatio) || filterRatio < 0 || filterRatio > 1 {
		return options{}, diag.Errorf(diag.Runtime, "%s must be a number from 0 to 1", filterRatioSetting)
	}
	maxRecursion, err := strconv.Atoi(settings.Text(recursionSetting))
	if err != nil {
		return options{}, diag.Errorf(diag.Runtime, "%s must be a whole number", recursionSetting)
	}
	if err := cmp.Or(checkRuntimeFilters(settings), checkSQLModes(settings)); err != nil {
		return options{}, err
	}
	parsed := options{
		settings:      settings,
		calendar:      kernel.Calendar{Zone: settings.Zone},
		sqlModes:      listedIn(settings, sqlModeSetting),
		maxPrecision:  maxPrecision,
		overflowScale: overflowScale,
		filterRatio:   filterRatio,
		maxRecursion:  maxRecursion,
		unmodelled:    unmodelledDoubt(settings),
		legacy:        !settings.On(newCoercionSetting),
	}
	return parsed, nil
}

// inMode makes the dialect for these options in strict or lenient mode. An INSERT has a mode of its own.
func (o options) inMode(strict bool) *dialect {
	d := &dialect{options: o, strict: strict}
	d.syntax = sync.OnceValue(d.buildSyntax)
	d.functions = sync.OnceValue(d.buildFunctions)
	d.inserting = sync.OnceValue(func() *dialect { return o.inMode(o.settings.On(insertStrictSetting)) })
	return d
}

func (d *dialect) hasSQLMode(name string) bool { return slices.Contains(d.sqlModes, name) }

func (d *dialect) Functions() map[string]dialects.Function { return d.functions() }

func (d *dialect) Inserting() dialects.Dialect { return d.inserting() }
