package panels

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/lab/internal/draw"
	"github.com/zogrid/zogrid/powerflow"
)

// The limits that the first page draws, which are those of the solar scenarios.
const lowPU, highPU = 0.95, 1.05

func feederChallenges() []Challenge {
	return []Challenge{
		{Task: "Let the sun alone push a voltage above 1.05 p.u.", Hint: "Think of a sunny Sunday, when little is consumed."},
		{Task: "On case33, at full load and with no sun, feed in power at one bus so that every voltage is within its limits and the losses are under 80 kW.",
			Hint: "Two long laterals sag, and the far end of one cannot lift the other. Try where they part, and give some reactive power too."},
		{Task: "With no help from the sun or the bus, come within 1% of the load at which the feeder collapses.", Hint: "The arrow keys move a slider by one stop. Watch Newton's method slow down."},
	}
}

// setting is where the first page's sliders stand.
type setting struct {
	load, sun float64
	bus       cases.Injection
}

func showFeeder(c *call) error {
	name := c.chooseCase("33", "bus", "kw", "kvar", "load", "flags")
	more, err := c.moreFlags("-kv 12.66 -loads loads.csv", caseTopics)
	if err != nil {
		return err
	}
	words := flags{"-case", name}.with(more...)
	f, err := c.feeders.get(words.String(), func() (*feeder, error) { return openFeeder(words) })
	if err != nil {
		return err
	}
	c.warn(f.warnings...)
	caseControls := c.Controls
	c.Controls = nil
	s := f.controls(c)
	c.Controls = append(c.Controls, caseControls...)

	injections := f.sunshine(s.sun)
	helped := s.bus.KW != 0 || s.bus.KVAr != 0
	if helped {
		injections = append(injections, s.bus)
	}
	words = words.unless(s.load == 1, "-scale", plain(s.load)).unless(f.Circuit != nil, "-trace")
	for _, injection := range injections {
		words = words.with("-inject", injection.String())
	}
	c.Commands = []string{"testbed pf " + words.String()}

	result, err := f.solve(s.load, injections)
	_, collapsed := errors.AsType[*powerflow.ConvergenceError](err)
	c.Figures = f.figures(s, result, err == nil)
	if collapsed && f.nose != nil {
		c.Facts = []Fact{{Label: "Collapse", Value: "No solution", Note: err.Error(), Alarm: true}}
		return nil
	} else if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	c.warn(result.warnings...)
	f.report(c, result)
	c.judge(
		!helped && s.sun > 0 && result.highest.vmPU > highPU,
		name == "33" && more == nil && s.load >= 1 && s.sun == 0 && result.lowest.vmPU >= lowPU && result.highest.vmPU <= highPU && result.lossKW < 80,
		injections == nil && f.nose != nil && s.load >= 0.99*f.nose.Points[f.nose.Nose].Scale,
	)
	return nil
}

func (f *feeder) mostLoad() float64 {
	if f.nose == nil {
		return 3
	}
	return max(2, math.Ceil(2.1*f.nose.Points[f.nose.Nose].Scale)/2)
}

func (f *feeder) controls(c *call) (s setting) {
	s.load = c.slider("load", "Load", "× %.2f", evenly(0, f.mostLoad(), max(0.01, draw.RoundStep(f.mostLoad()/1000))), 1)
	if len(f.loaded) == 0 {
		return s
	}
	s.sun = c.slider("sun", "Sun", "%g%%", evenly(0, 100, 1), 0) / 100
	buses := []option{{f.Names[f.loaded[0]], f.Names[f.loaded[0]]}}
	for _, bus := range slices.Sorted(slices.Values(f.loaded[1:])) {
		buses = append(buses, option{f.Names[bus], f.Names[bus]})
	}
	s.bus.Bus = c.choice("bus", "One bus (or click it)", buses...)
	stops := evenly(-3*f.peakKW, 3*f.peakKW, draw.RoundStep(f.peakKW/25))
	s.bus.KW = c.slider("kw", "It feeds in", "%g kW", stops, 0)
	s.bus.KVAr = c.slider("kvar", "and reactive power", "%g kVAr", stops, 0)
	return s
}

func (f *feeder) report(c *call, result flow) {
	voltage := func(label string, e extreme, broken bool) Fact {
		note := "at bus " + f.Names[e.bus]
		if broken {
			note += ", beyond the limit"
		}
		return Fact{label, fmt.Sprintf("%.4f p.u.", e.vmPU), note, broken}
	}
	source := Fact{Label: "From the source", Value: figure(result.sourceKW) + " kW"}
	if result.sourceKW < 0 {
		source.Note = "the feeder exports"
	}
	loading := Fact{Label: "Highest loading", Value: "–", Note: "unrated; try cigre-mv"}
	if len(result.loadings) > 0 {
		worst := result.loadings[0]
		loading.Value, loading.Note, loading.Alarm = percent(worst.Loading), "on "+worst.Element, worst.Loading > 1
		c.Table = [][]string{{"Most loaded", "Share of its rating"}}
		for _, l := range result.loadings[:min(5, len(result.loadings))] {
			c.Table = append(c.Table, []string{l.Element, percent(l.Loading)})
		}
	}
	c.Facts = []Fact{
		voltage("Lowest voltage", result.lowest, result.lowest.vmPU < lowPU), voltage("Highest voltage", result.highest, result.highest.vmPU > highPU),
		{Label: "Losses", Value: figure(result.lossKW) + " kW"}, source, loading,
	}
	c.rows = [][]string{{"name", "vm_pu", "loading"}}
	if c.Save {
		for bus, vmPU := range result.vmPU {
			c.rows = append(c.rows, []string{f.Names[bus], plain(vmPU), ""})
		}
		for _, l := range result.loadings {
			c.rows = append(c.rows, []string{l.Element, "", plain(l.Loading)})
		}
	}
}
