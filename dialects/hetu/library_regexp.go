package hetu

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/types"
)

func libraryRegexps(t *builtin.Table) {
	regexps := builtin.Regexps{Flavor: regex.Joni, Replacement: regex.JavaReplacement}
	extraction := builtin.Extraction{NoGroup: builtin.Fails("The pattern has no such group.")}
	replace := regexps.Replace(builtin.Occurrence)
	t.Scalar("regexp_like", "VARCHAR, VARCHAR -> BOOLEAN", regexps.Matches())
	t.Scalar("regexp_extract", "VARCHAR, VARCHAR, [BIGINT] -> $1?", regexps.Body(extraction.First))
	t.Scalar("regexp_extract_all", "VARCHAR, VARCHAR, [BIGINT] -> ARRAY<$1>", regexps.Body(extraction.All))
	t.Scalar("regexp_split", "VARCHAR, VARCHAR -> ARRAY<$1>", regexps.Body(builtin.SplitAtMatches))
	t.Scalar("regexp_replace", "VARCHAR, VARCHAR -> $1", replace)
	t.Scalar("regexp_replace", "VARCHAR, VARCHAR, VARCHAR -> VARCHAR", replace, regexpReplacedLength)
	t.Refine("regexp_extract_all regexp_split regexp_replace", onlyWholeCharacters)
	t.Scalar("regexp_replace", "VARCHAR, VARCHAR, LAMBDA -> VARCHAR?", replaceByLambda)
	t.Lambdas("regexp_replace", func(*dialects.Session, []dialects.Operand, int, int) []types.Type {
		return []types.Type{types.ArrayOf(varcharType)}
	})
	t.Note("regexp_replace", "The replacement refers to a group as $1.")
}

var insideCharacter = kernel.NotEvaluated(
	"After a match of empty text the engine moves on by one byte, which can be inside a character.")

// splitsCharacter reports whether the engine would search on from the middle of a character.
func splitsCharacter(text string, matches []regex.Match) bool {
	return slices.ContainsFunc(matches, func(match regex.Match) bool {
		return match.IsEmpty() && match.End() < len(text) && text[match.End()] >= utf8.RuneSelf
	})
}

func onlyWholeCharacters(c *builtin.Call) {
	compile := regex.Joni.Compiler()
	builtin.When(func(args []types.Value) bool {
		pattern, fault := compile(args[1].Text())
		if fault != nil || !pattern.MayBeEmpty() || !builtin.NotASCII(args) {
			return false
		}
		matches, _ := pattern.All(args[0].Text(), 0)
		return splitsCharacter(args[0].Text(), matches)
	}, builtin.Outcome{Fault: insideCharacter})(c)
}

// replaceByLambda passes the groups of each match to a lambda. If that gives NULL, so does the call.
func replaceByLambda(c *builtin.Call) {
	if kind := c.Args[2].Type.Kind; kind != types.Varchar && kind != types.Null {
		c.Refusal = kernel.FromSource("The lambda must give VARCHAR.").Refuse("regexp_replace cannot take that lambda")
		return
	}
	compile := regex.Joni.Compiler()
	c.Apply = func(args []types.Value, lambdas []dialects.Lambda) (types.Value, *dialects.Fault) {
		text := args[0].Text()
		pattern, fault := compile(args[1].Text())
		if fault != nil {
			return types.Value{}, fault
		}
		matches, fault := pattern.All(text, 0)
		if splitsCharacter(text, matches) {
			fault = insideCharacter
		}
		var parts []types.Value
		copied := 0
		for _, match := range matches {
			groups := make([]types.Value, pattern.Groups())
			for i := range groups {
				groups[i] = match.Group(text, i+1)
			}
			replacement := lambdas[0](types.NewList(groups))
			if replacement.IsNull() {
				return types.Value{}, fault
			}
			parts = append(parts, types.NewText(text[copied:match.Start()]), replacement)
			copied = match.End()
		}
		result, tooLong := kernel.Concat(append(parts, types.NewText(text[copied:])))
		return result, cmp.Or(fault, tooLong)
	}
}
