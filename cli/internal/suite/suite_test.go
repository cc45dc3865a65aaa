package suite

import (
	"crypto/sha256"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// answers sums up a problem's box, and its values at one point, every half hour if it is live.
func answers(t *testing.T, p Problem) string {
	t.Helper()
	options := p.options()
	if p.Track == Live {
		options.Interval = 30 * time.Minute
	}
	scenario, err := scenarios.New(t.Context(), p.Scenario, options)
	require.NoError(t, err)
	if g := scenario.Plant.Grid; g != nil {
		require.Equal(t, []VoltageLimits{{p.Scenario, g.LowVmPU, g.HighVmPU}}, limitsOf([]Problem{p}))
		require.False(t, g.LimitsFitted)
	}
	box, release, err := scenario.NewBlackBox(t.Context())
	require.NoError(t, err)
	defer release()
	problem := scenario.Problem
	x := floats.ScaleTo(make([]float64, len(problem.Upper)), 0.1, problem.Upper)
	text := fmt.Sprintf("%.6g %.6g %.6g", floats.Sum(problem.Lower), floats.Sum(problem.Upper), floats.Sum(scenario.Tolerances))
	for range 8 {
		values := []algorithms.Values{{Constraints: make([]float64, problem.Constraints), Measurements: make([]float64, problem.Structure.Measurements)}}
		require.NoError(t, box.Evaluate([][]float64{x}, values))
		text += fmt.Sprintf(" %.6g %.6g", values[0].Objective, floats.Max(values[0].Constraints))
	}
	return text
}

// The suite is cited by name. If this fails, undo the change to its problems, or give the suite a new name.
func TestTheSuiteIsFrozen(t *testing.T) {
	digests := map[string]string{}
	for _, track := range Tracks() {
		digest := sha256.New()
		for _, p := range Problems(track) {
			_, _ = fmt.Fprintln(digest, p, answers(t, p))
		}
		digests[track] = fmt.Sprintf("%d problems, %.8x", len(Problems(track)), digest.Sum(nil))
	}
	require.Equal(t, "zogrid-1 [{0.1 100} {0.01 10} {0.001 1}] 200000 1000", fmt.Sprint(Name, " ", experiment.Levels(), MissCharge, MostCostRatio))
	require.Equal(t, map[string]string{
		Exact: "30 problems, 9d43da30582cfd2e",
		Noisy: "30 problems, 31340ea31fa1effb",
		Live:  "18 problems, 4b46cd8406b2b65a",
	}, digests)
}

func everywhere(label, track string, outcome func(problem int) Outcome) *Record {
	record := &Record{Label: label}
	for i, p := range Problems(track) {
		record.Outcomes = append(record.Outcomes, outcome(i))
		record.Outcomes[i].Problem = p.ID
	}
	return record
}

func TestStaticRankingByHand(t *testing.T) {
	n := len(Problems(Exact))
	partial := everywhere("partial", Exact, func(int) Outcome { return Outcome{} })
	partial.Outcomes = partial.Outcomes[1:]
	board := Rank([]string{Exact}, []*Record{
		partial,
		everywhere("far", Exact, func(int) Outcome { return Outcome{Error: new(9.0)} }),
		everywhere("near", Exact, func(int) Outcome { return Outcome{Error: new(0.5)} }),
		everywhere("steady", Exact, func(int) Outcome { return Outcome{Reached: []*int{new(100), new(1000), new(10000)}} }),
		everywhere("patchy", Exact, func(problem int) Outcome {
			if problem%2 == 0 {
				return Outcome{Reached: []*int{new(20), new(20), new(20)}}
			}
			return Outcome{Reached: []*int{nil, nil, nil}, Error: new(2.0)}
		}),
	})
	var order []string
	for _, row := range board.Tracks[0].Rows {
		order = append(order, fmt.Sprint(row.Rank, " ", row.Label, " ", row.Score.Value, row.Reached, row.Wins))
	}
	// √(20 · 200000) = 2000. Where it reaches nothing, patchy beats only far.
	require.Equal(t, []string{
		fmt.Sprint("1 steady 1000 [1 1 1] ", 2.5/3), fmt.Sprint("2 patchy 2000 [0.5 0.5 0.5] ", 2.0/3), "3 near 200000 [0 0 0] 0.5", "4 far 200000 [0 0 0] 0",
	}, order)
	patchy := board.Tracks[0].Rows[1]
	require.Equal(t, Duels{Won: n / 2, Lost: n / 2}, patchy.Against["steady"])
	// The log of its score is a mean of n values that lie ln(100) either side of the middle.
	require.InEpsilon(t, 1.96*math.Log(100)/math.Sqrt(float64(n)), math.Log(patchy.Score.High/patchy.Score.Low)/2, 0.12)
	require.Equal(t, []string{fmt.Sprintf("partial is not ranked on the exact track: it lacks 1 of the %d runs, the first being exact-convex-1", n)}, board.Unranked)
}

func TestLiveRankingByHand(t *testing.T) {
	problems := Problems(Live)
	rows := Rank([]string{Live}, []*Record{
		everywhere("crashes", Live, func(problem int) Outcome {
			if problems[problem].Profile == "clear" {
				return Outcome{Error: new(0.6)}
			}
			return Outcome{Failed: true}
		}),
		everywhere("poor", Live, func(int) Outcome { return Outcome{Error: new(30.0)} }),
	}).Tracks[0].Rows
	require.Equal(t, "poor", rows[0].Label)
	require.Equal(t, Score{30, 30, 30}, rows[0].Score)
	require.InDelta(t, math.Sqrt(1.6*1000)-1, rows[1].Score.Value, 1e-9)
	require.Equal(t, map[string]float64{"clear": 0.6, "cloudy": 999}, rows[1].Days)
	require.Equal(t, Duels{Won: len(problems) / 2, Lost: len(problems) / 2}, rows[1].Against["poor"])
}
