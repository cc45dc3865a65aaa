package experiment

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/internal/testenv"
)

// scoresByMethod runs the methods, and returns each one's scores in the order of the problems.
func scoresByMethod(t *testing.T, spec Spec, names ...string) map[string][]*LiveScore {
	t.Helper()
	spec.Methods = methods(names...)
	scores := map[string][]*LiveScore{}
	for _, run := range executed(t, spec, Options{}).Runs {
		require.NotNil(t, run.Live.Regret, "%s on %s", run.Label, run.Problem)
		scores[run.Label] = append(scores[run.Label], run.Live)
	}
	return scores
}

func TestControllersOnAMeasuredDayUnderEachCondition(t *testing.T) {
	day := Spec{
		Cases: []string{"33"}, Scenarios: []string{"solar"}, Instance: testenv.Shared(t, "instances/case33-solar.csv"),
		Profile: demand.ProfileSource{Name: testenv.Shared(t, "profiles/cloudy-midday.csv")},
	}
	delayed, lossy, noisy, valuesNoisy, switched := day, day, day, day, day
	delayed.Delays, lossy.Dropouts, noisy.MeterNoises, valuesNoisy.Noise = []time.Duration{5 * time.Second}, []float64{0.2}, []float64{0.001}, []float64{0.001}
	switched.Switchings = []string{"11:30 open 6-7 close 18-33"}
	all := switched
	all.Delays, all.Dropouts, all.MeterNoises = []time.Duration{2 * time.Second}, []float64{0.1}, []float64{0.001}
	all.Meters, all.ModelErrors = []string{"plants"}, []float64{0.3}
	for _, c := range []struct {
		name string
		spec Spec
		most float64
	}{
		{"ideal", day, 0.3}, {"delay", delayed, 0.75}, {"dropout", lossy, 0.3}, {"meter noise", noisy, 0.3},
		{"noise", valuesNoisy, 0.6}, {"switching", switched, 0.5}, {"all", all, 1.2},
	} {
		scores := scoresByMethod(t, c.spec, "ofo", "robust-ofo", "learned-ofo", "adaptive-ofo", "zofo")
		regret := func(name string) float64 { return *scores[name][0].Regret }
		t.Logf("%s: %.3f %.3f %.3f %.3f %.3f", c.name, regret("ofo"), regret("robust-ofo"), regret("learned-ofo"), regret("adaptive-ofo"), regret("zofo"))
		assert.Less(t, regret("zofo"), c.most, c.name)
		assert.Less(t, regret("robust-ofo"), regret("ofo"), c.name)
		assert.Less(t, regret("adaptive-ofo"), regret("learned-ofo"), c.name)
	}
}

// These are the problems of the live track of zogrid-1, and its mean.
func TestZOFOOnTheBuiltInDays(t *testing.T) {
	testenv.Shared(t, ".") // it takes some seconds
	spec := Spec{Cases: []string{"33", "69", "141"}, Scenarios: []string{"solar"}, Profiles: []string{"cloudy", "clear"}, InstanceSeeds: []uint64{1, 2, 3}}
	scores := scoresByMethod(t, spec, "zofo")["zofo"]
	require.Len(t, scores, 18)
	var logs float64
	for _, score := range scores {
		logs += math.Log1p(*score.Regret)
	}
	t.Logf("%.4f", math.Expm1(logs/18))
	require.Less(t, math.Expm1(logs/18), 0.08)
}

func TestFeedbackBeatsLocalControlOnTheBuiltInFeeders(t *testing.T) {
	testenv.Shared(t, ".") // it takes most of a minute
	for _, feeder := range []string{"cigre-lv", "cigre-mv", "ieee123"} {
		spec := Spec{Cases: []string{feeder}, Scenarios: []string{"der"}, Profiles: []string{"cloudy"}, InstanceSeeds: []uint64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}
		scores := scoresByMethod(t, spec, "none", "droop", "ofo", "learned-ofo")
		medians := map[string]float64{"ofo": 0.15, "learned-ofo": 0.3}
		if feeder == "ieee123" { // both miss those aims beside regulators; this holds them to the figures of docs/feedback.md
			medians = map[string]float64{"ofo": 0.3, "learned-ofo": 0.8}
		}
		for name, aim := range medians {
			var regrets, wear []float64
			for k, score := range scores[name] {
				none := scores["none"][k]
				assert.Less(t, *score.Regret, min(*none.Regret, *scores["droop"][k].Regret), "%s on %s, instance %d", name, feeder, k+1)
				assert.Positive(t, *score.Regret, "%s beats the reference on %s, instance %d", name, feeder, k+1)
				if regrets = append(regrets, *score.Regret); none.TapOperations != nil && *none.TapOperations > 0 {
					wear = append(wear, float64(*score.TapOperations)/float64(*none.TapOperations))
					assert.LessOrEqual(t, *score.TapOperations, 2**none.TapOperations, "%s on %s, instance %d", name, feeder, k+1)
				}
			}
			t.Logf("%s on %s: regrets %.3f, tap operations over those of none %.2f", name, feeder, regrets, wear)
			slices.Sort(regrets)
			assert.Less(t, (regrets[4]+regrets[5])/2, aim, "the median of %s on %s", name, feeder)
		}
	}
}
