package dialects

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/castctl/castctl/diag"
)

// Mode says whether bad values stop a query or turn into NULL.
type Mode string

// The modes.
const (
	Strict  Mode = "strict"
	Lenient Mode = "lenient"
)

// Engine describes a warehouse, and makes its Dialect for given settings.
type Engine struct {
	Name    string // as --dialect takes it
	Title   string // as its vendor writes it
	Aliases []string
	// DbtAdapter is the type of the engine's dbt adapter, if that is not Name.
	DbtAdapter string

	Settings []Setting
	// ModeSetting is the setting that chooses the mode, and StrictValue and LenientValue are its values.
	// An engine with none is always strict.
	ModeSetting, StrictValue, LenientValue string
	// ZoneSettings choose the time zone.
	ZoneSettings []string
	// SetVerb starts a statement that changes a setting, such as "SET".
	SetVerb string

	// New makes the dialect, or refuses the settings. It must be quick: build tables lazily.
	New     func(Settings) (Dialect, *diag.Error)
	Library Library
	// Lacks lists functions of related engines that this one is known not to have, so that a call is refused.
	Lacks []string
	// ListsEveryFunction says that castctl knows every built-in by name, so any other name is not one.
	ListsEveryFunction bool
	// Sources lists the pages and the code that the rules come from.
	Sources func() []Source
}

// Setting is a session setting that castctl knows.
type Setting struct {
	Name    string
	Aliases []string
	Default string
	Values  []string // the legal values, in lower case; nil allows any
	Help    string
}

// Booleans are the Values of a setting that is on or off. 1, 0, on and off are accepted for them.
func Booleans() []string { return []string{"true", "false"} }

// Settings are the values in force.
type Settings struct {
	Mode Mode
	Zone *time.Location
	Now  time.Time // what the current-time functions give

	values      map[string]string
	defaultZone *time.Location // the zone that the session was opened with
}

// Text is a setting's value; in lower case if the setting lists its Values.
func (s Settings) Text(name string) string { return s.values[name] }

// On reports whether a boolean setting is true.
func (s Settings) On(name string) bool { return s.values[name] == "true" }

// Options start a session.
type Options struct {
	Mode Mode           // empty is the engine's default
	Zone *time.Location // nil is UTC
	Now  time.Time      // zero is the present
}

// Session is an engine's dialect under given settings. It is immutable.
type Session struct {
	Dialect
	Engine   *Engine
	Settings Settings

	functionNames func() []string // It sorts them once, since every unknown function asks for them.
	cache         *sessionCache
}

// Modes lists the engine's modes, the default first.
func (e *Engine) Modes() []Mode {
	setting := e.setting(e.ModeSetting)
	switch {
	case setting == nil:
		return []Mode{Strict}
	case setting.Default == e.StrictValue:
		return []Mode{Strict, Lenient}
	}
	return []Mode{Lenient, Strict}
}

func (e *Engine) setting(name string) *Setting {
	for i, setting := range e.Settings {
		if setting.Name == name || slices.Contains(setting.Aliases, name) {
			return &e.Settings[i]
		}
	}
	return nil
}

// HasSetting reports whether castctl models a setting.
func (e *Engine) HasSetting(name string) bool {
	return e.setting(name) != nil || slices.Contains(e.ZoneSettings, name)
}

// Open starts a session with the engine's default settings.
func (e *Engine) Open(options Options) (*Session, error) {
	settings := Settings{Zone: options.Zone, Now: options.Now, values: map[string]string{}}
	if settings.Zone == nil {
		settings.Zone = time.UTC
	}
	settings.defaultZone = settings.Zone
	if settings.Now.IsZero() {
		settings.Now = time.Now()
	}
	for _, setting := range e.Settings {
		settings.values[setting.Name] = setting.Default
	}
	session, err := e.session(settings, &sessionCache{sessions: map[sessionKey]*Session{}})
	if err != nil {
		return nil, err
	}
	if options.Mode == "" {
		return session, nil
	}
	return session.WithMode(options.Mode)
}

func (e *Engine) session(settings Settings, cache *sessionCache) (*Session, *diag.Error) {
	settings.Mode = Strict
	if e.ModeSetting != "" && settings.values[e.ModeSetting] == e.LenientValue {
		settings.Mode = Lenient
	}
	dialect, err := e.New(settings)
	if err != nil {
		return nil, err
	}
	session := &Session{Dialect: dialect, Engine: e, Settings: settings, cache: cache}
	session.functionNames = sync.OnceValue(session.sortedFunctionNames)
	return session, nil
}

// WithMode gives the session in another mode.
func (s *Session) WithMode(mode Mode) (*Session, error) {
	switch {
	case mode == s.Settings.Mode:
		return s, nil
	case !slices.Contains(s.Engine.Modes(), mode):
		return nil, diag.Errorf(diag.Input, "%s has no %s mode", s.Engine.Name, mode)
	case mode == Strict:
		return s.Set(s.Engine.ModeSetting, s.Engine.StrictValue)
	}
	return s.Set(s.Engine.ModeSetting, s.Engine.LenientValue)
}

var booleanSynonyms = map[string]string{"1": "true", "on": "true", "0": "false", "off": "false"}

// Set gives the session with one setting changed. A setting that castctl does not model changes nothing.
func (s *Session) Set(name, value string) (*Session, error) {
	settings := s.Settings
	setting := s.Engine.setting(name)
	var err *diag.Error
	switch {
	case slices.Contains(s.Engine.ZoneSettings, name):
		settings.Zone, err = settings.readZone(value)
	case setting == nil:
		return s, nil
	default:
		settings.values = maps.Clone(settings.values)
		settings.values[setting.Name], err = setting.read(name, value)
	}
	if err != nil {
		return nil, err
	}
	changed, err := s.cache.session(s.Engine, settings)
	if err != nil {
		return nil, err
	}
	return changed, nil
}

func (s Settings) readZone(value string) (*time.Location, *diag.Error) {
	if strings.EqualFold(value, "default") {
		return s.defaultZone, nil
	}
	zone, ok := ParseZone(value)
	if !ok {
		const hint = "write a name such as Asia/Shanghai, or an offset such as +08:00"
		return nil, diag.Errorf(diag.Runtime, "unknown time zone %s", value).Hint(hint)
	}
	return zone, nil
}

// read gives a value in the form that Settings keep. The name is the one that the user wrote, which may be an alias.
func (s *Setting) read(name, value string) (string, *diag.Error) {
	lower := strings.ToLower(value)
	switch {
	case lower == "default":
		return s.Default, nil
	case s.Values == nil:
		return value, nil
	case slices.Contains(s.Values, lower):
		return lower, nil
	case slices.Contains(s.Values, booleanSynonyms[lower]):
		return booleanSynonyms[lower], nil
	}
	hint := "its values are " + strings.Join(s.Values, ", ")
	return "", diag.Errorf(diag.Runtime, "%s cannot be %s", name, value).Hint(hint)
}

// Preamble gives the SET statements that turn a default session into this one, the time zone aside.
func (s *Session) Preamble() []string {
	var statements []string
	for _, setting := range s.Engine.Settings {
		value := s.Settings.Text(setting.Name)
		if value == setting.Default {
			continue
		}
		isNumber := strings.Trim(value, "0123456789.") == ""
		if setting.Values == nil && !isNumber {
			value = "'" + strings.ReplaceAll(value, "'", "") + "'"
		}
		statements = append(statements, s.Engine.SetVerb+" "+setting.Name+"="+value+";")
	}
	return statements
}

// Function finds a function by its lower-case name.
func (s *Session) Function(name string) (Function, bool) {
	function, found := s.Functions()[name]
	if !found && s.Engine.Library != nil {
		function, found = s.Engine.Library.Function(s, name)
	}
	if !found {
		return Function{}, false
	}
	return withRole(name, function), true
}

// LacksFunction reports whether the engine is known to have no built-in function of a lower-case name.
// A user may still have defined one.
func (s *Session) LacksFunction(name string) bool {
	if _, found := s.Function(name); found {
		return false
	}
	// An engine may derive a name such as sum_state from any of its aggregates.
	stem := name[:max(0, strings.LastIndexByte(name, '_'))]
	base, found := s.Function(stem)
	mayBeDerived := found && base.Form == Aggregate
	return (s.Engine.ListsEveryFunction && !mayBeDerived) || slices.Contains(s.Engine.Lacks, name)
}

// FunctionNames lists the functions that castctl knows in this engine, sorted.
func (s *Session) FunctionNames() []string {
	if s.functionNames == nil {
		return s.sortedFunctionNames()
	}
	return slices.Clone(s.functionNames())
}

func (s *Session) sortedFunctionNames() []string {
	names := slices.Collect(maps.Keys(s.Functions()))
	if s.Engine.Library != nil {
		names = append(names, s.Engine.Library.Names()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
