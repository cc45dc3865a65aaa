package report

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
// Dashes and markers tell the series apart in black and white.
var (
	seriesColours = []color.NRGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
		{0, 0, 0, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
	}
	seriesDashes = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}}
	seriesGlyphs = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
	}
	grey, paleGrey = color.Gray{110}, color.Gray{228}
	guideStyle     = style{line: draw.LineStyle{Color: grey, Width: 0.8, Dashes: []vg.Length{3, 2}}}
	optimumGlyph   = draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.CrossGlyph{}}
	startGlyph     = draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.RingGlyph{}}
)

// style is a line with markers, which may have no shape.
type style struct {
	line  draw.LineStyle
	glyph draw.GlyphStyle
	label string  // of a method, in a legend
	phase float64 // staggers the markers of different series
}

func seriesStyle(i int) style { return colouredStyle(seriesColours[i%len(seriesColours)], i) }

func colouredStyle(colour color.NRGBA, i int) style {
	return style{
		line:  draw.LineStyle{Color: colour, Width: 1.3, Dashes: seriesDashes[i%len(seriesDashes)]},
		glyph: draw.GlyphStyle{Color: colour, Radius: 2.6, Shape: seriesGlyphs[i%len(seriesGlyphs)]},
		phase: math.Mod(0.3+0.618*float64(i), 1),
	}
}

func (s style) unmarked() style { return style{line: s.line} }

func (s style) bandColour() color.Color {
	colour := color.NRGBAModel.Convert(s.line.Color).(color.NRGBA)
	colour.A = 36
	return colour
}

// Thumbnail draws the style in a legend.
func (s style) Thumbnail(c *draw.Canvas) {
	if s.line.Width > 0 {
		c.StrokeLine2(s.line, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	c.DrawGlyphNoClip(s.glyph, c.Center())
}

// roundTicks are four to ten multiples of 1, 2 or 5 times a power of ten.
func roundTicks(least, most float64) (ticks []plot.Tick) {
	const mostTicks = 10
	step := math.Pow(10, math.Floor(math.Log10((most-least)/mostTicks)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (most-least)/step > mostTicks {
			step *= factor
		}
	}
	for i := range mostTicks + 1 {
		if value := (math.Ceil(least/step-1e-9) + float64(i)) * step; value <= most+1e-9*step {
			ticks = append(ticks, plot.Tick{Value: min(max(value, least), most), Label: fmt.Sprintf("%.10g", value)})
		}
	}
	return ticks
}

// logAxis spans whole decades, or a part of the last.
func logAxis(axis *plot.Axis, least, most float64) {
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
	axis.Min = math.Pow(10, math.Floor(math.Log10(least)+1e-9))
	axis.Max = max(most, 10*axis.Min)
}

func decadeTicks(least, most float64) (ticks []plot.Tick) {
	first, last := int(math.Round(math.Log10(least))), int(math.Floor(math.Log10(most)+1e-9))
	stride := 1 + (last-first)/11
	for power := first; power <= last; power++ {
		tick := plot.Tick{Value: max(math.Pow10(power), least), Label: fmt.Sprintf("1e%d", power)}
		if first >= -2 && last <= 4 {
			tick.Label = fmt.Sprint(math.Pow10(power))
		}
		if power%stride != 0 {
			tick.Label = ""
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// voltageStops are five colours of the viridis scale, whose lightness rises evenly.
var voltageStops = [][3]uint8{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}

func voltageColour(share float64) color.Color {
	position := min(max(share, 0), 1) * float64(len(voltageStops)-1)
	below := min(int(position), len(voltageStops)-2)
	channel := func(i int) uint8 {
		from, to := float64(voltageStops[below][i]), float64(voltageStops[below+1][i])
		return uint8(math.Round(from + (to-from)*(position-float64(below))))
	}
	return color.NRGBA{channel(0), channel(1), channel(2), 255}
}
