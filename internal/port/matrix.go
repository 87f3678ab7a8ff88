package port

import (
	"cmp"
	"context"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// Legality is how an engine allows one conversion.
type Legality struct {
	Explicit bool `json:"explicit"`
	Implicit bool `json:"implicit"`
	// Basis is set if a cell that differs is assumed or disputed.
	Basis diag.Basis `json:"basis,omitempty"`
}

// Parting is a value on which two engines' casts part.
type Parting struct {
	Value   string `json:"value"`
	Source  string `json:"source"`
	Target  string `json:"target"`
	Witness string `json:"witness"`
	Command string `json:"command"`
	// Basis is set if either answer rests on an assumed or disputed rule.
	Basis diag.Basis `json:"basis,omitempty"`
	// Notes give the rules behind each answer.
	Notes []string `json:"-"`
}

// Pair is a pair of the source's types that the target treats otherwise.
type Pair struct {
	From    string   `json:"from"`
	To      string   `json:"to"`
	Source  Legality `json:"source"`
	Target  Legality `json:"target"`
	Parting *Parting `json:"parting,omitempty"`
}

// LegalityDiffers reports whether one engine allows what the other does not.
func (p Pair) LegalityDiffers() bool {
	return p.Source.Explicit != p.Target.Explicit || p.Source.Implicit != p.Target.Implicit
}

// Counterpart is the type that stands for one of the source's. Target is empty if there is none.
type Counterpart struct {
	Source string `json:"source"`
	Target string `json:"target"`
	Loss   string `json:"loss,omitempty"`
}

// Matrices is how two engines' conversion tables differ.
type Matrices struct {
	Dialect     string        `json:"dialect"`
	Mode        dialects.Mode `json:"mode"`
	Against     string        `json:"against"`
	AgainstMode dialects.Mode `json:"against_mode"`
	Types       []Counterpart `json:"types"`
	Compared    int           `json:"compared"`
	Pairs       []Pair        `json:"pairs"`
	// Labels name the source and the target.
	Labels [2]string `json:"-"`
}

// CompareMatrices holds the conversions of one session against those of another. names, if
// any, are a row of the first's matrix and then a column, and limit the comparison to those.
func CompareMatrices(ctx context.Context, from, to *dialects.Session, names []string) (*Matrices, error) {
	e := newEngines(ctx, &probe.Prober{Comparing: true}, from, to, false)
	m := &Matrices{
		Dialect:     from.Engine.Name,
		Mode:        from.Settings.Mode,
		Against:     to.Engine.Name,
		AgainstMode: to.Settings.Mode,
		Pairs:       []Pair{},
		Labels:      [2]string{e.label(source), e.label(target)},
	}
	chosen := func(position int, name string) bool { return position >= len(names) || names[position] == name }
	for _, row := range from.Matrix().Types {
		if chosen(0, row.Name) || chosen(1, row.Name) {
			m.Types = append(m.Types, e.counterpart(row.Sample))
		}
		for _, column := range from.Matrix().Types {
			if !chosen(0, row.Name) || !chosen(1, column.Name) {
				continue
			}
			pair, ok := e.pair(row, column)
			if ok {
				m.Compared++
			}
			if pair.LegalityDiffers() || pair.Parting != nil {
				m.Pairs = append(m.Pairs, pair)
			}
		}
	}
	return m, ctx.Err()
}

func (e *engines) counterpart(t types.Type) Counterpart {
	counterpart := Counterpart{Source: e.sessions[source].TypeName(t)}
	if nearest, ok := e.nearest(t); ok {
		counterpart.Target = e.sessions[target].TypeName(nearest)
		counterpart.Loss = e.loss(t, nearest)
	}
	return counterpart
}

// pair reports false if the target has nothing like one of the types.
func (e *engines) pair(row, column dialects.MatrixType) (Pair, bool) {
	from, hasFrom := e.nearest(row.Sample)
	to, hasTo := e.nearest(column.Sample)
	if !hasFrom || !hasTo {
		return Pair{}, false
	}
	mine, theirs := cellOf(e.sessions[source], row.Sample, column.Sample), cellOf(e.sessions[target], from, to)
	pair := Pair{From: row.Name, To: column.Name, Source: legality(mine, theirs), Target: legality(theirs, mine)}
	if mine.Explicit && theirs.Explicit {
		pair.Parting = e.parting(row.Sample, column.Sample)
	}
	return pair, true
}

// cellOf reads the matrix, or asks the dialect about a type that the matrix leaves out.
func cellOf(session *dialects.Session, from, to types.Type) dialects.Cell {
	if cell, ok := session.Matrix().Cell(from.Kind, to.Kind); ok && !from.Equal(to) {
		return cell
	}
	ask := func(context dialects.Context) (bool, diag.Basis) {
		operand := dialects.Operand{Type: from, Nullable: true}
		conversion, err := session.Cast(dialects.CastRequest{From: operand, To: to, Context: context})
		if err != nil {
			return false, err.Basis
		}
		return true, conversion.Rule.Basis
	}
	var cell dialects.Cell
	cell.Explicit, cell.ExplicitBasis = ask(dialects.ExplicitCast)
	cell.Implicit = from.Equal(to)
	if !cell.Implicit {
		cell.Implicit, cell.ImplicitBasis = ask(dialects.Assignment)
	}
	return cell
}

func legality(cell, other dialects.Cell) Legality {
	l := Legality{Explicit: cell.Explicit, Implicit: cell.Implicit}
	switch {
	case cell.Explicit != other.Explicit && cell.ExplicitBasis.Doubtful():
		l.Basis = cell.ExplicitBasis
	case cell.Implicit != other.Implicit && cell.ImplicitBasis.Doubtful():
		l.Basis = cell.ImplicitBasis
	}
	return l
}

func (e *engines) parting(from, to types.Type) *Parting {
	const readableLength = 10 // A sample CHAR or VARCHAR may be so long that its end is not shown.
	for _, t := range []*types.Type{&from, &to} {
		if t.Kind == types.Char || (t.Kind == types.Varchar && t.Length > readableLength) {
			t.Length = readableLength
		}
	}
	operand := &term{Domain: e.values.Column(from, false)}
	operand.types[source] = from
	operand.types[target], _ = e.nearest(from)
	op := e.conversion(operand, to)
	s := e.newSearch(op)
	if s.mine.err != nil {
		return nil
	}
	written := s.try(s.plain(op.written), refusedMisses)
	usual := written.worst(false)
	rare := written.worst(true)
	t := cmp.Or(usual, written.first[usualTrials][sourceFails], rare, written.first[rareTrials][sourceFails])
	if t == nil {
		return nil
	}
	outcomes := s.outcomes(written, t)
	evidence := s.evidenceOf(written, t, outcomes)
	return &Parting{
		Value:   quote(e.sessions[source], from, t.rows[source][0][0]),
		Source:  answer(outcomes[source]),
		Target:  answer(outcomes[target]),
		Witness: evidence.Witness,
		Command: evidence.Command,
		Basis:   evidence.Doubt,
		Notes:   evidence.Notes,
	}
}
