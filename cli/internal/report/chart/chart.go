// Package chart describes a figure as data, and draws it in a style for the
// screen or for a paper. It knows nothing of grids or methods.
package chart

import (
	"image/color"
	"math"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
)

// Point is a place in the units of the axes. A Y of NaN breaks a line.
type Point = canvas.Point

// Chart is series over one pair of axes. Its legend stands above them, where it covers nothing.
type Chart struct {
	Title string
	X, Y  Axis
	// Panels, if set, are the labels of plots that stand one above the other, with the same axes.
	Panels []string
	// Aspect is a plot's height over its width, or 0 for the usual.
	Aspect float64
	// Bare leaves the axes out, as on a map.
	Bare   bool
	Series []Series
}

// Form is how a series is drawn.
type Form int

// The forms.
const (
	// Line joins the points, with a few markers, over a band from Low to High.
	Line Form = iota
	// Steps holds each value until the next point. The last point only ends the line.
	Steps
	// Area is Steps, filled down to the axis.
	Area
	// Dots marks each point.
	Dots
	// Estimates joins and marks the points, each with a whisker from Low to High.
	Estimates
	// Level is a rule across the plot at each point's Y, and Moment one up it at each X.
	Level
	Moment
)

// EveryPanel is the Panel of a series that all panels show.
const EveryPanel = -1

// Series is some points and their look. One without points is only a key in the legend.
type Series struct {
	// Label is its key in the legend. Name, or else Label, names its points among the figure's data.
	Label, Name string
	Form        Form
	Look        Look
	Points      []Point
	Low, High   []float64 // by point, or nil
	Panel       int
}

// Look is a line with markers. Either may be absent. Sizes are in points, as on the screen.
type Look struct {
	Colour color.NRGBA
	Width  float64
	Dashes []float64
	Marker Marker
	Radius float64
	// Rim, if it has a width, surrounds each marker.
	Rim canvas.Pen
	// Phase, from 0 to 1, staggers the markers of different lines.
	Phase float64
}

// Add appends series, which are drawn in order, over all bands.
func (c *Chart) Add(series ...Series) { c.Series = append(c.Series, series...) }

// Between returns the band between two series whose points have the same X.
func Between(low, high Series) Series {
	band := Series{Form: low.Form, Panel: low.Panel, Points: low.Points, Look: Look{Colour: low.Look.Colour}}
	for i := range low.Points {
		band.Low, band.High = append(band.Low, low.Points[i].Y), append(band.High, high.Points[i].Y)
	}
	return band
}

// Extent returns the range of the points so far, bands included. Without any, least is above most.
func (c *Chart) Extent() (least, most Point) {
	least, most = Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
	take := func(value float64, least, most *float64) {
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			*least, *most = min(*least, value), max(*most, value)
		}
	}
	for _, s := range c.Series {
		for i, p := range s.Points {
			if s.Form != Level {
				take(p.X, &least.X, &most.X)
			}
			if s.Form != Moment {
				take(p.Y, &least.Y, &most.Y)
			}
			if s.Low != nil {
				take(s.Low[i], &least.Y, &most.Y)
				take(s.High[i], &least.Y, &most.Y)
			}
		}
	}
	return least, most
}

// Style is the size and dress of a chart.
type Style struct {
	width, fontSize float64 // in points
	ink             float64 // scales lines and markers
	titled          bool
	// lightest bounds the brightness of lines, from 0 to 1, so that they survive printing in grey.
	lightest float64
}

// The styles. Paper fits one column of a two-column journal.
var (
	Screen = Style{width: 7 * 72, fontSize: 10, ink: 1, titled: true, lightest: 1}
	Paper  = Style{width: 3.5 * 72, fontSize: 8, ink: 0.7, lightest: 0.5}
)
