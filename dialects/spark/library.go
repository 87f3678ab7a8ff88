package spark

import (
	"math"
	"math/bits"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
	"github.com/castctl/castctl/dialects/internal/groups"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/types"
)

var library = builtin.New(
	libraryOptions, groups.Spark, libraryNumbers, libraryText, libraryRegexps, libraryBytes, libraryTime,
	libraryPatterns, libraryContainers, libraryJSON, libraryRows, libraryWindows, libraryTypedOnly,
)

// The tables give each parameter the types that Spark's expression asks for. An argument converts to one of them.
func libraryOptions(t *builtin.Table) {
	t.Options = builtin.Options{
		Basis:    diag.FromSource,
		Complete: true,
		Shorthand: map[string]string{
			"INTEGER": "INT|BIGINT|SMALLINT|TINYINT", "NUMBER": "DOUBLE|FLOAT|DECIMAL|INTEGER",
			"STAMP": "TIMESTAMP_LTZ|TIMESTAMP_NTZ", "BYTES": "STRING|BINARY",
		},
		Plain:   plain,
		Finally: finishCall,
	}
}

// dialectOf gives the rules that are in force for a call.
func dialectOf(c *builtin.Call) *dialect { return dialectFor(c.Session.Settings) }

// nullIfLenient makes a call that fails give NULL, unless the mode is strict.
func nullIfLenient(c *builtin.Call) { c.Binding = dialectOf(c).nullOnFailure(c.Binding) }

// neverFails makes a call that fails give NULL in both modes.
func neverFails(c *builtin.Call) { c.Binding = orNull(c.Binding) }

// takesOnly refuses an argument, at a position from 1, that Spark does not convert and that fails a test.
func takesOnly(position int, suits func(types.Kind) bool, advice string) builtin.Body {
	return func(c *builtin.Call) {
		if position > len(c.Args) {
			return
		}
		if kind := c.Args[position-1].Type.Kind; kind != types.Null && !suits(kind) {
			c.RefuseArgument(position, kernel.FromSource(advice))
		}
	}
}

// onlyText refuses any argument but text at some positions, from 1. Spark does not convert these.
func onlyText(positions ...int) builtin.Body {
	return func(c *builtin.Call) {
		for _, position := range positions {
			isMap := position <= len(c.Types) && c.Types[position-1].Kind == types.Map
			if !isMap {
				takesOnly(position, types.Kind.IsText, "Cast it to STRING.")(c)
			}
		}
	}
}

func onlyInt(position int) builtin.Body {
	return takesOnly(position, func(kind types.Kind) bool { return kind == types.Int }, "Cast it to INT.")
}

// noBareNull refuses a NULL with no type at some positions, from 1.
func noBareNull(positions ...int) builtin.Body {
	return func(c *builtin.Call) {
		for _, position := range positions {
			if position <= len(c.Args) && c.Args[position-1].Type.Kind == types.Null {
				c.RefuseArgument(position, kernel.FromSource("Cast the NULL to a type."))
			}
		}
	}
}

// needsLiteral refuses an argument, at a position from 1, that is not a literal of a kind.
func needsLiteral(position int, kind types.Kind) builtin.Body {
	return func(c *builtin.Call) {
		if position <= len(c.Args) && (c.Args[position-1].Literal == nil || c.Args[position-1].Type.Kind != kind) {
			rule := kernel.FromSource("Write a literal of type " + kindNames[kind] + ".")
			c.Refusal = rule.Refuse("argument %d of %s must be a literal in spark", position, c.Name)
		}
	}
}

func libraryNumbers(t *builtin.Table) {
	t.Include(groups.Math, groups.Logarithms(builtin.Null), groups.Shifts(nil))
	t.Drop("log log2")
	t.Alias("ln", "log")
	notPositive := func(args []types.Value) bool { return args[0].Float() <= 0 || args[len(args)-1].Float() <= 0 }
	logarithm := func(base, number float64) float64 { return math.Log(number) / math.Log(base) }
	t.Scalar("log", "DOUBLE, DOUBLE -> DOUBLE?", builtin.Real2(logarithm), builtin.When(notPositive, builtin.Null))
	t.Scalar("log2", "DOUBLE -> DOUBLE?", builtin.Real(func(number float64) float64 { return logarithm(2, number) }),
		builtin.When(notPositive, builtin.Null))
	t.Scalar("sqrt", "DOUBLE -> DOUBLE", builtin.Real(math.Sqrt))
	t.Scalar("rint", "DOUBLE -> DOUBLE", builtin.Real(math.RoundToEven))
	t.Refine("asinh", builtin.Real(inverseSinh))
	t.Scalar("sec", "DOUBLE -> DOUBLE", builtin.Real(func(angle float64) float64 { return 1 / builtin.Cosine(angle) }))
	t.Scalar("sign", "INTERVAL_YM|INTERVAL_DT -> DOUBLE", signOfInterval)
	t.Alias("sign", "signum")
	t.Refine("shiftleft shiftright shiftrightunsigned", secondAsInt)
	t.Scalar("isnan", "DOUBLE|FLOAT -> BOOLEAN!", builtin.RealTest(math.IsNaN),
		builtin.OnNullFirst(builtin.Outcome{Value: types.NewBool(false)}))
	t.Scalar("nanvl", "DOUBLE, DOUBLE -> DOUBLE; FLOAT, FLOAT -> FLOAT", builtin.SeesNull,
		builtin.Infallible(unlessNaN), floatOnlyOfFloats)
	t.Scalar("factorial", "INT -> BIGINT?", builtin.Pure(builtin.Factorial))
	t.Scalar("width_bucket", "DOUBLE, DOUBLE, DOUBLE, BIGINT -> BIGINT?", builtin.WidthBucket(builtin.Null))
	t.Scalar("width_bucket", "INTERVAL_YM|INTERVAL_DT, $1, $1, BIGINT -> BIGINT?")
	t.Scalar("bin", "BIGINT -> STRING", builtin.InBase(2))
	t.Scalar("conv", "STRING, INT, INT -> STRING?", builtin.Conv{}.Body, builtin.Around(nullForBlank))
	t.Scalar("bit_count", "BIGINT|BOOLEAN -> INT", builtin.Pure(countOnes),
		takesOnly(1, func(kind types.Kind) bool { return kind.IsInteger() || kind == types.Boolean }, "Cast it."))
	t.Scalar("bit_get getbit", "INTEGER, INT -> TINYINT", bitAt, takesOnly(1, types.Kind.IsInteger, "Cast it."))
}

func signOfInterval(c *builtin.Call) {
	kind := c.Types[0].Kind
	builtin.Pure(func(v types.Value) types.Value { return types.NewFloat(float64(hivelike.SignOf(kind, v))) })(c)
}

// secondAsInt converts to INT an argument that a shared row also takes as BIGINT.
func secondAsInt(c *builtin.Call) { c.Routes[1] = dialects.Route{intType} }

// floatOnlyOfFloats makes nanvl a function of DOUBLEs unless both of its arguments are FLOAT or NULL.
func floatOnlyOfFloats(c *builtin.Call) {
	for _, arg := range c.Args {
		if kind := arg.Type.Kind; kind != types.Float && kind != types.Null {
			c.Type = doubleType
			c.Routes = dialects.Routes(doubleType, 2)
		}
	}
}

func unlessNaN(args []types.Value) types.Value {
	if !args[0].IsNull() && math.IsNaN(args[0].Float()) {
		return args[1]
	}
	return args[0]
}

// nullForBlank gives NULL if the first argument has nothing but spaces.
func nullForBlank(inner dialects.Eval, args []types.Value) (types.Value, *dialects.Fault) {
	if kernel.Spaces.Trim(args[0].Text()) == "" {
		return types.Value{}, nil
	}
	return inner(args)
}

// countOnes counts in 64 bits whatever the type, so a negative INT has 32 ones more than its own.
func countOnes(v types.Value) types.Value {
	return types.NewInt(int64(bits.OnesCount64(uint64(v.Int()))))
}

func bitAt(c *builtin.Call) {
	bit := func(args []types.Value) types.Value { return types.NewInt(args[0].Int() >> args[1].Int() & 1) }
	builtin.Infallible(bit)(c)
	width := int64(kernel.Bits(max(c.Types[0].Kind, types.TinyInt)))
	builtin.When(builtin.Outside(2, 0, width-1), builtin.Fails("The type has no bit at this position."))(c)
}

// libraryTypedOnly holds the functions that castctl checks but does not evaluate.
func libraryTypedOnly(t *builtin.Table) {
	t.Scalar("current_catalog current_database current_schema current_user user input_file_name version",
		"-> STRING!", builtin.Volatile)
	t.Scalar("input_file_block_length input_file_block_start", "-> BIGINT!", builtin.Volatile)
	t.Scalar("spark_partition_id", "-> INT!", builtin.Volatile)
	t.Scalar("shuffle", "ARRAY -> $1", builtin.Volatile)
	t.Scalar("java_method reflect", "STRING, STRING, [ANY...] -> STRING?", builtin.Volatile)
	t.Scalar("aes_encrypt aes_decrypt try_aes_decrypt", "BINARY, BINARY, [STRING], [STRING], [BINARY...] -> BINARY?")
	t.Scalar("mask", "STRING, [STRING], [STRING], [STRING], [STRING] -> STRING")
	t.Scalar("luhn_check", "STRING -> BOOLEAN")
	t.Scalar("sentences", "STRING, [STRING], [STRING] -> ARRAY<ARRAY<STRING>>")
	t.Scalar("to_char to_varchar", "NUMBER, STRING -> STRING")
	t.Scalar("to_number try_to_number", "STRING, STRING -> UNKNOWN?")
	t.Scalar("to_binary try_to_binary", "STRING, [STRING] -> BINARY?")
	t.Scalar("from_csv", "STRING, STRING, [MAP] -> UNKNOWN?", builtin.TypeFromText(2))
	t.Scalar("to_csv", "STRUCT, [MAP] -> STRING")
	t.Scalar("schema_of_csv schema_of_json", "STRING, [MAP] -> STRING")
	t.Scalar("make_interval", "[ANY...] -> UNKNOWN")
	t.Scalar("window session_window", "ANY, ANY... -> STRUCT<start TIMESTAMP_LTZ, end TIMESTAMP_LTZ>")
	t.Scalar("window_time", "STRUCT -> TIMESTAMP_LTZ")
	for suffix, result := range map[string]string{
		"": "ARRAY<STRING>", "_boolean": "BOOLEAN", "_double": "DOUBLE", "_number": "DOUBLE", "_float": "FLOAT",
		"_int": "INT", "_long": "BIGINT", "_short": "SMALLINT", "_string": "STRING",
	} {
		t.Scalar("xpath"+suffix, "STRING, STRING -> "+result+"?", onlyText(1, 2))
	}
	t.Scalar("bitmap_bit_position bitmap_bucket_number", "BIGINT -> BIGINT")
	t.Scalar("bitmap_count hll_sketch_estimate", "BINARY -> BIGINT")
	t.Scalar("hll_union", "BINARY, BINARY, [BOOLEAN] -> BINARY")
	t.Aggregate("bitmap_construct_agg bitmap_or_agg hll_sketch_agg hll_union_agg count_min_sketch", "ANY... -> BINARY")
	t.Aggregate("histogram_numeric", "T, INT -> ARRAY<STRUCT<x T, y DOUBLE>>")
	t.Refine("mask schema_of_csv schema_of_json", onlyText(1))
	t.Generator("sql_keywords", "-> TABLE<keyword STRING, reserved BOOLEAN>")
}

// inverseSinh uses Spark's formula, which loses digits for a small or a negative number.
func inverseSinh(number float64) float64 {
	if size := math.Abs(number); size >= math.Sqrt(math.MaxFloat64)-1 {
		return math.Copysign(math.Log(size)+math.Ln2, number) // The square below would overflow.
	}
	return math.Log(number + math.Sqrt(float64(number*number)+1))
}
