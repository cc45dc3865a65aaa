package records

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
)

func TestFailedRunsStayInTheStatistics(t *testing.T) {
	solved := func(queries int) *Run { return &Run{SolvedAt: &queries, Score: Score{Gap: new(0.0)}} }
	failed := &Run{Stop: algorithms.StopFailed}
	summary := Series{Runs: []*Run{solved(10), solved(20), solved(30), failed, failed}}.Summary()
	require.Equal(t, []int{5, 3, 2}, []int{summary.Runs, summary.Solved, summary.Failed})
	require.InDelta(t, 30, *summary.SolvedAt.Median, 0)
	require.Nil(t, summary.SolvedAt.High)

	summary = Series{Runs: []*Run{solved(10), failed}}.Summary()
	require.Nil(t, summary.SolvedAt.Median)
	require.Nil(t, summary.Gap)
}

// The median of 1..101 has the binomial interval of ranks 41 to 61.
func TestBootstrapInterval(t *testing.T) {
	var values []float64
	for value := range 101 {
		values = append(values, float64(101-value))
	}
	e := bootstrap(values)
	require.InDeltaSlice(t, []float64{41, 51, 61}, []float64{*e.Low, *e.Median, *e.High}, 1)
}
