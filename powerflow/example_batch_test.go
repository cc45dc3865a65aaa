package powerflow_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/powerflow"
)

func ExampleBatch() {
	solver, err := powerflow.New(case33.Network(), powerflow.Options{})
	if err != nil {
		log.Fatal(err)
	}
	batch, radial := solver.NewBatch()
	if !radial {
		log.Fatal("only a radial feeder has batches")
	}
	const bus = 17 // bus 18, at the end of the feeder
	width := batch.Lanes()
	for loadsPU := range slices.Chunk([]float64{0.009, 0.05, 5}, width) {
		copy(batch.LoadsPU()[2*bus*width:], loadsPU)
		for lane, err := range batch.Solve(len(loadsPU)) {
			if err != nil {
				fmt.Println("no power flow")
				continue
			}
			fmt.Printf("%.3f p.u. at bus 18\n", batch.ResultsPU()[(1+bus)*width+lane])
		}
	}
	// Output:
	// 0.913 p.u. at bus 18
	// 0.879 p.u. at bus 18
	// no power flow
}
