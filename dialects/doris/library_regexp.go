package doris

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

const extendedRegexSetting = "enable_extended_regex"

func libraryRegexps(t *builtin.Table) {
	empty := builtin.Gives("")
	orEmpty := builtin.Extraction{NoGroup: empty, NoMatch: empty, NoPart: empty}
	t.Scalar("regexp", "TEXT, TEXT -> BOOLEAN", builtin.Operator(parser.RLike))
	t.Scalar("regexp_extract", "TEXT, TEXT, BIGINT -> VARCHAR?", extracting(orEmpty.First))
	t.Scalar("regexp_extract_or_null", "TEXT, TEXT, BIGINT -> VARCHAR?",
		extracting(builtin.Extraction{NoPart: empty}.First))
	t.Scalar("regexp_extract_all", "TEXT, TEXT -> VARCHAR?", extracting(listFirstGroups))

	regexps := builtin.Regexps{Flavor: regex.RE2DotAll}
	const replaces = "TEXT, TEXT, TEXT, [TEXT] -> VARCHAR?"
	t.Scalar("regexp_replace", replaces, regexps.Body(replacing(true)), nullForBadColumn)
	t.Scalar("regexp_replace_one", replaces, regexps.Body(replacing(false)), nullForBadColumn)
	t.Refine("regexp_replace regexp_replace_one", builtin.NeedsConstant(4, "the option"),
		takesAt(4, types.Kind.IsText, "Write the option in quotes."))
	t.Scalar("regexp_count", "TEXT, TEXT -> INT", regexps.Body(countMatches))
	t.Scalar("split_by_regexp regexp_split_to_array", "STRING|TEXT, STRING|TEXT, [INT] -> ARRAY<VARCHAR>",
		regexps.Body(splitByPattern), literalLimit)
	t.Scalar("multi_match_any", "STRING|TEXT, ARRAY<STRING> -> TINYINT!")
	t.Note("regexp_replace", `The replacement refers to a group as \1.`)
}

// flavorFor gives the library that runs a pattern. With the setting on, one that RE2 refuses goes to Boost.Regex,
// whose syntax is Perl's.
func flavorFor(settings dialects.Settings, pattern dialects.Operand, usual regex.Flavor) regex.Flavor {
	if settings.On(extendedRegexSetting) && usual.Refusal(pattern, diag.FromSource) != nil {
		return regex.Boost
	}
	return usual
}

var beforeLastNewline = dialects.Doubt(diag.Assumed,
	"Doris gives some constant patterns to Hyperscan, where $ also matches before a last newline. castctl follows RE2.")

// matchPattern binds REGEXP.
func (d *dialect) matchPattern(operands []dialects.Operand) (dialects.Binding, *diag.Error) {
	flavor := flavorFor(d.settings, operands[1], regex.RE2DotAll)
	match := flavor.Matches()
	isConstant := operands[1].Constant
	binding := pattern(len(operands), func(args []types.Value) (types.Value, *dialects.Fault) {
		result, fault := match(args)
		mayDiffer := isConstant && strings.HasSuffix(args[0].Text(), "\n") && strings.Contains(args[1].Text(), "$")
		if fault == nil && mayDiffer && !result.Bool() {
			fault = beforeLastNewline
		}
		return result, fault
	})
	return binding, flavor.Refusal(operands[1], diag.FromSource)
}

// extracting is for the regexp_extract family, where a dot does not match a newline.
func extracting(search builtin.Search) builtin.Body {
	return func(c *builtin.Call) {
		builtin.Regexps{Flavor: flavorFor(c.Session.Settings, c.Args[1], regex.RE2)}.Body(search)(c)
		nullForBadColumn(c)
	}
}

// nullForBadColumn gives NULL for a pattern that is not valid, unless it is a constant.
func nullForBadColumn(c *builtin.Call) { c.Lenient = !c.Args[1].Constant }

// eachMatch goes through the matches that are not empty. Each search takes the rest as a text of its own,
// so ^ matches again where the last match ended.
func eachMatch(pattern *regex.Pattern, text string, visit func(match regex.Match, rest string)) *dialects.Fault {
	for text != "" {
		match, fault := pattern.First(text)
		switch {
		case match == nil:
			return fault
		case match.IsEmpty():
			text = text[len(kernel.Cut(text, 1)):]
		default:
			visit(match, text)
			text = text[match.End():]
		}
	}
	return nil
}

func countMatches(pattern *regex.Pattern, text string, _ []types.Value) (types.Value, *dialects.Fault) {
	var count int64
	fault := eachMatch(pattern, text, func(regex.Match, string) { count++ })
	return types.NewInt(count), fault
}

// listFirstGroups writes the first group of each match as text, such as ['a','b'].
func listFirstGroups(pattern *regex.Pattern, text string, _ []types.Value) (types.Value, *dialects.Fault) {
	if pattern.Groups() == 0 {
		return types.NewText(""), nil
	}
	var parts []string
	var fault *dialects.Fault
	if pattern.Flavor() == regex.Boost {
		var matches []regex.Match
		matches, fault = pattern.All(text, 0)
		for _, match := range matches {
			if part := match.Group(text, 1); !part.IsNull() {
				parts = append(parts, part.Text())
			}
		}
	} else {
		fault = eachMatch(pattern, text, func(match regex.Match, rest string) {
			if part := match.Group(rest, 1).Text(); part != "" {
				parts = append(parts, part)
			}
		})
	}
	if parts == nil {
		return types.NewText(""), fault
	}
	return types.NewText("['" + strings.Join(parts, "','") + "']"), fault
}

// splitByPattern stops at the first empty match. An empty pattern cuts after each byte.
func splitByPattern(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
	limit := builtin.IntOr(args, 2, -1)
	if args[1].Text() == "" {
		if builtin.NotASCII(args) || limit == 0 {
			return types.Value{}, kernel.NotEvaluated("castctl does not cut a character into its bytes.")
		}
		return builtin.TextList(strings.SplitN(text, "", int(limit))), nil
	}
	var parts []string
	for int64(len(parts)) != limit-1 {
		match, _ := pattern.First(text) // RE2 cannot fail.
		if match == nil || match.IsEmpty() {
			break
		}
		parts = append(parts, text[:match.Start()])
		text = text[match.End():]
	}
	return builtin.TextList(append(parts, text)), nil
}

func literalLimit(c *builtin.Call) {
	if len(c.Args) < 3 {
		return
	}
	if limit := c.Args[2]; limit.Literal == nil || !limit.Type.Kind.IsInteger() || limit.Value.Int() < 0 {
		rule := kernel.FromSource("Write a positive integer.")
		c.Refusal = rule.Refuse("%s cannot have that limit", c.Name)
	}
}

// replacing replaces every match, or only the first.
func replacing(everyMatch bool) builtin.Search {
	return func(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
		options := strings.Split(strings.ToLower(builtin.TextOr(args, 3, "")), ",")
		replacement, isWhole := readReplacement(args[2].Text(), slices.Contains(options, "ignore_invalid_escape"))
		lacksGroup := func(part regex.Part) bool { return part.Group > pattern.Groups() }
		if slices.ContainsFunc(replacement, lacksGroup) || (!isWhole && !everyMatch) {
			return args[0], nil
		}
		matches, fault := pattern.All(text, 0)
		if fault != nil {
			return types.Value{}, fault
		}
		if !everyMatch {
			matches = matches[:min(1, len(matches))]
		}
		return replacement.Apply(text, matches)
	}
}

// readReplacement reads \1 and \\. RE2 stops at any other backslash, unless it is told to pass over it.
func readReplacement(text string, passesOver bool) (replacement regex.Replacement, isWhole bool) {
	for {
		plain, rest, hasEscape := strings.Cut(text, `\`)
		if plain != "" {
			replacement = append(replacement, regex.Part{Text: plain})
		}
		switch {
		case !hasEscape:
			return replacement, true
		case strings.HasPrefix(rest, `\`):
			replacement = append(replacement, regex.Part{Text: `\`})
			text = rest[1:]
		case strings.IndexAny(rest, "0123456789") == 0:
			replacement = append(replacement, regex.Part{Group: int(rest[0] - '0')})
			text = rest[1:]
		case passesOver:
			text = rest
		default:
			return replacement, false
		}
	}
}
