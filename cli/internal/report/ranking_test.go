package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli/internal/suite"
	"github.com/zogrid/zogrid/internal/testenv"
)

func TestTheLeaderboardPageIsTrue(t *testing.T) {
	records, err := suite.All()[0].BuiltIn()
	require.NoError(t, err)
	board := suite.All()[0].Rank(records)
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "leaderboard.md"))
	require.NoError(t, err)
	for _, ranking := range board.Tracks {
		require.Contains(t, strings.ReplaceAll(string(page), "\r\n", "\n"), rankingTable(ranking).Markdown(), "run scripts/leaderboard -page")
	}

	// The rest is the page's advice, which no script rewrites.
	exact, noisy, live := board.Tracks[0].Rows, board.Tracks[1].Rows, board.Tracks[2].Rows
	best := func(rows []suite.Standing, told algorithms.Told) string {
		return rows[slices.IndexFunc(rows, func(s suite.Standing) bool { return s.Told == told })].Label
	}
	of := func(rows []suite.Standing, label string) suite.Standing {
		return rows[slices.IndexFunc(rows, func(s suite.Standing) bool { return s.Label == label })]
	}
	require.Equal(t, []string{"zosqp", "surrogate", "zotr", "regression", "learned-ofo", "ofo", "ofo", "ofo"}, []string{
		best(exact, algorithms.ToldBlackBox), best(exact, algorithms.ToldGreyBox), best(noisy, algorithms.ToldBlackBox), best(noisy, algorithms.ToldGreyBox),
		best(live, algorithms.ToldGreyBox), exact[0].Label, noisy[0].Label, live[0].Label,
	})
	for _, rows := range [][]suite.Standing{exact, noisy} {
		require.IsIncreasing(t, []int{of(rows, "zobceg").Rank, of(rows, "zoceg").Rank, of(rows, "zoeg").Rank})
	}
	require.Greater(t, of(exact, "zobceg").Score.Value, 10*of(exact, "zosqp").Score.Value)
	droop, zobceg := of(live, "droop"), of(live, "zobceg")
	for _, row := range live {
		require.True(t, row.Told != algorithms.ToldBlackBox || row.Days["cloudy"] > droop.Days["cloudy"], row.Label)
	}
	require.Less(t, 2*max(zobceg.Days["clear"], of(live, "zob-sgda").Days["clear"]), droop.Days["clear"])
	require.True(t, zobceg.Score.Low < droop.Score.High && droop.Score.Low < zobceg.Score.High)
	require.Greater(t, min(of(live, "zoceg").Score.Low, of(live, "zoeg").Score.Low), droop.Score.High)
}
