package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// exactSample moves every feature at random.
func exactSample(rng *rand.Rand, slopes [][]float64) (sample Sample) {
	for i := range slopes[0] {
		sample.Terms = append(sample.Terms, Term{i, rng.NormFloat64()})
	}
	for _, row := range slopes {
		sample.Outputs = append(sample.Outputs, Dot(row, sample.Terms))
	}
	return sample
}

var sixSlopes = [][]float64{{1, -2, 3, 0, 1, 2}, {0, 5, 1, -1, 2, 1}}

func TestFewSamplesGiveTheFitOfTheSums(t *testing.T) {
	rng, bySamples, bySums := rand.New(rand.NewPCG(1, 2)), NewOnline(6, 2), NewOnline(6, 2)
	bySums.Pin()
	for count := range 8 {
		sample, other := exactSample(rng, sixSlopes), exactSample(rng, sixSlopes)
		for _, online := range []*Online{bySamples, bySums} {
			online.Forget(0.9)
			online.Add(sample, []float64{0.5, 0.5}, float64(1+count), 0)
		}
		require.Equal(t, count < 6, bySamples.sums == nil)
		require.InDeltaSlice(t, slices.Concat(bySums.Slopes...), slices.Concat(bySamples.Slopes...), 1e-9)
		require.InEpsilon(t, bySums.Deviation(2), bySamples.Deviation(2), 1e-9)
		require.InEpsilon(t, bySums.Variance(other.Terms), bySamples.Variance(other.Terms), 1e-9)
		require.InEpsilon(t, math.Pow(bySums.Deviation(2), 2), bySums.Variance([]Term{{2, 1}}), 1e-9)
	}
}

func TestACorrectionOutgrowsItsBaseAndItsGuesses(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	online := NewCorrection([][]float64{{1, 1, 1, 1, 1, 1}, {2, 2, 2, 2, 2, 2}}, 1, 1)
	for range 200 {
		sample := exactSample(rng, sixSlopes)
		if rng.IntN(3) == 0 { // taken as true, these would shrink the row by a third
			sample.Outputs[1], sample.Guessed = 0, []int{1}
		}
		online.Add(sample, []float64{1, 0}, 0, 0)
	}
	require.InDeltaSlice(t, slices.Concat(sixSlopes...), slices.Concat(online.Slopes...), 0.05)
}

func TestSeriesFindsItsNoiseAndItsOffset(t *testing.T) {
	slopes := sixSlopes[0]
	for _, c := range []struct{ noise, wander, within float64 }{
		{0, 0, 1e-6},
		// The features vary slowly, so first differences would err by about 0.07 here.
		{0.3, 0, 0.04},
		// And levels would err by about 1 here.
		{0, 0.03, 0.04},
	} {
		rng, series := rand.New(rand.NewPCG(1, 2)), NewSeries(6, c.noise)
		features, offset := make([]float64, 6), 7.0
		for range 4000 {
			for i := range features {
				features[i] = 0.99*features[i] + 0.1*rng.NormFloat64()
			}
			offset += c.wander * rng.NormFloat64()
			series.Add(features, offset+floats.Dot(slopes, features)+c.noise*rng.NormFloat64())
		}
		require.InDeltaSlice(t, slopes, series.Slopes, c.within, "%+v", c)
		require.InDelta(t, c.noise+c.wander, series.Noise(), 0.1*(c.noise+c.wander)+1e-4, "%+v", c)
	}
}
