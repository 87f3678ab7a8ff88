package builtin_test

import (
	"strings"
	"testing"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/doris"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/dialecttest"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/lakehouse"
	"github.com/castctl/castctl/types"
)

// withLibrary opens an engine whose table is made of other groups.
func withLibrary(t *testing.T, engine *dialects.Engine, parts ...builtin.Group) *dialects.Session {
	t.Helper()
	engine.Library = builtin.New(parts...)
	return open(t, engine)
}

// checkAnswers compares the start of each expression's answer.
func checkAnswers(t *testing.T, session *dialects.Session, answers map[string]string) {
	t.Helper()
	for expression, want := range answers {
		if got := dialecttest.Answer(t, session, "SELECT "+expression); !strings.HasPrefix(got, want) {
			t.Errorf("%s\n got %s\nwant %s", expression, got, want)
		}
	}
}

func TestAnEngineStatesHowItDiffersFromAGroup(t *testing.T) {
	session := withLibrary(t, lakehouse.Engine(), func(table *builtin.Table) {
		table.Include(groups.HiveText)
		table.Alias("upper", "shout")
		table.Refine("upper", builtin.When(builtin.Empty(1), builtin.Gives("empty")))
		table.Drop("md5 lower")
		table.Scalar("lower", "STRING -> STRING", builtin.Constant(types.NewText("replaced")))
		table.Scalar("reverse", "STRING, STRING -> STRING", builtin.Constant(types.NewText("added")))
	})
	checkAnswers(t, session, map[string]string{
		"upper('a'), upper('')":            "A | empty ::",
		"shout('a'), shout('')":            "A |  ::",
		"lower('A')":                       "replaced ::",
		"reverse('ab'), reverse('a', 'b')": "ba | added ::",
		"md5('a')":                         "error unsupported",
	})
}

func TestChangingAMissingFunctionPanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a function that the table lacks was dropped")
		}
	}()
	builtin.New(groups.Math, func(table *builtin.Table) { table.Drop("sine") }).Names()
}

func TestATableIsFilledOnceAndOnlyWhenNeeded(t *testing.T) {
	fills := 0
	library := builtin.New(groups.Math, func(*builtin.Table) { fills++ })
	if fills != 0 {
		t.Fatal("the table was filled before its first use")
	}
	library.Names()
	library.Names()
	if fills != 1 {
		t.Errorf("the table was filled %d times", fills)
	}
}

func TestAFunctionAndItsBindingsCarryItsRole(t *testing.T) {
	session := open(t, doris.Engine())
	text := dialects.Operand{Type: types.Of(types.String)}
	for name, test := range map[string]struct {
		args []dialects.Operand
		want dialects.Role
	}{
		"count":           {nil, dialects.Counts},
		"max":             {[]dialects.Operand{text}, dialects.PicksExtreme},
		"split_by_string": {[]dialects.Operand{text, text}, dialects.SplitsText},
		"upper":           {[]dialects.Operand{text}, dialects.NoRole},
	} {
		function, _ := session.Function(name)
		binding, err := function.Bind(test.args)
		if err != nil {
			t.Fatal(err)
		}
		if function.Role != test.want || binding.Role != test.want {
			t.Errorf("%s has the roles %d and %d, want %d", name, function.Role, binding.Role, test.want)
		}
	}
}
