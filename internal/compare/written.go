package compare

import (
	"cmp"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/script"
	"github.com/castctl/castctl/parser"
)

// Written is an expression as the user wrote it. Its operands are the same in every dialect,
// although each dialect's typed tree has casts and helper nodes of its own.
type Written struct {
	// Operands are the expressions written inside it, in order, without the casts inserted over them.
	Operands []analyzer.Expr
	// Steps are the nodes that compute it from the operands, inserted casts among them, outermost first.
	Steps []analyzer.Expr
}

// Split takes apart an expression. A subquery is an operand, and is not entered.
func Split(whole analyzer.Expr) Written {
	var written Written
	analyzer.Inspect(whole, func(node analyzer.Expr) bool {
		if !isStep(node, whole) {
			written.Operands = append(written.Operands, node)
			return false
		}
		written.Steps = append(written.Steps, node)
		return true
	})
	slices.SortStableFunc(written.Operands, func(a, b analyzer.Expr) int {
		return cmp.Compare(a.Info().Span.Start, b.Info().Span.Start)
	})
	return written
}

// isStep reports whether a node under an expression is the analyzer's work, and not an operand that the user wrote.
func isStep(node, whole analyzer.Expr) bool {
	if node.Info().Span == whole.Info().Span || analyzer.Uncast(node) != node {
		return true
	}
	return readsLet(node) || slices.ContainsFunc(node.Operands(), readsLet)
}

// readsLet reports whether a node reads a value that the user wrote once, as in BETWEEN.
func readsLet(expr analyzer.Expr) bool {
	ref, ok := analyzer.Uncast(expr).(*analyzer.Ref)
	return ok && ref.Let != nil
}

// Rules says what the steps do, innermost first, each marked if it is in doubt.
func (w Written) Rules(session *dialects.Session) []string {
	if slices.ContainsFunc(w.Steps, isWrittenWithPipes) {
		// The rules for converting text to BOOLEAN would hide the real cause.
		return []string{"the operator || means OR, and does not join text"}
	}
	var rules []string
	for _, step := range slices.Backward(w.Steps) {
		for _, rule := range stepRules(session, step) {
			if rule != "" && !slices.Contains(rules, rule) {
				rules = append(rules, rule)
			}
		}
	}
	return rules
}

func stepRules(session *dialects.Session, step analyzer.Expr) []string {
	switch step := step.(type) {
	case *analyzer.Cast:
		if step.Conversion.Silent || isLiteralWidened(step) {
			return nil
		}
		from := script.TypeName(session, step.Operand.Info().Type)
		conversion := "it converts " + from + " to " + script.TypeName(session, step.Type)
		if does := ruleText(step.Conversion.Rule); does != "" {
			conversion += ": " + does
		}
		return []string{conversion, ruleText(step.Rule)}
	case *analyzer.Call:
		return []string{ruleText(step.Binding.Rule)}
	case *analyzer.AggregateCall:
		return []string{ruleText(step.Binding.Rule)}
	case *analyzer.Constant:
		if step.Literal != nil {
			return []string{"the literal is " + script.TypeName(session, step.Type)}
		}
	}
	return nil
}

// isWrittenWithPipes reports whether a step is an OR that the user wrote as ||.
func isWrittenWithPipes(step analyzer.Expr) bool {
	logic, ok := step.(*analyzer.Logic)
	if !ok {
		return false
	}
	between := logic.Span
	between.Start = logic.Left.Info().Span.End
	between.End = logic.Right.Info().Span.Start
	return between.Start < between.End && strings.Trim(between.Text(), "() \t\r\n") == string(parser.Concat)
}

// ruleText gives a rule without its full stop, and with its basis if that is doubtful.
func ruleText(rule dialects.Rule) string {
	text := strings.TrimSuffix(rule.Text, ".")
	if text != "" && rule.Basis.Doubtful() {
		text += " (" + string(rule.Basis) + ")"
	}
	return text
}

// isLiteralWidened reports whether the engine only gives a whole number another numeric type, which explains nothing.
func isLiteralWidened(cast *analyzer.Cast) bool {
	literal, ok := cast.Operand.(*analyzer.Constant)
	return ok && cast.Implicit() && cast.Into == nil && literal.Type.Kind.IsInteger() && cast.Type.Kind.IsNumber()
}
