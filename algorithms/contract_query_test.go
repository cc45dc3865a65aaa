package algorithms_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

func runFunc(t *testing.T, problem algorithms.Problem, run func(o *algorithms.Oracle) error) algorithms.Result {
	t.Helper()
	method := algorithms.Method{Run: func(o *algorithms.Oracle, _ algorithms.Point, _ algorithms.Settings) error { return run(o) }}
	result, err := algorithms.Minimize(t.Context(), problem, method, algorithms.Run{Budget: 10})
	require.NoError(t, err)
	return result
}

func TestAFailedPointCountsAndIsHeardOnlyOnRequest(t *testing.T) {
	problem := algorithms.Problem{Lower: []float64{0}, Upper: []float64{3}}
	problem.BlackBox = algorithms.Func(func(x, _ []float64) (float64, error) {
		switch x[0] {
		case 0:
			return math.NaN(), nil
		case 1:
			return 0, fmt.Errorf("no mesh: %w", algorithms.ErrPointFailed)
		case 3:
			return 0, errors.New("no licence")
		}
		return 7, nil
	})
	var values []algorithms.Values
	batch := func(o *algorithms.Oracle) (err error) {
		values, err = o.Query([]float64{0}, []float64{1}, []float64{2})
		return err
	}
	require.ErrorContains(t, runFunc(t, problem, batch).Err, "no mesh")

	result := runFunc(t, problem, func(o *algorithms.Oracle) error { o.HearFailures(); return batch(o) })
	require.NoError(t, result.Err)
	require.Equal(t, []int{3, 2}, []int{result.Queries, result.FailedQueries})
	require.ErrorContains(t, values[0].Failure, "NaN")
	require.ErrorContains(t, values[1].Failure, "no mesh")
	require.NoError(t, values[2].Failure)
	require.InDelta(t, 7, values[2].Objective, 0)

	result = runFunc(t, problem, func(o *algorithms.Oracle) error { o.HearFailures(); _, err := o.Query([]float64{3}); return err })
	require.ErrorContains(t, result.Err, "no licence")
}

func TestAskingForTheStructureMarksTheRun(t *testing.T) {
	plant := newSpy(sixWidths, 2)
	var measured []int
	ask := func(o *algorithms.Oracle) error {
		measured = nil
		for range 2 {
			values, err := o.Query(plant.Lower)
			require.NoError(t, err)
			measured = append(measured, len(values[0].Measurements))
			o.AskStructure()
		}
		return nil
	}
	require.Equal(t, algorithms.ToldGreyBox, runFunc(t, plant.Problem, ask).Told)
	require.Equal(t, []int{0, 3}, measured)

	unstructured := plant.Problem
	unstructured.Structure = nil
	require.Equal(t, algorithms.ToldBlackBox, runFunc(t, unstructured, ask).Told)
	require.Equal(t, []int{0, 0}, measured)
}
