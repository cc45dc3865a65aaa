package canvas

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/gonum/floats"
)

type pngCanvas struct {
	brush *gg.Context
	scale float64 // pixels to a point
}

// newPNG makes every picture equally wide, so a narrow figure gets finer pixels.
func newPNG(width, height float64) *pngCanvas {
	const columns = 1050
	c := &pngCanvas{gg.NewContext(columns, int(math.Ceil(height*columns/width))), columns / width}
	c.brush.SetColor(color.White)
	c.brush.Clear()
	c.brush.SetLineCapButt()
	return c
}

func (c *pngCanvas) path(points []Point, colour color.NRGBA) {
	c.brush.SetColor(colour)
	for _, p := range points {
		c.brush.LineTo(c.scale*p.X, c.scale*p.Y)
	}
}

func (c *pngCanvas) Stroke(line []Point, pen Pen) {
	dashes := slices.Clone(pen.Dashes)
	floats.Scale(c.scale, dashes)
	c.brush.SetDash(dashes...)
	c.brush.SetLineWidth(c.scale * pen.Width)
	c.path(line, pen.Colour)
	c.brush.Stroke()
}

func (c *pngCanvas) Fill(outline []Point, colour color.NRGBA) {
	c.path(outline, colour)
	c.brush.Fill()
}

func (c *pngCanvas) Disc(centre Point, radius float64, colour color.NRGBA) {
	c.brush.SetColor(colour)
	c.brush.DrawCircle(c.scale*centre.X, c.scale*centre.Y, c.scale*radius)
	c.brush.Fill()
}

func (c *pngCanvas) Text(text string, at Point, size float64, upwards bool) {
	face, _ := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: c.scale * size, DPI: 72}) // it never fails
	c.brush.Push()
	defer c.brush.Pop()
	c.brush.SetFontFace(face)
	c.brush.SetColor(color.Black)
	x, y := math.Round(c.scale*at.X), math.Round(c.scale*at.Y)
	if upwards {
		c.brush.RotateAbout(-math.Pi/2, x, y)
	}
	c.brush.DrawString(text, x, y)
}

// Bytes writes the rows unfiltered. Package png tries five filters on each, which
// takes longer than drawing the plot, and on flat colours saves nothing.
func (c *pngCanvas) Bytes() ([]byte, error) {
	picture := c.brush.Image().(*image.RGBA) // and opaque
	size := picture.Rect.Size()
	var pixels bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&pixels, 2) // the level is valid, and memory takes every write
	row := make([]byte, 1+3*size.X+1)            // the filter, the colours, and room for the last alpha
	for y := range size.Y {
		source := picture.Pix[y*picture.Stride:]
		for x := range size.X {
			*(*[4]byte)(row[1+3*x:]) = [4]byte(source[4*x:])
		}
		_, _ = packer.Write(row[:len(row)-1])
	}
	_ = packer.Close()

	file, order := []byte("\x89PNG\r\n\x1a\n"), binary.BigEndian
	chunk := func(kind string, data []byte) {
		body := append([]byte(kind), data...)
		file = order.AppendUint32(append(order.AppendUint32(file, uint32(len(data))), body...), crc32.ChecksumIEEE(body))
	}
	const bitsPerChannel, trueColour = 8, 2
	chunk("IHDR", append(order.AppendUint32(order.AppendUint32(nil, uint32(size.X)), uint32(size.Y)), bitsPerChannel, trueColour, 0, 0, 0))
	chunk("IDAT", pixels.Bytes())
	chunk("IEND", nil)
	return file, nil
}
