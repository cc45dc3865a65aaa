package report

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

func TestPairedTable(t *testing.T) {
	group := experiment.Group{Name: "solar", Methods: []experiment.Series{{Entry: experiment.Entry{Label: "droop"}}, {Entry: experiment.Entry{Label: "mine"}}}}
	for day := range 6 {
		problem := &experiment.Problem{ID: fmt.Sprint(day), Live: &scenarios.Live{MeanOptimum: new(1.0)}}
		group.Problems = append(group.Problems, problem)
		for m, regret := range []float64{float64(day), 0.9 * float64(day)} {
			group.Methods[m].Runs = append(group.Methods[m].Runs, &experiment.Run{Problem: problem.ID, Live: &experiment.LiveScore{Regret: &regret}})
		}
		switch day {
		case 0:
			require.Empty(t, pairedTables(group), "one pair says no more than the main table")
		case 4:
			require.Equal(t, []string{"Medians of 5 pairs (regret, points). Negative is better."}, pairedTables(group)[0].gist, "five have no interval")
		}
	}
	require.Equal(t, [][]string{{"mine", "droop", "regret, points", "-25.0 [-50.0, +0.0]", "5", "0", "6"}}, pairedTables(group)[0].Rows)
}
