package experiment_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zogrid/zogrid/experiment"
)

func Example() {
	ctx := context.Background()
	plan, err := experiment.Prepare(ctx, experiment.Spec{
		Cases:   []string{"33"},
		Methods: []experiment.MethodSpec{{Name: "zoeg"}, {Name: "zosqp"}},
		Runs:    5, Budget: 2000,
	})
	if err != nil {
		log.Fatal(err)
	}
	results, err := plan.Execute(ctx, experiment.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, series := range results.Groups()[0].Methods {
		summary := series.Summary()
		fmt.Printf("%s solved %d of %d\n", series.Label, summary.Solved, summary.Runs)
	}
	// Output:
	// zoeg solved 0 of 5
	// zosqp solved 5 of 5
}
