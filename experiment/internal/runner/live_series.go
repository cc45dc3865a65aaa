package runner

import (
	"math"

	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// sumUp writes the series, and leaves the sums over all steps in the means.
func (r *liveRecorder) sumUp(score *records.LiveScore) {
	live := r.Live
	optimalTotal, optima := meanOptimum(live)*float64(live.Steps), live.OptimumByPeriod()
	for _, t := range r.periods {
		if t.scored == 0 {
			continue
		}
		score.MeanObjective, score.MeanViolation = score.MeanObjective+t.MeanObjective, score.MeanViolation+t.MeanViolation
		t.End, t.MeanObjective, t.MeanViolation = min(t.End, r.steps), t.MeanObjective/float64(t.scored), t.MeanViolation/float64(t.scored)
		if optimalTotal > 0 {
			paid := (score.MeanObjective + live.Price*score.MeanViolation) / optimalTotal
			t.CumulativeRegret = min(paid-optimalShare(optima, float64(t.End)/float64(live.Steps)), math.MaxFloat64)
		}
		score.Series = append(score.Series, t.Period)
	}
}

// meanOptimum returns 0 for one that is unknown.
func meanOptimum(live *scenarios.Live) float64 {
	if live.MeanOptimum == nil {
		return 0
	}
	return *live.MeanOptimum
}

// optimalShare is the share of the whole optimal cost that falls in the first part
// of a day. Each of the optima stands for an equal part of it.
func optimalShare(optima []float64, elapsed float64) float64 {
	var before, total float64
	for k, optimum := range optima {
		total += optimum
		before += optimum * min(max(elapsed*float64(len(optima))-float64(k), 0), 1)
	}
	if total == 0 {
		return elapsed
	}
	return before / total
}
