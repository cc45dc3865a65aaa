package chart

import (
	"cmp"
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
)

const (
	margin     = 2
	tickLength = 3
	raisedSize = 0.8 // of a power, to that of the text
)

// page is a chart laid out in a style: from the top, the title, the legend and the plots.
type page struct {
	*Chart
	Style
	legend         legend
	legendTop      float64
	plots          []plot
	xTicks, yTicks []Tick
	height         float64
}

// Render draws the chart in one of [canvas.Formats].
func (c *Chart) Render(style Style, format string) ([]byte, error) {
	p := c.layOut(style)
	on := canvas.New(format, p.width, p.height)
	p.draw(on)
	return on.Bytes()
}

// Across returns a function that gives the share of the picture's width at which an X lies.
func (c *Chart) Across(style Style) func(x float64) float64 {
	plot := c.layOut(style).plots[0]
	return func(x float64) float64 { return plot.at(Point{X: x}).X / style.width }
}

func (s Style) lineHeight() float64 { return 1.3 * s.fontSize }

func (c *Chart) layOut(style Style) *page {
	p := &page{Chart: c, Style: style, legendTop: margin}
	if c.Bare { // a map's buses must shrink with the room between them
		p.ink, p.lightest = style.width/Screen.width, 1
	}
	if p.titled {
		p.legendTop += 1.6 * p.lineHeight()
	}
	p.legend = newLegend(c.Series, p.Style)
	least, most := c.Extent()
	xSpare, aspect, heading := 0.0, 0.56, 0.5*p.fontSize
	if c.Bare || c.X.Marks != nil || slices.ContainsFunc(c.Series, func(s Series) bool { return s.Form == Dots }) {
		xSpare = 0.03
	}
	if len(c.Panels) > 0 {
		aspect, heading = max(0.45/float64(len(c.Panels)), 0.17), 1.2*p.lineHeight()
	}
	x, y := c.X.fitted(least.X, most.X, xSpare), c.Y.fitted(least.Y, most.Y, 0.04)

	left, right := float64(margin), p.width-margin
	plotHeight := cmp.Or(c.Aspect, aspect) * (right - left)
	if !c.Bare {
		p.yTicks = y.Ticks(min(max(int(plotHeight/(1.45*p.fontSize)), 3), 9))
		left += p.lineHeight() + p.widest(p.yTicks) + 2*tickLength
		right -= p.fontSize * 1.3
		p.xTicks = p.ticksThatFit(x, right-left)
		if len(p.xTicks) > 0 {
			last := p.xTicks[len(p.xTicks)-1]
			right = min(right, p.width-margin-p.tickWidth(last)/2+(1-x.share(last.Value))*(right-left))
		}
		plotHeight = cmp.Or(c.Aspect, aspect) * max(right-left, 0.85*p.width)
	}
	p.height = p.legendTop + p.legend.height()
	for range max(len(c.Panels), 1) {
		top := p.height + heading
		p.height = top + plotHeight
		p.plots = append(p.plots, plot{x, y, left, right, top, p.height})
	}
	if p.height += margin; !c.Bare {
		p.height += tickLength + 2*p.lineHeight()
	}
	return p
}

func (s Style) tickWidth(t Tick) float64 {
	return canvas.TextWidth(t.Label, s.fontSize) + canvas.TextWidth(t.power, raisedSize*s.fontSize)
}

func (s Style) widest(ticks []Tick) (width float64) {
	for _, tick := range ticks {
		width = max(width, s.tickWidth(tick))
	}
	return width
}

// ticksThatFit are as many as leave room between their labels.
func (s Style) ticksThatFit(axis Axis, length float64) (ticks []Tick) {
	for most := 9; most > 0; most-- {
		ticks = axis.Ticks(most)
		crowded, end := false, -length
		for _, tick := range ticks {
			if at, half := length*axis.share(tick.Value), s.tickWidth(tick)/2; tick.Label != "" {
				crowded, end = crowded || at-half < end+0.8*s.fontSize, at+half
			}
		}
		if !crowded {
			break
		}
	}
	return ticks
}

// shortened cuts the middle of a text that is too wide, as its end often tells it from another.
func shortened(text string, size, width float64) string {
	runes := []rune(text)
	for kept := min(len(runes)/2, 100); kept > 0 && canvas.TextWidth(text, size) > width; kept-- {
		text = string(runes[:kept]) + "…" + string(runes[len(runes)-kept+1:])
	}
	return text
}

func (p *page) draw(on canvas.Canvas) {
	centred := func(text string, size, x, y float64) {
		text = shortened(text, size, 2*min(x, p.width-x))
		on.Text(text, Point{X: x - canvas.TextWidth(text, size)/2, Y: y}, size, false)
	}
	if p.titled {
		centred(p.Title, 1.1*p.fontSize, p.width/2, margin+p.lineHeight())
	}
	p.legend.draw(on, p.legendTop)
	first, last := p.plots[0], p.plots[len(p.plots)-1]
	for i, plot := range p.plots {
		if !p.Bare {
			p.drawAxes(on, plot, i == len(p.plots)-1)
		}
		if len(p.Panels) > 0 {
			on.Text(shortened(p.Panels[i], p.fontSize, plot.right-plot.left), Point{X: plot.left, Y: plot.top - 0.35*p.fontSize}, p.fontSize, false)
		}
		plot.draw(on, slices.DeleteFunc(slices.Clone(p.Series), func(s Series) bool { return s.Panel != i && s.Panel != EveryPanel }), p.Style)
	}
	if !p.Bare {
		centred(p.X.Label, p.fontSize, (last.left+last.right)/2, p.height-margin-0.25*p.fontSize)
		label := shortened(p.Y.Label, p.fontSize, p.height-2*margin)
		half := canvas.TextWidth(label, p.fontSize) / 2
		start := min(max((first.top+last.bottom)/2+half, margin+2*half), p.height-margin)
		on.Text(label, Point{X: margin + 0.8*p.fontSize, Y: start}, p.fontSize, true)
	}
}

func (p *page) drawAxes(on canvas.Canvas, plot plot, labelX bool) {
	rule, frame := canvas.Pen{Colour: Grey(228), Width: 0.5 * p.ink}, canvas.Pen{Colour: Grey(0), Width: 0.7 * p.ink}
	label := func(t Tick, x, y float64) {
		if on.Text(t.Label, Point{X: x, Y: y}, p.fontSize, false); t.power != "" {
			on.Text(t.power, Point{X: x + canvas.TextWidth(t.Label, p.fontSize), Y: y - 0.38*p.fontSize}, raisedSize*p.fontSize, false)
		}
	}
	for _, tick := range p.xTicks {
		x, length := plot.at(Point{X: tick.Value}).X, tickLength/2.0
		if tick.Label != "" {
			on.Stroke([]Point{{X: x, Y: plot.top}, {X: x, Y: plot.bottom}}, rule)
		}
		if tick.Label != "" && labelX {
			length = tickLength
			label(tick, x-p.tickWidth(tick)/2, plot.bottom+tickLength+1.1*p.fontSize)
		}
		on.Stroke([]Point{{X: x, Y: plot.bottom}, {X: x, Y: plot.bottom + length}}, frame)
	}
	for _, tick := range p.yTicks {
		y, length := plot.at(Point{Y: tick.Value}).Y, tickLength/2.0
		if tick.Label != "" {
			length = tickLength
			on.Stroke([]Point{{X: plot.left, Y: y}, {X: plot.right, Y: y}}, rule)
			label(tick, plot.left-1.6*tickLength-p.tickWidth(tick), y+0.35*p.fontSize)
		}
		on.Stroke([]Point{{X: plot.left - length, Y: y}, {X: plot.left, Y: y}}, frame)
	}
	on.Stroke([]Point{{X: plot.left, Y: plot.top}, {X: plot.left, Y: plot.bottom}, {X: plot.right, Y: plot.bottom}}, frame)
}
