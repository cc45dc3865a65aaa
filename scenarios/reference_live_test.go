package scenarios

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/internal/testenv"
)

// On the resistor with no load, the optimum is to curtail all beyond 0.525.
func requireMeanOptimum(t *testing.T, sun []float64) *Live {
	t.Helper()
	var text strings.Builder
	var sum float64
	for k, share := range append(sun, 0) {
		fmt.Fprintf(&text, "%d,0,%g\n", k, share)
		sum += math.Pow(max(0, share-0.525), 2)
	}
	s := build(t, "solar", Options{
		Network: resistor(), InstanceFile: saved(t, "bus,peak_kw,a,b,c\n2,1000,1,0,1000\n"),
		Profile: demand.ProfileSource{Name: saved(t, "time,load,solar\n"+text.String())},
	})
	require.Empty(t, s.Warnings)
	require.InEpsilon(t, sum/float64(len(sun)), *s.Live.MeanOptimum, 0.01)
	require.InEpsilon(t, *s.Live.MeanOptimum, stat.Mean(s.Live.OptimumByPeriod(), nil), 1e-9)
	return s.Live
}

func TestTheMeanOptimumHoldsForAnyProfile(t *testing.T) {
	// Evenly spaced samples all fall on the same hour.
	days := make([]float64, 24*500)
	for k := range days {
		days[k] = demand.ClearSky(3600 * float64(k))
	}
	require.NotNil(t, requireMeanOptimum(t, days).PeriodOptima)

	// They miss the only two sunny seconds.
	burst := make([]float64, 10_000)
	burst[4001], burst[4002] = 1, 0.8
	require.Positive(t, requireMeanOptimum(t, burst).OptimumByPeriod()[400])

	// They are too few for rare spikes of all sizes.
	spikes, random := make([]float64, 10_000), seed.Stream(1, "test")
	for k := range spikes {
		spikes[k] = math.Pow(random.Float64(), 20)
	}
	requireMeanOptimum(t, spikes)

	// They serve a smooth day, whose mean is then theirs.
	smooth := make([]float64, 5000)
	for k := range smooth {
		smooth[k] = demand.ClearSky(8*3600 + 5*float64(k))
	}
	require.Nil(t, requireMeanOptimum(t, smooth).PeriodOptima)
}

func TestAnUncertainMeanSaysSo(t *testing.T) {
	// Steps of like stress whose optima have nothing to do with it.
	s, optima, random := &survey{strata: map[int]*stratum{}, even: make([]draw, 1)}, map[int]moment{}, seed.Stream(1, "test")
	var sum float64
	for step := range 100_000 {
		s.stratum(0).add(draw{step, 1, random.Uint64()}, 0)
		optima[step] = moment{objective: random.ExpFloat64()}
		sum += optima[step].objective
	}
	s.strata[0].keepLuckiest()
	byPeriod, uncertainty := s.estimate(t.Context(), 0.006, 20_000, optima, func([]int) {})
	require.InEpsilon(t, 2/math.Sqrt(mostDraws), uncertainty, 0.15)
	require.InEpsilon(t, sum, byPeriod[0], uncertainty)
}

func TestViolationsAreNeverFree(t *testing.T) {
	day := demand.ProfileSource{Name: saved(t, "time,solar\n0,1\n9,1\n")}
	plants := saved(t, "bus,peak_kw,a,b,c\n2,1000,1,0.1,1000\n")
	on := func(vmaxPU float64) *Live {
		return build(t, "solar", Options{Network: resistor(), InstanceFile: plants, Profile: day, VMinPU: new(0.1), VMaxPU: &vmaxPU}).Live
	}
	// No limit binds. Curtailing all costs 1.1, and lowers the voltage by 0.1/√(1 + 0.4·0.95) in the linear model.
	require.True(t, on(1.5).PriceIsOfRelief)
	require.InEpsilon(t, 2*1.1*math.Sqrt(1.38)/0.1, on(1.5).Price, 1e-6)
	// No point is feasible. The last of the curtailment costs 2.1, and lowers the voltage by 0.1/√(1 − 0.4·0.05).
	require.InEpsilon(t, 2*2.1*math.Sqrt(0.98)/0.1, on(0.99).Price, 0.02)
	_, err := New(t.Context(), "solar", Options{Network: resistor(), InstanceFile: saved(t, "bus,peak_kw,a,b,c\n2,1000,0,0,0\n"), Profile: day})
	require.ErrorContains(t, err, "give a price")
	free := build(t, "solar", Options{Network: resistor(), Profile: day, Price: new(0.0)})
	require.Contains(t, free.Warnings[0], "runs cannot be ranked")
}

func TestDoingNothingDoesNotPayWhereTheLimitCannotBeMet(t *testing.T) {
	options := onCase(t, testenv.Shared(t, "opendss/european_lv/Master.dss"))
	options.Profile, options.VMaxPU, options.Interval = demand.ProfileSource{Name: "cloudy", To: "10:05"}, new(1.05), 30*time.Second
	s := build(t, "solar", options)
	priced := func(x []float64) (sum float64) {
		query := open(t, s)
		for range s.Live.Steps {
			values := query(x)
			sum += values.Objective + s.Live.Price*values.Violation()
		}
		return sum
	}
	require.Less(t, priced(s.everythingCurtailed()), priced(s.Start))
}

// The two searches share no step.
func TestTheQuickSearchAgreesWithTheThoroughOne(t *testing.T) {
	for name, options := range map[string]Options{"der": onCase(t, "cigre-mv"), "solar": onCase(t, "unbalanced"), "voltage": {Network: case33.Network()}} {
		options.Profile, options.SkipReference = demand.ProfileSource{Name: "cloudy"}, true
		s := build(t, name, options)
		quick, thorough := newSeeker(s.moving.clone(), s.Problem, referenceRules{ceiling: 1e4}), newSeeker(s.moving.clone(), s.Problem, referenceRules{})
		var sum float64
		for step := 0; step < s.Live.Steps; step += 900 {
			got, want := quick.at(t.Context(), step), thorough.at(t.Context(), step)
			require.NoError(t, got.err)
			require.NoError(t, want.err)
			require.InDelta(t, want.objective, got.objective, 1e-4*want.objective+1e-12, name)
			sum += got.objective
		}
		require.Positive(t, sum)
		require.Nil(t, quick.careful, name)
	}
}
