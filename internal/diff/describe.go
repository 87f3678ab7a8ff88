package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/render"
	"github.com/castctl/castctl/internal/script"
)

// describe gives an expression's type, and then the rules that compute it.
func (a *Answer) describe(expr analyzer.Expr) []string {
	typeName := script.TypeName(a.Session, analyzer.Uncast(expr).Info().Type)
	reasons := []string{"the type of " + render.Excerpt(expr.Info().Span.Text()) + " is " + typeName}
	if _, isLiteral := expr.(*analyzer.Constant); isLiteral {
		return reasons
	}
	return append(reasons, compare.Split(expr).Rules(a.Session)...)
}

// describeOrder says how a relation's rows are sorted, if they are.
func (a *Answer) describeOrder(relation analyzer.Relation) []string {
	sort := compare.SortOf(relation)
	if sort == nil {
		return nil
	}
	var keys []string
	for _, key := range sort.Keys {
		column := sort.Columns[key.Index]
		name := render.Excerpt(cmp.Or(strings.Trim(column.Span.Text(), "*"), column.Name))
		nulls := "first"
		if key.NullsLast {
			nulls = "last"
		}
		keys = append(keys, fmt.Sprintf("%s as %s with NULL %s", name, script.TypeName(a.Session, column.Type), nulls))
	}
	return []string{"rows are sorted by " + strings.Join(keys, ", then by ")}
}

// describeConversions describes the parts of an expression that convert something, or else the whole.
func (a *Answer) describeConversions(whole analyzer.Expr) []string {
	var reasons []string
	written := map[analyzer.Expr]bool{whole: true}
	analyzer.Inspect(whole, func(expr analyzer.Expr) bool {
		if !written[expr] {
			return true
		}
		parts := compare.Split(expr)
		for _, operand := range parts.Operands {
			written[operand] = true
		}
		if slices.ContainsFunc(parts.Steps, isCast) {
			reasons = append(reasons, a.describe(expr)...)
		}
		return true
	})
	if reasons == nil {
		return a.describe(whole)
	}
	return reasons
}

func isCast(expr analyzer.Expr) bool {
	_, ok := expr.(*analyzer.Cast)
	return ok
}
