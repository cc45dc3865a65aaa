package case69_test

import (
	"fmt"

	"github.com/zogrid/zogrid/cases/case69"
)

func ExampleNetwork() {
	var loadMW float64
	for _, bus := range case69.Network().Buses {
		loadMW += bus.LoadMW
	}
	fmt.Printf("%.3f MW\n", loadMW)
	// Output: 3.802 MW
}
