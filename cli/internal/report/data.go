package report

import (
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/experiment"
)

// Scripts may count these tables' columns, so new ones go at the end.

// summaryData has the figures of Summaries at full precision.
func summaryData(groups []experiment.Group) Table {
	table := Table{Header: append([]string{
		"problem", "method", "grey_box", "budget", "runs", "solved", "failed",
		"solved_at", "solved_at_low", "solved_at_high", "stays_solved_at", "stays_solved_at_low", "stays_solved_at_high",
		"objective", "gap", "violation", "solver_seconds", "black_box_seconds", "scoring_seconds", "told",
	}, liveSummaryColumns...)}
	for _, group := range groups {
		for _, series := range group.Methods {
			s := series.Summary()
			table.Rows = append(table.Rows, slices.Concat([]string{
				group.Name, series.Display(), strconv.FormatBool(series.GreyBox), strconv.Itoa(budgetOf(group, series)),
				exact(&s.Runs), exact(&s.Solved), exact(&s.Failed),
				exact(s.SolvedAt.Median), exact(s.SolvedAt.Low), exact(s.SolvedAt.High),
				exact(s.StaysSolvedAt.Median), exact(s.StaysSolvedAt.Low), exact(s.StaysSolvedAt.High),
				exact(s.Objective), exact(s.Gap), exact(s.Violation),
			}, timingCells(s.Timings), []string{string(series.Knows())}, liveSummaryCells(s.Live)))
		}
	}
	return table
}

func runData(groups []experiment.Group) Table {
	table := Table{Header: append([]string{
		"problem", "method", "grey_box", "seed", "settings", "queries", "stop", "error", "solved_at", "stays_solved_at",
		"objective", "gap", "violation", "solver_seconds", "black_box_seconds", "scoring_seconds", "told",
	}, liveColumns...)}
	for _, level := range experiment.Levels() {
		table.Header = append(table.Header, "reached_gap_"+exact(&level.Gap))
	}
	for _, group := range groups {
		for _, series := range group.Methods {
			for _, r := range series.Runs {
				levels := make([]string, len(experiment.Levels()))
				for i, reached := range group.ProblemOf(r).Reached(r) {
					if i < len(levels) {
						levels[i] = exact(reached.At)
					}
				}
				table.Rows = append(table.Rows, slices.Concat([]string{
					r.Problem, r.Display(), strconv.FormatBool(r.GreyBox), strconv.FormatUint(r.Seed, 10), r.Settings.String(),
					exact(&r.Queries), string(r.Stop), r.Error, exact(r.SolvedAt), exact(r.StaysSolvedAt),
					exact(r.Objective), exact(r.Gap), exact(r.Violation),
				}, timingCells(r.Timings), []string{string(r.Knows())}, liveCells(r.Live), levels))
			}
		}
	}
	return table
}

func timingCells(t experiment.Timings) []string {
	return []string{exact(&t.SolverSeconds), exact(&t.BlackBoxSeconds), exact(&t.ScoringSeconds)}
}
