package algorithms_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/zogrid/zogrid/algorithms"
)

func lookup(t require.TestingT, name string) algorithms.Method {
	method, err := algorithms.Lookup(name)
	require.NoError(t, err)
	return method
}

func minimize(t require.TestingT, problem algorithms.Problem, name string, run algorithms.Run) algorithms.Result {
	result, err := algorithms.Minimize(context.Background(), problem, lookup(t, name), run)
	require.NoError(t, err)
	return result
}

var sixWidths = []float64{1, 2, 3, 1, 2, 3}

func forEachMethod(t *testing.T, test func(t *testing.T, name string), except ...string) {
	for _, method := range algorithms.Methods() {
		if !slices.Contains(except, method.Name) {
			t.Run(method.Name, func(t *testing.T) { test(t, method.Name) })
		}
	}
}

func TestContractBudgetBoxAndSeed(t *testing.T) {
	forEachMethod(t, func(t *testing.T, name string) {
		rapid.Check(t, func(t *rapid.T) {
			widths := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1e-9, 0.01, 1, 30}), 1, 7).Draw(t, "widths")
			constraints := rapid.IntRange(0, 3).Draw(t, "constraints")
			run := algorithms.Run{Budget: rapid.IntRange(1, 300).Draw(t, "budget"), Seed: rapid.Uint64().Draw(t, "seed")}
			run.Settings.Average = rapid.Bool().Draw(t, "average")
			run.Settings.Prox = rapid.SampledFrom([]float64{0, 0, 0.5}).Draw(t, "prox")
			if rapid.Bool().Draw(t, "wild") {
				run.Settings.Step, run.Settings.Radius = algorithms.Constant(1e3), algorithms.Constant(5)
			}
			plant := newSpy(widths, constraints)
			result := minimize(t, plant.Problem, name, run)
			require.NoError(t, result.Err)
			require.Equal(t, plant.queries, result.Queries)
			require.LessOrEqual(t, result.Queries, run.Budget)
			require.Zero(t, plant.outside)
			require.NoError(t, plant.CheckPoint(result.X))
			require.Equal(t, result, minimize(t, newSpy(widths, constraints).Problem, name, run))
		})
	})
}

func TestContractProgressWithDefaults(t *testing.T) {
	best := newSpy(sixWidths, 2)
	distance := func(x []float64) float64 {
		values := []algorithms.Values{{Constraints: make([]float64, 2)}}
		require.NoError(t, best.Evaluate([][]float64{x}, values))
		return values[0].Objective + 10*values[0].Violation()
	}
	least := distance(minimize(t, best.Problem, "zosqp", algorithms.Run{Budget: 1000}).X)
	forEachMethod(t, func(t *testing.T, name string) {
		result := minimize(t, best.Problem, name, algorithms.Run{Budget: 20000, Start: best.Upper})
		require.InDelta(t, least, distance(result.X), 0.03*(distance(best.Upper)-least))
	}, "none", "droop") // these ignore the objective
}

func TestContractFailures(t *testing.T) {
	broken := errors.New("the breaker tripped")
	faults := map[string]func(v *algorithms.Values) error{
		"NaN or infinity at query 9": func(v *algorithms.Values) error { v.Objective = math.NaN(); return nil },
		"NaN or infinity":            func(v *algorithms.Values) error { v.Constraints[1] = math.Inf(1); return nil },
		"panic: oh no":               func(*algorithms.Values) error { panic("oh no") },
		"the breaker tripped":        func(*algorithms.Values) error { return broken },
	}
	forEachMethod(t, func(t *testing.T, name string) {
		for want, fault := range faults {
			plant := newSpy(sixWidths, 2)
			if name == "ofo" {
				plant.IntervalSeconds = 1 // on a static plant it is done before query 9
			}
			plant.sabotage = func(query int, v *algorithms.Values) error {
				if query == 9 {
					return fault(v)
				}
				return nil
			}
			result := minimize(t, plant.Problem, name, algorithms.Run{Budget: 500})
			require.NoError(t, plant.CheckPoint(result.X))
			if lookup(t, name).HearsFailures && strings.HasPrefix(want, "NaN") {
				require.NoError(t, result.Err)
				require.Equal(t, 1, result.FailedQueries)
				continue
			}
			require.Equal(t, algorithms.StopFailed, result.Stop)
			require.ErrorContains(t, result.Err, want)
		}
	}, "none") // it makes no query
}

func TestContractInterruption(t *testing.T) {
	forEachMethod(t, func(t *testing.T, name string) {
		ctx, cancel := context.WithCancel(t.Context())
		plant := newSpy(sixWidths, 2)
		plant.sabotage = func(query int, _ *algorithms.Values) error {
			if query == 5 {
				cancel()
			}
			return nil
		}
		result, err := algorithms.Minimize(ctx, plant.Problem, lookup(t, name), algorithms.Run{Budget: 500})
		require.NoError(t, err)
		require.Equal(t, algorithms.StopInterrupted, result.Stop)
		require.Less(t, result.Queries, 30)
		cancel()
	}, "none")
}

func TestContractQueriesPerIteration(t *testing.T) {
	const dx, dy, block = 6, 3, 2
	for name, want := range map[string]int{
		"zoeg": 4, "zoceg": 2 * (dx + 1), "zobceg": 2 * (block + 1), "zogda": 2, "szo-conex": 2*dy + 2, "zoogda": 2, "zocgda": dx + 1,
		"zob-gda": block + 1, "zob-sgda": block + 1, "residual": 1, "spsa": 2,
	} {
		var counts []int
		result := minimize(t, newSpy(sixWidths, dy).Problem, name, algorithms.Run{
			Budget: 101, Settings: algorithms.Settings{Step: algorithms.Constant(0.01), Block: block},
			Observe: func(queries int, _ algorithms.Point) error { counts = append(counts, queries); return nil },
		})
		for k := 2; k < len(counts); k++ {
			require.Equal(t, want, counts[k]-counts[k-1], name)
		}
		require.Greater(t, result.Queries, 101-want, name)
		require.Equal(t, algorithms.StopBudget, result.Stop)
	}
}

func TestFullBlocksEqualZOCEG(t *testing.T) {
	run := algorithms.Run{Budget: 2000, Seed: 3, Settings: algorithms.Settings{Block: 6, DualBlock: 3}}
	blocks, full := minimize(t, newSpy(sixWidths, 3).Problem, "zobceg", run), minimize(t, newSpy(sixWidths, 3).Problem, "zoceg", run)
	require.Equal(t, full.Point, blocks.Point)
	require.Equal(t, full.Queries, blocks.Queries)
}

func TestDualBlockMovesOnlyThatManyMultipliers(t *testing.T) {
	plant := newSpy(sixWidths, 3)
	result := minimize(t, plant.Problem, "zobceg", algorithms.Run{
		Budget: 4, Start: plant.Lower, Settings: algorithms.Settings{Step: algorithms.Constant(0.01), Block: 1, DualBlock: 2},
	})
	var moved int
	for _, multiplier := range result.Y {
		if multiplier > 0 {
			moved++
		}
	}
	require.Equal(t, 2, moved)
}

func TestProxLengthensRoundsThatSpendNothing(t *testing.T) {
	plant := newSpy(sixWidths, 1)
	batches := algorithms.Method{Run: func(o *algorithms.Oracle, _ algorithms.Point, _ algorithms.Settings) (err error) {
		for err == nil {
			x := plant.RandomPoint(o.Rand())
			if err = o.Recommend(x, nil); err == nil {
				_, err = o.Query(slices.Repeat([][]float64{x}, 30)...)
			}
		}
		return err
	}}
	result, err := algorithms.Minimize(t.Context(), plant.Problem, batches, algorithms.Run{Budget: 100, Settings: algorithms.Settings{Prox: 1}})
	require.NoError(t, err)
	require.Equal(t, 90, result.Queries)
}

func TestZOSQPDoesNotDependOnTheObjectivesUnit(t *testing.T) {
	for _, unit := range []float64{1e-9, 1, 1e9} {
		problem := algorithms.Problem{Lower: []float64{0, 0}, Upper: []float64{3, 3}, Constraints: 1}
		problem.BlackBox = algorithms.Func(func(x, c []float64) (float64, error) {
			c[0] = 1 - x[0] - x[1]
			return unit * (x[0]*x[0] + x[1]*x[1]), nil
		})
		require.InDeltaSlice(t, []float64{0.5, 0.5}, minimize(t, problem, "zosqp", algorithms.Run{Budget: 200}).X, 1e-4, "unit %g", unit)
	}
}

func TestOracleHoldsAMethodToTheRules(t *testing.T) {
	plant := newSpy(sixWidths, 1)
	for want, c := range map[string]struct {
		stop algorithms.Stop
		run  func(o *algorithms.Oracle, x []float64)
	}{
		"outside its bounds": {algorithms.StopFailed, func(o *algorithms.Oracle, x []float64) { x[0] = 9; _, _ = o.Query(x) }},
		"has 2 values":       {algorithms.StopFailed, func(o *algorithms.Oracle, x []float64) { _ = o.Recommend(x[:2], nil) }},
		"diverged":           {algorithms.StopDiverged, func(o *algorithms.Oracle, x []float64) { x[0] = math.NaN(); _ = o.Recommend(x, nil) }},
		"nil pointer":        {algorithms.StopFailed, func(o *algorithms.Oracle, x []float64) { x[0] = o.Structure().Linear[0] }},
	} {
		method := algorithms.Method{Name: "careless", Run: func(o *algorithms.Oracle, start algorithms.Point, _ algorithms.Settings) error {
			c.run(o, start.X)
			return nil
		}}
		result, err := algorithms.Minimize(t.Context(), plant.Problem, method, algorithms.Run{Budget: 10})
		require.NoError(t, err)
		require.Equal(t, c.stop, result.Stop)
		require.ErrorContains(t, result.Err, want)
		require.Zero(t, plant.queries)
	}
}
