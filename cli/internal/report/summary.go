package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

var staticNotes = []string{
	fmt.Sprintf("Solved: gap at most %g%% and every constraint within its tolerance, together.", 100*scenarios.GapTolerance),
	"Queries are medians over all runs, failed ones too, with 95% bootstrap intervals.",
	"Gap and violation are medians at the end. Times are means per run.",
}

var toldNotes = map[algorithms.Told]string{
	algorithms.ToldGreyBox: "Grey box: told the costs, and sees the measurements.",
	algorithms.ToldModel:   "Model: a grey box that is also told the grid's sensitivities.",
	algorithms.ToldLocal:   "Local: each site acts on its own voltage alone.",
}

// explainTold says what the marks on some methods mean.
func explainTold(entries []experiment.Entry) []string {
	var notes []string
	for _, entry := range entries {
		if note := toldNotes[entry.Knows()]; note != "" && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	if notes == nil {
		return nil
	}
	return []string{strings.Join(notes, " ") + " Any other is a black box, and sees only the values."}
}

func entriesOf(group experiment.Group) (entries []experiment.Entry) {
	for _, series := range group.Methods {
		entries = append(entries, series.Entry)
	}
	return entries
}

// columnNotes explain the tables of some groups.
func columnNotes(views ...view) (notes []string) {
	if slices.ContainsFunc(views, func(v view) bool { return v.Problems[0].Live == nil }) {
		notes = append(notes, staticNotes...)
	}
	if slices.ContainsFunc(views, func(v view) bool { return v.Problems[0].Live != nil && hasRegret(v.Problems...) }) {
		notes = append(notes, regretNote)
	}
	if slices.ContainsFunc(views, func(v view) bool { return v.Problems[0].Live != nil }) {
		notes = append(notes, liveNote)
	}
	var entries []experiment.Entry
	for _, v := range views {
		entries = append(entries, entriesOf(v.Group)...)
	}
	return append(notes, explainTold(entries)...)
}

// Summaries returns the tables of statistics of each group. The last explains the columns of all.
func Summaries(results *experiment.Results) []Table { return Selection{}.Summaries(results) }

// Summaries is [Summaries] for the chosen methods.
func (s Selection) Summaries(results *experiment.Results) (tables []Table) {
	views := s.views(results)
	for _, v := range views {
		tables = append(tables, groupTables(v)...)
	}
	var glossary []string
	for i := range tables {
		for _, note := range tables[i].glossary {
			if !slices.Contains(glossary, note) {
				glossary = append(glossary, note)
			}
		}
		if tables[i].glossary = nil; i == len(tables)-1 {
			tables[i].glossary = append(columnNotes(views...), glossary...)
		}
	}
	return tables
}

func groupTables(v view) []Table {
	switch problem := v.Problems[0]; {
	case problem.Live != nil && problem.Grid() != nil:
		return []Table{liveTable(v), gridTable(v)}
	case problem.Live != nil:
		return []Table{liveTable(v)}
	case isEquipped(problem.Grid()):
		return []Table{staticTable(v.Group), staticGridTable(v)}
	}
	return []Table{staticTable(v.Group)}
}

// runsGist says in a paper what the figures of a table are.
func runsGist(group experiment.Group) []string {
	runs := len(slices.MaxFunc(group.Methods, func(a, b experiment.Series) int { return len(a.Runs) - len(b.Runs) }).Runs)
	return []string{pick(runs == 1, "One run of each method.", fmt.Sprintf("Medians of %d runs, with 95%% bootstrap intervals.", runs))}
}

func groupTitle(group experiment.Group) string {
	return fmt.Sprintf("%s (%s)", group.Name, pick(len(group.Problems) > 1, fmt.Sprintf("%d instances", len(group.Problems)), instanceName(group.Problems[0])))
}

func budgetOf(group experiment.Group, series experiment.Series) int {
	return cmp.Or(series.Budget, group.Problems[0].Budget)
}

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

func queriesText(count *float64) string { return pick(count == nil, "never", shown("%.0f", count)) }

func interval(e experiment.Estimate, runs int, format func(*float64) string) string {
	if e.Low == nil || runs == 1 {
		return format(e.Median)
	}
	return fmt.Sprintf("%s [%s, %s]", format(e.Median), format(e.Low), format(e.High))
}
