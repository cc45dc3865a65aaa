package scenarios_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/scenarios"
)

func ExampleNew() {
	scenario, err := scenarios.New(context.Background(), "penalized", scenarios.Options{Network: case141.Network(), InstanceSeed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d variables, a target of %.0f kW, a local optimum of %.6f\n",
		len(scenario.Problem.Lower), scenario.Plant.TargetKW, scenario.Reference.Objective)
	// Output: 168 variables, a target of 11077 kW, a local optimum of 0.433673
}
