// Package spelling holds the spellings that several engines share. Each engine joins them with its own.
package spelling

import "github.com/castctl/castctl/dialects"

// Join gives the spellings of some tables together. Where two are as good, the one from an earlier table is used.
func Join(tables ...dialects.Spellings) dialects.Spellings {
	joined := dialects.Spellings{}
	for _, table := range tables {
		for meaning, spellings := range table {
			joined[meaning] = append(joined[meaning], spellings...)
		}
	}
	return joined
}

// Standard is what all the engines can write.
func Standard() dialects.Spellings {
	return dialects.Spellings{
		dialects.AnyConversion: {"CAST(@1 AS @2)"},
		dialects.ReadsFrame:    {"last_value(@*)", "nth_value(@*)"},

		"float to integer":   {"CAST(round(@1) AS @2)", "CAST(sign(@1) * floor(abs(@1)) AS @2)"},
		"decimal to integer": {"CAST(round(@1) AS @2)", "CAST(sign(@1) * floor(abs(@1)) AS @2)"},
		"integer to boolean": {"@1 <> 0"},
		"decimal to boolean": {"@1 <> 0"},
		"float to boolean":   {"@1 <> 0"},
		"boolean to integer": {"CASE WHEN @1 THEN 1 WHEN NOT @1 THEN 0 END"},
		"boolean to text": {
			"CASE WHEN @1 THEN 'true' WHEN NOT @1 THEN 'false' END",
			"CASE WHEN @1 THEN 'TRUE' WHEN NOT @1 THEN 'FALSE' END",
			"CASE WHEN @1 THEN '1' WHEN NOT @1 THEN '0' END",
		},
		"text to boolean": {
			"@1 <> ''",
			"lower(@1) NOT IN ('', '0', 'false', 'no', 'off')",
			"CASE WHEN lower(@1) IN ('true', '1') THEN TRUE WHEN lower(@1) IN ('false', '0') THEN FALSE END",
			"CASE WHEN lower(trim(@1)) IN ('t', 'true', 'y', 'yes', '1') THEN TRUE " +
				"WHEN lower(trim(@1)) IN ('f', 'false', 'n', 'no', '0') THEN FALSE END",
		},
		"text to text":      {"substr(@1, 1, @n)"},
		"timestamp to text": {"substr(CAST(@1 AS @2), 1, 19)"},

		"integer adjustment": {
			"NULLIF(@1, 0)", "@1 + 1", "@1 - 1", "coalesce(@1, 0)", "coalesce(@1, -1)", "NULLIF(@1, -1)",
		},
		"boolean adjustment": {"coalesce(@1, FALSE)"},
		"decimal adjustment": {"NULLIF(@1, 0)"},
		"float adjustment":   {"NULLIF(@1, 0)", "coalesce(@1, 0)"},
		"text adjustment":    {"NULLIF(@1, '')", "coalesce(@1, '')", "trim(@1)", "upper(@1)", "lower(@1)"},
		dialects.CharPadding: {"rtrim(@1)", "rpad(@1, @n, ' ')"},
		"integer guard":      {"CASE WHEN @1 > 0 THEN @0 END", "CASE WHEN @1 >= 0 THEN @0 END"},
		"decimal guard":      {"CASE WHEN @1 > 0 THEN @0 END", "CASE WHEN @1 >= 0 THEN @0 END"},
		"float guard":        {"CASE WHEN @1 > 0 THEN @0 END", "CASE WHEN @1 >= 0 THEN @0 END"},
		"text guard":         {"CASE WHEN @1 <> '' THEN @0 END"},
		"group guard": {
			"CASE WHEN count(@1)@w > 0 THEN @0 END", "CASE WHEN count(@1)@w > 1 THEN @0 END",
			"CASE WHEN count(@1)@w = 1 THEN 0 ELSE @0 END",
		},

		"quotient":  {"@1 / @2"},
		"remainder": {"@1 % @2", "mod(@1, @2)"},
		"positive modulus": {
			"(@1 % @2 + @2) % @2", "CASE WHEN @1 % @2 < 0 THEN (@1 % @2 + @2) % @2 ELSE @1 % @2 END",
		},
		"equal":              {"@1 = @2"},
		"equal or both NULL": {"@1 <=> @2", "@1 IS NOT DISTINCT FROM @2"},
		"is true":            {"@1 IS TRUE", "coalesce(@1, FALSE)"},
		"is false":           {"@1 IS FALSE", "coalesce(NOT @1, FALSE)"},
		"is NULL":            {"@1 IS NULL", "@1 IS UNKNOWN", "isnull(@1)"},
		"is not NULL":        {"@1 IS NOT NULL", "isnotnull(@1)"},
		"exactly one":        {"@1 XOR @2", "@1 <> @2"},
		"like in any case":   {"@1 ILIKE @2", "lower(@1) LIKE lower(@2)"},
		"first not NULL":     {"coalesce(@*)", "nvl(@*)", "ifnull(@*)"},
		"choice by NULL":     {"nvl2(@1, @2, @3)", "CASE WHEN @1 IS NOT NULL THEN @2 ELSE @3 END"},
		"choice":             {"if(@1, @2, @3)", "CASE WHEN @1 THEN @2 ELSE @3 END"},
		"choice or NULL":     {"if(@1, @2)", "CASE WHEN @1 THEN @2 END"},
		"choice of one":      {"decode(@1, @2, @3, @4)", "CASE @1 WHEN @2 THEN @3 ELSE @4 END"},
		"choice of two":      {"decode(@1, @2, @3, @4, @5, @6)", "CASE @1 WHEN @2 THEN @3 WHEN @4 THEN @5 ELSE @6 END"},
		"NULL if equal":      {"nullif(@1, @2)", "CASE WHEN @1 = @2 THEN NULL ELSE @1 END"},
		"greatest of two":    {"greatest(@1, @2)", "coalesce(greatest(@1, @2), @1, @2)"},
		"least of two":       {"least(@1, @2)", "coalesce(least(@1, @2), @1, @2)"},
		"ceiling":            {"ceil(@1)", "ceiling(@1)"},
		"power":              {"power(@1, @2)", "pow(@1, @2)"},
		"natural logarithm":  {"ln(@1)", "log(@1)"},
		"logarithm":          {"log(@1, @2)", "ln(@2) / ln(@1)"},
		"random":             {"rand()", "random()"},
		"round":              {"round(@1)", "sign(@1) * floor(abs(@1) + 0.5)"},

		"concatenation":    {"concat(@*)", "@1 || @2"},
		"upper case":       {"upper(@1)", "ucase(@1)", "toupper(@1)"},
		"lower case":       {"lower(@1)", "lcase(@1)", "tolower(@1)"},
		"length of text":   {"length(@1)", "char_length(@1)", "character_length(@1)"},
		"start of text":    {"left(@1, @2)", "substr(@1, 1, @2)"},
		"end of text":      {"right(@1, @2)", "substr(@1, greatest(length(@1) - @2 + 1, 1))"},
		"replace text":     {"replace(@1, @2, @3)"},
		"remove text":      {"replace(@1, @2)", "replace(@1, @2, '')"},
		"replace by regex": {"regexp_replace(@1, @2, @3)"},
		"remove by regex":  {"regexp_replace(@1, @2)", "regexp_replace(@1, @2, '')"},
		"group of regex":   {"regexp_extract(@1, @2, @3)"},
		"match of regex":   {"regexp_extract(@1, @2)", "regexp_extract(@1, @2, 1)", "regexp_extract(@1, @2, 0)"},
		"rest of text": {
			"substr(@1, @2)", "substring(@1, @2)", "substr(@1, greatest(@2, 1))",
			"substr(@1, greatest(@2, -length(@1)))",
			"CASE WHEN @2 + length(@1) < 0 THEN '' ELSE substr(@1, @2) END",
		},
		"part of text": {
			"CASE WHEN @2 + length(@1) < 0 THEN '' ELSE substr(@1, @2, @3) END",
			"substr(@1, greatest(@2, -length(@1)), @3 + least(0, @2 + length(@1)))",
			"substr(@1, @2, @3)", "substring(@1, @2, @3)", "substr(@1, greatest(@2, 1), @3)",
			"substr(@1, CASE WHEN @2 = 0 THEN 1 ELSE @2 END, @3)",
		},

		"today":         {"current_date()", "current_date", "curdate()"},
		"now":           {"current_timestamp()", "current_timestamp", "now()"},
		"date of time":  {"to_date(@1)", "date(@1)", "CAST(@1 AS DATE)"},
		"day of month":  {"day(@1)", "dayofmonth(@1)"},
		"quarter":       {"quarter(@1)", "CAST(floor((month(@1) + 2) / 3) AS INT)"},
		"field of time": {"extract(@u, @1)", "@u(@1)", "EXTRACT(@u FROM @1)"},

		"item of container": {"@1[@2]", "element_at(@1, @2)"},

		"deviation":     {"stddev(@1)", "std(@1)", "stddev_pop(@1)", "stddev_samp(@1)", "sqrt(var_pop(@1)@w)"},
		"variance":      {"variance(@1)", "var_pop(@1)", "var_samp(@1)"},
		"count of true": {"count_if(@1)", "count(CASE WHEN @1 THEN 1 END)"},
		"mean":          {"avg(@1)", "sum(@1)@w / count(@1)@w"},
		"lag":           {"lag(@1)", "lag(@1, 1, NULL)"},
		"lag by":        {"lag(@1, @2)", "lag(@1, @2, NULL)"},
		"lead":          {"lead(@1)", "lead(@1, 1, NULL)"},
		"lead by":       {"lead(@1, @2)", "lead(@1, @2, NULL)"},
	}
}

// TryCasts are the conversions of an engine that has TRY_CAST.
func TryCasts() dialects.Spellings {
	return dialects.Spellings{
		dialects.AnyConversion: {"TRY_CAST(@1 AS @2)"},

		"text to integer": {
			"TRY_CAST(trim(@1) AS @2)",
			"TRY_CAST(TRY_CAST(@1 AS DECIMAL(38,18)) AS @2)",
			"TRY_CAST(TRY_CAST(trim(@1) AS DECIMAL(38,18)) AS @2)",
		},
		"text to decimal": {"TRY_CAST(trim(@1) AS @2)"},
		"text to float": {
			"TRY_CAST(trim(@1) AS @2)", "CASE WHEN @1 IS NOT NULL THEN coalesce(TRY_CAST(@1 AS @2), 0) END",
		},
		"text to date": {"TRY_CAST(substr(@1, 1, 10) AS @2)", "TRY_CAST(TRY_CAST(@1 AS TIMESTAMP) AS @2)"},
	}
}
