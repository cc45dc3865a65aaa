package report

import (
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

// rivals are the methods whose duels get a column.
func rivals(ranking suite.Ranking) (labels []string) {
	const mostColumns = 3
	for _, row := range ranking.Rows {
		if !row.BuiltIn {
			labels = append(labels, row.Label)
		}
	}
	if labels == nil {
		return []string{ranking.Yardstick}
	}
	return labels[:min(len(labels), mostColumns)]
}

func rankingTable(ranking suite.Ranking) Table {
	table := Table{Title: fmt.Sprintf("%s, %s track: %d problems", ranking.Suite, ranking.Track, ranking.Problems), TextColumns: 3}
	table.Header = []string{"Rank", "Method", "Told"}
	columns := rankingColumns(ranking)
	for _, column := range columns {
		table.Header = append(table.Header, column.heading)
	}
	if table.minor = table.Header[4:]; ranking.RankedBy == suite.UnsafeQueries {
		table.minor = table.minor[1:] // its queries rank too
	}
	table.gist = []string{map[suite.Measure]string{
		suite.Queries:       "Queries are a geometric mean.",
		suite.Regret:        "Regret is from the geometric mean of the cost over the optimum.",
		suite.UnsafeQueries: "Both counts are geometric means. A run that never came within 10% counts as unsafe throughout.",
	}[ranking.RankedBy] + " Brackets hold 95% bootstrap intervals."}
	for i, row := range ranking.Rows {
		if !row.BuiltIn {
			table.marked = append(table.marked, i)
		}
		cells := []string{
			strconv.Itoa(row.Rank) + pick(row.BuiltIn, "", rowMark),
			row.Label + pick(row.Outside != "", " (outside: "+row.Outside+")", "") + pick(row.Failed > 0, fmt.Sprintf(" (%d failed)", row.Failed), ""),
			string(row.Told),
		}
		for _, column := range columns {
			cells = append(cells, column.cell(row))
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
	rated := slices.ContainsFunc(ranking.Limits, func(l suite.VoltageLimits) bool { return l.Scenario == "der" })
	notes := []string{"Limits: " + strings.Join(parts, ", ") + pick(rated, ", and loadings up to 100%.", ".")}
	if slices.Contains(ranking.Feeders, "ieee123") {
		notes = append(notes, "On ieee123 the reference is a controller that knows the present moment, and is no bound.")
	}
	return notes
}

func rankingNotes(rankings ...suite.Ranking) (notes []string) {
	ranks := func(measure suite.Measure) bool {
		return slices.ContainsFunc(rankings, func(r suite.Ranking) bool { return r.RankedBy == measure })
	}
	if ranks(suite.UnsafeQueries) {
		notes = append(notes, fmt.Sprintf("Unsafe: the queries that broke a limit; from the geometric mean of 1 more. A run that failed, or never came within 10%%, counts as %d. "+
			"Safe runs: those that count as 0.", suite.StaticBudget))
	}
	if ranks(suite.Queries) || ranks(suite.UnsafeQueries) {
		notes = append(notes,
			fmt.Sprintf("Queries: the geometric mean to gaps of %s, with a miss counted as %d. To 10%%: the problems on which that gap was reached.", levelsText(), suite.MissCharge))
	}
	if ranks(suite.Queries) {
		notes = append(notes, "Final error: the median of the last gap plus the priced violation.")
	}
	if ranks(suite.Regret) {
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
		if place >= leaders && row.BuiltIn && row.Label != ranking.Yardstick {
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
	return profileFigure(fmt.Sprintf("%s, %s track: the leaders", ranking.Suite, ranking.Track), "Queries", costs, methodStyles(entries), suite.StaticBudget)
}

func rankingData(board suite.Board) Table {
	table := Table{Header: []string{"suite", "track", "rank", "method", "told", "built_in", "score", "score_low", "score_high", "error", "failed", "wins", "outside"}}
	safe := slices.ContainsFunc(board.Tracks, func(r suite.Ranking) bool { return r.RankedBy == suite.UnsafeQueries })
	if safe {
		table.Header = append(table.Header, "queries", "safe_runs")
	}
	for _, ranking := range board.Tracks {
		for _, row := range ranking.Rows {
			cells := []string{
				board.Suite, ranking.Track, exact(&row.Rank), row.Label, string(row.Told), strconv.FormatBool(row.BuiltIn),
				exact(&row.Score.Value), exact(&row.Score.Low), exact(&row.Score.High), exact(row.Error), exact(&row.Failed), exact(&row.Wins), row.Outside,
			}
			if row.Safety != nil {
				cells = append(cells, exact(&row.Safety.Queries.Value), exact(&row.Safety.SafeRuns))
			} else if safe {
				cells = append(cells, "", "")
			}
			table.Rows = append(table.Rows, cells)
		}
	}
	return table
}
