// Package cases finds a network by the name that a user gives: a built-in
// feeder, or a file in any format that zogrid reads.
package cases

import (
	"strings"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/cases/case69"
	"github.com/zogrid/zogrid/cases/cigre"
	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/cases/unbalanced"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/internal/lazy"
)

// Feeder is a built-in case. It has a Network if it is balanced, and else a Circuit.
type Feeder struct {
	Name    string
	Source  string // where its figures were published
	Network func() *grid.Network
	Circuit func(opendss.Options) *circuit.Circuit
}

// Builtins lists every built-in case.
func Builtins() []Feeder {
	return append(Feeders(),
		Feeder{Name: "cigre-mv", Source: "CIGRE Technical Brochure 575, 2014: European 20 kV, with solar and wind", Network: cigre.MediumVoltage},
		Feeder{Name: "cigre-lv", Source: "CIGRE Technical Brochure 575, 2014: European 400 V", Network: cigre.LowVoltage},
		Feeder{Name: ieee123.Name, Source: "IEEE PES test feeder (Kersting, 2001): three-phase, 4.16 kV, with regulators", Circuit: ieee123.Circuit},
		Feeder{Name: unbalanced.Name, Source: "three-phase; made up for this project", Circuit: unbalanced.Circuit},
	)
}

// Feeders lists the textbook feeders among the built-in cases: the balanced ones
// that have only lines and loads, and that MATPOWER has too.
func Feeders() []Feeder {
	return []Feeder{
		{Name: "33", Source: "Baran and Wu, IEEE Trans. Power Delivery 4(2), 1989", Network: case33.Network},
		{Name: "69", Source: "Baran and Wu, IEEE Trans. Power Delivery 4(1), 1989", Network: case69.Network},
		{Name: "141", Source: "Khodr et al., Electric Power Systems Research 78(7), 2008", Network: case141.Network},
	}
}

// Names lists the names of the built-in cases.
func Names() (names []string) {
	for _, feeder := range Builtins() {
		names = append(names, feeder.Name)
	}
	return names
}

var numberedName = lazy.Regexp(`(?i)^(?:case|ieee|feeder|bus)?[-_ ]?(?:(33)[-_ ]?bw|(\d+))(?:[-_ ]?(?:bus|node))?$`)

// plainName reduces the spellings of a name to one: "IEEE 33-bus" to "33", and "CIGRE_MV" to "cigremv".
func plainName(name string) string {
	if match := numberedName().FindStringSubmatch(name); match != nil {
		return match[1] + match[2]
	}
	if lower := strings.ToLower(name); strings.HasPrefix(lower, "cigre") {
		return strings.NewReplacer("-", "", "_", "", " ", "").Replace(lower)
	}
	return strings.ToLower(name)
}

func lookUp(name string) (Feeder, bool) {
	name = plainName(name)
	for _, feeder := range Builtins() {
		if plainName(feeder.Name) == name {
			return feeder, true
		}
	}
	return Feeder{}, false
}

// Builtin returns the balanced feeder with a name such as "33", "case33bw", "IEEE33" or "cigre-mv".
func Builtin(name string) (Feeder, bool) {
	if feeder, _ := lookUp(name); feeder.Network != nil {
		return feeder, true
	}
	return Feeder{}, false
}

// IsBuiltin reports whether a name is that of a built-in case, balanced or
// three-phase, and so is no path.
func IsBuiltin(name string) bool {
	_, found := lookUp(name)
	return found
}
