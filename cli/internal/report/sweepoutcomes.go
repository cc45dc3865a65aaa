package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/estimate"
	"github.com/zogrid/zogrid/internal/seed"
)

// outcome is a figure of a method's runs to follow along a sweep.
type outcome struct {
	name, title string
	percent     bool
	of          func(experiment.Series) experiment.Estimate
}

// outcomes has the one that ranks first. It is empty where nothing may be ranked.
func (s sweep) outcomes() []outcome {
	problems := s.problems()
	live := func(s experiment.Series) *experiment.LiveSummary {
		return cmp.Or(s.Summary().Live, &experiment.LiveSummary{})
	}
	switch {
	case problems[0].Live == nil && slices.ContainsFunc(problems, func(p *experiment.Problem) bool { return p.Reference == nil }):
		return []outcome{{"objective", "Final objective", false, final(func(run *experiment.Run) *float64 { return run.Objective })}}
	case problems[0].Live == nil:
		return []outcome{
			{"gap", "Final gap", problems[0].Reference.Objective != 0, final(func(run *experiment.Run) *float64 { return run.Gap })},
			{"queries", "Queries to solve", false, func(s experiment.Series) experiment.Estimate { return s.Summary().SolvedAt }},
		}
	case hasRegret(problems...):
		return []outcome{{"regret", "Regret", true, func(s experiment.Series) experiment.Estimate { return live(s).Regret }}}
	case isPriced(problems...):
		return []outcome{{"cost", "Priced cost", false, func(s experiment.Series) experiment.Estimate { return live(s).PricedMean }}}
	}
	return nil
}

// final estimates a figure of static runs' results. A run without it counts as infinitely bad.
func final(figure func(*experiment.Run) *float64) func(experiment.Series) experiment.Estimate {
	finite := func(value float64) *float64 {
		if math.IsInf(value, 0) {
			return nil
		}
		return &value
	}
	return func(series experiment.Series) experiment.Estimate {
		var values []float64
		for _, run := range series.Runs {
			values = append(values, orWorst(figure(run)))
		}
		median, low, high := estimate.Bootstrap(values, estimate.Median, seed.Stream(0, "bootstrap"))
		return experiment.Estimate{Median: finite(median), Low: finite(low), High: finite(high)}
	}
}

func orWorst(value *float64) float64 { return *cmp.Or(value, new(math.Inf(1))) }

func (o outcome) text(value *float64) string { return pick(o.percent, percent(value), costText(value)) }

// along has a method's outcome at each stop. An unknown one has no median.
func (o outcome) along(t track) []experiment.Estimate {
	estimates := make([]experiment.Estimate, len(t.series))
	for k, series := range t.series {
		if series != nil {
			estimates[k] = o.of(*series)
		}
	}
	return estimates
}
