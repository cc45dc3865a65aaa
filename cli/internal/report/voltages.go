package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// voltageProfile shows each method's first run against the nominal voltages and the limits.
func voltageProfile(group experiment.Group) *Figure {
	g := group.Problems[0].Grid()
	if g == nil {
		return nil
	}
	f := newFigure("voltages", "Voltages: "+group.Name, "Bus, in the case's order", "Voltage (p.u.)")
	f.caption += pick(group.Problems[0].Plant.Solar, ", before the inverters act", ", before curtailment") + " and at the end of each method's first run."
	profile := func(label string, vmPU []float64, s style) {
		var points plotter.XYs
		for meter, value := range vmPU {
			if bus := g.MeterBus(meter); !slices.Contains(g.Isolated, bus) {
				points = append(points, plotter.XY{X: float64(bus + 1), Y: value})
			}
		}
		if g.MeterBuses == nil {
			f.addLine(label, points, s)
		} else if len(points) > 0 { // a line would jump from phase to phase
			s.glyph.Color, s.glyph.Radius = s.line.Color, 2
			f.plot.Add(&plotter.Scatter{XYs: points, GlyphStyle: s.glyph})
			f.addLegend(label, style{glyph: s.glyph})
		}
	}
	before := seriesStyle(0).unmarked()
	before.line.Color, before.line.Width = grey, 2.2
	if g.MeterBuses != nil {
		before.glyph = optimumGlyph
		f.caption += " Each mark is the voltage at a load's terminals."
	}
	profile("before", g.NominalVmPU, before)
	for i, s := range groupStyles(group) {
		profile(s.label, group.Methods[i].Runs[0].VmPU, s)
	}
	f.addVoltageLimits(g)
	return f
}

func (f *Figure) addVoltageLimits(g *scenarios.Grid) {
	f.addLevel(fmt.Sprintf("limits, %g and %g", g.LowVmPU, g.HighVmPU), g.LowVmPU)
	f.addLevel("", g.HighVmPU)
	f.plot.Y.Min, f.plot.Y.Max = f.plot.Y.Min-0.004, f.plot.Y.Max+0.004
}
