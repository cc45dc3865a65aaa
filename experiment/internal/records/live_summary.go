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
	// These are nil if a run lacks them.
	OutsideSeconds *float64 `json:"outside_seconds,omitempty"`
	Energies
	TapOperations       *float64 `json:"tap_operations,omitempty"`
	CapacitorOperations *float64 `json:"capacitor_operations,omitempty"`
	// Extremes are not medians, but the worst of all the runs.
	Extremes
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
	kept := func(figure func(*LiveScore) float64) *float64 {
		if slices.ContainsFunc(across(0, figure), func(value float64) bool { return value == worst }) {
			return nil
		}
		return IfFinite(median(across(worst, figure)))
	}
	return &LiveSummary{
		Regret:         bootstrap(across(worst, func(l *LiveScore) float64 { return OrInfinity(l.Regret) })),
		PricedMean:     bootstrap(across(worst, func(l *LiveScore) float64 { return OrInfinity(l.PricedMean) })),
		MeanObjective:  IfFinite(median(across(worst, func(l *LiveScore) float64 { return l.MeanObjective }))),
		MeanViolation:  IfFinite(median(across(worst, func(l *LiveScore) float64 { return l.MeanViolation }))),
		WorstViolation: IfFinite(median(across(worst, func(l *LiveScore) float64 { return l.WorstViolation }))),
		FeasibleShare:  median(across(0, func(l *LiveScore) float64 { return l.FeasibleShare })),
		OutsideSeconds: kept(func(l *LiveScore) float64 { return OrInfinity(l.OutsideSeconds) }),
		Energies: Energies{
			CurtailedKWh:   kept(func(l *LiveScore) float64 { return OrInfinity(l.CurtailedKWh) }),
			CurtailedShare: kept(func(l *LiveScore) float64 { return OrInfinity(l.CurtailedShare) }),
			ReactiveKVArh:  kept(func(l *LiveScore) float64 { return OrInfinity(l.ReactiveKVArh) }),
			LossesKWh:      kept(func(l *LiveScore) float64 { return OrInfinity(l.LossesKWh) }),
		},
		TapOperations:       kept(func(l *LiveScore) float64 { return OrInfinity(l.TapOperations) }),
		CapacitorOperations: kept(func(l *LiveScore) float64 { return OrInfinity(l.CapacitorOperations) }),
		Extremes:            extremesOf(s.Runs),
	}
}

// extremesOf also serves runs that were stored with only their periods' voltages, which have no places.
func extremesOf(runs []*Run) (all Extremes) {
	for _, run := range runs {
		if run.Live == nil {
			continue
		}
		all = WorstOf(all, run.Live.Extremes)
		for _, period := range run.Live.Series {
			if period.HighestVmPU > 0 {
				all = WorstOf(all, Extremes{LowestVmPU: new(period.LowestVmPU), HighestVmPU: new(period.HighestVmPU)})
			}
		}
	}
	return all
}

// WorstOf returns the worse of each extreme, with its place.
func WorstOf(e, by Extremes) Extremes {
	if by.LowestVmPU != nil && (e.LowestVmPU == nil || *by.LowestVmPU < *e.LowestVmPU) {
		e.LowestVmPU, e.LowestBusID, e.LowestBusName, e.LowestStep = by.LowestVmPU, by.LowestBusID, by.LowestBusName, by.LowestStep
	}
	if by.HighestVmPU != nil && (e.HighestVmPU == nil || *by.HighestVmPU > *e.HighestVmPU) {
		e.HighestVmPU, e.HighestBusID, e.HighestBusName, e.HighestStep = by.HighestVmPU, by.HighestBusID, by.HighestBusName, by.HighestStep
	}
	if by.WorstLoading != nil && (e.WorstLoading == nil || *by.WorstLoading > *e.WorstLoading) {
		e.WorstLoading, e.WorstLoadingElement, e.WorstLoadingStep = by.WorstLoading, by.WorstLoadingElement, by.WorstLoadingStep
	}
	return e
}
