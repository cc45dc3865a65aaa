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

func TestTheOptimumOfAPeriod(t *testing.T) {
	live := &scenarios.Live{Steps: 40, Optima: []scenarios.StepOptimum{{Step: 0, Objective: 1}, {Step: 5, Objective: 2}, {Step: 20, Objective: 7}}}
	means := func() (means []float64) {
		for first := 0; first < 40; first += 10 {
			means = append(means, meanOptimum(live, experiment.Period{First: first, End: first + 10}))
		}
		return means
	}
	require.Equal(t, "[1.5 NaN 7 NaN]", fmt.Sprint(means()), "none is drawn where none was found")
	live.MeanOptimum, live.PeriodOptima = new(3.0), []float64{0, 10, 0, 5, 0}
	require.Equal(t, []float64{2, 6, 3, 1}, means(), "five periods of 8 steps")
}
