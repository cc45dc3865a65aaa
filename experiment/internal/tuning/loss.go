package tuning

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// liveLoss is the log of 1 + regret, so that a day with little to do does not
// outweigh the others. Without a regret it is the priced mean.
func liveLoss(live *records.LiveScore) float64 {
	if live.Regret != nil && *live.Regret > -1 {
		return math.Log1p(*live.Regret)
	}
	return records.OrInfinity(live.PricedMean)
}

// farWorse reports whether one run's loss is beyond another's by more than chance
// explains: twice the distance from solved, or twice the priced cost. A run that
// stays solved is never far worse, and losses that are not logarithms are not judged.
func farWorse(run *records.Run, loss, than float64, budget int) bool {
	switch {
	case math.IsInf(loss, 1):
		return !math.IsInf(than, 1)
	case run.Live != nil:
		return run.Live.Regret != nil && loss > than+math.Ln2
	}
	return run.Gap != nil && loss > max(than, math.Log(float64(budget)))+math.Ln2
}

// loss is the log of the queries needed to stay solved. A run that is not solved for
// its whole second half is charged its budget times its mean distance from solved
// there, so that the search has a slope to follow, and a lucky last iterate earns nothing.
func loss(run *records.Run, scenario *scenarios.Scenario, budget int) float64 {
	if run.Failed() {
		return math.Inf(1)
	}
	if run.Live != nil {
		return liveLoss(run.Live)
	}
	late := slices.IndexFunc(run.Trace, func(s records.Sample) bool { return s.Queries >= budget/2 })
	if late < 0 {
		late = len(run.Trace) - 1
	}
	var objective, gap, violation float64
	for _, sample := range run.Trace[late:] {
		share := 1 / float64(len(run.Trace)-late)
		objective, violation = objective+share*sample.Objective, violation+share*sample.Violation
		if scenario.Reference != nil {
			gap += share * scenario.Reference.Gap(sample.Objective)
		}
	}
	if scenario.Reference == nil {
		return objective + cmp.Or(run.Settings.DualCap, algorithms.DefaultDualCap)*violation
	}
	if run.StaysSolvedAt != nil && *run.StaysSolvedAt <= budget/2 {
		return math.Log(float64(1 + *run.StaysSolvedAt))
	}
	distance := gap / scenarios.GapTolerance
	if violation > 0 {
		distance += violation / violationWorthTolerance(scenario)
	}
	return math.Log(float64(budget) * max(1, distance))
}

// violationWorthTolerance is the violation that lowers the objective by the gap's
// tolerance, at the multipliers' price; without a price, a small multiple of its own.
func violationWorthTolerance(s *scenarios.Scenario) float64 {
	var price float64
	for _, multiplier := range s.Reference.Y {
		price += multiplier
	}
	if price == 0 || s.Reference.Objective == 0 {
		return 10 * s.Tolerance(0)
	}
	return scenarios.GapTolerance * math.Abs(s.Reference.Objective) / price
}

// objection says why a trial does not beat the start on the same runs, or is "" if it does.
func (t trial) objection(start trial, budget int) string {
	// A program may need a value for what is searched, and a start that cannot run is none to keep.
	if runs := len(t.Runs); start.Summary().Failed == runs && t.Summary().Failed < runs {
		return ""
	}
	for i, run := range t.Runs {
		if farWorse(run, t.losses[i], start.losses[i], budget) {
			return fmt.Sprintf("on one of them it %s, where the start %s", outcome(run, t.losses[i], budget), outcome(start.Runs[i], start.losses[i], budget))
		}
	}
	// The loss would trade any gap for a smaller violation, which a reader of gaps would not.
	if gap, before := t.Summary().Gap, start.Summary().Gap; gap != nil && before != nil && *gap > max(2**before, records.LoosestGap) {
		return fmt.Sprintf("its median gap was %.3g%%, and the start's %.3g%%", 100**gap, 100**before)
	}
	if runs := float64(len(t.Runs)); !(t.loss() < start.loss()) {
		return fmt.Sprintf("its mean loss, which counts violation too, was %.4g, and the start's %.4g", t.loss()/runs, start.loss()/runs)
	}
	return ""
}

// outcome puts into words a loss that [farWorse] can judge.
func outcome(run *records.Run, loss float64, budget int) string {
	distance := math.Exp(loss) / float64(budget)
	switch {
	case math.IsInf(loss, 1):
		return "failed"
	case run.Live != nil && run.Live.Regret != nil:
		return fmt.Sprintf("had a regret of %.0f%%", 100**run.Live.Regret)
	case run.Gap == nil:
		return "did not fail"
	case distance <= 1.001:
		return "solved the problem"
	}
	return fmt.Sprintf("spent its second half %.1f tolerances from solved, in gap and priced violation", distance)
}

type trial struct {
	records.Series
	losses []float64 // by run
}

func (t trial) loss() float64 { return floats.Sum(t.losses) }

func byLoss(a, b trial) int { return cmp.Compare(a.loss(), b.loss()) }
