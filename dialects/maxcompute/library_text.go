package maxcompute

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func libraryText(t *builtin.Table) {
	onlyASCII := builtin.When(builtin.NotASCII, unstated)
	t.Include(groups.HiveText)
	t.Refine("lower upper", builtin.When(builtin.CasedBeyondASCII, unstated))
	t.Refine("reverse", onlyASCII)
	t.Alias("lower", "tolower")
	t.Alias("upper", "toupper")
	t.Alias("sha1", "sha")

	t.Scalar("concat_ws", "STRING, STRING... -> STRING; STRING, ARRAY -> STRING", concatWS)
	t.Scalar("length", "STRING -> BIGINT", builtin.Unary(kernel.CharLength),
		builtin.When(notUTF8, builtin.Outcome{Value: types.NewInt(-1)}))
	t.Scalar("lengthb", "STRING -> BIGINT", builtin.Unary(kernel.ByteLength))
	t.Scalar("length lengthb", "BINARY -> BIGINT", builtin.Unary(kernel.ByteLength),
		builtin.Assuming("The length of a BINARY is its bytes, as in Hive."))
	t.Scalar("substr substring", "STRING, BIGINT, [BIGINT] -> STRING", builtin.Substring, fromZero)
	t.Scalar("substr substring", "BINARY, BIGINT, [BIGINT] -> STRING", builtin.Substring, fromZero, onlyASCII)
	t.Refine("substring", builtin.When(builtin.Below(3, 1), builtin.Fails("The length must be greater than 0.")))
	t.Scalar("replace", "STRING, STRING, STRING -> STRING", builtin.Replace(false),
		builtin.When(builtin.Empty(2), unstated))
	t.Scalar("repeat", "STRING, BIGINT -> STRING", builtin.Repeat, builtin.When(builtin.Below(2, 0), unstated))
	t.Scalar("space", "BIGINT -> STRING", builtin.Spaces, builtin.When(builtin.Below(1, 0), unstated))
	t.Scalar("lpad", "STRING, INT|BIGINT, STRING -> STRING", builtin.Pad(true))
	t.Scalar("rpad", "STRING, INT|BIGINT, STRING -> STRING", builtin.Pad(false))
	t.Refine("lpad rpad", builtin.When(builtin.Empty(3), unstated), builtin.When(builtin.Below(2, 0), unstated),
		builtin.When(builtin.Zero(2), builtin.Null))
	t.Scalar("ascii", "STRING -> BIGINT", builtin.FirstByte, onlyASCII)
	t.Scalar("chr", "BIGINT|DOUBLE -> STRING", chr)
	t.Scalar("instr", "STRING, STRING, [BIGINT], [BIGINT] -> BIGINT",
		builtin.Position{TextAt: 1, StartAt: 3, OccurrenceAt: 4, Backwards: true}.Body, onlyASCII,
		builtin.When(builtin.Zero(3), unstated),
		builtin.When(builtin.Below(4, 1), builtin.Fails("The appearance is counted from 1.")))
	t.Scalar("find_in_set", "STRING, STRING, [STRING] -> BIGINT", builtin.FindInSet,
		builtin.When(builtin.Empty(3), unstated))
	t.Scalar("char_matchcount", "STRING, STRING -> BIGINT", builtin.Eval(matchCount),
		builtin.When(notUTF8, builtin.Outcome{Value: types.NewInt(0)}))
	t.Scalar("split_part", "STRING, STRING, BIGINT, [BIGINT] -> STRING", builtin.Eval(splitPart),
		builtin.NeedsConstant(2, "the separator"), builtin.NeedsConstant(3, "the position"),
		builtin.NeedsConstant(4, "the position"),
		builtin.When(builtin.Below(3, 1), builtin.Fails("Parts are counted from 1.")))
	t.Scalar("keyvalue", "STRING, STRING -> STRING?; STRING, STRING, STRING, STRING -> STRING?", builtin.Eval(keyValue))
	t.Scalar("unhex", "STRING -> BINARY?", builtin.Unary(unhex))
	t.Scalar("unbase64", "STRING -> BINARY", builtin.Unbase64{Invalid: unstated}.Body)
	t.Scalar("url_encode", "STRING, [STRING] -> STRING", builtin.Text(builtin.URLEncode),
		builtin.When(otherEncoding, onlyUTF8))
	t.Scalar("url_decode", "STRING, [STRING] -> STRING?", builtin.URLDecode(unstated), builtin.Around(decodedInUTF8))
	t.Scalar("parse_url", "STRING, STRING, [STRING] -> STRING?", parseURL().Body)
	t.Scalar("initcap", "STRING -> STRING", builtin.Capitalize(isNotSpace),
		builtin.When(builtin.CasedBeyondASCII, unstated))
	t.Scalar("soundex", "STRING -> STRING", builtin.Text(builtin.Soundex), onlyASCII)
	t.Scalar("locate", "STRING, STRING, [BIGINT] -> BIGINT", builtin.Position{TextAt: 2, StartAt: 3}.Body,
		builtin.When(builtin.Below(3, 1), unstated))
	t.Scalar("encode", "STRING, STRING -> BINARY", builtin.Unary(kernel.Identity),
		builtin.When(otherEncoding, onlyUTF8))
	t.Scalar("sha2", "STRING|BINARY, BIGINT -> STRING?", builtin.SHA2(builtin.Null))
	t.Scalar("crc32", "STRING|BINARY -> BIGINT", builtin.CRC32)

	t.Scalar("is_encoding", "STRING, STRING, STRING -> BOOLEAN")
	t.Scalar("hash", "ANY... -> BIGINT!")
	t.Scalar("mask_hash", "ANY -> STRING?")
	t.Scalar("get_idcard_age", "STRING -> BIGINT?")
	t.Scalar("get_idcard_birthday", "STRING -> DATETIME?")
	t.Scalar("get_idcard_sex", "STRING -> STRING?")
	t.Scalar("unique_id get_user_id", "-> STRING!", builtin.Volatile)
	t.Scalar("max_pt", "STRING -> STRING", builtin.Volatile)
	t.Scalar("table_exists", "STRING -> BOOLEAN", builtin.Volatile)
	t.Scalar("partition_exists", "STRING, STRING... -> BOOLEAN", builtin.Volatile)
	t.Scalar("sample", "BIGINT, [BIGINT], [ANY...] -> BOOLEAN", builtin.Volatile)

	t.Refine("length lengthb instr find_in_set hash", builtin.Counting)
	t.Note("split_part", "The result is empty text if the text has too few parts.")
	t.Include(libraryOthers)
}

func parseURL() builtin.ParseURL {
	return builtin.ParseURL{
		AnyCase: true,
		BadPart: builtin.Fails("The part must be HOST, PATH, QUERY, REF, PROTOCOL, AUTHORITY, FILE or USERINFO."),
		Unusual: builtin.Unknown("The manual does not say which addresses are valid. The others are an error."),
		Missing: builtin.Null.Assuming("A part that the address lacks is NULL, as in Hive."),
	}
}

func notUTF8(args []types.Value) bool {
	return slices.ContainsFunc(args, func(v types.Value) bool { return !utf8.ValidString(v.Text()) })
}

var nullInArray = assumed("CONCAT_WS skips a NULL inside an array, as the Hive-compatible edition skips a NULL.")

func concatWS(c *builtin.Call) {
	if c.Types[1].Kind == types.Array {
		item := c.Types[1].Element().Kind
		if !item.IsText() && item != types.Null {
			c.RefuseArgument(2, kernel.Reported("It takes only ARRAY<STRING>. Write CAST(x AS ARRAY<STRING>)."))
			return
		}
	}
	if c.FollowsHive() {
		c.Eval = kernel.ConcatSkippingNulls
		c.SeesNull = true
		return
	}
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		joined, metNull, fault := kernel.Join(args[0].Text(), args[1:])
		if metNull && fault == nil {
			fault = nullInArray
		}
		return joined, fault
	}
}

// fromZero makes position 0 the first character in the Hive-compatible edition. In the others it gives empty text.
func fromZero(c *builtin.Call) {
	if c.FollowsHive() {
		builtin.Around(builtin.ZeroIsFirst)(c)
	}
}

func isNotSpace(char rune) bool { return !unicode.IsSpace(char) }

func chr(c *builtin.Call) {
	fromFloat := c.Types[0].Kind.IsFloat()
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		code := float64(args[0].Int())
		if fromFloat {
			code = math.Trunc(args[0].Float())
		}
		if 0 <= code && code < utf8.RuneSelf {
			return types.NewText(string(rune(code))), nil
		}
		return types.Value{}, kernel.NotEvaluated("castctl knows only the codes from 0 to 127.")
	}
}

// matchCount counts the characters of the first text that the second one holds.
func matchCount(args []types.Value) (types.Value, *dialects.Fault) {
	present := map[rune]bool{}
	for _, char := range args[1].Text() {
		present[char] = true
	}
	var count int64
	for _, char := range args[0].Text() {
		if present[char] {
			count++
		}
	}
	return types.NewInt(count), nil
}

// splitPart is split_part(text, separator, first, [last]).
func splitPart(args []types.Value) (types.Value, *dialects.Fault) {
	separator := args[1].Text()
	first, last := args[2].Int(), args[len(args)-1].Int()
	switch {
	case last < first:
		return unstated.Result()
	case separator == "":
		return args[0], nil
	}
	parts := strings.Split(args[0].Text(), separator)
	count := int64(len(parts))
	return types.NewText(strings.Join(parts[min(first-1, count):min(last, count)], separator)), nil
}

var separatorTwice = kernel.NotEvaluated("The manual leaves undefined a pair that holds its separator twice.")

// keyValue is keyvalue(text, [between pairs, within a pair], key).
func keyValue(args []types.Value) (types.Value, *dialects.Fault) {
	key := args[len(args)-1].Text()
	between, within := ";", ":"
	if len(args) > 2 {
		between, within = args[1].Text(), args[2].Text()
	}
	if between == "" || within == "" {
		return unstated.Result()
	}
	for pair := range strings.SplitSeq(args[0].Text(), between) {
		name, value, found := strings.Cut(pair, within)
		if !found || name != key {
			continue
		}
		if strings.Contains(value, within) {
			return types.Value{}, separatorTwice
		}
		return types.NewText(value), nil
	}
	return types.Value{}, nil
}

var notHex = kernel.BadArgument("The text holds a character that is no hex digit.").With(dialects.WarnsOfNull)

func unhex(v types.Value) (types.Value, *dialects.Fault) {
	if bytes, ok := kernel.Unhex(v.Text()); ok {
		return types.NewText(bytes), nil
	}
	return types.Value{}, notHex
}

var onlyUTF8 = builtin.Unknown("castctl knows only well-formed UTF-8 here, and the ASCII part of GBK.")

// otherEncoding holds if the second argument names an encoding in which the text differs from its UTF-8.
func otherEncoding(args []types.Value) bool {
	if len(args) < 2 || strings.EqualFold(args[1].Text(), "UTF-8") {
		return false
	}
	return !strings.EqualFold(args[1].Text(), "GBK") || builtin.NotASCII(args)
}

// decodedInUTF8 leaves unknown a decoded text that would differ in the encoding that the call names.
func decodedInUTF8(decode dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	text, fault := decode(args)
	if otherEncoding(append([]types.Value{text}, args[1:]...)) {
		return onlyUTF8.Result()
	}
	return text, fault
}
