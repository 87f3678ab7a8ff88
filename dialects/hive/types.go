package hive

import (
	"cmp"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

const (
	maxPrecision = hivelike.MaxPrecision
	maxVarchar   = 65535
	nanoDigits   = 9
)

var (
	booleanType   = types.Of(types.Boolean)
	intType       = types.Of(types.Int)
	bigintType    = types.Of(types.BigInt)
	doubleType    = types.Of(types.Double)
	stringType    = types.Of(types.String)
	dateType      = types.Of(types.Date)
	timestampType = plain(types.TimestampNTZ)
	// widestDecimal is what a value with no precision of its own becomes.
	widestDecimal = types.DecimalOf(maxPrecision, 18)
)

var kindNames = hivelike.NamesWith(map[types.Kind]string{
	types.TimestampNTZ: "TIMESTAMP",
	types.TimestampLTZ: "TIMESTAMP WITH LOCAL TIME ZONE",
})

var typeRules = hivelike.TypeRules{
	Names:      kindNames,
	MaxVarchar: maxVarchar,
	IsKey:      func(kind types.Kind) bool { return !kind.IsContainer() },
}

var synonyms = map[string]string{
	"INTEGER": "INT", "DOUBLE PRECISION": "DOUBLE", "DEC": "DECIMAL", "NUMERIC": "DECIMAL",
	"TIMESTAMPLOCALTZ": "TIMESTAMP WITH LOCAL TIME ZONE",
}

// replacements says what to write for another engine's type name.
var replacements = map[string]string{
	"LONG": "BIGINT", "SIGNED": "BIGINT", "TEXT": "STRING", "JSON": "STRING", "REAL": "FLOAT", "BOOL": "BOOLEAN",
	"DATETIME": "TIMESTAMP", "TIMESTAMP_NTZ": "TIMESTAMP",
}

// plain is the type of a kind that takes no parameters.
func plain(kind types.Kind) types.Type {
	if kind.IsTimestamp() {
		return types.Type{Kind: kind, Scale: nanoDigits}
	}
	return types.Of(kind)
}

func (d *dialect) Type(name *parser.TypeName, members []types.Field) (types.Type, *diag.Error) {
	kind := kindNames.Kind(cmp.Or(synonyms[name.Name], name.Name))
	switch {
	case name.Name == "UNIONTYPE":
		return types.Type{}, diag.Errorf(diag.Unsupported, "castctl does not model Hive's UNIONTYPE")
	case kind == types.Unknown || kind == types.Null || kind.IsInterval():
		return types.Type{}, hivelike.NoSuchType("hive", name.Name, replacements[name.Name])
	case kind.IsContainer():
		return typeRules.Container(kind, name, members)
	case len(members) > 0: // Only a container has members.
	case kind == types.Decimal:
		return hivelike.DecimalType(name.Numbers)
	case kind == types.Char || kind == types.Varchar:
		return typeRules.SizedText(kind, name.Numbers)
	case len(name.Numbers) == 0:
		return plain(kind), nil
	}
	return types.Type{}, diag.Errorf(diag.Type, "%s takes no such arguments", name.Name)
}

func (d *dialect) TypeName(t types.Type) string {
	return kindNames.Spell(t, strings.ToUpper, d.TypeName)
}

func (d *dialect) Nearest(t types.Type) (types.Type, bool) {
	if text, ok := typeRules.NearestText(t); ok {
		return text, true
	}
	switch kind := t.Kind; {
	case kind == types.LargeInt:
		return types.DecimalOf(maxPrecision, 0), true
	case kind == types.Decimal:
		return decimalOf(t.WholeDigits(), t.Scale), true
	case kind.IsTimestamp() && kind != types.TimestampTZ:
		return timestampType, true
	case kind == types.TimestampTZ:
		return plain(types.TimestampLTZ), true
	case kind == types.Vector:
		return d.Nearest(types.ArrayOf(t.Element()))
	case kind.IsContainer():
		return kernel.MapMembers(t, d.Nearest)
	}
	return plain(t.Kind), kindNames[t.Kind] != ""
}
