package registry_test

import (
	"testing"
	"time"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/registry"
)

// everySession opens each engine in each of its modes.
func everySession(t testing.TB) (sessions []*dialects.Session) {
	t.Helper()
	now := time.Date(2025, time.April, 29, 10, 30, 0, 0, time.UTC)
	for _, engine := range registry.Engines() {
		for _, mode := range engine.Modes() {
			session, err := engine.Open(dialects.Options{Mode: mode, Now: now})
			if err != nil {
				t.Fatal(err)
			}
			sessions = append(sessions, session)
		}
	}
	return sessions
}

func nameOf(session *dialects.Session) string {
	return session.Engine.Name + ":" + string(session.Settings.Mode)
}

func inEverySession(t *testing.T, test func(*testing.T, *dialects.Session)) {
	for _, session := range everySession(t) {
		t.Run(nameOf(session), func(t *testing.T) { test(t, session) })
	}
}

func TestEqualSettingsShareASession(t *testing.T) {
	opened, err := registry.Open("doris", dialects.Options{})
	if err != nil {
		t.Fatal(err)
	}
	set := func(session *dialects.Session, name, value string) *dialects.Session {
		t.Helper()
		changed, err := session.Set(name, value)
		if err != nil {
			t.Fatal(err)
		}
		return changed
	}
	strict := set(opened, "enable_strict_cast", "true")
	if again := set(opened, "enable_strict_cast", "ON"); again != strict {
		t.Error("the same setting made a second session")
	}
	if back := set(strict, "enable_strict_cast", "false"); back.Settings.Mode != dialects.Lenient {
		t.Errorf("setting it back gave the mode %s", back.Settings.Mode)
	}
	zoned := set(set(opened, "time_zone", "+08:00"), "enable_strict_cast", "true")
	if zoned.Settings.Zone == strict.Settings.Zone {
		t.Error("sessions with different time zones were taken to be the same")
	}
}

func TestASessionKeepsItsSyntax(t *testing.T) {
	inEverySession(t, func(t *testing.T, session *dialects.Session) {
		first := session.Syntax()
		if session.Syntax() != first {
			t.Error("each call makes a new syntax, so the parser builds its tables again for each statement")
		}
	})
}
