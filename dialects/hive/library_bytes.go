package hive

import (
	"crypto/sha256"
	"encoding/base64"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func libraryBytes(t *builtin.Table) {
	hasBytes := func(kind types.Kind) bool { return kind.IsText() || kind == types.Binary }
	textOrBytes := only("text or BINARY", hasBytes, 1)
	t.Scalar("hex", "BIGINT -> STRING", builtin.InBase(16))
	t.Scalar("hex", "STRING|BINARY -> STRING", builtin.Text(builtin.UpperHex))
	t.Scalar("unhex", "STRING -> BINARY?", builtin.Pure(unhex))
	t.Scalar("base64", "BINARY -> STRING", builtin.Text(builtin.Base64))
	t.Scalar("unbase64", "STRING -> BINARY", builtin.Text(unbase64))
	t.Scalar("md5", "STRING|BINARY -> STRING", builtin.MD5)
	t.Scalar("sha sha1", "STRING|BINARY -> STRING", builtin.SHA1)
	t.Scalar("sha2", "STRING|BINARY, INT -> STRING?", textOrBytes, onlyIntegers(2),
		builtin.NeedsConstant(2, "the length"), builtin.SHA2(builtin.Null), sha1ForLengthOne)
	t.Scalar("crc32", "STRING|BINARY -> BIGINT", builtin.CRC32)
	t.Scalar("mask_hash", "ANY -> STRING", builtin.HexDigest(sha256.New), onlyOfString)
	t.Scalar("mask_hash", "ANY, ANY, [ANY...] -> STRING", onlyOfString)
	t.Scalar("hash", "[ANY...] -> INT!", hash)

	t.Scalar("encode", "STRING, STRING -> BINARY", onlyText(1, 2), builtin.Unary(kernel.Identity))
	t.Scalar("decode", "BINARY, STRING -> STRING", onlyText(2), builtin.Unary(kernel.Identity),
		builtin.When(builtin.NotUTF8, builtin.Fails("The bytes are not UTF-8.")))
	notUTF8 := func(args []types.Value) bool { return !strings.EqualFold(args[1].Text(), "UTF-8") }
	t.Refine("encode decode", builtin.When(notUTF8, builtin.Unknown("castctl encodes and decodes only UTF-8.")))
}

// sha1ForLengthOne follows Hive, which asks Java for the digest named "SHA-" and the length.
func sha1ForLengthOne(c *builtin.Call) {
	sha2 := c.Eval
	builtin.SHA1(c)
	builtin.Around(func(sha1 dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
		if args[1].Int() == 1 {
			return sha1(args[:1])
		}
		return sha2(args)
	})(c)
}

// onlyOfString leaves a call untyped unless its first argument is a STRING, since masks treat each type apart.
func onlyOfString(c *builtin.Call) {
	if c.Args[0].Type.Kind != types.String {
		c.Binding = dialects.Binding{}
	}
}

// unhex reads each pair of characters as Java reads a number, so a pair may have a sign.
func unhex(text types.Value) types.Value {
	digits := strings.Repeat("0", len(text.Text())%2) + text.Text()
	decoded := make([]byte, len(digits)/2)
	for i := range decoded {
		number, err := strconv.ParseInt(digits[2*i:2*i+2], 16, 16)
		if err != nil {
			return types.Value{}
		}
		decoded[i] = byte(number)
	}
	return types.NewText(string(decoded))
}

// unbase64 reads both alphabets, skips any other character, and stops at the first =.
func unbase64(text string) string {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	text, _, _ = strings.Cut(text, "=")
	text = strings.Map(func(char rune) rune {
		if strings.ContainsRune(alphabet, char) {
			return char
		}
		return -1
	}, strings.NewReplacer("-", "+", "_", "/").Replace(text))
	if len(text)%4 == 1 {
		text = text[:len(text)-1]
	}
	decoded, _ := base64.RawStdEncoding.DecodeString(text)
	return string(decoded)
}

func hash(c *builtin.Call) {
	row, _ := kernel.Struct(asLiterals(c.Args))
	if row.Type.Contains(types.IntervalDayTime) || row.Type.Contains(types.TimestampLTZ) {
		return
	}
	c.SeesNull = true
	builtin.Infallible(func(args []types.Value) types.Value {
		return types.NewInt(int64(hashCode(row.Type, types.NewList(args))))
	})(c)
}

// hashCode is ObjectInspectorUtils.hashCode.
func hashCode(t types.Type, v types.Value) int32 {
	fold := func(bits int64) int32 { return int32(bits ^ int64(uint64(bits)>>32)) }
	var code int32
	switch kind := t.Kind; {
	case v.IsNull():
	case kind == types.BigInt:
		code = fold(v.Int())
	case kind == types.Float && math.IsNaN(v.Float()):
		code = 0x7fc00000 // Java gives every NaN the same bits.
	case kind == types.Double && math.IsNaN(v.Float()):
		code = fold(0x7ff8 << 48)
	case kind == types.Float:
		code = int32(math.Float32bits(float32(v.Float())))
	case kind == types.Double:
		code = fold(int64(math.Float64bits(v.Float())))
	case kind == types.Decimal:
		code = decimalHashCode(hivelike.Trimmed(v))
	case kind == types.String:
		code = bytesHashCode(0, v.Text())
	case kind.IsText() || kind == types.Binary:
		code = bytesHashCode(1, v.Text())
	case kind == types.Date:
		seconds, _ := v.Moment()
		code = int32(seconds / kernel.SecondsPerDay)
	case kind.IsTemporal():
		seconds, nanos := v.Moment()
		code = fold(seconds<<30 | nanos)
	case kind == types.Map:
		for entry := range slices.Chunk(v.List(), 2) {
			code += hashCode(t.Key(), entry[0]) ^ hashCode(t.Element(), entry[1])
		}
	case kind.IsContainer():
		for i, item := range v.List() {
			code = 31*code + hashCode(t.MemberAt(i), item)
		}
	default:
		code = int32(v.Int())
	}
	return code
}

func bytesHashCode(code int32, text string) int32 {
	for _, char := range []byte(text) {
		code = 31*code + int32(int8(char))
	}
	return code
}

// decimalHashCode is that of Java's BigDecimal, which goes through the digits 32 bits at a time.
func decimalHashCode(v types.Value) int32 {
	const wordBits = 32
	digits := kernel.Unscaled(v, kernel.Scale(v)).MathBigInt()
	digits.Abs(digits)
	var code int32
	for shift := digits.BitLen() / wordBits * wordBits; shift >= 0; shift -= wordBits {
		word := new(big.Int).Rsh(digits, uint(shift))
		code = 31*code + int32(word.And(word, big.NewInt(math.MaxUint32)).Int64())
	}
	return 31*code*int32(kernel.Sign(v)) + int32(kernel.Scale(v))
}
