package parser_test

import (
	"strings"
	"testing"

	"github.com/castctl/castctl/parser"
)

func TestPlaceholdersAreWhatTheLexerTakesForThem(t *testing.T) {
	for text, want := range map[string]string{
		`'${day} $[yyyyMMdd-1]'`: "${day} $[yyyyMMdd-1]",
		`'$day$ and {day}'`:      "$day$ {day}",
		`'{{ day }}'`:            "{{ day }}",
		`'${row['name']}'`:       "${row['name']}",
		`'$day'`:                 "'$day'",
		`'\\p${class}'`:          "${class}",
		`'[0-9]{8}'`:             "",
		`'a{1,3}$'`:              "",
		`'\\p{Han}\\P{L}'`:       "",
		`'\\x{FF01}'`:            "",
		`'$1$2'`:                 "",
		`'$.a costs $5'`:         "",
		`'{"a": 1}'`:             "",
		`'{{1}}'`:                "",
		`'{NULL}'`:               "",
	} {
		if got := strings.Join(parser.Placeholders(text), " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
		query := parse("SELECT "+text, testSyntax(), parser.Options{Templates: true})[0].Statement.(*parser.Query)
		literal := query.Body.(*parser.Select).Items[0].Expr.(*parser.Literal)
		if literal.Template != (want != "") {
			t.Errorf("%s: the literal has Template = %t", text, literal.Template)
		}
	}
}
