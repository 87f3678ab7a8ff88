package spark

import (
	"slices"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

func libraryContainers(t *builtin.Table) {
	t.Include(groups.HiveContainers, groups.Reduce("aggregate reduce"))
	t.Scalar("aggregate reduce", "ARRAY, ANY, LAMBDA<U> -> U?", builtin.Reduce)
	t.Refine("aggregate reduce", keepsStateType)
	t.Lambdas("filter transform", builtin.ItemAndIndex)
	t.Scalar("exists", "ARRAY, LAMBDA -> BOOLEAN?", builtin.AnyItem.Body)
	t.Scalar("forall", "ARRAY, LAMBDA -> BOOLEAN?", builtin.EveryItem.Body)
	t.Scalar("size cardinality", "ARRAY|MAP -> INT", builtin.Size, sizeOfNull)
	t.Scalar("array_size", "ARRAY -> INT", builtin.Size)
	t.Scalar("array_sort", "ARRAY -> $1", builtin.Sort(true))
	t.Scalar("array_sort", "ARRAY, LAMBDA -> $1", builtin.LambdaGives(types.Int),
		builtin.Comparator{BadResult: builtin.Fails("The comparator gives NULL.")}.Body)
	t.Lambdas("array_sort", builtin.TwoItems)
	t.Refine("flatten map_from_entries", builtin.When(builtin.HoldsNull, builtin.Null), mayGiveNull)
	t.Drop("array_join")
	t.Scalar("array_join", "ARRAY<STRING>, STRING, [STRING] -> STRING", builtin.JoinItems, onlyText(2, 3))
	t.Refine("array_repeat", onlyInt(2))
	t.Refine("sort_array", needsLiteral(2, types.Boolean))
	t.Refine("slice", secondAsInt,
		builtin.When(builtin.Zero(2), builtin.Fails("Items are counted from 1, or back from -1.")),
		builtin.When(builtin.Below(3, 0), builtin.Fails("The length cannot be negative.")))
	t.Scalar("array_insert", "ARRAY<T>, INT, T -> ARRAY<T>")

	t.Scalar("array_contains", "ARRAY<T>, T -> BOOLEAN?", builtin.Contains(builtin.Null))
	t.Refine("array_contains map_contains_key", membersMeet((*dialect).widerNumber), noBareNull(2))
	t.Refine("array_position array_remove array_append array_prepend array_union array_intersect array_except "+
		"arrays_overlap", membersMeet((*dialect).tightest))

	zeroPosition := kernel.BadArgument("Items are counted from 1, or back from -1.").With(dialects.Aborts)
	t.Scalar("element_at try_element_at", "ARRAY<T>, INT -> T?", builtin.Item(builtin.Outcome{Fault: noSuchItem}),
		builtin.When(builtin.Zero(2), builtin.Outcome{Fault: zeroPosition}), nullIfLenient,
		takesOnly(2, func(kind types.Kind) bool { return kind.IsInteger() && kind <= types.Int }, "Cast it to INT."))
	t.Scalar("element_at try_element_at", "MAP<K,V>, K -> V?", builtin.Eval(kernel.MapValue),
		membersMeet((*dialect).tightest))
	t.Refine("try_element_at", neverFails)
	t.Scalar("get", "ARRAY<T>, INT -> T?", builtin.Eval(kernel.ItemFromZero),
		takesOnly(2, types.Kind.IsInteger, "Cast it to INT."))
	t.Refine("flatten element_at try_element_at array_contains map_contains_key array_position array_remove "+
		"array_append array_prepend array_insert map_from_entries", noBareNull(1))
	t.Refine("array_union array_intersect array_except arrays_overlap map_concat", noBareNull(1, 2))
	t.Refine(groups.MapMakers+" transform_keys", func(c *builtin.Call) {
		builtin.Then(keyRules(c.Session.Settings).Check)(c)
	})
}

func mayGiveNull(c *builtin.Call) { c.Nullable = dialects.NullAlways }

var (
	nullKey     = kernel.BadArgument("The key of a map cannot be NULL.")
	repeatedKey = kernel.BadArgument("A key of the map is repeated. " +
		"SET spark.sql.mapKeyDedupPolicy=LAST_WIN keeps its last value.")
)

func keyRules(settings dialects.Settings) builtin.KeyRules {
	if settings.Text(mapKeySetting) == "last_win" {
		return builtin.KeyRules{Null: nullKey}
	}
	return builtin.KeyRules{Null: nullKey, Repeated: repeatedKey}
}

func sizeOfNull(c *builtin.Call) {
	if settings := c.Session.Settings; settings.Mode == dialects.Lenient && settings.On(sizeOfNullSetting) {
		builtin.OnNullFirst(builtin.Outcome{Value: types.NewInt(-1)})(c)
		c.Nullable = dialects.NullNever
	}
}

// keepsStateType refuses a step that gives another type than the initial state has.
func keepsStateType(c *builtin.Call) {
	if !withoutLengths(c.Args[1].Type).Equal(withoutLengths(c.Args[2].Type)) {
		c.RefuseArgument(3, kernel.FromSource("The step must give the type of the initial value. Cast that value."))
	}
}

// membersMeet refuses a second argument that has no common type with the items or keys of the first.
// These functions do not bring text together with other types, as COALESCE does.
func membersMeet(common func(d *dialect, left, right types.Type) (types.Type, bool)) builtin.Body {
	return func(c *builtin.Call) {
		container, other := c.Args[0].Type, c.Args[1].Type
		if !container.Kind.IsContainer() {
			return
		}
		if !c.Types[0].Equal(c.Types[1]) {
			container = container.Members[0].Type
		}
		if _, ok := common(dialectOf(c), container, other); !ok {
			c.RefuseArgument(2, kernel.FromSource("Cast it to the type that the first argument holds."))
		}
		if floatMeetsInteger(container, other) || floatMeetsInteger(other, container) {
			keepFloat(c)
		}
	}
}

func floatMeetsInteger(left, right types.Type) bool {
	if left.Kind == types.Array && right.Kind == types.Array {
		return floatMeetsInteger(left.Element(), right.Element())
	}
	return left.Kind == types.Float && right.Kind.IsInteger()
}

// keepFloat makes the items or keys FLOAT, since these functions use the lenient rule for that in strict mode too.
func keepFloat(c *builtin.Call) {
	givesArray := c.Type.Kind == types.Array && c.Type.Equal(c.Types[0])
	for i := range 2 {
		c.Types[i] = withFloatInside(c.Types[i])
		c.Routes[i] = dialects.Route{c.Types[i]}
	}
	if givesArray {
		c.Type = c.Types[0]
	}
}

func withFloatInside(t types.Type) types.Type {
	if !t.Kind.IsContainer() {
		return types.Of(types.Float)
	}
	t.Members = slices.Clone(t.Members)
	t.Members[0].Type = withFloatInside(t.Members[0].Type)
	return t
}
