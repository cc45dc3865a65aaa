package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/experiment"
)

func staticTable(group experiment.Group) Table {
	problem := group.Problems[0]
	mixed := slices.ContainsFunc(group.Methods, func(s experiment.Series) bool { return s.Budget != 0 })
	table := Table{Title: groupTitle(group) + pick(mixed, ", budgets as named", fmt.Sprintf(", budget %d", problem.Budget)), TextColumns: 1}
	table.Notes = terms(group.Problems)
	table.gist, table.minor = runsGist(group), []string{"To stay solved", "Solver", "Black box", "Scoring"}
	if !anyFailed(group) {
		table.minor = append(table.minor, "Failed")
	}
	table.Header = []string{"Method", "Failed", "Objective"}
	if problem.Reference != nil {
		table.Header = []string{"Method", "Solved", "Failed", "To solve", "To stay solved", "Gap"}
	}
	if safetyMatters(group) {
		table.Header, table.minor = append(table.Header, "Unsafe"), append(table.minor, "Violation"+violationUnit(problem))
		table.Notes = append(table.Notes, "Unsafe: the median number of queries, probes included, that broke a constraint by more than its tolerance.")
	}
	table.Header = append(table.Header, "Violation"+violationUnit(problem), "Solver", "Black box", "Scoring")
	for _, series := range group.Methods {
		if slices.ContainsFunc(series.Runs, scoredAtCheckpoints) {
			table.Notes = append(table.Notes, series.Label+" was scored at checkpoints only, so its counts can be late.")
		}
		s := series.Summary()
		row := []string{series.Display(), fmt.Sprintf("%d/%d", s.Failed, s.Runs), shown("%.7g", s.Objective)}
		if problem.Reference != nil {
			row = []string{
				series.Display(), fmt.Sprintf("%d/%d", s.Solved, s.Runs), strconv.Itoa(s.Failed),
				interval(s.SolvedAt, s.Runs, queriesText), interval(s.StaysSolvedAt, s.Runs, queriesText), gapText(problem, s.Gap),
			}
		}
		if table.Notes = append(table.Notes, brokenNote(series)...); safetyMatters(group) {
			row = append(row, shown("%.0f", s.UnsafeQueries))
		}
		table.Rows = append(table.Rows, append(row, shown("%.2g", s.Violation),
			seconds(s.Timings.SolverSeconds), seconds(s.Timings.BlackBoxSeconds), seconds(s.Timings.ScoringSeconds)))
	}
	return table
}

func anyFailed(group experiment.Group) bool {
	return slices.ContainsFunc(group.Methods, func(s experiment.Series) bool { return slices.ContainsFunc(s.Runs, (*experiment.Run).Failed) })
}

func scoredAtCheckpoints(run *experiment.Run) bool {
	return slices.ContainsFunc(run.Reached, func(r experiment.Reached) bool { return r.Sampled })
}

// safetyMatters reports whether the runs set out to keep every query within the limits.
func safetyMatters(group experiment.Group) bool {
	return slices.ContainsFunc(group.Problems[0].Conditions, func(c experiment.Condition) bool { return c.Name == "start" }) ||
		slices.ContainsFunc(group.Methods, func(s experiment.Series) bool { return s.Algorithm == "szo-qq" || s.Algorithm == "lb-sgd" })
}

// brokenNote names the constraint that most of a method's infeasible results break most.
func brokenNote(series experiment.Series) (notes []string) {
	counts, commonest, total := map[string]int{}, "", 0
	for _, run := range series.Runs {
		if name := run.BrokenConstraint; name != "" {
			if counts[name], total = counts[name]+1, total+1; counts[name] > counts[commonest] {
				commonest = name
			}
		}
	}
	if total == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s ends infeasible in %d of %d runs, %s %s.", series.Label, total, len(series.Runs), pick(len(counts) > 1, "most often on", "on"), commonest)}
}
