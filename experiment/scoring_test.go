package experiment

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

// recommending spends one query on each point, and then recommends it.
func recommending(points ...[]float64) func(o *algorithms.Oracle) error {
	return func(o *algorithms.Oracle) (err error) {
		for i := 0; i < len(points) && err == nil; i++ {
			_, err = o.Query(optimal)
			err = errors.Join(err, o.Recommend(points[i], nil))
		}
		return err
	}
}

func counts(all []Reached) (list []int) {
	for _, reached := range all {
		for _, count := range []*int{reached.At, reached.StaysAt} {
			if list = append(list, -1); count != nil {
				list[len(list)-1] = *count
			}
		}
	}
	return list
}

// Near (6, 4) the cost of 25.2 changes by 3.2 for each kW that is shed.
func TestLevelsNeedGapAndViolationTogether(t *testing.T) {
	near := func(kW float64) []float64 { return []float64{6 + kW, 4} }
	spec := Spec{Scenarios: []string{"two-user"}, Budget: 10, Methods: script(recommending(poor, near(0.5), near(-0.05), poor, near(-0.5), optimal))}
	plan := prepared(t, spec)
	for tolerance, want := range map[float64][]int{0.1: {2, 5, 3, 6, 6, 6}, 0.004: {2, 6, 6, 6, 6, 6}} {
		plan.instances[0].Tolerances = []float64{tolerance}
		results, err := plan.Execute(t.Context(), Options{})
		require.NoError(t, err)
		require.Equal(t, want, counts(results.Runs[0].Reached))
	}
}

func TestLevelsOfOlderRunsComeFromTheirTraces(t *testing.T) {
	results := executed(t, Spec{Cases: []string{"33"}, Methods: methods("zobceg"), Budget: 6000}, Options{})
	run := results.Runs[0]
	exact := run.Reached
	run.Reached = nil
	derived := results.Problems[0].Reached(&run)
	require.Equal(t, exact[2], derived[2])
	for i := range 2 {
		require.True(t, derived[i].Sampled)
		require.GreaterOrEqual(t, *derived[i].At, *exact[i].At)
		require.InEpsilon(t, *exact[i].At, *derived[i].At, 0.25)
	}
}

// onHoles runs on the two-user problem with no values where x[0] < 1, from a start there if asked.
func onHoles(t *testing.T, spec Spec, startInHole bool, method func(o *algorithms.Oracle) error) (run Run, evaluations int) {
	t.Helper()
	spec.Scenarios, spec.Methods = []string{"two-user"}, script(method)
	plan := prepared(t, spec)
	on := plan.instances[0]
	box, _, err := on.NewBlackBox(t.Context())
	require.NoError(t, err)
	if on.Open, on.Start, on.Plant = nil, poor, nil; startInHole {
		on.Start = hole
	}
	on.Problem.BlackBox = algorithms.Func(func(x, constraints []float64) (float64, error) {
		values := []algorithms.Values{{Constraints: constraints}}
		if evaluations++; x[0] < 1 {
			if x[1] == 1 {
				panic("a fault in the user's code")
			}
			return math.NaN(), nil
		}
		err := box.Evaluate([][]float64{x}, values)
		return values[0].Objective, err
	})
	results, err := plan.Execute(t.Context(), Options{})
	require.NoError(t, err)
	return results.Runs[0], evaluations
}

var hole = []float64{0, 0}

func TestARecommendationWithoutValues(t *testing.T) {
	hearing := func(points ...[]float64) func(o *algorithms.Oracle) error {
		return func(o *algorithms.Oracle) error {
			o.HearFailures()
			return recommending(points...)(o)
		}
	}
	run, _ := onHoles(t, Spec{}, false, recommending(optimal, hole, optimal, optimal))
	require.Contains(t, run.Error, "recommended after 2 queries cannot be scored")
	require.Equal(t, []int{2, 1}, []int{run.Queries, *run.SolvedAt}, "it ends there, though scoring came later")
	require.Nil(t, run.StaysSolvedAt)

	run, _ = onHoles(t, Spec{}, true, hearing(optimal, hole, optimal))
	require.Empty(t, run.Error)
	require.Equal(t, []int{1, 3}, []int{*run.SolvedAt, *run.StaysSolvedAt})
	require.Nil(t, run.Start.Objective)

	run, _ = onHoles(t, Spec{}, false, hearing(optimal, hole))
	require.Equal(t, algorithms.StopFailed, run.Stop, "the answer itself has no values")

	run, _ = onHoles(t, Spec{}, false, recommending([]float64{0, 1}))
	require.Contains(t, run.Error, "panic", "after the method has ended, it still fails this run alone")
}

func TestCheckpointsBoundTheScoring(t *testing.T) {
	points := make([][]float64, 100)
	for i := range points {
		if points[i] = poor; i+1 >= 5 {
			points[i] = optimal
		}
	}
	run, evaluations := onHoles(t, Spec{Budget: 100, Checkpoints: 3}, false, recommending(points...))
	require.Equal(t, 100+3+2, evaluations, "the queries, the checkpoints at 1, 10 and 100, the start and the optimum")
	require.Equal(t, 10, *run.SolvedAt)
	require.True(t, run.Reached[0].Sampled)
	require.Contains(t, run.Warnings[0], "only 3 checkpoints")

	run, evaluations = onHoles(t, Spec{Budget: 100, Checkpoints: 1}, false, recommending(points[:7]...))
	require.Equal(t, []int{7 + 1 + 2, 7}, []int{evaluations, *run.SolvedAt}, "a run that stops early is scored at its end")
}

func BenchmarkScoredRun(b *testing.B) {
	plan := prepared(b, Spec{Methods: methods("zobceg"), Budget: 100_000})
	b.ReportAllocs()
	for b.Loop() {
		_, err := plan.Execute(b.Context(), Options{})
		require.NoError(b, err)
	}
}
