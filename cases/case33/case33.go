// Package case33 holds the 33-bus, 12.66 kV feeder of Baran and Wu,
// IEEE Transactions on Power Delivery 4(2), 1989, with its five tie lines open.
package case33

import (
	_ "embed"

	"github.com/zogrid/zogrid/cases/internal/feeder"
	"github.com/zogrid/zogrid/grid"
)

//go:embed sections.txt
var sections string

// Network returns a fresh copy of the feeder, on a base of 10 MVA.
func Network() *grid.Network {
	return feeder.Table{Name: "case33", Buses: 33, BaseKV: 12.66, Sections: sections}.Network()
}
