package eval

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// candidates are the values that an In searches.
type candidates struct {
	values []types.Value
	// byKey is set when the same values are searched for every row, by an equality that can be hashed.
	byKey   map[string]types.Value
	hasNull bool // It is set with byKey, since a lookup does not meet the NULLs.
	// hasUnconverted is set if some values are left out, because they did not convert and so match nothing.
	hasUnconverted bool

	key   []byte
	match [1]types.Value
}

func (c *candidates) buildIndex(equal *dialects.Binding) {
	c.byKey = make(map[string]types.Value, len(c.values))
	c.hasNull = anyNull(c.values)
	for _, value := range c.values {
		c.byKey[string(appendEqualKey(nil, value, equal))] = value
	}
}

// toTest gives the candidates that a value has to be compared with.
func (c *candidates) toTest(value types.Value, equal *dialects.Binding) []types.Value {
	if c.byKey == nil {
		return c.values
	}
	c.key = appendEqualKey(c.key[:0], value, equal)
	c.match[0] = c.byKey[string(c.key)]
	if c.match[0].IsNull() {
		return nil
	}
	return c.match[:]
}

// holdsNull searches the values only if they have no index, so that many calls do not take quadratic time.
func (c *candidates) holdsNull() bool {
	if c.byKey != nil {
		return c.hasNull
	}
	return anyNull(c.values)
}

func (c *candidates) size() int64 { return RowSize(c.values) + int64(len(c.byKey))*entryOverhead }

// indexIfWorthwhile builds the index of candidates that many values will search.
func (c *candidates) indexIfWorthwhile(in *analyzer.In) {
	const worthHashing = 8
	isPlainIn := in.Operator == parser.Equal && !in.All
	canHash := isPlainIn && hashable(in.Test) && !in.Value.Info().Type.Kind.IsContainer()
	if canHash && len(c.values) > worthHashing {
		c.buildIndex(&in.Test)
	}
}

type candidatesFunc func(*frame) (*candidates, error)

// candidates compiles the list or subquery of an In.
func (c *compiler) candidates(in *analyzer.In) candidatesFunc {
	if in.Query != nil {
		return c.queryCandidates(in)
	}
	list := c.exprs(in.List)
	among := &candidates{values: make([]types.Value, len(list))}
	isConstant := !slices.ContainsFunc(in.List, func(e analyzer.Expr) bool { return !e.Info().Constant })
	fill := func(f *frame) (*candidates, error) {
		err := evalInto(among.values, list, f)
		if isConstant && err == nil {
			among.indexIfWorthwhile(in)
		}
		return among, err
	}
	if isConstant {
		return once(fill)
	}
	return fill
}

func (c *compiler) queryCandidates(in *analyzer.In) candidatesFunc {
	query := in.Query
	if in.Test.NullsBeforeCasts {
		query = withUnconverted(query)
	}
	rows := c.subqueryRows(query)
	memory := c.account("search with IN, ANY or ALL", "")
	fill := func(f *frame) (*candidates, error) {
		memory.release()
		among := &candidates{}
		err := rows(f, func(row []types.Value) error {
			if query != in.Query && row[0].IsNull() && !row[1].IsNull() {
				among.hasUnconverted = true
				return nil
			}
			among.values = append(among.values, row[0].Detach())
			return memory.charge(RowSize(row) + entryOverhead)
		})
		among.indexIfWorthwhile(in)
		return among, err
	}
	if !in.Query.Correlated {
		return once(fill)
	}
	return perOuterValues(c, in.Query, fill, (*candidates).size)
}

// withUnconverted gives a subquery a second column, which is the first before its implicit cast.
// It gives the same subquery if there is no such cast.
func withUnconverted(query *analyzer.Subquery) *analyzer.Subquery {
	converting, ok := query.Relation.(*analyzer.Project)
	if !ok || len(converting.Exprs) != 1 {
		return query
	}
	converted := converting.Exprs[0]
	original := analyzer.Uncast(converted)
	if original == converted {
		return query
	}
	both := *converting
	both.Exprs = []analyzer.Expr{converted, original}
	both.Columns = []*analyzer.Column{converting.Columns[0], {Type: original.Info().Type, Nullable: true}}
	wider := *query
	wider.Relation = &both
	return &wider
}

// in compiles IN, ANY and ALL. The result is NULL if no comparison decides it and some comparison is NULL.
func (c *compiler) in(in *analyzer.In) exprFunc {
	var wasNull bool
	var computeValue exprFunc
	if in.Test.NullsBeforeCasts {
		computeValue = c.notingNull(in.Value, &wasNull)
	} else {
		computeValue = c.expr(in.Value)
	}
	computeCandidates := c.candidates(in)
	nullSkipsList := c.traits.NullSkipsOperands && in.Query == nil
	if in.Test.Eval == nil {
		c.reject(unsupported("IN on this type", in.Span))
	}
	comparison := &analyzer.Call{
		Typed:    in.Typed,
		Name:     string(in.Operator),
		Operator: in.Operator,
		Args:     []analyzer.Expr{in.Value, in.Value}, // Messages need only the types of the two sides.
	}
	comparison.Constant = false // An In is not folded, so it runs for every row.
	op := c.newOperation(operation{call: comparison})
	pair := make([]types.Value, 2)
	return func(f *frame) (types.Value, error) {
		value, err := computeValue(f)
		if err != nil || (nullSkipsList && value.IsNull()) {
			return types.Value{}, err
		}
		among, err := computeCandidates(f)
		if err != nil {
			return types.Value{}, err
		}
		isUnconverted := in.Test.NullsBeforeCasts && value.IsNull() && !wasNull
		switch {
		case isUnconverted && !among.holdsNull():
			return types.NewBool(false), nil
		case value.IsNull() && (len(among.values) > 0 || among.hasUnconverted):
			return types.Value{}, nil
		}
		undecided := among.hasNull
		pair[0] = value
		for _, candidate := range among.toTest(value, &in.Test) {
			if candidate.IsNull() {
				undecided = true
				continue
			}
			pair[1] = candidate
			outcome, err := op.apply(in.Test.Eval, pair)
			if err != nil {
				return outcome, err
			}
			if outcome.IsNull() {
				undecided = true
			} else if outcome.Bool() != in.All {
				return outcome, nil
			}
		}
		if undecided {
			return types.Value{}, nil
		}
		return types.NewBool(in.All), nil
	}
}
