// Package canvas draws lines, shapes and text as PNG, SVG or PDF. Lengths are in
// points of 1/72 inch, from the top left corner.
package canvas

import (
	"image/color"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Formats are the file endings that [New] knows.
var Formats = []string{".png", ".svg", ".pdf"}

// Point is a place on a canvas.
type Point struct{ X, Y float64 }

// Pen draws lines. Dashes has the lengths of ink and of gaps, in turn.
type Pen struct {
	Colour color.NRGBA
	Width  float64
	Dashes []float64
}

// Canvas is a white page.
type Canvas interface {
	Stroke(line []Point, pen Pen)
	Fill(outline []Point, colour color.NRGBA)
	Disc(centre Point, radius float64, colour color.NRGBA)
	// Text writes in black from the start of its baseline, to the right or upwards.
	Text(text string, at Point, size float64, upwards bool)
	// Bytes returns the finished file.
	Bytes() ([]byte, error)
}

// New returns a canvas for one of the [Formats].
func New(format string, width, height float64) Canvas {
	switch format {
	case ".png":
		return newPNG(width, height)
	case ".svg":
		return newSVG(width, height)
	}
	return newPDF(width, height)
}

// typeface is Liberation Sans, which has the widths of Arial and Helvetica.
var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, _ := sfnt.Parse(liberationsansregular.TTF) // it is compiled in
	return parsed
})

// TextWidth is the length of a text as [Canvas.Text] writes it.
func TextWidth(text string, size float64) (width float64) {
	var scratch sfnt.Buffer
	em := fixed.Int26_6(typeface().UnitsPerEm())
	for _, character := range text {
		glyph, _ := typeface().GlyphIndex(&scratch, character) // 0 stands for one that is missing
		advance, _ := typeface().GlyphAdvance(&scratch, glyph, em, font.HintingNone)
		width += size * float64(advance) / float64(em)
	}
	return width
}
