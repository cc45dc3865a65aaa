package experiment

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/demand"
)

func TestFittedModelsBeatNoiseOnAFeeder(t *testing.T) {
	spec := Spec{Cases: []string{"33"}, Scenarios: []string{"penalized", "voltage"}, Noise: []float64{0, 0.001}, Methods: methods("regression", "zotr"), Budget: 5000}
	results := executed(t, spec, Options{})
	require.Len(t, results.Runs, 8)
	for _, run := range results.Runs {
		require.Less(t, *run.Gap, 0.01, "%s on %s", run.Label, run.Problem)
		require.Less(t, *run.Violation, 2e-4, "%s on %s", run.Label, run.Problem)
	}
}

func TestFeedbackFollowsACloudyDay(t *testing.T) {
	spec := Spec{
		Cases: []string{"69"}, Scenarios: []string{"solar"}, Profile: demand.ProfileSource{Name: "cloudy"},
		Noise: []float64{0.001}, Methods: methods("ofo", "learned-ofo"),
	}
	runs := executed(t, spec, Options{}).Runs
	require.Less(t, *runs[0].Live.Regret, 0.1)
	require.Less(t, *runs[1].Live.Regret, 0.3)
}
