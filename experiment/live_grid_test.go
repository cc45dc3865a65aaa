package experiment

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// holding applies a share of each upper bound, hour by hour, on case33.
func holding(t *testing.T, scenario, profile string, share float64) (Problem, Run, []float64) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "day.csv")
	require.NoError(t, os.WriteFile(path, []byte(profile), 0o666))
	var upperKW []float64
	results := executed(t, Spec{
		Cases: []string{"33"}, Scenarios: []string{scenario}, Profiles: []string{path}, Interval: time.Hour,
		Methods: script(func(o *algorithms.Oracle) error {
			_, upper := o.Bounds()
			upperKW = slices.Clone(upper)
			return o.Recommend(floats.ScaleTo(make([]float64, len(upper)), share, upper), nil)
		}),
	}, Options{})
	floats.Scale(results.Problems[0].Plant.KWPerUnit, upperKW)
	return results.Problems[0], results.Runs[0], upperKW
}

// At its nominal load, case33 has published losses of 202.677 kW, and 0.91309 p.u. at bus 18.
func TestLossesAndExtremesAreThePublishedOnes(t *testing.T) {
	_, run, _ := holding(t, "voltage", "time,load\n00:00,0\n01:00,1\n02:00,1\n03:00,1\n", 0)
	live := run.Live
	require.InDelta(t, 2*202.67713, *live.LossesKWh, 1e-3)
	require.InDelta(t, 0.91309048, *live.LowestVmPU, 1e-7)
	require.Equal(t, 18, *live.LowestBusID)
	require.Contains(t, []int{1, 2}, *live.LowestStep)
	require.InDelta(t, 7200, *live.OutsideSeconds, 0)
	require.Nil(t, live.WorstLoading)
}

func TestOnlyWhatIsThereCanBeGivenUp(t *testing.T) {
	// Half of the whole is asked for, at night, then at a quarter of the whole, and then at all of it.
	for scenario, column := range map[string]string{"solar": "solar", "voltage": "load"} {
		problem, run, upperKW := holding(t, scenario, "time,"+column+"\n00:00,0\n01:00,0.25\n02:00,1\n03:00,1\n", 0.5)
		active := problem.Grid().ActiveLoads
		wholeKW, reactiveKVAr := floats.Sum(upperKW[:active]), floats.Sum(upperKW[active:])
		for step, share := range []float64{0, 0.25, 0.5} {
			require.InDelta(t, share*wholeKW, floats.Sum(run.Frames[step].CurtailedKW), 0.05, scenario)
		}
		require.InEpsilon(t, 0.75*wholeKW, *run.Live.CurtailedKWh, 1e-12, scenario)
		require.InEpsilon(t, 0.75/1.25, *run.Live.CurtailedShare, 1e-12, scenario)
		// An inverter gives reactive power at night too, but a load that is off has none to give up.
		require.InEpsilon(t, map[string]float64{"solar": 1.5, "voltage": 0.75}[scenario]*reactiveKVAr, *run.Live.ReactiveKVArh, 1e-12, scenario)
	}
}

func TestEachFrameIsTheWorstStepOfItsPeriod(t *testing.T) {
	for _, steps := range []int{7, 60, 61, 197} {
		spec := shortDay(methods("none"))
		spec.Interval, spec.Budget = 15*time.Second, steps
		run := executed(t, spec, Options{}).Runs[0]
		end := 0
		for _, frame := range run.Frames {
			require.Equal(t, end, frame.First)
			end = frame.End
			for _, step := range run.Live.Series[frame.First:frame.End] { // which has a period for each step
				require.LessOrEqual(t, step.MeanViolation, frame.Violation)
			}
			require.InDelta(t, run.Live.Series[frame.Queries].HighestVmPU, slices.Max(frame.VmPU), 1e-5)
		}
		require.Equal(t, []int{steps, min(steps, 60)}, []int{end, len(run.Frames)})
	}
}

func TestASummaryHasMediansAndTheWorstExtremes(t *testing.T) {
	var series Series
	for i, kWh := range []float64{5, 1, 2} {
		series.Runs = append(series.Runs, &Run{Live: &LiveScore{
			Energies: Energies{CurtailedKWh: &kWh}, Extremes: Extremes{WorstLoading: new(1 / kWh), WorstLoadingElement: "abc"[i : i+1]},
		}})
	}
	live := series.Summary().Live
	require.Equal(t, Energies{CurtailedKWh: new(2.0)}, live.Energies)
	require.Equal(t, Extremes{WorstLoading: new(1.0), WorstLoadingElement: "b"}, live.Extremes)

	series.Runs[0].Live.CurtailedKWh = nil
	require.Nil(t, series.Summary().Live.CurtailedKWh, "a run that was stored without it is not an infinitely bad one")
}
