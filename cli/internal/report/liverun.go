package report

import (
	"cmp"
	"fmt"

	"github.com/zogrid/zogrid/experiment"
)

// liveRunRows sets a live run's day beside the optimum's.
func liveRunRows(problem *experiment.Problem, run *experiment.Run) (rows [][]string) {
	live, optimum := run.Live, costText(problem.Live.MeanOptimum)
	add := func(name, ours, best string) {
		rows = append(rows, []string{name, ours, pick(problem.Live.MeanOptimum == nil, "-", best)})
	}
	add("Mean cost", costText(&live.MeanObjective), optimum)
	add("Mean violation"+violationUnit(problem), shown("%.2g", &live.MeanViolation), "0")
	if isPriced(problem) {
		add("Mean cost, violation priced", costText(live.PricedMean), optimum)
	}
	if hasRegret(problem) {
		add("Regret", percent(live.Regret), "0%")
	}
	add("Worst violation"+violationUnit(problem), shown("%.2g", &live.WorstViolation), "0")
	add("Steps within limits", percent(&live.FeasibleShare), "100%")
	g := problem.Grid()
	if g == nil {
		return rows
	}
	addKnown := func(name, ours string) {
		if ours != "-" {
			add(name, ours, "-")
		}
	}
	when := func(step *int) string {
		if step == nil {
			return ""
		}
		return ", " + stepText(problem, *step)
	}
	addKnown("Time outside limits", durationText(live.OutsideSeconds))
	if e := (experiment.Series{Runs: []*experiment.Run{run}}).Summary().Live.Extremes; e.LowestVmPU != nil && e.HighestVmPU != nil {
		addKnown("Voltages (p.u.)", fmt.Sprintf("%.3f to %.3f", *e.LowestVmPU, *e.HighestVmPU))
	}
	if live.HighestBusID != nil {
		addKnown("Lowest, at bus and time", cmp.Or(live.LowestBusName, exact(live.LowestBusID))+when(live.LowestStep))
		addKnown("Highest, at bus and time", cmp.Or(live.HighestBusName, exact(live.HighestBusID))+when(live.HighestStep))
	}
	addKnown("Worst loading", loadingText(live.WorstLoading, live.WorstLoadingElement)+when(live.WorstLoadingStep))
	addKnown(pick(problem.Plant.Solar, "Solar", "Load")+" curtailed (kWh)", amountText(live.CurtailedKWh))
	addKnown("Its share", shareText(live.CurtailedShare))
	addKnown("Reactive energy (kVArh)", amountText(live.ReactiveKVArh))
	addKnown("Losses (kWh)", amountText(live.LossesKWh))
	addKnown("Tap operations", pick(hasControls(g, false), cmp.Or(exact(live.TapOperations), "-"), "-"))
	addKnown("Capacitor operations", pick(hasControls(g, true), cmp.Or(exact(live.CapacitorOperations), "-"), "-"))
	return rows
}

func liveRunNotes(problem *experiment.Problem, run *experiment.Run) []string {
	notes := []string{"Day       " + dayText(problem) + "; every query is applied to the grid"}
	note := func(heading, text string) {
		if text != "" {
			notes = append(notes, fmt.Sprintf("%-10s%s", heading, text))
		}
	}
	note("Solar", plantsText(problem))
	note("Switching", switchingsText(problem))
	switch {
	case hasRegret(problem):
		note("Regret", "the priced cost above the optimum's, as a share of it; lower is better")
	case isPriced(problem):
		note("Regret", "none, as the optimum is 0 or unknown: compare the priced cost")
	default:
		note("Regret", "none, as violation was priced at 0: run again with -price above 0")
	}
	note("Uncertain", optimumDoubt(problem))
	limits := limitsText(problem)
	note("Limits", fmt.Sprintf("%swith violation priced at %.4g; under %g counts as within", pick(limits == "", "", limits+", "), problem.Live.Price, experiment.NearlyFeasible))
	note("Price", pick(problem.Live.PriceIsOfRelief, reliefText, ""))
	if run.Live.HeldSteps > 0 {
		note("Held", fmt.Sprintf("its last point for %d steps after it stopped", run.Live.HeldSteps))
	}
	switch {
	case run.Live.FailedSteps > 0:
		note("Unpriced", fmt.Sprintf("%d steps had no power flow, and the means leave them out", run.Live.FailedSteps))
	case run.Live.Steps < problem.Live.Steps:
		note("Unpriced", fmt.Sprintf("the run ended after %d steps", run.Live.Steps))
	}
	return notes
}

func dayText(p *experiment.Problem) string {
	return fmt.Sprintf("%s, %s to %s, in %d steps of %g s", p.Live.Profile, stepText(p, 0), stepText(p, p.Live.Steps), p.Live.Steps, p.Live.IntervalSeconds)
}
