package panels

import (
	"fmt"

	"github.com/zogrid/zogrid/lab/internal/draw"
)

const feederChartHeight = 240

func (f *feeder) figures(s setting, result flow, solved bool) []draw.Figure {
	state := draw.State{
		VmPU: result.vmPU, LowPU: lowPU, HighPU: highPU, Wires: result.wires,
		Chosen: s.bus.Bus, ChooseBy: "bus", Choosable: map[int]bool{}, Suns: map[int]float64{},
	}
	for _, bus := range f.loaded {
		state.Choosable[bus] = true
	}
	for _, bus := range f.plants {
		state.Suns[bus] = s.sun
	}
	width := "Wider lines carry more."
	if len(result.loadings) > 0 {
		width = "Wider lines are nearer their rating, and black ones are over it."
	}
	figures := []draw.Figure{f.Map(fmt.Sprintf("%s, with %d solar plants of %g kW added. %s", f.Name(), len(f.plants), f.peakKW, width), 6, state)}
	span := 2
	if f.Circuit != nil {
		span = 6
	} else if f.nose == nil {
		span = 3
	}
	profile := f.Profile("Voltage along the line", span, feederChartHeight, state)
	if f.Circuit != nil {
		profile.Title += ", on each bus's phase that is furthest from 1 p.u."
	}
	if !solved {
		profile.Banner("No solution")
	}
	figures = append(figures, profile.Figure)
	if f.Circuit == nil {
		figures = append(figures, newtonFigure(result.mismatches, span, solved))
	}
	if f.nose != nil {
		figures = append(figures, f.noseFigure(s, result, solved))
	}
	return figures
}

func newtonFigure(mismatches []float64, span int, solved bool) draw.Figure {
	title, look := fmt.Sprintf("Newton's method took %d steps", len(mismatches)), draw.Nth(0)
	if !solved {
		title, look.Colour = "Newton's method finds nothing", draw.Vermilion
	}
	chart := draw.NewChart(title, span, feederChartHeight, draw.Axis{Label: "step", High: max(8, float64(len(mismatches)))},
		draw.Axis{Label: "power mismatch before it (p.u.)", Low: 1e-15, High: 1e3, Log: true})
	var points []draw.Point
	for i, mismatch := range mismatches {
		points = append(points, draw.Point{X: float64(i + 1), Y: mismatch})
		chart.Dot(points[i], 4, look.Colour, figure(mismatch)+" p.u.")
	}
	chart.Lines("", look, points)
	return chart.Figure
}

func (f *feeder) noseFigure(s setting, result flow, solved bool) draw.Figure {
	chart := draw.NewChart("The way to collapse, with loads alone", 2, feederChartHeight,
		draw.Axis{Label: "load (× nominal)", High: f.mostLoad()}, draw.Axis{Label: "lowest voltage (p.u.)", High: 1.1})
	var points []draw.Point
	for _, p := range f.nose.Points {
		points = append(points, draw.Point{X: p.Scale, Y: p.LowestVmPU})
	}
	chart.Lines("", draw.Nth(0), points[:f.nose.Nose+1])
	chart.Lines("", draw.Look{Colour: draw.Grey, Dashes: "5 4", Width: 1.8}, points[f.nose.Nose:])
	if solved {
		chart.Ring(draw.Point{X: s.load, Y: result.lowest.vmPU}, draw.Vermilion, "now")
	} else {
		chart.Rule(s.load, "")
	}
	return chart.Figure
}
