package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/suite"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/version"
)

// RankingTables has a table for each track. The last has the notes.
func RankingTables(board suite.Board) (tables []Table) {
	for _, ranking := range board.Tracks {
		table := rankingTable(ranking)
		table.Notes = rankingLimits(ranking)
		tables = append(tables, table)
	}
	tables[len(tables)-1].glossary = rankingNotes(board.Tracks...)
	return tables
}

// NewRanking makes the report of a board.
func NewRanking(board suite.Board) *Document {
	d := &Document{Title: "Ranking on the suite " + board.Suite, Notes: board.Unranked, data: map[string]Table{"summary.csv": rankingData(board)}}
	d.origin = fmt.Sprintf("Ranked by zogrid %s on the suite %s, which fixes the problems, the budgets and the seeds.", version.String(), board.Suite)
	for _, ranking := range board.Tracks {
		table := rankingTable(ranking)
		table.name, table.Notes, table.glossary = ranking.Track, rankingLimits(ranking), rankingNotes(ranking)
		s := &section{Title: "The " + ranking.Track + " track", Tables: []Table{table}}
		s.add(ranking.Track, rankingProfile(ranking))
		d.sections = append(d.sections, s)
	}
	return d
}

// yardstick is the built-in method that a track's table shows duels with, where the user entered none.
func yardstick(track string) string { return pick(track == suite.Live, "droop", "zobceg") }

// rivals are the methods whose duels get a column.
func rivals(ranking suite.Ranking) (labels []string) {
	const mostColumns = 3
	for _, row := range ranking.Rows {
		if !row.BuiltIn {
			labels = append(labels, row.Label)
		}
	}
	if labels == nil {
		return []string{yardstick(ranking.Track)}
	}
	return labels[:min(len(labels), mostColumns)]
}

func rankingTable(ranking suite.Ranking) Table {
	table := Table{Title: fmt.Sprintf("%s, %s track: %d problems", suite.Name, ranking.Track, ranking.Problems), TextColumns: 3}
	table.Header = []string{"Rank", "Method", "Told", "Regret"}
	live, format := ranking.Track == suite.Live, percent
	if live {
		for _, day := range suite.Days() {
			table.Header = append(table.Header, "If "+day)
		}
	} else {
		table.Header[3], format = "Queries", queriesText
		for _, level := range experiment.Levels() {
			table.Header = append(table.Header, "To "+percent(&level.Gap))
		}
		table.Header = append(table.Header, "Final error")
	}
	table.Header = append(table.Header, "Wins")
	for _, rival := range rivals(ranking) {
		table.Header = append(table.Header, "Against "+shorten(rival, 24))
	}
	table.minor = table.Header[4:]
	table.gist = []string{pick(live, "Regret is from the geometric mean of the cost over the optimum.", "Queries are a geometric mean.") + " Brackets hold 95% bootstrap intervals."}
	for _, row := range ranking.Rows {
		score := experiment.Estimate{Median: &row.Score.Value, Low: &row.Score.Low, High: &row.Score.High}
		cells := []string{
			strconv.Itoa(row.Rank) + pick(row.BuiltIn, "", " >"),
			row.Label + pick(row.Outside != "", " (outside: "+row.Outside+")", "") + pick(row.Failed > 0, fmt.Sprintf(" (%d failed)", row.Failed), ""),
			string(row.Told), interval(score, ranking.Problems, format),
		}
		for _, share := range row.Reached {
			cells = append(cells, fmt.Sprintf("%.0f", share*float64(ranking.Problems)))
		}
		if live {
			for _, day := range suite.Days() {
				cells = append(cells, percent(new(row.Days[day])))
			}
		} else {
			cells = append(cells, pick(*cmp.Or(row.Error, new(1.0)) < 1e-5, "<0.001%", percent(row.Error)))
		}
		cells = append(cells, fmt.Sprintf("%.0f%%", 100*row.Wins))
		for _, rival := range rivals(ranking) {
			duels, met := row.Against[rival]
			cells = append(cells, pick(met, fmt.Sprintf("%d-%d", duels.Won, duels.Lost), ""))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

func rankingLimits(ranking suite.Ranking) []string {
	var parts []string
	for _, l := range ranking.Limits {
		parts = append(parts, fmt.Sprintf("%g to %g p.u. in %s", l.LowVmPU, l.HighVmPU, l.Scenario))
	}
	return []string{"Limits: " + strings.Join(parts, ", ") + "."}
}

func rankingNotes(rankings ...suite.Ranking) (notes []string) {
	if slices.ContainsFunc(rankings, func(r suite.Ranking) bool { return r.Track != suite.Live }) {
		notes = append(notes,
			fmt.Sprintf("Queries: the geometric mean to gaps of %s, with a miss counted as %d. To 10%%: the problems on which that gap was reached.", levelsText(), suite.MissCharge),
			"Final error: the median of the last gap plus the priced violation.")
	}
	if slices.ContainsFunc(rankings, func(r suite.Ranking) bool { return r.Track == suite.Live }) {
		notes = append(notes, "Regret: how much more a day cost than the optimum, with probes included and violations priced; from the geometric mean of that ratio.")
	}
	notes = append(notes, "Brackets hold 95% bootstrap intervals. Wins: its share of all duels, problem by problem. Against: the row's wins and losses.")
	var entries []experiment.Entry
	for _, ranking := range rankings {
		for _, row := range ranking.Rows {
			entries = append(entries, standingEntry(row))
		}
	}
	return append(notes, explainTold(entries)...)
}

func standingEntry(row suite.Standing) experiment.Entry {
	return experiment.Entry{Algorithm: row.Algorithm, Label: row.Label, Told: row.Told}
}

// rankingProfile draws the leaders, the yardstick and the user's methods: all would be a tangle.
func rankingProfile(ranking suite.Ranking) *Figure {
	const leaders = 7
	var entries []experiment.Entry
	var costs [][]float64
	for place, row := range ranking.Rows {
		if place >= leaders && row.BuiltIn && row.Label != yardstick(ranking.Track) {
			continue
		}
		var cost []float64
		for _, outcome := range row.Outcomes {
			for _, queries := range outcome.Reached {
				cost = append(cost, queriesOrNever(queries))
			}
		}
		entries, costs = append(entries, standingEntry(row)), append(costs, cost)
	}
	if len(slices.Concat(costs...)) == 0 {
		return nil
	}
	return profileFigure(fmt.Sprintf("%s, %s track: the leaders", suite.Name, ranking.Track), "Queries", costs, methodStyles(entries), suite.StaticBudget)
}

func rankingData(board suite.Board) Table {
	table := Table{Header: []string{"suite", "track", "rank", "method", "told", "built_in", "score", "score_low", "score_high", "error", "failed", "wins", "outside"}}
	for _, ranking := range board.Tracks {
		for _, row := range ranking.Rows {
			table.Rows = append(table.Rows, []string{
				board.Suite, ranking.Track, exact(&row.Rank), row.Label, string(row.Told), strconv.FormatBool(row.BuiltIn),
				exact(&row.Score.Value), exact(&row.Score.Low), exact(&row.Score.High), exact(row.Error), exact(&row.Failed), exact(&row.Wins), row.Outside,
			})
		}
	}
	return table
}
