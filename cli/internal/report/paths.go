package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/zogrid/zogrid/experiment"
)

// lattice shows one of a landscape's fields to the contour plotter.
type lattice struct {
	*experiment.Landscape
	values []float64
}

func (l lattice) Dims() (columns, rows int) { return l.Side, l.Side }
func (l lattice) Z(column, row int) float64 { return l.values[row*l.Side+column] }
func (l lattice) X(column int) float64      { return l.coordinate(0, column) }
func (l lattice) Y(row int) float64         { return l.coordinate(1, row) }

func (l lattice) coordinate(axis, index int) float64 {
	return l.Lower[axis] + (l.Upper[axis]-l.Lower[axis])*float64(index)/float64(l.Side-1)
}

// addContours draws the lines where a field takes the levels, one lattice cell at a time.
func (f *Figure) addContours(label string, field lattice, levels []float64, line draw.LineStyle) {
	for _, level := range levels {
		for cell := range (field.Side - 1) * (field.Side - 1) {
			column, row := cell%(field.Side-1), cell/(field.Side-1)
			corners := [5][2]int{{column, row}, {column + 1, row}, {column + 1, row + 1}, {column, row + 1}, {column, row}}
			var crossings plotter.XYs
			for i, from := range corners[:4] {
				to := corners[i+1]
				if a, b := field.Z(from[0], from[1])-level, field.Z(to[0], to[1])-level; a < 0 != (b < 0) {
					share := a / (a - b)
					crossings = append(crossings, plotter.XY{
						X: field.X(from[0]) + share*(field.X(to[0])-field.X(from[0])),
						Y: field.Y(from[1]) + share*(field.Y(to[1])-field.Y(from[1])),
					})
				}
			}
			for segment := range slices.Chunk(crossings, 2) {
				f.plot.Add(&plotter.Line{XYs: segment, LineStyle: line})
			}
		}
	}
	f.addLegend(label, style{line: line})
}

// pathFigures draw the first iterates on a problem of two variables: all methods
// together, and where there are several, each alone.
func pathFigures(group experiment.Group) (figures []*Figure) {
	if group.Problems[0].Landscape == nil {
		return nil
	}
	var drawn []int
	for i, series := range group.Methods {
		if run := series.Runs[0]; len(run.Path) > 0 && run.Problem == group.Problems[0].ID {
			drawn = append(drawn, i)
		}
	}
	if len(drawn) > 0 {
		figures = append(figures, pathFigure("paths", group, drawn))
	}
	for _, i := range drawn {
		if len(drawn) > 1 {
			figures = append(figures, pathFigure("path-"+methodSlug(group, i), group, []int{i}))
		}
	}
	return figures
}

func pathFigure(name string, group experiment.Group, methods []int) *Figure {
	const contours = 14
	problem := group.Problems[0]
	l, unit := problem.Landscape, violationUnit(problem)
	f := newFigure(name, "Iterates: "+group.Name, "First variable"+unit, "Second variable"+unit)
	f.width, f.height = 4.2*vg.Inch, 4.2*vg.Inch
	levels := floats.Span(make([]float64, contours+2), floats.Min(l.Objective), floats.Max(l.Objective))[1 : contours+1]
	f.addContours("objective contours", lattice{l, l.Objective}, levels, draw.LineStyle{Color: color.Gray{185}, Width: 0.6})
	if l.Constraint != nil {
		label := pick(l.Constraint[len(l.Constraint)-1] < 0 && l.Constraint[0] > 0, "constraint; feasible above", "constraint")
		f.addContours(label, lattice{l, l.Constraint}, []float64{0}, draw.LineStyle{Color: color.Gray{70}, Width: 2})
	}
	var start plotter.XY
	for _, i := range methods {
		var points plotter.XYs
		for _, x := range group.Methods[i].Runs[0].Path {
			points = append(points, plotter.XY{X: x[0], Y: x[1]})
		}
		s := groupStyles(group)[i]
		s.line.Width, s.glyph.Radius, start = 0.8, 1.6, points[0]
		f.addLine(s.label, points, s)
		f.plot.Add(&plotter.Scatter{XYs: points, GlyphStyle: s.glyph})
	}
	f.addMark("start", start, startGlyph)
	if optimum := problem.Reference; optimum != nil && len(optimum.X) == 2 {
		f.addMark("optimum", plotter.XY{X: optimum.X[0], Y: optimum.X[1]}, optimumGlyph)
	}
	f.plot.X.Min, f.plot.X.Max, f.plot.Y.Min, f.plot.Y.Max = l.Lower[0], l.Upper[0], l.Lower[1], l.Upper[1]
	return f
}
