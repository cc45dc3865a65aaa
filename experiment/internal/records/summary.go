package records

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/internal/estimate"
	"github.com/zogrid/zogrid/internal/seed"
)

// Group is the runs on problems that differ only in their instance.
type Group struct {
	Name     string
	Problems []*Problem
	Methods  []Series
}

// Series is one method's runs in a group.
type Series struct {
	Entry
	Runs []*Run
}

// Groups sorts the runs by group and method, in the experiment's order. It leaves
// out what has no runs.
func (r *Results) Groups() (groups []Group) {
	byProblem := map[[2]string][]*Run{}
	for i := range r.Runs {
		key := [2]string{r.Runs[i].Problem, r.Runs[i].Label}
		byProblem[key] = append(byProblem[key], &r.Runs[i])
	}
	for i := range r.Problems {
		at := slices.IndexFunc(groups, func(g Group) bool { return g.Name == r.Problems[i].Group })
		if at < 0 {
			at, groups = len(groups), append(groups, Group{Name: r.Problems[i].Group})
		}
		groups[at].Problems = append(groups[at].Problems, &r.Problems[i])
	}
	for g := range groups {
		for _, entry := range groups[g].Problems[0].Entries {
			series := Series{Entry: entry}
			for _, problem := range groups[g].Problems {
				series.Runs = append(series.Runs, byProblem[[2]string{problem.ID, entry.Label}]...)
			}
			// An outside program asks to be told more only once it runs.
			if at := slices.IndexFunc(series.Runs, func(run *Run) bool { return run.GreyBox }); at >= 0 {
				series.GreyBox, series.Told = true, series.Runs[at].Told
			}
			if len(series.Runs) > 0 {
				groups[g].Methods = append(groups[g].Methods, series)
			}
		}
	}
	return slices.DeleteFunc(groups, func(g Group) bool { return len(g.Methods) == 0 })
}

// ProblemOf returns the problem of one of the group's runs.
func (g Group) ProblemOf(run *Run) *Problem {
	return g.Problems[slices.IndexFunc(g.Problems, func(p *Problem) bool { return p.ID == run.Problem })]
}

// Summary is the statistics of a series. Every run counts in each: one that was
// never solved, or never scored, as infinitely bad. An infinite figure is nil.
type Summary struct {
	Runs          int      `json:"runs"`
	Solved        int      `json:"solved"`
	Failed        int      `json:"failed"`
	SolvedAt      Estimate `json:"solved_at"`
	StaysSolvedAt Estimate `json:"stays_solved_at"`
	// These are medians, at the end of the runs.
	Objective *float64 `json:"objective"`
	Gap       *float64 `json:"gap"`
	Violation *float64 `json:"violation"`
	// UnsafeQueries is a median too, and nil unless every run counted them.
	UnsafeQueries *float64 `json:"unsafe_queries,omitempty"`
	// Timings are means.
	Timings Timings `json:"timings"`
	// Live is nil on a static problem.
	Live *LiveSummary `json:"live,omitempty"`
}

// Estimate is a median with its 95% interval: in a [Summary], the percentile bootstrap's.
type Estimate struct {
	Median *float64 `json:"median"`
	Low    *float64 `json:"low"`
	High   *float64 `json:"high"`
}

// Summary computes the statistics of a series that has runs.
func (s Series) Summary() Summary {
	summary := Summary{Runs: len(s.Runs), Live: s.liveSummary()}
	var solvedAt, staysSolvedAt, objectives, gaps, violations, unsafe []float64
	for _, run := range s.Runs {
		if run.SolvedAt != nil {
			summary.Solved++
		}
		if run.Failed() {
			summary.Failed++
		}
		solvedAt, staysSolvedAt = append(solvedAt, OrInfinity(run.SolvedAt)), append(staysSolvedAt, OrInfinity(run.StaysSolvedAt))
		objectives, gaps = append(objectives, OrInfinity(run.Objective)), append(gaps, OrInfinity(run.Gap))
		violations, unsafe = append(violations, OrInfinity(run.Violation)), append(unsafe, OrInfinity(run.UnsafeQueries))
		summary.Timings.SolverSeconds += run.Timings.SolverSeconds / float64(len(s.Runs))
		summary.Timings.BlackBoxSeconds += run.Timings.BlackBoxSeconds / float64(len(s.Runs))
		summary.Timings.ScoringSeconds += run.Timings.ScoringSeconds / float64(len(s.Runs))
	}
	summary.SolvedAt, summary.StaysSolvedAt = bootstrap(solvedAt), bootstrap(staysSolvedAt)
	summary.Objective, summary.Gap, summary.Violation = IfFinite(median(objectives)), IfFinite(median(gaps)), IfFinite(median(violations))
	if !slices.Contains(unsafe, math.Inf(1)) {
		summary.UnsafeQueries = new(median(unsafe))
	}
	return summary
}

func bootstrap(values []float64) Estimate {
	middle, low, high := estimate.Bootstrap(values, median, seed.Stream(0, "bootstrap"))
	return Estimate{IfFinite(middle), IfFinite(low), IfFinite(high)}
}

// median sorts its argument.
func median(values []float64) float64 { return estimate.Median(values) }

// OrInfinity takes an unknown figure as infinitely bad.
func OrInfinity[T int | float64](value *T) float64 {
	if value == nil {
		return math.Inf(1)
	}
	return float64(*value)
}

// IfFinite returns nil for an infinite figure, which JSON cannot hold.
func IfFinite(value float64) *float64 {
	if math.IsInf(value, 0) {
		return nil
	}
	return &value
}
