package report

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
)

// replay is a grid with runs to show on it. The page's script reads it as JSON.
type replay struct {
	mapShape
	Limits [2]float64  `json:"limits"`
	Range  [2]float64  `json:"range"` // of the colour scale
	Stops  [][3]uint8  `json:"stops"`
	Solar  bool        `json:"solar"`
	Live   bool        `json:"live"`
	Runs   []replayRun `json:"runs"`
	// Overloaded is the loading beyond which a line is marked.
	Overloaded float64 `json:"overloaded"`
	switched   bool
}

type replayRun struct {
	Label      string             `json:"label"`
	Frames     []experiment.Frame `json:"frames"`
	Standings  []string           `json:"standings"` // by frame
	LargestKVA float64            `json:"largestKva"`
	Curves     []replayCurve      `json:"curves"`
	// Asked says that its frames are evenly spaced instants, with the curtailment that was asked for.
	Asked bool `json:"asked"`

	method int
	rank   float64 // the lowest is drawn as a figure
}

// replayCurve is a small figure beside the map.
type replayCurve struct {
	Picture template.HTML `json:"-"`
	// Cursors has, by frame, the shares of the picture's width between which it lies.
	Cursors [][2]float64 `json:"cursors"`
}

// newReplay returns nil unless the grid can be laid out and some run has frames.
func newReplay(v view) *replay {
	problem := v.Problems[0]
	g := problem.Grid()
	if g == nil {
		return nil
	}
	shape := newMapShape(g)
	if shape == nil {
		return nil
	}
	r := &replay{
		mapShape: *shape, Limits: [2]float64{g.LowVmPU, g.HighVmPU}, Range: voltageRange(problem), Stops: voltageStops,
		Solar: problem.Plant.Solar, Live: problem.Live != nil, Overloaded: overloaded, switched: len(switchings(problem)) > 0,
	}
	for i, series := range v.Methods {
		first := v.firstRun(i)
		if first == nil || len(first.Frames) == 0 || r.Live && (first.Live == nil || len(first.Live.Series) == 0) {
			continue
		}
		run := replayRun{Label: oneLine(series.Display()), Frames: first.Frames, LargestKVA: 1e-3, method: i}
		for _, frame := range first.Frames {
			for bus, kW := range frame.CurtailedKW {
				run.LargestKVA = max(run.LargestKVA, math.Hypot(kW, frame.CurtailedKVAr[bus]))
			}
		}
		if r.Live {
			run.followDay(day{v.styles[i], problem, first.Live.Series})
			run.rank = orWorst(first.Live.PricedMean)
		} else {
			run.followQueries(problem, measures(v.Group)[0], v.styles[i])
		}
		r.Runs = append(r.Runs, run)
	}
	if r.Runs == nil {
		return nil
	}
	if r.Live && !v.ordered && isPriced(v.Problems...) { // as in the table, the best comes first
		slices.SortStableFunc(r.Runs, byRank)
	}
	return r
}

func byRank(a, b replayRun) int { return cmp.Compare(a.rank, b.rank) }

func (run *replayRun) addCurve(f *Figure, spans [][2]float64) {
	picture, _ := f.Render(chart.Paper, ".svg") // which cannot fail
	across := f.Across(chart.Paper)
	curve := replayCurve{Picture: template.HTML(picture)}
	for _, span := range spans {
		curve.Cursors = append(curve.Cursors, [2]float64{across(span[0]), across(span[1])})
	}
	run.Curves = append(run.Curves, curve)
}

func (run *replayRun) followQueries(problem *experiment.Problem, m measure, s style) {
	f := newFigure("", "", chart.Axis{Label: "Queries", Scale: chart.Log, Min: 1, Max: max(10, float64(run.Frames[len(run.Frames)-1].Queries))}, chart.Axis{Label: m.axis})
	if m.floor > 0 {
		f.Y.Scale, f.Y.Floor = chart.Log, m.floor
	}
	samples := chart.Series{Form: chart.Estimates, Look: chart.Look{Colour: s.look.Colour, Width: 0.7, Marker: chart.Disc, Radius: 1.8}}
	var spans [][2]float64
	for _, frame := range run.Frames {
		queries, value := float64(frame.Queries), m.of(problem, frame.Sample)
		samples.Points, spans, run.rank = append(samples.Points, point{X: queries, Y: value}), append(spans, [2]float64{queries, queries}), value
		run.Standings = append(run.Standings, fmt.Sprintf("After %d queries: %s %.3g, violation %.2g", frame.Queries, m.name, value, frame.Violation))
	}
	f.Add(samples)
	run.addCurve(f, spans)
}

func (run *replayRun) followDay(d day) {
	var spans [][2]float64
	for _, frame := range run.Frames {
		first, end := frame.First, frame.End
		standing := fmt.Sprintf("%s: cost %.3g, violation %.2g", stepText(d.problem, frame.Queries), frame.Objective, frame.Violation)
		if end == 0 {
			first, end, run.Asked = frame.Queries, frame.Queries+1, true
		} else if end > first+1 {
			standing = fmt.Sprintf("%s to %s: mean cost %.3g. The worst step, at %s", stepText(d.problem, first), stepText(d.problem, end), d.meanCost(first, end), standing)
		}
		run.Standings, spans = append(run.Standings, standing), append(spans, [2]float64{stepSeconds(d.problem, first), stepSeconds(d.problem, end)})
	}
	for _, f := range dayFigures("", []day{d}) {
		if len(f.Panels) == 1 {
			f.Panels, f.Aspect = nil, 0.22
			run.addCurve(f, spans)
		}
	}
}

// meanCost is that of the periods within some steps.
func (d day) meanCost(first, end int) float64 {
	var sum, steps float64
	for _, p := range d.periods {
		if overlap := float64(min(p.End, end) - max(p.First, first)); overlap > 0 {
			sum, steps = sum+overlap*p.MeanObjective, steps+overlap
		}
	}
	return sum / steps
}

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

// Note says what the frames are, and what the size of a bus shows.
func (r *replay) Note() string {
	switch {
	case slices.ContainsFunc(r.Runs, func(run replayRun) bool { return run.Asked }):
		return "These results hold only evenly spaced instants for the map, which can miss a violation that the curves show. " +
			"A bus's size shows what the method asked for, which can be more than there was to give up."
	case r.Live:
		return "The map shows the worst step of each period: the one that is furthest beyond a limit, or nearest to one. " + r.sizeNote() + pick(r.switched, " "+unswitchedNote, "")
	}
	return r.sizeNote()
}

func (r *replay) sizeNote() string {
	return "A bus's size shows the " + pick(r.Solar, "solar power given up and the reactive power", "load given up") + " there."
}
