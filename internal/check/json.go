package check

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/render"
)

type reportJSON struct {
	Dialect     string           `json:"dialect"`
	Files       int              `json:"files"`
	Statements  Counts           `json:"statements"`
	Coverage    Coverage         `json:"coverage"`
	Diagnostics []diagnosticJSON `json:"diagnostics"`
	Rules       map[string]int   `json:"rules"`
	Ignored     int              `json:"ignored"`
	Baselined   int              `json:"baselined"`
	Unknown     Unknown          `json:"unknown"`
	Target      *TargetReport    `json:"target,omitempty"`
	Warnings    []warningJSON    `json:"warnings,omitempty"`
}

type placeJSON struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

type diagnosticJSON struct {
	placeJSON
	Severity Severity    `json:"severity"`
	Rule     string      `json:"rule"`
	Message  string      `json:"message"`
	Witness  string      `json:"witness,omitempty"`
	Answer   *answerJSON `json:"witness_answer,omitempty"`
	Command  string      `json:"command,omitempty"`
	Fix      string      `json:"fix,omitempty"`
	Edit     *editJSON   `json:"edit,omitempty"`
	Notes    []string    `json:"notes,omitempty"`
	Count    int         `json:"count"`
	Also     []placeJSON `json:"also,omitempty"`
}

// answerJSON is what a witness gives: rows, with each cell as the engine displays it, or an error.
type answerJSON struct {
	Rows  [][]*string `json:"rows,omitzero"`
	Error bool        `json:"error,omitempty"`
}

func answerOf(outcome *compare.Outcome) *answerJSON {
	if outcome == nil {
		return nil
	}
	if outcome.Err != nil {
		return &answerJSON{Error: true}
	}
	answer := &answerJSON{Rows: [][]*string{}}
	for _, row := range outcome.Rows {
		cells := make([]*string, len(row))
		for i, value := range row {
			if !value.IsNull() {
				text := outcome.Columns[i].Display(value)
				cells[i] = &text
			}
		}
		answer.Rows = append(answer.Rows, cells)
	}
	return answer
}

type editJSON struct {
	placeJSON
	Before string `json:"before"`
	After  string `json:"after"`
}

type warningJSON struct {
	render.WarningJSON
	File string `json:"file,omitempty"`
}

func placeOf(span diag.Span) placeJSON {
	line, column := span.Position()
	return placeJSON{span.Source.Name, line, column}
}

func (r *Report) json() reportJSON {
	object := reportJSON{
		Dialect:     r.Dialect,
		Files:       r.Files,
		Statements:  r.Statements,
		Diagnostics: make([]diagnosticJSON, len(r.Findings)),
		Rules:       r.byRule(),
		Ignored:     r.Ignored,
		Baselined:   r.Baselined,
		Coverage:    r.Coverage,
		Unknown:     r.Unknown,
		Target:      r.Target,
	}
	for i, f := range r.Findings {
		object.Diagnostics[i] = f.json()
	}
	for i, warning := range render.NewWarningsJSON(r.Warnings) {
		placed := warningJSON{WarningJSON: warning}
		if span := r.Warnings[i].Span; !span.IsZero() {
			placed.File = span.Source.Name
		}
		object.Warnings = append(object.Warnings, placed)
	}
	return object
}

func (f Finding) json() diagnosticJSON {
	object := diagnosticJSON{
		placeJSON: placeOf(f.Span),
		Severity:  f.Severity,
		Rule:      f.Rule,
		Message:   f.wholeMessage(),
		Witness:   f.Witness,
		Answer:    answerOf(f.answer),
		Command:   f.Command,
		Fix:       f.Fix.Advice,
		Notes:     f.Notes,
		Count:     1 + len(f.Also),
	}
	if span := f.Fix.Span; !span.IsZero() {
		object.Edit = &editJSON{placeJSON: placeOf(span), Before: span.Text(), After: f.Fix.Text}
	}
	for _, span := range f.Also {
		object.Also = append(object.Also, placeOf(span))
	}
	return object
}
