package kernel

import (
	"math"
	"strconv"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/eight"
	"github.com/castctl/castctl/types"
)

// NumberSyntax is a grammar for numbers in text. Digits and a leading minus are always allowed.
type NumberSyntax struct {
	Blanks   Blanks // allowed on both sides
	Plus     bool
	Fraction bool // 1.5, 1. and .5
	Exponent bool
	Prefix   bool // anything may follow the number
	// Special reads the words for infinity and NaN, without their sign, into a float.
	Special func(word string) (float64, bool)
	// Invalid is the fault for text that does not match.
	Invalid *dialects.Fault
}

// scan reads a number, and gives the part of the text that it takes up. It reports false if the grammar refuses it.
func (s *NumberSyntax) scan(text string) (number numeral, matched string, ok bool) {
	text = s.Blanks.Trim(text)
	number, rest := scanNumeral(text)
	signAllowed := s.Plus || number.sign != '+'
	pointAllowed := s.Fraction || !number.hasPoint
	exponentAllowed := s.Exponent || !number.hasExponentPart
	restAllowed := s.Prefix || rest == ""
	ok = number.valid && signAllowed && pointAllowed && exponentAllowed && restAllowed
	return number, text[:len(text)-len(rest)], ok
}

// Exact converts text to an integer or decimal type.
func (s NumberSyntax) Exact(to types.Type, rounding Rounding) dialects.Convert {
	// The closure holds one pointer, since it would copy every variable that it holds at each call.
	reader := &exactReader{
		general:  s.exactByGrammar(to, rounding),
		bounds:   NewRange(to),
		rounding: rounding,
		fraction: s.Fraction,
	}
	return func(v types.Value) (types.Value, *dialects.Fault) {
		coefficient, scale, isPlain := eight.Number(v.Text())
		if !isPlain || (scale > 0 && !reader.fraction) {
			return reader.general(v)
		}
		number := types.NewDecimal(coefficient, scale)
		if scale == reader.bounds.scale && reader.bounds.holdsWord(coefficient) {
			return number, nil
		}
		return reader.bounds.Check(Rescale(number, reader.bounds.scale, reader.rounding))
	}
}

// exactReader is what Exact needs to know.
type exactReader struct {
	general  dialects.Convert
	bounds   Range
	rounding Rounding
	fraction bool
}

// exactByGrammar is Exact without the shortcut for plain numbers.
func (s NumberSyntax) exactByGrammar(to types.Type, rounding Rounding) dialects.Convert {
	wholeDigits := to.WholeDigits()
	bounds := NewRange(to)
	return func(v types.Value) (types.Value, *dialects.Fault) {
		number, _, ok := s.scan(v.Text())
		if !ok {
			return types.Value{}, s.Invalid
		}
		// The first test is the cheaper, but counts leading zeros.
		if len(number.whole)+number.exponent > wholeDigits && number.wholeDigits() > wholeDigits {
			return types.Value{}, bounds.Overflow
		}
		return bounds.Check(number.value(to.Scale, rounding))
	}
}

// Float converts text to the nearest FLOAT or DOUBLE. Overflow gives an infinity.
func (s NumberSyntax) Float(kind types.Kind) dialects.Convert {
	size := FloatBits(kind)
	return func(v types.Value) (types.Value, *dialects.Fault) {
		coefficient, scale, isPlain := eight.Number(v.Text())
		allowed := isPlain && (scale == 0 || s.Fraction)
		// Zero is left to strconv, which keeps the sign of -0.
		if allowed && kind == types.Double && coefficient != 0 && magnitude(coefficient) < exactInDouble {
			return types.NewFloat(NearestFloat(types.NewDecimal(coefficient, scale), kind)), nil
		}
		if _, matched, ok := s.scan(v.Text()); ok {
			nearest, _ := strconv.ParseFloat(matched, size)
			return types.NewFloat(nearest), nil
		}
		if special, ok := s.signedSpecial(v.Text()); ok {
			return types.NewFloat(special), nil
		}
		return types.Value{}, s.Invalid
	}
}

// signedSpecial reads a word for infinity or NaN, with any sign.
func (s *NumberSyntax) signedSpecial(text string) (float64, bool) {
	if s.Special == nil {
		return 0, false
	}
	word, negative := strings.CutPrefix(s.Blanks.Trim(text), "-")
	if negative {
		special, ok := s.Special(word)
		return -special, ok
	}
	if s.Plus {
		word = strings.TrimPrefix(word, "+")
	}
	return s.Special(word)
}

// JavaSpecials reads Infinity and NaN in exactly that case.
func JavaSpecials(word string) (float64, bool) {
	if word == "Infinity" {
		return math.Inf(1), true
	}
	return math.NaN(), word == "NaN"
}

// CSpecials reads inf, infinity and nan in any case.
func CSpecials(word string) (float64, bool) {
	if strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") {
		return math.Inf(1), true
	}
	return math.NaN(), strings.EqualFold(word, "nan")
}
