package chart

import (
	"image/color"
	"math"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
)

// Marker is the shape that marks a point.
type Marker int

// The markers. The open ones are white inside.
const (
	NoMarker Marker = iota
	Disc
	OpenSquare
	Triangle
	Ring
	Square
	OpenTriangle
	Diamond
	Cross
	OpenDiamond
	markerKinds = iota - 1
)

// dashKinds and markerKinds have no common factor, so that a pair of them is slow to repeat.
var dashKinds = [][]float64{nil, {6, 2.5}, {1.4, 2}, {8, 2, 1.4, 2}, {12, 3.5}, {3, 2}, {7, 2, 1.4, 2, 1.4, 2}, {1.4, 4.5}}

// Distinct returns the look of the nth line of a chart. Its dashes and its marker
// tell it from the others without its colour.
func Distinct(n int, colour color.NRGBA) Look {
	return Look{
		Colour: colour, Width: 1.4, Dashes: dashKinds[n%len(dashKinds)],
		Marker: Marker(1 + n%markerKinds), Radius: 3.2, Phase: math.Mod(0.3+0.618*float64(n), 1),
	}
}

// Grey returns a shade from black, 0, to white, 255.
func Grey(shade uint8) color.NRGBA { return color.NRGBA{shade, shade, shade, 255} }

// scaled returns the look with finer or heavier lines and markers.
func (l Look) scaled(factor float64) Look {
	dashes := make([]float64, len(l.Dashes))
	for i, length := range l.Dashes {
		dashes[i] = factor * length
	}
	l.Width, l.Radius, l.Rim.Width, l.Dashes = factor*l.Width, factor*l.Radius, factor*l.Rim.Width, dashes
	return l
}

// darkened keeps a colour's hue, and bounds its brightness. Greys stay: they are meant to recede.
func darkened(c color.NRGBA, lightest float64) color.NRGBA {
	brightness := (0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)) / 255
	if brightness <= lightest || c.R == c.G && c.G == c.B {
		return c
	}
	scale := func(channel uint8) uint8 { return uint8(float64(channel) * lightest / brightness) }
	return color.NRGBA{scale(c.R), scale(c.G), scale(c.B), c.A}
}

func (l Look) pen() canvas.Pen { return canvas.Pen{Colour: l.Colour, Width: l.Width, Dashes: l.Dashes} }

func (l Look) mark(on canvas.Canvas, at Point) {
	if l.Rim.Width > 0 {
		l.Marker.fill(on, at, l.Radius+l.Rim.Width, l.Rim.Colour)
	}
	switch l.Marker.fill(on, at, l.Radius, l.Colour); l.Marker {
	case OpenSquare, Ring, OpenDiamond:
		l.Marker.fill(on, at, 0.68*l.Radius, Grey(255))
	case OpenTriangle:
		l.Marker.fill(on, at, 0.52*l.Radius, Grey(255))
	}
}

func (m Marker) fill(on canvas.Canvas, at Point, radius float64, colour color.NRGBA) {
	// corners go round from an angle, in turns. Their reach makes the shapes look equally large.
	corners := func(count int, first, reach float64) (points []Point) {
		for i := range count {
			sin, cos := math.Sincos(2 * math.Pi * (first + float64(i)/float64(count)))
			points = append(points, Point{X: at.X + reach*radius*sin, Y: at.Y - reach*radius*cos})
		}
		return points
	}
	switch m {
	case Disc, Ring:
		on.Disc(at, radius, colour)
	case Square, OpenSquare:
		on.Fill(corners(4, 0.125, 1.3), colour)
	case Triangle:
		on.Fill(corners(3, 0, 1.35), colour)
	case OpenTriangle:
		on.Fill(corners(3, 0.5, 1.45), colour)
	case Diamond, OpenDiamond:
		on.Fill(corners(4, 0, 1.3), colour)
	case Cross:
		ends, pen := corners(4, 0.125, 1.25), canvas.Pen{Colour: colour, Width: min(0.35*radius, 1.2)}
		on.Stroke([]Point{ends[0], ends[2]}, pen)
		on.Stroke([]Point{ends[1], ends[3]}, pen)
	}
}
