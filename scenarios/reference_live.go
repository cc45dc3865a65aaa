package scenarios

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

const (
	leastSamples = 1000
	// stretches of the day are followed side by side. Their number is fixed, so
	// that the result does not depend on the machine.
	stretches = 4
)

// stepResult is the outcome of the search at one sampled step.
type stepResult struct {
	objective, multipliers float64
	err                    error
}

// followOptimum finds the optimum at evenly spaced steps, and from those the mean optimum and the price.
func (s *Scenario) followOptimum(ctx context.Context, givenPrice *float64) {
	live := s.Live
	steps := make([]int, min(live.Steps, leastSamples))
	for k := range steps {
		steps[k] = int((float64(k) + 0.5) * float64(live.Steps) / float64(len(steps)))
	}
	results := make([]stepResult, len(steps))
	var group sync.WaitGroup
	for k := range stretches {
		from, to := k*len(steps)/stretches, (k+1)*len(steps)/stretches
		group.Go(func() { follow(ctx, s.moving.clone(), s.Problem, steps[from:to], results[from:to]) })
	}
	group.Wait()

	var sum, largest float64
	if s.Reference != nil {
		largest = floats.Sum(s.Reference.Y)
	}
	for k, result := range results {
		if result.err == nil {
			live.Optima = append(live.Optima, StepOptimum{steps[k], result.objective})
			sum, largest = sum+result.objective, max(largest, result.multipliers)
		}
	}
	if givenPrice == nil {
		live.Price = 2 * largest
	}
	first := slices.IndexFunc(results, func(r stepResult) bool { return r.err != nil })
	switch {
	case first >= 0:
		s.Warnings = append(s.Warnings, fmt.Sprintf("no optimum at %d of %d sampled steps, so no regret, and runs rank by their priced mean: at step %d, %s",
			len(steps)-len(live.Optima), len(steps), steps[first], s.Plant.explain(results[first].err)))
		if live.Price == 0 && givenPrice == nil {
			s.Warnings = append(s.Warnings, "no multiplier is known to price violations by, so they cost nothing: give a price")
		}
		return
	case sum <= 0:
		s.Warnings = append(s.Warnings, fmt.Sprintf("the mean optimum is %g, so there is no regret, and runs rank by their priced mean", sum/float64(len(steps))))
	}
	live.MeanOptimum = new(sum / float64(len(steps)))
}

// follow starts each step's search from the last one's optimum.
func follow(ctx context.Context, plant *plant, problem algorithms.Problem, steps []int, results []stepResult) {
	var a *augmented
	for k, step := range steps {
		plant.clock.next = step
		plant.advance()
		results[k].err = func() (err error) {
			if a == nil {
				if a, err = newAugmented(plant, problem); err != nil {
					return err
				}
			}
			copy(a.upper, problem.Upper)
			plant.devices.reach(a.upper, plant.available)
			optimum, err := a.search(ctx, followingAim)
			if err != nil {
				a = nil
				return err
			}
			results[k].objective = optimum.Objective + beyondReach(problem, optimum.X, a.upper)
			results[k].multipliers = floats.Sum(optimum.Y)
			return nil
		}()
	}
}

// beyondReach is what negative costs gain by curtailing more than is there.
func beyondReach(p algorithms.Problem, x, reach []float64) (change float64) {
	for i, a := range p.Structure.Quadratic {
		if b := p.Structure.Linear[i]; x[i] == reach[i] && 2*a*x[i]+b < 0 {
			best := min(-b/(2*a), p.Upper[i])
			change += (a*best+b)*best - (a*x[i]+b)*x[i]
		}
	}
	return change
}
