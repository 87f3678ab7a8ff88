package analyzer

import (
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/parser"
)

// namedWindow is one definition of a WINDOW clause. It is analyzed where it is first used.
type namedWindow struct {
	syntax    *parser.Window
	spec      *WindowSpec
	resolving bool // It is set during the analysis, to catch a definition that refers to itself.
}

func (b *binder) declareWindows(windows []*parser.Window) {
	for _, window := range windows {
		b.use(dialects.NamedWindow, window.Name.Span)
		name := strings.ToLower(window.Name.Text)
		if b.block.namedWindows[name] != nil {
			b.reportf(window.Name.Span, diag.Name, "window %s is defined twice", window.Name.Text)
			continue
		}
		if b.block.namedWindows == nil {
			b.block.namedWindows = map[string]*namedWindow{}
		}
		b.block.namedWindows[name] = &namedWindow{syntax: window}
	}
}

func (b *binder) windowCall(syntax *parser.Call, function dialects.Function) Expr {
	span := syntax.Span
	if b.inAggregate && b.traits.WindowsInAggregates {
		return b.refuse(diag.Errorf(diag.Unsupported, "castctl cannot evaluate a window inside an aggregate"), span)
	}
	if b.block == nil || b.noWindows {
		err := diag.Errorf(diag.Type, "the window function %s cannot stand here", syntax.Name)
		return b.refuse(err.Hint("Compute it in the select list of a subquery, and use its result here."), span)
	}
	b.useIf(syntax.Filter != nil, dialects.FilterInWindow, span)
	b.useIf(syntax.OrderBy != nil, dialects.OrderedInWindow, span)

	function.Bind = inWindow(function.Bind)
	inner := b.insideWindow()
	call := &WindowCall{
		Call:        inner.callOverRows(syntax, function, function.Form == dialects.Window),
		Distinct:    syntax.Distinct,
		Filter:      inner.optionalCondition(syntax.Filter),
		OrderBy:     inner.orderKeys(syntax.OrderBy),
		IgnoreNulls: syntax.Nulls == parser.IgnoreNulls,
		Over:        b.windowSpec(b.windowOf(syntax)),
	}
	if call.Distinct && b.use(dialects.DistinctInWindow, span) {
		b.useIf(call.Over.OrderBy != nil, dialects.DistinctInSorted, span)
	}
	if holds(isWindowCall, append(call.Operands(), call.Over.Exprs()...)...) {
		err := diag.Errorf(diag.Type, "%s cannot take an alias of another window function", syntax.Name)
		return b.refuse(err, span, call.Operands()...)
	}
	if call.Binding.OverPartition == nil {
		b.applyNullTreatment(&call.Call, syntax)
	}
	b.checkCall(b.withNamedFrame(syntax), call.Over.OrderBy != nil)
	b.block.windowCalls = append(b.block.windowCalls, call)
	return call
}

// windowOf gives a call's window, with the frame that the engine really uses.
func (b *binder) windowOf(call *parser.Call) *parser.Window {
	window := *call.Over
	if chooser, ok := b.session.Dialect.(dialects.FrameChooser); ok {
		window.Frame = chooser.ChooseFrame(call)
	}
	return &window
}

// checkCall lets the dialect refuse a clause that does not suit a function, such as a frame for LAG.
func (b *binder) checkCall(syntax *parser.Call, sorted bool) {
	checker, ok := b.session.Dialect.(dialects.CallChecker)
	if !ok {
		return
	}
	if err := checker.CheckCall(syntax, sorted); err != nil {
		b.report(err, syntax.Span)
	}
}

// insideWindow gives the binder for a window function's arguments and keys, where no other one can stand.
func (b *binder) insideWindow() *binder {
	inner := *b
	inner.noWindows = true
	return &inner
}

// windowSpec analyzes an OVER clause or a definition in a WINDOW clause.
func (b *binder) windowSpec(syntax *parser.Window) *WindowSpec {
	base := &WindowSpec{Frame: defaultFrame}
	if syntax.Base.Text != "" {
		base = b.namedWindow(syntax.Base)
		if syntax.PartitionBy == nil && syntax.OrderBy == nil && syntax.Frame == nil {
			return base
		}
	}
	repeatsOrder := base.OrderBy != nil && syntax.OrderBy != nil
	repeatsPartition := base.PartitionBy != nil && syntax.PartitionBy != nil
	if repeatsOrder || repeatsPartition {
		b.reportf(syntax.Span, diag.Type, "this window repeats a clause that window %s has", syntax.Base.Text)
	}
	spec := inherit(base)
	inner := b.insideWindow()
	for _, key := range inner.exprs(syntax.PartitionBy) {
		b.checkKey(dialects.Key, key)
		spec.PartitionBy = append(spec.PartitionBy, key)
	}
	spec.OrderBy = append(spec.OrderBy, inner.orderKeys(syntax.OrderBy)...)
	if syntax.Frame != nil {
		spec.Frame = inner.frame(syntax.Frame, spec.OrderBy)
	} else if base.OrderBy == nil && base.Frame == defaultFrame {
		spec.Frame = b.impliedFrame(spec.OrderBy)
	}
	b.block.windowSpecs = append(b.block.windowSpecs, spec)
	return spec
}

// inherit starts a window from another. It refers to the other's expressions, so that a walk reaches them once.
func inherit(base *WindowSpec) *WindowSpec {
	refer := func(expr Expr) Expr { return refTo(expr, expr.Info().Span) }
	spec := &WindowSpec{Frame: base.Frame}
	for _, key := range base.PartitionBy {
		spec.PartitionBy = append(spec.PartitionBy, refer(key))
	}
	for _, key := range base.OrderBy {
		key.Expr = refer(key.Expr)
		spec.OrderBy = append(spec.OrderBy, key)
	}
	for _, bound := range []*FrameBound{&spec.Frame.Start, &spec.Frame.End} {
		if bound.Offset != nil {
			bound.Offset = refer(bound.Offset)
		}
	}
	return spec
}

func (b *binder) namedWindow(name parser.Name) *WindowSpec {
	named := b.block.namedWindows[strings.ToLower(name.Text)]
	switch {
	case named == nil:
		err := diag.Errorf(diag.Name, "unknown window %s", name.Text)
		b.report(err.Hint("Write the window in brackets after OVER, or define it in a WINDOW clause."), name.Span)
		return &WindowSpec{Frame: defaultFrame}
	case named.resolving:
		b.reportf(name.Span, diag.Name, "window %s is defined by itself", name.Text)
		return &WindowSpec{Frame: defaultFrame}
	case named.spec == nil:
		named.resolving = true
		definition := b.within(b.scope)
		definition.block = b.block
		named.spec = definition.windowSpec(named.syntax)
		named.resolving = false
	}
	return named.spec
}

func newWindow(input Relation, specs []*WindowSpec, calls []*WindowCall) *Window {
	var added []*Column
	for i, call := range calls {
		call.Slot = len(input.Output().Columns) + i
		added = append(added, unnamedColumn(call))
	}
	return &Window{Shape: input.Output().plus(added...), Input: input, Specs: specs, Calls: calls}
}

// inWindow tells a function that its call has OVER.
func inWindow(bind resolver) resolver {
	return func(args []dialects.Operand) (dialects.Binding, *diag.Error) {
		for i := range args {
			args[i].InWindow = true
		}
		return bind(args)
	}
}

// withNamedFrame gives a call as if the frame of the window that it names were written in its own OVER.
func (b *binder) withNamedFrame(call *parser.Call) *parser.Call {
	for _, named := range b.block.syntax.Windows {
		if call.Over.Frame == nil && strings.EqualFold(named.Name.Text, call.Over.Base.Text) {
			window := *call.Over
			window.Frame = named.Frame
			framed := *call
			framed.Over = &window
			return &framed
		}
	}
	return call
}
