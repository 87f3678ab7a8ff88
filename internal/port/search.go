package port

import (
	"cmp"
	"math"
	"slices"

	"github.com/castctl/castctl/internal/compare"
)

// candidate is one way to write an operation for the target.
type candidate struct {
	core     form
	operands []form // what goes around each operand, as a form of @1
	result   form   // what goes around the whole, as a form of @0
}

// whole gives the candidate as one form.
func (c candidate) whole() form {
	core := c.core.fill(func(number int) form {
		if number < 1 || number > len(c.operands) {
			return hole(number)
		}
		return c.operands[number-1].with(hole(number))
	})
	return c.result.around(core)
}

func (c candidate) withOperand(position int, wrapper form) candidate {
	c.operands = slices.Clone(c.operands)
	c.operands[position] = wrapper
	return c
}

func (c candidate) withResult(wrapper form) candidate {
	c.result = wrapper
	return c
}

// attempt is a candidate, and how well it did.
type attempt struct {
	candidate
	*runner
	// misses weighs the everyday and dirty values on which it gives another result.
	misses int
	missed []*trial
	// kept counts the trials on which it gives the source's value, where that is not NULL.
	kept int
	// blemishes counts the lesser faults: a result of another sort of type, and other last digits.
	blemishes int
	// cost is its length, and more for each rare value on which it gives another result.
	cost int
	// counts holds how many trials had each verdict, and first holds the first of them.
	counts [2][otherValue + 1]int
	first  [2][otherValue + 1]*trial
}

// These stand in for the misses of a candidate that was not run to its end.
const (
	refusedMisses   = math.MaxInt32     // the target refuses it
	abandonedMisses = refusedMisses - 1 // it was already worse than another
)

// The indexes of an attempt's counts.
const (
	usualTrials = iota
	rareTrials
)

func (a *attempt) compare(other *attempt) int {
	return cmp.Or(cmp.Compare(a.misses, other.misses), cmp.Compare(a.blemishes, other.blemishes),
		cmp.Compare(a.cost, other.cost))
}

func (a *attempt) isFlawless() bool { return a.misses == 0 && a.blemishes == 0 }

// worst gives the trial that best shows a difference, among the usual or the rare ones. It may give nil.
func (a *attempt) worst(rare bool) *trial {
	for v := otherValue; v >= errorForValue; v-- {
		if t := a.first[index(rare)][v]; t != nil {
			return t
		}
	}
	return nil
}

func (a *attempt) differs(rare bool) bool { return a.worst(rare) != nil }

func index(set bool) int {
	if set {
		return 1
	}
	return 0
}

// search looks for the simplest candidate that gives the source's results.
type search struct {
	*engines
	op     *operation
	mine   *runner
	trials []*trial
	// weight is the misses of a candidate that is never right.
	weight int
	// alwaysFails is set if the source fails on some of the usual values, and gives a result for none.
	alwaysFails bool
	tried       map[form]*attempt
	// toMend, if set, holds the trials that the attempt in hand misses. A step that misses them all is no better.
	toMend []*trial
}

func (e *engines) newSearch(op *operation) *search {
	s := &search{engines: e, op: op, mine: e.compile(op, source, op.written), tried: map[form]*attempt{}}
	if s.mine.err == nil && !s.mine.binding().Volatile {
		s.runSource()
	}
	for _, t := range s.trials {
		s.weight += weightOf(t)
	}
	fails := func(t *trial) bool { return compare.IsFailure(t.want.err) }
	hasValue := func(t *trial) bool { return weightOf(t) == valueWeight }
	s.alwaysFails = slices.ContainsFunc(s.trials, fails) && !slices.ContainsFunc(s.trials, hasValue)
	return s
}

// mostAttempts bounds the work on an operation that has no faithful form.
const mostAttempts = 400

// valueWeight is that of a trial whose result is not NULL. It is worse to lose a value than to make one of dirty data.
const valueWeight = 8

func weightOf(t *trial) int {
	switch {
	case t.rare || t.want.err != nil:
		return 0
	case t.want.first.IsNull():
		return 1
	}
	return valueWeight
}

// try runs a candidate. It gives up once the candidate has more misses than bound.
func (s *search) try(c candidate, bound int) *attempt {
	whole := c.whole()
	if known := s.tried[whole]; known != nil {
		return known
	}
	a := &attempt{candidate: c, runner: &runner{}, misses: refusedMisses}
	length, usable := s.measure(whole)
	if !usable || len(s.tried) > mostAttempts || s.ctx.Err() != nil {
		return a
	}
	a.runner = s.compile(s.op, target, whole)
	const ofOtherForm = 15 // A reviewer finds the user's own form easier to follow.
	a.cost = length + ofOtherForm*index(c.core != s.op.written && !s.isConversion())
	if a.err == nil && !s.run(a, bound) {
		a.misses = abandonedMisses
		return a
	}
	s.tried[whole] = a
	return a
}

// measure gives the length of a form. It reports false if the form computes twice what differs each time.
func (s *search) measure(f form) (length int, usable bool) {
	const usualOperand = 10
	uses := make([]int, len(s.op.operands)+1)
	for _, part := range f.segments() {
		length += len(part.text)
		if part.hole < 1 || part.hole > len(s.op.operands) {
			continue
		}
		operand := s.op.operands[part.hole-1]
		length += cmp.Or(len(operand.text[target]), usualOperand)
		uses[part.hole]++
		if operand.volatile && uses[part.hole] > 1 {
			return 0, false
		}
	}
	return length, true
}

func (s *search) lengthOf(c candidate) int {
	length, _ := s.measure(c.whole())
	return length
}

func (s *search) run(a *attempt, bound int) bool {
	mends := func(t *trial) bool { return s.judge(a, t) < notKnown }
	if s.toMend != nil && !slices.ContainsFunc(s.toMend, mends) {
		return false
	}
	a.misses = 0
	for _, t := range s.trials {
		v := s.judge(a, t)
		a.counts[index(t.rare)][v]++
		if v != agrees && a.first[index(t.rare)][v] == nil {
			a.first[index(t.rare)][v] = t
		}
		if v >= notKnown && weightOf(t) > 0 {
			a.misses += weightOf(t)
			a.missed = append(a.missed, t)
		}
		a.kept += index(v <= lastDigits && weightOf(t) == valueWeight)
		if a.misses > bound {
			return false
		}
	}
	if !s.op.use.isOperand && !looksAlike(s.mine.resultType, a.resultType) {
		a.blemishes += 2
	}
	if a.counts[usualTrials][lastDigits] > 0 {
		a.blemishes++
	}
	const ofWrongValue, ofOtherMiss, mostOtherMisses = 30, 3, 5
	rare := a.counts[rareTrials]
	a.cost += ofWrongValue*min(1, rare[otherValue]) + ofOtherMiss*min(mostOtherMisses, rare[nullForValue])
	a.cost += 2 * ofOtherMiss * min(mostOtherMisses, rare[errorForValue])
	return true
}

// better gives the best of an attempt, which may be nil, and some candidates.
func (s *search) better(best *attempt, candidates ...candidate) *attempt {
	for _, c := range candidates {
		bound := refusedMisses
		if best != nil {
			bound = best.misses
		}
		a := s.try(c, bound)
		if best == nil || a.compare(best) < 0 {
			best = a
		}
		if cast, ok := s.castToSourceType(a); ok {
			if converted := s.try(cast, best.misses); converted.compare(best) < 0 {
				best = converted
			}
		}
	}
	return best
}

// castToSourceType gives a candidate the source's type of result, if it has another and that may be its only fault.
func (s *search) castToSourceType(a *attempt) (candidate, bool) {
	wanted, ok := s.nearest(s.mine.resultType)
	if !ok || s.op.implied || a.result != sameResult || a.expr == nil || a.isFlawless() {
		return candidate{}, false
	}
	isOther := classOf(wanted) != classOf(a.resultType) || wanted.Scale != a.resultType.Scale
	return a.withResult(s.castForm(wanted).with(sameResult)), isOther && len(wanted.Members) == 0
}

// best starts from each spelling of the operation, and improves it one step at a time.
func (s *search) best(written *attempt) *attempt {
	var starts []*attempt
	for _, core := range s.cores() {
		if first := s.try(core, refusedMisses); !first.lacksForm() {
			starts = append(starts, s.better(first, s.converted(core)...))
		}
	}
	best := written
	for _, start := range starts {
		if start.isFlawless() {
			start = s.simplify(start)
		}
		if start.compare(best) < 0 {
			best = start
		}
	}
	slices.SortStableFunc(starts, func(a, b *attempt) int { return cmp.Compare(a.misses, b.misses) })
	for _, start := range starts {
		if best.isFlawless() && start.core != s.op.written {
			continue
		}
		if improved := s.simplify(s.improve(start, best)); improved.compare(best) < 0 {
			best = improved
		}
	}
	return best
}

// improve passes over the steps that could not beat rival, which is the best attempt from any start.
func (s *search) improve(best, rival *attempt) *attempt {
	const mostSteps = 4
	for range mostSteps {
		if best.isFlawless() {
			break
		}
		steps := s.steps(best)
		if rival.isFlawless() {
			steps = slices.DeleteFunc(steps, func(c candidate) bool { return s.lengthOf(c) >= rival.cost })
		}
		s.toMend = best.missed
		next := s.better(best, steps...)
		s.toMend = nil
		if next.kept < best.kept || (next.misses == best.misses && next.blemishes == best.blemishes) {
			break
		}
		best = next
	}
	return best
}

// simplify takes away each part that a candidate does as well without.
func (s *search) simplify(best *attempt) *attempt {
	const mostOperands = 24
	if best.misses >= abandonedMisses || len(best.operands) > mostOperands {
		return best
	}
	best = s.better(best, best.withResult(sameResult))
	for _, fixed := range []bool{true, false} {
		for i, wrapper := range best.operands {
			if wrapper != sameOperand && s.op.operands[i].isFixed() == fixed {
				best = s.better(best, best.withOperand(i, sameOperand))
			}
		}
	}
	return best
}
