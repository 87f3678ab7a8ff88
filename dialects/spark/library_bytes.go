package spark

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func libraryBytes(t *builtin.Table) {
	t.Scalar("md5", "BINARY -> STRING", builtin.MD5)
	t.Scalar("sha sha1", "BINARY -> STRING", builtin.SHA1)
	t.Scalar("sha2", "BINARY, INT -> STRING?", builtin.SHA2(builtin.Null))
	t.Scalar("crc32", "BINARY -> BIGINT", builtin.CRC32)
	t.Scalar("hex", "BIGINT -> STRING", builtin.InBase(16))
	t.Scalar("hex", "BYTES -> STRING", builtin.Text(builtin.UpperHex))
	t.Scalar("unhex", "STRING -> BINARY?", builtin.Pure(unhex))
	t.Scalar("base64", "BINARY -> STRING", builtin.Text(base64Lines))
	t.Scalar("unbase64", "STRING -> BINARY",
		builtin.Unbase64{Invalid: builtin.Unknown("castctl reads only well-formed Base64.")}.Body)
	t.Scalar("encode", "STRING, STRING -> BINARY", builtin.Eval(asUTF8))
	t.Scalar("hash", "ANY... -> INT!", hashing(murmur3))
	t.Scalar("xxhash64", "ANY... -> BIGINT!", hashing(xxHash))
}

func unhex(digits types.Value) types.Value {
	if bytes, ok := kernel.Unhex(digits.Text()); ok {
		return types.NewText(bytes)
	}
	return types.Value{}
}

// base64Lines breaks the text into lines, as MIME does.
func base64Lines(bytes string) string {
	const bytesPerLine = 57
	var lines []string
	for line := range slices.Chunk([]byte(bytes), bytesPerLine) {
		lines = append(lines, builtin.Base64(string(line)))
	}
	return strings.Join(lines, "\r\n")
}

var otherEncoding = kernel.NotEvaluated("castctl encodes and decodes only valid UTF-8.")

func asUTF8(args []types.Value) (types.Value, *dialects.Fault) {
	name := strings.ToUpper(args[1].Text())
	if (name != "UTF-8" && name != "UTF8") || builtin.NotUTF8(args) {
		return types.Value{}, otherEncoding
	}
	return args[0], nil
}

// decodeBytes binds decode(bytes, character set). With more arguments, decode is a CASE.
func (d *dialect) decodeBytes(args []dialects.Operand) (dialects.Binding, *diag.Error) {
	if err := kernel.Arity("decode", args, 2, kernel.Many); err != nil {
		return dialects.Binding{}, err
	}
	if !d.accepts(args[0].Type, types.Of(types.Binary)) {
		return dialects.Binding{}, d.badArgument("decode", args[0], "With two arguments, it takes BINARY.")
	}
	binding, err := d.onText("decode", args, stringType, asUTF8)
	return propagatingNull(binding), err
}

// hasher mixes some bytes into a hash.
type hasher func(bytes []byte, seed int64) int64

// hashing feeds each argument, and each member of a container, to a hash in turn. It passes over NULLs.
func hashing(mix hasher) builtin.Body {
	const seed = 42
	return func(c *builtin.Call) {
		all := types.StructOf()
		for i, t := range c.Types {
			if t.Contains(types.Map) {
				c.RefuseArgument(i+1, kernel.FromSource("Equal maps could have different hashes. Use map_entries."))
			}
			all.Members = append(all.Members, types.Field{Type: t})
		}
		c.SeesNull = true
		builtin.Infallible(func(args []types.Value) types.Value {
			return types.NewInt(mix.value(all, types.NewList(args), seed))
		})(c)
	}
}

func (mix hasher) value(t types.Type, v types.Value, seed int64) int64 {
	switch {
	case v.IsNull():
		return seed
	case !t.Kind.IsContainer():
		return mix(hashedBytes(t, v), seed)
	}
	for i, item := range v.List() {
		seed = mix.value(t.MemberAt(i), item, seed)
	}
	return seed
}

// hashedBytes gives the bytes in which Spark holds a scalar.
func hashedBytes(t types.Type, v types.Value) []byte {
	const digitsInLong = 18
	word := func(number int64, size int) []byte {
		return binary.LittleEndian.AppendUint64(nil, uint64(number))[:size]
	}
	switch kind := t.Kind; {
	case kind.IsFloat():
		return floatBytes(v.Float(), kind)
	case kind == types.Decimal && t.Precision <= digitsInLong:
		return word(kernel.Unscaled(v, t.Scale).Int64(), 8)
	case kind == types.Decimal:
		return twosComplement(kernel.Unscaled(v, t.Scale).MathBigInt())
	case kind == types.Date:
		seconds, _ := v.Moment()
		return word(seconds/kernel.SecondsPerDay, 4)
	case kind.IsTimestamp() || kind == types.IntervalDayTime:
		return word(kernel.Microseconds(v), 8)
	case kind == types.BigInt:
		return word(v.Int(), 8)
	case kind.IsText() || kind == types.Binary:
		return []byte(v.Text())
	default:
		return word(v.Int(), 4)
	}
}

// floatBytes gives both zeros one form, and every NaN that of Java.
func floatBytes(f float64, kind types.Kind) []byte {
	const javaNaN = 0x7ff8 << 48
	switch {
	case f == 0:
		f = 0
	case math.IsNaN(f):
		f = math.Float64frombits(javaNaN)
	}
	if kind == types.Float {
		return binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(f)))
	}
	return binary.LittleEndian.AppendUint64(nil, math.Float64bits(f))
}

// twosComplement gives the fewest bytes that hold a number and its sign, the highest first.
func twosComplement(number *big.Int) []byte {
	if number.Sign() >= 0 {
		return number.FillBytes(make([]byte, number.BitLen()/8+1))
	}
	bytes := twosComplement(new(big.Int).Not(number))
	for i := range bytes {
		bytes[i] = ^bytes[i]
	}
	return bytes
}

// murmur3 is Spark's variant of Murmur3, which takes each of the last one to three bytes as a block of its own.
func murmur3(bytes []byte, seed int64) int64 {
	hash := uint32(seed)
	for rest := bytes; len(rest) > 0; {
		block, size := uint32(int8(rest[0])), 1
		if len(rest) >= 4 {
			block, size = binary.LittleEndian.Uint32(rest), 4
		}
		hash ^= bits.RotateLeft32(block*0xcc9e2d51, 15) * 0x1b873593
		hash = bits.RotateLeft32(hash, 13)*5 + 0xe6546b64
		rest = rest[size:]
	}
	hash ^= uint32(len(bytes))
	hash = (hash ^ hash>>16) * 0x85ebca6b
	hash = (hash ^ hash>>13) * 0xc2b2ae35
	return int64(int32(hash ^ hash>>16))
}

func xxHash(bytes []byte, seed int64) int64 {
	digest := xxhash.NewWithSeed(uint64(seed))
	_, _ = digest.Write(bytes) // Writing to a hash never fails.
	return int64(digest.Sum64())
}
