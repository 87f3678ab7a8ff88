package hive

import (
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

var library = builtin.New(
	libraryOptions, libraryText, libraryBytes, libraryNumbers, libraryTime, libraryContainers, libraryRows,
	libraryOthers,
)

func libraryOptions(t *builtin.Table) {
	t.Options = builtin.Options{
		Basis:    diag.FromSource,
		Complete: true,
		Plain:    plain,
		Shorthand: map[string]string{
			"SCALAR": "STRING|BOOLEAN|BINARY", // with the body printed
			"MOMENT": "STRING|DATE|TIMESTAMP_NTZ|TIMESTAMP_LTZ",
		},
	}
}

// only refuses the arguments at some positions, from 1, unless their own type passes a test.
// Many of Hive's functions look at the type themselves, and take less than converts implicitly.
func only(wanted string, takes func(types.Kind) bool, positions ...int) builtin.Body {
	return func(c *builtin.Call) {
		for _, position := range positions {
			if position <= len(c.Args) && !takes(c.Args[position-1].Type.Kind) {
				c.Types[position-1] = c.Args[position-1].Type
				c.RefuseArgument(position, kernel.FromSource("It takes only "+wanted+" there. Add a CAST."))
				return
			}
		}
	}
}

func orNull(takes func(types.Kind) bool) func(types.Kind) bool {
	return func(kind types.Kind) bool { return kind == types.Null || takes(kind) }
}

func onlyText(positions ...int) builtin.Body { return only("text", types.Kind.IsText, positions...) }

func onlyTextOrNull(positions ...int) builtin.Body {
	return only("text", orNull(types.Kind.IsText), positions...)
}

func onlyIntegers(positions ...int) builtin.Body {
	return only("an integer", types.Kind.IsInteger, positions...)
}

func onlyNumbers(positions ...int) builtin.Body {
	return only("a number", orNull(types.Kind.IsNumber), positions...)
}

// converting casts the argument at a position, from 1, for a function that takes more than converts implicitly.
func converting(position int, to types.Type) builtin.Body {
	return func(c *builtin.Call) {
		if position > len(c.Args) {
			return
		}
		if from := c.Args[position-1]; from.Type.Kind != types.Null && !from.Type.Equal(to) {
			_, c.Refusal = c.Cast(from, to)
		}
		c.Routes[position-1] = dialects.Route{to}
		c.Types[position-1] = to
	}
}

// printed converts to text the SCALAR arguments that do not convert implicitly.
func printed(c *builtin.Call) {
	for i, fitted := range c.Types {
		if fitted.Kind == types.Boolean || fitted.Kind == types.Binary {
			converting(i+1, stringType)(c)
		}
	}
}

func libraryContainers(t *builtin.Table) {
	t.Scalar("size", "ARRAY|MAP -> INT!", builtin.Size, builtin.OnNullFirst(builtin.Outcome{Value: types.NewInt(-1)}))
	t.Scalar("map_keys", "MAP<K,V> -> ARRAY<K>", builtin.List(builtin.Keys))
	t.Scalar("map_values", "MAP<K,V> -> ARRAY<V>", builtin.List(builtin.Values))
	t.Refine("map_keys map_values", builtin.OnNullFirst(builtin.EmptyArray()))
	t.Scalar("sort_array", "ARRAY -> $1", builtin.Sort(false))
	t.Scalar("array_contains", "ARRAY, ANY -> BOOLEAN!", arrayContains)
	t.Scalar("index", "ARRAY<T>, ANY -> T?", convertsToPosition, builtin.Eval(kernel.ItemFromZero))
	t.Scalar("index", "MAP<K,V>, ANY -> V?", convertsToKey, builtin.Eval(kernel.MapValue))
	t.Scalar("sort_array_by", "ARRAY, STRING... -> $1")
	t.Refine("map_keys map_values sort_array array_contains index", only("a container", types.Kind.IsContainer, 1))
}

func convertsToPosition(c *builtin.Call) {
	converting(2, intType)(c)
	if kind := c.Args[1].Type.Kind; kind == types.Char || kind == types.Varchar {
		c.Rule = kernel.Assumed("The position converts as in a CAST. Hive may give NULL unless it is only digits.")
	}
}

func convertsToKey(c *builtin.Call) {
	if c.Types[0].Kind == types.Map {
		converting(2, c.Types[0].Key())(c)
	}
}

func arrayContains(c *builtin.Call) {
	item := builtin.ItemType(c.Types[0])
	sought := c.Args[1].Type
	switch {
	case !item.Equal(sought) && !item.Equal(asLiteral(c.Args[1]).Type):
		c.RefuseArgument(2, kernel.FromSource("The value must have exactly the type of the items. Add a CAST."))
	case sought.Contains(types.Map):
		c.RefuseArgument(2, kernel.FromSource("It cannot compare maps."))
	}
	c.SeesNull = true
	c.Eval = func(args []types.Value) (types.Value, *dialects.Fault) {
		matches := func(item types.Value) bool { return !item.IsNull() && types.Compare(item, args[1]) == 0 }
		return types.NewBool(slices.ContainsFunc(args[0].List(), matches)), nil
	}
}

// libraryOthers has the rest of SHOW FUNCTIONS. They are only type-checked.
func libraryOthers(t *builtin.Table) {
	for result, names := range map[string]string{
		"STRING": `current_authorizer current_database current_user logged_in_user version
			java_method reflect xpath_string udftostring`,
		"BOOLEAN": `in_file in_bloom_filter restrict_information_schema xpath_boolean udftoboolean
			likeall likeany istrue isfalse isnottrue isnotfalse enforce_constraint`,
		"TINYINT": "udftobyte", "SMALLINT": "xpath_short udftoshort", "FLOAT": "xpath_float udftofloat",
		"INT":    "xpath_int udftointeger murmur_hash cardinality_violation",
		"BIGINT": "xpath_long udftolong sq_count_check to_epoch_milli",
		"DOUBLE": "xpath_double xpath_number udftodouble", "BINARY": "aes_encrypt aes_decrypt",
		"ARRAY<STRING>": "xpath current_groups", "ARRAY<ARRAY<STRING>>": "sentences",
		"UNKNOWN": `assert_true assert_true_oom create_union extract_union reflect2 internal_interval
			datetime_legacy_hybrid_calendar`,
	} {
		t.Scalar(names, "[ANY...] -> "+result+"?", builtin.Volatile)
	}
	t.Aggregate("bloom_filter compute_stats context_ngrams ngrams histogram_numeric", "ANY... -> UNKNOWN")
	t.Generator("get_splits replicate_rows matchpath noop noopstreaming noopwithmap noopwithmapstreaming "+
		"windowingtablefunction", "ANY... -> TABLE")
}
