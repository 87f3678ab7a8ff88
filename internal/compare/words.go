package compare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/eval"
	"github.com/castctl/castctl/types"
)

// Quote writes a value as its engine prints it, with text in quotes. A float or a time has all
// its digits, which some engines leave off, so that two that differ do not look alike.
func Quote(session *dialects.Session, typ types.Type, value types.Value) string {
	text := eval.Quote(session, typ, value)
	if _, nanos := value.Moment(); typ.Kind == types.DateTime && nanos != 0 && !strings.Contains(text, ".") {
		return text + trimFraction(fmt.Sprintf(".%09d", nanos))
	}
	if !typ.Kind.IsFloat() || value.IsNull() {
		return text
	}
	bits := 64
	if typ.Kind == types.Float {
		bits = 32
	}
	if shown, err := strconv.ParseFloat(text, bits); err == nil && shown != value.Float() && !math.IsNaN(shown) {
		return strconv.FormatFloat(value.Float(), 'g', -1, bits)
	}
	return text
}

// Label names a session among others: by its engine, and by its mode too if the engine appears twice.
func Label(session *dialects.Session, among ...*dialects.Session) string {
	for _, other := range among {
		if other.Engine.Name == session.Engine.Name && other.Settings.Mode != session.Settings.Mode {
			return session.Engine.Name + ":" + string(session.Settings.Mode)
		}
	}
	return session.Engine.Name
}

// FailureReasons gives an error's message and its causes.
func FailureReasons(err *diag.Error) []string {
	reasons := append([]string{err.Message}, err.Hints...)
	if err.Basis.Doubtful() {
		reasons[len(reasons)-1] += " (" + string(err.Basis) + ")"
	}
	return reasons
}

// WithDoubts adds to some reasons the assumed and disputed rules that they do not quote.
func WithDoubts(reasons []string, warnings []diag.Warning) []string {
	for _, warning := range warnings {
		if warning.Kind == diag.DoubtfulRule && !QuotesRule(reasons, warning) {
			reasons = append(reasons, ruleText(dialects.Rule{Text: warning.Message, Basis: warning.Basis}))
		}
	}
	return reasons
}

// QuotesRule reports whether some reasons already show the rule that a warning names, so that it is not printed twice.
func QuotesRule(reasons []string, doubt diag.Warning) bool {
	rule := strings.TrimSuffix(doubt.Message, ".")
	return slices.ContainsFunc(reasons, func(reason string) bool { return strings.Contains(reason, rule) })
}
