package draw

import (
	"math"
	"strings"
)

// Chart is a figure with two axes. Its methods take points in the data's units.
type Chart struct {
	Figure
	x, y                     Axis
	left, top, width, height float64
}

// NewChart draws the axes.
func NewChart(title string, span int, height float64, x, y Axis) *Chart {
	c := &Chart{Figure: newFigure(title, span, height), x: x, y: y, left: 54, top: 26}
	c.width, c.height = c.Width-c.left-22, c.Height-c.top-44
	// Over a square, angles are true.
	if x.Low == y.Low && x.High == y.High && c.width > c.height {
		c.left, c.width = c.left+(c.width-c.height)/2, c.height
	}
	var lines strings.Builder
	for _, t := range x.ticks(c.width / 75) {
		at := c.place(Point{t.value, y.Low})
		lines.WriteString(route(Point{at.X, c.top}, Point{at.X, c.top + c.height}))
		c.write(Point{at.X, c.top + c.height + 18}, t.label, "middle", "tick")
	}
	for _, t := range y.ticks(c.height / 34) {
		at := c.place(Point{x.Low, t.value})
		lines.WriteString(route(Point{c.left, at.Y}, Point{c.left + c.width, at.Y}))
		c.write(Point{c.left - 7, at.Y + 4}, t.label, "end", "tick")
	}
	c.stroke(lines.String(), Look{Colour: "#e6e9ed", Width: 1}, "")
	c.write(Point{c.left + c.width/2, c.Height - 6}, x.Label, "middle", "axis")
	c.write(Point{c.left - 50, 13}, y.Label, "start", "axis")
	return c
}

// place holds a point to the edge of the chart.
func (c *Chart) place(p Point) Point {
	within := func(share float64) float64 {
		if math.IsNaN(share) {
			return 1
		}
		return min(max(share, 0), 1)
	}
	return Point{c.left + c.width*within(c.x.share(p.X)), c.top + c.height*(1-within(c.y.share(p.Y)))}
}

// Holds reports whether a point is within the axes.
func (c *Chart) Holds(p Point) bool {
	return p.X >= c.x.Low && p.X <= c.x.High && p.Y >= c.y.Low && p.Y <= c.y.High
}

func (c *Chart) route(points []Point) string {
	placed := make([]Point, len(points))
	for i, p := range points {
		placed[i] = c.place(p)
	}
	return route(placed...)
}

// Lines draws some lines of one look. With a label, they enter the legend.
func (c *Chart) Lines(label string, look Look, lines ...[]Point) {
	var routes strings.Builder
	for _, points := range lines {
		routes.WriteString(c.route(points))
	}
	if c.stroke(routes.String(), look, label); label != "" {
		c.Legend = append(c.Legend, Key{label, look})
	}
}

// Area fills a polygon.
func (c *Chart) Area(fill string, corners ...Point) {
	c.add("path", "", "d", c.route(corners), "fill", fill)
}

// Band shades a range of the upright axis, and names it.
func (c *Chart) Band(low, high float64, label string) {
	c.Area("#009e7318", Point{c.x.Low, low}, Point{c.x.High, low}, Point{c.x.High, high}, Point{c.x.Low, high})
	at := c.place(Point{c.x.Low, high})
	c.write(Point{at.X + 6, at.Y + 15}, label, "start", "tick")
}

// Rule marks a value of the lying axis.
func (c *Chart) Rule(x float64, label string) {
	c.Lines("", Look{Ink, "3 3", 1}, []Point{{x, c.y.Low}, {x, c.y.High}})
	c.write(Point{c.place(Point{x, c.y.Low}).X, c.top - 4}, label, "middle", "tick")
}

// Dot marks a point.
func (c *Chart) Dot(p Point, radius float64, fill, tooltip string) {
	c.circle(c.place(p), radius, fill, "none", tooltip)
}

// Ring marks a point, and writes beside it on the side that has room.
func (c *Chart) Ring(p Point, colour, label string) {
	c.circle(c.place(p), 5.5, "#fff", colour, "", "stroke-width", "2.5")
	if c.x.share(p.X) > 0.72 {
		c.Note(p, label, -1)
	} else {
		c.Note(p, label, 1)
	}
}

// Note writes to the right of a point if side is 1, and to its left if it is -1.
func (c *Chart) Note(p Point, text string, side float64) {
	if at := c.place(p); text != "" {
		c.write(Point{at.X + 10*side, at.Y - 8}, text, map[float64]string{1: "start", -1: "end"}[side], "note")
	}
}

// Arrow draws one, cut short where it would leave the chart. The axes must be linear.
func (c *Chart) Arrow(label string, look Look, from, to Point) {
	for i := 0; i < 2000 && !c.Holds(to); i++ {
		to = Point{from.X + 0.95*(to.X-from.X), from.Y + 0.95*(to.Y-from.Y)}
	}
	c.Lines(label, look, []Point{from, to})
	tail, tip := c.place(from), c.place(to)
	angle := math.Atan2(tip.Y-tail.Y, tip.X-tail.X)
	barb := func(turn float64) Point {
		return Point{tip.X - 13*math.Cos(angle+turn), tip.Y - 13*math.Sin(angle+turn)}
	}
	c.stroke(route(barb(0.4), tip, barb(-0.4)), Look{look.Colour, "", look.Width}, "")
}

// Draggable lets a pointer move the sliders of two keys, which must span the axes.
func (c *Chart) Draggable(across, up string) {
	c.Drag = &Drag{across, up, [4]float64{c.left, c.top, c.width, c.height}}
}

// Contours draws lines of equal value. The values cover the axes on a square lattice, row by row from the lower corner.
func (c *Chart) Contours(label string, look Look, values []float64, levels ...float64) {
	side := int(math.Sqrt(float64(len(values))))
	var segments [][]Point
	for cell := range side * (side - 1) {
		if cell%side == side-1 {
			continue
		}
		corners := [5]int{cell, cell + 1, cell + side + 1, cell + side, cell}
		for _, level := range levels {
			var crossings []Point
			for edge := range 4 {
				a, b := corners[edge], corners[edge+1]
				if (values[a] < level) == (values[b] < level) {
					continue
				}
				share := (level - values[a]) / (values[b] - values[a])
				between := func(axis Axis, from, to int) float64 {
					return axis.Low + (axis.High-axis.Low)*(float64(from)+share*float64(to-from))/float64(side-1)
				}
				crossings = append(crossings, Point{between(c.x, a%side, b%side), between(c.y, a/side, b/side)})
			}
			if crossings != nil {
				segments = append(segments, crossings)
			}
		}
	}
	c.Lines(label, look, segments...)
}
