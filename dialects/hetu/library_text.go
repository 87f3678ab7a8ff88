package hetu

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// javaWhitespace is Character.isWhitespace, which leaves out the spaces that do not break.
func javaWhitespace(char rune) bool {
	isSeparatorControl := 0x1c <= char && char <= 0x1f
	doesNotBreak := strings.ContainsRune("\u0085\u00a0\u2007\u202f", char)
	return isSeparatorControl || (unicode.IsSpace(char) && !doesNotBreak)
}

func libraryText(t *builtin.Table) {
	t.Scalar("lower", "VARCHAR|CHAR -> $1", builtin.Text(strings.ToLower))
	t.Scalar("upper", "VARCHAR|CHAR -> $1", builtin.Text(strings.ToUpper))
	t.Scalar("length", "VARCHAR -> BIGINT", builtin.Unary(kernel.CharLength))
	t.Scalar("length", "BINARY -> BIGINT", builtin.Unary(kernel.ByteLength))
	t.Scalar("length", "CHAR -> BIGINT", declaredLength)
	t.Scalar("substr substring", "VARCHAR|CHAR, BIGINT, [BIGINT] -> $1", builtin.Substring, unpadded)
	t.Scalar("substr substring", "BINARY, BIGINT, [BIGINT] -> $1", builtin.Substring, builtin.OnBytes(1))
	for name, trim := range map[string]builtin.Trim{
		"trim": {Left: true, Right: true}, "ltrim": {Left: true}, "rtrim": {Right: true},
	} {
		trim.Blank = javaWhitespace
		t.Scalar(name, "VARCHAR|CHAR, [VARCHAR] -> $1", trim.Body, unpadded)
	}
	t.Scalar("trim ltrim rtrim", "VARCHAR|CHAR, CHAR -> $1")
	t.Scalar("replace", "VARCHAR, VARCHAR -> $1", builtin.Replace(true))
	t.Scalar("replace", "VARCHAR, VARCHAR, VARCHAR -> VARCHAR", builtin.Replace(true), replacedLength)
	t.Scalar("reverse", "VARCHAR -> $1", builtin.Text(builtin.Reversed))
	t.Scalar("lpad", "VARCHAR, BIGINT, VARCHAR -> VARCHAR", builtin.Pad(true))
	t.Scalar("rpad", "VARCHAR, BIGINT, VARCHAR -> VARCHAR", builtin.Pad(false))
	t.Scalar("lpad", "BINARY, BIGINT, BINARY -> BINARY", builtin.Pad(true), builtin.OnBytes(1, 3))
	t.Scalar("rpad", "BINARY, BIGINT, BINARY -> BINARY", builtin.Pad(false), builtin.OnBytes(1, 3))
	t.Refine("lpad rpad",
		builtin.When(builtin.Empty(3), builtin.Fails("The padding cannot be empty.")),
		builtin.When(builtin.Below(2, 0), builtin.Fails("The length cannot be negative.")))
	t.Scalar("strpos index", "VARCHAR, VARCHAR -> BIGINT", builtin.Position{TextAt: 1}.Body)
	t.Scalar("position", "VARCHAR, VARCHAR -> BIGINT", builtin.Position{TextAt: 2}.Body)
	t.Scalar("split", "VARCHAR, VARCHAR, [BIGINT] -> ARRAY<$1>", builtin.Split,
		builtin.When(builtin.Empty(2), builtin.Fails("The delimiter cannot be empty.")),
		builtin.When(builtin.Below(3, 1), builtin.Fails("The limit must be positive.")),
		builtin.When(builtin.Outside(3, math.MinInt32, math.MaxInt32), builtin.Fails("The limit must fit an INTEGER.")))
	t.Scalar("split_part", "VARCHAR, VARCHAR, BIGINT -> $1?", builtin.SplitPart(builtin.Null),
		builtin.When(builtin.Below(3, 1), builtin.Fails("The index must be positive.")))

	t.Scalar("chr", "BIGINT -> VARCHAR(1)", builtin.Character(builtin.Fails("No character has that number.")))
	t.Scalar("codepoint", "VARCHAR -> INT", codePoint,
		builtin.When(builtin.Empty(1), builtin.Fails("The text must be one character.")))
	t.Scalar("normalize", "VARCHAR, [VARCHAR] -> VARCHAR",
		builtin.Normalize(builtin.Fails("The form must be NFC, NFD, NFKC or NFKD.")))
	t.Scalar("hamming_distance", "VARCHAR, VARCHAR -> BIGINT", builtin.Eval(hammingDistance))
	t.Scalar("levenshtein_distance", "VARCHAR, VARCHAR -> BIGINT", builtin.Eval(builtin.Levenshtein),
		builtin.When(tooLongToCompare, builtin.Fails("The product of the two lengths may be at most a million.")))
	t.Scalar("split_to_map", "VARCHAR, VARCHAR, VARCHAR -> MAP<VARCHAR,VARCHAR>", builtin.Eval(splitToMap))
	t.Scalar("split_to_multimap", "VARCHAR, VARCHAR, VARCHAR -> MAP<VARCHAR,ARRAY<VARCHAR>>",
		builtin.Eval(splitToMultimap))
	t.Scalar("word_stem", "VARCHAR, [VARCHAR] -> $1")
	t.Scalar("char2hexint", "VARCHAR -> VARCHAR", builtin.Text(utf16Hex))
	t.Scalar("format", "VARCHAR, ANY... -> VARCHAR",
		builtin.JavaFormat{Text: javaText, Moment: formatMoment, AllLong: true}.Body)
	t.Scalar("current_user current_path", "-> VARCHAR!", builtin.Volatile)
	t.Scalar("uuid", "-> UNKNOWN!", builtin.Volatile)

	t.Note("substr substring", "Position 0 gives empty text.")
	t.Note("length", "LENGTH counts characters.")
	t.Note("split", "The separator is plain text.")
	t.Note("split_part", "The result is NULL if the text has too few parts.")
	t.Note("replace", "An empty search text matches before and after every character.")
	t.Include(libraryURLs, libraryGeometry, libraryOthers)
}

// declaredLength is the length of a CHAR, which is that of its type whatever it holds.
func declaredLength(c *builtin.Call) { c.Eval = kernel.Fixed(types.NewInt(int64(c.Types[0].Length))) }

// unpadded takes the trailing spaces off a CHAR result, since castctl holds a CHAR without them.
func unpadded(c *builtin.Call) {
	if c.Type.Kind == types.Char {
		builtin.Then(kernel.ToText(func(v types.Value) string { return strings.TrimRight(v.Text(), " ") }))(c)
	}
}

func codePoint(c *builtin.Call) {
	if !widens(c.Types[0], varcharOf(1)) {
		rule := kernel.FromSource("Write CAST(... AS VARCHAR(1)).")
		c.Refusal = rule.Refuse("codepoint takes varchar(1), not %s", c.Session.TypeName(c.Types[0]))
	}
	builtin.Pure(builtin.FirstCodePoint)(c)
}

func replacedLength(c *builtin.Call) {
	boundLength(c, func(text, replacement int) int { return text + replacement*(text+1) })
}

func regexpReplacedLength(c *builtin.Call) {
	boundLength(c, func(text, replacement int) int { return text + max(text*replacement/2, replacement)*(text+1) })
}

// boundLength gives the result of a replacement the length that the engine works out from its arguments' lengths.
func boundLength(c *builtin.Call, longest func(text, replacement int) int) {
	const surelyUnbounded = 1 << 20 // keeps the products from overflowing
	text, replacement := c.Types[0].Length, c.Types[2].Length
	if min(text, replacement) < 0 || max(text, replacement) >= surelyUnbounded {
		return
	}
	if length := longest(text, replacement); length < math.MaxInt32 {
		c.Type.Length = length
	}
}

func hammingDistance(args []types.Value) (types.Value, *dialects.Fault) {
	left, right := []rune(args[0].Text()), []rune(args[1].Text())
	if len(left) != len(right) {
		return types.Value{}, kernel.BadArgument("The two texts must have the same length.")
	}
	var distance int64
	for i, char := range left {
		if char != right[i] {
			distance++
		}
	}
	return types.NewInt(distance), nil
}

func tooLongToCompare(args []types.Value) bool {
	left, right := utf8.RuneCountInString(args[0].Text()), utf8.RuneCountInString(args[1].Text())
	return max(left, right)*(min(left, right)-1) > 1_000_000
}

func utf16Hex(text string) string {
	var digits []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		digits = fmt.Appendf(digits, "%04X", unit)
	}
	return string(digits)
}

// splitEntries gives the keys and values of (text, between entries, within an entry), one after another.
func splitEntries(args []types.Value) ([]types.Value, *dialects.Fault) {
	between, within := args[1].Text(), args[2].Text()
	if between == "" || within == "" || between == within {
		return nil, kernel.BadArgument("The two delimiters must differ, and cannot be empty.")
	}
	var items []types.Value
	for rest := args[0].Text(); rest != ""; {
		var entry string
		entry, rest, _ = strings.Cut(rest, between)
		key, value, found := strings.Cut(entry, within)
		if !found || strings.Contains(value, within) {
			return nil, kernel.BadArgument("Each entry must hold the delimiter of key and value exactly once.")
		}
		items = append(items, types.NewText(key), types.NewText(value))
	}
	return items, nil
}

func splitToMap(args []types.Value) (types.Value, *dialects.Fault) {
	items, fault := splitEntries(args)
	if len(kernel.UniqueKeys(items)) < len(items) {
		return types.Value{}, kernel.BadArgument("A key is repeated. Use split_to_multimap.")
	}
	return types.NewList(items), fault
}

func splitToMultimap(args []types.Value) (types.Value, *dialects.Fault) {
	items, fault := splitEntries(args)
	values := map[string][]types.Value{}
	for entry := range slices.Chunk(items, 2) {
		key := entry[0].Text()
		values[key] = append(values[key], entry[1])
		entry[1] = types.NewList(values[key])
	}
	return types.NewList(kernel.UniqueKeys(items)), fault
}
