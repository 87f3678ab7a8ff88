package port

import (
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// solution is what the search found for an operation.
type solution struct {
	*search
	// written is the operation as the user wrote it, and chosen is what to write. They can be the same.
	written, chosen *attempt
	results         probe.Domain
	constant        types.Value        // what the source gives, if there was only one trial
	evidence        map[*trial]Finding // the notes and the witness of a difference, which are slow to make
}

func (s *solution) edits() bool { return s.chosen != s.written }

// solve finds what to write for an operation. Its search has no trials if the source refuses the operation.
func (e *engines) solve(op *operation) *solution {
	// An edit keeps the user's layout, so only a solution with no edit serves another layout.
	flattened := oneLine(op.written)
	anyLayout := op.key(flattened)
	if known := e.unedited[anyLayout]; known != nil {
		return known
	}
	key := anyLayout
	if flattened != op.written {
		key = op.key(op.written)
	}
	if known := e.solutions[key]; known != nil {
		return known
	}
	s := e.newSearch(op)
	solved := &solution{search: s, evidence: map[*trial]Finding{}}
	e.solutions[key] = solved
	if s.mine.err != nil {
		return solved
	}
	solved.written = s.try(s.plain(op.written), refusedMisses)
	solved.chosen = s.choose(solved.written)
	solved.results = s.results()
	if len(s.trials) == 1 {
		solved.constant = s.trials[0].want.first
	}
	// A solution is kept to the end. Its attempts hold the few trials that a finding can show.
	s.tried = nil
	s.trials = nil
	if !solved.edits() && solved.written.err == nil {
		e.unedited[anyLayout] = solved
	}
	return solved
}

// choose keeps the user's SQL unless another form is clearly better.
func (s *search) choose(written *attempt) *attempt {
	accepted := written.err == nil
	isRight := accepted && written.isFlawless()
	switch {
	case isRight && written.differs(true) && s.isConversion():
		// A conversion is cheap to put right for rare values too. Arithmetic is not.
		best := s.better(written, s.cores()...)
		rare := best.counts[rareTrials]
		hidesNothing := rare[otherValue] == 0 && rare[nullForValue] <= written.counts[rareTrials][nullForValue]
		if best.misses == 0 && rare[errorForValue] == 0 && hidesNothing {
			return best
		}
		return written
	case isRight, accepted && s.alwaysFails:
		return written
	}
	best := s.best(written)
	switch {
	case best.misses >= abandonedMisses:
		return written
	case best.misses == 0 && (written.misses > 0 || best.blemishes < written.blemishes):
		return best
	case best.kept < max(1, written.kept):
		return written
	case !accepted && best.misses <= s.weight/2:
		return best // A form that is mostly right is better than a refusal.
	case accepted && best.misses < written.misses*2/3 && best.misses <= s.weight/4:
		return best // An edit that is not wholly right must mend a good part, and leave little.
	}
	return written
}
