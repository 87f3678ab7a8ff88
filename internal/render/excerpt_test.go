package render_test

import (
	"testing"

	"github.com/castctl/castctl/internal/render"
)

func TestShortenKeepsTheMeaningOfSQL(t *testing.T) {
	tests := []struct{ sql, want string }{
		{"a +\n\t b", "a + b"},
		{"'a   b'  ||  \"c  d\"  ||  `e  f`", "'a   b' || \"c  d\" || `e  f`"},
		{`'it\'s  so'  'it''s  so'`, `'it\'s  so' 'it''s  so'`},
		{"a -- it's a\n+ b", "a + b"},
		{"a/* it's a */+  b", "a + b"},
		{"'a -- b /* c */'", "'a -- b /* c */'"},
		{"'a\r\nb'", `'a\r\nb'`},
		{"a /* never closed", "a"},
		{"concat(first_name, middle_name, last_name, title)", "concat(first_name, middle_name, last_..."},
	}
	for _, test := range tests {
		if got := render.Shorten(test.sql, 40); got != test.want {
			t.Errorf("Shorten(%q) = %q, want %q", test.sql, got, test.want)
		}
	}
}

func TestSqueezeGivesWhatBaselinesStore(t *testing.T) {
	if got, want := render.Squeeze("'a   b' -- note\n+ 1", 80), "'a b' -- note + 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
