// This program is the testbed with one more method and one more problem:
//
//	go run ./examples/go compare -alg hill,zosqp -scenario bowl,convex -runs 10
package main

import (
	"context"
	"errors"
	"log"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli"
	"github.com/zogrid/zogrid/scenarios"
)

// hill keeps a random move when it lowers an exact penalty.
func hill(o *algorithms.Oracle, best algorithms.Point, _ algorithms.Settings) error {
	lower, upper := o.Bounds()
	for {
		trial, reach := slices.Clone(best.X), math.Pow(10, -3*o.Rand().Float64())
		for i := range trial {
			trial[i] += reach * o.Rand().NormFloat64() * (upper[i] - lower[i])
		}
		o.Project(trial)
		v, err := o.Query(best.X, trial)
		if err != nil {
			return err // the budget is spent, or the run has ended
		}
		if v[1].Objective+50*v[1].Violation() < v[0].Objective+50*v[0].Violation() {
			best.X = trial
		}
		if err := o.Recommend(best.X, nil); err != nil {
			return err
		}
	}
}

func bowl(context.Context, scenarios.Options) (*scenarios.Scenario, error) {
	box := algorithms.Func(func(x, constraints []float64) (float64, error) {
		constraints[0] = 2 - x[0] - x[1]
		return x[0]*x[0] + x[1]*x[1], nil
	})
	problem := algorithms.Problem{Lower: []float64{0, 0}, Upper: []float64{3, 3}, Constraints: 1, BlackBox: box}
	return &scenarios.Scenario{Problem: problem, Reference: &scenarios.Reference{Objective: 2}}, nil
}

func main() {
	if err := errors.Join(
		algorithms.Register(algorithms.Method{Name: "hill", Summary: "random hill climbing", Run: hill}),
		scenarios.Register(scenarios.Kind{Name: "bowl", Summary: "a bowl cut by a plane", Build: bowl}),
	); err != nil {
		log.Fatal(err)
	}
	cli.Main()
}
