package algorithms

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

func init() {
	strength["cma-es"] = func(t *testing.T) {
		// Step-size control: the textbook strategy needs about 2,100 queries.
		bowl := textbook{n: 30, f: func(x []float64) float64 { return floats.Dot(x, x) }}
		require.Less(t, bowl.medianQueries(t, cmaES, Settings{}, 1e-3, 4000), 2600.0)
		// Learning the covariance: about 4,000 with the active update, and 6,000 without.
		require.Less(t, textbook{n: 10, f: turnedEllipsoid}.medianQueries(t, cmaES, Settings{}, 1e-8, 8000), 5000.0)
	}
	strength["nelder-mead"] = func(t *testing.T) {
		// Nelder and Mead report about 150 queries from this start.
		require.Less(t, textbook{2, rosenbrock, []float64{-1.2, 1}}.medianQueries(t, nelderMead, Settings{}, 1e-8, 1000), 250.0)
	}
}

// turnedEllipsoid has a condition of a million, and axes that a reflection has turned.
func turnedEllipsoid(x []float64) (sum float64) {
	n := float64(len(x))
	shift := 2 * floats.Sum(x) / n
	for i, value := range x {
		sum += math.Pow(1e6, float64(i)/(n-1)) * (value - shift) * (value - shift)
	}
	return sum
}

func TestCMAESFindsAnOptimumOnTheBounds(t *testing.T) {
	tilted := textbook{n: 20, f: func(x []float64) float64 {
		return floats.Sum(x[:8]) - floats.Sum(x[8:16]) + 16*5 + halfSquare(x[16:])
	}}
	require.Less(t, tilted.medianQueries(t, cmaES, Settings{}, 1e-8, 10000), 5000.0)
}

func TestCMAESRestartsOutOfLocalOptima(t *testing.T) {
	rastrigin := textbook{n: 3, f: func(x []float64) (sum float64) {
		for _, value := range x {
			sum += value*value + 10 - 10*math.Cos(2*math.Pi*value)
		}
		return sum
	}}
	require.Less(t, rastrigin.medianQueries(t, cmaES, Settings{}, 1e-6, 30000), 30000.0)
}

// Outside the box every vertex is queried at the same corner, where the first simplex collapses.
func TestNelderMeadLeavesACorner(t *testing.T) {
	for _, corner := range []float64{-5, 5} {
		nearby := textbook{n: 2, start: []float64{corner, corner}, f: func(x []float64) float64 {
			return floats.Distance(x, []float64{0.98 * corner, 0.9 * corner}, 2)
		}}
		require.Less(t, nearby.medianQueries(t, nelderMead, Settings{}, 1e-6, 2000), 2000.0)
	}
}

func TestFoldCoversTheCubeAndUnfolds(t *testing.T) {
	unit := []float64{0, 0.01, foldMargin, 0.5, 0.97, 1}
	for _, period := range []float64{0, -1, 3} {
		point := unfolded(unit)
		floats.AddConst(period*(2+4*foldMargin), point)
		fold(point)
		require.InDeltaSlice(t, unit, point, 1e-14)
	}
	line := floats.Span(make([]float64, 1001), -5, 5)
	fold(line)
	require.True(t, slices.Min(line) >= 0 && slices.Max(line) <= 1)
	require.LessOrEqual(t, floats.Distance(line[1:], line[:1000], math.Inf(1)), 0.01+1e-12, "it has no jump")
}

// BenchmarkCMAES is the method's own cost for a default run on the 141-bus feeder.
func BenchmarkCMAES(b *testing.B) {
	for b.Loop() {
		if _, err := Minimize(b.Context(), textbook{n: 168, f: halfSquare}.problem(), cmaES, Run{Budget: 20000}); err != nil {
			b.Fatal(err)
		}
	}
}
