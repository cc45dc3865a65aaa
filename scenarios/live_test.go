package scenarios

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/testenv"
)

// The expected values are from an independent NumPy/SciPy implementation.
func TestAMeasuredDayOnCase141(t *testing.T) {
	s := build(t, "solar", Options{
		Network: case141.Network(), InstanceFile: testenv.Shared(t, "instances/case141-solar.csv"),
		Profile: demand.ProfileSource{Name: testenv.Shared(t, "profiles/cloudy-midday.csv")},
	})
	require.Empty(t, s.Warnings)
	require.Equal(t, 14_400, s.DefaultBudget())
	require.InEpsilon(t, 0.006073, *s.Live.MeanOptimum, 0.01)
	require.InEpsilon(t, 3.3427, s.Live.Price, 1e-4)
	var sum, worst float64
	query := open(t, s)
	for range s.Live.Steps {
		violation := query(s.Start).Violation()
		sum, worst = sum+violation, max(worst, violation)
	}
	require.InDelta(t, 0.0107948365, sum/float64(s.Live.Steps), 1e-9)
	require.InDelta(t, 0.0247696462, worst, 1e-9)
}

func TestEachPointTakesAStep(t *testing.T) {
	s := build(t, "solar", Options{
		Network: resistor(), InstanceFile: saved(t, "bus,peak_kw,a,b,c\n2,1000,1,0,1000\n"),
		Profile: demand.ProfileSource{Name: saved(t, "time,load,solar\n12:00,0,0\n12:01,1.2,1.2\n")}, Interval: 10 * time.Second,
	})
	require.Equal(t, []float64{6, 12 * 3600, 10}, []float64{float64(s.Live.Steps), s.Live.StartSeconds, s.Problem.IntervalSeconds})
	for range 2 { // each box has a clock of its own
		box, err := s.Open(t.Context())
		require.NoError(t, err)
		values := make([]algorithms.Values, 6)
		for k := range values {
			values[k] = algorithms.Values{Constraints: make([]float64, 2), Measurements: make([]float64, 3)}
		}
		points := slices.Repeat([][]float64{{0.3, 0}}, 6)
		require.NoError(t, box.Evaluate(points[:4], values[:4]))
		require.NoError(t, box.Evaluate(points[4:], values[4:]))
		for k, v := range values {
			share := 0.2 * float64(k)
			require.InDelta(t, (1+math.Sqrt(1-0.4*(0.1*share-max(0, share-0.3))))/2, v.Measurements[2], 1e-12)
			require.InDelta(t, 0.09, v.Objective, 1e-15, "curtailing what is not there costs all the same")
		}
	}

	// The surplus 0.18·k must be cut to 0.525. The static problem has the largest multiplier.
	var sum float64
	for k := range 6 {
		sum += math.Pow(max(0, 0.18*float64(k)-0.525), 2)
	}
	require.InEpsilon(t, sum/6, *s.Live.MeanOptimum, 1e-4)
	require.InEpsilon(t, 2*(2*0.425*11), s.Live.Price, 1e-6)
}

func TestLiveLoadsAgreeWithAScaledNetwork(t *testing.T) {
	steady := demand.ProfileSource{Name: saved(t, "time,load\n0,1.1\n100,1.1\n")}
	for _, name := range []string{"penalized", "voltage"} {
		live := build(t, name, Options{Network: case33.Network(), Profile: steady, MostSteps: 3})
		scaled := build(t, name, Options{Network: case33.Network().Scaled(1.1), TargetKW: &live.Plant.TargetKW})
		require.Equal(t, 3, live.Live.Steps)
		require.InDeltaSlice(t, open(t, scaled)(halfway(live)).Measurements, open(t, live)(halfway(live)).Measurements, 1e-12)
		require.InDelta(t, build(t, name, Options{Network: case33.Network()}).Plant.TargetKW, live.Plant.TargetKW, 0)
	}
	// Below nominal, the loads' reach is the scaled network's box.
	light := build(t, "voltage", Options{Network: case33.Network(), Profile: demand.ProfileSource{Name: saved(t, "time,load\n0,0.9\n5,0.9\n")}})
	scaled := build(t, "voltage", Options{Network: case33.Network().Scaled(0.9), TargetKW: &light.Plant.TargetKW})
	require.InEpsilon(t, scaled.Reference.Objective, *light.Live.MeanOptimum, 1e-4)
	require.InDelta(t, 0, open(t, light)(light.Problem.Upper).Measurements[0], 1e-12, "no load goes below zero")
}

func TestDaysWithoutARegret(t *testing.T) {
	on := func(day string, vminPU float64) *Scenario {
		return build(t, "solar", Options{Network: resistor(), Profile: demand.ProfileSource{Name: saved(t, day)}, VMinPU: &vminPU})
	}
	night := on("time,solar\n0,0\n9,0\n", 0.95)
	require.Zero(t, *night.Live.MeanOptimum)
	require.Contains(t, night.Warnings[0], "the mean optimum is 0")
	hopeless := on("time,solar\n0,0\n9,0\n", 1.01)
	require.Nil(t, hopeless.Live.MeanOptimum)
	require.Contains(t, hopeless.Warnings[0], "no optimum at 9 of 9 sampled steps")
}

func TestAllThatDecidesALiveProblemIsInItsHash(t *testing.T) {
	hashes := map[string]bool{}
	for _, options := range []Options{
		{}, {Profile: demand.ProfileSource{Name: "clear"}}, {Profile: demand.ProfileSource{Name: "cloudy"}},
		{Profile: demand.ProfileSource{Name: "clear", From: "11:00", To: "15:00"}},
		{Profile: demand.ProfileSource{Name: "clear"}, Interval: time.Minute},
		{Profile: demand.ProfileSource{Name: "clear"}, Price: new(0.0)},
		{Profile: demand.ProfileSource{Name: saved(t, "time,load\n0,1\n9,1\n")}},
		{Profile: demand.ProfileSource{Name: saved(t, "time,load\n0,1\n9,0.9\n")}},
	} {
		options.Network, options.SkipReference = resistor(), true
		hash := build(t, "solar", options).InstanceHash
		require.False(t, hashes[hash], options)
		hashes[hash] = true
	}
}

func TestBadLiveOptions(t *testing.T) {
	day := demand.ProfileSource{Name: "clear"}
	for want, options := range map[string]Options{
		"give a profile too":    {Interval: time.Second},
		"need a profile":        {Profile: demand.ProfileSource{From: "10:00"}},
		"makes 0 steps of 5h":   {Profile: day, Interval: 5 * time.Hour},
		"price is -1":           {Profile: day, Price: new(-1.0)},
		"leave out curtail and": {CurtailKW: new(1.0)},
	} {
		options.Network = resistor()
		_, err := New(t.Context(), "solar", options)
		require.ErrorContains(t, err, want)
	}
	_, err := New(t.Context(), "convex", Options{Profile: day})
	require.ErrorContains(t, err, "convex cannot follow a profile")
}
