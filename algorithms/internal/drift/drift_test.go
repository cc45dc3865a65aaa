package drift

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// squaredError follows meters with a noise of 1, which share one random walk
// whose steps have this variance. It returns the mean over the steps, summed over the meters.
func squaredError(meters int, stepVariance float64) (mean float64) {
	const settling, steps = 1000, 5000
	rng, filter := rand.New(rand.NewPCG(1, 2)), NewFilter(meters, 1)
	direction := floats.Span(make([]float64, meters+1), 0, 1)[1:]
	floats.Scale(1/floats.Norm(direction, 2), direction)
	truth, measured, estimate := make([]float64, meters), make([]float64, meters), make([]float64, meters)
	for step := range settling + steps {
		floats.AddScaled(truth, math.Sqrt(stepVariance)*rng.NormFloat64(), direction)
		for k := range measured {
			measured[k] = truth[k] + rng.NormFloat64()
		}
		if filter.Correct(estimate, measured); step >= settling {
			mean += math.Pow(floats.Distance(estimate, truth, 2), 2) / steps
		}
	}
	return mean
}

func TestOneMeterIsFollowedAsKalmanWould(t *testing.T) {
	for _, q := range []float64{0.1, 1, 10} {
		best := (math.Sqrt(q*q+4*q) - q) / 2
		require.InEpsilon(t, best, squaredError(1, q), 0.2, "step variance %g", q)
	}
}

func TestManyMetersShareTheirDrift(t *testing.T) {
	// Unfiltered, the error would be 100, and with the best gain for each meter alone, 62.
	require.Less(t, squaredError(100, 100), 8.0)
}

func TestExactMetersAreBelieved(t *testing.T) {
	filter, estimate := NewFilter(2, 0), make([]float64, 2)
	for _, measured := range [][]float64{{1, 2}, {3, 5}} {
		filter.Correct(estimate, measured)
		require.Equal(t, measured, estimate)
	}
}
