package maxcompute

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/types"
)

func libraryRegexps(t *builtin.Table) {
	nothing := builtin.Gives("").Assuming("Where nothing matches, the result is empty text, as in Hive.")
	noPart := builtin.Null.Assuming("A group that takes no part in the match is NULL, as in Hive.")
	noGroup := builtin.Fails("The pattern has no such group.")
	group := builtin.Extraction{Usual: 1, NoGroup: noGroup, NoMatch: nothing, NoPart: noPart}
	everyGroup := builtin.Extraction{Usual: 1, NoGroup: unstated, NoPart: unstated}
	t.Scalar("regexp_replace", "STRING, STRING, STRING, [BIGINT] -> STRING", replacing, emptyPatternFails,
		builtin.When(builtin.Below(4, 0), builtin.Fails("The occurrence cannot be negative.")), nullReplacement)
	t.Scalar("regexp_extract", "STRING, STRING, [BIGINT] -> STRING", searching(group.First))
	t.Scalar("regexp_extract_all", "STRING, STRING, [BIGINT] -> ARRAY<STRING>", searching(everyGroup.All))
	t.Scalar("regexp_substr", "STRING, STRING -> STRING?", searching(builtin.Extraction{}.First))
	t.Scalar("regexp_substr", "STRING, STRING, BIGINT, [BIGINT] -> STRING?", ofMatches(builtin.MatchText))
	t.Scalar("regexp_count", "STRING, STRING, [BIGINT] -> BIGINT", ofMatches(builtin.MatchCount))
	t.Scalar("regexp_instr", "STRING, STRING, [BIGINT], [BIGINT] -> BIGINT", ofMatches(builtin.MatchPosition),
		builtin.When(builtin.NotASCII, unstated))
	t.Scalar("regexp_instr", "STRING, STRING, BIGINT, BIGINT, BIGINT -> BIGINT")
	t.Scalar("split", "STRING, STRING, [BOOLEAN] -> ARRAY<STRING>", searching(split),
		builtin.When(builtin.Empty(2), unstated))
	t.Scalar("str_to_map", "STRING, [STRING], [STRING] -> MAP<STRING,STRING>", textToMap)
	t.Scalar("str_to_map", "STRING, STRING, STRING, STRING -> MAP<STRING,STRING>", textToMap)
	t.Note("regexp_replace", `The replacement refers to a group as \1, or as $1 in the Hive-compatible edition.`)
	t.Note("split", "The separator is a regular expression, and empty parts at the end are dropped.")
}

// regexpsOf follows the manual, which names Java's rules for the Hive-compatible edition and PCRE for the others.
func regexpsOf(followsHive bool) builtin.Regexps {
	if followsHive {
		return builtin.Regexps{Flavor: regex.Java, Replacement: regex.JavaReplacement}
	}
	return builtin.Regexps{Flavor: regex.PCRE, Replacement: regex.SimpleReplacement(`\`)}
}

func emptyPatternFails(c *builtin.Call) {
	outcome := builtin.Fails("The pattern cannot be empty.")
	if c.FollowsHive() {
		outcome = builtin.Unknown("The manual does not say what an empty pattern does in this edition.")
	}
	builtin.When(builtin.Empty(2), outcome)(c)
}

func replacing(c *builtin.Call) { regexpsOf(c.FollowsHive()).Replace(builtin.Occurrence)(c) }

func searching(search builtin.Search) builtin.Body {
	return func(c *builtin.Call) {
		regexpsOf(c.FollowsHive()).Body(search)(c)
		emptyPatternFails(c)
	}
}

// ofMatches is for the functions that take a position to start from, and then an occurrence.
func ofMatches(result func(args []types.Value, matches []regex.Match) types.Value) builtin.Body {
	return func(c *builtin.Call) {
		searching(builtin.OfMatches(result))(c)
		belowOne := builtin.Fails("Positions and occurrences are counted from 1.")
		builtin.When(builtin.Below(3, 1), belowOne)(c)
		builtin.When(builtin.Below(4, 1), belowOne)(c)
	}
}

// nullReplacement lets a NULL replacement make the result NULL only where something is replaced.
func nullReplacement(c *builtin.Call) {
	replace := c.Eval
	c.SeesNull = true
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		nullOccurrence := len(args) > 3 && args[3].IsNull()
		if args[0].IsNull() || args[1].IsNull() || nullOccurrence {
			return types.Value{}, nil
		}
		if !args[2].IsNull() {
			return replace(args)
		}
		removed, fault := replace(args)
		if fault != nil || removed.Text() != args[0].Text() {
			return types.Value{}, fault
		}
		return args[0], nil
	}
}

// split is split(text, pattern, [whether to drop empty parts at the end]).
func split(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
	if text == "" {
		return unstated.Result()
	}
	parts, fault := pattern.Split(text, 0)
	dropsEmptyEnd := len(args) < 3 || args[2].Bool()
	for dropsEmptyEnd && len(parts) > 0 && parts[len(parts)-1] == "" {
		parts = parts[:len(parts)-1]
	}
	return builtin.TextList(parts), fault
}

var (
	keyWithoutValue = dialects.Doubt(diag.Assumed, "A key with no separator after it has the value NULL, as in Hive.")
	keyTwiceInText  = kernel.BadArgument("A key is repeated, and the policy is 'exception'.")
)

// textToMap is str_to_map([policy], text, [between pairs], [within a pair]).
func textToMap(c *builtin.Call) {
	reader := builtin.TextToMap{Flavor: regexpsOf(c.FollowsHive()).Flavor, Within: "=", NoValue: keyWithoutValue}
	policy := strings.ToLower(c.Args[0].Value.Text())
	hasPolicy := len(c.Args) > 1 && (policy == "last_win" || policy == "exception")
	if !hasPolicy && len(c.Args) == 4 {
		return
	}
	if hasPolicy && policy == "exception" {
		reader.SameKey = keyTwiceInText
	}
	reader.Body(c)
	if hasPolicy {
		read := c.Eval
		c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) { return read(args[1:]) }
	}
}
