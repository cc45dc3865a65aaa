package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/zogrid/zogrid/experiment"
)

// feederMap is a radial grid with runs to show on it. The page's script reads it as JSON.
type feederMap struct {
	BusNames []string   `json:"busNames"`
	Places   []place    `json:"places"`
	Limits   [2]float64 `json:"limits"`
	Range    [2]float64 `json:"range"` // of the colour scale
	Stops    [][3]uint8 `json:"stops"`
	Quantity string     `json:"quantity"` // on the convergence curve
	Log      bool       `json:"log"`
	Solar    bool       `json:"solar"`
	Day      *mapDay    `json:"day"` // nil for a static problem
	Runs     []mapRun   `json:"runs"`
}

// mapDay is the time axis of a live problem, in steps.
type mapDay struct {
	Steps int         `json:"steps"`
	Ticks []plot.Tick `json:"ticks"`
}

type mapRun struct {
	Label      string             `json:"label"`
	Frames     []experiment.Frame `json:"frames"`
	Values     []float64          `json:"values"` // of the quantity, by frame
	Times      []string           `json:"times"`  // of day, by frame
	LargestKVA float64            `json:"largestKva"`
	method     int
	standing   float64 // the lowest is drawn as a figure
}

// newFeederMap returns nil unless the grid is radial and some run has frames.
func newFeederMap(group experiment.Group) *feederMap {
	problem, quantity := group.Problems[0], measures(group)[0]
	g := problem.Grid()
	if g == nil {
		return nil
	}
	m := &feederMap{
		Places: layout(g), Limits: [2]float64{g.LowVmPU, g.HighVmPU}, Range: voltageRange(problem), Stops: voltageStops, Solar: problem.Plant.Solar,
	}
	for bus := range g.BusIDs {
		m.BusNames = append(m.BusNames, oneLine(g.BusName(bus)))
	}
	if live := problem.Live; live != nil {
		quantity = objectiveMeasure
		quantity.axis, m.Day = "Cost", &mapDay{live.Steps, []plot.Tick{}}
		for _, tick := range clockTicks(stepSeconds(problem, 0), stepSeconds(problem, float64(live.Steps))) {
			m.Day.Ticks = append(m.Day.Ticks, plot.Tick{Value: (tick.Value - live.StartSeconds) / live.IntervalSeconds, Label: tick.Label})
		}
	}
	m.Quantity, m.Log = quantity.axis, quantity.floor > 0
	for i, series := range group.Methods {
		at := slices.IndexFunc(series.Runs, func(run *experiment.Run) bool { return len(run.Frames) > 0 })
		if at < 0 {
			continue
		}
		first := series.Runs[at]
		run := mapRun{Label: oneLine(series.Display()), Frames: first.Frames, LargestKVA: 1e-3, method: i}
		for _, frame := range first.Frames {
			run.standing = quantity.drawn(group.ProblemOf(first), frame.Sample)
			run.Values = append(run.Values, run.standing)
			if m.Day != nil {
				run.Times = append(run.Times, clockText(stepSeconds(problem, float64(frame.Queries))))
			}
			for bus, kW := range frame.CurtailedKW {
				run.LargestKVA = max(run.LargestKVA, math.Hypot(kW, frame.CurtailedKVAr[bus]))
			}
		}
		if first.Live != nil {
			run.standing = *cmp.Or(first.Live.PricedMean, new(math.Inf(1)))
		}
		m.Runs = append(m.Runs, run)
	}
	if m.Places == nil || m.Runs == nil {
		return nil
	}
	if m.Day != nil { // as in the table, the best comes first
		slices.SortStableFunc(m.Runs, byStanding)
	}
	return m
}

func byStanding(a, b mapRun) int { return cmp.Compare(a.standing, b.standing) }

func voltageRange(problem *experiment.Problem) [2]float64 {
	g := problem.Grid()
	least, most := g.LowVmPU, 1.0
	if problem.Plant.Solar {
		most = g.HighVmPU
	}
	nominal := g.BusVoltages(g.NominalVmPU)
	for _, branch := range g.Branches {
		for _, bus := range branch {
			if nominal[bus] != 0 {
				least, most = min(least, nominal[bus]), max(most, nominal[bus])
			}
		}
	}
	least = math.Floor(100*least) / 100
	return [2]float64{least, max(math.Ceil(100*most-1e-6)/100, least+0.01)}
}

// Action names what the size of a bus shows.
func (m *feederMap) Action() string {
	return pick(m.Solar, "curtailment and reactive power", "curtailment")
}

// figure draws the best run: its end, or on a live problem its dearest moment.
func (m *feederMap) figure(group experiment.Group) *Figure {
	run := slices.MinFunc(m.Runs, byStanding)
	last, title, moment := run.Frames[len(run.Frames)-1], run.Label, "the end"
	if m.Day != nil {
		at := floats.MaxIdx(run.Values)
		last, title, moment = run.Frames[at], run.Label+" at "+run.Times[at], "the dearest frame"
	}
	f := newFigure("map-"+methodSlug(group, run.method), title+": "+group.Name, "", "")
	f.caption += ", at " + moment + " of the first run. Buses are coloured by voltage and sized by " + m.Action() + "."
	f.width = 7 * vg.Inch
	f.plot.HideAxes()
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
		if vmPU == 0 { // it has no meter
			return draw.GlyphStyle{Color: paleGrey, Radius: 0.8, Shape: busGlyph{source: source}}
		}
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
	key(pick(m.Solar, "no action", "no curtailment"), 0, busGlyph{})
	key(fmt.Sprintf("%.3g kVA %s", run.LargestKVA/4, pick(m.Solar, "of action", "curtailed")), run.LargestKVA/4, busGlyph{})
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
