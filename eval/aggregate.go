package eval

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

// accumulatorSize is what one aggregate of one group is taken to hold.
const accumulatorSize = 112

// growing is an accumulator that keeps what it is given, as that of collect_list does.
type growing interface{ Bytes() int }

type aggregateCall struct {
	*analyzer.AggregateCall
	args       []exprFunc // The keys of its ORDER BY follow its arguments.
	accumulate func() dialects.Accumulator
	filter     exprFunc
	values     []types.Value
	operation  *operation
	// onlyArg is set for the usual call, which passes its one argument to the accumulator unless that is NULL.
	onlyArg exprFunc
	// onlyCast is also set if that argument is the cast of a column. Otherwise its convert is nil.
	onlyCast columnCast
}

// columnCast is the parts of a compiled cast of a column, for an aggregate to run it without a call.
type columnCast struct {
	index     int
	convert   dialects.Convert
	operation *operation
}

// columnCastOf gives the parts of an expression that is compiled already, if it is the cast of a column.
func (c *compiler) columnCastOf(expr analyzer.Expr) columnCast {
	cast, isCast := expr.(*analyzer.Cast)
	if !isCast || cast.Constant {
		return columnCast{}
	}
	index, ok := castsColumn(cast)
	if !ok {
		return columnCast{}
	}
	for _, op := range slices.Backward(c.operations) {
		if op.cast == cast {
			return columnCast{index: index, convert: cast.Conversion.Convert, operation: op}
		}
	}
	return columnCast{}
}

// aggregator gathers rows into groups. A worker's aggregator holds the groups of one block,
// until they are merged into the statement's.
type aggregator struct {
	keys        []exprFunc
	calls       []aggregateCall
	sets        *groupingSets // nil for a plain GROUP BY
	hasDistinct bool
	grows       bool // some accumulator is growing
	partial     bool // it belongs to a worker
	columns     packing
	memory      *account

	groups []*group // by the number of their key
	index  keyIndex

	// The rest is scratch space, so that a row costs no allocation.
	frame     frame
	keyValues []types.Value
	oneArg    [1]types.Value
	packed    []types.Value
	key       []byte
}

func (c *compiler) newAggregator(aggregate *analyzer.Aggregate) *aggregator {
	a := &aggregator{
		keys:      c.exprs(aggregate.Keys),
		keyValues: make([]types.Value, len(aggregate.Keys)),
		memory:    c.account("group", ""),
		sets:      c.groupingSets(aggregate),
	}
	for _, call := range aggregate.Calls {
		if call.Binding.Accumulate == nil {
			c.reject(unsupported("the aggregate "+call.Name+" here", call.Span))
			continue
		}
		_, grows := accumulatorOf(call)().(growing)
		a.calls = append(a.calls, c.aggregateCall(call, grows))
		a.hasDistinct = a.hasDistinct || call.Distinct
		a.grows = a.grows || grows
	}
	return a
}

func (c *compiler) aggregateCall(call *analyzer.AggregateCall, grows bool) aggregateCall {
	firstRead := len(c.scope.reads)
	args := c.exprs(call.Args)
	reads := c.scope.reads[firstRead:]
	for _, key := range call.OrderBy {
		args = append(args, c.expr(key.Expr))
	}
	compiled := aggregateCall{
		AggregateCall: call,
		args:          args,
		accumulate:    accumulatorOf(call),
		values:        make([]types.Value, len(args)),
		operation:     c.newOperation(operation{call: &call.Call, lenient: call.Binding.Lenient, reads: reads}),
	}
	if call.Filter != nil {
		compiled.filter = c.expr(call.Filter)
	}
	hasOneArg := len(args) == 1 && len(call.Args) == 1
	if hasOneArg && call.Filter == nil && !call.Distinct && !call.Binding.SeesNull && !grows {
		compiled.onlyArg = args[0]
		compiled.onlyCast = c.columnCastOf(call.Args[0])
	}
	return compiled
}

func (c *compiler) aggregate(aggregate *analyzer.Aggregate) stream {
	input := c.relation(aggregate.Input)
	// The stage passes no rows on. Each time that it is compiled, it leaves its aggregator in latest.
	var latest *aggregator
	grouping := c.newStage(input.origins, func(c *compiler) rowOperator {
		latest = c.newAggregator(aggregate)
		return nil
	})
	total := latest
	newSink := func(w *worker) sink {
		w.compileStage(grouping)
		part := latest
		part.partial = true
		part.columns = total.columns
		return sink{add: part.add, drain: func() error { return total.merge(part) }}
	}
	gather := func(outer *frame) error {
		if input.pipe != nil && !grouping.serial {
			return input.pipe.run(newSink)
		}
		return input.rows(outer, total.add)
	}
	output := computedStream(aggregate, func(outer *frame, yield Yield) error {
		defer total.reset()
		total.frame.outer = outer
		total.columns = packingOf(input.origins)
		if err := gather(outer); err != nil {
			return err
		}
		return c.yieldGroups(total, len(aggregate.Columns), yield)
	})
	copy(output.origins, input.origins)
	return output
}

// yieldGroups yields a row for each group.
func (c *compiler) yieldGroups(a *aggregator, width int, yield Yield) error {
	if len(a.groups) == 0 {
		if err := a.startEmptyGroups(); err != nil {
			return err
		}
	}
	row := make([]types.Value, width)
	for _, g := range a.groups {
		if err := c.step(); err != nil {
			return err
		}
		if err := a.finish(g, row, yield); err != nil {
			return err
		}
	}
	return nil
}
