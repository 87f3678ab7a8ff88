package parser

import (
	"slices"

	"github.com/pingcap/tidb/pkg/parser/ast"

	"github.com/castctl/castctl/diag"
)

// expression reads one expression inside a construct that MySQL lacks.
func (r *reader) expression() Expr { return r.expressionFrom(r.lowerExpression) }

// expressionFrom takes what a function lowers through TiDB, apart from the SQL around it.
func (r *reader) expressionFrom(lower func()) Expr {
	start := len(r.pieces)
	lower()
	return r.parseExpression(start)
}

// parseExpression converts the pieces from start on, and removes them. A lone marker needs no parsing.
func (r *reader) parseExpression(start int) Expr {
	defer r.discard(start)
	if len(r.pieces) == start+1 {
		return contentOf[Expr](&r.pieces[start])
	}
	return r.convertExpression(expectNode[*ast.DoStmt](r.parse("DO ", start)).Exprs[0])
}

// convertExpression turns TiDB's tree into ours. TiDB grouped the operators as
// MySQL does, so they are laid out flat and regrouped as the dialect does.
func (r *reader) convertExpression(node ast.ExprNode) Expr {
	const usualRun = 8
	switch node.(type) {
	case nil:
		return nil
	case ast.ValueExpr, *ast.FuncCallExpr:
		return contentOf[Expr](r.convertOperand(node))
	}
	return r.regroup(r.flatten(node, make([]*piece, 0, usualRun)))
}

func (r *reader) convertExpressions(nodes []ast.ExprNode) []Expr {
	converted := slices.Grow([]Expr(nil), len(nodes))
	for _, node := range nodes {
		converted = append(converted, r.convertExpression(node))
	}
	return converted
}

// flatten appends the operands and operators of a tree to a run, in the order written.
func (r *reader) flatten(node ast.ExprNode, run []*piece) []*piece {
	switch node := node.(type) {
	case *ast.BinaryOperationExpr:
		run, _ = r.flattenWithOperator(node.L, run)
		return r.flatten(node.R, run)
	case *ast.IsNullExpr:
		run, _ = r.flattenWithOperator(node.Expr, run)
		return run
	case *ast.PatternInExpr:
		run, operator := r.flattenWithOperator(node.Expr, run)
		in := contentOf[*In](operator)
		if in.List == nil {
			in.List = r.convertExpressions(node.List)
		}
		if node.Sel != nil {
			r.convertSubquery(in.Query, node.Sel)
		}
		return run
	case *ast.BetweenExpr:
		run, operator := r.flattenWithOperator(node.Expr, run)
		operator.node = &Between{Low: r.convertExpression(node.Left), Negated: operator.negated}
		return r.flatten(node.Right, run)
	case *ast.UnaryOperationExpr:
		// The operator is the piece before its operand, so it is found after the operand is.
		slot := len(run)
		run = r.flatten(node.V, append(run, nil))
		run[slot] = &r.pieces[run[slot+1].index-1]
		return run
	}
	return append(run, r.convertOperand(node))
}

// flattenWithOperator appends a left operand and then the operator that follows it, which it also gives.
func (r *reader) flattenWithOperator(left ast.ExprNode, run []*piece) ([]*piece, *piece) {
	run = r.flatten(left, run)
	operator := &r.pieces[run[len(run)-1].end]
	return append(run, operator), operator
}

// convertOperand gives the piece of a marker, after filling in its node from any arguments.
func (r *reader) convertOperand(node ast.ExprNode) *piece {
	withArguments, ok := node.(*ast.FuncCallExpr)
	if !ok {
		return r.markerOf(node)
	}
	marker := r.marked(withArguments.FnName)
	arguments := withArguments.Args
	switch operand := marker.node.(type) {
	case *Call:
		r.convertArguments(operand, arguments)
	case *Case:
		r.convertCase(operand, expectNode[*ast.CaseExpr](arguments[0]))
	case *Subquery:
		r.convertSubquery(operand.Query, arguments[0])
	case *Paren:
		members := r.convertExpressions(arguments)
		operand.Inner = members[0]
		if len(members) > 1 {
			marker.node = &Operation{Node: operand.Node, Operator: MakeRow, Operands: members}
		}
	default:
		panic(diag.Internalf("TiDB gave arguments to a marker that holds %T", operand))
	}
	return marker
}

func (r *reader) convertCase(result *Case, node *ast.CaseExpr) {
	result.Operand = r.convertExpression(node.Value)
	for _, clause := range node.WhenClauses {
		when := When{Test: r.convertExpression(clause.Expr), Result: r.convertExpression(clause.Result)}
		result.Whens = append(result.Whens, when)
	}
	result.Else = r.convertExpression(node.ElseClause)
}

var trimNames = map[ast.TrimDirectionType]string{
	ast.TrimBoth: "trim", ast.TrimLeading: "ltrim", ast.TrimTrailing: "rtrim",
}

// convertArguments sorts out the arguments that lowerCall gave to a marker.
func (r *reader) convertArguments(call *Call, arguments []ast.ExprNode) {
	for _, argument := range arguments {
		switch node := argument.(type) {
		case *ast.AggregateFuncExpr:
			call.OrderBy = r.convertOrder(node.Order)
		case *ast.WindowFuncExpr:
			r.convertWindow(call.Over, &node.Spec)
		case *ast.TrimDirectionExpr:
			call.Name = trimNames[node.Direction]
		case ast.ValueExpr:
			// TiDB supplies a blank for TRIM(BOTH FROM x), which the user did not write.
			if _, isBlank := node.GetValue().(string); !isBlank {
				call.Args = append(call.Args, r.convertExpression(node))
			}
		case *ast.FuncCallExpr:
			if keywordFunctions[node.FnName.O] {
				r.convertArguments(call, node.Args)
				if node.FnName.O == "TRIM" && r.syntax.TrimCharactersFirst {
					slices.Reverse(call.Args)
				}
			} else {
				call.Args = append(call.Args, r.convertExpression(node))
			}
		default:
			call.Args = append(call.Args, r.convertExpression(node))
		}
	}
	if call.ArgNames != nil {
		call.ArgNames = padNames(call.ArgNames, len(call.Args))
	}
}

// keywordFunctions are those that lowerKeywordArguments passes on.
var keywordFunctions = wordSet("POSITION SUBSTRING TRIM")
