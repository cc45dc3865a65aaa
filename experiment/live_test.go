package experiment

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment/internal/runner"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/scenarios"
)

func shortDay(entered []MethodSpec) Spec {
	return Spec{
		Cases: []string{"33"}, Scenarios: []string{"solar"}, Methods: entered,
		Profile: demand.ProfileSource{Name: "cloudy", From: "12:00", To: "12:50"}, Interval: time.Minute,
	}
}

// ramp is a live problem of ten steps to work by hand: at step k the objective is
// x, the constraint is k/10 - x, and the optimum is k/10. It has no values above x = 5.
type ramp struct {
	step    int
	batches *[]int
}

func (r *ramp) Evaluate(points [][]float64, values []algorithms.Values) error {
	*r.batches = append(*r.batches, len(points))
	for i, x := range points {
		if values[i].Objective, values[i].Constraints[0] = x[0], float64(r.step)/10-x[0]; x[0] > 5 {
			values[i].Failure = errors.New("no power flow")
		}
		r.step++
	}
	return algorithms.PointFailure(values)
}

func onRamp(t *testing.T, noise float64, method func(o *algorithms.Oracle) error) (run Run, batches []int) {
	t.Helper()
	live := &scenarios.Live{Steps: 10, IntervalSeconds: 1, MeanOptimum: new(0.45), Price: 2}
	for k := range live.Steps {
		live.Optima = append(live.Optima, scenarios.StepOptimum{Step: k, Objective: float64(k) / 10})
	}
	plan := prepared(t, Spec{Scenarios: []string{"two-user"}, Methods: script(method), Budget: live.Steps})
	plan.Problems[0].Live, plan.instances[0] = live, runner.Instance{Noise: noise, Scenario: &scenarios.Scenario{
		Problem: algorithms.Problem{Lower: []float64{0}, Upper: []float64{9}, Constraints: 1}, Live: live, Start: []float64{0},
		Open: func(context.Context) (algorithms.BlackBox, error) { return &ramp{batches: &batches}, nil },
	}}
	results, err := plan.Execute(t.Context(), Options{})
	require.NoError(t, err)
	return results.Runs[0], batches
}

func TestLiveScoreByHand(t *testing.T) {
	for _, noise := range []float64{0, 10} {
		run, batches := onRamp(t, noise, func(o *algorithms.Oracle) error {
			_, err := o.Query([]float64{1}, []float64{0}, []float64{2})
			return errors.Join(err, o.Recommend([]float64{3}, nil), o.Recommend([]float64{0.6}, nil))
		})
		// x is 1, 0, 2 and then 0.6. Steps 1, 7, 8 and 9 fall short, by 0.1, 0.1, 0.2 and 0.3.
		live := run.Live
		require.Equal(t, []int{3, 10, 7, 0}, []int{run.Queries, live.Steps, live.HeldSteps, live.FailedSteps})
		require.InDeltaSlice(t, []float64{0.72, 0.07, 0.3, 0.6, 0.86, 0.86/0.45 - 1},
			[]float64{live.MeanObjective, live.MeanViolation, live.WorstViolation, live.FeasibleShare, *live.PricedMean, *live.Regret}, 1e-12)
		require.InDelta(t, (3+2*0.1-0.3)/4.5, live.Series[2].CumulativeRegret, 1e-12)
		require.InDelta(t, *live.Regret, live.Series[9].CumulativeRegret, 1e-12)
		require.Equal(t, []int{1, 3, 7}, batches, "the start on a box of its own, the method's batch, and the hold")
		require.Nil(t, run.Gap)
	}
}

func TestAStepWithoutAPowerFlowIsNeverFree(t *testing.T) {
	for hears, steps := range map[bool]int{true: 10, false: 2} {
		run, _ := onRamp(t, 0, func(o *algorithms.Oracle) error {
			if hears {
				o.HearFailures()
			}
			if _, err := o.Query([]float64{6}, []float64{1}); err != nil {
				return err
			}
			return o.Recommend([]float64{1}, nil)
		})
		require.Equal(t, !hears, run.Failed())
		require.Equal(t, []int{steps, 1}, []int{run.Live.Steps, run.Live.FailedSteps})
		require.InDelta(t, 1, run.Live.MeanObjective, 1e-12)
		require.Nil(t, run.Live.PricedMean)
		require.Nil(t, run.Live.Regret)
		require.Contains(t, run.Warnings[0], "had no power flow")
	}
}

func TestLiveRunsKeepABoundedRecordAndHideTheMeters(t *testing.T) {
	spec := shortDay(script(func(o *algorithms.Oracle) error {
		lower, _ := o.Bounds()
		values, err := o.Query(make([]float64, len(lower)))
		require.Empty(t, values[0].Measurements)
		return err
	}))
	spec.Interval, spec.Runs = time.Second, 2
	results := executed(t, spec, Options{Dir: t.TempDir()})
	first, live := results.Runs[0], results.Runs[0].Live
	require.Equal(t, []int{3000, 240, 60, 0}, []int{live.Steps, len(live.Series), len(first.Frames), len(results.Runs[1].Frames)})
	require.Equal(t, []int{0, 50, 2950, 3000}, []int{first.Frames[0].First, first.Frames[0].End, first.Frames[59].First, first.Frames[59].End})
	highest := slices.MaxFunc(live.Series, func(a, b Period) int { return int(1e9 * (a.HighestVmPU - b.HighestVmPU)) })
	require.InDelta(t, 1.05+live.WorstViolation, highest.HighestVmPU, 1e-8)
	require.Equal(t, live, results.Runs[1].Live)
}

// The values are those of an independent implementation.
func TestDoingNothingOnTheMeasuredDay(t *testing.T) {
	results := executed(t, Spec{
		Scenarios: []string{"solar"}, Instance: testenv.Shared(t, "instances/case141-solar.csv"),
		Profiles: []string{testenv.Shared(t, "profiles/cloudy-midday.csv")}, Methods: methods("none"),
	}, Options{})
	live := results.Runs[0].Live
	require.Equal(t, 14_400, live.Steps)
	require.InDeltaSlice(t, []float64{0, 0.0107948365, 0.0247696462}, []float64{live.MeanObjective, live.MeanViolation, live.WorstViolation}, 1e-8)
	require.InEpsilon(t, 4.94, *live.Regret, 0.01)
}

// The bytes of a run must not grow with its steps.
func BenchmarkLiveRun(b *testing.B) {
	for _, interval := range []time.Duration{4 * time.Second, time.Second / 6} {
		plan := prepared(b, Spec{Scenarios: []string{"solar"}, Profiles: []string{"cloudy"}, Interval: interval, Methods: methods("zobceg")})
		b.Run(fmt.Sprint(plan.Problems[0].Budget, " steps"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := plan.Execute(b.Context(), Options{})
				require.NoError(b, err)
			}
		})
	}
}
