// Package port rewrites one engine's SQL so that another gives the same results, and says what it could not carry over.
//
// It takes each operation in turn, from the innermost (expression.go). It runs the operation on both engines with
// the values that probe chooses (trial.go). If they differ, it tries the target's spellings of the same meaning, with
// conversions and guards around them (candidates.go), and keeps the simplest that agrees (search.go). The parts of a
// statement that hold no value are edited by the two dialects' traits (query.go, insert.go, table.go).
// The target then reads the edited statement (verify.go).
//
// Session serves diff --from, which runs SQL under another engine's rules without editing it.
package port

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/project"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// Options say what to port.
type Options struct {
	Source, Target *dialects.Session
	// Variables are those that the project was loaded with.
	Variables map[string]string
	// Progress, if set, is told after each statement how many bytes of SQL are done.
	Progress func(file string, done, total int64)
}

// Result is a project after the move.
type Result struct {
	// Labels name the source and the target.
	Labels     [2]string
	Statements int
	// Files are the user's own, also where the SQL was rendered from a template.
	Files    []*File
	Findings []Finding
	// Mappings are the types whose nearest in the target is not quite the same.
	Mappings []Mapping
	// Faults are castctl's own. Each left a statement as it was.
	Faults []*diag.Error
}

// File is one file and its edits.
type File struct {
	Source *diag.Source
	edits  []edit.Edit
	// owners gives the rendered span that first edited each span of the file. A template can render one twice.
	owners map[diag.Span]owner
}

type owner struct {
	rendered diag.Span
	parts    string
}

// Text gives the file as it is written for the target.
func (f *File) Text() (string, error) {
	text, err := edit.Apply(edit.Whole(f.Source), f.edits...)
	if err != nil {
		return "", diag.Internalf("%s: %v", f.Source.Name, err)
	}
	return text.String(), nil
}

// porter holds what the statements of a project share.
type porter struct {
	Options
	Result
	ctx     context.Context
	prober  probe.Prober
	engines map[string]*engines // by their settings
	// items holds the ported select items of views, by their spans.
	items       map[diag.Span]*term
	typeNames   map[string]types.Type // as the target reads them
	spareTokens []parser.Token        // those of the last statement, whose memory the next one takes
}

// Port works out the edits for all the sources of a project. It writes nothing.
func Port(ctx context.Context, loaded *project.Project, options Options) (*Result, error) {
	p := &porter{
		Options:   options,
		ctx:       ctx,
		prober:    probe.Prober{Comparing: true},
		engines:   map[string]*engines{},
		items:     map[diag.Span]*term{},
		typeNames: map[string]types.Type{},
	}
	p.Labels = [2]string{compare.Label(p.Source, p.Target), compare.Label(p.Target, p.Source)}
	var done, total int64
	for _, statement := range loaded.Statements() {
		total += int64(len(statement.Span.Text()))
	}
	files := map[*diag.Source]*File{}
	for _, parsed := range loaded.Files {
		if parsed.IsSchema {
			continue
		}
		written := parsed.Source.Written()
		if files[written] == nil {
			files[written] = &File{Source: written, owners: map[diag.Span]owner{}}
			p.Files = append(p.Files, files[written])
		}
		for _, statement := range parsed.Statements {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			p.port(statement, parsed, files[written])
			done += int64(len(statement.Span.Text()))
			if options.Progress != nil {
				options.Progress(written.Name, done, total)
			}
		}
	}
	slices.SortFunc(p.Mappings, func(a, b Mapping) int { return cmp.Compare(a.From, b.From) })
	return &p.Result, ctx.Err()
}

func (p *porter) port(statement *project.Statement, parsed *project.File, file *File) {
	defer func() {
		if cause := recover(); cause != nil {
			p.Faults = append(p.Faults, diag.Recovered(cause).At(statement.Span))
		}
	}()
	statement.Analyze()
	defer statement.Release()
	if statement.Fault != nil {
		return
	}
	p.Statements++
	w := p.newWalk(statement, parsed)
	w.run()
	slices.SortStableFunc(w.findings, func(a, b Finding) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	p.Findings = append(p.Findings, w.findings...)
	for _, rendered := range slices.Concat(w.tokenEdits, w.edits) {
		if !file.add(rendered) {
			p.Findings = append(p.Findings, Finding{
				Kind:    Untested,
				Span:    rendered.Span,
				Message: "the template repeats this text, and the repeats need different edits",
				Advice:  "Only the first edit is made. Check the others by hand.",
				Cause:   templateCause,
			})
		}
	}
}

const templateCause = "text that a template makes"

// add takes an edit of rendered SQL. It reports false if the file's text there has another edit already.
func (f *File) add(rendered edit.Edit) bool {
	if rendered.Span.Source == f.Source {
		f.edits = append(f.edits, rendered)
		return true
	}
	moved, _ := rendered.Written()
	mine := owner{rendered: rendered.Span, parts: fmt.Sprint(moved.Parts)}
	first, known := f.owners[moved.Span]
	if known && first.rendered != rendered.Span {
		return first.parts == mine.parts
	}
	if !known {
		f.owners[moved.Span] = mine
	}
	f.edits = append(f.edits, moved)
	return true
}

// enginesFor gives the engines under the settings that a statement runs with.
func (p *porter) enginesFor(statement *project.Statement) *engines {
	from, to := statement.Session, p.Target
	if statement.Result != nil {
		from = statement.Result.Session
	}
	inserts := statement.Result != nil && statement.Result.Inserts
	inserting := inserts && (from.Inserting() != from.Dialect || to.Inserting() != to.Dialect)
	key := fmt.Sprint(inserting, from.Preamble(), from.Settings.Zone)
	if p.engines[key] != nil {
		return p.engines[key]
	}
	settings := to.Settings
	settings.Zone = from.Settings.Zone
	switch {
	case from.Engine.Name != to.Engine.Name:
		if moved, err := under(to, settings); err == nil {
			to = moved
		}
	case from.Settings.Mode != p.Source.Settings.Mode:
		to = from // The script chooses its own mode.
	default:
		if moved, err := from.WithMode(to.Settings.Mode); err == nil {
			to = moved
		}
	}
	p.engines[key] = newEngines(p.ctx, &p.prober, from, to, inserting)
	p.engines[key].variables = p.Variables
	return p.engines[key]
}
