package demand_test

import (
	"fmt"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
)

func ExampleReadLoads() {
	net := &grid.Network{BaseMVA: 10, Buses: []grid.Bus{
		{ID: 1, Type: grid.Reference},
		{ID: 8, Type: grid.PQ, LoadMW: 2, LoadMVAr: 1},
	}}
	loads, err := demand.ReadLoads("testdata/semicolons.csv", net)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, load := range loads {
		fmt.Printf("bus %d %s: up to %g p.u. at %g x² + %g x\n", load.BusID, load.Kind, load.NominalPU, load.A, load.B)
	}
	// Output:
	// bus 8 p: up to 0.2 p.u. at 1.25 x² + 3 x
	// bus 8 q: up to 0.1 p.u. at 0.5 x² + 4.75 x
}
