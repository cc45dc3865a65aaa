package report

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// measure is something to plot against queries.
type measure struct {
	name, title, axis string
	of                func(p *experiment.Problem, s experiment.Sample) float64
	// floor is where smaller values are drawn on a log axis; 0 means a linear axis.
	floor     float64
	tolerance float64 // a guide, if not 0
	// recent, if not 0, draws a run's largest value over that last share of its queries.
	recent float64
}

const gapFloor = 1e-8

var gapMeasure = measure{
	name: "gap", title: "Gap", axis: "Relative gap", floor: gapFloor, tolerance: scenarios.GapTolerance,
	of: func(p *experiment.Problem, s experiment.Sample) float64 { return p.Reference.Gap(s.Objective) },
}

var objectiveMeasure = measure{
	name: "objective", title: "Objective", axis: "Objective",
	of: func(_ *experiment.Problem, s experiment.Sample) float64 { return s.Objective },
}

// measures returns what can be plotted for a group, the main one first.
func measures(group experiment.Group) []measure {
	problem := group.Problems[0]
	all := []measure{gapMeasure}
	if slices.ContainsFunc(group.Problems, func(p *experiment.Problem) bool { return p.Reference == nil }) {
		all[0] = objectiveMeasure
	}
	if problem.Constraints > 0 {
		floor := 1e-8
		if problem.Plant != nil {
			floor = min(1e-4/problem.Plant.KWPerUnit, 1e-4)
		}
		all = append(all, measure{
			// Iterates swing in and out of the feasible set, so the violation itself would draw a bar code.
			name: "violation", title: "Largest recent violation", axis: "Violation" + violationUnit(problem),
			floor: floor, recent: 0.5,
			of: func(_ *experiment.Problem, s experiment.Sample) float64 { return s.Violation },
		})
	}
	averaged := slices.ContainsFunc(group.Methods, func(s experiment.Series) bool { return s.Settings.Average })
	if optimum := problem.Reference; averaged && optimum != nil && !optimum.Local && len(optimum.Y) > 0 {
		all = append(all, measure{
			name: "duality-gap", title: "Duality gap", axis: "f(x, y*) - f(x*, y)", floor: 1e-6,
			of: func(_ *experiment.Problem, s experiment.Sample) float64 { return s.DualityGap },
		})
	}
	return all
}

// at returns each run's value at some query count. A run that has ended keeps its last.
func (m measure) at(group experiment.Group, series experiment.Series, queries int) (values []float64) {
	for _, run := range series.Runs {
		if after := sort.Search(len(run.Trace), func(i int) bool { return run.Trace[i].Queries > queries }); after > 0 {
			problem, value := group.ProblemOf(run), math.Inf(-1)
			for _, sample := range slices.Backward(run.Trace[:after]) {
				if value = max(value, m.of(problem, sample)); float64(sample.Queries) <= (1-m.recent)*float64(queries) {
					break
				}
			}
			values = append(values, value)
		}
	}
	return values
}

// figure plots the measure against queries, counted in units that may differ by method.
func (m measure) figure(v view, unitName string, queriesPerUnit func(experiment.Entry) int) *Figure {
	f := newFigure(m.name, m.title+": "+v.Name, chart.Axis{Label: unitName, Scale: chart.Log}, chart.Axis{Label: m.axis})
	f.caption += ". " + bandsCaption
	if m.recent > 0 {
		f.caption += fmt.Sprintf(" Recent means the samples in the last %g%% of the queries so far.", 100*m.recent)
	}
	for i, series := range v.Methods {
		unit, s := queriesPerUnit(series.Entry), newSpread(v.styles[i])
		for _, queries := range experiment.Checkpoints(budgetOf(v.Group, series)) {
			if values := m.at(v.Group, series, queries); values != nil && queries >= unit {
				s.add(float64(queries)/float64(unit), values)
			}
		}
		f.addSpread(s)
	}
	if f.isEmpty() {
		return nil
	}
	least, _ := f.Extent()
	if m.tolerance > 0 && least.Y < 100*m.tolerance {
		f.addLevels("tolerance", m.tolerance)
	}
	if m.floor > 0 {
		f.Y.Scale, f.Y.Floor = chart.Log, m.floor
	}
	return f
}
