package dialects

import (
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/types"
)

// Eval computes an operator or a function. It must not keep args, which the caller reuses.
type Eval func(args []types.Value) (types.Value, *Fault)

// Nullability says when a result can be NULL.
type Nullability string

// The nullabilities.
const (
	NullIfInput    Nullability = "input" // also the meaning of ""
	NullAlways     Nullability = "always"
	NullOnOverflow Nullability = "overflow" // in a matrix only: it depends on the precisions
	NullNever      Nullability = "never"
)

// Binding is an operator or a function call, resolved for its operands.
type Binding struct {
	Type     types.Type
	Routes   []Route // by operand; it may be shorter than the operands
	Rule     Rule
	Role     Role // that of the function; an operator has none
	Nullable Nullability
	// SeesNull passes NULL operands in. Otherwise any NULL gives NULL, and an aggregate skips the row.
	SeesNull bool
	Lenient  bool // a failure gives NULL, not an error
	Volatile bool // the result varies from call to call
	// PropagatesNull says that the planner replaces the call with NULL if an operand is a constant NULL.
	// The other operands cannot fail then.
	PropagatesNull bool
	// ComputedFirst, if set, is the position of the operand that the engine computes first, from 1.
	// Where that is NULL, no other can fail.
	ComputedFirst int
	// NullsBeforeCasts marks a null-safe equality that looks for NULL before the casts of its Routes.
	// An operand that becomes NULL only in its cast then makes the result NULL.
	// In the test of an IN, such an operand matches nothing.
	NullsBeforeCasts bool
	// Inexact marks an equality that can hold between values that types.Compare tells apart, so it cannot be hashed.
	Inexact bool
	// Canonical, if set, lets an Inexact equality be hashed after all: it gives equal values the same form.
	Canonical func(types.Value) types.Value

	// Mistake is set if the engine accepts the call, but a constant argument cannot do what was meant.
	Mistake *Mistake
	// Pattern is set if an argument is a date pattern, and Unit if one names a unit of time.
	Pattern *PatternArgument
	Unit    *UnitArgument

	// At most one of these is set. With none, the call is type-checked but cannot be evaluated.
	Eval          Eval // a table function gives one list of its rows, one after another, with len(Columns) values each
	Accumulate    func() Accumulator
	OverPartition OverPartition
	Apply         Apply

	Columns []types.Field // of a table function
}

// Mistake describes a constant argument that the engine accepts, but that cannot do what its writer meant.
type Mistake struct {
	Index   int    // of the argument, from 0
	Problem string // a sentence that says what is wrong
	Advice  string // a sentence that says what to write
}

// Accumulator computes an aggregate over one group, or over the frames of a window. It must keep to these rules:
//   - It calls Detach on any value that it keeps.
//   - Result may be called between Adds. It leaves the state alone, and later Adds do not change what it gave.
//   - Merge neither changes its argument nor shares memory with it that either may change.
//   - Adding all the rows gives the same as merging any split of them, but for the rounding of floats.
//   - If its size grows with the rows, it has a method Bytes() int, so that eval can charge for the memory.
type Accumulator interface {
	Add(args []types.Value) *Fault
	// Merge takes in an accumulator from the same Binding that saw later rows.
	Merge(later Accumulator) *Fault
	Result() (types.Value, *Fault)
}

// Form says how the analyzer treats a function.
type Form uint8

// The forms. From IfForm on, the analyzer builds the call itself with Dialect.Coerce.
// Bind, if it is set, then serves only a call with too few arguments for the form.
const (
	Scalar    Form = iota
	Aggregate      // also usable with OVER; count(*) is bound with no operands
	Window
	TableFunction

	IfForm       // if(test, a, b)
	ShortIfForm  // the same, where b may be left out
	MultiIfForm  // multiif(test, a, test, b, ..., default)
	CoalesceForm // one or more arguments
	IfNullForm   // two arguments
	NullIfForm   // nullif(a, b)
	Nvl2Form     // nvl2(x, a, b)
	DecodeForm   // decode(x, search, result, ..., default)
	TryForm      // try(e): NULL where a fault's effect is Fails
	CastForm     // f(x) is CAST(x AS Target)
	TypeOfForm   // the argument's type as TypeName spells it, as a constant of type Target
)

// Function is a named function.
type Function struct {
	Form   Form
	Role   Role // Session.Function fills it in for a name that has a usual role
	Bind   func(args []Operand) (Binding, *diag.Error)
	Target types.Type // of CastForm and TypeOfForm; for DecodeForm, if set, that of a default that is left out
	// Spell, if set, takes the place of TypeName in TypeOfForm.
	Spell func(types.Type) string
	// MinArgs raises the fewest arguments that a form from IfForm on takes.
	MinArgs int
	// OrderedSet marks an aggregate that needs WITHIN GROUP with one key, and gets that key as its first argument.
	OrderedSet bool
	// UnitAt is the position, from 1, of an argument that may be a bare word such as DAY.
	// The word arrives as a string literal.
	UnitAt int
	// Parameters types a lambda's parameters from the other arguments, in order. If it is nil,
	// they are the elements of the array arguments and the keys and values of the map arguments.
	Parameters func(others []Operand) []types.Type
	// LambdaParameters, if set, takes the place of Parameters. It types the count parameters of the lambda that is
	// args[position]. Lambdas to its left have their types, and later ones are zero Operands with Lambda set.
	LambdaParameters func(args []Operand, position, count int) []types.Type
}

// Library is a table of the functions that need no rules of their own.
type Library interface {
	Function(session *Session, name string) (Function, bool)
	Names() []string
}
