// Package cases finds a network by the name that a user gives: a built-in
// feeder, or a file in any format that zogrid reads.
package cases

import (
	"strings"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/cases/case69"
	"github.com/zogrid/zogrid/cases/unbalanced"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/lazy"
)

// Feeder is a built-in case.
type Feeder struct {
	Name    string
	Source  string // where its figures were published
	Network func() *grid.Network
}

// Feeders lists the balanced built-in cases.
func Feeders() []Feeder {
	return []Feeder{
		{"33", "Baran and Wu, IEEE Trans. Power Delivery 4(2), 1989", case33.Network},
		{"69", "Baran and Wu, IEEE Trans. Power Delivery 4(1), 1989", case69.Network},
		{"141", "Khodr et al., Electric Power Systems Research 78(7), 2008", case141.Network},
	}
}

var builtinName = lazy.Regexp(`(?i)^(?:case|ieee|feeder|bus)?[-_ ]?(?:(33)[-_ ]?bw|(\d+))(?:[-_ ]?(?:bus|node))?$`)

// Builtin returns the balanced feeder with a name such as "33", "case33bw" or "IEEE33".
func Builtin(name string) (Feeder, bool) {
	match := builtinName().FindStringSubmatch(name)
	for _, feeder := range Feeders() {
		if match != nil && feeder.Name == match[1]+match[2] {
			return feeder, true
		}
	}
	return Feeder{}, false
}

// IsBuiltin reports whether a name is that of a built-in case, balanced or
// three-phase, and so is no path.
func IsBuiltin(name string) bool {
	_, isFeeder := Builtin(name)
	return isFeeder || strings.EqualFold(name, unbalanced.Name)
}
