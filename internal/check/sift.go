package check

import (
	"cmp"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/project"
)

// off is the level of a rule that is switched off.
const off = "off"

// sieve tells the findings that the user has switched off.
type sieve struct {
	options  Options
	ignores  map[*diag.Source]*ignoreList
	warnings []diag.Warning // about comments that hide nothing
}

func newSieve(p *project.Project, options Options) *sieve {
	s := &sieve{options: options, ignores: map[*diag.Source]*ignoreList{}}
	for _, file := range p.Files {
		if !file.IsSchema {
			list, warnings := readIgnores(file)
			s.ignores[file.Source] = list
			s.warnings = append(s.warnings, warnings...)
		}
	}
	return s
}

func (s *sieve) hides(f Finding) bool {
	isOff := s.options.Levels[f.Rule] == off || slices.Contains(s.options.Disabled, f.Rule)
	return isOff || s.ignores[f.Span.Source].hides(f)
}

// condense sifts and groups the findings of one statement at once, if they are many. A dump of INSERTs can have
// one in every row, and a place takes far less memory than a finding.
func (s *sieve) condense(statement *project.Statement, checked *checkedStatement) {
	const mostKeptWhole = 100
	// A baseline, and the repeats of a template, are matched with each finding's own words.
	needsWords := s.options.Baseline != nil || statement.Span.Written() != statement.Span
	if len(checked.findings) <= mostKeptWhole || needsWords {
		return
	}
	found := len(checked.findings)
	shown := slices.DeleteFunc(checked.findings, s.hides)
	checked.ignored = found - len(shown)
	slices.SortStableFunc(shown, func(a, b Finding) int { return a.Span.Start - b.Span.Start })
	checked.findings = slices.Clone(foldFloods(fold(shown, Finding.group)))
	statement.Problems = slices.Clone(slices.DeleteFunc(statement.Problems, compare.IsRefusal))
}

// sift drops the findings that are switched off, orders the rest, and groups those of one cause.
func (r *Report) sift(s *sieve) {
	options := s.options
	r.Warnings = append(r.Warnings, s.warnings...)
	found := len(r.Findings)
	r.Findings = slices.DeleteFunc(r.Findings, s.hides)
	r.Ignored += found - len(r.Findings)
	for i, f := range r.Findings {
		r.Findings[i].Severity = cmp.Or(Severity(options.Levels[f.Rule]), f.Severity)
	}
	r.pointAtWrittenText()
	r.sortByPlace(options.Inputs)
	if options.Baseline != nil {
		found = len(r.Findings)
		r.Findings = options.Baseline.leaveOut(r.Findings)
		r.Baselined = found - len(r.Findings)
	}
	r.Findings = foldFloods(fold(r.Findings, Finding.group))
}

// pointAtWrittenText moves each place from a rendered text to the user's file.
// A loop in a template repeats its text, so only the first of the findings that are then alike is kept.
func (r *Report) pointAtWrittenText() {
	type identity struct {
		rule, message string
		span          diag.Span
	}
	seen := map[identity]bool{}
	kept := r.Findings[:0]
	for _, f := range r.Findings {
		f.Span = f.Span.Written()
		if f.Fix.Span.IsLiteral() {
			f.Fix.Span = f.Fix.Span.Written()
		} else {
			f.Fix.Span = diag.Span{}
		}
		for i, span := range f.Also {
			f.Also[i] = span.Written()
		}
		if id := (identity{f.Rule, f.Message, f.Span}); !seen[id] {
			seen[id] = true
			kept = append(kept, f)
		}
	}
	r.Findings = kept
	for i, warning := range r.Warnings {
		r.Warnings[i].Span = warning.Span.Written()
	}
}

// sortByPlace puts the findings in the order of the files, and then of the text. Files that gave no SQL come first.
func (r *Report) sortByPlace(inputs project.Inputs) {
	order := map[string]int{}
	for i, source := range slices.Backward(inputs.Sources) {
		order[source.Written().Name] = i + 1
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int {
		first, second := a.Span.Source.Name, b.Span.Source.Name
		return cmp.Or(order[first]-order[second], cmp.Compare(first, second), a.Span.Start-b.Span.Start)
	})
}
