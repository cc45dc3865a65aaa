// Package case141 holds the 141-bus, 12.47 kV feeder of Khodr, Olsina,
// De Oliveira-De Jesus and Yusta, Electric Power Systems Research 78(7), 2008.
// Its figures agree with MATPOWER 7.1 and later.
package case141

import (
	_ "embed"

	"github.com/zogrid/zogrid/cases/internal/feeder"
	"github.com/zogrid/zogrid/grid"
)

//go:embed sections.txt
var sections string

// Network returns a fresh copy of the feeder, on a base of 10 MVA.
func Network() *grid.Network {
	return feeder.Table{Name: "case141", Buses: 141, BaseKV: 12.47, PowerFactor: 0.85, Sections: sections}.Network()
}
