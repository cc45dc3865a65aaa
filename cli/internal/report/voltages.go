package report

import (
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/scenarios"
)

var (
	busAxis     = chart.Axis{Label: "Bus, in the case's order", Scale: chart.Whole}
	voltageAxis = chart.Axis{Label: "Voltage (p.u.)"}
)

// voltageProfile shows each method's first run against the nominal voltages and the limits.
func voltageProfile(v view) *Figure {
	g := v.Problems[0].Grid()
	if g == nil {
		return nil
	}
	f := newFigure("voltages", "Voltages: "+v.Name, busAxis, voltageAxis)
	f.caption += pick(v.Problems[0].Plant.Solar, ", before the inverters act", ", before curtailment") + " and at the end of each method's first run."
	profile := func(vmPU []float64, s style) {
		series := chart.Series{Label: s.label, Look: s.look}
		for meter, value := range vmPU {
			if bus := g.MeterBus(meter); !slices.Contains(g.Isolated, bus) {
				series.Points = append(series.Points, point{X: float64(bus + 1), Y: value})
			}
		}
		if g.MeterBuses != nil { // a line would jump from phase to phase
			series.Form, series.Look.Width, series.Look.Radius = chart.Dots, 0, 2.2
		}
		if len(series.Points) > 0 {
			f.Add(series)
		}
	}
	before := chart.Look{Colour: chart.Grey(160), Width: 2.4}
	if g.MeterBuses != nil {
		before.Marker = chart.Cross
		f.caption += " Each mark is the voltage at a load's terminals."
	}
	profile(g.NominalVmPU, style{"before", before})
	for i, s := range v.styles {
		if run := v.firstRun(i); run != nil {
			profile(run.VmPU, s)
		}
	}
	f.addVoltageLimits(g)
	return f
}

func (f *Figure) addVoltageLimits(g *scenarios.Grid) {
	f.addLevels(fmt.Sprintf("limits, %g and %g", g.LowVmPU, g.HighVmPU)+pick(g.LimitsFitted, ", fitted", ""), g.LowVmPU, g.HighVmPU)
}
