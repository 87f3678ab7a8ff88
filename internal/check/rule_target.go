package check

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/port"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/internal/render"
)

var targetRefuses = &rule{
	name:     "target-refuses",
	severity: Error,
	doc:      "The target engine refuses what this one accepts.",
	help:     "Rewrite the expression in a form that the target engine has.",
}

var targetDiffers = &rule{
	name:     "target-differs",
	severity: Warning,
	doc:      "The target engine gives another result for some values.",
	help:     "Write out the conversion that this engine makes, so that the target engine makes it too.",
}

func targetFinding(change port.Finding) Finding {
	r := targetDiffers
	if change.Kind == port.Refused {
		r = targetRefuses
	}
	finding := Finding{
		Rule:     r.name,
		Severity: r.severity,
		Span:     change.Span,
		Message:  change.Message,
		Notes:    change.Notes,
		Fix:      Fix{Advice: change.Advice},
		Witness:  change.Witness,
		Command:  change.Command,
		cause:    fmt.Sprint(change.Kind, change.Fixed, change.Cause),
	}
	switch {
	case change.Fixed && change.OtherEdits != nil:
		others := render.Count(len(change.OtherEdits), "other place")
		finding.Fix = advise("Run castctl port, which edits this together with " + others + ".")
	case change.Fixed:
		finding.Fix = Fix{Advice: adviceToWrite(change.Fix), Span: change.Span, Text: change.Fix}
	}
	switch {
	case change.Kind == port.Refused && change.Doubt != "":
		finding.Severity = Warning
		finding.Notes = append(slices.Clip(finding.Notes), restsOn(change.Doubt, "accept it"))
	case change.Kind > port.Differs:
		finding.Severity = Note
	}
	return finding
}

// adviceToWrite quotes the SQL of an edit only if the user can paste what is quoted.
func adviceToWrite(sql string) string {
	const longest = 300
	quoted := strings.TrimSpace(sql)
	if strings.ContainsAny(quoted, "\r\n") {
		quoted = render.Shorten(sql, longest)
	}
	// Engines differ on what a backslash does in quotes, and on whether # starts a comment.
	isDoubtful := quoted != strings.TrimSpace(sql) && strings.ContainsAny(sql+quoted, `\#`)
	switch {
	case quoted == "":
		return "Remove it."
	case isDoubtful || utf8.RuneCountInString(quoted) > longest || strings.HasSuffix(quoted, "..."):
		return "Run castctl port, which makes this edit."
	}
	return "Write " + quoted + "."
}

// TargetReport is what castctl cannot tell about a move to another engine, beside the findings.
type TargetReport struct {
	Name                string         `json:"dialect"`
	UnknownFunctions    []string       `json:"unknown_functions"`
	UncomparedFunctions []string       `json:"uncompared_functions"`
	Mappings            []port.Mapping `json:"mappings"`
}

// compare works out what port would do, and adds each edit and each thing that would remain.
func (r *Report) compare(ctx context.Context, source *project.Project, options Options) error {
	move := port.Options{Source: options.Session, Target: options.Target, Variables: options.Variables}
	moved, err := port.Port(ctx, source, move)
	if err != nil {
		return err
	}
	r.Faults = append(r.Faults, moved.Faults...)
	functions := map[port.Kind][]string{}
	for _, change := range moved.Findings {
		if change.Function != "" {
			functions[change.Kind] = append(functions[change.Kind], change.Function)
		}
		if change.Kind != port.Unread { // The other rules report it.
			r.Findings = append(r.Findings, targetFinding(change))
		}
	}
	r.Target = &TargetReport{
		Name:                compare.Label(options.Target, options.Session),
		UnknownFunctions:    distinct(functions[port.Refused]),
		UncomparedFunctions: distinct(functions[port.Untested]),
		Mappings:            append([]port.Mapping{}, moved.Mappings...),
	}
	return nil
}
