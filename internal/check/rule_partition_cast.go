package check

import (
	"fmt"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

var partitionCast = &rule{
	name:      "partition-cast",
	severity:  Warning,
	doc:       "A cast lands on a partition or bucket column.",
	help:      "Leave the column bare, and give the other side the type of the column.",
	operation: findPartitionCast,
}

// findPartitionCast looks for such a column that becomes another sort of type, which hides it from the planner.
func findPartitionCast(p *pass, op *probe.Operation) *Finding {
	if !op.Filters || !isComparison(op) {
		return nil
	}
	for side, o := range op.Operands {
		ref, isColumn := o.Expr.(*analyzer.ColumnRef)
		if !isColumn || ref.Column.Stored == nil || sameSort(o.From.Kind, o.To.Kind) {
			continue
		}
		role := "partition"
		if stored := ref.Column.Stored; !stored.Partition {
			if !stored.Bucket || op.Operator != parser.Equal {
				continue // Buckets are hashed, so only an equality could have used them.
			}
			role = "bucket"
		}
		other := op.Operands[1-side]
		loss := "skipping the other " + role + "s"
		if _, joined := probe.SelectItem(other.Expr).(*analyzer.ColumnRef); joined {
			if findFloatCompare(p, op) != nil {
				return nil // Between two columns nothing is pruned anyway, and a wrong match is the graver harm.
			}
			loss = "using the " + role + "s for the join"
		}
		fix := p.castFix(other, o.From, "Leave the column bare, and write %s on the other side.")
		if o.From.Kind.IsText() && other.From.Kind.IsNumber() {
			fix = p.asTextFix(op, other)
		}
		if evidence, witness := p.partitionEvidence(op, o, other); witness != nil {
			finding := &Finding{
				Span: op.Span,
				Message: fmt.Sprintf("The %s column %s is converted from %s to %s.",
					role, ref.Column.Name, p.name(o.From), p.name(o.To)),
				Why: "This can keep the engine from " + loss + ". " + evidence,
				Fix: fix,
			}
			return finding.shownBy(witness)
		}
	}
	return nil
}

func sameSort(a, b types.Kind) bool {
	sorts := []func(types.Kind) bool{types.Kind.IsText, types.Kind.IsExact, types.Kind.IsFloat, types.Kind.IsTemporal}
	return a == b || slices.ContainsFunc(sorts, func(is func(types.Kind) bool) bool { return is(a) && is(b) })
}

// partitionEvidence shows that the converted value is compared, and not the stored one: best by another spelling
// that matches, else by a value that does not convert, else by the conversion itself.
func (p *pass) partitionEvidence(op *probe.Operation, column, other *probe.Operand) (string, *probe.Witness) {
	near := p.neighbours(other)
	if others := p.Converted(other); column.From.Kind.IsText() && near != nil && len(others) > 0 {
		wanted := others[0].After.Value()
		for _, t := range p.Try(column, probe.Only(types.NewText("0"+near[0]))) {
			witness := p.WitnessAmong(p.ctx, op, p.Program(op).Run(wanted, wanted), t)
			if witness != nil && types.Compare(t.After.Value(), wanted) == 0 {
				return "Even " + p.quote(t.From, t.Before) + " counts as " + near[0] + ".", witness
			}
		}
	}
	for _, t := range slices.Concat(p.spoiled(column, op), p.Converted(column)) {
		if witness := p.WitnessTrial(p.ctx, op, t); witness != nil {
			return p.fate(t), witness
		}
	}
	return "", nil
}
