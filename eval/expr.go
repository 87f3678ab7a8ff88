package eval

import (
	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/types"
)

func (c *compiler) expr(e analyzer.Expr) exprFunc {
	switch e := e.(type) {
	case *analyzer.Constant:
		return func(*frame) (types.Value, error) { return e.Value, nil }
	case *analyzer.ColumnRef:
		return c.column(e.Depth, e.Index)
	case *analyzer.AggregateCall:
		return c.column(0, e.Slot)
	case *analyzer.WindowCall:
		return c.column(0, e.Slot)
	case *analyzer.GroupKey:
		return c.column(0, e.Slot)
	case *analyzer.Generated:
		return c.column(0, e.Slot)
	case *analyzer.Grouping:
		return groupingBits(e)
	case *analyzer.ParameterRef:
		return c.parameter(e)
	case *analyzer.Cast:
		return c.folded(e, c.cast(e))
	case *analyzer.Call:
		return c.folded(e, c.call(e))
	case *analyzer.Logic:
		return c.logic(e)
	case *analyzer.Case:
		return c.conditional(e.Operands(), e.Constant, firstTrue)
	case *analyzer.Coalesce:
		return c.conditional(e.Args, e.Constant, firstNotNull)
	case *analyzer.In:
		return c.in(e)
	case *analyzer.RowIn:
		return c.rowIn(e)
	case *analyzer.Subquery:
		return c.subquery(e)
	case *analyzer.Try:
		return c.try(e)
	case *analyzer.Let:
		return c.let(e)
	case *analyzer.Ref:
		return c.ref(e)
	case *analyzer.Opaque:
		c.reject(unsupported(e.What, e.Span))
	default:
		c.reject(unsupported("this expression here", e.Info().Span))
	}
	return func(*frame) (types.Value, error) { return types.Value{}, c.err }
}

func (c *compiler) exprs(exprs []analyzer.Expr) []exprFunc {
	compiled := make([]exprFunc, len(exprs))
	for i, e := range exprs {
		compiled[i] = c.expr(e)
	}
	return compiled
}

// originOf gives the origin of a column of the current or an enclosing row.
func (c *compiler) originOf(depth, index int) *origin {
	s := c.scope
	for range depth {
		s = s.outer
	}
	if index >= len(s.origins) { // A worker has no origins. It uses those of the statement.
		return nil
	}
	return s.origins[index]
}

// read records that the expression being compiled reads a column, which is nil unless it is a source's.
func (c *compiler) read(column *origin) {
	if column != nil {
		column.used = true
		c.scope.reads = append(c.scope.reads, column)
	}
}

func (c *compiler) column(depth, index int) exprFunc {
	c.read(c.originOf(depth, index))
	if depth == 0 {
		return func(f *frame) (types.Value, error) { return f.row[index], nil }
	}
	c.scope.serial = true
	return func(f *frame) (types.Value, error) {
		for range depth {
			f = f.outer
		}
		return f.row[index], nil
	}
}

// once remembers the outcome of an expression that is the same for every row.
func once[T any](compute func(*frame) (T, error)) func(*frame) (T, error) {
	var value T
	var err error
	return func(f *frame) (T, error) {
		if compute != nil {
			value, err = compute(f)
			compute = nil
		}
		return value, err
	}
}

// folded computes a constant only once: at first use, or now if the engine folds constants while planning.
func (c *compiler) folded(e analyzer.Expr, compute exprFunc) exprFunc {
	if !e.Info().Constant {
		return compute
	}
	compute = once(compute)
	folds := c.traits.FoldsConstants || (c.traits.FoldsCasts && castsLiteral(e))
	if folds && c.err == nil {
		_, err := compute(&frame{})
		c.reject(err)
	}
	return compute
}

// castsLiteral reports whether an expression is one or more casts of a literal.
func castsLiteral(e analyzer.Expr) bool {
	cast, isCast := e.(*analyzer.Cast)
	return isCast && (analyzer.Describe(cast.Operand).Literal != nil || castsLiteral(cast.Operand))
}

func (c *compiler) cast(cast *analyzer.Cast) exprFunc { return c.watchedCast(cast, nil) }

// castsColumn reports the usual cast, whose operand is a column of the current row and is read without a call.
// It gives the index of that column.
func castsColumn(cast *analyzer.Cast) (index int, ok bool) {
	ref, isColumn := cast.Operand.(*analyzer.ColumnRef)
	if !isColumn || ref.Depth > 0 || cast.Conversion.SeesNull {
		return 0, false
	}
	return ref.Index, true
}

// watchedCast compiles a cast. If inputIsNull is not nil, each evaluation records there whether the input was NULL.
func (c *compiler) watchedCast(cast *analyzer.Cast, inputIsNull *bool) exprFunc {
	firstRead := len(c.scope.reads)
	operand := c.expr(cast.Operand)
	convert := cast.Conversion.Convert
	seesNull := cast.Conversion.SeesNull
	if from := cast.Operand.Info().Type; convert == nil && from.Kind != types.Null {
		c.reject(unsupported("a cast from "+c.session.TypeName(from)+" to "+c.session.TypeName(cast.Type), cast.Span))
	}
	lenient := cast.Conversion.Lenient || cast.Try
	op := c.newOperation(operation{cast: cast, lenient: lenient, reads: c.scope.reads[firstRead:]})
	if index, ok := castsColumn(cast); ok && inputIsNull == nil {
		return func(f *frame) (types.Value, error) {
			cell := &f.row[index]
			if cell.IsNull() {
				return types.Value{}, nil
			}
			op.values++
			result, fault := convert(*cell)
			if fault != nil {
				return op.handleFault(result, fault, *cell)
			}
			return result, nil
		}
	}
	return func(f *frame) (types.Value, error) {
		input, err := operand(f)
		if err != nil {
			return input, err
		}
		if inputIsNull != nil {
			*inputIsNull = input.IsNull()
		}
		if input.IsNull() && !seesNull {
			return input, nil
		}
		op.values++
		result, fault := convert(input)
		if fault != nil {
			return op.handleFault(result, fault, input)
		}
		return result, nil
	}
}

func (c *compiler) call(call *analyzer.Call) exprFunc {
	if call.Binding.Apply != nil {
		return c.callWithLambdas(call)
	}
	if call.Binding.NullsBeforeCasts {
		return c.nullsBeforeCasts(call)
	}
	if call.Binding.Eval == nil {
		c.reject(unsupported(call.Name+" here", call.Span))
	}
	firstRead := len(c.scope.reads)
	args := c.exprs(call.Args)
	spareSkippedArgs(call, args)
	compute := call.Binding.Eval
	seesNull := call.Binding.SeesNull
	op := c.newOperation(operation{call: call, lenient: call.Binding.Lenient, reads: c.scope.reads[firstRead:]})
	values := make([]types.Value, len(args))
	stopsAtNull := !seesNull && c.traits.NullSkipsOperands
	return func(f *frame) (types.Value, error) {
		hasNull := false
		for i, arg := range args {
			value, err := arg(f)
			if err != nil || (stopsAtNull && value.IsNull()) {
				return types.Value{}, err
			}
			values[i] = value
			hasNull = hasNull || value.IsNull()
		}
		if hasNull && !seesNull {
			return types.Value{}, nil
		}
		return op.apply(compute, values)
	}
}

func anyNull(values []types.Value) bool {
	for _, v := range values {
		if v.IsNull() {
			return true
		}
	}
	return false
}
