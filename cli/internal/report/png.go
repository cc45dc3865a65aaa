package report

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"

	"gonum.org/v1/plot/vg/vgimg"
)

// pngCanvas writes its rows unfiltered. Package png tries five filters on each,
// which takes longer than drawing the plot, and on flat colours saves nothing.
type pngCanvas struct{ *vgimg.Canvas }

func (c pngCanvas) WriteTo(w io.Writer) (int64, error) {
	picture := c.Image().(*image.RGBA) // and opaque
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
	written, err := w.Write(file)
	return int64(written), err
}
