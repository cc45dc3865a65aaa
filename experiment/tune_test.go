package experiment

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

func TestTuningImprovesABadStepWithEqualEffort(t *testing.T) {
	spec := Spec{Scenarios: []string{"two-user"}, Methods: methods("zoceg", "zogda", "zosqp"), Budget: 1500, Runs: 2, Seed: 1}
	for i := range spec.Methods {
		spec.Methods[i].Step = algorithms.Constant(0.003)
	}
	require.Zero(t, executed(t, spec, Options{}).Groups()[0].Methods[0].Summary().Solved)

	var done, total int64
	tuned, err := Tune(t.Context(), spec, 31, Options{Workers: 1, Progress: func(d, t int64) { done, total = d, t }})
	require.NoError(t, err)
	require.Equal(t, []int{31, 31, 0}, []int{tuned[0].Trials, tuned[1].Trials, tuned[2].Trials})
	require.Equal(t, total, done)

	again, err := Tune(t.Context(), spec, 31, Options{Workers: 2})
	require.NoError(t, err)
	require.Equal(t, tuned[1].Settings, again[1].Settings)

	spec.Methods[0].Settings = tuned[0].Settings
	require.Equal(t, 2, executed(t, spec, Options{}).Groups()[0].Methods[0].Summary().Solved)
}

// The method's best step is 10 on the first runs of a search, and 1 on all others.
func TestAWinnerThatFitsOnlyItsOwnRunsIsDropped(t *testing.T) {
	spec := Spec{Scenarios: []string{"two-user"}, Budget: 10, Runs: 2}
	lucky := map[float64]bool{}
	spec.Methods = []MethodSpec{{Method: &algorithms.Method{
		Name: "fitted", Reads: algorithms.FieldSteps,
		Defaults: func(_ *algorithms.Oracle, s algorithms.Settings) (algorithms.Settings, error) {
			return s.Or(algorithms.Settings{Step: algorithms.Constant(1)}), nil
		},
		Run: func(o *algorithms.Oracle, start algorithms.Point, s algorithms.Settings) error {
			if len(lucky) < spec.Runs {
				lucky[start.X[0]] = true
			}
			if step := s.Step.At(0); lucky[start.X[0]] && step == 10 || !lucky[start.X[0]] && step == 1 {
				return o.Recommend(optimal, nil)
			}
			return o.Recommend(poor, nil)
		},
	}}}
	tuned, err := Tune(t.Context(), spec, 5, Options{Workers: 1})
	require.NoError(t, err)
	check := tuned[0].Check
	require.False(t, check.Passed)
	require.Equal(t, []int{4, 4, 0}, []int{check.Start.Runs, check.Start.Solved, check.Winner.Solved})
	require.Zero(t, tuned[0].Settings, "the start derives its step on each instance")
	require.Contains(t, tuned[0].Warnings[0], "step=10")
}

func TestLiveTuningLowersRegretOnOtherDays(t *testing.T) {
	instance := filepath.Join(t.TempDir(), "plants.csv")
	require.NoError(t, os.WriteFile(instance, []byte("bus,peak_kw,a,b,c\n18,2500,1,0.1,1\n"), 0o666))
	spec := shortDay(methods("zobceg"))
	spec.Instance, spec.Interval, spec.Runs, spec.Seed = instance, 10*time.Second, 1, 1
	spec.Methods[0].Settings = algorithms.Settings{Step: algorithms.Constant(0.1), Radius: algorithms.Constant(1e-4), Block: 1}

	reported := prepared(t, spec).Problems[0].InstanceHash
	for _, problem := range prepared(t, forTuning(spec, 2)).Problems {
		require.NotEqual(t, reported, problem.InstanceHash, "the plants are the file's, so the day must differ")
	}
	tuned, err := Tune(t.Context(), spec, 25, Options{})
	require.NoError(t, err)
	require.Equal(t, "cloudy", tuned[0].Profile)
	before := executed(t, spec, Options{}).Runs[0].Live
	spec.Methods[0].Settings = tuned[0].Settings
	require.Less(t, *executed(t, spec, Options{}).Runs[0].Live.Regret, *before.Regret*0.7)
}

// The method fails for most of eta's range, the middle too, and is best at eta = 0.004 and n = 7.
func TestARangeIsSearchedWithTheSameEffort(t *testing.T) {
	var runs atomic.Int64
	spec := Spec{Scenarios: []string{"two-user"}, Budget: 1500, Runs: 2, Methods: methods("zoceg")}
	spec.Methods = append(spec.Methods, MethodSpec{Method: &algorithms.Method{Name: "mine", Run: func(o *algorithms.Oracle, _ algorithms.Point, s algorithms.Settings) error {
		eta, n := s.Params["eta"], s.Params["n"]
		if runs.Add(1); eta == 0 || eta > 0.01 || n != math.Floor(n) {
			return errors.New("diverged")
		}
		return o.Recommend([]float64{6 + math.Abs(math.Log(eta/0.004)) + math.Abs(n-7)/10, 4}, nil)
	}}})
	ranges := []Range{{Name: "eta", Low: 0.001, High: 1}, {Name: "n", Low: 1, High: 20, Whole: true}}
	tuned, err := TuneWithin(t.Context(), spec, ranges, 49, Options{})
	require.NoError(t, err)
	require.InEpsilon(t, 0.004, tuned[1].Settings.Params["eta"], 0.05)
	require.InDelta(t, 7, tuned[1].Settings.Params["n"], 0)
	require.EqualValues(t, 1+49*2+3*4, runs.Load(), "a pilot, the trials, and three finalists on fresh runs")
	require.Equal(t, []int{49, 0}, []int{tuned[0].Trials, len(tuned[0].Search)}, "a method that reads neither has its steps searched")

	for want, r := range map[string]Range{
		"none of the methods": {Name: "eta", Low: 1, High: 2}, "a low end below": {Name: "step", Low: 2, High: 1},
		"step is 0": {Name: "step", High: 1}, "whole numbers": {Name: "block", Low: 1, High: 2.5},
	} {
		_, err := TuneWithin(t.Context(), Spec{Scenarios: spec.Scenarios, Methods: methods("zoceg")}, []Range{r}, 3, Options{})
		require.ErrorContains(t, err, want)
	}
	for _, names := range [][2]string{{"dual-step", "dual_step"}, {"eta", "param.eta"}} {
		_, err = TuneWithin(t.Context(), spec, []Range{{Name: names[0], Low: 1, High: 2}, {Name: names[1], Low: 3, High: 4}}, 3, Options{})
		require.ErrorContains(t, err, "names "+names[1]+" twice")
	}
	spec.Methods[1].Params = map[string]float64{"eta": 0.004, "n": 7}
	tuned, err = TuneWithin(t.Context(), spec, []Range{{Name: "n", Low: 1, High: 20}}, 3, Options{})
	require.NoError(t, err)
	require.Regexp(t, `^2 of 3 trials had a run that failed, the first with eta=0.004 n=\d+\.\d+: .*diverged`, tuned[1].Warnings[0], "n was not kept whole")

	tuned, err = TuneWithin(t.Context(), Spec{Scenarios: spec.Scenarios, Methods: script(recommending(poor))}, ranges, 5, Options{})
	require.NoError(t, err)
	require.Contains(t, tuned[0].Warnings[0], "every trial had the same loss")
}
