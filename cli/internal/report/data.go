package report

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/experiment"
)

// Scripts may count these tables' columns, so new ones go at the end.

// summaryData has the figures of Summaries at full precision.
func summaryData(views []view) Table {
	table := Table{Header: append([]string{
		"problem", "method", "grey_box", "budget", "runs", "solved", "failed",
		"solved_at", "solved_at_low", "solved_at_high", "stays_solved_at", "stays_solved_at_low", "stays_solved_at_high",
		"objective", "gap", "violation", "solver_seconds", "black_box_seconds", "scoring_seconds", "told",
	}, slices.Concat(liveSummaryColumns, gridColumns, []string{"unsafe_queries", "conditions"})...)}
	for _, group := range views {
		for _, series := range group.Methods {
			s := series.Summary()
			table.Rows = append(table.Rows, slices.Concat([]string{
				group.Name, series.Display(), strconv.FormatBool(series.GreyBox), strconv.Itoa(budgetOf(group.Group, series)),
				exact(&s.Runs), exact(&s.Solved), exact(&s.Failed),
				exact(s.SolvedAt.Median), exact(s.SolvedAt.Low), exact(s.SolvedAt.High),
				exact(s.StaysSolvedAt.Median), exact(s.StaysSolvedAt.Low), exact(s.StaysSolvedAt.High),
				exact(s.Objective), exact(s.Gap), exact(s.Violation),
			}, timingCells(s.Timings), []string{string(series.Knows())}, liveSummaryCells(s.Live), gridCells(group.ProblemOf(series.Runs[0]), series.Runs, s.Live),
				[]string{exact(s.UnsafeQueries), conditionsText(group.Problems[0])}))
		}
	}
	return table
}

func runData(views []view) Table {
	table := Table{Header: append([]string{
		"problem", "method", "grey_box", "seed", "settings", "queries", "stop", "error", "solved_at", "stays_solved_at",
		"objective", "gap", "violation", "solver_seconds", "black_box_seconds", "scoring_seconds", "told",
	}, liveColumns...)}
	for _, level := range experiment.Levels() {
		table.Header = append(table.Header, "reached_gap_"+exact(&level.Gap))
	}
	table.Header = slices.Concat(table.Header, gridColumns, []string{"unsafe_queries", "conditions", "instance", "broken_constraint"})
	for _, group := range views {
		for _, series := range group.Methods {
			for _, r := range series.Runs {
				alone := experiment.Series{Entry: r.Entry, Runs: []*experiment.Run{r}}
				alone.Label = series.Label
				levels := make([]string, len(experiment.Levels()))
				for i, reached := range group.ProblemOf(r).Reached(r) {
					if i < len(levels) {
						levels[i] = exact(reached.At)
					}
				}
				table.Rows = append(table.Rows, slices.Concat([]string{
					r.Problem, alone.Display(), strconv.FormatBool(r.GreyBox), strconv.FormatUint(r.Seed, 10), r.Settings.String(),
					exact(&r.Queries), string(r.Stop), r.Error, exact(r.SolvedAt), exact(r.StaysSolvedAt),
					exact(r.Objective), exact(r.Gap), exact(r.Violation),
				}, timingCells(r.Timings), []string{string(r.Knows())}, liveCells(r.Live), levels, gridCells(group.ProblemOf(r), alone.Runs, alone.Summary().Live),
					[]string{exact(r.UnsafeQueries), conditionsText(group.ProblemOf(r)), group.ProblemOf(r).Instance, r.BrokenConstraint}))
			}
		}
	}
	return table
}

func conditionsText(p *experiment.Problem) (text string) {
	for i, c := range p.Under() {
		text += pick(i > 0, ", ", "") + c.String()
	}
	return text
}

func timingCells(t experiment.Timings) []string {
	return []string{exact(&t.SolverSeconds), exact(&t.BlackBoxSeconds), exact(&t.ScoringSeconds)}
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

var gridColumns = []string{
	"curtailed_kwh", "curtailed_share", "reactive_kvarh", "losses_kwh", "outside_seconds", "tap_operations", "capacitor_operations",
	"lowest_vm_pu", "lowest_bus", "highest_vm_pu", "highest_bus", "worst_loading", "worst_loading_element",
	"vmin", "vmax", "limits_fitted", "price", "mean_optimum_error",
}

// gridCells are of one run, or of several whose live summary is given. The limits and the price are the first run's.
func gridCells(p *experiment.Problem, runs []*experiment.Run, live *experiment.LiveSummary) []string {
	l := *cmp.Or(live, &experiment.LiveSummary{})
	for _, run := range runs {
		if p.Live == nil && run.LowestVmPU != nil {
			l.Extremes = experiment.WorstOf(l.Extremes, extremesOf(run.Score))
		}
	}
	cells := []string{
		exact(l.CurtailedKWh), exact(l.CurtailedShare), exact(l.ReactiveKVArh), exact(l.LossesKWh), exact(l.OutsideSeconds), exact(l.TapOperations), exact(l.CapacitorOperations),
		exact(l.LowestVmPU), cmp.Or(l.LowestBusName, exact(l.LowestBusID)), exact(l.HighestVmPU), cmp.Or(l.HighestBusName, exact(l.HighestBusID)),
		exact(l.WorstLoading), l.WorstLoadingElement,
	}
	limits, pricing := make([]string, 3), make([]string, 2)
	if g := p.Grid(); g != nil {
		limits = []string{exact(&g.LowVmPU), exact(&g.HighVmPU), pick(g.LimitsFitted, "true", "")}
	}
	if p.Live != nil {
		pricing = []string{exact(&p.Live.Price), pick(p.Live.MeanOptimumError > 0, exact(&p.Live.MeanOptimumError), "")}
	}
	return slices.Concat(cells, limits, pricing)
}
