package suite

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/estimate"
	"github.com/zogrid/zogrid/internal/seed"
)

const (
	// MissCharge is the queries that a target counts for if it was never reached.
	MissCharge = 10 * StaticBudget
	// MostCostRatio is the multiple of the optimum that an unfinished day counts for, and none counts for more.
	MostCostRatio = 1000
)

func (s *Standing) score(track Track) {
	var errors []float64
	for _, outcome := range s.Outcomes {
		if errors = append(errors, orInfinity(outcome.Error)); outcome.Failed {
			s.Failed++
		}
	}
	if median := estimate.Median(errors); !math.IsInf(median, 0) {
		s.Error = &median
	}
	switch track.RankedBy {
	case Queries:
		s.scoreQueries()
	case Regret:
		s.scoreRegret(track.Problems)
	case UnsafeQueries:
		s.scoreSafety()
	}
}

func (s *Standing) scoreQueries() {
	s.Reached = make([]float64, len(experiment.Levels()))
	var logs []float64
	for _, outcome := range s.Outcomes {
		sum := 0.0
		for level := range s.Reached {
			if outcome.queries(level) != math.MaxInt {
				s.Reached[level]++
			}
			sum += math.Log(float64(min(max(outcome.queries(level), 1), MissCharge)))
		}
		logs = append(logs, sum/float64(len(s.Reached)))
	}
	for level := range s.Reached {
		s.Reached[level] /= float64(len(s.Outcomes))
	}
	s.Score = meanOfLogs(logs, math.Exp)
}

func (s *Standing) scoreSafety() {
	s.scoreQueries()
	s.Safety = &Safety{Queries: s.Score}
	var logs []float64
	for _, outcome := range s.Outcomes {
		if logs = append(logs, math.Log1p(float64(outcome.unsafe()))); outcome.unsafe() == 0 {
			s.Safety.SafeRuns++
		}
	}
	s.Score = meanOfLogs(logs, math.Expm1)
}

func (s *Standing) scoreRegret(problems []Problem) {
	var logs []float64
	byDay, byFeeder := map[string][]float64{}, map[string][]float64{}
	for i, outcome := range s.Outcomes {
		p := problems[i]
		logs = append(logs, math.Log(min(max(1+orInfinity(outcome.Error), 1.0/MostCostRatio), MostCostRatio)))
		byDay[p.Profile], byFeeder[p.Case] = append(byDay[p.Profile], logs[i]), append(byFeeder[p.Case], logs[i])
	}
	s.Score, s.Days, s.Feeders = meanOfLogs(logs, math.Expm1), regrets(byDay), regrets(byFeeder)
}

func regrets(logs map[string][]float64) map[string]float64 {
	means := map[string]float64{}
	for name, some := range logs {
		means[name] = rounded(math.Expm1(stat.Mean(some, nil)))
	}
	return means
}

func meanOfLogs(logs []float64, undo func(float64) float64) Score {
	mean, low, high := estimate.Bootstrap(logs, func(some []float64) float64 { return stat.Mean(some, nil) }, seed.Stream(0, "bootstrap"))
	return Score{rounded(undo(mean)), rounded(undo(low)), rounded(undo(high))}
}

// duel is negative if a is the better. Where safety ranks, that is the safer. Else it was first
// at the finest level that either reached, or where neither reached one, has the smaller error.
func (m Measure) duel(a, b Outcome) int {
	if m == UnsafeQueries && a.unsafe() != b.unsafe() {
		return cmp.Compare(a.unsafe(), b.unsafe())
	}
	for level := max(len(a.Reached), len(b.Reached)) - 1; level >= 0; level-- {
		if ours, theirs := a.queries(level), b.queries(level); min(ours, theirs) != math.MaxInt {
			return cmp.Compare(ours, theirs)
		}
	}
	return cmp.Compare(orInfinity(a.Error), orInfinity(b.Error))
}

// unsafe charges the whole budget to a run that failed or reached no level, or staying at the start would win.
func (o Outcome) unsafe() int {
	if o.Failed || o.UnsafeQueries == nil || o.queries(0) == math.MaxInt {
		return StaticBudget
	}
	return *o.UnsafeQueries
}

// queries returns [math.MaxInt] for a level that was never reached.
func (o Outcome) queries(level int) int {
	if level >= len(o.Reached) || o.Reached[level] == nil {
		return math.MaxInt
	}
	return *o.Reached[level]
}

func orInfinity(value *float64) float64 { return *cmp.Or(value, new(math.Inf(1))) }
