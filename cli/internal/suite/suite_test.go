package suite

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

func only(t *testing.T, s Suite, track string) Suite {
	t.Helper()
	s, err := s.Only(track)
	require.NoError(t, err)
	return s
}

func everywhere(label string, s Suite, outcome func(problem int) Outcome) *Record {
	record := &Record{Label: label}
	for i, p := range s.Problems() {
		record.Outcomes = append(record.Outcomes, outcome(i))
		record.Outcomes[i].Problem = p.ID
	}
	return record
}

func TestStaticRankingByHand(t *testing.T) {
	exact := only(t, zogrid1(), "exact")
	n := len(exact.Problems())
	partial := everywhere("partial", exact, func(int) Outcome { return Outcome{} })
	partial.Outcomes = partial.Outcomes[1:]
	board := exact.Rank([]*Record{
		partial,
		everywhere("far", exact, func(int) Outcome { return Outcome{Error: new(9.0)} }),
		everywhere("near", exact, func(int) Outcome { return Outcome{Error: new(0.5)} }),
		everywhere("steady", exact, func(int) Outcome { return Outcome{Reached: []*int{new(100), new(1000), new(10000)}} }),
		everywhere("patchy", exact, func(problem int) Outcome {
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
	live := only(t, zogrid1(), "live")
	problems := live.Problems()
	rows := live.Rank([]*Record{
		everywhere("crashes", live, func(problem int) Outcome {
			if problems[problem].Profile == "clear" {
				return Outcome{Error: new(0.6)}
			}
			return Outcome{Failed: true}
		}),
		everywhere("poor", live, func(int) Outcome { return Outcome{Error: new(30.0)} }),
	}).Tracks[0].Rows
	require.Equal(t, "poor", rows[0].Label)
	require.Equal(t, Score{30, 30, 30}, rows[0].Score)
	require.InDelta(t, math.Sqrt(1.6*1000)-1, rows[1].Score.Value, 1e-9)
	require.Equal(t, map[string]float64{"clear": 0.6, "cloudy": 999}, rows[1].Days)
	require.Equal(t, Duels{Won: len(problems) / 2, Lost: len(problems) / 2}, rows[1].Against["poor"])
}

func TestSafeRankingByHand(t *testing.T) {
	safe := only(t, zogrid2(), "safe")
	n := len(safe.Problems())
	always := func(label string, outcome Outcome) *Record {
		return everywhere(label, safe, func(int) Outcome { return outcome })
	}
	after := func(queries int) []*int { return []*int{&queries, &queries, &queries} }
	rows := safe.Rank([]*Record{
		always("stays", Outcome{UnsafeQueries: new(0), Reached: []*int{nil, nil, nil}}),
		always("crashes", Outcome{UnsafeQueries: new(0), Reached: after(50), Failed: true}),
		always("bold", Outcome{UnsafeQueries: new(3), Reached: after(2)}),
		always("slow", Outcome{UnsafeQueries: new(0), Reached: after(9000)}),
		always("quick", Outcome{UnsafeQueries: new(0), Reached: after(400)}),
		everywhere("slips", safe, func(problem int) Outcome {
			return Outcome{UnsafeQueries: new([]int{7, 0, 0}[problem%3]), Reached: after(10)}
		}),
	}).Tracks[0].Rows
	var order []string
	for _, row := range rows {
		order = append(order, fmt.Sprint(row.Rank, " ", row.Label, " ", row.Score.Value, row.Safety.Queries.Value, row.Safety.SafeRuns))
	}
	// ∛(8 · 1 · 1) − 1 = 1.
	require.Equal(t, []string{
		"1 quick 0 400 27", "2 slow 0 9000 27", "3 slips 1 10 18", "4 bold 3 2 0", "5 crashes 20000 50 0", "6 stays 20000 200000 0",
	}, order)
	require.Equal(t, Duels{Won: n / 3, Lost: 2 * n / 3}, rows[0].Against["slips"])
}

func TestStayingAtTheFeasibleStartEarnsNothing(t *testing.T) {
	safe := only(t, zogrid2(), "safe")
	safe.Tracks[0].Problems = slices.DeleteFunc(safe.Problems(), func(p Problem) bool { return p.Case != "33" })
	stay := algorithms.Method{Name: "stay", Run: func(o *algorithms.Oracle, start algorithms.Point, _ algorithms.Settings) error {
		return o.Recommend(start.X, nil)
	}}
	stored, _, err := Run(t.Context(), safe.Problems(), experiment.Spec{Methods: []experiment.MethodSpec{{Method: &stay}}}, experiment.Options{})
	require.NoError(t, err)
	records, err := safe.Collect(t.Context(), stored)
	require.NoError(t, err)
	row := safe.Rank(records).Tracks[0].Rows[0]
	require.Zero(t, row.Failed)
	require.Zero(t, *row.Outcomes[0].UnsafeQueries)
	require.Equal(t, Score{StaticBudget, StaticBudget, StaticBudget}, row.Score)
}
