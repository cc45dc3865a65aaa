package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
)

// lattice is one of a landscape's fields.
type lattice struct {
	*experiment.Landscape
	values []float64
}

func (l lattice) Z(column, row int) float64 { return l.values[row*l.Side+column] }
func (l lattice) X(column int) float64      { return l.coordinate(0, column) }
func (l lattice) Y(row int) float64         { return l.coordinate(1, row) }

func (l lattice) coordinate(axis, index int) float64 {
	return l.Lower[axis] + (l.Upper[axis]-l.Lower[axis])*float64(index)/float64(l.Side-1)
}

// addContours draws the lines where a field takes the levels, one lattice cell at a time.
func (f *Figure) addContours(label string, field lattice, levels []float64, look chart.Look) {
	contours := chart.Series{Label: label, Look: look}
	for _, level := range levels {
		for cell := range (field.Side - 1) * (field.Side - 1) {
			column, row := cell%(field.Side-1), cell/(field.Side-1)
			corners := [5][2]int{{column, row}, {column + 1, row}, {column + 1, row + 1}, {column, row + 1}, {column, row}}
			var crossings []point
			for i, from := range corners[:4] {
				to := corners[i+1]
				if a, b := field.Z(from[0], from[1])-level, field.Z(to[0], to[1])-level; a < 0 != (b < 0) {
					share := a / (a - b)
					crossings = append(crossings, point{
						X: field.X(from[0]) + share*(field.X(to[0])-field.X(from[0])),
						Y: field.Y(from[1]) + share*(field.Y(to[1])-field.Y(from[1])),
					})
				}
			}
			for segment := range slices.Chunk(crossings, 2) {
				contours.Points = append(contours.Points, segment[0], segment[1], point{X: math.NaN(), Y: math.NaN()})
			}
		}
	}
	f.Add(contours)
}

// pathFigures draw the first iterates on a problem of two variables: all methods
// together, and where there are several, each alone.
func pathFigures(v view) (figures []*Figure) {
	if v.Problems[0].Landscape == nil {
		return nil
	}
	var drawn []int
	for i := range v.Methods {
		if run := v.firstRun(i); run != nil && len(run.Path) > 0 {
			drawn = append(drawn, i)
		}
	}
	if len(drawn) > 0 {
		figures = append(figures, pathFigure("paths", v, drawn))
	}
	for _, i := range drawn {
		if len(drawn) > 1 {
			figures = append(figures, pathFigure("path-"+v.methodSlug(i), v, []int{i}))
		}
	}
	return figures
}

func pathFigure(name string, v view, methods []int) *Figure {
	const contours = 14
	problem := v.Problems[0]
	l, unit := problem.Landscape, violationUnit(problem)
	f := newFigure(name, "Iterates: "+v.Name,
		chart.Axis{Label: "First variable" + unit, Min: l.Lower[0], Max: l.Upper[0]}, chart.Axis{Label: "Second variable" + unit, Min: l.Lower[1], Max: l.Upper[1]})
	f.Aspect = 0.9
	levels := floats.Span(make([]float64, contours+2), floats.Min(l.Objective), floats.Max(l.Objective))[1 : contours+1]
	f.addContours("objective contours", lattice{l, l.Objective}, levels, chart.Look{Colour: chart.Grey(185), Width: 0.6})
	if l.Constraint != nil {
		label := pick(l.Constraint[len(l.Constraint)-1] < 0 && l.Constraint[0] > 0, "constraint; feasible above", "constraint")
		f.addContours(label, lattice{l, l.Constraint}, []float64{0}, chart.Look{Colour: chart.Grey(70), Width: 2})
	}
	var start point
	for _, i := range methods {
		path := chart.Series{Label: v.styles[i].label, Form: chart.Estimates, Look: v.styles[i].look}
		for _, x := range v.firstRun(i).Path {
			path.Points = append(path.Points, point{X: x[0], Y: x[1]})
		}
		path.Look.Width, path.Look.Radius, start = 0.9, 1.9, path.Points[0]
		f.Add(path)
	}
	f.addMark("start", start, startLook)
	if optimum := problem.Reference; optimum != nil && len(optimum.X) == 2 {
		f.addMark("optimum", point{X: optimum.X[0], Y: optimum.X[1]}, optimumLook)
	}
	return f
}
