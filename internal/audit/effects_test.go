package audit

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

func TestEffectsAgreesWithTheUsualJudgement(t *testing.T) {
	session, err := registry.Engines()[0].Open(dialects.Options{})
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	texts := []string{"1.", "-0", "2024-01-15", "2024-01-15 10:20:30", "2024-01-15 10:20:30.5", "abcd", "5"}
	for range 200 {
		digits := strconv.FormatInt(random.Int64()>>random.IntN(63), 10)
		point := random.IntN(len(digits))
		texts = append(texts, digits, "-"+digits[:point]+"."+digits[point:])
	}
	all := []types.Type{
		types.Of(types.String), {Kind: types.Varchar, Length: 3}, types.Of(types.BigInt), types.DecimalOf(38, 18),
		types.Of(types.Float), types.Of(types.Double), types.Of(types.Date), types.Of(types.DateTime),
	}
	for _, from := range all {
		for _, to := range all {
			effects := effectsOf(session, from, to)
			for i, text := range texts {
				// The result is the nearest value of the other type, or else a different one.
				for _, before := range probe.Read(session, from, text) {
					for _, after := range probe.Read(session, to, text, texts[(i+1)%len(texts)]) {
						want := probe.Change(session, compare.Typed{Type: from, Value: before}, compare.Typed{Type: to, Value: after})
						if got := effects(before, after); got != want {
							t.Errorf("%s from %v to %v: got effect %d, want %d", text, from, to, got, want)
						}
					}
				}
			}
		}
	}
}

func TestEffectsOnTextThatNoSampleHas(t *testing.T) {
	cases := []struct {
		text   string
		to     types.Kind
		result types.Value
		want   probe.Effect
	}{
		{"2024-1-5 8:05", types.Date, types.NewMoment(0, 0), probe.DropsTime},
		{"2024-01-05 00:00:00+08:00", types.Date, types.NewMoment(0, 0), probe.Kept},
		{"n/a", types.Double, types.NewFloat(0), probe.Rounded},
		{"0.0d", types.Double, types.NewFloat(0), probe.Kept},
	}
	for _, test := range cases {
		effects := effectsOf(nil, types.Of(types.String), types.Of(test.to))
		if got := effects(types.NewText(test.text), test.result); got != test.want {
			t.Errorf("%s: got effect %d, want %d", test.text, got, test.want)
		}
	}
}
