// Package draw makes the lab's pictures as flat lists of SVG shapes, so that the page only has to show them.
package draw

import (
	"math"
	"strconv"
	"strings"
)

// Figure is one picture. Its legend is set by the page.
type Figure struct {
	Title string `json:"title"`
	// Span is its width in sixths of the row.
	Span   int     `json:"span"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	Shapes []Shape `json:"shapes"`
	Legend []Key   `json:"legend"`
	Drag   *Drag   `json:"drag,omitempty"`
}

// Shape is an SVG element: its tag, its text or tooltip, and then its attributes' names and values in turn.
type Shape []string

// Drag lets a pointer move two sliders at once, over a box that spans both.
type Drag struct {
	Across string     `json:"across"`
	Up     string     `json:"up"`
	Box    [4]float64 `json:"box"` // left, top, width, height
}

// Point is a place in a figure or in a chart's data.
type Point struct{ X, Y float64 }

// Look is how a line is drawn. Lines differ in their dashes too, so colour is never the only sign.
type Look struct {
	Colour string  `json:"colour"`
	Dashes string  `json:"dashes"`
	Width  float64 `json:"width"`
}

// Key is an entry of a legend.
type Key struct {
	Label string `json:"label"`
	Look
}

// The colours are Okabe and Ito's, which colour-blind readers can tell apart, and two greys.
const (
	Blue      = "#0072b2"
	Vermilion = "#d55e00"
	Green     = "#009e73"
	Purple    = "#cc79a7"
	Orange    = "#e69f00"
	Sky       = "#56b4e9"
	Ink       = "#1d2733"
	Grey      = "#87909b"
)

// Nth is the look of one of several lines.
func Nth(n int) Look {
	looks := []Look{{Blue, "", 2.6}, {Vermilion, "8 4", 2.4}, {Green, "2 4", 2.6}, {Purple, "11 4 2 4", 2.4}, {Orange, "4 3", 2.2}}
	return looks[n%len(looks)]
}

func newFigure(title string, span int, height float64) Figure {
	const sixth = 170
	return Figure{Title: title, Span: span, Width: float64(sixth * span), Height: height, Legend: []Key{}}
}

func number(value float64) string {
	const farAway = 1e5
	return strconv.FormatFloat(math.Round(10*min(max(value, -farAway), farAway))/10, 'g', 7, 64)
}

func (f *Figure) add(tag, text string, attributes ...string) {
	f.Shapes = append(f.Shapes, append(Shape{tag, text}, attributes...))
}

func route(points ...Point) string {
	var text strings.Builder
	command := "M"
	for _, p := range points {
		text.WriteString(command + number(p.X) + " " + number(p.Y))
		command = "L"
	}
	return text.String()
}

func (f *Figure) stroke(route string, look Look, tooltip string) {
	f.add("path", tooltip, "d", route, "fill", "none", "stroke", look.Colour, "stroke-width", number(look.Width), "stroke-dasharray", look.Dashes)
}

func (f *Figure) circle(at Point, radius float64, fill, edge, tooltip string, more ...string) {
	f.add("circle", tooltip, append([]string{"cx", number(at.X), "cy", number(at.Y), "r", number(radius), "fill", fill, "stroke", edge}, more...)...)
}

func (f *Figure) box(corner Point, width, height float64, fill string) {
	f.add("rect", "", "x", number(corner.X), "y", number(corner.Y), "width", number(width), "height", number(height), "fill", fill)
}

// write anchors a text at its "start", "middle" or "end". Its class is that of the page's style.
func (f *Figure) write(at Point, text, anchor, class string) {
	f.add("text", text, "x", number(at.X), "y", number(at.Y), "text-anchor", anchor, "class", class)
}

// Banner writes across the middle of the figure.
func (f *Figure) Banner(text string) {
	f.write(Point{f.Width / 2, f.Height / 2}, text, "middle", "banner")
}
