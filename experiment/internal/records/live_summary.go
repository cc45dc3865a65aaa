package records

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
)

// LiveSummary has medians over live runs. A run that did not last the day counts as infinitely bad.
type LiveSummary struct {
	Regret         Estimate `json:"regret"`
	PricedMean     Estimate `json:"priced_mean"`
	MeanObjective  *float64 `json:"mean_objective"`
	MeanViolation  *float64 `json:"mean_violation"`
	WorstViolation *float64 `json:"worst_violation"`
	FeasibleShare  float64  `json:"feasible_share"`
}

// liveSummary returns nil for static runs.
func (s Series) liveSummary() *LiveSummary {
	if !slices.ContainsFunc(s.Runs, func(run *Run) bool { return run.Live != nil }) {
		return nil
	}
	across := func(unfinished float64, figure func(*LiveScore) float64) (values []float64) {
		for _, run := range s.Runs {
			if run.Live == nil || run.Failed() || run.Stop == algorithms.StopInterrupted {
				values = append(values, unfinished)
			} else {
				values = append(values, figure(run.Live))
			}
		}
		return values
	}
	worst := math.Inf(1)
	return &LiveSummary{
		Regret:         bootstrap(across(worst, func(l *LiveScore) float64 { return OrInfinity(l.Regret) })),
		PricedMean:     bootstrap(across(worst, func(l *LiveScore) float64 { return OrInfinity(l.PricedMean) })),
		MeanObjective:  IfFinite(median(across(worst, func(l *LiveScore) float64 { return l.MeanObjective }))),
		MeanViolation:  IfFinite(median(across(worst, func(l *LiveScore) float64 { return l.MeanViolation }))),
		WorstViolation: IfFinite(median(across(worst, func(l *LiveScore) float64 { return l.WorstViolation }))),
		FeasibleShare:  median(across(0, func(l *LiveScore) float64 { return l.FeasibleShare })),
	}
}
