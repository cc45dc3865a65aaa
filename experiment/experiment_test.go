package experiment

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/algorithms"
)

func methods(names ...string) (specs []MethodSpec) {
	for _, name := range names {
		specs = append(specs, MethodSpec{Name: name})
	}
	return specs
}

func prepared(t testing.TB, spec Spec) *Plan {
	t.Helper()
	plan, err := Prepare(t.Context(), spec)
	require.NoError(t, err)
	return plan
}

func executed(t testing.TB, spec Spec, options Options) *Results {
	t.Helper()
	results, err := prepared(t, spec).Execute(t.Context(), options)
	require.NoError(t, err)
	return results
}

// scripted runs a function as the only method, on the two-user problem, whose optimum is (6, 4).
func scripted(t *testing.T, spec Spec, run func(o *algorithms.Oracle) error) Run {
	t.Helper()
	spec.Scenarios, spec.Methods = []string{"two-user"}, script(run)
	return executed(t, spec, Options{}).Runs[0]
}

func script(run func(o *algorithms.Oracle) error) []MethodSpec {
	return []MethodSpec{{Method: &algorithms.Method{
		Name: "script", Run: func(o *algorithms.Oracle, _ algorithms.Point, _ algorithms.Settings) error { return run(o) },
	}}}
}

var optimal, poor = []float64{6, 4}, []float64{9, 9}

func TestSolvedCountsAreExactWhileTracesStayShort(t *testing.T) {
	run := scripted(t, Spec{Budget: 100_000}, func(o *algorithms.Oracle) (err error) {
		for queries := 1; err == nil; queries++ {
			if _, err = o.Query(poor); err == nil && (queries == 54_321 || queries >= 98_765) {
				err = o.Recommend(optimal, nil)
			} else if err == nil {
				err = o.Recommend(poor, nil)
			}
		}
		return err
	})
	require.Equal(t, []int{54_321, 98_765, 100_000}, []int{*run.SolvedAt, *run.StaysSolvedAt, run.Queries})
	require.LessOrEqual(t, len(run.Trace), 201)
	require.Len(t, run.Path, 1000)
	require.Equal(t, 100_000, run.Trace[len(run.Trace)-1].Queries)
}

func TestGuessingBetweenQueriesIsNotFree(t *testing.T) {
	run := scripted(t, Spec{}, func(o *algorithms.Oracle) error {
		require.NoError(t, o.Recommend(optimal, nil))
		return o.Recommend(poor, nil)
	})
	require.Nil(t, run.SolvedAt)
}

func TestNoiseReachesTheMethodAndNotTheScore(t *testing.T) {
	var objectives, constraints []float64
	run := scripted(t, Spec{Noise: []float64{0.5}, Budget: 4000}, func(o *algorithms.Oracle) error {
		for o.Remaining() > 0 {
			values, _ := o.Query(optimal)
			objectives, constraints = append(objectives, values[0].Objective), append(constraints, values[0].Constraints[0])
		}
		return o.Recommend(optimal, nil)
	})
	require.InDelta(t, 25.2, stat.Mean(objectives, nil), 0.03)
	require.InDelta(t, 0.5, stat.StdDev(objectives, nil), 0.02)
	require.InDelta(t, 0.5, stat.StdDev(constraints, nil), 0.02)
	require.InDelta(t, 0, stat.Correlation(objectives, constraints, nil), 0.05)
	require.InDelta(t, 25.2, *run.Objective, 1e-12)
}

func TestDualityGap(t *testing.T) {
	run := scripted(t, Spec{}, func(o *algorithms.Oracle) error { return o.Recommend([]float64{5, 2}, []float64{1}) })
	// f(x,y*) = 16.5 + 3.2·3, and f(x*,y) = 25.2 as the constraint is active.
	require.InDelta(t, 0.9, run.Trace[0].DualityGap, 1e-9)
}

func TestEveryMethodGetsTheSameStarts(t *testing.T) {
	runs := executed(t, Spec{Cases: []string{"33"}, Methods: methods("zoeg", "surrogate"), Runs: 2, Budget: 100}, Options{}).Runs
	require.Equal(t, runs[0].Start, runs[2].Start)
	require.Equal(t, runs[1].Start, runs[3].Start)
	require.NotEqual(t, runs[0].Start, runs[1].Start)
}

func TestInterruptionKeepsTheResultSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir := t.TempDir()
	plan := prepared(t, Spec{Methods: methods("zobceg"), Runs: 2, Budget: math.MaxInt32})
	results, err := plan.Execute(ctx, Options{Workers: 1, Dir: dir, Progress: func(done, _ int64) {
		if done > 2000 {
			cancel()
		}
	}})
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, algorithms.StopInterrupted, results.Runs[0].Stop)
	require.Less(t, *results.Runs[0].Objective, *results.Runs[0].Start.Objective)
	stored, err := Load(dir)
	require.NoError(t, err)
	require.Len(t, stored.Missing, 2, "an interrupted run is not stored")
}
