package report

import (
	"fmt"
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

func leaderboard(t *testing.T) (page string, tracks map[string]suite.Ranking) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "leaderboard.md"))
	require.NoError(t, err)
	tracks = map[string]suite.Ranking{}
	for _, s := range suite.All() {
		records, err := s.BuiltIn()
		require.NoError(t, err)
		for _, ranking := range s.Rank(records).Tracks {
			tracks[ranking.Track] = ranking
		}
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n"), tracks
}

func TestTheLeaderboardPageIsTrue(t *testing.T) {
	page, tracks := leaderboard(t)
	for name, ranking := range tracks {
		require.Contains(t, page, rankingTable(ranking).Markdown(), "run scripts/leaderboard -page")
		picks := "| `" + name + "` |"
		for _, told := range []algorithms.Told{algorithms.ToldBlackBox, algorithms.ToldGreyBox, algorithms.ToldModel} {
			picks += " `" + ranking.Rows[slices.IndexFunc(ranking.Rows, func(s suite.Standing) bool { return s.Told == told })].Label + "` |"
		}
		require.Contains(t, page, picks)
	}

	// The rest is the page's prose, which no script rewrites.
	of := func(track, label string) suite.Standing {
		rows := tracks[track].Rows
		return rows[slices.IndexFunc(rows, func(s suite.Standing) bool { return s.Label == label })]
	}
	cloudy := func(label string) string { return percent(new(of("live", label).Days["cloudy"])) }
	regret := func(label string) string { return percent(new(of("all-conditions", label).Score.Value)) }
	require.Contains(t, page, fmt.Sprintf("`zofo` has %s, where `ofo` has %s, `robust-ofo` %s and `droop` %s.", cloudy("zofo"), cloudy("ofo"), cloudy("robust-ofo"), cloudy("droop")))
	require.Contains(t, page, fmt.Sprintf("`zofo` has %s, `robust-ofo` %s and `droop` %s.", regret("zofo"), regret("robust-ofo"), regret("droop")))
	droop := of("live", "droop")
	for _, row := range tracks["live"].Rows {
		require.True(t, row.Told != algorithms.ToldBlackBox || row.Label == "zofo" || row.Days["cloudy"] > droop.Days["cloudy"], row.Label)
	}

	for _, row := range tracks["safe"].Rows {
		require.Equal(t, row.Label == "szo-qq" || row.Label == "lb-sgd", row.Score.Value == 0, row.Label)
		require.True(t, row.Told != algorithms.ToldGreyBox || row.Score.Value > 24, row.Label)
	}
	require.Equal(t, []float64{1, 1, 1}, of("safe", "szo-qq").Reached)
	require.InDelta(t, 8, of("safe", "szo-qq").Safety.Queries.Value/of("safe", "zosqp").Safety.Queries.Value, 1)
	require.Less(t, max(of("safe", "zosqp").Score.Value, of("safe", "ofo").Score.Value), 1.2)

	for _, track := range []string{"exact", "noisy"} {
		require.IsIncreasing(t, []int{of(track, "zobceg").Rank, of(track, "zoceg").Rank, of(track, "zoeg").Rank})
	}
	require.Greater(t, of("exact", "zobceg").Score.Value, 10*of("exact", "zosqp").Score.Value)
	require.Less(t, 2*of("live", "zobceg").Days["clear"], droop.Days["clear"])
	for _, track := range []string{"ideal", "switching", "all-conditions"} {
		require.Greater(t, min(of(track, "zoceg").Rank, of(track, "zoeg").Rank), of(track, "none").Rank)
		require.Greater(t, of(track, "none").Rank, len(tracks[track].Rows)/2, "doing nothing must be a poor choice")
	}
}
