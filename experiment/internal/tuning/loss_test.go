package tuning

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
)

func TestOneFarWorseRunOutweighsABetterMean(t *testing.T) {
	of := func(losses ...float64) trial {
		run := &records.Run{Score: records.Score{Gap: new(0.0)}}
		return trial{records.Series{Runs: []*records.Run{run, run, run}}, losses}
	}
	const budget = 20_000 // a loss above 9.9 is of a run that is not solved
	require.Empty(t, of(5, 5, 12.5).objection(of(12, 12, 12), budget))
	require.Regexp(t, "it spent .* 22.1 tolerances .* the start spent .* 8.1 ", of(5, 5, 13).objection(of(12, 12, 12), budget))
	require.Empty(t, of(5, 5, 9).objection(of(8, 8, 5), budget), "slower, but solved")
}

func TestAStartThatNeverRunsIsNotKept(t *testing.T) {
	failed, poor, never := &records.Run{Stop: algorithms.StopFailed}, &records.Run{Score: records.Score{Gap: new(5.0)}}, math.Inf(1)
	start := trial{records.Series{Runs: []*records.Run{failed, failed}}, []float64{never, never}}
	require.Empty(t, trial{records.Series{Runs: []*records.Run{poor, failed}}, []float64{20, never}}.objection(start, 100))
	require.NotEmpty(t, start.objection(start, 100))
}
