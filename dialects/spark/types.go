package spark

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/diag"
	"github.com/castctl/castctl/dialects/internal/hivelike"
	"github.com/castctl/castctl/dialects/internal/kernel"
	"github.com/castctl/castctl/parser"
	"github.com/castctl/castctl/types"
)

const (
	maxPrecision = hivelike.MaxPrecision
	microDigits  = 6
)

var (
	booleanType = types.Of(types.Boolean)
	intType     = types.Of(types.Int)
	bigintType  = types.Of(types.BigInt)
	doubleType  = types.Of(types.Double)
	stringType  = types.Of(types.String)
	dateType    = types.Of(types.Date)
	instantType = plain(types.TimestampLTZ)
)

var kindNames = hivelike.NamesWith(map[types.Kind]string{
	types.TimestampLTZ: "TIMESTAMP",
	types.TimestampNTZ: "TIMESTAMP_NTZ",
})

var aliases = map[string]types.Kind{
	"BYTE": types.TinyInt, "SHORT": types.SmallInt, "INTEGER": types.Int, "LONG": types.BigInt, "REAL": types.Float,
	"DEC": types.Decimal, "NUMERIC": types.Decimal, "CHARACTER": types.Char, "TIMESTAMP_LTZ": types.TimestampLTZ,
}

// replacements say what to write for other engines' type names.
var replacements = map[string]string{
	"BOOL": "BOOLEAN", "SIGNED": "BIGINT", "LARGEINT": "DECIMAL(38,0)", "DOUBLE PRECISION": "DOUBLE",
	"NUMBER": "DECIMAL(p,s)", "DATETIME": "TIMESTAMP_NTZ, or TIMESTAMP for an instant",
	"TEXT": "STRING", "JSON": "STRING", "VARBINARY": "BINARY", "INTERVAL": "a unit too, as in INTERVAL DAY",
}

// plain is the type of a kind that takes no parameters.
func plain(kind types.Kind) types.Type {
	if kind.IsTimestamp() {
		return types.Type{Kind: kind, Scale: microDigits}
	}
	return types.Of(kind)
}

// timestampType is the type that the word TIMESTAMP stands for.
func (d *dialect) timestampType() types.Type {
	if d.settings.Text(timestampSetting) == "timestamp_ntz" {
		return plain(types.TimestampNTZ)
	}
	return instantType
}

// kindNamed gives the kind that a name or an alias stands for, or Unknown.
func (d *dialect) kindNamed(name string) types.Kind {
	if name == "TIMESTAMP" {
		return d.timestampType().Kind
	}
	if kind, isAlias := aliases[name]; isAlias {
		return kind
	}
	return kindNames.Kind(name)
}

func (d *dialect) Type(name *parser.TypeName, members []types.Field) (types.Type, *diag.Error) {
	if fields, isInterval := strings.CutPrefix(name.Name, "INTERVAL "); isInterval {
		return intervalType(fields)
	}
	switch kind := d.kindNamed(name.Name); {
	case kind == types.Unknown || kind.IsInterval():
		return types.Type{}, hivelike.NoSuchType("spark", name.Name, replacements[name.Name])
	case kind.IsContainer():
		return kernel.AngledType(kind, name, members)
	case len(members) > 0: // No other type has members.
	case kind == types.Decimal:
		return hivelike.DecimalType(name.Numbers)
	case kind == types.Char || kind == types.Varchar:
		return d.sizedText(kind, name.Numbers)
	case len(name.Numbers) == 0:
		return plain(kind), nil
	}
	return types.Type{}, diag.Errorf(diag.Type, "%s takes no such arguments", name.Name)
}

func (d *dialect) sizedText(kind types.Kind, numbers []int) (types.Type, *diag.Error) {
	switch {
	case len(numbers) != 1:
		rule := kernel.Documented("Use STRING, which needs no length.")
		return types.Type{}, rule.Refuse("%s needs a length", kindNames[kind])
	case d.settings.On(charAsStringSetting):
		return stringType, nil
	case numbers[0] == 0 || numbers[0] > kernel.MaxTextBytes:
		const message = "castctl takes a length from 1 to %d for %s"
		return types.Type{}, diag.Errorf(diag.Unsupported, message, kernel.MaxTextBytes, kindNames[kind])
	}
	return types.Type{Kind: kind, Length: numbers[0]}, nil
}

// withoutLengths puts STRING in the place of CHAR and VARCHAR, which only the columns of a table can have.
func withoutLengths(t types.Type) types.Type {
	switch {
	case t.Kind.IsText():
		return stringType
	case t.Kind.IsContainer():
		t.Members = slices.Clone(t.Members)
		for i, member := range t.Members {
			t.Members[i].Type = withoutLengths(member.Type)
		}
	}
	return t
}

func (d *dialect) TypeName(t types.Type) string { return d.spell(t, strings.ToUpper) }

// typeOfText is a type as typeof gives it.
func (d *dialect) typeOfText(t types.Type) string { return d.spell(withoutLengths(t), strings.ToLower) }

// spell writes a type in one letter case, and leaves the names of fields as they are.
func (d *dialect) spell(t types.Type, setCase func(string) string) string {
	switch {
	case t.Kind.IsInterval():
		return setCase("INTERVAL " + hivelike.IntervalFields(t))
	case t.Kind == types.TimestampLTZ && d.timestampType().Kind != t.Kind:
		return setCase("TIMESTAMP_LTZ")
	}
	return kindNames.Spell(t, setCase, func(member types.Type) string { return d.spell(member, setCase) })
}

func (d *dialect) Nearest(t types.Type) (types.Type, bool) {
	if text, ok := (hivelike.TypeRules{MaxVarchar: kernel.MaxTextBytes}).NearestText(t); ok {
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
	case kind.IsContainer():
		return kernel.MapMembers(t, d.Nearest)
	}
	return plain(t.Kind), kindNames[t.Kind] != ""
}
