package report

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/zogrid/zogrid/internal/atomicfile"
)

// figureFormats are the file endings that a figure can be saved with.
var figureFormats = []string{".png", ".svg", ".pdf"}

// Figure is a plot with its legend beside it, where it hides nothing.
type Figure struct {
	name, caption string
	yLabel        string
	plot          *plot.Plot
	legend        plot.Legend
	labels        []string
	width, height vg.Length // of the plot alone
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newFigure(name, title, xLabel, yLabel string) *Figure {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = shorten(title, 80), sans(10.5), 6
	p.X.Label.Text, p.BackgroundColor = xLabel, nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding, axis.Tick.Length = sans(10), sans(9), 3, 4
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	f := &Figure{name: name, caption: title, yLabel: yLabel, plot: p, legend: plot.NewLegend(), width: 5 * vg.Inch, height: 3.4 * vg.Inch}
	f.legend.TextStyle.Font, f.legend.Top, f.legend.Left, f.legend.ThumbnailWidth, f.legend.Padding = sans(9), true, true, 26, 3
	if xLabel != "" {
		grid := plotter.NewGrid()
		grid.Vertical.Color, grid.Horizontal.Color = paleGrey, paleGrey
		p.Add(grid)
	}
	return f
}

// shorten cuts the middle, as the end of a label often tells it from another.
func shorten(text string, most int) string {
	runes := []rune(oneLine(text))
	if len(runes) > most {
		return string(runes[:most/2-2]) + "..." + string(runes[len(runes)-most/2+1:])
	}
	return string(runes)
}

func (f *Figure) addLegend(label string, s style) {
	if label != "" {
		label = shorten(label, 44)
		f.legend.Add(label, s)
		f.labels = append(f.labels, label)
	}
}

func (f *Figure) addLine(label string, points plotter.XYs, s style) {
	const markers = 6
	if len(points) == 0 {
		return
	}
	f.plot.Add(&plotter.Line{XYs: points, LineStyle: s.line})
	if s.glyph.Shape != nil {
		marked := make(plotter.XYs, markers)
		for i := range marked {
			marked[i] = points[int((float64(i)+s.phase)/markers*float64(len(points)))]
		}
		f.plot.Add(&plotter.Scatter{XYs: marked, GlyphStyle: s.glyph})
	}
	f.addLegend(label, s)
}

func (f *Figure) addMark(label string, at plotter.XY, glyph draw.GlyphStyle) {
	f.plot.Add(&plotter.Scatter{XYs: plotter.XYs{at}, GlyphStyle: glyph})
	f.addLegend(label, style{glyph: glyph})
}

// addLevel draws a guide across the present width of the plot.
func (f *Figure) addLevel(label string, y float64) {
	f.addLine(label, plotter.XYs{{X: f.plot.X.Min, Y: y}, {X: f.plot.X.Max, Y: y}}, guideStyle)
}

func (f *Figure) render(format string) ([]byte, error) {
	const margin, labelWidth, legendTop, legendLine = 8, 18, 18, 13.5
	var legendWidth vg.Length
	for _, label := range f.labels {
		legendWidth = max(legendWidth, f.legend.TextStyle.Width(label)+f.legend.ThumbnailWidth+2*margin)
	}
	width, height := f.width+legendWidth+2*margin, max(f.height, legendTop+legendLine*vg.Length(len(f.labels)))+2*margin

	var canvas vg.CanvasWriterTo
	switch format {
	case ".png":
		canvas = pngCanvas{vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(150))}
	case ".svg":
		canvas = vgsvg.New(width, height)
	default:
		canvas = pdfCanvas{vgpdf.New(width, height)}
	}
	whole := draw.New(canvas)
	if format != ".png" { // which starts white
		whole.SetColor(color.White)
		whole.Fill(whole.Path())
	}
	inner := draw.Crop(whole, margin, -margin, margin, -margin)
	f.plot.Draw(draw.Crop(inner, labelWidth, -legendWidth, 0, 0))
	// The library would centre this label by value, which on a log axis squeezes the plot.
	label := f.plot.Y.Label.TextStyle
	label.Rotation, label.XAlign, label.YAlign = math.Pi/2, draw.XCenter, draw.YTop
	inner.FillText(label, vg.Point{X: inner.Min.X, Y: inner.Center().Y + margin}, f.yLabel)
	f.legend.Draw(draw.Crop(inner, f.width+margin, 0, 0, -legendTop))

	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, fmt.Errorf("cannot draw %s%s: %w", f.name, format, err)
	}
	// A reader without Liberation Sans has a font of the same widths.
	return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;")), nil
}

// CheckFigurePath reports whether a path's ending names a format.
func CheckFigurePath(path string) error {
	if !slices.Contains(figureFormats, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("%s must end in %s", path, strings.Join(figureFormats, " or "))
	}
	return nil
}

// Save writes the figure in the format of the path's ending.
func (f *Figure) Save(path string) error {
	data, err := f.render(strings.ToLower(filepath.Ext(path)))
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data, 0o666)
}

// pdfCanvas encodes text for the PDF library, whose fonts are Windows-1252.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, character := range text {
		code, ok := charmap.Windows1252.EncodeRune(character)
		if !ok {
			code = '?'
		}
		encoded = append(encoded, code)
	}
	// The library packs the whole font again for each size, so one size is scaled.
	const packedSize = 10
	scale := float64(face.Font.Size / packedSize)
	face.Font.Size = packedSize
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Scale(scale, scale)
	c.Canvas.FillString(face, vg.Point{}, string(encoded))
}

// SetColor hands over a colour's plain channels. The library takes them already
// scaled by their alpha, which would turn every band grey.
func (c pdfCanvas) SetColor(colour color.Color) {
	if plain, translucent := colour.(color.NRGBA); translucent {
		colour = color.RGBA(plain)
	}
	c.Canvas.SetColor(colour)
}
