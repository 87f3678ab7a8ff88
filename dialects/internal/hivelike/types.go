// Package hivelike holds the rules that the engines descended from Hive have in common:
// type names, literals, the size of a computed DECIMAL, and a few functions.
// An engine passes in what differs.
package hivelike

import (
	"fmt"
	"slices"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

// MaxChar is the greatest length of a CHAR.
const MaxChar = 255

// Names holds the name of each kind. A kind that the engine lacks has an empty name.
type Names [types.HLL + 1]string

// NamesWith gives the names that all these engines use, together with an engine's own.
func NamesWith(own map[types.Kind]string) *Names {
	names := Names{
		types.Null: "VOID", types.Boolean: "BOOLEAN",
		types.TinyInt: "TINYINT", types.SmallInt: "SMALLINT", types.Int: "INT", types.BigInt: "BIGINT",
		types.Float: "FLOAT", types.Double: "DOUBLE", types.Decimal: "DECIMAL",
		types.Char: "CHAR", types.Varchar: "VARCHAR", types.String: "STRING", types.Binary: "BINARY",
		types.Date:              "DATE",
		types.IntervalYearMonth: "INTERVAL_YEAR_MONTH", types.IntervalDayTime: "INTERVAL_DAY_TIME",
		types.Array: "ARRAY", types.Map: "MAP", types.Struct: "STRUCT",
	}
	for kind, name := range own {
		names[kind] = name
	}
	return &names
}

// Kind gives the kind that has a name, or Unknown.
func (n *Names) Kind(name string) types.Kind {
	index := slices.Index(n[:], name)
	if index < 0 {
		return types.Unknown
	}
	return types.Kind(index)
}

// Spell writes a type in the letter case that setCase gives. It calls spellMember for a container's members.
func (n *Names) Spell(t types.Type, setCase func(string) string, spellMember func(types.Type) string) string {
	name := setCase(n[t.Kind])
	switch {
	case name == "":
		return "?"
	case t.Kind == types.Decimal:
		return fmt.Sprintf("%s(%d,%d)", name, t.Precision, t.Scale)
	case t.Kind.IsText() && t.Length > 0:
		return fmt.Sprintf("%s(%d)", name, t.Length)
	case t.Kind.IsContainer():
		return name + kernel.AngledMembers(t, spellMember)
	}
	return name
}

// TypeRules holds an engine's limits on the types that have parameters.
type TypeRules struct {
	Names      *Names
	MaxVarchar int
	// IsKey reports whether a map may have keys of a kind.
	IsKey func(types.Kind) bool
}

func (r TypeRules) maxLength(kind types.Kind) int {
	if kind == types.Char {
		return MaxChar
	}
	return r.MaxVarchar
}

// SizedText resolves CHAR(n) or VARCHAR(n).
func (r TypeRules) SizedText(kind types.Kind, numbers []int) (types.Type, *diag.Error) {
	limit := r.maxLength(kind)
	if len(numbers) != 1 || numbers[0] < 1 || numbers[0] > limit {
		rule := kernel.Documented("Use STRING, which needs no length.")
		return types.Type{}, rule.Refuse("%s needs a length from 1 to %d", r.Names[kind], limit)
	}
	return types.Type{Kind: kind, Length: numbers[0]}, nil
}

// NearestText gives the text type that holds another engine's text, address or time of day.
// It reports false for any other type.
func (r TypeRules) NearestText(t types.Type) (types.Type, bool) {
	switch t.Kind {
	case types.Char, types.Varchar:
		if 0 < t.Length && t.Length <= r.maxLength(t.Kind) {
			return t, true
		}
		return types.Of(types.String), true
	case types.String, types.IPv4, types.IPv6, types.Time, types.TimeTZ:
		return types.Of(types.String), true
	default:
		return types.Type{}, false
	}
}

// Container resolves ARRAY<T>, MAP<K,V> or STRUCT<name:T,...>.
func (r TypeRules) Container(kind types.Kind, name *parser.TypeName, members []types.Field) (types.Type, *diag.Error) {
	container, err := kernel.AngledType(kind, name, members)
	if err != nil {
		return types.Type{}, err
	}
	if kind == types.Map && !r.IsKey(container.Key().Kind) {
		return types.Type{}, refuseKey(r.Names[container.Key().Kind])
	}
	return container, kernel.UniqueFields(members)
}

func refuseKey(typeName string) *diag.Error {
	rule := kernel.Documented("The keys of a map must be scalars that can be compared.")
	return rule.Refuse("a map cannot have keys of type %s", typeName)
}

// NoSuchType refuses a type name. The replacement, if there is one, is what the user should write.
func NoSuchType(engine, name, replacement string) *diag.Error {
	err := diag.Errorf(diag.Type, "%s has no type %s", engine, name)
	if replacement == "" {
		return err
	}
	return err.Hint("Write " + replacement + ".")
}

// AcceptsMembers reports whether two containers are alike, and each member of one is accepted for that of the other.
func AcceptsMembers(from, to types.Type, accepts func(from, to types.Type) bool) bool {
	_, ok := kernel.UnifyMembers(from, to, func(source, target types.Type) (types.Type, bool) {
		return target, accepts(source, target)
	})
	return ok
}

// CheckColumnType refuses a column that is made from a bare NULL.
func CheckColumnType(column dialects.Column) *diag.Error {
	if column.Type.Kind != types.Null {
		return nil
	}
	rule := kernel.Assumed("Write CAST(NULL AS STRING), or cast it to another type.")
	return rule.Refuse("column %s is a bare NULL, and has no type", column.Name)
}

// MatrixType gives a row of Spark's or Lakehouse's matrix, with a sample of a type that has parameters.
func MatrixType(name string, plain types.Type) dialects.MatrixType {
	row := dialects.MatrixType{Name: name, Sample: plain}
	switch plain.Kind {
	case types.Decimal:
		row.Sample = types.DecimalOf(MaxPrecision, 10)
	case types.String:
		row.Also = []types.Kind{types.Varchar, types.Char}
	case types.Array:
		row.Sample = types.ArrayOf(types.Of(types.Double))
	case types.Map:
		row.Sample = types.MapOf(types.Of(types.String), types.Of(types.Int))
	case types.Struct:
		row.Sample = types.StructOf(types.Field{Name: "a", Type: types.Of(types.Int)})
	}
	return row
}
