package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/zogrid/zogrid/experiment"
)

// voltageProfile shows each method's first run against the nominal voltages and the limits.
func voltageProfile(group experiment.Group) *Figure {
	g := group.Problems[0].Grid()
	if g == nil {
		return nil
	}
	f := newFigure("voltages", "Voltages: "+group.Name, "Bus, in the case's order", "Voltage (p.u.)")
	f.caption += ", before curtailment and at the end of each method's first run."
	profile := func(vmPU []float64) (points plotter.XYs) {
		for bus, value := range vmPU {
			if !slices.Contains(g.Isolated, bus) {
				points = append(points, plotter.XY{X: float64(bus + 1), Y: value})
			}
		}
		return points
	}
	before := seriesStyle(0).unmarked()
	before.line.Color, before.line.Width = grey, 2.2
	f.addLine("before", profile(g.NominalVmPU), before)
	styles := groupStyles(group)
	for i, series := range group.Methods {
		f.addLine(series.Display(), profile(series.Runs[0].VmPU), styles[i])
	}
	f.addLevel(fmt.Sprintf("limits, %g and %g", g.LowVmPU, g.HighVmPU), g.LowVmPU)
	f.addLevel("", g.HighVmPU)
	f.plot.Y.Min, f.plot.Y.Max = f.plot.Y.Min-0.004, f.plot.Y.Max+0.004
	return f
}
