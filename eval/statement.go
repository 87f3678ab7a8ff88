package eval

import (
	"slices"

	"github.com/castctl/castctl/analyzer"
	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/types"
)

func (c *compiler) statement(statement analyzer.Statement, yield Yield) error {
	switch s := statement.(type) {
	case *analyzer.Query:
		rows := c.relation(s.Relation).allColumns()
		c.checkTypesKnown(s.Relation)
		if err := c.finish(); err != nil {
			return err
		}
		return rows(nil, yield)
	case *analyzer.Insert:
		return c.insert(s)
	case *analyzer.MultiInsert:
		return c.insert(s.Inserts...)
	case *analyzer.Change:
		return c.change(s)
	case *analyzer.Define:
		return c.define(s)
	case *analyzer.Drop:
		c.db.store(s.Table, contents{})
	case *analyzer.Truncate:
		if err := c.checkChange(s.Table); err != nil {
			return err
		}
		c.db.store(s.Table, contents{})
	}
	return nil
}

// checkTypesKnown refuses a result that could be computed but not shown.
func (c *compiler) checkTypesKnown(result analyzer.Relation) {
	for _, column := range result.Output().Columns {
		if column.Type.Contains(types.Unknown) {
			c.reject(unsupported("a column whose type it does not know", column.Span))
		}
	}
}

func (c *compiler) define(define *analyzer.Define) (err error) {
	replaced, _ := c.db.Schema.Lookup(nameOf(define.Table))
	if define.Extends != nil {
		err = c.extend(define)
	} else if define.Fill != nil {
		err = c.insert(define.Fill)
	}
	if err == nil && replaced != nil && replaced != define.Table && replaced.Name == define.Table.Name {
		c.db.store(replaced, contents{})
	}
	return err
}

// checkChange refuses to change the rows of an attached table.
func (c *compiler) checkChange(table *analyzer.Table) error {
	if source, _ := c.db.attachmentOf(table); source != nil {
		const message = "castctl cannot change %s, whose rows are those of %s"
		return diag.Errorf(diag.Unsupported, message, table.Name, source.Name()).
			Hint("Copy it first, with CREATE TABLE ... AS SELECT.")
	}
	return nil
}

// insert reads the rows of every INSERT of a statement, and only then stores them.
func (c *compiler) insert(inserts ...*analyzer.Insert) error {
	var pending []*pendingInsert
	for _, insert := range inserts {
		c.reject(c.checkWritable(insert.Table))
		source := c.relation(insert.Source).allColumns()
		pending = append(pending, &pendingInsert{Insert: insert, source: source, partition: c.exprs(insert.Partition)})
	}
	if err := c.finish(); err != nil {
		return err
	}
	changed := map[*analyzer.Table]contents{}
	for _, insert := range pending {
		before, isChanged := changed[insert.Table]
		if !isChanged {
			before = c.db.tables[insert.Table]
		}
		after, err := c.afterInsert(before, insert)
		if err != nil {
			return err
		}
		changed[insert.Table] = after
	}
	for table, after := range changed {
		c.db.store(table, after)
	}
	return nil
}

// pendingInsert is a compiled INSERT.
type pendingInsert struct {
	*analyzer.Insert
	source    rowsFunc
	partition []exprFunc
}

// checkWritable refuses to compute new rows for a table that castctl cannot store them in.
func (c *compiler) checkWritable(table *analyzer.Table) error {
	if table.Open {
		return unsupported("a change to a table whose columns it does not know", diag.Span{})
	}
	return c.checkChange(table)
}

// afterInsert gives what a table will hold.
func (c *compiler) afterInsert(stored contents, insert *pendingInsert) (contents, error) {
	memory := c.account("store", "A query that only reads a file holds none of its rows.")
	inserted, err := memory.hold(insert.source, nil)
	if err != nil {
		return contents{}, err
	}
	c.useDefaultPartition(insert.Table, inserted)
	if insert.Overwrite {
		left, err := outsidePartitions(stored.rows, inserted, insert.Replaces, insert.partition)
		if err != nil {
			return contents{}, err
		}
		stored = contentsOf(left)
	}
	rows, warnings, failure := insert.Store(stored.rows, inserted)
	if failure != nil {
		return contents{}, failure
	}
	c.notes = append(c.notes, warnings...)
	if len(rows) == len(stored.rows)+len(inserted) { // No rows were merged or dropped, so the size is known.
		return contents{rows: rows, size: stored.size + memory.own}, nil
	}
	return contentsOf(rows), nil
}

// useDefaultPartition replaces NULL and empty text in the text partition columns of some rows, if the engine does.
func (c *compiler) useDefaultPartition(table *analyzer.Table, rows [][]types.Value) {
	if c.traits.DefaultPartition == nil {
		return
	}
	for i, column := range table.Columns {
		if !column.Partition || !column.Type.Kind.IsText() {
			continue
		}
		for _, row := range rows {
			if row[i].Text() == "" {
				row[i] = *c.traits.DefaultPartition
			}
		}
	}
}

// outsidePartitions gives the stored rows that an overwrite leaves.
func outsidePartitions(stored, inserted [][]types.Value, columns []int, static []exprFunc) ([][]types.Value, error) {
	keyOf := func(row []types.Value) string {
		var key []byte
		for _, column := range columns {
			key = types.AppendKey(key, row[column])
		}
		return string(key)
	}
	values := make([]types.Value, len(static))
	if err := evalInto(values, static, &frame{}); err != nil {
		return nil, err
	}
	replaced := map[string]bool{string(appendKeys(nil, values)): true}
	for _, row := range inserted {
		replaced[keyOf(row)] = true
	}
	return slices.DeleteFunc(slices.Clone(stored), func(row []types.Value) bool { return replaced[keyOf(row)] }), nil
}

// extend copies a table's rows into a definition that has other columns or another name.
func (c *compiler) extend(define *analyzer.Define) error {
	c.reject(c.checkChange(define.Extends))
	fill := c.exprs(define.Added)
	added := make([]types.Value, len(define.Added))
	if c.err != nil {
		return c.err
	}
	if err := evalInto(added, fill, &frame{}); err != nil {
		return err
	}
	rows := slices.Clone(c.db.tables[define.Extends].rows)
	for i := 0; i < len(rows) && define.Origins != nil; i++ {
		rows[i] = rearranged(rows[i], added, define.Origins)
	}
	c.db.store(define.Extends, contents{})
	c.db.store(define.Table, contentsOf(rows))
	return nil
}

// rearranged builds a row from the values of an old one and, where an origin is negative, the added values in turn.
func rearranged(old, added []types.Value, origins []int) []types.Value {
	row := make([]types.Value, len(origins))
	for i, origin := range origins {
		if origin >= 0 {
			row[i] = old[origin]
			continue
		}
		row[i] = added[0]
		added = added[1:]
	}
	return row
}
