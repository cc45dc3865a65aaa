package scenarios

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type box struct{ lower, upper []float64 }

// minimise moves x towards a stationary point in the box by Newton steps, and where
// those fail, by spectral projected gradient steps (Birgin, Martínez and Raydan, 2000).
func (a *augmented) minimise(ctx context.Context, tolerance float64) error {
	const mostIterations, memory, sufficient, patience, newtonEvery = 5000, 20, 1e-4, 24, 8
	x := a.x
	vector := func() []float64 { return make([]float64, len(x)) }
	gradient, target, trial, trialGradient := vector(), vector(), vector(), vector()
	value, err := a.evaluate(x, gradient)
	if err != nil {
		return err
	}
	recent := slices.Repeat([]float64{value}, memory)
	step := 0.01 * floats.Max(a.upper) / floats.Norm(gradient, math.Inf(1))
	var damping float64
	untilNewton, idle, leastValue, leastSlope := 0, 0, math.Inf(1), math.Inf(1)
	if len(a.plant.structure.Penalties) > 0 {
		untilNewton = 2 * newtonEvery // they make a Newton step dear, and a few gradient steps are often enough
	}
	for k := range mostIterations {
		residual := a.stationarity(x, gradient)
		if idle++; residual < leastSlope/2 || value < leastValue-1e-10*math.Abs(value) {
			idle, leastValue, leastSlope = 0, min(value, leastValue), min(residual, leastSlope)
		}
		if residual <= tolerance || idle > patience {
			break
		}
		modelled, newton := 0.0, false
		if untilNewton == 0 {
			modelled, newton = a.newtonTarget(ctx, target, gradient, damping)
		}
		if !newton {
			untilNewton = cmp.Or(untilNewton, newtonEvery) - 1
			for i := range x {
				target[i] = min(max(x[i]-step*gradient[i], a.lower[i]), a.upper[i])
			}
		}
		// Near the end, a decrease is lost in rounding and only the gradient guides.
		ceiling := floats.Max(recent) + 1e-12*math.Abs(value)
		var slope float64
		for i := range x {
			slope += gradient[i] * (target[i] - x[i])
		}
		for share := 1.0; ; share /= 4 {
			if ctx.Err() != nil || share < 1e-12 {
				return ctx.Err()
			}
			for i := range x {
				trial[i] = target[i] + (1-share)*(x[i]-target[i])
			}
			// A point where the power flow fails is simply too far.
			if value, err = a.evaluate(trial, trialGradient); err == nil && value <= ceiling+sufficient*share*slope {
				break
			}
			if newton && share < 0.01 {
				untilNewton = newtonEvery - 1 // the model is poor here
			}
		}
		var moved, curvature float64
		for i := range x {
			moved += (trial[i] - x[i]) * (trial[i] - x[i])
			curvature += (trial[i] - x[i]) * (trialGradient[i] - gradient[i])
		}
		switch {
		case moved == 0:
			return nil
		case curvature > 0:
			step = moved / curvature
		default:
			step *= 10
		}
		if newton {
			damping = max(damping/4, curvature/moved-modelled)
		}
		copy(x, trial)
		copy(gradient, trialGradient)
		recent[k%memory] = value
	}
	return nil
}

// stationarity is the largest part of the gradient that no bound holds back.
func (b box) stationarity(x, gradient []float64) (largest float64) {
	for i, slope := range gradient {
		if slope > 0 && x[i] > b.lower[i] || slope < 0 && x[i] < b.upper[i] {
			largest = max(largest, math.Abs(slope))
		}
	}
	return largest
}

// linearDecrease is the most that the gradient promises anywhere in the box. It
// bounds the distance to the least value wherever the function is convex.
func (b box) linearDecrease(x, gradient []float64) (sum float64) {
	for i, slope := range gradient {
		sum += max(slope*(x[i]-b.lower[i]), slope*(x[i]-b.upper[i]))
	}
	return sum
}
