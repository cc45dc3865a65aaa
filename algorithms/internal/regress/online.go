package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Online is a fit through the origin that follows a stream of samples. It solves
// again whenever they have grown by a fifth, so a sample costs little on average.
type Online struct {
	// Slopes are by output, then feature. A new fit replaces them, and leaves the old rows as they were.
	Slopes [][]float64

	base [][]float64 // the prior's mean; nil for zero
	// Samples wait in fresh until a fit puts them into the sums, which few samples do not need.
	fresh []weighted
	sums  *Sums
	holes []hole

	variance         func(terms []Term) float64 // of the fit's value; nil before the first
	variances        []float64
	samples, nextFit int
	keptSinceFit     float64 // the share of their weight that the fitted samples still have
	keptSinceSample  float64 // the same since the last sample, if it is pinned
	// effects/moves is the mean squared slope, which serves as the prior's variance.
	effects, moves float64
}

// weighted is a sample with the weight that it would have had at the last fit.
type weighted struct {
	Sample
	weight float64
}

// hole is an output that a sample only guessed. The fit's own value takes its place.
type hole struct {
	terms         []Term
	output        int
	weight, value float64
}

// NewOnline returns the fit of no samples, whose slopes are zero.
func NewOnline(features, outputs int) *Online {
	return &Online{Slopes: slices.Repeat([][]float64{make([]float64, features)}, outputs), variances: make([]float64, features), keptSinceFit: 1}
}

// NewCorrection returns a fit that starts from these slopes, and learns how they are wrong.
// Their error is thought to have this variance, as firmly as a sample of that squared length would show.
func NewCorrection(base [][]float64, variance, move float64) *Online {
	return &Online{
		Slopes: base, base: base, variances: slices.Repeat([]float64{variance}, len(base[0])),
		keptSinceFit: 1, effects: variance * move, moves: move,
	}
}

// Pin puts each sample into the sums at once, which is slower and rounds differently. Call it before the first sample.
func (o *Online) Pin() { o.sums, o.keptSinceSample = NewSums(len(o.variances), len(o.Slopes)), 1 }

func (o *Online) pinned() bool { return o.keptSinceSample > 0 }

// Samples returns how many have been added.
func (o *Online) Samples() int { return o.samples }

// Forget multiplies the weight of the samples so far by keep.
func (o *Online) Forget(keep float64) {
	const least = 1e-12
	if o.keptSinceFit = max(o.keptSinceFit*keep, least); o.pinned() {
		o.keptSinceSample = max(o.keptSinceSample*keep, least)
	}
}

// Deviation returns that of a feature's slope, in the focus of the recent samples.
func (o *Online) Deviation(feature int) float64 {
	return math.Sqrt(o.variances[feature] / o.keptSinceFit)
}

// Variance returns that of the fit's value at these terms, in the same focus.
func (o *Online) Variance(terms []Term) (variance float64) {
	if o.variance != nil {
		return o.variance(terms) / o.keptSinceFit
	}
	for _, term := range terms {
		variance += o.variances[term.Index] * term.Value * term.Value
	}
	return variance / o.keptSinceFit
}

// Add takes in a sample whose outputs matter as focus combines them, and then have an error
// of this variance. Each output has independent noise of that deviation. The fit keeps the sample.
func (o *Online) Add(sample Sample, focus []float64, variance, noise float64) {
	// No sample is trusted beyond this share of its likely effect, as the plant is not linear.
	const bendShare = 0.05
	for k, row := range o.base {
		sample.Outputs[k] -= Dot(row, sample.Terms)
	}
	var move float64
	for _, term := range sample.Terms {
		move += term.Value * term.Value
	}
	effect := floats.Dot(focus, sample.Outputs)
	o.effects, o.moves = o.effects+effect*effect, o.moves+move
	prior := max(o.effects/o.moves, 1e-60)
	variance = max(variance, noise*noise*floats.Dot(focus, focus)) + bendShare*bendShare*prior*move

	if o.pinned() {
		o.sums.Forget(o.keptSinceSample)
		o.sums.Add(sample, 1/variance)
		o.keptSinceSample = 1
	} else {
		o.fresh = append(o.fresh, weighted{sample, 1 / (variance * o.keptSinceFit)})
	}
	if o.samples++; o.samples >= o.nextFit {
		o.refit(prior, noise)
		o.nextFit = o.samples + 1 + min(o.samples/5, len(o.variances))
	}
}

func (o *Online) refit(prior, noise float64) {
	guessed := false
	for t := range o.fresh {
		o.fresh[t].weight *= o.keptSinceFit
		guessed = guessed || len(o.fresh[t].Guessed) > 0
	}
	solved := o.sums == nil && o.samples < len(o.variances) && noise == 0 && !guessed && o.solveBySamples(prior)
	if !solved {
		o.solveBySums(prior, noise)
	}
	o.keptSinceFit = 1
	for k, row := range o.base {
		floats.Add(o.Slopes[k], row)
	}
}

// solveBySums fits, and refills the holes from that fit a few times. This is
// expectation-maximisation, which leads to each output's fit to the samples that have it.
func (o *Online) solveBySums(prior, noise float64) {
	if o.sums == nil {
		o.sums = NewSums(len(o.variances), len(o.Slopes))
	}
	if !o.pinned() {
		o.sums.Forget(o.keptSinceFit)
	}
	for i := range o.holes {
		o.holes[i].weight *= o.keptSinceFit
	}
	for _, sample := range o.fresh {
		o.sums.Add(sample.Sample, sample.weight)
		for _, k := range sample.Guessed {
			o.holes = append(o.holes, hole{sample.Terms, k, sample.weight, sample.Outputs[k]})
		}
	}
	fit := o.sums.Solve(1/prior, noise)
	for pass := 0; pass < 2 && len(o.holes) > 0; pass++ {
		for i := range o.holes {
			h := &o.holes[i]
			change := Dot(fit.Slopes[h.output], h.terms) - h.value
			h.value += change
			for _, term := range h.terms {
				o.sums.cross.RawRowView(term.Index)[h.output] += h.weight * term.Value * change
			}
		}
		fit = o.sums.Solve(1/prior, noise)
	}
	if noise > 0 && !o.pinned() {
		o.sums.clearUnvaried(fit)
	}
	o.holes = o.holes[max(len(o.holes)-2*len(o.variances)*len(o.Slopes), 0):] // old ones have settled
	o.fresh, o.Slopes, o.variance, o.variances = nil, fit.Slopes, fit.Variance, fit.Variances()
}
