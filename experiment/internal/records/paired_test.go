package records

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

func TestPairingCancelsTheDay(t *testing.T) {
	group := Group{Methods: []Series{{Entry: Entry{Label: "a"}}, {Entry: Entry{Label: "b"}}}}
	for day := range 10 {
		problem := &Problem{ID: fmt.Sprint(day), Live: &scenarios.Live{MeanOptimum: new(1.0)}}
		group.Problems = append(group.Problems, problem)
		for seed := range uint64(3) {
			// Days differ a hundred times more than the methods do. The seeds' median advantage is day + 1.
			for m, regret := range []float64{100 * float64(day), 100*float64(day) - float64(day) - float64(seed)} {
				group.Methods[m].Runs = append(group.Methods[m].Runs, &Run{Problem: problem.ID, Seed: seed, Live: &LiveScore{Regret: &regret}})
			}
		}
	}
	want := Difference{Method: "b", Against: "a", Figure: "regret", Pairs: 10, Better: 10, Estimate: Estimate{new(-5.5), new(-9.0), new(-2.0)}}
	require.Equal(t, []Difference{want}, group.Differences())

	for _, run := range group.Methods[1].Runs[:3] {
		run.Stop = algorithms.StopFailed
	}
	d := group.Differences()[0]
	require.Equal(t, []int{9, 1}, []int{d.Better, d.Worse}, "a failed day is a loss, and is not dropped")

	group.Methods[0].Runs = group.Methods[0].Runs[3:6]
	d = group.Differences()[0]
	require.Equal(t, 3, d.Pairs, "on one day, the seeds are the pairs")
	require.Equal(t, Estimate{Median: new(-2.0)}, d.Estimate, "three pairs give no interval")
}

func TestStaticRunsArePairedByQueriesOnlyIfAllAreSolved(t *testing.T) {
	solved := func(queries int, gap float64) Series {
		return Series{Runs: []*Run{{StaysSolvedAt: &queries, Score: Score{Gap: &gap}}}}
	}
	group := Group{Problems: []*Problem{{Reference: &scenarios.Reference{}}}, Methods: []Series{solved(100, 0), solved(130, 0.5)}}
	require.InDelta(t, 30, *group.Differences()[0].Median, 0)
	group.Methods[1].Runs[0].StaysSolvedAt = nil
	require.Equal(t, "gap", group.Differences()[0].Figure)
	require.InDelta(t, 0.5, *group.Differences()[0].Median, 0)
}
