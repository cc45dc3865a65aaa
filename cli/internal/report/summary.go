package report

import (
	"fmt"
	"strconv"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

var summaryNotes = []string{
	fmt.Sprintf("Solved: gap at most %g%% and every constraint within its tolerance, together.", 100*scenarios.GapTolerance),
	"Queries are medians over all runs, failed ones too, with 95% bootstrap intervals.",
	"Gap and violation are medians at the end. Times are means per run.",
}

// Summaries returns one table of statistics per group. The last has the notes.
func Summaries(results *experiment.Results) (tables []Table) {
	for _, group := range results.Groups() {
		tables = append(tables, summaryTable(group))
	}
	if len(tables) > 0 {
		tables[len(tables)-1].Notes = summaryNotes
	}
	return tables
}

func summaryTable(group experiment.Group) Table {
	problem := group.Problems[0]
	instance := instanceName(problem)
	if len(group.Problems) > 1 {
		instance = fmt.Sprintf("%d instances", len(group.Problems))
	}
	table := Table{Title: fmt.Sprintf("%s (%s), budget %d", group.Name, instance, problem.Budget), TextColumns: 1}
	table.Header = []string{"Method", "Failed", "Objective"}
	if problem.Reference != nil {
		table.Header = []string{"Method", "Solved", "Failed", "To solve", "To stay solved", "Gap"}
	}
	table.Header = append(table.Header, "Violation"+violationUnit(problem), "Solver", "Black box", "Scoring")
	for _, series := range group.Methods {
		s := series.Summary()
		row := []string{series.Display(), fmt.Sprintf("%d/%d", s.Failed, s.Runs), shown("%.7g", s.Objective)}
		if problem.Reference != nil {
			row = []string{
				series.Display(), fmt.Sprintf("%d/%d", s.Solved, s.Runs), strconv.Itoa(s.Failed),
				interval(s.SolvedAt, s.Runs), interval(s.StaysSolvedAt, s.Runs), gapText(problem, s.Gap),
			}
		}
		table.Rows = append(table.Rows, append(row, shown("%.2g", s.Violation),
			seconds(s.Timings.SolverSeconds), seconds(s.Timings.BlackBoxSeconds), seconds(s.Timings.ScoringSeconds)))
	}
	return table
}

func interval(e experiment.Estimate, runs int) string {
	count := func(value *float64) string { return pick(value == nil, "never", shown("%.0f", value)) }
	if e.Low == nil || runs == 1 {
		return count(e.Median)
	}
	return fmt.Sprintf("%s [%s, %s]", count(e.Median), count(e.Low), count(e.High))
}

// summaryData has the figures of Summaries at full precision.
func summaryData(groups []experiment.Group) Table {
	table := Table{Header: []string{
		"problem", "method", "grey_box", "budget", "runs", "solved", "failed",
		"solved_at", "solved_at_low", "solved_at_high", "stays_solved_at", "stays_solved_at_low", "stays_solved_at_high",
		"objective", "gap", "violation", "solver_seconds", "black_box_seconds", "scoring_seconds",
	}}
	for _, group := range groups {
		for _, series := range group.Methods {
			s := series.Summary()
			table.Rows = append(table.Rows, append([]string{
				group.Name, series.Display(), strconv.FormatBool(series.GreyBox), exact(&group.Problems[0].Budget),
				exact(&s.Runs), exact(&s.Solved), exact(&s.Failed),
				exact(s.SolvedAt.Median), exact(s.SolvedAt.Low), exact(s.SolvedAt.High),
				exact(s.StaysSolvedAt.Median), exact(s.StaysSolvedAt.Low), exact(s.StaysSolvedAt.High),
				exact(s.Objective), exact(s.Gap), exact(s.Violation),
			}, timingCells(s.Timings)...))
		}
	}
	return table
}

func runData(groups []experiment.Group) Table {
	table := Table{Header: []string{
		"problem", "method", "grey_box", "seed", "settings", "queries", "stop", "error", "solved_at", "stays_solved_at",
		"objective", "gap", "violation", "solver_seconds", "black_box_seconds", "scoring_seconds",
	}}
	for _, group := range groups {
		for _, series := range group.Methods {
			for _, r := range series.Runs {
				table.Rows = append(table.Rows, append([]string{
					r.Problem, r.Display(), strconv.FormatBool(r.GreyBox), strconv.FormatUint(r.Seed, 10), r.Settings.String(),
					exact(&r.Queries), string(r.Stop), r.Error, exact(r.SolvedAt), exact(r.StaysSolvedAt),
					exact(r.Objective), exact(r.Gap), exact(r.Violation),
				}, timingCells(r.Timings)...))
			}
		}
	}
	return table
}

func timingCells(t experiment.Timings) []string {
	return []string{exact(&t.SolverSeconds), exact(&t.BlackBoxSeconds), exact(&t.ScoringSeconds)}
}

// TunedTable lists the outcome of a tuning.
func TunedTable(tuned []experiment.Tuned) Table {
	table := Table{
		Header: []string{"Problem", "Method", "Best settings", "Trials", "Solved", "To stay solved", "Gap", "Violation"}, TextColumns: 3,
		Notes: []string{"These figures are from the tuning seeds, and flatter the settings. Report a comparison on other seeds."},
	}
	for _, t := range tuned {
		s := t.Summary
		table.Rows = append(table.Rows, []string{
			t.Group, t.Display(), t.Settings.String(), pick(t.Trials == 0, "nothing to tune", exact(&t.Trials)),
			fmt.Sprintf("%d/%d", s.Solved, s.Runs), shown("%.0f", s.StaysSolvedAt.Median), percent(s.Gap), shown("%.2g", s.Violation),
		})
	}
	return table
}
