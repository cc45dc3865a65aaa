package scenarios

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type box struct{ lower, upper []float64 }

// minimiseInBox moves x towards a stationary point in a box by the spectral
// projected gradient method (Birgin, Martínez and Raydan, 2000).
func minimiseInBox(ctx context.Context, f func(x, gradient []float64) (float64, error), x []float64, b box, tolerance float64) error {
	const mostIterations, memory, sufficient = 5000, 20, 1e-4
	vector := func() []float64 { return make([]float64, len(x)) }
	gradient, target, trial, trialGradient := vector(), vector(), vector(), vector()
	value, err := f(x, gradient)
	if err != nil {
		return err
	}
	recent := slices.Repeat([]float64{value}, memory)
	step := 0.01 * floats.Max(b.upper) / floats.Norm(gradient, math.Inf(1))
	for k := 0; k < mostIterations && b.stationarity(x, gradient) > tolerance; k++ {
		var slope float64
		for i := range x {
			target[i] = min(max(x[i]-step*gradient[i], b.lower[i]), b.upper[i])
			slope += gradient[i] * (target[i] - x[i])
		}
		// Near the end, a decrease is lost in rounding and only the gradient guides.
		ceiling := floats.Max(recent) + 1e-12*math.Abs(value)
		for share := 1.0; ; share /= 4 {
			if ctx.Err() != nil || share < 1e-12 {
				return ctx.Err()
			}
			for i := range x {
				trial[i] = target[i] + (1-share)*(x[i]-target[i])
			}
			// A point where the power flow fails is simply too far.
			if value, err = f(trial, trialGradient); err == nil && value <= ceiling+sufficient*share*slope {
				break
			}
		}
		var moved, curvature float64
		for i := range x {
			moved += (trial[i] - x[i]) * (trial[i] - x[i])
			curvature += (trial[i] - x[i]) * (trialGradient[i] - gradient[i])
		}
		if moved == 0 {
			return nil
		}
		if step *= 10; curvature > 0 {
			step = moved / curvature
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
