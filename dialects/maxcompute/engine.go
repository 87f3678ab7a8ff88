// Package maxcompute is the dialect of MaxCompute (ODPS): its 2.0 data type
// edition by default, and the 1.0 and Hive-compatible ones through SET.
package maxcompute

import (
	"sync"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
)

const (
	strictSetting        = "odps.sql.udf.strict.mode"
	newTypesSetting      = "odps.sql.type.system.odps2"
	newDecimalSetting    = "odps.sql.decimal.odps2"
	hiveSetting          = "odps.sql.hive.compatible"
	trimZerosSetting     = "odps.sql.decimal.tostring.trimzero"
	wideScaleSetting     = "odps.sql.decimal2.extended.scale.enable"
	decimal256Setting    = "odps.sql.decimal256.enable"
	promotionSetting     = "odps.sql.decimal256.auto.promotion"
	fullDateSetting      = "odps.sql.executionengine.enable.string.to.date.full.format"
	jsonSetting          = "odps.sql.type.json.enable"
	groupOrdinalsSetting = "odps.sql.groupby.position.alias"
	limitRequiredSetting = "odps.sql.validate.orderby.limit"
	recursionSetting     = "odps.sql.rcte.max.iterate.num"
)

// Engine describes MaxCompute.
func Engine() *dialects.Engine {
	return &dialects.Engine{
		Name: "maxcompute", Title: "MaxCompute", Aliases: []string{"odps"}, SetVerb: "SET",
		Settings: []dialects.Setting{
			kernel.Flag(strictSetting, true, "dirty data is an error, not NULL", "odps.function.strictmode"),
			kernel.Flag(newTypesSetting, true, "the 2.0 types and their narrower implicit conversions"),
			kernel.Flag(newDecimalSetting, true, "DECIMAL(p,s)"),
			kernel.Flag(hiveSetting, false, "the Hive-compatible edition"),
			kernel.Flag(trimZerosSetting, true, "a DECIMAL prints without trailing zeros"),
			kernel.Flag(wideScaleSetting, false, "a scale may go up to 38, not 18"),
			kernel.Flag(decimal256Setting, false, "a precision may go up to 76, not 38"),
			kernel.Flag(promotionSetting, false, "a computed DECIMAL may outgrow 38 digits"),
			kernel.Flag(fullDateSetting, false, "a cast to DATE accepts a time of day"),
			kernel.Flag(jsonSetting, true, "the JSON type"),
			kernel.Flag(groupOrdinalsSetting, false, "a number in GROUP BY names a column"),
			kernel.Flag(limitRequiredSetting, true, "ORDER BY must have a LIMIT"),
			kernel.Flag(bigQuerySetting, false, "TO_JSON keeps the fields that are NULL"),
			{
				Name:    keyPolicySetting,
				Default: lastWins,
				Values:  []string{lastWins, "exception"},
				Help:    "what a repeated map key does",
			},
			{Name: recursionSetting, Default: "10", Help: "A recursive query fails after this many rounds."},
		},
		ModeSetting: strictSetting, StrictValue: "true", LenientValue: "false",
		ZoneSettings: []string{"odps.sql.timezone"},
		New:          newDialect, Library: library,
		Sources: sources,
	}
}

type dialect struct {
	settings dialects.Settings
	calendar kernel.Calendar

	newTypes, newDecimal, hive bool
	lenient                    bool // dirty data gives NULL

	syntax    func() *parser.Syntax
	matrix    func() *dialects.Matrix
	functions func() map[string]dialects.Function
}

func newDialect(settings dialects.Settings) (dialects.Dialect, *diag.Error) {
	d := editionOf(settings)
	d.calendar.LaterInEast = true
	d.syntax = sync.OnceValue(d.buildSyntax)
	d.matrix = sync.OnceValue(d.buildMatrix)
	d.functions = sync.OnceValue(d.buildFunctions)
	return d, nil
}

func (d *dialect) Matrix() *dialects.Matrix { return d.matrix() }

func (d *dialect) Functions() map[string]dialects.Function { return d.functions() }

// assumed is the warning that comes with a value which no source confirms.
func assumed(reason string) *dialects.Fault { return dialects.Doubt(diag.Assumed, reason) }

// refuse makes the error for operands that a rule forbids. The format has one %s, for their types.
func (d *dialect) refuse(rule dialects.Rule, format string, operands []dialects.Operand) *diag.Error {
	return rule.Refuse(format+" in maxcompute", kernel.ListTypes(d, operands))
}
