package kernel

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
	"github.com/cockroachdb/apd/v3"
)

// mutated changes, adds or cuts off a few bytes, to stay near the edge of the plain forms.
func mutated(random *rand.Rand, text string) string {
	const alphabet = "0123456789001299-.:/ T+e\xb9\x8a"
	bytes := []byte(text)
	for range random.IntN(4) {
		at := random.IntN(len(bytes))
		char := alphabet[random.IntN(len(alphabet))]
		switch random.IntN(6) {
		case 0:
			bytes = bytes[:at+1]
		case 1:
			bytes = append(bytes, char)
		default:
			bytes[at] = char
		}
	}
	return string(bytes)
}

func TestPlainNumbersAreReadAsAnyOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	seeds := []string{
		"0", "-0.0", "127", "-128", "99.995", "2147483647", "-2147483648",
		"12345678.1234", "999999999999999999", "9007199254740993", "12345678", "-1234567890123",
	}
	targets := []types.Type{
		types.Of(types.TinyInt), types.Of(types.Int), types.Of(types.BigInt),
		types.DecimalOf(4, 2), types.DecimalOf(2, 2), types.DecimalOf(18, 0), types.DecimalOf(38, 4),
	}
	for range 30_000 {
		syntax := NumberSyntax{
			Fraction: random.IntN(4) > 0,
			Prefix:   random.IntN(4) == 0,
			Exponent: true,
			Invalid:  notFinite,
		}
		to := oneOf(random, targets...)
		rounding := oneOf(random, Truncate, HalfUp, HalfEven)
		text := types.NewText(mutated(random, oneOf(random, seeds...)))
		got, gotFault := syntax.Exact(to, rounding)(text)
		want, wantFault := syntax.exactByGrammar(to, rounding)(text)
		if types.Compare(got, want) != 0 || Scale(got) != Scale(want) || !sameFault(gotFault, wantFault) {
			t.Fatalf("%q to %v: got %v, %v; want %v, %v", text.Text(), to, got, gotFault, want, wantFault)
		}
		nearest, err := strconv.ParseFloat(text.Text(), 64)
		double, fault := syntax.Float(types.Double)(text)
		bothRead := err == nil && fault == nil && syntax.Fraction
		if bothRead && math.Float64bits(double.Float()) != math.Float64bits(nearest) {
			t.Fatalf("%q to DOUBLE: got %v, want %v", text.Text(), double.Float(), nearest)
		}
	}
}

func sameFault(a, b *dialects.Fault) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}

func TestPlainTimestampsAreReadAsAnyOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	seeds := []string{"2024-02-29 23:59:59", "1900-02-28", "0001-01-01 00:00:00", "9999-12-31 10:20:30"}
	for range 50_000 {
		syntax := TimeSyntax{
			MinYear:         4,
			MaxYear:         4 + random.IntN(3),
			ShortFields:     random.IntN(2) == 0,
			ClockSeparators: oneOf(random, " ", "T", "T "),
		}
		text := mutated(random, oneOf(random, seeds...))
		got, gotLast, gotRest := syntax.Scan(text, YearField)
		want, wantLast, wantRest := syntax.scanFields(text, YearField)
		if got != want || gotLast != wantLast || gotRest != wantRest {
			t.Fatalf("%q: got %v, %d, %q; want %v, %d, %q", text, got, gotLast, gotRest, want, wantLast, wantRest)
		}
		if v, ok := PlainTimestamp(text); ok && FormatTimestamp(v, 0)[:len(text)] != text {
			t.Fatalf("%q was read as %s", text, FormatTimestamp(v, 0))
		}
	}
}

func TestQuickFormats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10_000 {
		number := types.NewDecimal(int64(random.Uint64())>>random.IntN(64), 1+random.IntN(20))
		if got, want := FormatExact(number, 0), number.Decimal(new(apd.Decimal)).Text('f'); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		wall := types.NewMoment(int64(random.Uint64())>>(22+random.IntN(20)), random.Int64N(1000)*1e6)
		if got, want := FormatDate(wall), GoTime(wall).Format("2006-01-02"); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		want := GoTime(wall).Format("2006-01-02 15:04:05.999")
		if got := FormatTimestamp(wall, TrimmedFraction); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		if civil := CivilOf(wall); types.Compare(civil.Value(), wall) != 0 {
			t.Fatalf("%v does not give back its moment", civil)
		}
	}
}
