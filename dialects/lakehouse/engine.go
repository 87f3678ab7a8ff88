// Package lakehouse is the dialect of ClickZetta Lakehouse. Where its manual is
// silent, the dialect follows Spark and marks the rule as assumed.
package lakehouse

import (
	"sync"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
)

const (
	castSetting        = "cz.sql.cast.mode"
	arithmeticSetting  = "cz.sql.arithmetic.mode"
	truncateSetting    = "cz.sql.cast.string.to.integer.allow.truncate"
	timeParserSetting  = "cz.sql.time.parser.strict.mode"
	escapeSetting      = "cz.sql.string.literal.escape.mode"
	doubleQuoteSetting = "cz.sql.double.quoted.identifiers"
	conversionSetting  = "cz.sql.type.conversion"

	tolerant = "tolerant"
	strict   = "strict"
)

// Engine describes ClickZetta Lakehouse.
func Engine() *dialects.Engine {
	choice := func(name, help string, values ...string) dialects.Setting {
		return dialects.Setting{Name: name, Default: values[0], Values: values, Help: help}
	}
	return &dialects.Engine{
		Name: "lakehouse", Title: "ClickZetta Lakehouse", Aliases: []string{"clickzetta"}, SetVerb: "SET",
		DbtAdapter: "clickzetta",
		Settings: []dialects.Setting{
			choice(castSetting, "whether a cast that fails gives NULL or an error", tolerant, strict),
			choice(arithmeticSetting, "whether overflow and division by zero are errors", tolerant, strict),
			choice(truncateSetting, "text with a fraction may become an integer", "false", "true"),
			choice(timeParserSetting, "text that does not fit a time pattern is an error", "false", "true"),
			choice(escapeSetting, "how a string literal holds a quote", "backslash", "quote", "quote_backslash"),
			choice(doubleQuoteSetting, "double quotes delimit names, not strings", "false", "true"),
			choice(conversionSetting, "tolerant lets INSERT convert as CAST does", "", tolerant, "hive"),
		},
		ModeSetting: castSetting, StrictValue: strict, LenientValue: tolerant,
		ZoneSettings: []string{"cz.sql.timezone"},
		New:          newDialect, Library: library,
		Sources: sources,
	}
}

type dialect struct {
	settings dialects.Settings
	calendar kernel.Calendar

	lenientCasts, lenientArithmetic bool

	syntax    func() *parser.Syntax
	matrix    func() *dialects.Matrix
	functions func() map[string]dialects.Function
}

func newDialect(settings dialects.Settings) (dialects.Dialect, *diag.Error) {
	if settings.Text(conversionSetting) == "hive" {
		err := diag.Errorf(diag.Unsupported, "castctl cannot follow %s=hive", conversionSetting)
		return nil, err.Hint("The manual does not give the rules of this setting.")
	}
	d := &dialect{
		settings:          settings,
		calendar:          kernel.Calendar{Zone: settings.Zone},
		lenientCasts:      settings.Mode == dialects.Lenient,
		lenientArithmetic: settings.Text(arithmeticSetting) == tolerant,
	}
	d.syntax = sync.OnceValue(d.buildSyntax)
	d.matrix = sync.OnceValue(d.buildMatrix)
	d.functions = sync.OnceValue(d.buildFunctions)
	return d, nil
}

func (d *dialect) Matrix() *dialects.Matrix { return d.matrix() }

func (d *dialect) Functions() map[string]dialects.Function { return d.functions() }

// guess is the warning that comes with a value which the manual does not confirm.
func guess(reason string) *dialects.Fault { return dialects.Doubt(diag.Assumed, reason) }

// withBasis gives a copy of a fault, marked as assumed or disputed.
func withBasis(fault *dialects.Fault, basis diag.Basis) *dialects.Fault {
	changed := *fault
	changed.Basis = basis
	return &changed
}
