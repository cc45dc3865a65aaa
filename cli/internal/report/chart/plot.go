package chart

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
)

// plot is the rectangle of a page in which series are drawn.
type plot struct {
	x, y                     Axis
	left, right, top, bottom float64
}

func (p plot) at(value Point) Point {
	return Point{X: p.left + p.x.share(value.X)*(p.right-p.left), Y: p.bottom - p.y.share(value.Y)*(p.bottom-p.top)}
}

func (p plot) draw(on canvas.Canvas, series []Series, style Style) {
	for _, s := range series {
		if s.Low != nil && s.Form != Estimates && !slices.Equal(s.Low, s.High) {
			p.drawBand(on, s)
		}
	}
	for _, s := range series {
		look := style.dress(s.Look)
		switch s.Form {
		case Level, Moment:
			for _, value := range s.Points {
				at := p.at(value)
				rule := []Point{{X: p.left, Y: at.Y}, {X: p.right, Y: at.Y}}
				if s.Form == Moment {
					rule = []Point{{X: at.X, Y: p.top}, {X: at.X, Y: p.bottom}}
				}
				on.Stroke(rule, look.pen())
			}
		case Area:
			ground := p.at(Point{Y: min(0, p.y.Max)}).Y
			for _, line := range p.stretches(s.Points, true) {
				on.Fill(append(line, Point{X: line[len(line)-1].X, Y: ground}, Point{X: line[0].X, Y: ground}), look.Colour)
			}
		default:
			p.drawLine(on, s, look)
		}
	}
}

// stretches are the unbroken parts of a line, on the page.
func (p plot) stretches(values []Point, steps bool) (lines [][]Point) {
	var line []Point
	for i, value := range values {
		if math.IsNaN(value.Y) || steps && i == len(values)-1 {
			if line != nil {
				lines, line = append(lines, line), nil
			}
			continue
		}
		if line = append(line, p.at(value)); steps {
			line = append(line, p.at(Point{X: values[i+1].X, Y: value.Y}))
		}
	}
	if line != nil {
		lines = append(lines, line)
	}
	for i, line := range lines {
		lines[i] = slices.Compact(line)
	}
	return lines
}

func (p plot) drawBand(on canvas.Canvas, s Series) {
	edge := func(heights []float64) [][]Point {
		values := slices.Clone(s.Points)
		for i := range values {
			values[i].Y = heights[i]
		}
		return p.stretches(values, s.Form == Steps)
	}
	colour, highs := s.Look.Colour, edge(s.High)
	colour.A = 40
	for i, low := range edge(s.Low) {
		slices.Reverse(low)
		on.Fill(append(low, highs[i]...), colour)
	}
}

func (p plot) drawLine(on canvas.Canvas, s Series, look Look) {
	lines := p.stretches(s.Points, s.Form == Steps)
	for _, line := range lines {
		if s.Form != Dots && look.Width > 0 && len(line) > 1 {
			on.Stroke(line, look.pen())
		}
	}
	for i, value := range s.Points {
		if s.Form == Estimates && s.Low != nil && s.Low[i] < s.High[i] {
			low, high := p.at(Point{X: value.X, Y: s.Low[i]}), p.at(Point{X: value.X, Y: s.High[i]})
			pen := canvas.Pen{Colour: look.Colour, Width: 0.6 * look.Width}
			on.Stroke([]Point{low, high}, pen)
			for _, end := range []Point{low, high} {
				on.Stroke([]Point{{X: end.X - look.Radius, Y: end.Y}, {X: end.X + look.Radius, Y: end.Y}}, pen)
			}
		}
	}
	if look.Marker == NoMarker {
		return
	}
	marked := slices.Concat(lines...)
	if s.Form == Line || s.Form == Steps {
		marked = spaced(marked, look.Phase, s.Form == Steps)
	}
	for _, at := range marked {
		look.mark(on, at)
	}
}

// spaced picks a few places evenly along a line, so that a steep part gets its share. The risers of steps do not count.
func spaced(line []Point, phase float64, steps bool) (picked []Point) {
	const markers = 6
	reach := make([]float64, len(line)) // from the start
	for i := 1; i < len(line); i++ {
		if reach[i] = reach[i-1] + math.Abs(line[i].X-line[i-1].X); !steps {
			reach[i] += math.Abs(line[i].Y - line[i-1].Y)
		}
	}
	if len(line) == 0 || !(reach[len(line)-1] > 0) {
		return line
	}
	for k := range markers {
		wanted := reach[len(line)-1] * (float64(k) + phase) / markers
		i := slices.IndexFunc(reach, func(length float64) bool { return length > wanted })
		from, to, share := line[i-1], line[i], (wanted-reach[i-1])/(reach[i]-reach[i-1])
		picked = append(picked, Point{X: from.X + share*(to.X-from.X), Y: from.Y + share*(to.Y-from.Y)})
	}
	return picked
}
