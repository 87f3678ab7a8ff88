package doris

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
)

// These are the words of SqlModeHelper and RuntimeFilterTypeHelper. The filters are in the order of their bits.
const (
	sqlModeWords = `DEFAULT REAL_AS_FLOAT PIPES_AS_CONCAT ANSI_QUOTES IGNORE_SPACE NOT_USED ONLY_FULL_GROUP_BY
		NO_UNSIGNED_SUBTRACTION NO_DIR_IN_CREATE ANSI NO_AUTO_VALUE_ON_ZERO NO_BACKSLASH_ESCAPES STRICT_TRANS_TABLES
		STRICT_ALL_TABLES NO_ZERO_IN_DATE NO_ZERO_DATE INVALID_DATES ERROR_FOR_DIVISION_BY_ZERO TRADITIONAL
		HIGH_NOT_PRECEDENCE NO_ENGINE_SUBSTITUTION PAD_CHAR_TO_FULL_LENGTH TIME_TRUNCATE_FRACTIONAL`
	runtimeFilterWords = "IN BLOOM_FILTER MIN_MAX IN_OR_BLOOM_FILTER BITMAP_FILTER"
)

// listedIn gives the items of a setting that is a list, in upper case.
func listedIn(settings dialects.Settings, name string) []string {
	isSeparator := func(char rune) bool { return char == ',' || char == ' ' }
	return strings.FieldsFunc(strings.ToUpper(settings.Text(name)), isSeparator)
}

// isExpression reports whether a setting's value is computed, as in CONCAT(@@sql_mode, ',ANSI').
func isExpression(value string) bool { return strings.ContainsAny(value, "(@") }

func checkSQLModes(settings dialects.Settings) *diag.Error {
	if isExpression(settings.Text(sqlModeSetting)) {
		return nil
	}
	for _, mode := range listedIn(settings, sqlModeSetting) {
		_, err := strconv.ParseUint(mode, 10, 64)
		if err != nil && !slices.Contains(strings.Fields(sqlModeWords), mode) {
			return diag.Errorf(diag.Runtime, "doris has no %s %s", sqlModeSetting, mode).Because(diag.FromSource)
		}
	}
	return nil
}

func checkRuntimeFilters(settings dialects.Settings) *diag.Error {
	const all, exclusive = 0b11111, 0b01011
	value := settings.Text(runtimeFilterSetting)
	var chosen uint64
	valid := true
	for _, item := range listedIn(settings, runtimeFilterSetting) {
		mask, err := strconv.ParseUint(item, 10, 64)
		if bit := slices.Index(strings.Fields(runtimeFilterWords), item); bit >= 0 {
			mask = 1 << bit
		} else if err != nil {
			valid = false
		}
		chosen |= mask
	}
	if isExpression(value) || (valid && chosen <= all && bits.OnesCount64(chosen&exclusive) <= 1) {
		return nil
	}
	err := diag.Errorf(diag.Runtime, "%s cannot be %s", runtimeFilterSetting, value).Because(diag.FromSource)
	return err.Hint("List MIN_MAX, BITMAP_FILTER, and at most one of IN, BLOOM_FILTER and IN_OR_BLOOM_FILTER.")
}
