// Package diff runs one script in several dialects, and says where the answers differ and why.
package diff

import (
	"context"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/script"
)

// Side is one dialect and its tables. Running a script changes the Runner as Runner.Run would.
type Side struct {
	Runner *script.Runner
	// Err is why the side's tables could not be set up. It is then the side's answer to everything.
	Err error
}

// Verdict is how answers compare, from the least to the most notable.
type Verdict uint8

// The verdicts.
const (
	Agreed    Verdict = iota // all the answers that castctl knows are the same
	Undecided                // castctl knows fewer than two answers
	Unread                   // every dialect finds a syntax error or an unknown name
	Differed
)

// Comparison is one statement's answers.
type Comparison struct {
	Span    diag.Span
	Answers []*Answer // one for each side
	Verdict Verdict

	isQuery bool
}

// Answer is one side's part in a Comparison.
type Answer struct {
	*compare.Outcome
	// Group is the same for answers that agree. It counts from 1, and is 0 for an unknown answer.
	Group int
	// Why gives the rules that set the answer apart, if the answers differ.
	Why []string

	side     *runningSide
	analyzed *analyzer.Result // nil if the statement was not read, or is too large to keep
}

// Run runs a script on every side, statement by statement, and passes on the comparison of each query.
// If another statement fails, its error is that side's answer to the queries after it.
func Run(ctx context.Context, sides []Side, source *diag.Source, report func(*Comparison) error) error {
	running := make([]*runningSide, len(sides))
	for i, side := range sides {
		running[i] = start(side, source)
	}
	judgeAndReport := func(comparison *Comparison) error {
		if err := comparison.judge(ctx); err != nil {
			return err
		}
		return report(comparison)
	}

	// The last statement is reported although it is no query, if no query shows how the script ended.
	var unreported *Comparison
	sawQuery := false
	stopsReported := 0
	for {
		comparison := runNext(ctx, running)
		if err := ctx.Err(); err != nil {
			return err
		}
		if comparison == nil {
			break
		}
		if err := comparison.fatalError(); err != nil {
			return err
		}
		if comparison.isQuery {
			if err := judgeAndReport(comparison); err != nil {
				return err
			}
			sawQuery = true
			unreported = nil
			stopsReported = countStopped(running)
		} else if !sawQuery || countStopped(running) > stopsReported {
			unreported = comparison
		}
	}
	switch {
	case unreported != nil:
		return judgeAndReport(unreported)
	case !sawQuery:
		return diag.Errorf(diag.Input, "there is no SQL to compare")
	}
	return nil
}

// fatalError gives a failure that is no engine's answer: a data file that cannot be read, or a fault in castctl.
func (c *Comparison) fatalError() error {
	for _, answer := range c.Answers {
		if answer.Err != nil && (answer.Err.Kind == diag.Input || answer.Err.Kind == diag.Internal) {
			return answer.Err
		}
	}
	return nil
}

// judge groups the answers, and sets the verdict and the reasons.
func (c *Comparison) judge(ctx context.Context) error {
	var groups [][]*Answer
	var known, unread int
	for _, answer := range c.Answers {
		if answer.Unknown() {
			continue
		}
		known++
		if answer.Err != nil && (answer.Err.Kind == diag.Syntax || answer.Err.Kind == diag.Name) {
			unread++
		}
		index := slices.IndexFunc(groups, answer.agreesWithAll)
		if index < 0 {
			index = len(groups)
			groups = append(groups, nil)
		}
		groups[index] = append(groups[index], answer)
		answer.Group = index + 1
	}
	switch {
	case len(groups) > 1:
		c.Verdict = Differed
		return findCauses(ctx, groups)
	case unread == len(c.Answers):
		c.Verdict = Unread
	case known < 2:
		c.Verdict = Undecided
	}
	return nil
}

// agreesWithAll tests each member of a group, because agreement is not transitive: 1 agrees with '1' and with '1.0'.
func (a *Answer) agreesWithAll(group []*Answer) bool {
	for _, member := range group {
		if !compare.Agree(member.Outcome, a.Outcome) {
			return false
		}
	}
	return true
}
