// Package case69 holds the 69-bus, 12.66 kV feeder of Baran and Wu,
// IEEE Transactions on Power Delivery 4(1), 1989. Its five tie lines are those of
// the literature on reconfiguration.
package case69

import (
	_ "embed"

	"github.com/zogrid/zogrid/cases/internal/feeder"
	"github.com/zogrid/zogrid/grid"
)

//go:embed sections.txt
var sections string

//go:embed ties.txt
var ties string

// Network returns a fresh copy of the feeder, on a base of 10 MVA.
func Network() *grid.Network {
	return feeder.Table{Name: "case69", Buses: 69, BaseKV: 12.66, Sections: sections, Ties: ties}.Network()
}
