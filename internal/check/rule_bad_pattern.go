package check

import (
	"github.com/castctl/castctl/analyzer"
)

var badPattern = &rule{
	name:       "bad-pattern",
	severity:   Warning,
	doc:        "The engine accepts a date pattern or another constant argument, but it cannot do what was meant.",
	help:       "Write the pattern in this engine's own letters.",
	expression: findBadPattern,
}

func findBadPattern(p *pass, e analyzer.Expr) *Finding {
	call, ok := e.(*analyzer.Call)
	if !ok || call.Binding.Mistake == nil {
		return nil
	}
	mistake := call.Binding.Mistake
	p.spoilt[call] = true
	return &Finding{
		Span:    analyzer.Uncast(call.Args[mistake.Index]).Info().Span,
		Message: mistake.Problem,
		Fix:     advise(mistake.Advice),
	}
}
