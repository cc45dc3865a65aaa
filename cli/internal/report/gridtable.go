package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/estimate"
	"github.com/zogrid/zogrid/scenarios"
)

// gridTable has what an engineer asks of the days of a live group.
func gridTable(v view) Table {
	problem := v.Problems[0]
	g := problem.Grid()
	table := Table{
		Title: "On the grid: " + v.Name, TextColumns: 1, name: "-grid",
		Header: []string{"Method", "Curtailed kWh", "kVArh", "Losses kWh", "Outside", "Worst voltage", "Worst loading", "Taps", "Capacitors"},
		minor:  []string{"kVArh", "Losses kWh", "Capacitors"},
		gist:   []string{"Energy curtailed and time outside the limits are medians, and a worst value is that of all runs.", limitsNote(v.Problems)},
		glossary: []string{
			"Curtailed: the " + pick(problem.Plant.Solar, "solar energy", "load") + " really given up, and its share of what was there. kVArh: " +
				pick(problem.Plant.Solar, "reactive energy, injected or absorbed.", "reactive load given up.") + " Outside: the time not within limits.",
			"A worst value, with its bus or element, is that of all runs. The others are medians." + pick(len(g.Controls) > 0, " Taps and capacitors count operations.", ""),
		},
	}
	for _, s := range standings(v) {
		live := s.summary.Live
		table.Rows = append(table.Rows, []string{
			s.Label, amountText(live.CurtailedKWh) + pick(live.CurtailedShare == nil, "", " ("+shareText(live.CurtailedShare)+")"), amountText(live.ReactiveKVArh), amountText(live.LossesKWh),
			durationText(live.OutsideSeconds), worstVoltageText(g, live.Extremes), loadingText(live.WorstLoading, live.WorstLoadingElement),
			pick(hasControls(g, false), amountText(live.TapOperations), "-"), pick(hasControls(g, true), amountText(live.CapacitorOperations), "-"),
		})
	}
	if table = table.withoutBlankColumns(); !slices.Contains(table.Header, "kVArh") {
		table.glossary = []string{"The worst voltage is that of all runs. Not every run holds the energies and the time outside the limits."}
		table.gist[0] = table.glossary[0]
	}
	return table
}

// staticGridTable has the state at the end of the runs, on a grid with ratings or controls.
func staticGridTable(v view) Table {
	g := v.Problems[0].Grid()
	table := Table{
		Title: "On the grid: " + v.Name, TextColumns: 1, name: "-grid", Header: []string{"Method", "Curtailed kW", "kVAr", "Worst voltage", "Worst loading"},
		glossary: []string{"Curtailed power and reactive power, injected or absorbed, are medians at the end. A worst value is that of all runs."},
	}
	table.gist = append(slices.Clone(table.glossary), limitsNote(v.Problems))
	if held := heldControlsText(g); held != "" {
		table.Notes = []string{"The taps" + pick(len(v.Problems) > 1, " of the first instance", "") + " are held: " + held + "."}
	}
	for _, series := range v.Methods {
		var kW, kVAr []float64
		var worst experiment.Extremes
		for _, run := range series.Runs {
			if problem := v.ProblemOf(run); run.X != nil {
				active, reactive := staticPowers(problem, run.X)
				kW, kVAr, worst = append(kW, active), append(kVAr, reactive), experiment.WorstOf(worst, extremesOf(run.Score))
			}
		}
		row := []string{series.Label, "-", "-", worstVoltageText(g, worst), loadingText(worst.WorstLoading, worst.WorstLoadingElement)}
		if kW != nil {
			row[1], row[2] = amount(estimate.Median(kW)), amount(estimate.Median(kVAr))
		}
		table.Rows = append(table.Rows, row)
	}
	return table.withoutBlankColumns()
}

func isEquipped(g *scenarios.Grid) bool { return g != nil && len(g.Rated)+len(g.Controls) > 0 }

func staticPowers(p *experiment.Problem, x []float64) (curtailedKW, reactiveKVAr float64) {
	active := min(max(p.Grid().ActiveLoads, 0), len(x))
	return p.Plant.KWPerUnit * floats.Sum(x[:active]), p.Plant.KWPerUnit * floats.Norm(x[active:], 1)
}

func extremesOf(s experiment.Score) experiment.Extremes {
	return experiment.Extremes{
		LowestVmPU: s.LowestVmPU, LowestBusID: &s.LowestBusID, LowestBusName: s.LowestBusName,
		HighestVmPU: s.HighestVmPU, HighestBusID: &s.HighestBusID, HighestBusName: s.HighestBusName,
		WorstLoading: s.WorstLoading, WorstLoadingElement: s.WorstLoadingElement,
	}
}

func hasControls(g *scenarios.Grid, capacitors bool) bool {
	return slices.ContainsFunc(g.Controls, func(c scenarios.Control) bool { return c.Capacitor == capacitors })
}

// heldControlsText lists the positions of a static problem's controls.
func heldControlsText(g *scenarios.Grid) (text string) {
	for i, c := range g.Controls {
		text += pick(i > 0, ", ", "") + controlName(c) + " " + pick(c.Capacitor, pick(c.Position == 0, "off", counted(c.Position, "step")+" on"), fmt.Sprint(c.Position))
	}
	return text
}

// worstVoltageText is the extreme that is further beyond its limit, or nearer to it.
func worstVoltageText(g *scenarios.Grid, e experiment.Extremes) string {
	if e.LowestVmPU == nil || e.HighestVmPU == nil {
		return "-"
	}
	vmPU, bus := *e.HighestVmPU, cmp.Or(e.HighestBusName, exact(e.HighestBusID))
	if g.LowVmPU-*e.LowestVmPU > vmPU-g.HighVmPU {
		vmPU, bus = *e.LowestVmPU, cmp.Or(e.LowestBusName, exact(e.LowestBusID))
	}
	return fmt.Sprintf("%.3f", vmPU) + placeText(bus)
}

func loadingText(share *float64, element string) string {
	if share == nil {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100**share) + placeText(element)
}

const placeWord = " at "

func shareText(share *float64) string {
	if share == nil {
		return "-"
	}
	return fmt.Sprintf(pick(*share < 0.1, "%.2f%%", "%.1f%%"), 100**share)
}

func placeText(name string) string { return pick(name == "", "", placeWord+shorten(name, 20)) }

func amountText(value *float64) string {
	if value == nil {
		return "-"
	}
	return amount(math.Round(*value*1000) / 1000)
}

func durationText(seconds *float64) string {
	switch {
	case seconds == nil:
		return "-"
	case *seconds < 120:
		return amount(*seconds) + " s"
	case *seconds < 3*3600:
		return amount(*seconds/60) + " min"
	}
	return amount(*seconds/3600) + " h"
}

// withoutBlankColumns leaves out what the results do not hold, or the grid does not have.
func (t Table) withoutBlankColumns() Table {
	for column := len(t.Header) - 1; column >= t.TextColumns; column-- {
		if !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != "-" }) {
			t.Header = slices.Delete(t.Header, column, column+1)
			for i, row := range t.Rows {
				t.Rows[i] = slices.Delete(row, column, column+1)
			}
		}
	}
	return t
}
