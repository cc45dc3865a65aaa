package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Misfit is the variance that a fit to these samples, with an intercept, leaves in them.
// It is that of the outputs' sum at prices scaled to unit length, or without prices the
// mean over the outputs. It is NaN if the samples are too few.
func (f Fit) Misfit(samples []Sample, prices []float64) float64 {
	freedom := len(samples) - 1 - f.factor.N
	if freedom < 1 {
		return math.NaN()
	}
	residuals := make([]float64, len(samples))
	variance := func(slopes []float64, output func(Sample) float64) float64 {
		for t, sample := range samples {
			residuals[t] = output(sample) - Dot(slopes, sample.Terms)
		}
		return stat.Variance(residuals, nil) * float64(len(samples)-1) / float64(freedom)
	}
	if squares := floats.Dot(prices, prices); squares > 0 {
		return variance(Priced(f.Slopes, prices), func(s Sample) float64 { return floats.Dot(prices, s.Outputs) }) / squares
	}
	var mean float64
	for k, slopes := range f.Slopes {
		mean += variance(slopes, func(s Sample) float64 { return s.Outputs[k] }) / float64(len(f.Slopes))
	}
	return mean
}

// Weight is that of samples with this misfit, or NaN, whose noise has this deviation.
func Weight(misfit, noise float64) float64 {
	if misfit > noise*noise {
		return 1 / misfit
	}
	return 1 / (noise * noise)
}

// Priced returns Σ prices[k]·rows[k].
func Priced(rows [][]float64, prices []float64) []float64 {
	sum := make([]float64, len(rows[0]))
	for k, price := range prices {
		if price != 0 {
			floats.AddScaled(sum, price, rows[k])
		}
	}
	return sum
}
