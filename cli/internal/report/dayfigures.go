package report

import (
	"maps"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// stepSeconds is the time of a live problem's step, since the midnight before its first.
func stepSeconds(p *experiment.Problem, step int) float64 {
	return p.Live.StartSeconds + float64(step)*p.Live.IntervalSeconds
}

func stepText(p *experiment.Problem, step int) string { return chart.ClockText(stepSeconds(p, step)) }

func newDayFigure(name, title string, p *experiment.Problem, y chart.Axis) *Figure {
	return newFigure(name, title, chart.Axis{Label: "Time of day", Scale: chart.Clock, Min: stepSeconds(p, 0), Max: stepSeconds(p, p.Live.Steps)}, y)
}

func (f *Figure) markSwitchings(problems ...*experiment.Problem) {
	marks := chart.Series{Label: "switching", Form: chart.Moment, Look: chart.Look{Colour: chart.Grey(0), Width: 0.7}, Panel: chart.EveryPanel}
	for _, p := range problems {
		for _, s := range switchings(p) {
			if !slices.ContainsFunc(marks.Points, func(at point) bool { return at.X == stepSeconds(p, s.Step) }) {
				marks.Points = append(marks.Points, point{X: stepSeconds(p, s.Step), Y: math.NaN()})
			}
		}
	}
	if marks.Points != nil {
		f.Add(marks)
	}
}

// day is the periods of one method's run.
type day struct {
	style
	problem *experiment.Problem
	periods []experiment.Period
}

// firstDays has the first run of each method, where that is on the first problem.
func firstDays(v view) (days []day) {
	for i, s := range v.styles {
		if run := v.firstRun(i); run != nil && run.Live != nil && len(run.Live.Series) > 0 {
			days = append(days, day{s, v.Problems[0], run.Live.Series})
		}
	}
	return days
}

// steps holds a figure of each period from its start to its end, in the method's own panel.
func (d day) steps(name string, panel int, figure func(experiment.Period) float64) chart.Series {
	s := chart.Series{Name: name, Form: chart.Steps, Panel: panel, Look: chart.Look{Colour: d.look.Colour, Width: 1}}
	for i, period := range d.periods {
		s.Points = append(s.Points, point{X: stepSeconds(d.problem, period.First), Y: figure(period)})
		if i == len(d.periods)-1 || d.periods[i+1].First > period.End {
			s.Points = append(s.Points, point{X: stepSeconds(d.problem, period.End), Y: math.NaN()})
		}
	}
	return s
}

// dayFigures show what happened in each period. Jagged lines would hide each other, so each method has a panel.
func dayFigures(name string, days []day) (figures []*Figure) {
	if len(days) == 0 {
		return nil
	}
	for _, draw := range []func([]day) *Figure{extremesFigure, loadingFigure, costFigure, tapFigure} {
		if f := draw(days); f != nil {
			f.Title, f.caption = oneLine(f.Title+": "+name), f.Title+": "+name+". "+f.caption+" It shows each method's first run."
			if f.Panels == nil {
				for _, d := range days {
					f.Panels = append(f.Panels, d.label)
				}
			}
			f.markSwitchings(days[0].problem)
			figures = append(figures, f)
		}
	}
	return figures
}

func newPanels(name, title, caption string, days []day, y chart.Axis) *Figure {
	f := newDayFigure(name, title, days[0].problem, y)
	f.caption = caption
	return f
}

func extremesFigure(days []day) *Figure {
	g := days[0].problem.Grid()
	if g == nil {
		return nil
	}
	f := newPanels("voltages", "Highest and lowest voltage", "The band holds every bus at every step of each short period.", days, voltageAxis)
	for i, d := range days {
		highest := d.steps(d.label+", highest", i, func(p experiment.Period) float64 { return p.HighestVmPU })
		lowest := d.steps(d.label+", lowest", i, func(p experiment.Period) float64 { return p.LowestVmPU })
		f.Add(chart.Between(lowest, highest), highest, lowest)
	}
	f.addVoltageLimits(g)
	return f
}

func costFigure(days []day) *Figure {
	live := days[0].problem.Live
	f := newPanels("cost", "Cost", "Lines are means over each short period. A cost below the optimum comes with a violation.", days, chart.Axis{Label: "Cost", FromZero: true})
	f.caption += pick(live.MeanOptimum == nil, " The shading has gaps where no optimum was found.", "")
	if len(live.Optima) > 0 {
		longest := slices.MaxFunc(days, func(a, b day) int { return len(a.periods) - len(b.periods) })
		optimum := longest.steps("", chart.EveryPanel, func(p experiment.Period) float64 { return meanOptimum(live, p) })
		optimum.Label, optimum.Form, optimum.Look.Colour = "optimum", chart.Area, chart.Grey(205)
		f.Add(optimum)
	}
	for i, d := range days {
		f.Add(d.steps(d.label, i, func(p experiment.Period) float64 { return p.MeanObjective }))
	}
	var peaks []float64
	for _, s := range f.Series {
		_, most := (&chart.Chart{Series: []chart.Series{s}}).Extent()
		peaks = append(peaks, most.Y)
	}
	f.scaleBy(peaks, 20)
	return f
}

// meanOptimum is the optimum's mean over a period. Where it is not known for the
// whole day, it is that of the period's samples, and NaN without any.
func meanOptimum(live *scenarios.Live, period experiment.Period) float64 {
	var sum, weights float64
	means := live.OptimumByPeriod()
	length := float64(live.Steps) / float64(len(means))
	for k, mean := range means {
		overlap := max(min(float64(k+1)*length, float64(period.End))-max(float64(k)*length, float64(period.First)), 0)
		sum, weights = sum+overlap*mean, weights+overlap
	}
	for _, sample := range live.Optima {
		if means == nil && period.First <= sample.Step && sample.Step < period.End {
			sum, weights = sum+sample.Objective, weights+1
		}
	}
	return sum / weights
}

func regretFigure(v view) *Figure {
	if !hasRegret(v.Problems...) {
		return nil
	}
	f := newDayFigure("regret", "Cumulative regret: "+v.Name, v.Problems[0], chart.Axis{Label: "Cumulative regret (%)", FromZero: true})
	f.caption += ", as a share of the whole day's optimal cost. " + bandsCaption
	var ends []float64
	for i, series := range v.Methods {
		byEnd := map[int][]float64{}
		for _, run := range series.Runs {
			if run.Live != nil {
				for _, period := range run.Live.Series {
					byEnd[period.End] = append(byEnd[period.End], 100*period.CumulativeRegret)
				}
			}
		}
		s := newSpread(v.styles[i])
		for _, end := range slices.Sorted(maps.Keys(byEnd)) {
			s.add(stepSeconds(v.Problems[0], end), byEnd[end])
		}
		if f.addSpread(s); s.Points != nil {
			ends = append(ends, s.Points[len(s.Points)-1].Y)
		}
	}
	if f.isEmpty() {
		return nil
	}
	f.scaleBy(ends, 20)
	f.markSwitchings(v.Problems...)
	f.noteDoubt(v.Problems)
	return f
}
