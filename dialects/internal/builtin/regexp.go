package builtin

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/types"
)

// Regexps is an engine's way with regular expressions. Its functions take the text, then the pattern.
type Regexps struct {
	Flavor      regex.Flavor
	Replacement regex.ReplacementSyntax
	// Basis is how it is known that a pattern which is not valid stops the statement. Empty is the table's basis.
	Basis diag.Basis
}

// Search computes a call from its compiled pattern and its text.
type Search func(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault)

// Body runs a search. It refuses a literal pattern that is not valid.
func (r Regexps) Body(search Search) Body {
	return func(c *Call) {
		basis := r.Basis
		if basis == "" {
			basis = c.options.Basis
		}
		c.Refusal = r.Flavor.Refusal(c.Args[1], basis)
		compile := r.Flavor.Compiler()
		lenient := c.Lenient
		c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
			pattern, fault := compile(args[1].Text())
			if fault != nil {
				failure := *fault
				failure.Basis = r.Basis
				if lenient {
					failure.Effect = dialects.Aborts
				}
				return types.Value{}, &failure
			}
			result, fault := search(pattern, args[0].Text(), args)
			if fault == nil {
				fault = pattern.Doubt(args[0].Text())
			}
			return result, fault
		}
	}
}

// Matches reports whether the pattern matches anywhere.
func (r Regexps) Matches() Body {
	return r.Body(func(pattern *regex.Pattern, text string, _ []types.Value) (types.Value, *dialects.Fault) {
		matches, fault := pattern.Matches(text)
		return types.NewBool(matches), fault
	})
}

// Extraction says which group a function takes from a match, and what it gives where there is none.
type Extraction struct {
	Usual   int64   // the group, where no third argument names one
	NoGroup Outcome // the pattern has no such group
	NoMatch Outcome
	NoPart  Outcome // the group took no part in the match
}

func (e Extraction) group(pattern *regex.Pattern, args []types.Value) (number int, exists bool) {
	group := IntOr(args, 2, e.Usual)
	return int(group), 0 <= group && group <= int64(pattern.Groups())
}

func (e Extraction) take(match regex.Match, text string, group int) (types.Value, *dialects.Fault) {
	if part := match.Group(text, group); !part.IsNull() {
		return part, nil
	}
	return e.NoPart.Result()
}

// First is the Search that gives a group of the first match.
func (e Extraction) First(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
	group, exists := e.group(pattern, args)
	if !exists {
		return e.NoGroup.Result()
	}
	match, fault := pattern.First(text)
	switch {
	case fault != nil:
		return types.Value{}, fault
	case match == nil:
		return e.NoMatch.Result()
	}
	return e.take(match, text, group)
}

// All is the Search that gives an array of one group from every match.
func (e Extraction) All(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
	group, exists := e.group(pattern, args)
	if !exists {
		return e.NoGroup.Result()
	}
	matches, fault := pattern.All(text, 0)
	items := make([]types.Value, len(matches))
	for i, match := range matches {
		item, itemFault := e.take(match, text, group)
		items[i] = item
		if itemFault != nil {
			fault = itemFault
		}
	}
	return types.NewList(items), fault
}

// offsetOf gives the byte offset of a position that counts characters from 1. It is past a text that is too short.
func offsetOf(text string, position int64) int {
	before := max(position, 1) - 1
	if before > charCount(text) {
		return len(text) + 1
	}
	return len(kernel.Cut(text, int(before)))
}

// OfMatches is the Search that computes from the matches at or after a position, which is the third argument.
func OfMatches(result func(args []types.Value, matches []regex.Match) types.Value) Search {
	return func(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
		matches, fault := pattern.All(text, offsetOf(text, IntOr(args, 2, 1)))
		if fault == nil {
			fault = pattern.UnknownEmpty(matches)
		}
		return result(args, matches), fault
	}
}

// MatchCount, with OfMatches, is regexp_count(text, pattern, [start]).
func MatchCount(_ []types.Value, matches []regex.Match) types.Value {
	return types.NewInt(int64(len(matches)))
}

// MatchText, with OfMatches, is regexp_substr(text, pattern, [start], [occurrence]).
func MatchText(args []types.Value, matches []regex.Match) types.Value {
	occurrence := IntOr(args, 3, 1)
	if occurrence < 1 || occurrence > int64(len(matches)) {
		return types.Value{}
	}
	return matches[occurrence-1].Group(args[0].Text(), 0)
}

// MatchPosition, with OfMatches, is regexp_instr(text, pattern, [start], [occurrence]).
func MatchPosition(args []types.Value, matches []regex.Match) types.Value {
	occurrence := IntOr(args, 3, 1)
	if occurrence < 1 || occurrence > int64(len(matches)) {
		return types.NewInt(0)
	}
	return types.NewInt(charCount(args[0].Text()[:matches[occurrence-1].Start()]) + 1)
}

// SplitAtMatches is the Search that cuts the text at each match. A positive third argument limits the parts.
func SplitAtMatches(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
	parts, fault := pattern.Split(text, IntOr(args, 2, 0))
	return TextList(parts), fault
}

// Choice picks the matches that a call replaces.
type Choice func(pattern *regex.Pattern, text string, args []types.Value) ([]regex.Match, *dialects.Fault)

// FromPosition chooses every match, or those from the position in a fourth argument.
func FromPosition(pattern *regex.Pattern, text string, args []types.Value) ([]regex.Match, *dialects.Fault) {
	return pattern.All(text, offsetOf(text, IntOr(args, 3, 1)))
}

// Occurrence chooses every match, or the one whose number is a positive fourth argument.
func Occurrence(pattern *regex.Pattern, text string, args []types.Value) ([]regex.Match, *dialects.Fault) {
	matches, fault := pattern.All(text, 0)
	if only := IntOr(args, 3, 0); only > 0 {
		count := int64(len(matches))
		matches = matches[min(only-1, count):min(only, count)]
	}
	return matches, fault
}

// Replace puts the third argument, or nothing, in the place of the chosen matches.
func (r Regexps) Replace(choose Choice) Body {
	return r.Body(func(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
		matches, fault := choose(pattern, text, args)
		if len(matches) == 0 {
			return args[0], fault
		}
		replacement, fault := r.Replacement(TextOr(args, 2, ""), pattern)
		if fault != nil {
			return types.Value{}, fault
		}
		if len(replacement) > 0 {
			if fault := pattern.UnknownEmptyAfterMatch(matches); fault != nil {
				return types.Value{}, fault
			}
		}
		return replacement.Apply(text, matches)
	})
}

// TextToMap is str_to_map(text, [between pairs], [within a pair]), whose separators are regular expressions.
type TextToMap struct {
	Flavor  regex.Flavor
	Within  string          // what separates a key from its value, where the call does not say
	NoValue *dialects.Fault // comes with a pair that has no separator, whose value is NULL
	// SameKey comes with a key that is repeated, which keeps its last value.
	SameKey *dialects.Fault
}

// Body computes it.
func (m TextToMap) Body(c *Call) {
	compileBetween, compileWithin := m.Flavor.Compiler(), m.Flavor.Compiler()
	split := func(compile regex.Compiler, source, text string, limit int64) ([]string, *dialects.Fault) {
		pattern, fault := compile(source)
		if fault != nil {
			return nil, fault
		}
		return pattern.Split(text, limit)
	}
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		pairs, edge := split(compileBetween, TextOr(args, 1, ","), args[0].Text(), 0)
		var items []types.Value
		for _, pair := range pairs {
			parts, fault := split(compileWithin, TextOr(args, 2, m.Within), pair, 2)
			switch {
			case fault != nil:
				return types.Value{}, fault
			case len(parts) == 2:
				items = append(items, types.NewText(parts[0]), types.NewText(parts[1]))
			default:
				items = append(items, types.NewText(pair), types.Value{})
				edge = m.NoValue
			}
		}
		unique := kernel.UniqueKeys(items)
		if len(unique) < len(items) && m.SameKey != nil {
			edge = m.SameKey
		}
		return types.NewList(unique), edge
	}
}

// IfMatched asks for a group only of a pattern that matches, so a missing group is no error otherwise.
func IfMatched(search Search, otherwise Outcome) Search {
	return func(pattern *regex.Pattern, text string, args []types.Value) (types.Value, *dialects.Fault) {
		result, fault := search(pattern, text, args)
		if fault == nil || fault.Kind != dialects.BadArgument {
			return result, fault
		}
		if match, searchFault := pattern.First(text); match == nil && searchFault == nil {
			return otherwise.Result()
		}
		return result, fault
	}
}
