package report

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// feederMap is a radial grid with runs to show on it. The page's script reads it as JSON.
type feederMap struct {
	BusIDs   []int      `json:"busIds"`
	Places   []place    `json:"places"`
	Limits   [2]float64 `json:"limits"`
	Range    [2]float64 `json:"range"` // of the colour scale
	Stops    [][3]uint8 `json:"stops"`
	Quantity string     `json:"quantity"` // on the convergence curve
	Log      bool       `json:"log"`
	Runs     []mapRun   `json:"runs"`
}

type mapRun struct {
	Label      string             `json:"label"`
	Frames     []experiment.Frame `json:"frames"`
	Values     []float64          `json:"values"` // of the quantity, by frame
	LargestKVA float64            `json:"largestKva"`
	method     int
}

// newFeederMap returns nil unless the grid is radial and some run has frames.
func newFeederMap(group experiment.Group) *feederMap {
	problem, quantity := group.Problems[0], measures(group)[0]
	g := problem.Grid()
	if g == nil {
		return nil
	}
	m := &feederMap{
		BusIDs: g.BusIDs, Places: layout(g), Limits: [2]float64{g.LowVmPU, g.HighVmPU}, Range: voltageRange(g),
		Stops: voltageStops, Quantity: quantity.axis, Log: quantity.floor > 0,
	}
	for i, series := range group.Methods {
		first := series.Runs[0]
		if len(first.Frames) == 0 {
			continue
		}
		run := mapRun{Label: oneLine(series.Display()), Frames: first.Frames, LargestKVA: 1e-3, method: i}
		for _, frame := range first.Frames {
			run.Values = append(run.Values, quantity.drawn(group.ProblemOf(first), frame.Sample))
			for bus, kW := range frame.CurtailedKW {
				run.LargestKVA = max(run.LargestKVA, math.Hypot(kW, frame.CurtailedKVAr[bus]))
			}
		}
		m.Runs = append(m.Runs, run)
	}
	if m.Places == nil || m.Runs == nil {
		return nil
	}
	return m
}

func voltageRange(g *scenarios.Grid) [2]float64 {
	least, most := g.LowVmPU, 1.0
	for _, branch := range g.Branches {
		for _, bus := range branch {
			least, most = min(least, g.NominalVmPU[bus]), max(most, g.NominalVmPU[bus])
		}
	}
	return [2]float64{math.Floor(100*least) / 100, math.Ceil(100*most-1e-6) / 100}
}

// figure draws the end of a run.
func (m *feederMap) figure(group experiment.Group, run mapRun) *Figure {
	f := newFigure("map-"+methodSlug(group, run.method), run.Label+": "+group.Name, "", "")
	f.caption += ", at the end of the first run. Buses are coloured by voltage and sized by curtailment."
	f.width = 7 * vg.Inch
	f.plot.HideAxes()
	last := run.Frames[len(run.Frames)-1]
	at := func(p place) plotter.XY { return plotter.XY{X: float64(p.Column), Y: -float64(p.Lane)} }
	for _, p := range m.Places {
		if p.Shown && p.Parent >= 0 {
			from, to := at(m.Places[p.Parent]), at(p)
			f.plot.Add(&plotter.Line{XYs: plotter.XYs{from, {X: from.X, Y: to.Y}, to}, LineStyle: draw.LineStyle{Color: color.Gray{150}, Width: 0.8}})
		}
	}
	spacing := min(7, 0.5*f.width/vg.Length(f.plot.X.Max+1), 0.5*f.height/vg.Length(f.plot.Y.Max-f.plot.Y.Min+1))
	f.height = max(f.height, min(11*vg.Inch, 8*vg.Length(f.plot.Y.Max-f.plot.Y.Min)))
	spacing = max(spacing, 3)
	glyph := func(vmPU, kVA float64, source bool) draw.GlyphStyle {
		return draw.GlyphStyle{
			Color:  voltageColour((vmPU - m.Range[0]) / (m.Range[1] - m.Range[0])),
			Radius: spacing * vg.Length(0.4+0.9*math.Sqrt(kVA/run.LargestKVA)),
			Shape:  busGlyph{source, vmPU < m.Limits[0]-1e-5 || vmPU > m.Limits[1]+1e-5},
		}
	}
	for bus, p := range m.Places {
		if p.Shown {
			f.addMark("", at(p), glyph(last.VmPU[bus], math.Hypot(last.CurtailedKW[bus], last.CurtailedKVAr[bus]), p.Parent < 0))
		}
	}
	for i := range 5 {
		vmPU := m.Range[1] - (m.Range[1]-m.Range[0])*float64(i)/4
		key := glyph(vmPU, 0, false)
		key.Radius, key.Shape = 4, busGlyph{}
		f.addLegend(fmt.Sprintf("%.3f p.u.", vmPU), style{glyph: key})
	}
	key := func(label string, kVA float64, shape busGlyph) {
		f.addLegend(label, style{glyph: draw.GlyphStyle{Color: paleGrey, Radius: glyph(1, kVA, false).Radius, Shape: shape}})
	}
	key("source", 0, busGlyph{source: true})
	key("outside limits", 0, busGlyph{outside: true})
	key("no curtailment", 0, busGlyph{})
	key(fmt.Sprintf("%.3g kVA curtailed", run.LargestKVA/4), run.LargestKVA/4, busGlyph{})
	return f
}

// busGlyph is a disc, or a square for a source, with a heavy rim outside the voltage limits.
type busGlyph struct{ source, outside bool }

func (g busGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	var shape draw.GlyphDrawer = draw.CircleGlyph{}
	if g.source {
		shape, style.Radius = draw.BoxGlyph{}, style.Radius+3
	}
	rim := draw.GlyphStyle{Color: grey, Radius: style.Radius + 0.4}
	if g.outside {
		rim = draw.GlyphStyle{Color: seriesColours[1], Radius: style.Radius + 1.3}
	}
	for _, layer := range []draw.GlyphStyle{rim, style} {
		c.SetColor(layer.Color)
		shape.DrawGlyph(c, layer, at)
	}
}
