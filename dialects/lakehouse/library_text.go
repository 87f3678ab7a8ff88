package lakehouse

import (
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/dialects/internal/regex"
	"github.com/castctl/castctl/types"
)

func libraryText(t *builtin.Table) {
	t.Include(groups.HiveText)
	t.Alias("lower", "lcase")
	t.Alias("upper", "ucase")
	t.Alias("trim", "btrim")

	t.Scalar("base64", "STRING -> STRING", builtin.Text(builtin.Base64))
	t.Scalar("char_length character_length", "STRING -> INT", builtin.Unary(kernel.CharLength))
	t.Alias("octet_length", "lengthb")
	t.Scalar("substr substring", "STRING, BIGINT, [BIGINT] -> STRING", builtin.Substring,
		builtin.Around(builtin.ZeroIsFirst))
	t.Scalar("substr substring", "BINARY, BIGINT, [BIGINT] -> BINARY", builtin.Substring,
		builtin.Around(builtin.ZeroIsFirst), builtin.OnBytes(1))
	t.Scalar("left", "STRING, COUNT -> STRING", builtin.Left)
	t.Scalar("right", "STRING, COUNT -> STRING", builtin.Right)
	t.Scalar("replace", "STRING, STRING, [STRING] -> STRING", builtin.Replace(false), unstatedIf(builtin.Empty(2)))
	t.Scalar("repeat", "STRING, COUNT -> STRING", builtin.Repeat)
	t.Scalar("space", "COUNT -> STRING", builtin.Spaces)
	t.Scalar("lpad", "STRING, COUNT, [STRING] -> STRING", builtin.Pad(true), unstatedIf(builtin.Empty(3)),
		builtin.When(longerThanAsked, builtin.Unknown("The manual leaves longer text whole, where Spark cuts it.")))
	t.Scalar("rpad", "STRING, COUNT, [STRING] -> STRING", builtin.Pad(false), unstatedIf(builtin.Empty(3)))
	t.Scalar("strpos", "STRING, STRING, [COUNT] -> INT", builtin.Position{TextAt: 1, OccurrenceAt: 3}.Body)
	t.Scalar("locate position", "STRING, STRING, [COUNT] -> BIGINT", builtin.Position{TextAt: 2, StartAt: 3}.Body)
	t.Scalar("split_part", "STRING, STRING, BIGINT -> STRING", builtin.SplitPart(builtin.Gives("")),
		builtin.When(builtin.Empty(2), builtin.Gives("")),
		builtin.When(builtin.Zero(3), builtin.Fails("Parts are counted from 1, or back from -1.")))
	t.Scalar("hex", "BIGINT -> STRING", builtin.InBase(16), unstatedIf(builtin.Below(1, 0)))
	t.Scalar("unhex", "STRING -> BINARY?", builtin.Unhex(unstatedArgument))
	t.Scalar("unbase64", "STRING -> BINARY", builtin.Unbase64{Invalid: unstatedArgument}.Body)
	t.Scalar("find_in_set", "STRING, STRING -> INT", builtin.FindInSet,
		builtin.When(builtin.Empty(2), builtin.Outcome{Value: types.NewInt(0)}))
	t.Scalar("char", "BIGINT -> STRING", builtin.Character(builtin.Gives("")))
	t.Scalar("chr", "BIGINT -> STRING", builtin.Character(unstatedArgument),
		unstatedIf(builtin.Outside(1, 0, unicode.MaxASCII)))
	t.Scalar("is_ascii", "STRING -> BOOLEAN", unless(builtin.NotASCII))
	t.Scalar("is_utf8", "STRING -> BOOLEAN", unless(builtin.NotUTF8))
	t.Scalar("mask_inner", "STRING, COUNT, COUNT, [STRING] -> STRING", masking(true))
	t.Scalar("mask_outer", "STRING, COUNT, COUNT, [STRING] -> STRING", masking(false))
	t.Scalar("collation_sort_key", "STRING, STRING -> BINARY")

	t.Scalar("url_decode", "STRING -> STRING", builtin.URLDecode(unstatedArgument))
	t.Scalar("parse_url", "STRING, STRING, [STRING] -> STRING?", builtin.ParseURL{
		BadPart: unstatedArgument,
		Unusual: unstatedArgument,
		Missing: builtin.Null.Assuming("A part that the address lacks is NULL, as in Spark."),
	}.Body)

	t.Note("substr substring", "Position 0 is the first character.")
	t.Note("split_part", "The result is empty text if the text has too few parts.")
	t.Note("trim ltrim rtrim", "The second argument is a set of characters to remove.")
	t.Include(libraryAddresses, libraryHashes, librarySystem)
}

func unless(condition builtin.Condition) builtin.Body {
	return builtin.Infallible(func(args []types.Value) types.Value { return types.NewBool(!condition(args)) })
}

var maskExamples = dialects.Doubt(diag.Disputed,
	"The manual says that both margins are kept, and castctl follows that. Its examples show other results.")

// masking hides the characters between two margins, or else those in the margins.
func masking(inner bool) builtin.Body {
	return builtin.Eval(func(args []types.Value) (types.Value, *dialects.Fault) {
		chars, mask := []rune(args[0].Text()), []rune(builtin.TextOr(args, 3, "X"))
		left, right := args[1].Int(), args[2].Int()
		length := int64(len(chars))
		if len(mask) != 1 || min(left, right) < 0 || left > length-right {
			return unstatedArgument.Result()
		}
		for i := range length {
			if isInner := left <= i && i < length-right; isInner == inner {
				chars[i] = mask[0]
			}
		}
		if inner {
			return types.NewText(string(chars)), maskExamples
		}
		return types.NewText(string(chars)), nil
	})
}

// longerThanAsked holds if the text has more characters than the positive length to pad it to.
func longerThanAsked(args []types.Value) bool {
	length := args[1].Int()
	return 0 < length && length < int64(utf8.RuneCountInString(args[0].Text()))
}

// libraryRegexps follows the manual, which names RE2 as the library.
func libraryRegexps(t *builtin.Table) {
	regexps := builtin.Regexps{Flavor: regex.RE2, Replacement: regex.SimpleReplacement("$"), Basis: diag.Assumed}
	nothing := builtin.Gives("").Assuming("Where nothing matches, the result is empty text, as in Spark.")
	extraction := builtin.Extraction{Usual: 1, NoGroup: unstatedArgument, NoMatch: nothing, NoPart: nothing}
	t.Scalar("rlike", "STRING, STRING -> BOOLEAN", regexps.Matches())
	t.Scalar("regexp_replace", "STRING, STRING, STRING, [COUNT] -> STRING", regexps.Replace(builtin.FromPosition),
		unstatedIf(builtin.Below(4, 1)))
	t.Scalar("regexp_extract", "STRING, STRING, [COUNT] -> STRING", regexps.Body(extraction.First))
	t.Scalar("regexp_extract_all", "STRING, STRING, [COUNT] -> ARRAY<STRING>", regexps.Body(extraction.All))
	t.Scalar("regexp_count", "STRING, STRING -> INT", regexps.Body(builtin.OfMatches(builtin.MatchCount)))
	t.Scalar("regexp_instr", "STRING, STRING -> INT", regexps.Body(builtin.OfMatches(builtin.MatchPosition)))
	t.Scalar("split", "STRING, STRING, [COUNT] -> ARRAY<STRING>", regexps.Body(builtin.SplitAtMatches))
	t.Scalar("str_to_map", "STRING, [STRING], [STRING] -> MAP<STRING,STRING>",
		builtin.TextToMap{Flavor: regex.RE2, Within: ":", SameKey: unstatedArgument.Fault}.Body, patternSeparators)
	t.Note("regexp_replace", "The replacement refers to a group as $1.")
	t.Note("split", "The separator is a regular expression.")
}

var readAsPattern = dialects.Doubt(diag.Assumed, "The separators are regular expressions, as in Spark.")

// patternSeparators warns where it matters whether a separator is plain text, which the manual does not say.
func patternSeparators(c *builtin.Call) {
	builtin.Around(func(inner dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
		result, fault := inner(args)
		separators := builtin.TextOr(args, 1, "") + builtin.TextOr(args, 2, "")
		if fault == nil && regexp.QuoteMeta(separators) != separators {
			fault = readAsPattern
		}
		return result, fault
	})(c)
}
