package unbalanced_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/zogrid/zogrid/cases/unbalanced"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func Example() {
	c := unbalanced.Circuit(opendss.Options{})
	solver, err := threephase.New(c)
	if err != nil {
		log.Fatal(err)
	}
	voltages := make([]float64, len(solver.Meters()))
	for _, share := range []float64{1, 0.5} {
		for i, load := range c.Loads {
			solver.SetLoad(i, share*load.KW, share*load.KVAr)
		}
		if err := solver.Solve(); err != nil {
			log.Fatal(err)
		}
		solver.Magnitudes(voltages)
		fmt.Printf("%.1f kW, lowest voltage %.4f p.u.\n", solver.SuppliedKW(), slices.Min(voltages))
	}
	// Output:
	// 3801.4 kW, lowest voltage 0.9232 p.u.
	// 1885.5 kW, lowest voltage 0.9957 p.u.
}

// Stored results hold this hash. If the feeder or the hash's layout changes, they no longer resume.
func Example_hash() {
	fmt.Println(unbalanced.Circuit(opendss.Options{}).Hash()[:16])
	// Output: 56bfdaf92e2c52f6
}
