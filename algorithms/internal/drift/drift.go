// Package drift follows many noisy meters of a plant that drifts in few directions.
package drift

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	mostDirections = 6
	// The memories are in steps: of the directions, and of how fast the plant moves along each.
	directionMemory, speedMemory = 300, 30
)

// Filter is a Kalman filter that finds its own gains. For a random walk seen through
// noise of variance σ², the best gain is 1 − σ²/S, where S is the variance of the
// innovations. The filter measures S along the leading directions of the innovations,
// which it tracks, and once for all other directions together.
type Filter struct {
	variance   float64
	steps      float64
	directions [][]float64 // orthonormal
	strengths  []float64   // the long-run S of each
	recent     []float64   // the recent S of each, and last that of the rest
	rest       []float64
}

// NewFilter returns a filter for meters with independent noise of this deviation.
func NewFilter(meters int, noise float64) *Filter {
	count := min(meters, mostDirections)
	f := &Filter{variance: noise * noise, strengths: make([]float64, count), recent: make([]float64, count+1), rest: make([]float64, meters)}
	for a := range count {
		direction := make([]float64, meters)
		direction[a*meters/count] = 1
		f.directions = append(f.directions, direction)
	}
	return f
}

// Correct moves the expected values towards the measured ones: all the way without noise, and at first.
func (f *Filter) Correct(expected, measured []float64) {
	if f.steps++; f.variance == 0 || f.steps == 1 {
		copy(expected, measured)
		return
	}
	floats.SubTo(f.rest, measured, expected)
	for a, direction := range f.directions {
		along := floats.Dot(direction, f.rest)
		floats.AddScaled(f.rest, -along, direction)
		floats.AddScaled(expected, f.gain(a, along*along)*along, direction)
		f.turn(a, along)
	}
	if others := float64(len(f.rest) - len(f.directions)); others > 0 {
		floats.AddScaled(expected, f.gain(len(f.directions), floats.Dot(f.rest, f.rest)/others), f.rest)
	}
	f.orthonormalise()
}

func (f *Filter) orthonormalise() {
	for a, direction := range f.directions {
		for _, earlier := range f.directions[:a] {
			floats.AddScaled(direction, -floats.Dot(earlier, direction), earlier)
		}
		floats.Scale(1/math.Sqrt(floats.Dot(direction, direction)), direction)
	}
}

// gain takes in a squared innovation along direction a. It is at least that
// of a running mean, which is best for a plant at rest.
func (f *Filter) gain(a int, square float64) float64 {
	if f.variance == 0 {
		return 1
	}
	f.recent[a] += (square - f.recent[a]) / min(f.steps-1, speedMemory)
	return max(1-f.variance/f.recent[a], 1/min(f.steps, directionMemory))
}

// turn is Oja's rule: it leans a direction towards the innovations that lie along it.
func (f *Filter) turn(a int, along float64) {
	memory := min(f.steps-1, directionMemory)
	f.strengths[a] += (along*along - f.strengths[a]) / memory
	if along != 0 {
		floats.AddScaled(f.directions[a], along/(memory*max(f.strengths[a], f.variance)), f.rest)
	}
}
