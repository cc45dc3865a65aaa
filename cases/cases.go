// Package cases finds a network by the name that a user gives: a built-in
// feeder, or a file in any format that zogrid reads.
package cases

import (
	"strings"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/cases/case69"
	"github.com/zogrid/zogrid/grid"
)

// Feeder is a built-in case.
type Feeder struct {
	Name    string
	Source  string // where its figures were published
	Network func() *grid.Network
}

// Feeders lists the built-in cases.
func Feeders() []Feeder {
	return []Feeder{
		{"33", "Baran and Wu, IEEE Trans. Power Delivery 4(2), 1989", case33.Network},
		{"69", "Baran and Wu, IEEE Trans. Power Delivery 4(1), 1989", case69.Network},
		{"141", "Khodr et al., Electric Power Systems Research 78(7), 2008", case141.Network},
	}
}

// Builtin returns the feeder with a name such as "141" or "case141".
func Builtin(name string) (Feeder, bool) {
	for _, feeder := range Feeders() {
		if feeder.Name == strings.TrimPrefix(strings.ToLower(name), "case") {
			return feeder, true
		}
	}
	return Feeder{}, false
}

