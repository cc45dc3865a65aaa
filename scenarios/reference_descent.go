package scenarios

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type box struct{ lower, upper []float64 }

// minimise moves x towards a stationary point in the box by the spectral projected
// gradient method (Birgin, Martínez and Raydan, 2000), with a Newton step now and then.
func (a *augmented) minimise(ctx context.Context, tolerance float64) error {
	const mostIterations, memory, sufficient, newtonEvery = 5000, 20, 1e-4, 8
	x := a.x
	vector := func() []float64 { return make([]float64, len(x)) }
	gradient, target, trial, trialGradient := vector(), vector(), vector(), vector()
	value, err := a.evaluate(x, gradient)
	if err != nil {
		return err
	}
	recent := slices.Repeat([]float64{value}, memory)
	step := 0.01 * floats.Max(a.upper) / floats.Norm(gradient, math.Inf(1))
	first := 0
	if len(a.plant.structure.Penalties) > 0 {
		first = newtonEvery - 1 // they make a Newton step dear, and few gradient steps are often enough
	}
	blocked := false // the last Newton step ended on a bound, so another follows at once
	for k := 0; k < mostIterations && a.stationarity(x, gradient) > tolerance; k++ {
		// Near the end, a decrease is lost in rounding and only the gradient guides.
		ceiling := floats.Max(recent)
		newton := (blocked || k%newtonEvery == first) && a.newtonStep(target, x, gradient)
		if blocked = false; newton {
			ceiling, blocked = value, a.advanceInside(target, x)
		} else {
			for i := range x {
				target[i] = min(max(x[i]-step*gradient[i], a.lower[i]), a.upper[i])
			}
		}
		ceiling += 1e-12 * math.Abs(value)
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
			blocked = false
		}
		var moved, curvature float64
		for i := range x {
			moved += (trial[i] - x[i]) * (trial[i] - x[i])
			curvature += (trial[i] - x[i]) * (trialGradient[i] - gradient[i])
		}
		if moved == 0 && !newton {
			return nil
		}
		if !newton {
			if step *= 10; curvature > 0 {
				step = moved / curvature
			}
		}
		copy(x, trial)
		copy(gradient, trialGradient)
		recent[k%memory] = value
	}
	return nil
}

// advanceInside turns a step from x into its end point, cut short at the first bound that it meets.
func (b box) advanceInside(step, x []float64) (cut bool) {
	share, first, bound := 1.0, -1, 0.0
	for i, change := range step {
		end := min(max(x[i]+change, b.lower[i]), b.upper[i])
		if end != x[i]+change && (end-x[i])/change < share {
			share, first, bound = (end-x[i])/change, i, end
		}
	}
	for i, change := range step {
		step[i] = min(max(x[i]+share*change, b.lower[i]), b.upper[i])
	}
	if first >= 0 {
		step[first] = bound
	}
	return first >= 0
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
