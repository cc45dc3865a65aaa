package report

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"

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

// measures returns what can be plotted for a group, the main one first.
func measures(group experiment.Group) []measure {
	problem := group.Problems[0]
	all := []measure{gapMeasure}
	if slices.ContainsFunc(group.Problems, func(p *experiment.Problem) bool { return p.Reference == nil }) {
		all[0] = measure{name: "objective", title: "Objective", axis: "Objective", of: func(_ *experiment.Problem, s experiment.Sample) float64 { return s.Objective }}
	}
	if problem.Constraints > 0 {
		floor := 1e-8
		if problem.Plant != nil {
			floor = min(1e-4/problem.Plant.KWPerUnit, 1e-4)
		}
		all = append(all, measure{
			// Iterates swing in and out of the feasible set, so the violation itself would draw a bar code.
			name: "violation", title: "Largest recent violation", axis: "Violation" + violationUnit(problem) + "; 0 on the bottom edge",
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

// quartiles returns a series's spread at some query count. A run that has ended keeps its last value.
func (m measure) quartiles(group experiment.Group, series experiment.Series, queries int) (low, middle, high float64, ok bool) {
	var values []float64
	for _, run := range series.Runs {
		if after := sort.Search(len(run.Trace), func(i int) bool { return run.Trace[i].Queries > queries }); after > 0 {
			problem, value := group.ProblemOf(run), math.Inf(-1)
			for _, sample := range slices.Backward(run.Trace[:after]) {
				if value = max(value, m.drawn(problem, sample)); float64(sample.Queries) <= (1-m.recent)*float64(queries) {
					break
				}
			}
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return 0, 0, 0, false
	}
	slices.Sort(values)
	middle = (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	return stat.Quantile(0.25, stat.Empirical, values, nil), middle, stat.Quantile(0.75, stat.Empirical, values, nil), true
}

// drawn keeps a value within what an axis can show.
func (m measure) drawn(p *experiment.Problem, s experiment.Sample) float64 {
	const largest = 1e100
	if m.floor > 0 {
		return min(max(m.of(p, s), m.floor), largest)
	}
	return min(max(m.of(p, s), -largest), largest)
}

// figure plots the measure against queries, counted in units that may differ by method.
func (m measure) figure(group experiment.Group, unitName string, queriesPerUnit func(experiment.Entry) int) *Figure {
	f := newFigure(m.name, m.title+": "+group.Name, unitName, m.axis)
	f.caption += ". Lines are medians, and bands hold the middle half of the runs."
	if m.recent > 0 {
		f.caption += fmt.Sprintf(" Recent means the samples in the last %g%% of the queries so far.", 100*m.recent)
	}
	lines, styles := make([]plotter.XYs, len(group.Methods)), groupStyles(group)
	for i, series := range group.Methods {
		var below, above plotter.XYs
		unit := queriesPerUnit(series.Entry)
		for _, queries := range experiment.Checkpoints(group.Problems[0].Budget) {
			if low, middle, high, ok := m.quartiles(group, series, queries); ok && queries >= unit {
				x := float64(queries) / float64(unit)
				below, lines[i], above = append(below, plotter.XY{X: x, Y: low}), append(lines[i], plotter.XY{X: x, Y: middle}), append(above, plotter.XY{X: x, Y: high})
			}
		}
		if len(series.Runs) > 1 && len(below) > 1 {
			slices.Reverse(above)
			f.plot.Add(&plotter.Polygon{XYs: []plotter.XYs{append(below, above...)}, Color: styles[i].bandColour()})
		}
	}
	for i, series := range group.Methods {
		f.addLine(series.Display(), lines[i], styles[i])
	}
	if math.IsInf(f.plot.X.Min, 0) {
		return nil
	}
	logAxis(&f.plot.X, 1, f.plot.X.Max)
	if m.tolerance > 0 && f.plot.Y.Min < 100*m.tolerance {
		f.addLevel("tolerance", m.tolerance)
	}
	if m.floor > 0 {
		logAxis(&f.plot.Y, f.plot.Y.Min, 1.5*f.plot.Y.Max)
	}
	return f
}

// dataProfile is the share of runs solved against queries per variable (Moré and
// Wild, 2009), over groups that have a reference.
func dataProfile(groups []experiment.Group, titleSuffix string) *Figure {
	f := newFigure("profile", "Data profile"+titleSuffix, "Queries / (variables + 1)", "Share of runs solved")
	var labels []string
	costs, least, most := map[string][]float64{}, 1.0, 10.0
	for _, group := range groups {
		for _, series := range group.Methods {
			for _, run := range series.Runs {
				problem := group.ProblemOf(run)
				if problem.Reference == nil {
					continue
				}
				sweep, cost := float64(problem.Variables+1), math.Inf(1)
				if run.SolvedAt != nil {
					cost = float64(max(*run.SolvedAt, 1)) / sweep
				}
				if costs[series.Display()] == nil {
					labels = append(labels, series.Display())
				}
				costs[series.Display()] = append(costs[series.Display()], cost)
				least, most = min(least, cost), max(most, float64(problem.Budget)/sweep)
			}
		}
	}
	if labels == nil {
		return nil
	}
	logAxis(&f.plot.X, least, most)
	least = f.plot.X.Min
	for i, label := range labels {
		const samples = 400
		slices.Sort(costs[label])
		points := make(plotter.XYs, samples+1)
		for k := range points {
			x := least * math.Pow(most/least, float64(k)/samples)
			points[k] = plotter.XY{X: x, Y: stat.CDF(x*(1+1e-12), stat.Empirical, costs[label], nil)}
		}
		f.addLine(label, points, seriesStyle(i))
	}
	f.plot.Y.Min, f.plot.Y.Max = -0.02, 1.02
	return f
}
