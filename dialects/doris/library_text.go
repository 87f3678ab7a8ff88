package doris

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// casesSpecially covers the letters that ICU, the engine's Unicode library, does not map one to one.
func casesSpecially(letter rune) bool {
	isGreekWithMarks := 0x1f50 <= letter && letter <= 0x1ffc
	isLigature := 0xfb00 <= letter && letter <= 0xfb17
	return letter > unicode.MaxASCII && (isGreekWithMarks || isLigature || strings.ContainsRune(specialLetters, letter))
}

const specialLetters = "ßİŉǰΐΰΣևẖẗẘẙẚ"

// onlySimpleCases leaves unevaluated a text with a letter that casesSpecially.
func onlySimpleCases(c *builtin.Call) {
	const reason = "castctl does not change the case of a letter such as ß, " +
		"which becomes several or depends on its neighbours."
	hasSpecialLetter := func(args []types.Value) bool { return strings.ContainsFunc(args[0].Text(), casesSpecially) }
	builtin.When(hasSpecialLetter, builtin.Unknown(reason))(c)
}

func libraryText(t *builtin.Table) {
	t.Scalar("lcase lower", "TEXT -> VARCHAR", builtin.Text(strings.ToLower), onlySimpleCases, onlyUTF8)
	t.Scalar("ucase upper", "TEXT -> VARCHAR", builtin.Text(strings.ToUpper), onlySimpleCases, onlyUTF8)
	t.Scalar("char_length character_length", "TEXT -> INT", builtin.Unary(kernel.CharLength))
	t.Scalar("octet_length", "TEXT|BINARY -> INT", builtin.Unary(kernel.ByteLength))
	t.Scalar("left strleft", "TEXT, INT -> VARCHAR", builtin.Left)
	t.Scalar("right strright", "TEXT, INT -> VARCHAR", builtin.Right, builtin.Around(rightFromPosition))
	for suffix, whole := range map[string]bool{"": true, "_in": false} {
		t.Scalar("trim"+suffix, "TEXT, [TEXT] -> VARCHAR", builtin.Trim{Left: true, Right: true, Whole: whole}.Body)
		t.Scalar("ltrim"+suffix, "TEXT, [TEXT] -> VARCHAR", builtin.Trim{Left: true, Whole: whole}.Body)
		t.Scalar("rtrim"+suffix, "TEXT, [TEXT] -> VARCHAR", builtin.Trim{Right: true, Whole: whole}.Body)
	}
	t.Scalar("replace", "TEXT, TEXT, TEXT -> VARCHAR", builtin.Replace(false))
	t.Scalar("replace_empty", "TEXT, TEXT, TEXT -> VARCHAR", builtin.Replace(true))
	t.Scalar("reverse", "TEXT -> VARCHAR", builtin.Text(builtin.Reversed), onlyUTF8)
	t.Refine("reverse", nullAsArray)
	t.Scalar("repeat", "TEXT, INT -> VARCHAR?", builtin.Repeat)
	t.Scalar("space", "INT -> VARCHAR", builtin.Spaces)
	t.Scalar("lpad", "TEXT, INT, TEXT -> VARCHAR?", builtin.Pad(true))
	t.Scalar("rpad", "TEXT, INT, TEXT -> VARCHAR?", builtin.Pad(false))
	t.Refine("lpad rpad", builtin.When(builtin.Below(2, 0), builtin.Null))
	t.Scalar("ascii", "TEXT -> INT", builtin.FirstByte)
	t.Scalar("instr", "TEXT, TEXT -> INT", builtin.Position{TextAt: 1}.Body)
	t.Scalar("locate position", "TEXT, TEXT -> INT", builtin.Position{TextAt: 2}.Body)
	t.Scalar("starts_with", "TEXT, TEXT -> BOOLEAN", builtin.Test(strings.HasPrefix))
	t.Scalar("ends_with", "TEXT, TEXT -> BOOLEAN", builtin.Test(strings.HasSuffix))
	t.Scalar("split_part", "TEXT, TEXT, INT -> VARCHAR?", builtin.SplitPart(builtin.Null),
		builtin.Around(splitFromTheEnd),
		builtin.When(builtin.Empty(2), builtin.Gives("")),
		builtin.When(builtin.Zero(3), builtin.Null),
		builtin.When(lacksSeparator, builtin.Null))
	t.Scalar("substring_index", "TEXT, TEXT, INT -> VARCHAR", builtin.SubstringIndex)
	t.Scalar("split_by_string split", "STRING|TEXT, STRING|TEXT -> ARRAY<VARCHAR>", builtin.Split,
		builtin.When(builtin.Empty(1), builtin.EmptyArray()))
	t.Role("split_by_string", dialects.SplitsText)
	t.Scalar("split_by_char", "STRING|TEXT, STRING|TEXT -> ARRAY<VARCHAR>")
	t.Scalar("str_to_map", "TEXT, [TEXT], [TEXT] -> MAP<STRING,STRING>", builtin.Infallible(textToMap))
	t.Scalar("quote", "TEXT -> VARCHAR", builtin.Text(func(text string) string { return "'" + text + "'" }))
	t.Scalar("unicode_normalize", "TEXT, TEXT -> VARCHAR", builtin.NeedsConstant(2, "the form"),
		builtin.Normalize(builtin.Unknown("castctl knows only the forms NFC, NFD, NFKC and NFKD.")))
	t.Scalar("multi_search_all_positions", "STRING|TEXT, ARRAY<STRING> -> ARRAY<INT>!",
		builtin.SeesNull, builtin.Eval(bytePositions))
	t.Scalar("like", "TEXT, TEXT, [TEXT] -> BOOLEAN", builtin.Operator(parser.LikeOperator))
	t.Scalar("format", "STRING|TEXT, ANY... -> STRING")
	t.Scalar("parse_data_size", "STRING|TEXT -> LARGEINT", builtin.Unary(parseDataSize))
	const choiceTypes = "TINYINT SMALLINT INT BIGINT LARGEINT FLOAT DOUBLE DECIMAL DATE DATETIME TEXT"
	for name := range strings.FieldsSeq(choiceTypes) {
		t.Scalar("field", name+", "+name+"... -> INT", builtin.Infallible(field), constantChoices)
	}

	t.Note("split", "The separator is plain text.")
	t.Note("split_part", "The result is NULL if the text has too few parts, or has no separator.")
	t.Note("trim ltrim rtrim", "The second argument is one text to remove, and not a set of characters.")
	t.Include(libraryURLs, libraryAddresses, librarySystem)
}

// nullAsArray types a NULL that the ARRAY overload took.
func nullAsArray(c *builtin.Call) {
	if c.Type.Kind == types.Null {
		c.Type = types.ArrayOf(c.Type)
	}
}

func lacksSeparator(args []types.Value) bool {
	return !strings.Contains(args[0].Text(), args[1].Text())
}

// splitFromTheEnd looks for separators from the right when the part is counted from there.
// That makes a difference where separators overlap.
func splitFromTheEnd(splitPart dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	if args[2].Int() >= 0 || len(args[1].Text()) == 1 {
		return splitPart(args)
	}
	reversed := func(v types.Value) types.Value { return types.NewText(builtin.Reversed(v.Text())) }
	part, fault := splitPart([]types.Value{reversed(args[0]), reversed(args[1]), kernel.Negation(args[2])})
	if part.IsNull() {
		return part, fault
	}
	return reversed(part), fault
}

// textToMap is str_to_map(text, [between pairs], [within a pair]). An empty separator cuts after each character.
func textToMap(args []types.Value) types.Value {
	text := args[0].Text()
	pairs := strings.Split(text, builtin.TextOr(args, 1, ","))
	if len(pairs) > 0 && pairs[len(pairs)-1] == "" {
		pairs = pairs[:len(pairs)-1]
	}
	if text == "" {
		pairs = []string{""}
	}
	within := builtin.TextOr(args, 2, ":")
	var items []types.Value
	for _, pair := range pairs {
		key, value, hasValue := strings.Cut(pair, within)
		if within == "" {
			key = kernel.Cut(pair, 1)
			value = pair[len(key):]
		}
		if hasValue && pair != "" {
			items = append(items, types.NewText(key), types.NewText(value))
		} else {
			items = append(items, types.NewText(pair), types.Value{})
		}
	}
	return types.NewList(kernel.UniqueKeys(items))
}

// bytePositions gives where a text first holds each of several others, in bytes from 1, or 0.
func bytePositions(args []types.Value) (types.Value, *dialects.Fault) {
	var positions []types.Value
	for _, sought := range args[1].List() {
		if sought.IsNull() || (sought.Text() == "" && args[0].Text() == "") {
			return types.Value{}, kernel.NotEvaluated("castctl does not know how NULL is found, or empty text in none.")
		}
		positions = append(positions, types.NewInt(int64(strings.Index(args[0].Text(), sought.Text())+1)))
	}
	return types.NewList(positions), nil
}

var notDataSize = kernel.BadArgument("A size is a number and then B, kB, MB, GB, TB, PB, EB, ZB or YB.")

func parseDataSize(text types.Value) (types.Value, *dialects.Fault) {
	const unitBits = 10
	unit := strings.TrimLeft(text.Text(), "0123456789.")
	digits := strings.TrimSuffix(text.Text(), unit)
	if parts := strings.SplitN(digits, ".", 3); len(parts) == 3 { // The number ends at a second point.
		digits = parts[0] + "." + parts[1]
	}
	power := slices.Index([]string{"B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"}, unit)
	amount, err := strconv.ParseFloat(digits, 64)
	if power < 0 || err != nil {
		return types.Value{}, notDataSize
	}
	size, _ := kernel.ParseExact(strconv.FormatFloat(math.Trunc(math.Ldexp(amount, unitBits*power)), 'f', 0, 64))
	if size.IsNull() || !kernel.InRange(size, types.LargeInt) {
		return types.Value{}, kernel.NotEvaluated("castctl does not know what a size beyond LARGEINT gives.")
	}
	return size, nil
}

// field gives the position of the first argument among the others, or 0.
func field(args []types.Value) types.Value {
	isSought := func(choice types.Value) bool { return types.Compare(args[0], choice) == 0 }
	return types.NewInt(int64(slices.IndexFunc(args[1:], isSought) + 1))
}

func constantChoices(c *builtin.Call) {
	for position := 2; position <= len(c.Args); position++ {
		builtin.NeedsConstant(position, "each choice")(c)
	}
}
