package eval

import (
	"context"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// Expression is a typed expression that is compiled once and run on many values. It serves one goroutine.
type Expression struct {
	compiler   *compiler
	compute    exprFunc
	aggregator *aggregator // If it is set, compute reads the results of its calls.
	frame      frame
}

// Compile prepares an expression to run apart from its statement. Each node in parameters is replaced by the
// argument at that position. If the expression reads a row anywhere else, running it gives an unsupported error.
func Compile(session *dialects.Session, e analyzer.Expr, parameters map[analyzer.Expr]int) *Expression {
	c := newCompiler(context.Background(), &Database{}, session)
	return &Expression{compiler: c, compute: c.expr(substitute(parameters).apply(e))}
}

// CompileGroup is Compile for an expression over aggregates. The parameters stand in the aggregates' arguments.
func CompileGroup(session *dialects.Session, e analyzer.Expr, parameters map[analyzer.Expr]int) *Expression {
	var group analyzer.Aggregate
	results := map[analyzer.Expr]int{}
	analyzer.Inspect(e, func(node analyzer.Expr) bool {
		call, isAggregate := node.(*analyzer.AggregateCall)
		if isAggregate {
			results[call] = len(group.Calls)
			group.Calls = append(group.Calls, substitute(parameters).copyAggregate(call))
		}
		return !isAggregate
	})
	x := Compile(session, e, results)
	x.aggregator = x.compiler.newAggregator(&group)
	return x
}

// Run gives the expression's value for one row of arguments, or its value for a group of any number of such rows.
// The warnings are those of this run alone.
func (x *Expression) Run(rows ...[]types.Value) (types.Value, []diag.Warning, error) {
	c := x.compiler
	if c.err != nil {
		return types.Value{}, nil, c.err
	}
	for _, op := range c.operations {
		op.reset()
	}
	value, err := x.Result(rows...)
	return value, c.warnings(), err
}

// Result is Run for a caller that wants no warnings.
func (x *Expression) Result(rows ...[]types.Value) (types.Value, error) {
	if x.compiler.err != nil {
		return types.Value{}, x.compiler.err
	}
	if x.aggregator != nil {
		return x.groupValue(rows)
	}
	value, err := x.Value(rows[0])
	return value.Detach(), err
}

func (x *Expression) groupValue(rows [][]types.Value) (value types.Value, err error) {
	defer x.aggregator.reset()
	if err := x.aggregator.startEmptyGroups(); err != nil {
		return value, err
	}
	for _, row := range rows {
		if err := x.aggregator.add(row); err != nil {
			return value, err
		}
	}
	results := make([]types.Value, len(x.aggregator.calls))
	err = x.aggregator.finish(x.aggregator.groups[0], results, func(results []types.Value) (err error) {
		value, err = x.Value(results)
		return err
	})
	return value.Detach(), err
}

// NullReason says why the last run turned a value into NULL, if it did.
func (x *Expression) NullReason() string {
	for _, op := range x.compiler.operations {
		if op.nulled > 0 {
			return op.firstNull.reason
		}
	}
	return ""
}

// substitution copies an expression, with a column of the row of arguments in place of each parameter.
type substitution struct {
	parameters map[analyzer.Expr]int
	targets    map[analyzer.Expr]analyzer.Expr // the copy of what each Ref points to
}

func substitute(parameters map[analyzer.Expr]int) substitution {
	return substitution{parameters: parameters, targets: map[analyzer.Expr]analyzer.Expr{}}
}

func (s substitution) apply(e analyzer.Expr) analyzer.Expr {
	typed := *e.Info()
	if index, ok := s.parameters[e]; ok {
		typed.Constant = false
		return &analyzer.ColumnRef{Typed: typed, Index: index}
	}
	copied := s.copy(e)
	if copied == nil {
		return &analyzer.Opaque{Typed: typed, What: "this expression apart from its statement"}
	}
	for _, operand := range copied.Operands() {
		if !operand.Info().Constant {
			copied.Info().Constant = false
		}
	}
	return copied
}

func (s substitution) applyAll(exprs []analyzer.Expr) []analyzer.Expr {
	applied := make([]analyzer.Expr, len(exprs))
	for i, e := range exprs {
		applied[i] = s.apply(e)
	}
	return applied
}

// copy gives nil for a node that needs the rest of its statement.
func (s substitution) copy(e analyzer.Expr) analyzer.Expr {
	switch e := e.(type) {
	case *analyzer.Constant:
		return e
	case *analyzer.ColumnRef:
		if e.Of != nil && e.Column.Source != nil {
			return s.apply(e.Column.Source)
		}
	case *analyzer.Cast:
		cast := *e
		cast.Operand = s.apply(e.Operand)
		return &cast
	case *analyzer.Call:
		call := *e
		call.Args = s.applyAll(e.Args)
		return &call
	case *analyzer.Logic:
		logic := *e
		logic.Left = s.apply(e.Left)
		logic.Right = s.apply(e.Right)
		return &logic
	case *analyzer.Case:
		return &analyzer.Case{Typed: e.Typed, Tests: s.applyAll(e.Tests), Results: s.applyAll(e.Results)}
	case *analyzer.Coalesce:
		return &analyzer.Coalesce{Typed: e.Typed, Args: s.applyAll(e.Args)}
	case *analyzer.Try:
		return &analyzer.Try{Typed: e.Typed, Operand: s.apply(e.Operand)}
	case *analyzer.In:
		return s.copyIn(e)
	case *analyzer.GroupKey:
		return s.apply(e.Operand)
	case *analyzer.Let:
		return s.apply(e.Body)
	case *analyzer.Ref:
		if s.targets[e.Target] == nil {
			s.targets[e.Target] = s.apply(e.Target)
		}
		ref := &analyzer.Ref{Typed: e.Typed, Target: s.targets[e.Target]}
		ref.Constant = ref.Target.Info().Constant
		return ref
	}
	return nil
}

func (s substitution) copyAggregate(call *analyzer.AggregateCall) *analyzer.AggregateCall {
	copied := *call
	copied.Args = s.applyAll(call.Args)
	if call.Filter != nil {
		copied.Filter = s.apply(call.Filter)
	}
	copied.OrderBy = slices.Clone(call.OrderBy)
	for i, key := range call.OrderBy {
		copied.OrderBy[i].Expr = s.apply(key.Expr)
	}
	return &copied
}

// copyIn searches one row of a query, whose select item must then be a parameter.
func (s substitution) copyIn(e *analyzer.In) analyzer.Expr {
	in := *e
	in.Value = s.apply(e.Value)
	if e.Query != nil {
		item := e.Query.Relation.Output().Columns[0].Source
		if item == nil {
			return nil
		}
		in.Query = nil
		in.List = []analyzer.Expr{item}
	}
	in.List = s.applyAll(in.List)
	if e.Query != nil && in.List[0].Info().Constant {
		return nil // The query may have no row at all.
	}
	return &in
}

// Forgives reports whether a value that does not convert becomes NULL in a cast, and does not stop the statement.
func Forgives(cast *analyzer.Cast) bool { return cast.Conversion.Lenient || cast.Try }
