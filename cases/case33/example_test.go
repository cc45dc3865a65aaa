package case33_test

import (
	"fmt"

	"github.com/zogrid/zogrid/cases/case33"
)

func ExampleNetwork() {
	var loadMW float64
	for _, bus := range case33.Network().Buses {
		loadMW += bus.LoadMW
	}
	fmt.Printf("%.3f MW\n", loadMW)
	// Output: 3.715 MW
}
