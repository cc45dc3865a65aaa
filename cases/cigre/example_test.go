package cigre_test

import (
	"fmt"

	"github.com/zogrid/zogrid/cases/cigre"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// The losses are those that pandapower finds.
func Example() {
	for _, net := range []*grid.Network{cigre.MediumVoltage(), cigre.LowVoltage()} {
		solver, err := powerflow.New(net, powerflow.Options{})
		if err != nil || solver.Solve() != nil {
			return
		}
		fmt.Printf("%s: %d plants, losses %.6f MW\n", net.Name, len(net.Plants), solver.LossesMW())
	}
	// Output:
	// cigre-mv: 8 plants, losses 0.164352 MW
	// cigre-lv: 0 plants, losses 0.028329 MW
}
