package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
)

var (
	plainRim   = canvas.Pen{Colour: chart.Grey(110), Width: 0.4}
	outsideRim = canvas.Pen{Colour: rgb(0xD55E00), Width: 1.1}
)

// figure draws a run on the map: the best one's end, or the first one's worst step.
func (r *replay) figure(v view) *Figure {
	run := slices.MinFunc(r.Runs, byRank)
	frame, title, moment := run.Frames[len(run.Frames)-1], run.Label, "at the end of the first run"
	if r.Live {
		run = r.Runs[0]
		frame = slices.MaxFunc(run.Frames, func(a, b experiment.Frame) int {
			return slices.Compare([]float64{a.Violation, a.Objective}, []float64{b.Violation, b.Objective})
		})
		title = run.Label + " at " + stepText(v.Problems[0], frame.Queries)
		moment = pick(run.Asked, "the worst of the first run's stored instants", "the worst step of the first run")
	}
	f := newFigure("map-"+v.methodSlug(run.method), title+": "+v.Name, chart.Axis{Min: -1, Max: r.Width + 1}, chart.Axis{Min: -r.Height - 1, Max: 1})
	f.caption += ", " + moment + ". " + pick(run.Asked, "A bus's size shows what the method asked for, which can be more than there was to give up.", r.sizeNote())
	f.Bare, f.Aspect = true, min(max((r.Height+2)/(r.Width+2), 0.3), 1.5)
	f.data = &Table{Header: []string{"bus", "x", "y", "vm_pu", pick(run.Asked, "asked_kw", "curtailed_kw"), pick(r.Solar, "injected_kvar", "curtailed_kvar")}}

	upright := func(p point) point { return point{X: p.X, Y: 0 - p.Y} }
	for _, w := range r.Wires {
		if w.loading(frame.Loadings) < w.ShownFrom {
			continue
		}
		line := chart.Series{Look: wireLook(w.loading(frame.Loadings))}
		for _, corner := range w.Path {
			line.Points = append(line.Points, upright(corner))
		}
		if f.Add(line); line.Points[0] == line.Points[len(line.Points)-1] && w.loading(frame.Loadings) > overloaded {
			f.addMark("", line.Points[0], chart.Look{Colour: line.Look.Colour, Marker: chart.Disc, Radius: 11}) // it has no length
		}
	}
	const widthPoints = 500
	unit := min(max(0.5*widthPoints/(r.Width+2), 3), 7)
	look := func(vmPU, kVA float64, source bool) chart.Look {
		l := chart.Look{Colour: chart.Grey(190), Marker: chart.Disc, Radius: 0.8}
		if vmPU != 0 { // it has a meter
			l.Colour, l.Rim = voltageColour((vmPU-r.Range[0])/(r.Range[1]-r.Range[0])), plainRim
			if l.Radius = unit * (0.5 + 0.8*math.Sqrt(kVA/run.LargestKVA)); vmPU < r.Limits[0]-1e-5 || vmPU > r.Limits[1]+1e-5 {
				l.Marker, l.Rim = chart.Diamond, outsideRim // its shape tells in grey too
			}
		}
		if source {
			l.Marker, l.Radius = chart.Square, 5
		}
		return l
	}
	for i, bus := range r.Buses {
		if at := upright(bus.At); bus.Shown {
			f.addMark("", at, look(frame.VmPU[i], math.Hypot(frame.CurtailedKW[i], frame.CurtailedKVAr[i]), bus.Source))
			f.data.Rows = append(f.data.Rows, []string{
				bus.Name, exact(&at.X), exact(&at.Y), pick(frame.VmPU[i] == 0, "", exact(&frame.VmPU[i])), exact(&frame.CurtailedKW[i]), exact(&frame.CurtailedKVAr[i]),
			})
		}
	}
	key := func(label string, l chart.Look) { f.Add(chart.Series{Label: label, Look: l}) }
	for i := range 4 {
		share := float64(i) / 3
		key(fmt.Sprintf("%.3f p.u.", r.Range[0]+share*(r.Range[1]-r.Range[0])), chart.Look{Colour: voltageColour(share), Marker: chart.Disc, Radius: 5})
	}
	pale := chart.Grey(228)
	key("source", chart.Look{Colour: pale, Marker: chart.Square, Radius: 4.5, Rim: plainRim})
	key(fmt.Sprintf("outside %g to %g", r.Limits[0], r.Limits[1]), chart.Look{Colour: pale, Marker: chart.Diamond, Radius: 3.5, Rim: outsideRim})
	if kVA := run.LargestKVA / 4; run.LargestKVA > 1e-3 {
		key("0 kVA", chart.Look{Colour: pale, Marker: chart.Disc, Radius: look(1, 0, false).Radius, Rim: plainRim})
		key(amount(kVA)+" kVA", chart.Look{Colour: pale, Marker: chart.Disc, Radius: look(1, kVA, false).Radius, Rim: plainRim})
	}
	if len(r.Rated) > 0 {
		f.caption += " A line's width shows its loading."
		key("50% loaded", wireLook(0.5))
		key("100%", wireLook(1))
		key("overloaded", wireLook(1.1))
	}
	f.caption += pick(len(switchings(v.Problems[0])) > 0, " "+unswitchedNote, "")
	return f
}

const unswitchedNote = "The lines are drawn as they are before any switching, but a rated tie appears once it is closed."

// overloaded is the loading beyond which a line is marked. It allows for a constraint's tolerance.
const overloaded = 1.001

func wireLook(loading float64) chart.Look {
	look := chart.Look{Colour: chart.Grey(150), Width: 0.8 + 4*min(loading, 1.5)}
	if loading > overloaded {
		look.Colour = rgb(0xB00020)
	}
	return look
}
