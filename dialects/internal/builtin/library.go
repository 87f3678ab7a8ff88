package builtin

import (
	"maps"
	"slices"
	"sync"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/types"
)

type library struct {
	table func() *Table
}

// New makes a library from groups, which run in order when its table is first needed.
func New(groups ...Group) dialects.Library {
	fill := func() *Table {
		table := &Table{entries: map[string]*entry{}}
		table.Include(groups...)
		if table.Plain == nil {
			table.Plain = types.Of
		}
		return table
	}
	return &library{table: sync.OnceValue(fill)}
}

func (l *library) Names() []string { return slices.Sorted(maps.Keys(l.table().entries)) }

func (l *library) Function(session *dialects.Session, name string) (dialects.Function, bool) {
	table := l.table()
	entry, found := table.entries[name]
	if !found {
		return dialects.Function{}, false
	}
	entry.once.Do(func() { entry.parse(table.Shorthand) })
	calls := resolver{Options: &table.Options, session: session, name: name, entry: entry}
	function := dialects.Function{
		Form:   entry.form,
		Role:   entry.role,
		Bind:   calls.bind,
		Target: table.Plain(entry.target),
		UnitAt: entry.unitAt(),
	}
	if entry.lambdaParameters != nil {
		function.LambdaParameters = func(args []dialects.Operand, position, count int) []types.Type {
			return entry.lambdaParameters(session, args, position, count)
		}
	}
	return function, true
}
