package case141_test

import (
	"fmt"

	"github.com/zogrid/zogrid/cases/case141"
)

func ExampleNetwork() {
	var loadMW float64
	for _, bus := range case141.Network().Buses {
		loadMW += bus.LoadMW
	}
	fmt.Printf("%.3f MW\n", loadMW)
	// Output: 11.945 MW
}
