package records

import (
	"cmp"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/estimate"
)

// Difference sets two methods of a group against each other on the same problems
// and seeds. Lower is better, so a negative difference favours Method.
type Difference struct {
	Method  string `json:"method"`
	Against string `json:"against"`
	// Figure is "regret", or "priced_mean" where there is none. On a static problem it is
	// "stays_solved_at" if every run of both stayed solved, else "gap", or else "objective".
	Figure string `json:"figure"`
	// Pairs counts instances and days, each with the median difference over its seeds,
	// which are not independent of each other. Of a single problem it counts the seeds.
	Pairs int `json:"pairs"`
	// Better and Worse count the pairs in which Method was so.
	Better int `json:"better"`
	Worse  int `json:"worse"`
	// Estimate is the median of Method's figure less Against's. Its interval is the sign
	// test's, which holds for any distribution and needs six pairs. A failed run is infinitely bad.
	Estimate
}

// Differences has one for each two methods that share runs: the later against the earlier.
func (g Group) Differences() (all []Difference) {
	for i, against := range g.Methods {
		for _, method := range g.Methods[i+1:] {
			if d := g.Difference(method, against); d.Pairs > 0 {
				all = append(all, d)
			}
		}
	}
	return all
}

// Difference compares two of the group's methods.
func (g Group) Difference(method, against Series) Difference {
	name, figure := g.figure(slices.Concat(method.Runs, against.Runs))
	d, gaps := Difference{Method: method.Label, Against: against.Label, Figure: name}, pairedGaps(method, against, figure)
	for _, gap := range gaps {
		if gap < 0 {
			d.Better++
		} else if gap > 0 {
			d.Worse++
		}
	}
	if d.Pairs = len(gaps); d.Pairs > 0 {
		low, high := estimate.MedianInterval(gaps)
		d.Estimate = Estimate{IfFinite(signedMedian(gaps)), IfFinite(low), IfFinite(high)}
	}
	return d
}

func (g Group) figure(runs []*Run) (name string, of func(*Run) float64) {
	live := func(run *Run) *LiveScore { return cmp.Or(run.Live, &LiveScore{}) }
	switch {
	case g.Problems[0].Live != nil && slices.ContainsFunc(g.Problems, func(p *Problem) bool { return !(*cmp.Or(p.Live.MeanOptimum, new(0.0)) > 0) }):
		return "priced_mean", func(run *Run) float64 { return OrInfinity(live(run).PricedMean) }
	case g.Problems[0].Live != nil:
		return "regret", func(run *Run) float64 { return OrInfinity(live(run).Regret) }
	case slices.ContainsFunc(g.Problems, func(p *Problem) bool { return p.Reference == nil }):
		return "objective", func(run *Run) float64 { return OrInfinity(run.Objective) }
	case slices.ContainsFunc(runs, func(run *Run) bool { return run.StaysSolvedAt == nil }):
		return "gap", func(run *Run) float64 { return OrInfinity(run.Gap) }
	}
	return "stays_solved_at", func(run *Run) float64 { return OrInfinity(run.StaysSolvedAt) }
}

// pairedGaps leaves out a run that lacks its partner, or that was interrupted.
func pairedGaps(method, against Series, figure func(*Run) float64) (gaps []float64) {
	type key struct {
		problem string
		seed    uint64
	}
	score := func(run *Run) float64 {
		if run.Failed() {
			return math.Inf(1)
		}
		return figure(run)
	}
	partners, byProblem := map[key]*Run{}, map[string][]float64{}
	for _, run := range against.Runs {
		partners[key{run.Problem, run.Seed}] = run
	}
	for _, run := range method.Runs {
		partner := partners[key{run.Problem, run.Seed}]
		if partner == nil || run.Stop == algorithms.StopInterrupted || partner.Stop == algorithms.StopInterrupted {
			continue
		}
		var gap float64
		if score(run) != score(partner) { // two failures are a tie
			gap = score(run) - score(partner)
		}
		byProblem[run.Problem] = append(byProblem[run.Problem], gap)
	}
	for _, ofSeeds := range byProblem {
		if len(byProblem) == 1 {
			return ofSeeds
		}
		gaps = append(gaps, signedMedian(ofSeeds))
	}
	return gaps
}

// signedMedian takes the middle of two opposite infinities as a tie.
func signedMedian(values []float64) float64 {
	if middle := median(values); !math.IsNaN(middle) {
		return middle
	}
	return 0
}
