package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/experiment"
)

const regretNote = "Regret: how much more the day cost than the optimum at every moment, with probes included and violations priced. Lower is better."

var liveNote = fmt.Sprintf("Figures are medians over all runs, failed ones too, with 95%% bootstrap intervals. Within limits: steps with every violation under %g.", experiment.NearlyFeasible)

// hasRegret reports whether costs can be given as shares of the optimum.
func hasRegret(problems ...*experiment.Problem) bool {
	return !slices.ContainsFunc(problems, func(p *experiment.Problem) bool { return p.Live.MeanOptimum == nil || *p.Live.MeanOptimum == 0 })
}

const noRegretNote = "The optimum is 0 or unknown, so there is no regret: compare the priced cost, which is the cost plus the price of the violation."

// liveTable ranks the methods of a live group.
func liveTable(group experiment.Group) Table {
	byRegret := hasRegret(group.Problems...)
	table := Table{Title: fmt.Sprintf("%s, %d steps", groupTitle(group), group.Problems[0].Live.Steps), TextColumns: 2, Header: []string{
		"Method", "Told", pick(byRegret, "Regret", "Priced cost"), "Failed", "Mean cost", "Mean violation", "Worst violation", "Within limits", "Solver",
	}}
	if !byRegret {
		table.Notes = []string{noRegretNote}
	}
	type row struct {
		rank  float64
		cells []string
	}
	var rows []row
	for _, series := range group.Methods {
		s := series.Summary()
		live := cmp.Or(s.Live, &experiment.LiveSummary{})
		ranked, format := live.Regret, percent
		if !byRegret {
			ranked, format = live.PricedMean, func(cost *float64) string { return shown("%.4g", cost) }
		}
		rows = append(rows, row{*cmp.Or(ranked.Median, new(math.Inf(1))), []string{
			series.Label, string(series.Knows()), interval(ranked, s.Runs, format), fmt.Sprintf("%d/%d", s.Failed, s.Runs),
			shown("%.4g", live.MeanObjective), shown("%.2g", live.MeanViolation), shown("%.2g", live.WorstViolation),
			percent(&live.FeasibleShare), seconds(s.Timings.SolverSeconds),
		}})
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.rank, b.rank) })
	for _, r := range rows {
		table.Rows = append(table.Rows, r.cells)
	}
	return table
}

// liveRunRows sets a live run's day beside the optimum's.
func liveRunRows(problem *experiment.Problem, run *experiment.Run) (rows [][]string) {
	live, optimum := run.Live, shown("%.4g", problem.Live.MeanOptimum)
	add := func(name, ours, best string) {
		rows = append(rows, []string{name, ours, pick(problem.Live.MeanOptimum == nil, "-", best)})
	}
	add("Mean cost", shown("%.4g", &live.MeanObjective), optimum)
	add("Mean violation"+violationUnit(problem), shown("%.2g", &live.MeanViolation), "0")
	add("Mean cost, violation priced", shown("%.4g", live.PricedMean), optimum)
	if hasRegret(problem) {
		add("Regret", percent(live.Regret), "0%")
	}
	add("Worst violation"+violationUnit(problem), shown("%.2g", &live.WorstViolation), "0")
	add("Steps within limits", percent(&live.FeasibleShare), "100%")
	if problem.Grid() != nil && len(live.Series) > 0 {
		lowest, highest := math.Inf(1), 0.0
		for _, period := range live.Series {
			lowest, highest = min(lowest, period.LowestVmPU), max(highest, period.HighestVmPU)
		}
		add("Voltages (p.u.)", fmt.Sprintf("%.3f to %.3f", lowest, highest), "-")
	}
	return rows
}

func liveRunNotes(problem *experiment.Problem, run *experiment.Run) []string {
	notes := []string{
		"Day       " + dayText(problem) + "; every query is applied to the grid",
		"Regret    " + pick(hasRegret(problem), "the priced cost above the optimum's, as a share of it; lower is better", "none, as the optimum is 0 or unknown: compare the priced cost"),
	}
	limits := ""
	if g := problem.Grid(); g != nil {
		limits = fmt.Sprintf("%g to %g p.u., ", g.LowVmPU, g.HighVmPU)
	}
	notes = append(notes, fmt.Sprintf("Limits    %swith violation priced at %.4g; under %g counts as within", limits, problem.Live.Price, experiment.NearlyFeasible))
	if run.Live.HeldSteps > 0 {
		notes = append(notes, fmt.Sprintf("Held      its last point for %d steps after it stopped", run.Live.HeldSteps))
	}
	switch {
	case run.Live.FailedSteps > 0:
		notes = append(notes, fmt.Sprintf("Unpriced  %d steps had no power flow, and the means leave them out", run.Live.FailedSteps))
	case run.Live.Steps < problem.Live.Steps:
		notes = append(notes, fmt.Sprintf("Unpriced  the run ended after %d steps", run.Live.Steps))
	}
	return notes
}

func dayText(p *experiment.Problem) string {
	return fmt.Sprintf("%s, %s to %s, in %d steps of %g s", p.Live.Profile, clockText(stepSeconds(p, 0)), clockText(stepSeconds(p, float64(p.Live.Steps))), p.Live.Steps, p.Live.IntervalSeconds)
}

var liveColumns = []string{"regret", "priced_mean", "mean_objective", "mean_violation", "worst_violation", "feasible_share"}

func liveCells(l *experiment.LiveScore) []string {
	if l == nil {
		return make([]string, len(liveColumns))
	}
	return []string{exact(l.Regret), exact(l.PricedMean), exact(&l.MeanObjective), exact(&l.MeanViolation), exact(&l.WorstViolation), exact(&l.FeasibleShare)}
}

var liveSummaryColumns = append(slices.Clone(liveColumns), "regret_low", "regret_high")

func liveSummaryCells(l *experiment.LiveSummary) []string {
	if l == nil {
		return make([]string, len(liveSummaryColumns))
	}
	return []string{
		exact(l.Regret.Median), exact(l.PricedMean.Median), exact(l.MeanObjective), exact(l.MeanViolation), exact(l.WorstViolation),
		exact(&l.FeasibleShare), exact(l.Regret.Low), exact(l.Regret.High),
	}
}
