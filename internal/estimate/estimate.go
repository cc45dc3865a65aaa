// Package estimate gives medians and bootstrap intervals.
package estimate

import (
	"math/rand/v2"
	"slices"
)

// Median sorts its argument.
func Median(values []float64) float64 {
	slices.Sort(values)
	return values[(len(values)-1)/2]/2 + values[len(values)/2]/2
}

// Bootstrap returns a statistic of the values, with its 95% percentile bootstrap interval.
func Bootstrap(values []float64, statistic func([]float64) float64, rng *rand.Rand) (value, low, high float64) {
	const resamples, tail = 2000, 50 // 2.5% each side
	value = statistic(values)
	if slices.Min(values) == slices.Max(values) {
		return value, value, value
	}
	resampled, resample := make([]float64, resamples), make([]float64, len(values))
	for r := range resampled {
		for i := range resample {
			resample[i] = values[rng.IntN(len(values))]
		}
		resampled[r] = statistic(resample)
	}
	slices.Sort(resampled)
	return value, resampled[tail], resampled[resamples-1-tail]
}
