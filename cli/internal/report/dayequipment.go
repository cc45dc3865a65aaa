package report

import (
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

func loadingFigure(days []day) *Figure {
	if g := days[0].problem.Grid(); g == nil || len(g.Rated) == 0 {
		return nil
	}
	f := newPanels("loading", "Worst loading", "Lines are the highest of any rated line or transformer at any step of each short period.", days, chart.Axis{Label: "Loading (%)"})
	for i, d := range days {
		f.Add(d.steps(d.label, i, func(p experiment.Period) float64 { return 100 * p.WorstLoading }))
	}
	f.addLevels("rating", 100)
	return f
}

func tapFigure(days []day) *Figure {
	g := days[0].problem.Grid()
	if g == nil || slices.ContainsFunc(days, func(d day) bool {
		return slices.ContainsFunc(d.periods, func(p experiment.Period) bool { return p.Positions == nil })
	}) {
		return nil
	}
	controls := drawnControls(g, days)
	if controls == nil {
		return nil
	}
	f := newPanels("taps", "Tap positions", "Shading spans the positions taken within one short period.", days, chart.Axis{Label: "Tap position", Scale: chart.Whole})
	f.caption += pick(len(controls) < len(g.Controls), " Controls that are not drawn never moved.", "")
	// The panels go to whichever are more, so that each has the fewest lines.
	byControl := len(controls) > len(days)
	for n, control := range controls {
		name := controlName(g.Controls[control]) + pick(g.Controls[control].Capacitor, " (steps on)", "")
		if byControl {
			f.Panels = append(f.Panels, name)
		}
		for i, d := range days {
			panel, line := i, style{name, nthLook(n)}
			if byControl {
				panel, line = n, d.style
			}
			lowest := d.steps(d.label+", "+name+", lowest", panel, func(p experiment.Period) float64 { return float64(p.Positions[control][0]) })
			highest := d.steps(d.label+", "+name+", highest", panel, func(p experiment.Period) float64 { return float64(p.Positions[control][1]) })
			highest.Label, highest.Look, lowest.Look = line.label, line.look, chart.Look{Colour: line.look.Colour}
			highest.Look.Width, highest.Look.Radius = 1, 2.4
			f.Add(chart.Between(lowest, highest), lowest, highest)
		}
	}
	return f
}

// controlName leaves out the class that OpenDSS puts in front.
func controlName(c scenarios.Control) string {
	return oneLine(strings.TrimPrefix(strings.TrimPrefix(c.Name, "regcontrol."), "capcontrol."))
}

// drawnControls are those that moved, and also the other regulators where there are few.
func drawnControls(g *scenarios.Grid, days []day) (controls []int) {
	const few = 8
	for control, c := range g.Controls {
		moved := slices.ContainsFunc(days, func(d day) bool {
			start := d.periods[0].Positions[control][0]
			return slices.ContainsFunc(d.periods, func(p experiment.Period) bool { return p.Positions[control] != [2]int{start, start} })
		})
		if moved || !c.Capacitor && len(g.Controls) <= few {
			controls = append(controls, control)
		}
	}
	return controls
}
