// Package eight reads text eight bytes at a time, for the code that runs on every cell of a data file.
package eight

const eachByte = 0x0101010101010101

// Bytes packs the first eight bytes of text into a word, with the first in the lowest place.
func Bytes(text string) uint64 {
	_ = text[7] // One bounds check lets the compiler load all eight at once.
	return uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}

// AreDigits reports whether every byte is 0 to 9: adding 118 then leaves its high bit clear.
func AreDigits(values uint64) bool { return (values|(values+118*eachByte))&(0x80*eachByte) == 0 }

// Pairs puts in each byte the two-digit number that starts there.
func Pairs(digits uint64) uint64 { return digits*10 + digits>>8 }

// valueOf gives the number that eight digits spell, by joining neighbours into pairs, fours and then the whole.
func valueOf(digits uint64) int64 {
	pairs := Pairs(digits) & 0x00ff00ff00ff00ff
	fours := ((pairs * (100<<16 + 1)) >> 16) & 0x0000ffff0000ffff
	return int64((fours * (10000<<32 + 1)) >> 32)
}

// Number reads [-]digits[.digits] with at most 18 characters after the sign, as coefficient / 10^scale.
func Number(text string) (coefficient int64, scale int, ok bool) {
	const longest, zeros = 18, '0' * eachByte
	sign := int64(1)
	if len(text) > 1 && text[0] == '-' {
		sign = -1
		text = text[1:]
	}
	if 8 <= len(text) && len(text) <= 16 {
		// The shift drops those of the first eight digits that are also among the last eight.
		first := (Bytes(text) ^ zeros) << (8 * uint(16-len(text)))
		last := Bytes(text[len(text)-8:]) ^ zeros
		if AreDigits(first) && AreDigits(last) {
			return sign * (valueOf(first)*1e8 + valueOf(last)), 0, true
		}
	}
	if text == "" || len(text) > longest {
		return 0, 0, false
	}
	for i := range len(text) {
		if digit := uint64(text[i]) - '0'; digit <= 9 {
			coefficient = coefficient*10 + int64(digit)
		} else if text[i] == '.' && scale == 0 && i > 0 && i < len(text)-1 {
			scale = len(text) - i - 1
		} else {
			return 0, 0, false
		}
	}
	return sign * coefficient, scale, true
}
