package spark

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

func libraryText(t *builtin.Table) {
	t.Include(groups.HiveText)
	t.Drop("hex md5 sha1 base64 substring_index")
	t.Alias("lower", "lcase")
	t.Alias("upper", "ucase")
	t.Alias("trim", "btrim")
	t.Refine("trim ltrim rtrim", builtin.Around(charactersFirst))
	t.Note("trim ltrim rtrim", "With two arguments, the first is the set of characters to remove.")
	t.Refine("upper ucase", builtin.Then(kernel.ToText(spellSharpS)))
	t.Refine("format_string", formatAsStored)
	t.Alias("format_string", "printf")
	t.Scalar("length len char_length character_length", "STRING -> INT", builtin.Unary(kernel.CharLength))
	t.Scalar("length len char_length character_length", "BINARY -> INT", builtin.Unary(kernel.ByteLength))
	t.Scalar("bit_length", "BYTES -> INT",
		builtin.Pure(func(v types.Value) types.Value { return types.NewInt(8 * int64(len(v.Text()))) }))
	for names, row := range map[string]struct {
		parameters string
		body       builtin.Body
	}{
		"substr substring": {"INT, [INT]", builtin.Infallible(substring)},
		"left":             {"INT", builtin.Left},
	} {
		t.Scalar(names, "STRING, "+row.parameters+" -> STRING", row.body)
		t.Scalar(names, "BINARY, "+row.parameters+" -> BINARY", row.body, builtin.OnBytes(1))
	}
	t.Scalar("right", "STRING, INT -> STRING", builtin.Right)
	t.Scalar("substring_index", "STRING, STRING, INT -> STRING", builtin.SubstringIndex)
	t.Scalar("overlay", "STRING, STRING, INT, [INT] -> STRING", overlay(math.MinInt32))
	t.Scalar("overlay", "BINARY, BINARY, INT, [INT] -> BINARY", overlay(-math.MaxInt32), builtin.OnBytes(1, 2))
	t.Refine("overlay", bothOrNeitherBinary)
	t.Scalar("replace", "STRING, STRING, [STRING] -> STRING", builtin.Replace(false))
	t.Scalar("repeat", "STRING, INT -> STRING", builtin.Repeat)
	t.Scalar("space", "INT -> STRING", builtin.Spaces)
	t.Scalar("lpad", "STRING, INT, [STRING] -> STRING", builtin.Pad(true), builtin.Around(cutIfNoPadding))
	t.Scalar("rpad", "STRING, INT, [STRING] -> STRING", builtin.Pad(false), builtin.Around(cutIfNoPadding))
	t.Scalar("lpad rpad", "BINARY, INT, [BINARY] -> BINARY")
	t.Scalar("locate position", "STRING, STRING, [INT] -> INT", builtin.Position{TextAt: 2, StartAt: 3}.Body,
		builtin.SeesNull, builtin.Around(locateEdges))
	t.Scalar("find_in_set", "STRING, STRING -> INT", builtin.FindInSet)
	t.Scalar("split_part", "STRING, STRING, INT -> STRING", builtin.SplitPart(builtin.Gives("")),
		builtin.Around(wholeIfNoSeparator),
		builtin.When(builtin.Zero(3), builtin.Fails("Parts are counted from 1, or back from -1.")))
	t.Scalar("initcap", "STRING -> STRING", builtin.Capitalize(func(char rune) bool { return char != ' ' }))
	t.Scalar("soundex", "STRING -> STRING", builtin.Text(soundex), onlyText(1))
	t.Scalar("levenshtein", "STRING, STRING -> INT", builtin.Eval(builtin.Levenshtein))
	t.Scalar("levenshtein", "STRING, STRING, INT -> INT", builtin.Eval(builtin.Levenshtein), builtin.Around(upToLimit))
	t.Scalar("char chr", "BIGINT -> STRING", builtin.ToText(lowByte))
	t.Scalar("elt", "INT, STRING... -> STRING?", builtin.SeesNull, builtin.Eval(nthArgument), nullIfLenient)
	t.Scalar("format_number", "NUMBER, INT|STRING -> STRING?", builtin.FormatNumber(nil),
		takesOnly(1, types.Kind.IsNumber, "Cast it to a number."))
	t.Scalar("ilike", "STRING, STRING -> BOOLEAN", builtin.Operator(parser.ILike))
	t.Scalar("url_decode", "STRING -> STRING", builtin.URLDecode(builtin.BadEscape))
	t.Scalar("parse_url", "STRING, STRING, [STRING] -> STRING?", builtin.Eval(urlPart), nullIfLenient,
		onlyText(1, 2, 3))
	t.Note("substr substring", "Position 0 is the first character.")
	t.Note("split_part", "The result is empty text if the text has too few parts.")
}

func charactersFirst(trim dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	if len(args) == 2 {
		args = []types.Value{args[1], args[0]}
	}
	return trim(args)
}

// formatAsStored leaves unevaluated the values that Spark formats as it stores them, such as a date as its day number.
func formatAsStored(c *builtin.Call) {
	for _, t := range c.Types {
		if kind := t.Kind; kind.IsTemporal() || kind.IsInterval() || kind.IsContainer() || kind == types.Binary {
			c.Eval = nil
		}
	}
}

// spellSharpS finishes an upper-case text as Java does.
func spellSharpS(upper types.Value) string { return strings.ReplaceAll(upper.Text(), "ß", "SS") }

func substring(args []types.Value) types.Value {
	return types.NewText(substringOf(args[0].Text(), args[1].Int(), builtin.IntOr(args, 2, math.MaxInt32)))
}

// substringOf counts the length from a negative start even where that lies before the text.
func substringOf(text string, start, length int64) string {
	if start < 0 {
		start += int64(utf8.RuneCountInString(text)) + 1
		length -= max(0, 1-start)
	}
	return kernel.Substring(text, max(1, start), length)
}

// overlay takes the earliest position, counted from the end, at which the text can resume.
func overlay(earliest int32) builtin.Body {
	return builtin.Infallible(func(args []types.Value) types.Value {
		text := args[0].Text()
		inserted := args[1].Text()
		position := args[2].Int()
		length := builtin.IntOr(args, 3, -1)
		if length < 0 {
			length = int64(utf8.RuneCountInString(inserted))
		}
		before := substringOf(text, 1, int64(int32(position-1)))
		resumesAt := max(earliest, int32(position+length)) // Both positions wrap around, as Java's do.
		after := substringOf(text, int64(resumesAt), math.MaxInt32)
		return types.NewText(before + inserted + after)
	})
}

func bothOrNeitherBinary(c *builtin.Call) {
	if (c.Args[0].Type.Kind == types.Binary) != (c.Args[1].Type.Kind == types.Binary) {
		c.Types[1] = c.Args[1].Type
		c.RefuseArgument(2, kernel.FromSource("The first two arguments must both be text, or both BINARY."))
	}
}

func cutIfNoPadding(pad dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	if args[1].Int() <= 0 || builtin.TextOr(args, 2, " ") == "" {
		return types.NewText(substringOf(args[0].Text(), 1, args[1].Int())), nil
	}
	return pad(args)
}

// locateEdges gives 0 for a NULL start, and finds empty text at 1 whatever the start.
func locateEdges(locate dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	switch {
	case len(args) == 3 && args[2].IsNull():
		return types.NewInt(0), nil
	case args[0].IsNull() || args[1].IsNull():
		return types.Value{}, nil
	case args[0].Text() == "" && builtin.IntOr(args, 2, 1) >= 1:
		return types.NewInt(1), nil
	}
	return locate(args)
}

func wholeIfNoSeparator(split dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	switch {
	case args[1].Text() != "":
		return split(args)
	case args[2].Int() == 1 || args[2].Int() == -1:
		return args[0], nil
	}
	return types.NewText(""), nil
}

// soundex leaves alone a text that does not start with an ASCII letter.
func soundex(text string) string {
	if text == "" || text[0] >= utf8.RuneSelf || !unicode.IsLetter(rune(text[0])) {
		return text
	}
	return builtin.Soundex(text)
}

func upToLimit(distance dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	result, fault := distance(args[:2])
	if fault == nil && result.Int() > args[2].Int() {
		return types.NewInt(-1), nil
	}
	return result, fault
}

func lowByte(number types.Value) string {
	if number.Int() < 0 {
		return ""
	}
	return string(rune(number.Int() % 256))
}

var noSuchArgument = kernel.BadArgument("There is no argument at this position.")

func nthArgument(args []types.Value) (types.Value, *dialects.Fault) {
	switch position := args[0].Int(); {
	case args[0].IsNull():
		return types.Value{}, nil
	case position < 1 || position >= int64(len(args)):
		return types.Value{}, noSuchArgument
	default:
		return args[position], nil
	}
}

var notURL = kernel.BadArgument("The text is not a valid URL.")

func urlPart(args []types.Value) (types.Value, *dialects.Fault) {
	address, valid := builtin.ParseURI(args[0].Text())
	part, _ := address.Part(args[1].Text())
	switch {
	case len(args) == 3 && args[1].Text() != "QUERY":
		return types.Value{}, nil
	case !valid:
		return types.Value{}, notURL
	case len(args) == 3 && !part.IsNull():
		return builtin.QueryValue(part.Text(), args[2].Text()), nil
	}
	return part, nil
}

func libraryRegexps(t *builtin.Table) {
	regexps := builtin.Regexps{Flavor: regex.Java, Replacement: regex.JavaReplacement}
	nothing := builtin.Gives("")
	noGroup := builtin.Fails("The pattern has no such group. Ask for group 0 to have the whole match.")
	extraction := builtin.Extraction{Usual: 1, NoGroup: noGroup, NoMatch: nothing, NoPart: nothing}
	t.Scalar("rlike regexp regexp_like", "STRING, STRING -> BOOLEAN", regexps.Matches())
	t.Scalar("regexp_replace", "STRING, STRING, STRING, [INT] -> STRING", regexps.Replace(builtin.FromPosition),
		builtin.NeedsConstant(4, "the position"), builtin.NeedsAtLeast(4, 1, "the position"))
	t.Scalar("regexp_extract", "STRING, STRING, [INT] -> STRING",
		regexps.Body(builtin.IfMatched(extraction.First, nothing)))
	t.Scalar("regexp_extract_all", "STRING, STRING, [INT] -> ARRAY<STRING>",
		regexps.Body(builtin.IfMatched(extraction.All, builtin.EmptyArray())))
	t.Scalar("regexp_count", "STRING, STRING -> INT", regexps.Body(builtin.OfMatches(builtin.MatchCount)))
	t.Scalar("regexp_instr", "STRING, STRING -> INT", regexps.Body(builtin.OfMatches(builtin.MatchPosition)))
	t.Scalar("regexp_instr", "STRING, STRING, INT -> INT")
	t.Scalar("regexp_substr", "STRING, STRING -> STRING?", regexps.Body(builtin.OfMatches(builtin.MatchText)),
		builtin.Then(kernel.Pure(nullIfEmpty)))
	t.Scalar("split", "STRING, STRING, [INT] -> ARRAY<STRING>", regexps.Body(builtin.SplitAtMatches),
		builtin.Around(splitIntoCharacters))
	t.Scalar("str_to_map", "STRING, [STRING], [STRING] -> MAP<STRING,STRING>", textToMap, onlyText(1, 2, 3))
	t.Note("regexp_replace", "The replacement refers to a group as $1.")
	t.Note("split", "The separator is a regular expression.")
}

func nullIfEmpty(text types.Value) types.Value {
	if text.Text() == "" {
		return types.Value{}
	}
	return text
}

// splitIntoCharacters is what an empty separator does. A limit drops the characters past it.
func splitIntoCharacters(split dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	if args[1].Text() != "" || args[0].Text() == "" || len(args[0].Text()) > kernel.MaxItems {
		return split(args)
	}
	characters := strings.Split(args[0].Text(), "")
	if limit := builtin.IntOr(args, 2, 0); limit > 0 {
		characters = characters[:min(limit, int64(len(characters)))]
	}
	return builtin.TextList(characters), nil
}

func textToMap(c *builtin.Call) {
	builtin.TextToMap{Flavor: regex.Java, Within: ":", SameKey: keyRules(c.Session.Settings).Repeated}.Body(c)
}
