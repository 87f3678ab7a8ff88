package probe_test

import (
	"testing"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/registry"
	"github.com/castctl/castctl/internal/compare"
	"github.com/castctl/castctl/internal/probe"
	"github.com/castctl/castctl/types"
)

// A value that its type cannot hold would make a false witness.
func TestValuesBelongToTheirType(t *testing.T) {
	wanted := []types.Type{
		types.Of(types.Boolean), types.Of(types.TinyInt), types.Of(types.BigInt), types.Of(types.Float),
		types.Of(types.Double), types.DecimalOf(2, 2), types.DecimalOf(38, 18), {Kind: types.Varchar, Length: 3},
		types.Of(types.String), types.Of(types.Date),
		{Kind: types.TimestampNTZ, Scale: 3}, {Kind: types.TimestampLTZ, Scale: 6}, types.ArrayOf(types.Of(types.Int)),
	}
	for _, engine := range registry.Engines() {
		session, err := engine.Open(dialects.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, model := range wanted {
			nearest, _ := session.Nearest(model)
			values := new(probe.Prober).Relation(session, nil).Column(nearest, false).Samples
			if len(values) < 2 {
				t.Errorf("%s: %s has %d values", engine.Name, session.TypeName(nearest), len(values))
			}
			for _, sample := range values {
				v := sample.Value
				sql, _ := session.SQL(nearest, v)
				got := compare.RunScript(t.Context(), session, "SELECT "+sql)
				if got.Err != nil || types.Compare(got.Value(), v) != 0 {
					t.Errorf("%s: %s does not read back: %v", engine.Name, sql, got.Err)
				}
			}
		}
	}
}

func TestPreambleCarriesTheModeAndZone(t *testing.T) {
	zone, _ := dialects.ParseZone("Asia/Shanghai")
	for _, engine := range registry.Engines() {
		modes := engine.Modes()
		plain, _ := engine.Open(dialects.Options{})
		set, _ := engine.Open(dialects.Options{Mode: modes[len(modes)-1], Zone: zone})
		for _, sql := range []string{"SELECT CAST('x' AS INT)", "SELECT CAST(from_unixtime(0) AS VARCHAR(30))"} {
			want := compare.RunScript(t.Context(), set, sql)
			got := compare.RunScript(t.Context(), plain, probe.Preamble(set)+sql)
			sameError := want.Failed() == got.Failed() && (want.Err == nil) == (got.Err == nil)
			if !sameError || types.Compare(want.Value(), got.Value()) != 0 {
				t.Errorf("%s: %s%s gives %+v, want %+v", engine.Name, probe.Preamble(set), sql, got, want)
			}
		}
	}
}
