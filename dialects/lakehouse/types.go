package lakehouse

import (
	"fmt"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

const (
	maxPrecision = hivelike.MaxPrecision
	maxVarchar   = 1 << 20
	microDigits  = 6
)

var (
	booleanType = types.Of(types.Boolean)
	intType     = types.Of(types.Int)
	bigintType  = types.Of(types.BigInt)
	floatType   = types.Of(types.Float)
	doubleType  = types.Of(types.Double)
	stringType  = types.Of(types.String)
	jsonType    = types.Of(types.JSON)
	bitmapType  = types.Of(types.Bitmap)
	instantType = plain(types.TimestampLTZ)
)

var kindNames = hivelike.NamesWith(map[types.Kind]string{
	types.TimestampLTZ: "TIMESTAMP_LTZ",
	types.TimestampNTZ: "TIMESTAMP_NTZ",
	types.JSON:         "JSON",
	types.Vector:       "VECTOR",
	types.Bitmap:       "BITMAP",
})

var typeRules = hivelike.TypeRules{Names: kindNames, MaxVarchar: maxVarchar, IsKey: isKey}

// kindNamed gives the kind that a name or an alias stands for, or Unknown.
func kindNamed(name string) types.Kind {
	switch name {
	case "BYTE":
		return types.TinyInt
	case "SHORT":
		return types.SmallInt
	case "INTEGER":
		return types.Int
	case "LONG":
		return types.BigInt
	case "REAL":
		return types.Float
	case "NUMERIC":
		return types.Decimal
	case "TEXT":
		return types.String
	case "TIMESTAMP", "TIMESTAMP WITH LOCAL TIME ZONE":
		return types.TimestampLTZ
	case "TIMESTAMP WITHOUT TIME ZONE":
		return types.TimestampNTZ
	}
	return kindNames.Kind(name)
}

// replacement is what to write for another engine's type name.
func replacement(name string) string {
	return map[string]string{
		"BOOL": "BOOLEAN", "INT2": "SMALLINT", "INT16": "SMALLINT", "INT4": "INT", "INT32": "INT",
		"INT8": "BIGINT", "INT64": "BIGINT", "SIGNED": "BIGINT",
		"FLOAT4": "FLOAT", "FLOAT32": "FLOAT", "FLOAT8": "DOUBLE", "FLOAT64": "DOUBLE", "DOUBLE PRECISION": "DOUBLE",
		"NUMBER": "DECIMAL(p,s)", "DATETIME": "TIMESTAMP_NTZ, or TIMESTAMP for an instant", "TIMESTAMPTZ": "TIMESTAMP",
		"BYTEA": "BINARY", "VARBINARY": "BINARY", "VARIANT": "JSON", "UUID": "STRING",
		"INTERVAL": "a unit too, as in INTERVAL DAY",
	}[name]
}

// plain is the type of a kind that takes no parameters.
func plain(kind types.Kind) types.Type {
	if kind.IsTimestamp() {
		return types.Type{Kind: kind, Scale: microDigits}
	}
	return types.Of(kind)
}

func vectorOf(length int) types.Type {
	return types.Type{Kind: types.Vector, Length: length, Members: []types.Field{{Type: floatType}}}
}

func (d *dialect) Type(name *parser.TypeName, members []types.Field) (types.Type, *diag.Error) {
	fields, isInterval := strings.CutPrefix(name.Name, "INTERVAL ")
	if isInterval && len(members) == 0 && len(name.Numbers) == 0 {
		return intervalType(fields)
	}
	switch kind := kindNamed(name.Name); {
	case kind == types.Unknown:
		return types.Type{}, hivelike.NoSuchType("lakehouse", name.Name, replacement(name.Name))
	case kind.IsContainer():
		return typeRules.Container(kind, name, members)
	case kind == types.Vector:
		return vectorType(name.Numbers, members)
	case len(members) > 0: // No other type has members.
	case kind == types.Decimal:
		return hivelike.DecimalType(name.Numbers)
	case len(name.Numbers) == 0:
		return plain(kind), nil
	case kind == types.Char || kind == types.Varchar:
		return typeRules.SizedText(kind, name.Numbers)
	}
	return types.Type{}, diag.Errorf(diag.Type, "%s takes no such arguments", name.Name)
}

func vectorType(numbers []int, members []types.Field) (types.Type, *diag.Error) {
	switch {
	case len(numbers) != 1 || numbers[0] < 1 || len(members) > 1:
		err := diag.Errorf(diag.Type, "VECTOR is not well formed")
		return types.Type{}, err.Hint("Write VECTOR(n) or VECTOR(FLOAT, n).")
	case len(members) == 0 || members[0].Type.Kind == types.Float:
		return vectorOf(numbers[0]), nil
	case members[0].Type.Kind == types.TinyInt || members[0].Type.Kind == types.Int:
		return types.Type{}, diag.Errorf(diag.Unsupported, "castctl has no vectors of integers").
			Hint("The conversion page allows only FLOAT elements. The vector page also allows TINYINT and INT.").
			Because(diag.Disputed)
	}
	rule := kernel.Documented("Write VECTOR(FLOAT, n).")
	return types.Type{}, rule.Refuse("the elements of a vector are FLOAT")
}

func isKey(kind types.Kind) bool {
	return kind != types.JSON && kind != types.Vector && kind != types.Bitmap
}

func (d *dialect) TypeName(t types.Type) string { return spell(t, strings.ToUpper) }

// typeOfText is a type as typeof gives it.
func typeOfText(t types.Type) string { return spell(t, strings.ToLower) }

// spell writes a type in one letter case, and leaves the names of fields as they are.
func spell(t types.Type, setCase func(string) string) string {
	switch {
	case t.Kind == types.Vector:
		return setCase(fmt.Sprintf("VECTOR(FLOAT,%d)", t.Length))
	case t.Kind.IsInterval():
		return setCase("INTERVAL " + hivelike.IntervalFields(t))
	}
	return kindNames.Spell(t, setCase, func(member types.Type) string { return spell(member, setCase) })
}

func (d *dialect) Nearest(t types.Type) (types.Type, bool) {
	if text, ok := typeRules.NearestText(t); ok {
		return text, true
	}
	switch kind := t.Kind; {
	case kind == types.LargeInt:
		return types.DecimalOf(maxPrecision, 0), true
	case kind == types.Decimal:
		return hivelike.ComputedDecimal(t.WholeDigits(), t.Scale), true
	case kind == types.DateTime:
		return plain(types.TimestampNTZ), true
	case kind == types.TimestampTZ:
		return instantType, true
	case kind == types.Variant:
		return jsonType, true
	case kind == types.Vector:
		return vectorOf(t.Length), true
	case kind.IsContainer():
		return kernel.MapMembers(t, d.Nearest)
	}
	return plain(t.Kind), kindNames[t.Kind] != ""
}
