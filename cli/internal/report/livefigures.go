package report

import (
	"image/color"
	"maps"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// liveFigures show a group against the time of day.
func liveFigures(group experiment.Group) []*Figure {
	return []*Figure{regretFigure(group), costFigure(group), extremesFigure(group)}
}

func newDayFigure(name, title, yLabel string, group experiment.Group) *Figure {
	problem := group.Problems[0]
	f := newFigure(name, title+": "+group.Name, "Time of day", yLabel)
	f.width, f.plot.X.Tick.Marker = 6*vg.Inch, plot.TickerFunc(clockTicks)
	f.plot.X.Min, f.plot.X.Max = stepSeconds(problem, 0), stepSeconds(problem, float64(problem.Live.Steps))
	return f
}

// firstDays returns the periods of each method's first run on the group's first problem.
func firstDays(group experiment.Group) (days [][]experiment.Period, found bool) {
	days = make([][]experiment.Period, len(group.Methods))
	for i, series := range group.Methods {
		if run := series.Runs[0]; run.Live != nil && run.Problem == group.Problems[0].ID {
			days[i], found = run.Live.Series, found || len(run.Live.Series) > 0
		}
	}
	return days, found
}

func overDay(problem *experiment.Problem, day []experiment.Period, value func(experiment.Period) float64) (points plotter.XYs) {
	for _, period := range day {
		points = append(points, plotter.XY{X: stepSeconds(problem, float64(period.First+period.End)/2), Y: value(period)})
	}
	return points
}

func extremesFigure(group experiment.Group) *Figure {
	problem := group.Problems[0]
	days, found := firstDays(group)
	if !found || problem.Grid() == nil {
		return nil
	}
	f := newDayFigure("voltages", "Highest and lowest voltage", "Voltage (p.u.)", group)
	f.caption += ", over all buses and steps of each short period, in each method's first run."
	for i, s := range groupStyles(group) {
		s.line.Width = 1
		f.addLine(s.label, overDay(problem, days[i], func(p experiment.Period) float64 { return p.HighestVmPU }), s)
		f.addLine("", overDay(problem, days[i], func(p experiment.Period) float64 { return p.LowestVmPU }), s)
	}
	f.addVoltageLimits(problem.Grid())
	return f
}

func costFigure(group experiment.Group) *Figure {
	problem := group.Problems[0]
	days, found := firstDays(group)
	if !found {
		return nil
	}
	f := newDayFigure("cost", "Cost", "Cost", group)
	f.caption += ", as a mean over each short period of each method's first run. A cost below the optimum comes with a violation."
	f.caption += pick(problem.Live.MeanOptimum == nil, " The shading has gaps where no optimum was found.", "")
	lines := make([]plotter.XYs, len(days)+1)
	for i, day := range days {
		lines[i] = overDay(problem, day, func(p experiment.Period) float64 { return p.MeanObjective })
	}
	if optima := problem.Live.Optima; len(optima) > 0 {
		longest := slices.MaxFunc(days, func(a, b []experiment.Period) int { return len(a) - len(b) })
		lines[len(days)] = overDay(problem, longest, func(p experiment.Period) float64 { return meanOptimum(optima, p) })
	}
	floor := logFloor(lines, func(line plotter.XYs) float64 { _, most := plotter.Range(plotter.YValues{XYer: line}); return most })
	if optimum := raised(lines[len(days)], floor); len(optimum) > 0 {
		shade, ground := color.Gray{210}, max(floor, 0)
		outline := slices.Concat(optimum, plotter.XYs{{X: optimum[len(optimum)-1].X, Y: ground}, {X: optimum[0].X, Y: ground}})
		f.plot.Add(&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: shade})
		f.addLegend("optimum", style{line: draw.LineStyle{Color: shade, Width: 7}})
	}
	for i, s := range groupStyles(group) {
		s.line.Width = 1
		f.addLine(s.label, raised(lines[i], floor), s)
	}
	f.scaleFrom(floor)
	return f
}

// meanOptimum averages the optima within a period, and is 0 where none was found.
func meanOptimum(optima []scenarios.StepOptimum, period experiment.Period) (mean float64) {
	from := func(step int) int {
		return sort.Search(len(optima), func(i int) bool { return optima[i].Step >= step })
	}
	within := optima[from(period.First):from(max(period.First, period.End))]
	for _, optimum := range within {
		mean += optimum.Objective / float64(len(within))
	}
	return mean
}

func regretFigure(group experiment.Group) *Figure {
	if !hasRegret(group.Problems...) {
		return nil
	}
	f := newDayFigure("regret", "Cumulative regret", "% of the whole day's optimal cost", group)
	f.caption += ". " + bandsCaption
	spreads, lines := make([]spread, len(group.Methods)), make([]plotter.XYs, len(group.Methods))
	for i, series := range group.Methods {
		byEnd := map[int][]float64{}
		for _, run := range series.Runs {
			if run.Live != nil {
				for _, period := range run.Live.Series {
					byEnd[period.End] = append(byEnd[period.End], 100*period.CumulativeRegret)
				}
			}
		}
		for _, end := range slices.Sorted(maps.Keys(byEnd)) {
			spreads[i].add(stepSeconds(group.Problems[0], float64(end)), byEnd[end])
		}
		lines[i] = spreads[i].middle
	}
	floor := logFloor(lines, func(line plotter.XYs) float64 { return line[len(line)-1].Y })
	for i, s := range spreads {
		spreads[i] = spread{raised(s.low, floor), raised(s.middle, floor), raised(s.high, floor)}
	}
	if f.addSpreads(spreads, groupStyles(group)); math.IsInf(f.plot.Y.Min, 0) {
		return nil
	}
	f.scaleFrom(floor)
	return f
}

// logFloor returns the bottom of a log axis for lines whose sizes lie too far apart
// to share a linear one, and otherwise minus infinity.
func logFloor(lines []plotter.XYs, size func(plotter.XYs) float64) float64 {
	const widestLinear = 20
	least, most := math.Inf(1), 0.0
	for _, line := range lines {
		if len(line) > 0 && size(line) > 0 {
			least, most = min(least, size(line)), max(most, size(line))
		}
	}
	if most <= widestLinear*least {
		return math.Inf(-1)
	}
	return math.Pow(10, math.Floor(math.Log10(max(least, 1e-9*most)/30)))
}

func raised(line plotter.XYs, floor float64) plotter.XYs {
	for i := range line {
		line[i].Y = max(line[i].Y, floor)
	}
	return line
}

func (f *Figure) scaleFrom(floor float64) {
	if floor > 0 {
		logAxis(&f.plot.Y, floor, 1.5*f.plot.Y.Max)
		f.caption += " Values below the axis are drawn on it."
	} else {
		f.plot.Y.Min = min(f.plot.Y.Min, 0)
	}
}
