package canvas

import (
	"bytes"
	"image/color"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// pdfCanvas embeds the letters of the font that it uses.
type pdfCanvas struct {
	page    *fpdf.Fpdf
	opacity uint8
}

func newPDF(width, height float64) *pdfCanvas {
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	// The same figure makes the same file.
	page.SetCreationDate(time.Unix(0, 0).UTC())
	page.SetModificationDate(time.Unix(0, 0).UTC())
	page.SetCatalogSort(true)
	page.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(liberationsansregular.TTF)) // the library writes in it
	page.AddPage()
	page.SetFont("LiberationSans", "", 8)
	page.SetLineJoinStyle("round")
	return &pdfCanvas{page, 255}
}

func (c *pdfCanvas) paint(colour color.NRGBA, set func(red, green, blue int)) {
	if set(int(colour.R), int(colour.G), int(colour.B)); colour.A != c.opacity {
		c.opacity = colour.A
		c.page.SetAlpha(float64(colour.A)/255, "Normal")
	}
}

func (c *pdfCanvas) path(points []Point, operator string) {
	c.page.MoveTo(points[0].X, points[0].Y)
	for _, p := range points[1:] {
		c.page.LineTo(p.X, p.Y)
	}
	c.page.DrawPath(operator)
}

func (c *pdfCanvas) Stroke(line []Point, pen Pen) {
	c.paint(pen.Colour, c.page.SetDrawColor)
	c.page.SetLineWidth(pen.Width)
	c.page.SetDashPattern(pen.Dashes, 0)
	c.path(line, "D")
}

func (c *pdfCanvas) Fill(outline []Point, colour color.NRGBA) {
	c.paint(colour, c.page.SetFillColor)
	c.path(outline, "F")
}

func (c *pdfCanvas) Disc(centre Point, radius float64, colour color.NRGBA) {
	c.paint(colour, c.page.SetFillColor)
	c.page.Circle(centre.X, centre.Y, radius, "F")
}

func (c *pdfCanvas) Text(text string, at Point, size float64, upwards bool) {
	c.paint(color.NRGBA{A: 255}, c.page.SetTextColor)
	c.page.SetFontSize(size)
	if upwards {
		c.page.TransformBegin()
		defer c.page.TransformEnd()
		c.page.TransformRotate(90, at.X, at.Y)
	}
	c.page.Text(at.X, at.Y, strings.Map(inTypeface, text))
}

func inTypeface(character rune) rune {
	if glyph, _ := typeface().GlyphIndex(nil, character); glyph == 0 {
		return '?'
	}
	return character
}

func (c *pdfCanvas) Bytes() ([]byte, error) {
	var file bytes.Buffer
	err := c.page.Output(&file)
	return file.Bytes(), err
}
