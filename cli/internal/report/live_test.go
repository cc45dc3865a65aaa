package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// liveResults has a whole cloudy day in 240 steps.
func liveResults(t *testing.T, feeder string) *experiment.Results {
	t.Helper()
	return execute(t, experiment.Spec{
		Cases: []string{feeder}, Scenarios: []string{"solar"}, Profile: demand.ProfileSource{Name: "cloudy"}, Interval: time.Minute,
		Methods: []experiment.MethodSpec{{Name: "none"}, {Name: "droop"}},
	})
}

func TestLiveReport(t *testing.T) {
	results := liveResults(t, "33")
	idle, droop := results.Runs[0].Live, results.Runs[1].Live
	require.Less(t, *droop.Regret, *idle.Regret)

	rows := Summaries(results)[0].Rows
	require.Equal(t, []string{"droop", "local", percent(droop.Regret)}, rows[0][:3])
	require.Equal(t, []string{"none", "black box", percent(idle.Regret)}, rows[1][:3])
	single := RunTable(&results.Problems[0], &results.Runs[1])
	require.Contains(t, single.Rows, []string{"Regret", percent(droop.Regret), "0%"})
	require.Contains(t, single.Text(), "cloudy, 10:00 to 14:00, in 240 steps of 60 s")

	read := written(t, results)
	for _, figure := range []string{"regret", "cost", "voltages"} {
		svg := read(fmt.Sprintf("figures/%s-%s.svg", results.Problems[0].ID, figure))
		for _, text := range []string{"Time of day", ">12:00<", "droop (local)", "none (black box)"} {
			require.Contains(t, svg, text)
		}
	}
	for _, name := range []string{"summary.csv", "runs.csv"} {
		table, err := csv.NewReader(strings.NewReader(read(name))).ReadAll()
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(*droop.Regret), table[2][slices.Index(table[0], "regret")])
	}

	data, err := json.Marshal(NewDigest(results))
	require.NoError(t, err)
	var digest struct {
		Live map[string]json.RawMessage
		Runs []struct{ Live map[string]float64 }
	}
	require.NoError(t, json.Unmarshal(data, &digest), "it has no series")
	require.Equal(t, fmt.Sprint(*results.Problems[0].Live.MeanOptimum), string(digest.Live["mean_optimum"]))
	require.NotContains(t, digest.Live, "optima")
	require.InDelta(t, *droop.Regret, digest.Runs[1].Live["regret"], 0)
	require.NotEmpty(t, droop.Series, "the results are left whole")

	t.Run("without an optimum", func(t *testing.T) {
		results.Problems[0].Live.MeanOptimum, results.Problems[0].Live.Optima, idle.Regret, droop.Regret = nil, nil, nil, nil
		table := Summaries(results)[0]
		require.Equal(t, []string{"Priced cost", "droop", shown("%.4g", droop.PricedMean)}, []string{table.Header[2], table.Rows[0][0], table.Rows[0][2]})
		require.Contains(t, written(t, results)(PageFile), "there is no regret")
	})
	t.Run("with a run that never began", func(t *testing.T) {
		results.Runs[1] = experiment.Run{Problem: results.Runs[1].Problem, Entry: results.Runs[1].Entry, Stop: "failed"}
		require.Equal(t, []string{"droop", "local", "-", "1/1"}, Summaries(results)[0].Rows[1][:4])
		require.Contains(t, RunTable(&results.Problems[0], &results.Runs[1]).Text(), "stop: failed")
		require.Contains(t, written(t, results)(PageFile), "</html>")
	})
}

func TestNoOptimumIsDrawnWhereNoneWasFound(t *testing.T) {
	optima := []scenarios.StepOptimum{{Step: 0, Objective: 1}, {Step: 5, Objective: 2}, {Step: 20, Objective: 7}}
	var means []float64
	for first := 0; first < 40; first += 10 {
		means = append(means, meanOptimum(optima, experiment.Period{First: first, End: first + 10}))
	}
	require.Equal(t, []float64{1.5, 0, 7, 0}, means)
}

func TestClockTicks(t *testing.T) {
	for span, want := range map[[2]float64]string{
		{36000, 50400}:  "10:00 11:00 12:00 13:00 14:00",
		{36010, 36100}:  "10:00:30 10:01 10:01:30",
		{79200, 100000}: "22:00 23:00 00:00 +1d 01:00 +1d 02:00 +1d 03:00 +1d",
		{0, 604800}:     "00:00 00:00 +2d 00:00 +4d 00:00 +6d",
	} {
		var labels []string
		for _, tick := range clockTicks(span[0], span[1]) {
			labels = append(labels, tick.Label)
		}
		require.Equal(t, want, strings.Join(labels, " "))
	}
}
