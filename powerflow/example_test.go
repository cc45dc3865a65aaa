package powerflow_test

import (
	"fmt"
	"log"

	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/powerflow"
)

func Example() {
	solver, err := powerflow.New(case33.Network(), powerflow.Options{})
	if err != nil {
		log.Fatal(err)
	}
	vmPU := make([]float64, 33)
	for _, loadMW := range []float64{0.09, 0.5} {
		solver.SetLoad(17, loadMW, 0.04) // bus 18, at the end of the feeder
		if err := solver.Solve(); err != nil {
			log.Fatal(err)
		}
		solver.Magnitudes(vmPU)
		fmt.Printf("%.3f MW supplied, %.3f p.u. at bus 18\n", solver.GenerationMW(), vmPU[17])
	}
	// Output:
	// 3.918 MW supplied, 0.913 p.u. at bus 18
	// 4.407 MW supplied, 0.879 p.u. at bus 18
}
