package scenarios

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/testenv"
)

// The expected values are from an independent NumPy/SciPy implementation.
func TestAMeasuredDayWithASwitching(t *testing.T) {
	for text, want := range map[string]struct{ violation, optimum float64 }{
		"": {0.0155257457, 0.000746}, "11:30 open 6-7 close 18-33": {0.0428844473, 0.00174},
	} {
		s := build(t, "solar", Options{
			Network: case33.Network(), InstanceFile: testenv.Shared(t, "instances/case33-solar.csv"),
			Profile: demand.ProfileSource{Name: testenv.Shared(t, "profiles/cloudy-midday.csv")}, Switch: text,
		})
		require.Empty(t, s.Warnings)
		require.InEpsilon(t, want.optimum, *s.Live.MeanOptimum, 0.01)
		require.InEpsilon(t, 0.66597, s.Live.Price, 1e-4)
		var sum float64
		query := open(t, s)
		for range s.Live.Steps {
			sum += query(s.Start).Violation()
		}
		require.InDelta(t, want.violation, sum/float64(s.Live.Steps), 1e-9)
	}
}

func minutes(options Options, text string) Options {
	options.Profile, options.Interval, options.SkipReference, options.Switch = demand.ProfileSource{Name: "clear"}, time.Minute, true, text
	return options
}

func TestASwitchingActsFromItsStep(t *testing.T) {
	on33 := Options{Network: case33.Network(), InstanceSeed: 1}
	s := build(t, "solar", minutes(on33, "2h open 18-33 close 7-6; 10:30:01 open 6-7; 31m CLOSE 18-33"))
	require.Equal(t, []Switching{{31, []string{"6-7"}, []string{"18-33"}}, {120, []string{"18-33"}, []string{"7-6"}}}, s.Live.Switchings)
	plain := build(t, "solar", minutes(on33, ""))
	require.NotEqual(t, plain.InstanceHash, s.InstanceHash)
	_, switched := statesOf(t, s, 130)
	_, unswitched := statesOf(t, plain, 130)
	for step := range switched {
		require.Equal(t, step >= 31 && step < 120, floats.Distance(switched[step].Measurements, unswitched[step].Measurements, 2) > 1e-8, step)
	}
}

func TestAutoDrawsAnExchangeThatAnOperatorCouldMake(t *testing.T) {
	for _, name := range []string{"33", "69", "cigre-mv", "ieee123"} {
		opened := map[string]bool{}
		for seed := range uint64(3) {
			options := minutes(onCase(t, name), "auto")
			options.InstanceSeed = seed
			s := build(t, "der", options)
			event := s.Live.Switchings[0]
			require.Equal(t, []int{90, 1, 1}, []int{event.Step, len(event.Open), len(event.Close)})
			dark, err := s.trial(s.moving.clock.topologies[1], s.everythingCurtailed())
			require.NoError(t, err)
			require.LessOrEqual(t, floats.Max(dark), DefaultTolerance)
			opened[event.Open[0]] = true

			states, _ := statesOf(t, s, 92)
			require.GreaterOrEqual(t, states[91].TapOperations, states[89].TapOperations, "the counts go on")
		}
		require.True(t, len(opened) > 1 || name == "ieee123", name)
	}
}

func TestBadSwitchings(t *testing.T) {
	for text, want := range map[string]string{
		"11:30 open 6-7":           "cuts off the load",
		"15:00 close 18-33":        "outside the run, which starts at 10:00:00",
		"noon close 18-33":         `"noon" is no time`,
		"11:30 18-33":              `"18-33" stands where open or close should`,
		"11:30 open close 18-33":   "open needs a line",
		"11:30":                    "say which lines",
		";":                        "give a time",
		"11:30 open 6-7 close 1-9": "no line of case33 joins",
	} {
		_, err := New(t.Context(), "solar", minutes(Options{Network: case33.Network()}, text))
		require.ErrorContains(t, err, want)
	}
	_, err := New(t.Context(), "solar", minutes(Options{Network: case141.Network()}, "auto"))
	require.ErrorContains(t, err, "no open tie line")
}

func FuzzParseSwitchings(f *testing.F) {
	f.Add("11:30 open 6-7, 7-8 close 18-33; auto; 90m auto")
	live := &Live{StartSeconds: 36000, IntervalSeconds: 1, Steps: 14400}
	f.Fuzz(func(t *testing.T, text string) {
		switchings, err := parseSwitchings(text, live)
		require.Equal(t, err == nil, len(switchings) > 0)
		for i, event := range switchings {
			require.True(t, event.Step >= 0 && event.Step < live.Steps && event.Step >= switchings[max(0, i-1)].Step)
		}
	})
}
