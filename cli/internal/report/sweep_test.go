package report

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// swept has five seeds at each model error. The model's regret is 10% plus the error, and the black box's is 50%.
func swept(scenario string, errors ...float64) *experiment.Results {
	results := &experiment.Results{}
	entries := []experiment.Entry{{Algorithm: "ofo", Label: "ofo", GreyBox: true, Told: algorithms.ToldModel}, {Algorithm: "exec:a", Label: "mine"}}
	for _, wrong := range errors {
		p := experiment.Problem{Scenario: scenario, Group: scenario, Entries: entries, Constraints: 1, Live: &scenarios.Live{Steps: 1, IntervalSeconds: 1, Price: 1, MeanOptimum: new(1.0)}}
		if wrong > 0 {
			p.Conditions = []experiment.Condition{{Name: "model-error", Text: fmt.Sprint(wrong), Value: &wrong}}
			p.Group += ", " + p.Conditions[0].String()
		}
		p.ID = p.Group
		for i, regret := range []float64{0.1 + wrong, 0.5} {
			for seed := range uint64(5) {
				live := &experiment.LiveScore{Regret: new(regret + 0.02*(float64(seed)-2))}
				results.Runs = append(results.Runs, experiment.Run{Problem: p.ID, Entry: entries[i], Seed: seed, Live: live})
			}
		}
		results.Problems = append(results.Problems, p)
	}
	return results
}

func TestASweepSaysWhereABlackBoxWins(t *testing.T) {
	results := swept("solar", 1, 0, 0.42, 0.2)
	tables := Summaries(results)
	table := tables[len(tables)-1]
	require.Equal(t, []string{"Method", "Told", "0", "0.2", "0.42", "1"}, table.Header)
	require.Equal(t, [][]string{{"ofo", "model", "10%", "30%", "52%", "110%"}, {"mine", "black box", "50%", "50%", "50%", "50%"}}, table.Rows)
	require.Contains(t, table.AllNotes(), "A black box beats every method that is told the model at model-error 0.42 (mine, but the intervals overlap), 1 (mine).")

	f := figureOf(t, New(results), "regret-against-model-error")
	xs, ys := pointsOf(t, f, "ofo (model)")
	require.Equal(t, []float64{0, 0.2, 0.42, 1}, xs)
	require.InDeltaSlice(t, []float64{10, 30, 52, 110}, ys, 1e-9)
	require.InDeltaSlice(t, []float64{6, 14}, []float64{f.Series[0].Low[0], f.Series[0].High[0]}, 1e-9)
	require.Equal(t, chart.Linear, f.X.Scale)
	require.Equal(t, chart.Log, figureOf(t, New(swept("solar", 0, 0.001, 0.01, 0.1)), "regret-against-model-error").X.Scale)
	require.Contains(t, allText(Summaries(swept("solar", 0, 0.1))...), "At none of these values does a black box beat")
}

func TestASweepJoinsOnlyGroupsThatAreOtherwiseTheSame(t *testing.T) {
	results, other := swept("solar", 0, 1), swept("der", 0, 2)
	results.Problems, results.Runs = append(results.Problems, other.Problems...), append(results.Runs, other.Runs...)
	d := New(results)
	xs, _ := pointsOf(t, figureOf(t, d, "regret-against-model-error-der"), "mine (black box)")
	require.Equal(t, []float64{0, 2}, xs)
	require.Len(t, findSweeps(d.views), 2)

	results.Problems[1].Live.Price = 2
	require.Len(t, findSweeps(d.views), 1)
}
