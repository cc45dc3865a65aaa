package algorithms_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// holed has no values wherever fails says so.
type holed struct {
	*spy
	fails func(x []float64) bool
}

func (h holed) Evaluate(points [][]float64, values []algorithms.Values) error {
	err := h.spy.Evaluate(points, values)
	for p, x := range points {
		if h.fails(x) {
			values[p].Objective = math.NaN()
		}
	}
	return err
}

func TestMethodsStepBackFromFailedPoints(t *testing.T) {
	plant := newSpy([]float64{1, 2, 3}, 1)
	optimum := minimize(t, plant.Problem, "zosqp", algorithms.Run{Budget: 1000}).X
	for _, name := range []string{"zosqp", "surrogate", "nelder-mead", "cma-es"} {
		coin := rand.New(rand.NewPCG(1, 2))
		for hole, fails := range map[string]func(x []float64) bool{
			"one query in five":          func([]float64) bool { return coin.IntN(5) == 0 },
			"all but a ball":             func(x []float64) bool { return floats.Distance(x, optimum, 2) > 0.6 },
			"just beyond the optimum":    func(x []float64) bool { return x[1] > optimum[1]+1e-7 },
			"the start and the cheapest": func(x []float64) bool { return floats.Sum(x) < 0 || floats.Sum(x) > 3 },
		} {
			t.Run(name+"/"+hole, func(t *testing.T) {
				coin = rand.New(rand.NewPCG(1, 2))
				problem := plant.Problem
				problem.BlackBox = holed{plant, fails}
				result := minimize(t, problem, name, algorithms.Run{Budget: 3000, Start: plant.Upper})
				require.NoError(t, result.Err)
				require.Positive(t, result.FailedQueries)
				require.InDeltaSlice(t, optimum, result.X, 0.01)
			})
		}
	}
}

func TestABoxThatNeverWorksFailsTheRun(t *testing.T) {
	plant := newSpy(sixWidths, 1)
	plant.BlackBox = holed{plant, func([]float64) bool { return true }}
	for _, name := range []string{"zosqp", "surrogate", "nelder-mead", "cma-es"} {
		for _, budget := range []int{5, 1000} {
			result := minimize(t, plant.Problem, name, algorithms.Run{Budget: budget})
			require.ErrorContains(t, result.Err, "every other point tried", name)
			require.ErrorContains(t, result.Err, "NaN")
			require.Less(t, result.Queries, 120)
		}
	}
}

func TestMissingSlopesAreNoProofOfConvergence(t *testing.T) {
	for _, name := range []string{"zosqp", "surrogate"} {
		plant := newSpy(sixWidths, 0)
		plant.BlackBox = holed{plant, func([]float64) bool { return plant.queries > 1 }}
		result := minimize(t, plant.Problem, name, algorithms.Run{Budget: 1000})
		require.Equal(t, algorithms.StopFinished, result.Stop, name)
		require.Nil(t, result.KKTResidual)
	}
}
