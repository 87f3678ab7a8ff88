package doris

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

// libraryArraySearches holds the functions that compare a container's members. In these, NULL equals NULL.
func libraryArraySearches(t *builtin.Table) {
	t.Include(groups.ArraySearches)
	notFound := builtin.Outcome{Value: types.NewBool(false)}
	t.Scalar("array_contains", "ARRAY<T>, T -> BOOLEAN", builtin.Contains(notFound), builtin.ComparingPlainly)
	t.Scalar("countequal", "ARRAY<T>, T -> BIGINT", builtin.Infallible(countEqual), builtin.ComparingPlainly)
	t.Refine("array_contains countequal array_position array_remove", nullOnlyWithFirst, followMembers(0))
	t.Scalar("array_apply", "ARRAY<T>, TEXT, T -> ARRAY<T>", builtin.NeedsConstant(3, "the value"),
		followMembers(0), keepCompared)

	t.Scalar("map_contains_key", "MAP<K,V>, K -> BOOLEAN", builtin.HasKey, followMembers(0))
	t.Scalar("map_contains_value", "MAP<K,V>, V -> BOOLEAN", builtin.Infallible(hasValue), followMembers(1))
	t.Scalar("map_contains_entry", "MAP<K,V>, K, V -> BOOLEAN", builtin.Infallible(hasEntry), followMembers(0, 1))
	t.Refine("map_contains_key map_contains_value map_contains_entry", nullOnlyWithFirst)

	t.Scalar("array_except", "ARRAY<T>, ARRAY<T> -> ARRAY<T>", builtin.Lists(builtin.Except))
	t.Scalar("array_union", "ARRAY<T>, ARRAY<T>... -> ARRAY<T>", hashedSet(builtin.Union))
	t.Scalar("array_intersect", "ARRAY<T>, ARRAY<T>... -> ARRAY<T>", hashedSet(builtin.Intersect))
	t.Scalar("arrays_overlap", "ARRAY<T>, ARRAY<T> -> BOOLEAN?", builtin.Infallible(overlap))
	t.Scalar("array_contains_all hassubstr", "ARRAY<T>, ARRAY<T> -> BOOLEAN", builtin.Infallible(containsRun))
	t.Refine("array_contains_all hassubstr", followFirstArray)
	t.Refine("array_except array_union array_intersect arrays_overlap array_contains_all hassubstr",
		builtin.ComparingPlainly)
	t.Refine(`array_max array_min array_position array_remove countequal array_apply
		array_union array_intersect arrays_overlap`, refuseNestedItems)
	t.Note("arrays_overlap", "A NULL item matches a NULL item.")
	t.Note("array_contains_all", "The items must be next to each other, in the same order.")
}

// nullOnlyWithFirst is for a function whose result is NULL exactly when its container is.
func nullOnlyWithFirst(c *builtin.Call) {
	laterMayBeNull(c)
	if !c.Args[0].Nullable {
		c.Nullable = dialects.NullNever
	}
}

// followMembers casts the last arguments to the types of the members, given by index, of the first argument.
// The two sides take a common type only where they are of one family, or a sought text may need more digits.
func followMembers(members ...int) builtin.Body {
	return func(c *builtin.Call) {
		container := c.Args[0].Type
		if !container.Kind.IsContainer() || container.Contains(types.Null) {
			return
		}
		container.Members = slices.Clone(container.Members)
		first := len(c.Args) - len(members)
		mixesFamilies := false
		for i, member := range members {
			held, sought := container.Members[member].Type.Kind, c.Args[first+i].Type.Kind
			mixesFamilies = mixesFamilies || !ofOneFamily(held, sought)
			if sought.IsText() {
				container.Members[member].Type = widenedForText(container.Members[member].Type, c.Args[first+i])
			}
		}
		if !mixesFamilies {
			return
		}
		c.Routes[0] = dialects.Route{container}
		for i, member := range members {
			c.Routes[first+i] = dialects.Route{container.Members[member].Type}
		}
		if c.Type.Kind == types.Array {
			c.Type = container
		}
	}
}

func widenedForText(member types.Type, text dialects.Operand) types.Type {
	if member.Kind == types.Decimal {
		return plainDecimal
	}
	if member.Kind == types.DateTime {
		member.Scale = max(member.Scale, timeScale(text, member.Kind))
	}
	return member
}

// followFirstArray is followMembers for a second argument that is an array itself.
func followFirstArray(c *builtin.Call) {
	held, sought := builtin.ItemType(c.Args[0].Type), builtin.ItemType(c.Args[1].Type)
	if held.Kind != types.Null && !ofOneFamily(held.Kind, sought.Kind) {
		c.Routes = []dialects.Route{nil, {c.Args[0].Type}}
	}
}

func ofOneFamily(left, right types.Kind) bool {
	families := []func(types.Kind) bool{
		types.Kind.IsNumber, types.Kind.IsText, types.Kind.IsTemporal, types.Kind.IsContainer,
	}
	return slices.ContainsFunc(families, func(has func(types.Kind) bool) bool { return has(left) && has(right) })
}

func areSame(left, right types.Value) bool { return types.Compare(left, right) == 0 }

func countEqual(args []types.Value) types.Value {
	var count int64
	for _, item := range args[0].List() {
		if areSame(item, args[1]) {
			count++
		}
	}
	return types.NewInt(count)
}

func hasValue(args []types.Value) types.Value {
	matches := func(value types.Value) bool { return areSame(value, args[1]) }
	return types.NewBool(slices.ContainsFunc(builtin.Values(args[0].List()), matches))
}

func hasEntry(args []types.Value) types.Value {
	value, found := kernel.Lookup(args[0], args[1])
	return types.NewBool(found && areSame(value, args[2]))
}

func overlap(arrays []types.Value) types.Value {
	return types.NewBool(len(builtin.Intersect(arrays[0].List(), arrays[1].List())) > 0)
}

// containsRun reports whether the second array's items stand in the first side by side, in their order.
func containsRun(arrays []types.Value) types.Value {
	items, run := arrays[0].List(), arrays[1].List()
	for ; len(items) >= len(run); items = items[1:] {
		if slices.EqualFunc(items[:len(run)], run, areSame) {
			return types.NewBool(true)
		}
	}
	return types.NewBool(false)
}

var hashOrder = dialects.Doubt(diag.Assumed,
	"The items keep their order here, but Doris gives them in the order of a hash table. Use ARRAY_SORT.")

// hashedSet combines arrays from left to right. A NULL item comes first.
func hashedSet(combine func(left, right []types.Value) []types.Value) builtin.Body {
	return builtin.Eval(func(arrays []types.Value) (types.Value, *dialects.Fault) {
		items := arrays[0].List()
		for _, array := range arrays[1:] {
			items = combine(items, array.List())
		}
		values := builtin.WithoutNulls(items)
		nulls := make([]types.Value, len(items)-len(values))
		set := types.NewList(slices.Concat(nulls, values))
		if len(values) > 1 {
			return set, hashOrder
		}
		return set, nil
	})
}

// keepCompared is array_apply(array, operator, value).
func keepCompared(c *builtin.Call) {
	signs := map[string][]int{"=": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
	if !c.Args[1].IsStringLiteral() || signs[c.Args[1].Value.Text()] == nil {
		rule := kernel.FromSource("Write '=', '!=', '<', '<=', '>' or '>='.")
		c.Refusal = rule.Refuse("argument 2 of array_apply must be a quoted comparison")
		return
	}
	if builtin.ItemType(c.Type).Kind.IsText() {
		return
	}
	wanted := signs[c.Args[1].Value.Text()]
	var hidden types.Value // what the engine stores beneath a NULL; it is less than any date
	if item := builtin.ItemType(c.Type).Kind; item.IsFloat() {
		hidden = types.NewFloat(0)
	} else if item.IsExact() {
		hidden = types.NewInt(0)
	}
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		var doubt *dialects.Fault
		kept := slices.DeleteFunc(slices.Clone(args[0].List()), func(item types.Value) bool {
			if item.IsNull() {
				item = hidden
				doubt = nullAsZero
			}
			return !slices.Contains(wanted, types.Compare(item, args[2]))
		})
		return types.NewList(kept), doubt
	}
	builtin.ComparingPlainly(c)
}

var nullAsZero = dialects.Doubt(diag.Assumed,
	"ARRAY_APPLY compares a NULL item by the value stored beneath it, which is usually zero. Use ARRAY_FILTER.")
