package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/experiment"
)

const regretNote = "Regret: how much more the day cost than the optimum at every moment, with probes included and violations priced. Lower is better."

var liveNote = fmt.Sprintf("Figures are medians over all runs, failed ones too, with 95%% bootstrap intervals. Within limits: steps with every violation under %g.", experiment.NearlyFeasible)

// isPriced reports whether a violation costs something. Otherwise doing nothing would win, and nothing is ranked.
func isPriced(problems ...*experiment.Problem) bool {
	return !slices.ContainsFunc(problems, func(p *experiment.Problem) bool { return p.Live != nil && p.Live.Price == 0 && p.Constraints > 0 })
}

// hasRegret reports whether costs can be given as shares of the optimum.
func hasRegret(problems ...*experiment.Problem) bool {
	return isPriced(problems...) &&
		!slices.ContainsFunc(problems, func(p *experiment.Problem) bool { return p.Live.MeanOptimum == nil || *p.Live.MeanOptimum == 0 })
}

const (
	noRegretNote = "The optimum is 0 or unknown, so there is no regret: compare the priced cost, which is the cost plus the price of the violation."
	noPriceNote  = "Not ranked: violation was priced at 0, so a method that ignores the limits would win. Run again with -price above 0."
)

// standing is a method's summary with the figure that it ranks by.
type standing struct {
	experiment.Series
	summary experiment.Summary
	ranked  experiment.Estimate
}

// standings are those of a live group, the best first unless the order was chosen or nothing can be ranked.
func standings(v view) (all []standing) {
	for _, series := range v.Methods {
		s := standing{Series: series, summary: series.Summary()}
		s.summary.Live = cmp.Or(s.summary.Live, &experiment.LiveSummary{})
		if s.ranked = s.summary.Live.PricedMean; hasRegret(v.Problems...) {
			s.ranked = s.summary.Live.Regret
		}
		all = append(all, s)
	}
	if !v.ordered && isPriced(v.Problems...) {
		slices.SortStableFunc(all, func(a, b standing) int {
			return cmp.Compare(orWorst(a.ranked.Median), orWorst(b.ranked.Median))
		})
	}
	return all
}

// liveTable ranks the methods of a live group.
func liveTable(v view) Table {
	table := Table{
		Title: fmt.Sprintf("%s, %d steps", groupTitle(v.Group), v.Problems[0].Live.Steps), TextColumns: 2,
		Header: []string{"Method", "Told", "Regret", "Failed", "Mean cost", "Mean violation", "Worst violation", "Within limits", "Solver"},
		gist:   runsGist(v.Group), minor: []string{"Mean violation", "Worst violation", "Solver", pick(anyFailed(v.Group), "", "Failed")},
	}
	format := percent
	switch {
	case !isPriced(v.Problems...):
		table.Notes = []string{noPriceNote}
	case !hasRegret(v.Problems...):
		table.Header[2], table.Notes, format = "Priced cost", []string{noRegretNote}, costText
		fallthrough
	default:
		table.minor = append(table.minor, "Mean cost")
	}
	table.Notes = append(table.Notes, terms(v.Problems)...)
	for _, s := range standings(v) {
		live := s.summary.Live
		table.Rows = append(table.Rows, []string{
			s.Label, string(s.Knows()), pick(isPriced(v.Problems...), spreadText(s.ranked, format), "-"), fmt.Sprintf("%d/%d", s.summary.Failed, s.summary.Runs),
			costText(live.MeanObjective), shown("%.2g", live.MeanViolation), shown("%.2g", live.WorstViolation),
			percent(&live.FeasibleShare), seconds(s.summary.Timings.SolverSeconds),
		})
	}
	return table
}

func costText(cost *float64) string { return shown("%.4g", cost) }

// spreadText leaves out an interval that has no width.
func spreadText(e experiment.Estimate, format func(*float64) string) string {
	if format(e.Low) == format(e.High) {
		return format(e.Median)
	}
	return interval(e, 0, format)
}
