package quadratic

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

func normals(rng *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = rng.NormFloat64()
	}
	return values
}

func learn(h *History, rng *rand.Rand, f func([]float64) float64, centre []float64, suspects [][]float64) Model {
	samples := make([]regress.Sample, 2*Unknowns(len(centre)))
	for t := range samples {
		step := normals(rng, len(centre))
		terms := regress.Sparse(step)
		floats.Add(step, centre)
		samples[t] = regress.Sample{Terms: terms, Outputs: []float64{f(step) - f(centre)}}
	}
	return h.Learn(centre, samples, suspects, 1e-6)
}

func TestADiagonalAndASuspectedDirectionAreFittedExactly(t *testing.T) {
	for _, n := range []int{3, 30} {
		rng := rand.New(rand.NewPCG(1, 2))
		truth := Model{Centre: normals(rng, n), Gradient: normals(rng, n), Diagonal: floats.Span(make([]float64, n), 1, 3), Stiff: [][]float64{normals(rng, n)}}
		var history History
		for range keptRounds + 1 {
			centre, far := normals(rng, n), normals(rng, n)
			model := learn(&history, rng, truth.At, centre, truth.Stiff)
			require.InDelta(t, truth.At(far)-truth.At(centre), model.At(far), 1e-5, "%d variables", n)
		}
		require.Len(t, history.rounds, keptRounds)
	}
}

func TestASaddleKeepsItsConvexPart(t *testing.T) {
	saddle := func(x []float64) float64 { return x[0] * x[1] } // ((x0 + x1)² − (x0 − x1)²)/4
	model := learn(&History{}, rand.New(rand.NewPCG(1, 2)), saddle, []float64{0, 0}, nil)
	require.Len(t, model.Stiff, 1)
	require.InDelta(t, math.Sqrt2, math.Abs(floats.Sum(model.Stiff[0])), 1e-6)
	require.InDelta(t, model.Stiff[0][0], model.Stiff[0][1], 1e-6)
}

func TestCurvaturesAreBelievedAsFarAsNoiseAllows(t *testing.T) {
	// The estimates' variance is 4. Where noise explains 1 of that, each keeps 3/4 of its distance from the mean.
	require.InDeltaSlice(t, []float64{0, 1, 2.5}, credibleCurvatures([]float64{-1, 1, 3}, []float64{1, 1, 1}), 1e-12)
	require.InDeltaSlice(t, []float64{1, 1, 1}, credibleCurvatures([]float64{-1, 1, 3}, []float64{9, 9, 9}), 1e-12)
}
