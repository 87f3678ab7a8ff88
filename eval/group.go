package eval

import (
	"slices"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

type group struct {
	first        []types.Value // its first row, packed; under grouping sets, its keys and its set follow
	accumulators []dialects.Accumulator
	distinct     []distinctValues // by call; nil if none is DISTINCT
}

type distinctValues struct {
	seen    keyIndex
	pending [][]types.Value // A worker keeps the values, since only the statement knows which of them are new.
}

func (a *aggregator) reset() {
	a.index = keyIndex{}
	clear(a.groups)
	a.groups = a.groups[:0]
	a.memory.release()
}

// start begins the group of the newest key with its first row, packed.
func (a *aggregator) start(row []types.Value) (*group, error) {
	g := &group{first: detached(row), accumulators: make([]dialects.Accumulator, len(a.calls))}
	for i := range a.calls {
		g.accumulators[i] = a.calls[i].accumulate()
	}
	if a.hasDistinct {
		g.distinct = make([]distinctValues, len(a.calls))
	}
	return g, a.admit(g)
}

// startEmptyGroups starts the groups that exist even with no rows: those that have no keys.
func (a *aggregator) startEmptyGroups() error {
	noRow := make([]types.Value, len(a.columns))
	if a.sets != nil {
		return a.startEmptySets(noRow)
	}
	if len(a.keys) > 0 {
		return nil
	}
	_, err := a.start(noRow)
	return err
}

func (a *aggregator) admit(g *group) error {
	const groupSize, emptySetSize = 48, 160
	a.groups = append(a.groups, g)
	overhead := groupSize + accumulatorSize*len(a.calls) + emptySetSize*len(g.distinct)
	return a.memory.charge(RowSize(g.first) + int64(overhead))
}

// groupOf finds or starts the group that has some keys.
func (a *aggregator) groupOf(row, keys []types.Value) (*group, error) {
	a.key = appendKeys(a.key[:0], keys)
	number, isNew, err := a.index.add(a.key, a.memory)
	if err != nil {
		return nil, err
	}
	if !isNew {
		return a.groups[number], nil
	}
	a.packed = a.columns.appendTo(a.packed[:0], row)
	if a.sets != nil {
		a.packed = append(a.packed, keys...)
	}
	return a.start(a.packed)
}

func (a *aggregator) add(row []types.Value) error {
	a.frame.load(row)
	if len(a.keys) == 0 && len(a.groups) > 0 && a.sets == nil {
		return a.addToGroup(a.groups[0])
	}
	if err := evalInto(a.keyValues, a.keys, &a.frame); err != nil {
		return err
	}
	if a.sets != nil {
		return a.addToSets(row)
	}
	g, err := a.groupOf(row, a.keyValues)
	if err != nil {
		return err
	}
	return a.addToGroup(g)
}

// addToGroup gives the current row to each call of a group.
func (a *aggregator) addToGroup(g *group) error {
	for i := 0; i < len(a.calls); i++ { //nolint:intrange // A range keeps more variables across the calls below.
		var value types.Value
		var err error
		switch cast := &a.calls[i].onlyCast; {
		case cast.convert != nil:
			cell := a.frame.row[cast.index]
			if cell.IsNull() {
				continue
			}
			cast.operation.values++
			var fault *dialects.Fault
			value, fault = cast.convert(cell)
			if fault != nil {
				value, err = cast.operation.handleFault(value, fault, a.frame.row[cast.index])
			}
		case a.calls[i].onlyArg != nil:
			value, err = a.calls[i].onlyArg(&a.frame)
		default:
			err = a.addToCall(g, i) // This leaves no value to add below.
		}
		if err != nil {
			return err
		}
		if value.IsNull() {
			continue
		}
		if counter, ok := g.accumulators[i].(*dialects.Counter); ok {
			*counter++
			continue
		}
		a.oneArg[0] = value
		if fault := g.accumulators[i].Add(a.oneArg[:]); fault != nil {
			if err := a.calls[i].handleFault(fault, a.oneArg[:]); err != nil {
				return err
			}
		}
	}
	return nil
}

// addToCall gives the current row to a call of any form: with FILTER, DISTINCT or several arguments.
func (a *aggregator) addToCall(g *group, i int) error {
	call := &a.calls[i]
	if call.filter != nil {
		if wanted, err := call.filter(&a.frame); err != nil || !wanted.Bool() {
			return err
		}
	}
	if err := evalInto(call.values, call.args, &a.frame); err != nil {
		return err
	}
	if !call.Binding.SeesNull && anyNull(call.values[:len(call.Args)]) {
		return nil
	}
	if call.Distinct {
		return a.addDistinct(g, i, call.values)
	}
	return a.feed(g, i, call.values, nil)
}

func (call *aggregateCall) handleFault(fault *dialects.Fault, values []types.Value) (err error) {
	if fault != nil {
		_, err = call.operation.handleFault(types.Value{}, fault, values...)
	}
	return err
}

// feed gives an accumulator some values or a later accumulator, and charges for what it keeps of them.
func (a *aggregator) feed(g *group, i int, values []types.Value, later dialects.Accumulator) error {
	accumulator := g.accumulators[i]
	before := 0
	kept, grows := accumulator.(growing)
	if grows {
		before = kept.Bytes()
	}
	var fault *dialects.Fault
	if later != nil {
		fault = accumulator.Merge(later)
	} else {
		fault = accumulator.Add(values)
	}
	if err := a.calls[i].handleFault(fault, values); err != nil || !grows {
		return err
	}
	return a.memory.charge(int64(kept.Bytes() - before))
}

func (a *aggregator) addDistinct(g *group, i int, values []types.Value) error {
	distinct := &g.distinct[i]
	a.key = appendKeys(a.key[:0], values[:len(a.calls[i].Args)])
	if _, isNew, err := distinct.seen.add(a.key, a.memory); err != nil || !isNew {
		return err
	}
	if a.partial {
		distinct.pending = append(distinct.pending, slices.Clone(values))
		return nil
	}
	return a.feed(g, i, values, nil)
}

// merge takes in the groups of a worker, which saw later rows.
func (a *aggregator) merge(part *aggregator) error {
	defer part.reset()
	for number, later := range part.groups {
		if err := a.mergeGroup(part.index.key(number), later); err != nil {
			return err
		}
	}
	return nil
}

func (a *aggregator) mergeGroup(key []byte, later *group) error {
	number, isNew, err := a.index.add(key, a.memory)
	if err != nil {
		return err
	}
	if !isNew {
		return a.mergeCalls(a.groups[number], later)
	}
	if !a.hasDistinct && !a.grows {
		return a.admit(later) // It has no pending values and no memory to charge for, so it is taken as it is.
	}
	g, err := a.start(later.first)
	if err != nil {
		return err
	}
	return a.mergeCalls(g, later)
}

func (a *aggregator) mergeCalls(g, later *group) error {
	for i := range a.calls {
		if !a.calls[i].Distinct {
			if err := a.feed(g, i, nil, later.accumulators[i]); err != nil {
				return err
			}
			continue
		}
		for _, values := range later.distinct[i].pending {
			if err := a.addDistinct(g, i, values); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *aggregator) finish(g *group, row []types.Value, yield Yield) error {
	a.columns.unpack(row, g.first)
	setKeys := g.first[len(a.columns):]
	if a.sets != nil {
		a.sets.restoreKeys(row, setKeys)
	}
	results := row[len(row)-len(setKeys)-len(a.calls):]
	for i, call := range a.calls {
		compute := func([]types.Value) (types.Value, *dialects.Fault) { return g.accumulators[i].Result() }
		result, err := call.operation.apply(compute, nil)
		if err != nil {
			return err
		}
		results[i] = result
	}
	return yield(row)
}
