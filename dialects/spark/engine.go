// Package spark is the dialect of Apache Spark SQL 3.5. Its rules follow Spark's source, and are tested against
// the running engine. The strict mode is Spark's ANSI mode.
package spark

import (
	"sync"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
)

const (
	ansiSetting           = "spark.sql.ansi.enabled"
	storeSetting          = "spark.sql.storeassignmentpolicy"
	precisionLossSetting  = "spark.sql.decimaloperations.allowprecisionloss"
	retainFractionSetting = "spark.sql.legacy.decimal.retainfractiondigitsontruncate"
	literalDigitsSetting  = "spark.sql.legacy.literal.pickminimumprecision"
	datesAsTextSetting    = "spark.sql.legacy.typecoercion.datetimetostring.enabled"
	charAsStringSetting   = "spark.sql.legacy.charvarcharasstring"
	timestampSetting      = "spark.sql.timestamptype"
	timeParserSetting     = "spark.sql.legacy.timeparserpolicy"
	mapKeySetting         = "spark.sql.mapkeydeduppolicy"
	sizeOfNullSetting     = "spark.sql.legacy.sizeofnull"
	doubleQuoteSetting    = "spark.sql.ansi.doublequotedidentifiers"
	overwriteSetting      = "spark.sql.sources.partitionoverwritemode"
	groupOrdinalsSetting  = "spark.sql.groupbyordinal"
	orderOrdinalsSetting  = "spark.sql.orderbyordinal"
)

// Engine describes Apache Spark SQL.
func Engine() *dialects.Engine {
	choice := func(name, help string, values ...string) dialects.Setting {
		return dialects.Setting{Name: name, Default: values[0], Values: values, Help: help}
	}
	return &dialects.Engine{
		Name: "spark", Title: "Apache Spark", Aliases: []string{"sparksql"}, SetVerb: "SET",
		Settings: []dialects.Setting{
			kernel.Flag(ansiSetting, false, "bad casts, overflow and division by zero are errors"),
			choice(storeSetting, "which values INSERT converts to the type of a column", "ansi", "legacy", "strict"),
			kernel.Flag(precisionLossSetting, true, "DECIMAL arithmetic beyond 38 digits gives up fraction digits"),
			kernel.Flag(retainFractionSetting, true, "a common DECIMAL beyond 38 digits gives up whole digits"),
			kernel.Flag(literalDigitsSetting, true, "an integer literal beside a DECIMAL counts only its own digits"),
			kernel.Flag(datesAsTextSetting, false, "a date that is compared with text converts to text"),
			kernel.Flag(charAsStringSetting, false, "CHAR and VARCHAR columns are STRING columns"),
			choice(timestampSetting, "the type that TIMESTAMP stands for", "timestamp_ltz", "timestamp_ntz"),
			choice(timeParserSetting, "what becomes of text that only Spark 2 could read with a date pattern",
				"exception", "corrected", "legacy"),
			choice(mapKeySetting, "what a repeated key in a map does", "exception", "last_win"),
			choice(overwriteSetting, "which partitions INSERT OVERWRITE replaces", "static", "dynamic"),
			kernel.Flag(sizeOfNullSetting, true, "size(NULL) is -1 in lenient mode"),
			kernel.Flag(doubleQuoteSetting, false, "in strict mode, double quotes delimit names, not strings"),
			kernel.Flag(groupOrdinalsSetting, true, "a number in GROUP BY is a position in the select list"),
			kernel.Flag(orderOrdinalsSetting, true, "a number in ORDER BY is a position in the select list"),
		},
		ModeSetting: ansiSetting, StrictValue: "true", LenientValue: "false",
		ZoneSettings: []string{"spark.sql.session.timezone", "time zone"},
		New:          newDialect, Library: library,
		ListsEveryFunction: true,
		Sources:            sources,
	}
}

type dialect struct {
	settings dialects.Settings
	calendar kernel.Calendar
	ansi     bool

	syntax    func() *parser.Syntax
	matrix    func() *dialects.Matrix
	functions func() map[string]dialects.Function
}

func newDialect(settings dialects.Settings) (dialects.Dialect, *diag.Error) {
	return dialectFor(settings), nil
}

func dialectFor(settings dialects.Settings) *dialect {
	d := &dialect{
		settings: settings,
		calendar: kernel.Calendar{Zone: settings.Zone},
		ansi:     settings.Mode == dialects.Strict,
	}
	d.syntax = sync.OnceValue(d.buildSyntax)
	d.matrix = sync.OnceValue(d.buildMatrix)
	d.functions = sync.OnceValue(d.buildFunctions)
	return d
}

func (d *dialect) Matrix() *dialects.Matrix { return d.matrix() }

func (d *dialect) Functions() map[string]dialects.Function { return d.functions() }

// orNull makes a binding give NULL for a failure.
func orNull(binding dialects.Binding) dialects.Binding {
	binding.Lenient = true
	binding.Nullable = dialects.NullAlways
	return binding
}

// nullOnFailure is orNull in lenient mode.
func (d *dialect) nullOnFailure(binding dialects.Binding) dialects.Binding {
	if d.ansi {
		return binding
	}
	return orNull(binding)
}
