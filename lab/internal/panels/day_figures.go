package panels

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/lab/internal/draw"
)

// day is a live experiment, seen at one step.
type day struct {
	*outcome
	availableKW []float64
	step        int
}

func (d day) hours(step int) float64 {
	return (d.Live.StartSeconds + float64(step)*d.Live.IntervalSeconds) / 3600
}

func (d day) clock() string { return draw.Clock(d.hours(d.step)) }

// dayLook keeps grey for doing nothing.
func dayLook(run int) draw.Look {
	look := []draw.Look{{Colour: draw.Grey}, draw.Nth(1), draw.Nth(0), draw.Nth(2), draw.Nth(3)}[run]
	look.Width = 1.8
	return look
}

func (d day) figures() []draw.Figure {
	figures, feeder := []draw.Figure{d.sunFigure()}, gridFeeder(d.Grid())
	for _, run := range d.runs {
		if at := slices.IndexFunc(run.Frames, func(f experiment.Frame) bool { return f.End > d.step }); at >= 0 {
			figures = append(figures, d.mapFigure(feeder, run.Label, run.Frames[at]))
		}
	}
	g := d.Grid()
	voltages := d.curves("The highest voltage; the shade is within limits", draw.Axis{Label: "voltage (p.u.)", Low: g.HighVmPU - 0.01, High: g.HighVmPU + 0.01},
		func(p experiment.Period) float64 { return p.HighestVmPU })
	voltages.Band(g.LowVmPU, g.HighVmPU, "")
	if d.Live.MeanOptimum == nil || *d.Live.MeanOptimum == 0 {
		return append(figures, voltages.Figure)
	}
	regrets := d.curves("Regret so far: the cost above the optimum", draw.Axis{Label: "regret (%)", Low: 0.1, High: 1e3, Log: true},
		func(p experiment.Period) float64 { return 100 * p.CumulativeRegret })
	return append(figures, voltages.Figure, regrets.Figure)
}

func (d day) chart(title string, span int, height float64, y draw.Axis) *draw.Chart {
	chart := draw.NewChart(title, span, height, draw.Axis{Low: d.hours(0), High: d.hours(d.Live.Steps), Clock: true}, y)
	for _, s := range d.Live.Switchings {
		chart.Rule(d.hours(s.Step), "switching")
	}
	chart.Lines("", draw.Look{Colour: draw.Ink, Width: 1.5}, []draw.Point{{X: d.hours(d.step), Y: y.Low}, {X: d.hours(d.step), Y: y.High}})
	return chart
}

func (d day) curves(title string, y draw.Axis, value func(experiment.Period) float64) *draw.Chart {
	lines := make([][]draw.Point, len(d.runs))
	for i, run := range d.runs {
		if run.Live == nil {
			continue
		}
		for _, p := range run.Live.Series {
			if lines[i] = append(lines[i], draw.Point{X: d.hours(p.End), Y: value(p)}); !y.Log {
				y = y.Covering(0.01, value(p))
			} else {
				y = y.Reaching(value(p))
			}
		}
	}
	chart := d.chart(title, 3, 250, y)
	for i, points := range lines {
		chart.Lines(d.runs[i].Label, dayLook(i), points)
	}
	return chart
}

func (d day) sunFigure() draw.Figure {
	const mostPoints = 300
	title, peak := "The sun", slices.Max(append([]float64{1}, d.availableKW...))
	if !d.Plant.Solar {
		title = "The load"
	}
	chart := d.chart(title+" at "+d.clock(), 2, 140, draw.Axis{Label: "kW available"}.Covering(draw.RoundStep(peak/4), peak))
	var points []draw.Point
	for step := 0; step < len(d.availableKW); step += 1 + len(d.availableKW)/mostPoints {
		points = append(points, draw.Point{X: d.hours(step), Y: d.availableKW[step]})
	}
	chart.Area(draw.Orange+"44", slices.Concat([]draw.Point{{X: d.hours(0)}}, points, []draw.Point{{X: d.hours(d.Live.Steps)}})...)
	chart.Lines("", draw.Look{Colour: draw.Orange, Width: 1.5}, points)
	return chart.Figure
}

// mapFigure shows the worst moment of a frame's period.
func (d day) mapFigure(feeder *draw.Feeder, label string, frame experiment.Frame) draw.Figure {
	g := d.Grid()
	state := draw.State{VmPU: frame.VmPU, LowPU: g.LowVmPU, HighPU: g.HighVmPU, Wires: map[[2]int]draw.Wire{}, Suns: map[int]float64{}}
	for i, loading := range frame.Loadings {
		ends := draw.Pair(g.Rated[i].Buses[0], g.Rated[i].Buses[1])
		if loading*loading > state.Wires[ends].Weight {
			state.Wires[ends] = draw.Wire{Weight: loading * loading, Overloaded: loading > 1, Tooltip: g.Rated[i].Name + ": " + percent(loading)}
		}
	}
	if d.Plant.Solar && frame.Queries < len(d.availableKW) {
		sun := d.availableKW[frame.Queries] / max(1, slices.Max(d.availableKW))
		for _, bus := range g.LoadBuses {
			state.Suns[bus] = sun
		}
	}
	for _, s := range d.Live.Switchings {
		for _, name := range slices.Concat(s.Open, s.Close) {
			if ends, found := d.line(feeder, name); found && s.Step <= frame.Queries {
				if state.Wires[ends] = (draw.Wire{Open: slices.Contains(s.Open, name), Weight: 0.2, Tooltip: name}); !state.Wires[ends].Open {
					state.Closed = append(state.Closed, ends)
				}
			}
		}
	}
	furthest := 1.0
	for _, vmPU := range frame.VmPU {
		if vmPU > 0 && math.Abs(vmPU-1) > math.Abs(furthest-1) {
			furthest = vmPU
		}
	}
	title := fmt.Sprintf("%s: %.3f p.u.", label, furthest)
	if frame.Violation >= experiment.NearlyFeasible {
		title += " ⚠"
	}
	return feeder.Map(title, 2, state)
}

// line finds the buses of a rated element, or of a name such as "6-7".
func (d day) line(feeder *draw.Feeder, name string) (ends [2]int, found bool) {
	for _, element := range d.Grid().Rated {
		if element.Name == name {
			return draw.Pair(element.Buses[0], element.Buses[1]), true
		}
	}
	from, to, _ := strings.Cut(name, "-")
	ends = draw.Pair(slices.Index(feeder.Names, from), slices.Index(feeder.Names, to))
	return ends, ends[0] >= 0
}
