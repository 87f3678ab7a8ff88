package dialects

import (
	"strconv"
	"sync"
	"time"

	"github.com/castctl/castctl/diag"
)

// sessionCache holds the sessions that SET has made from one opened session. The files of a project often start with
// the same SET, and each new session would build its own table of functions.
type sessionCache struct {
	mutex    sync.Mutex
	sessions map[sessionKey]*Session
}

// maxCachedSessions bounds the memory for a script that keeps choosing new values.
const maxCachedSessions = 64

// sessionKey is all that a session is made from.
type sessionKey struct {
	engine *Engine
	zone   *time.Location
	now    time.Time
	values string
}

// session gives the engine's session for some settings, and makes it if it is new. The cache may be nil.
func (c *sessionCache) session(engine *Engine, settings Settings) (*Session, *diag.Error) {
	if c == nil {
		return engine.session(settings, nil)
	}
	var values []byte
	for _, setting := range engine.Settings {
		values = strconv.AppendQuote(values, settings.values[setting.Name])
	}
	key := sessionKey{engine: engine, zone: settings.Zone, now: settings.Now, values: string(values)}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if known, ok := c.sessions[key]; ok {
		return known, nil
	}
	session, err := engine.session(settings, c)
	if err == nil && len(c.sessions) < maxCachedSessions {
		c.sessions[key] = session
	}
	return session, err
}
