package hive

import (
	"math"
	"strings"
	"unicode"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/types"
)

func libraryText(t *builtin.Table) {
	t.Scalar("length char_length character_length", "STRING -> INT", onlyText(1), builtin.Unary(kernel.CharLength))
	t.Scalar("octet_length", "STRING -> INT", onlyText(1), builtin.Unary(kernel.ByteLength))
	t.Scalar("length char_length character_length octet_length", "BINARY -> INT", builtin.Unary(kernel.ByteLength))
	t.Scalar("lower lcase", "SCALAR -> STRING", printed, keepsSizedText, builtin.Text(lower))
	t.Scalar("upper ucase", "SCALAR -> STRING", printed, keepsSizedText, builtin.Text(upper))
	t.Scalar("initcap", "STRING -> STRING", builtin.Capitalize(func(char rune) bool { return !unicode.IsSpace(char) }))
	t.Scalar("trim", "STRING -> STRING", builtin.Trim{Left: true, Right: true}.Body)
	t.Scalar("ltrim", "STRING -> STRING", builtin.Trim{Left: true}.Body)
	t.Scalar("rtrim", "STRING -> STRING", builtin.Trim{Right: true}.Body)
	t.Scalar("substring_index", "STRING, STRING, BIGINT -> STRING", onlyIntegers(3), builtin.SubstringIndex)
	t.Scalar("str_to_map", "STRING, [STRING], [STRING] -> MAP<STRING,STRING>!",
		builtin.TextToMap{Flavor: regex.Java, Within: ":"}.Body, builtin.OnNullFirst(builtin.EmptyArray()))
	t.Refine("initcap trim ltrim rtrim substring_index str_to_map", onlyText(1, 2))
	t.Scalar("translate", "STRING, STRING, STRING -> STRING", builtin.Infallible(builtin.Translate))
	t.Scalar("levenshtein", "STRING, STRING -> INT", builtin.Eval(builtin.Levenshtein))
	t.Scalar("soundex", "STRING -> STRING?", builtin.Text(builtin.Soundex),
		builtin.When(hasLetterBeyondASCII, builtin.Null))
	t.Refine("translate levenshtein soundex", onlyTextOrNull(1, 2, 3))

	t.Scalar("substr substring", "STRING, INT, [INT] -> STRING", builtin.Substring,
		builtin.Around(builtin.ZeroIsFirst), binaryIfNull)
	t.Scalar("substr substring", "BINARY, INT, [INT] -> BINARY", builtin.Substring,
		builtin.Around(builtin.ZeroIsFirst), builtin.OnBytes(1))
	t.Scalar("lpad", "SCALAR, INT, SCALAR -> STRING?", builtin.Pad(true))
	t.Scalar("rpad", "SCALAR, INT, SCALAR -> STRING?", builtin.Pad(false))
	t.Refine("lpad rpad", printed, onlyIntegers(2), builtin.When(builtin.Empty(3), builtin.Null),
		builtin.When(builtin.Below(2, 0), builtin.Fails("The length cannot be negative.")))
	t.Scalar("reverse", "STRING -> STRING", builtin.Text(builtin.Reversed))
	t.Scalar("repeat", "STRING, INT -> STRING", builtin.Repeat)
	t.Scalar("space", "INT -> STRING", builtin.Spaces)
	t.Scalar("replace", "STRING, STRING, STRING -> STRING", builtin.Replace(true))
	t.Scalar("ascii", "STRING -> INT", builtin.FirstByte, builtin.Then(kernel.Pure(signedByte)))
	t.Scalar("chr", "BIGINT|DOUBLE -> STRING", chr)
	t.Scalar("instr", "SCALAR, SCALAR -> INT", printed, builtin.Position{TextAt: 1}.Body)
	t.Scalar("locate", "SCALAR, SCALAR, [ANY] -> INT", printed, converting(3, intType),
		builtin.Position{TextAt: 2, StartAt: 3}.Body, builtin.SeesNull, builtin.Around(nullUnlessStart))
	t.Scalar("find_in_set", "STRING, STRING -> INT", builtin.FindInSet)
	t.Scalar("concat_ws", "STRING, STRING|ARRAY... -> STRING", concatWithSeparator)
	t.Scalar("elt", "ANY, SCALAR... -> STRING?", printed, builtin.SeesNull, elt)
	t.Scalar("field", "ANY, ANY... -> INT!", field)
	t.Scalar("printf", "STRING, [ANY...] -> STRING", onlyTextOrNull(1), builtin.JavaFormat{}.Body)
	t.Scalar("parse_url", "STRING, STRING, [STRING] -> STRING?", builtin.Infallible(urlPart))
	t.Scalar("get_json_object", "STRING, STRING -> STRING?", builtin.Eval(jsonAtPath))
	t.Scalar("uuid", "-> STRING!", builtin.Volatile)
	t.Scalar("mask mask_first_n mask_last_n mask_show_first_n mask_show_last_n", "ANY, [ANY...] -> $1", onlyOfString)
	t.Include(libraryRegexps)
}

func libraryRegexps(t *builtin.Table) {
	regexps := builtin.Regexps{Flavor: regex.Java, Replacement: regex.JavaReplacement}
	noGroup := builtin.Fails("The pattern has no such group.")
	group := builtin.Extraction{Usual: 1, NoGroup: noGroup, NoMatch: builtin.Gives("")}
	t.Scalar("regexp_extract", "STRING, STRING, [INT] -> STRING?",
		regexps.Body(builtin.IfMatched(group.First, group.NoMatch)))
	t.Scalar("regexp_replace", "STRING, STRING, STRING -> STRING", regexps.Replace(builtin.Occurrence))
	t.Scalar("split", "SCALAR, SCALAR -> ARRAY<STRING>", printed, regexps.Body(builtin.SplitAtMatches))
}

// Go maps one character to one, and Java has these two that become more.
func lower(text string) string { return strings.ToLower(strings.ReplaceAll(text, "İ", "i\u0307")) }

func upper(text string) string { return strings.ToUpper(strings.ReplaceAll(text, "ß", "SS")) }

func keepsSizedText(c *builtin.Call) {
	if given := c.Args[0].Type; given.Kind.IsText() {
		c.Type = given
		c.Routes = nil
	}
}

// binaryIfNull follows Hive's choice of overload for a bare NULL.
func binaryIfNull(c *builtin.Call) {
	if c.Args[0].Type.Kind == types.Null {
		c.Type = types.Of(types.Binary)
	}
}

func hasLetterBeyondASCII(args []types.Value) bool {
	return strings.ContainsFunc(args[0].Text(), func(char rune) bool {
		return char > unicode.MaxASCII && unicode.IsLetter(char)
	})
}

func signedByte(v types.Value) types.Value { return kernel.Wrap(v, types.TinyInt) }

// chr makes a DOUBLE an INT as Java does, except that a number between -1 and 0 stays negative.
func chr(c *builtin.Call) {
	if !c.Types[0].Kind.IsFloat() {
		builtin.ToText(character)(c)
		return
	}
	builtin.ToText(func(number types.Value) string {
		return character(hivelike.JavaInteger(math.Floor(number.Float()), types.Int))
	})(c)
}

// character is the character with the lowest byte of a number, or empty text if the number is negative.
// Hive also takes a number as negative if it is so as a SMALLINT.
func character(number types.Value) string {
	code := int16(number.Int())
	if number.Int() < 0 || code < 0 {
		return ""
	}
	return string(rune(code % 256))
}

// nullUnlessStart gives NULL for a NULL text, but 0 for a NULL start.
func nullUnlessStart(locate dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	if args[0].IsNull() || args[1].IsNull() {
		return types.Value{}, nil
	}
	return locate(args)
}

// concatWithSeparator skips a NULL argument, but writes a NULL inside an array as "null".
func concatWithSeparator(c *builtin.Call) {
	for i, arg := range c.Args {
		if i == 0 || arg.Type.Kind != types.Array || arg.Type.Element().Kind != types.String {
			onlyTextOrNull(i + 1)(c)
		}
	}
	c.SeesNull = true
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		texts := make([]types.Value, 0, len(args))
		for _, arg := range args {
			if !arg.IsList() {
				texts = append(texts, arg)
			}
			for _, item := range arg.List() {
				if item.IsNull() {
					item = types.NewText("null")
				}
				texts = append(texts, item)
			}
		}
		return kernel.ConcatSkippingNulls(texts)
	}
}

// elt reads a position in a CHAR or a VARCHAR as Java does, which takes less than a CAST.
func elt(c *builtin.Call) {
	pick := builtin.Infallible(nthArgument)
	if kind := c.Args[0].Type.Kind; kind != types.Char && kind != types.Varchar {
		converting(1, intType)(c)
		pick(c)
		return
	}
	c.Lenient = true
	builtin.Reading(1, types.Int, func(text types.Value) (types.Value, *dialects.Fault) {
		if text.IsNull() {
			return text, nil
		}
		if !readsAs(text.Text(), types.Int) {
			return types.Value{}, notPosition
		}
		return textToNumber(intType)(text)
	}, pick)(c)
}

var notPosition = kernel.Invalid("The position must be an integer, with no fraction and no spaces.")

func nthArgument(args []types.Value) types.Value {
	if position := args[0].Int(); 0 < position && position < int64(len(args)) {
		return args[position]
	}
	return types.Value{}
}

// field finds the first argument among the others. Values of different types are never equal here.
func field(c *builtin.Call) {
	for i := range c.Args {
		only("a scalar", func(kind types.Kind) bool { return !kind.IsContainer() }, i+1)(c)
	}
	typed := asLiterals(c.Args)
	c.SeesNull = true
	builtin.Infallible(func(args []types.Value) types.Value {
		for i := 1; i < len(args) && !args[0].IsNull(); i++ {
			if typed[i].Type.Kind == typed[0].Type.Kind && types.Compare(args[0], args[i]) == 0 {
				return types.NewInt(int64(i))
			}
		}
		return types.NewInt(0)
	})(c)
}
