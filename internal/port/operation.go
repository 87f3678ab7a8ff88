package port

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/internal/edit"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// term is an expression that has been ported, as the operation above it sees it.
type term struct {
	span diag.Span
	// inner is the term inside the brackets, if it is written in them.
	inner *term
	types [2]types.Type
	probe.Domain
	// text is set for a constant, a type's name or a unit. It stands in a trial as it is, and not as a variable.
	text    [2]string
	literal *parser.Literal
	// operator is the outermost of the ported SQL. It is empty if there is none.
	operator parser.Operator
	readsRow bool
	volatile bool
	// isSyntax marks what is no value, such as a type's name, an interval or a lambda. Nothing can go around it.
	isSyntax bool
	// identity is equal for terms that are written alike, but for spaces, brackets and the case of names.
	identity int
	// edited is set if the ported SQL has another outermost operator or function.
	edited bool
	// columnName is set for a select item that is a bare column. An edit must keep that name.
	columnName string
	// starred is the name of the column, if the term is one of those that a * stands for.
	starred string
}

func (t *term) name() string { return cmp.Or(t.starred, render.Excerpt(t.span.Text())) }

func (t *term) isFixed() bool { return t.text[source] != "" }

// isCompoundConstant reports whether the term stands in a trial as text that may need brackets.
func (t *term) isCompoundConstant() bool { return t.isFixed() && t.operator != "" && !t.isSyntax }

func (t *term) isUnknown() bool {
	return !t.isFixed() && (t.types[source].Contains(types.Unknown) || t.types[target].Contains(types.Unknown))
}

func (t *term) unbracketed() *term {
	for t.inner != nil {
		t = t.inner
	}
	return t
}

// runKind says how an operation is run.
type runKind uint8

const (
	onOneRow   runKind = iota // an operator, a function, a cast, or a choice such as CASE
	onEachRow                 // a lambda or a table function, which only a whole query can run
	onGroup                   // an aggregate or a window function
	onUnion                   // one column of a set operation; each operand is a branch
	intoColumn                // a value on its way into a column
)

// operation is one step of a statement, with holes for its operands.
type operation struct {
	kind     runKind
	span     diag.Span
	ownTitle string // for an operation that is not named by its text
	operands []*term
	// written is the user's text, and plain is the same operation in the syntax that most engines have.
	written, plain form
	name           string // of the function, if it is one
	distinct       bool
	// negated is set if the user's text has a NOT that the plain form leaves out.
	negated bool
	// unit is that of an INTERVAL or a bare word among the operands, in lower case.
	unit string
	// over is the number of the hole that holds an OVER clause, or 0.
	over int
	// implied marks an operation that the user wrote no expression for, so that only its operands can change.
	implied bool
	into    [2]types.Type // the column of intoColumn
	use     use
}

// use is what becomes of a result. It can hide a difference.
type use struct {
	// filters is set for a condition whose NULL counts as false.
	filters bool
	// isOperand is set if another operation takes the result, and so will be tried with its type in the target.
	isOperand bool
	// inJoin is set for a condition of ON, which an engine may check less strictly.
	inJoin bool
	// rounded is set if the result is rounded to some places.
	rounded bool
	places  int
}

// title names the operation in a message.
func (op *operation) title() string {
	if op.ownTitle != "" {
		return op.ownTitle
	}
	return render.Excerpt(op.span.Text())
}

func (op *operation) isJoinOperator() bool { return op.use.inJoin && op.name == "" }

// variables lists the positions of the operands that take values in a trial.
func (op *operation) variables() (positions []int) {
	for i, operand := range op.operands {
		if !operand.isFixed() {
			positions = append(positions, i)
		}
	}
	return positions
}

func variableName(position int) string { return "v" + strconv.Itoa(position+1) }

// arguments gives the SQL that stands for each operand in a trial.
func (op *operation) arguments(side int) []string {
	arguments := make([]string, len(op.operands))
	for i, operand := range op.operands {
		arguments[i] = operand.text[side]
		if !operand.isFixed() {
			arguments[i] = variableName(i)
		}
	}
	return arguments
}

// write fills a form with SQL. It also gives the offset at which each operand last stands.
func (op *operation) write(f form, arguments []string) (sql string, offsets []int) {
	var text strings.Builder
	offsets = slices.Repeat([]int{-1}, len(arguments))
	for _, s := range f.segments() {
		if text.Len() > 0 && s.text != "" && edit.IsWordByte(s.text[0]) {
			text.WriteString(" ")
		}
		text.WriteString(s.sql())
		if s.hole < 1 || s.hole > len(arguments) {
			continue
		}
		argument := arguments[s.hole-1]
		operand := op.operands[s.hole-1]
		followsMinus := strings.HasSuffix(s.text, "-") && strings.HasPrefix(argument, "-")
		if (operand.isCompoundConstant() && !s.enclosed) || followsMinus {
			argument = "(" + argument + ")"
		} else if s.text != "" && edit.IsWordByte(s.text[len(s.text)-1]) {
			text.WriteString(" ")
		}
		offsets[s.hole-1] = text.Len()
		text.WriteString(argument)
	}
	return text.String(), offsets
}

// holeIn gives the index of the operand that a part of an expression lies in, or -1.
func holeIn(part diag.Span, start int, offsets []int, arguments []string) int {
	for i, offset := range offsets {
		if offset >= 0 && start+offset <= part.Start && part.End <= start+offset+len(arguments[i])+1 {
			return i
		}
	}
	return -1
}
