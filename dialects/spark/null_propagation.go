package spark

import (
	"slices"
	"strings"

	"github.com/castctl/castctl/dialects"
	"github.com/castctl/castctl/dialects/internal/builtin"
)

// toleratesNull lists the functions that give NULL for a NULL argument, but whose class is not NullIntolerant.
var toleratesNull = strings.Fields(`array_append array_insert array_join array_prepend array_repeat arrays_zip btrim
	date_trunc elt format_string get_json_object locate ltrim map_concat parse_url position printf rtrim sequence
	to_date to_timestamp to_timestamp_ltz to_timestamp_ntz to_unix_timestamp trim trunc try_to_timestamp
	unix_timestamp`)

// propagatingNull follows the optimizer's rule NullPropagation.
func propagatingNull(binding dialects.Binding) dialects.Binding {
	binding.PropagatesNull = binding.Eval != nil && !binding.SeesNull && binding.Columns == nil
	return binding
}

// computesLastFirst reports whether a function looks at its last argument before the others.
// For some, the code that Spark generates for rows has another order than the code that computes a constant.
func computesLastFirst(c *builtin.Call) bool {
	switch c.Name {
	case "ltrim", "rtrim", "trim":
		return true
	case "trunc":
		return c.Args[len(c.Args)-1].Constant
	case "array_repeat":
		return c.Args[0].Constant && c.Args[1].Constant
	}
	return false
}

func finishCall(c *builtin.Call) {
	c.Type = withoutLengths(c.Type)
	switch {
	case computesLastFirst(c):
		c.ComputedFirst = len(c.Args)
	case (c.Name == "locate" || c.Name == "position") && len(c.Args) == 3:
		c.ComputedFirst = 3
	case c.Name == "locate" || c.Name == "position":
		c.ComputedFirst = 1
	}
	if !slices.Contains(toleratesNull, c.Name) {
		c.Binding = propagatingNull(c.Binding)
	}
}
