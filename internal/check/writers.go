package check

import (
	"context"
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/internal/parallel"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/internal/project"
)

// write is the expressions that one statement stores in one column. With none, the column can hold anything.
type write struct {
	column *dialects.Column
	values []analyzer.Expr
	probe  *probe.Probe // of the statement
}

// writesOf lists what a statement stores.
func writesOf(result *analyzer.Result) (writes []write) {
	var inserts []*analyzer.Insert
	switch statement := result.Statement.(type) {
	case *analyzer.Insert:
		inserts = append(inserts, statement)
	case *analyzer.MultiInsert:
		inserts = statement.Inserts
	case *analyzer.Define:
		inserts = append(inserts, statement.Fill)
	case *analyzer.Change:
		return changesOf(statement)
	}
	for _, insert := range inserts {
		if insert == nil || insert.Table == nil {
			continue
		}
		for i := range insert.Table.Columns {
			w := write{column: &insert.Table.Columns[i]}
			if insert.Source != nil && len(insert.Source.Output().Columns) == len(insert.Table.Columns) {
				w.values = probe.Sources(insert.Source.Output().Columns[i])
			}
			writes = append(writes, w)
		}
	}
	return writes
}

func changesOf(change *analyzer.Change) (writes []write) {
	for _, action := range change.Actions {
		for i, value := range action.Values {
			if value != nil && change.Table != nil && i < len(change.Table.Columns) {
				column := &change.Table.Columns[i]
				writes = append(writes, write{column: column, values: []analyzer.Expr{value}})
			}
		}
	}
	return writes
}

// writers works out the values of stored columns from the statements that fill them.
type writers struct {
	prober  *probe.Prober
	writes  map[*dialects.Column][]write
	visited map[*dialects.Column]bool
}

// followWriters checks statements again if their findings assume that a column can hold anything,
// and the project itself shows what it holds.
func followWriters(
	ctx context.Context, prober *probe.Prober, statements []*project.Statement, checked []checkedStatement,
) {
	prober.FollowWriters()
	w := &writers{
		prober:  prober,
		writes:  map[*dialects.Column][]write{},
		visited: map[*dialects.Column]bool{},
	}
	for _, c := range checked {
		for _, write := range c.writes {
			write.probe = c.probe
			w.writes[write.column] = append(w.writes[write.column], write)
		}
		// Rows that are written out are a sample or a seed, and say nothing of the rows that come later.
		for i := 0; c.seeds != nil && i < len(c.seeds.Columns); i++ {
			w.visited[&c.seeds.Columns[i]] = true
		}
	}
	var again []int
	for i, c := range checked {
		if w.narrowsAny(statements[i], c.findings) {
			again = append(again, i)
		}
	}
	parallel.Each(len(again), func(n int) {
		s := statements[again[n]]
		defer s.Recover()
		var kept []Finding
		doubted := map[diag.Span]bool{}
		for _, f := range checked[again[n]].findings {
			if slices.ContainsFunc(f.assumes, w.isNarrowed) {
				doubted[f.Span] = true
			} else {
				kept = append(kept, f)
			}
		}
		statement := checked[again[n]].probe
		statement.Forget() // It may have been asked before all the columns that it reads were resolved.
		p := newPass(ctx, statement, kept)
		p.only = doubted
		checked[again[n]].findings = p.run(s.Result)
	})
}

func (w *writers) narrowsAny(s *project.Statement, findings []Finding) (narrows bool) {
	defer s.Recover()
	for _, f := range findings {
		for _, column := range f.assumes {
			w.resolve(column)
			narrows = narrows || w.isNarrowed(column)
		}
	}
	return narrows
}

func (w *writers) isNarrowed(column *dialects.Column) bool {
	return w.prober.Written[column].Samples != nil
}

// resolve records the domain of a column, if every writer's values are known. A column that feeds itself stays open.
func (w *writers) resolve(column *dialects.Column) {
	if w.visited[column] {
		return
	}
	w.visited[column] = true
	var all probe.Domain
	for _, write := range w.writes[column] {
		if write.values == nil {
			return
		}
		for _, value := range write.values {
			if isNull(value) {
				continue
			}
			for _, source := range LineageOf(value).Columns {
				w.resolve(source)
			}
			domain := write.probe.Domain(value)
			if domain.Open || len(domain.Samples) == 0 {
				return
			}
			all = write.probe.Share(column.Type, probe.Union(column.Type, all, domain))
		}
	}
	w.prober.Written[column] = all
}

func isNull(e analyzer.Expr) bool {
	constant, ok := analyzer.Uncast(probe.SelectItem(analyzer.Uncast(e))).(*analyzer.Constant)
	return ok && constant.Value.IsNull()
}

// readsTable reports whether rows come from some table, known or not, and are not all written out.
func readsTable(rows analyzer.Relation) (reads bool) {
	analyzer.Visitor{EnterViews: true, Before: func(at *analyzer.Cursor) bool {
		switch at.Relation.(type) {
		case *analyzer.Scan, *analyzer.OpaqueRelation:
			reads = true
		case *analyzer.Values:
			return false
		}
		return !reads && at.Relation != nil
	}}.WalkRelation(rows)
	return reads
}
