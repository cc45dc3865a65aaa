package algorithms_test

import (
	"context"
	"fmt"
	"log"

	"github.com/zogrid/zogrid/algorithms"
)

// The point of the half-plane x0 + 2·x1 ≥ 5 that is nearest the origin.
func ExampleMinimize() {
	problem := algorithms.Problem{
		Lower: []float64{0, 0}, Upper: []float64{5, 5}, Constraints: 1,
		BlackBox: algorithms.Func(func(x, constraints []float64) (float64, error) {
			constraints[0] = 5 - x[0] - 2*x[1]
			return x[0]*x[0] + x[1]*x[1], nil
		}),
	}
	method, err := algorithms.Lookup("zoceg")
	if err != nil {
		log.Fatal(err)
	}
	result, err := algorithms.Minimize(context.Background(), problem, method, algorithms.Run{Budget: 2000, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.2f, y = %.2f, stopped by the %s\n", result.X, result.Y, result.Stop)
	// Output: x = [1.00 2.00], y = [2.00], stopped by the budget
}
