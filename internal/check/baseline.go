package check

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/render"
)

// baselineVersion is raised whenever an older castctl would misread the file.
// A change to codeOf or contextOf is such a change.
const baselineVersion = 1

// Baseline is the findings that a team has accepted for now.
// It holds no line number and no wording, so it still applies after the files are edited or castctl is upgraded.
type Baseline struct {
	Version  int             `json:"version"`
	Findings []baselineEntry `json:"findings"`

	folder string // that of the baseline's file, as an absolute path
}

// baselineEntry is one place of a finding, or several that are alike.
type baselineEntry struct {
	baselineKey
	Count int `json:"count"`
}

type baselineKey struct {
	File string `json:"file"` // relative to the baseline's folder
	Rule string `json:"rule"`
	// Note is set for a note, so that it shows again if it becomes a warning.
	Note bool   `json:"note,omitempty"`
	Code string `json:"code"`
	// Context is a digest of the whole line. It tells apart the places of one file that have the same code.
	Context string `json:"context"`
}

// ReadBaseline reads a file that MoveToBaseline has written.
func ReadBaseline(path string) (*Baseline, error) {
	const advice = "Write a new one with --write-baseline."
	baseline, err := newBaseline(path)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, diag.Errorf(diag.Input, "cannot read the baseline %s: %v", path, withoutPath(err)).Hint(advice)
	}
	// The version is looked at first, since the rest of a later version's file may have another form.
	err = json.Unmarshal(data, baseline)
	switch {
	case baseline.Version > baselineVersion:
		const form = "the baseline %s has version %d, and this castctl reads version %d"
		tooNew := diag.Errorf(diag.Input, form, path, baseline.Version, baselineVersion)
		return nil, tooNew.Hint("Upgrade castctl, or write the baseline again with --write-baseline.")
	case err != nil:
		return nil, diag.Errorf(diag.Input, "%s is not a baseline: %v", path, err).Hint(advice)
	case baseline.Version < 1:
		return nil, diag.Errorf(diag.Input, "%s is not a baseline: it has no version", path).Hint(advice)
	}
	return baseline, nil
}

func newBaseline(path string) (*Baseline, error) {
	folder, err := filepath.Abs(filepath.Dir(path))
	return &Baseline{folder: folder, Findings: []baselineEntry{}}, err
}

// MoveToBaseline records the report's findings in a file, and then leaves them out of the report.
func (r *Report) MoveToBaseline(path string) error {
	baseline, err := newBaseline(path)
	if err != nil {
		return err
	}
	if holdsSomethingElse(path) {
		return diag.Errorf(diag.Input, "cannot write the baseline %s: the file exists and is not a baseline", path).
			Hint("Give --write-baseline the name of a new file, or delete this one first.")
	}
	baseline.Version = baselineVersion
	counts := map[baselineKey]int{}
	for _, f := range r.Findings {
		for _, span := range f.places() {
			counts[baseline.key(f, span)]++
			r.Baselined++
		}
	}
	for key, count := range counts {
		baseline.Findings = append(baseline.Findings, baselineEntry{baselineKey: key, Count: count})
	}
	slices.SortFunc(baseline.Findings, func(a, b baselineEntry) int { return slices.Compare(a.order(), b.order()) })
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(baseline); err != nil {
		return err
	}
	if err := replaceFile(path, text.String()); err != nil {
		return diag.Errorf(diag.Input, "cannot write the baseline %s: %v", path, withoutPath(err))
	}
	r.Findings = nil
	return nil
}

// holdsSomethingElse saves the first SQL file in "--write-baseline *.sql".
// It lets a damaged baseline through, such as one with the marks of a merge conflict.
func holdsSomethingElse(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	old, err := os.ReadFile(path)
	return err != nil || !bytes.Contains(old, []byte(`"findings":`))
}

func (k baselineKey) order() []string {
	return []string{k.File, k.Rule, k.Code, k.Context, string(noteIf(k.Note))}
}

func (b *Baseline) key(f Finding, span diag.Span) baselineKey {
	return baselineKey{
		File:    b.relative(span.Source.Name),
		Rule:    f.Rule,
		Note:    f.Severity == Note,
		Code:    codeOf(span),
		Context: contextOf(span),
	}
}

// relative names a file in the same way from any working directory.
func (b *Baseline) relative(name string) string {
	absolute, err := filepath.Abs(name)
	if err != nil || strings.HasPrefix(name, "<") {
		return name
	}
	relative, err := filepath.Rel(b.folder, absolute)
	if err != nil {
		return name
	}
	return filepath.ToSlash(relative)
}

// leaveOut drops the places that the baseline records. Each entry hides only as many as it counts.
// Places on unchanged lines are matched first, so that it is the new one of two alike that shows.
func (b *Baseline) leaveOut(findings []Finding) (left []Finding) {
	exact, loose := map[baselineKey]int{}, map[baselineKey]int{}
	for _, entry := range b.Findings {
		exact[entry.baselineKey] += entry.Count
		loose[entry.loose()] += entry.Count
	}
	var unmatched []Finding
	for _, f := range findings {
		for _, span := range f.places() {
			if key := b.key(f, span); exact[key] > 0 {
				exact[key]--
				loose[key.loose()]--
				continue
			}
			single := f
			single.Span = span
			single.Also = nil
			unmatched = append(unmatched, single)
		}
	}
	for _, f := range unmatched {
		key := b.key(f, f.Span).loose()
		loose[key]--
		if loose[key] < 0 {
			left = append(left, f)
		}
	}
	return left
}

func (k baselineKey) loose() baselineKey {
	k.Context = ""
	return k
}

// codeOf gives the start of a span's text, apart from its layout.
func codeOf(span diag.Span) string { return render.Squeeze(span.Text(), 80) }

func contextOf(span diag.Span) string {
	const reach = 200 // A data file can be one line.
	number, _ := span.Position()
	line := span.Source.Line(number)
	text := span.Source.Text[max(line.Start, span.Start-reach):min(line.End, span.Start+reach)]
	return digest(strings.Fields(text)...)
}

func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:8])
}

// replaceFile writes a file beside its place and then renames it, so that a reader never sees half of it.
func replaceFile(path, text string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := fs.FileMode(0o644)
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return errors.New("it is not a regular file")
		}
		mode = old.Mode().Perm()
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".baseline-*")
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	err = cmp.Or(err, file.Chmod(mode), file.Sync(), file.Close())
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}

// withoutPath gives the cause of a file's error, for a message that names the file itself.
func withoutPath(err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		return pathError.Err
	}
	return err
}
