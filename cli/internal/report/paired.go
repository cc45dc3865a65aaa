package report

import (
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/experiment"
)

// mostMethodsInPairs keeps the table short: beyond it, each is set against the first alone.
const mostMethodsInPairs = 4

var pairedFigures = map[string]struct {
	name, format string
	scale        float64
}{
	"regret":          {"regret, points", "%+.1f", 100},
	"priced_mean":     {"priced cost", "%+.3g", 1},
	"stays_solved_at": {"queries to stay solved", "%+.0f", 1},
	"gap":             {"gap, points", "%+.3g", 100},
	"objective":       {"objective", "%+.4g", 1},
}

// pairedTables has one table, or none where no two methods share several runs.
func pairedTables(group experiment.Group) []Table {
	table := Table{
		Title:  "Paired differences: " + groupTitle(group),
		Header: []string{"Method", "Against", "In", "Difference", "Better", "Worse", "Pairs"}, TextColumns: 3, name: "-paired",
		glossary: []string{"A pair is two methods on one instance and day, or with one seed if there is only one. The difference is the median over " +
			"the pairs, in favour of the first method if negative. Its 95% interval is the sign test's, and needs six pairs."},
	}
	intervals := false
	for _, d := range group.Differences() {
		if d.Pairs < 2 || len(group.Methods) > mostMethodsInPairs && d.Against != group.Methods[0].Label {
			continue
		}
		figure := pairedFigures[d.Figure]
		if optimum := group.Problems[0].Reference; d.Figure == "gap" && optimum.Objective == 0 {
			figure.name, figure.scale = "gap", 1
		}
		format := func(value *float64) string {
			if value == nil {
				return "unbounded"
			}
			return fmt.Sprintf(figure.format, figure.scale**value)
		}
		difference := format(d.Median)
		if d.Low != nil || d.High != nil {
			difference, intervals = difference+fmt.Sprintf(" [%s, %s]", format(d.Low), format(d.High)), true
		}
		table.Rows = append(table.Rows, []string{d.Method, d.Against, figure.name, difference, fmt.Sprint(d.Better), fmt.Sprint(d.Worse), fmt.Sprint(d.Pairs)})
	}
	if table.Rows == nil {
		return nil
	}
	// In a paper, the note has what every row would repeat.
	shared := ""
	if first := table.Rows[0]; !slices.ContainsFunc(table.Rows, func(row []string) bool { return row[2] != first[2] || row[6] != first[6] }) {
		table.minor, shared = []string{"In", "Pairs"}, fmt.Sprintf(" of %s pairs (%s)", first[6], first[2])
	}
	table.gist = []string{"Medians" + shared + pick(intervals, ", with 95% sign-test intervals", "") + ". Negative is better."}
	return []Table{table}
}
