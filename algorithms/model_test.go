package algorithms

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

func init() {
	strength["zosqp"] = func(t *testing.T) {
		// A quasi-Newton method needs about 40 gradients, and this one spends up to 10 queries on each.
		require.Less(t, textbook{2, rosenbrock, []float64{-1.2, 1}}.medianQueries(t, zosqp, Settings{}, 1e-6, 1000), 400.0)
	}
	strength["surrogate"] = func(t *testing.T) {
		// One sweep identifies a linear plant. The least ‖x‖² with Σ x ≥ 10 is then at x = 1/2.
		const n = 20
		problem := textbook{n: n}.problem()
		problem.Constraints, problem.BlackBox = 1, sumMeter{}
		problem.Structure = &Structure{
			Quadratic: slices.Repeat([]float64{1}, n), Linear: make([]float64, n),
			Measurements: 1, Limits: []Limit{{Bound: 10, AtLeast: true}},
		}
		result := mustMinimize(t, problem, surrogate, Run{Budget: n + 3})
		require.InDeltaSlice(t, slices.Repeat([]float64{0.5}, n), result.X, 1e-6)
	}
}

// sumMeter measures Σ x, which must reach 10 at the cost ‖x‖².
type sumMeter struct{}

func (sumMeter) Evaluate(points [][]float64, values []Values) error {
	for p, x := range points {
		values[p].Objective, values[p].Constraints[0], values[p].Measurements[0] = floats.Dot(x, x), 10-floats.Sum(x), floats.Sum(x)
	}
	return nil
}
