package report

import (
	"cmp"
	"fmt"

	"github.com/zogrid/zogrid/experiment"
)

// TunedSettings lists the outcome of a tuning, whose problems are all static or all live.
func TunedSettings(tuned []experiment.Tuned) Table {
	table := Table{
		Header: []string{"Problem", "Method", "Best settings", "Trials", "Solved", "To stay solved", "Gap", "Violation", "Fresh runs: start", "winner"},
		Notes: []string{
			"The middle columns are from the tuning seeds, and flatter the settings. Report a comparison on other seeds.",
			"The last two are medians on runs that the search never saw. A winner that fails this check gives way to the start.",
		},
		TextColumns: 3,
	}
	for _, t := range tuned {
		s := t.Summary
		row := []string{t.Group, t.Display(), cmp.Or(t.Settings.String(), "its own"), pick(t.Trials == 0, "nothing to tune", exact(&t.Trials))}
		if s.Live != nil {
			table.Header = []string{"Problem", "Method", "Best settings", "Trials", "Regret", "Fresh runs: start", "winner"}
			row = append(row, tunedStanding(s))
		} else {
			row = append(row, fmt.Sprintf("%d/%d", s.Solved, s.Runs), shown("%.0f", s.StaysSolvedAt.Median), percent(s.Gap), shown("%.2g", s.Violation))
		}
		if t.Check == nil {
			row = append(row, "", "")
		} else {
			row = append(row, tunedStanding(t.Check.Start), tunedStanding(t.Check.Winner))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// tunedStanding is the one figure that says most of a summary.
func tunedStanding(s experiment.Summary) string {
	switch {
	case s.Failed > 0 && s.Failed == s.Runs:
		return "failed"
	case s.Live != nil && s.Live.Regret.Median != nil:
		return percent(s.Live.Regret.Median)
	case s.Live != nil:
		return "cost " + shown("%.4g", s.Live.PricedMean.Median)
	case s.StaysSolvedAt.Median != nil:
		return shown("%.0f queries", s.StaysSolvedAt.Median)
	case s.Gap != nil:
		return "gap " + percent(s.Gap)
	}
	return shown("%.4g", s.Objective)
}
