package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Online is a fit through the origin that follows a stream of samples. It solves
// again whenever they have grown by a fifth, so a sample costs little on average.
type Online struct {
	Slopes [][]float64 // by output, then feature; zero before the first sample

	sums             *Sums
	variances        []float64
	samples, nextFit int
	// What is still to be forgotten, by the sums and by the variances.
	keptSinceSample, keptSinceFit float64
	// effects/moves is the mean squared slope, which serves as the prior's variance.
	effects, moves float64
}

// NewOnline returns the fit of no samples.
func NewOnline(features, outputs int) *Online {
	o := &Online{sums: NewSums(features, outputs), variances: make([]float64, features), keptSinceSample: 1, keptSinceFit: 1}
	for range outputs {
		o.Slopes = append(o.Slopes, make([]float64, features))
	}
	return o
}

// Samples returns how many have been added.
func (o *Online) Samples() int { return o.samples }

// Forget multiplies the weight of the samples so far by keep.
func (o *Online) Forget(keep float64) {
	const least = 1e-12
	o.keptSinceSample, o.keptSinceFit = max(o.keptSinceSample*keep, least), max(o.keptSinceFit*keep, least)
}

// Deviation returns that of a feature's slope, in the focus of the recent samples.
func (o *Online) Deviation(feature int) float64 {
	return math.Sqrt(o.variances[feature] / o.keptSinceFit)
}

// Add takes in a sample whose outputs matter as focus combines them, and then have an
// error of this variance. Each output has independent noise of that deviation.
func (o *Online) Add(sample Sample, focus []float64, variance, noise float64) {
	// No sample is trusted beyond this share of its likely effect, as the plant is not linear.
	const bendShare = 0.05
	var move float64
	for _, term := range sample.Terms {
		move += term.Value * term.Value
	}
	effect := floats.Dot(focus, sample.Outputs)
	o.effects, o.moves = o.effects+effect*effect, o.moves+move
	prior := max(o.effects/o.moves, 1e-60)
	variance = max(variance, noise*noise*floats.Dot(focus, focus)) + bendShare*bendShare*prior*move

	o.sums.Forget(o.keptSinceSample)
	o.sums.Add(sample, 1/variance)
	o.keptSinceSample = 1
	if o.samples++; o.samples >= o.nextFit {
		fit := o.sums.Solve(1/prior, noise)
		o.Slopes, o.variances, o.keptSinceFit = fit.Slopes, fit.Variances(), 1
		o.nextFit = o.samples + 1 + min(o.samples/5, len(o.variances))
	}
}
