package types

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// Compare is a total order on the values of one type, for sorting and grouping.
// NULL is first and equals NULL; NaN is last and equals NaN; text orders by bytes.
// What SQL's = and < make of NULL and NaN is for the dialect to decide.
func Compare(a, b Value) int {
	if a.IsNull() || b.IsNull() {
		return cmp.Compare(a.tag.form(), b.tag.form()) // NULL has the least form.
	}
	switch a.tag.form() {
	case wordForm, bigForm:
		return compareExact(a, b)
	case floatForm:
		// cmp.Compare puts NaN first; negating both sides and the result puts it last.
		return -cmp.Compare(-a.Float(), -b.Float())
	case textForm:
		return strings.Compare(a.Text(), b.Text())
	case listForm:
		return slices.CompareFunc(a.List(), b.List(), Compare)
	case jsonForm:
		return slices.Compare(AppendKey(nil, a), AppendKey(nil, b))
	default:
		return cmp.Or(cmp.Compare(a.word, b.word), cmp.Compare(a.tag.extra(), b.tag.extra()))
	}
}

func compareExact(a, b Value) int {
	if a.tag == b.tag && a.tag.form() == wordForm {
		return cmp.Compare(a.word, b.word)
	}
	var aScratch, bScratch apd.Decimal
	return a.Decimal(&aScratch).Cmp(b.Decimal(&bScratch))
}

// AppendKey appends bytes that are equal for two values exactly when Compare finds them equal.
func AppendKey(key []byte, v Value) []byte {
	switch v.tag.form() {
	case wordForm:
		// Trailing fraction zeros are dropped, so that 1.50 has the key of 1.5.
		for v.tag.extra() > 0 && v.word%10 == 0 {
			v.word /= 10
			v.tag = newTag(wordForm, v.tag.extra()-1)
		}
	case bigForm:
		reduced, _ := new(apd.Decimal).Reduce((*apd.Decimal)(v.ref))
		v = NewBigDecimal(reduced) // Without its zeros, it may fit a word.
		if v.tag.form() == bigForm {
			return appendText(append(key, byte(bigForm)), reduced.Text('e'))
		}
	case floatForm:
		// Both zeros share one key, as do all NaNs.
		if v.Float() == 0 {
			v.word = 0
		} else if math.IsNaN(v.Float()) {
			v = NewFloat(math.NaN())
		}
	case textForm:
		return appendText(append(key, byte(textForm)), v.Text())
	case listForm:
		key = binary.AppendVarint(append(key, byte(listForm)), v.word)
		for _, item := range v.List() {
			key = AppendKey(key, item)
		}
		return key
	case jsonForm:
		return appendJSONKey(append(key, byte(jsonForm)), v.JSON())
	}
	key = binary.LittleEndian.AppendUint64(append(key, byte(v.tag.form())), uint64(v.word))
	return binary.AppendVarint(key, int64(v.tag.extra()))
}

func appendText(key []byte, text string) []byte {
	return append(binary.AppendVarint(key, int64(len(text))), text...)
}

func appendJSONKey(key []byte, node *JSONNode) []byte {
	key = appendText(append(key, byte(node.Kind)), node.Text)
	key = binary.AppendVarint(key, int64(len(node.Items)))
	for _, name := range node.Keys {
		key = appendText(key, name)
	}
	for _, item := range node.Items {
		key = appendJSONKey(key, item)
	}
	return key
}
