package diff

import (
	"context"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/compare"
)

// maxTrials bounds the parts of a statement that are run again in the search for one cause.
const maxTrials = 400

// findCauses gives each answer the rules that set it apart from an answer of another group.
func findCauses(ctx context.Context, groups [][]*Answer) error {
	tried := map[pair]bool{}
	for i, group := range groups {
		other := counterpart(groups, i)
		for _, answer := range group {
			if answer.Err != nil {
				answer.Why = compare.FailureReasons(answer.Err)
				continue
			}
			causes := &search{ctx: ctx, mine: answer, theirs: other, tried: tried}
			answer.Why = compare.WithDoubts(causes.inStatement(), answer.Warnings)
			if causes.err != nil {
				return causes.err
			}
		}
	}
	return nil
}

// counterpart chooses the answer to compare a group with. It prefers rows to an error, since they tell more.
func counterpart(groups [][]*Answer, group int) *Answer {
	others := slices.Concat(slices.Concat(groups[:group], groups[group+1:])...)
	for _, other := range others {
		if other.Err == nil {
			return other
		}
	}
	return others[0]
}

// search finds the first and innermost expression on which two answers differ, by running the parts of the
// statement on both sides. Its methods give the reasons for the answer that is mine, or nil if they find no cause.
type search struct {
	ctx          context.Context
	mine, theirs *Answer
	trials       int
	tried        map[pair]bool // whether the rows differ; the other answers' searches share it
	err          error
}

func (s *search) inStatement() []string {
	if s.mine.analyzed == nil || (s.theirs.analyzed == nil && s.theirs.Err == nil) {
		return nil
	}
	myRows := s.mine.analyzed.Statement.Rows()
	if myRows == nil {
		return nil
	}
	if s.theirs.Err != nil {
		return s.atFailure(myRows, s.theirs.Err.Span)
	}
	theirRows := s.theirs.analyzed.Statement.Rows()
	if theirRows == nil {
		return nil
	}
	if why := s.inQuery(myRows, theirRows); why != nil {
		return why
	}
	return s.mine.describeOrder(myRows)
}

// atFailure describes the expression at the span where the other side failed.
func (s *search) atFailure(rows analyzer.Relation, span diag.Span) []string {
	var found analyzer.Expr
	visit := func(expr analyzer.Expr) {
		if found == nil && expr.Info().Span == span {
			found = expr
		}
	}
	analyzer.Walk(rows, visit)
	for _, inserts := range s.mine.side.inserts {
		for _, insert := range inserts {
			analyzer.Walk(insert.Source, visit)
		}
	}
	if found == nil || len(compare.Split(found).Rules(s.mine.Session)) == 0 {
		return nil
	}
	return s.mine.describe(found)
}

func (s *search) inQuery(mine, theirs analyzer.Relation) []string {
	for _, both := range pairUp(mine, theirs) {
		if why := s.inComputation(both); why != nil {
			return why
		}
	}
	return nil
}

func (s *search) inComputation(both pair) []string {
	if !s.rowsDiffer(both) {
		return nil
	}
	mine := both.mine
	switch {
	case mine.expr == nil:
		if scan, ok := mine.input.(*analyzer.Scan); ok {
			return s.inTable(scan.Table.Name)
		}
		return s.mine.describeOrder(mine.input)
	case mine.makesRows:
		return s.mine.describeConversions(mine.expr)
	case both.theirs.expr == nil:
		return s.mine.describe(mine.expr)
	}
	if why := s.inOperands(both); why != nil {
		return why
	}
	why := s.mine.describe(mine.expr)
	if literal := retypedLiteral(mine.expr, both.theirs.expr); literal != nil {
		why = slices.Insert(why, 1, s.mine.describe(literal)...)
	}
	return why
}

// retypedLiteral finds a number among the operands that is exact on one side and floating point on the other.
func retypedLiteral(mine, theirs analyzer.Expr) *analyzer.Constant {
	myOperands := compare.Split(mine).Operands
	theirOperands := compare.Split(theirs).Operands
	for i := range min(len(myOperands), len(theirOperands)) {
		constant, ok := myOperands[i].(*analyzer.Constant)
		floatForThem := theirOperands[i].Info().Type.Kind.IsFloat()
		if ok && constant.Literal != nil && constant.Type.Kind.IsFloat() != floatForThem {
			return constant
		}
	}
	return nil
}

func (s *search) inOperands(both pair) []string {
	switch mine := analyzer.Uncast(both.mine.expr).(type) {
	case *analyzer.AggregateCall:
		return nil // its operands are computations of their own
	case *analyzer.Subquery:
		return s.inSubquery(mine, analyzer.Uncast(both.theirs.expr))
	}
	myOperands := compare.Split(both.mine.expr).Operands
	theirOperands := compare.Split(both.theirs.expr).Operands
	for i := range min(len(myOperands), len(theirOperands)) {
		var why []string
		switch operand := myOperands[i].(type) {
		case *analyzer.Lambda:
			// Its body cannot run without the call that gives it arguments.
		case *analyzer.Subquery:
			why = s.inSubquery(operand, theirOperands[i])
		default:
			operands := both
			operands.mine.expr = myOperands[i]
			operands.theirs.expr = theirOperands[i]
			why = s.inComputation(operands)
		}
		if why != nil {
			return why
		}
	}
	return nil
}

func (s *search) inSubquery(mine *analyzer.Subquery, theirs analyzer.Expr) []string {
	other, ok := theirs.(*analyzer.Subquery)
	if !ok || mine.Correlated {
		return nil // the parts of a correlated subquery cannot run without the outer row
	}
	return s.inQuery(mine.Relation, other.Relation)
}

// inTable looks for the cause in the statements that filled a table.
func (s *search) inTable(table string) []string {
	heading := "table " + table + " holds other values"
	mine := s.mine.side.inserts[table]
	theirs := s.theirs.side.inserts[table]
	for i := 0; i < min(len(mine), len(theirs)) && s.trials < maxTrials; i++ {
		if why := s.inQuery(mine[i].Source, theirs[i].Source); why != nil {
			// An INSERT that reads its own table would repeat the heading.
			why = slices.DeleteFunc(why, func(reason string) bool { return reason == heading })
			return append([]string{heading}, why...)
		}
	}
	return []string{heading}
}

// rowsDiffer runs a computation on both sides. One that fails is no cause: both statements ran, so no row reaches it.
func (s *search) rowsDiffer(both pair) bool {
	s.trials++
	if s.trials > maxTrials || s.err != nil {
		return false
	}
	if differ, ok := s.tried[pair{mine: both.theirs, theirs: both.mine}]; ok {
		return differ
	}
	s.tried[both], s.err = compare.RowsDiffer(s.ctx, both.mine.subtree(s.mine), both.theirs.subtree(s.theirs))
	return s.tried[both]
}
