package canvas

import (
	"bytes"
	"image/color"
	"image/png"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPNGHasTheCanvasPixels(t *testing.T) {
	c := newPNG(370, 21)
	c.Disc(Point{30, 5}, 12, color.NRGBA{200, 30, 90, 120})
	file, err := c.Bytes()
	require.NoError(t, err)
	decoded, err := png.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	require.Equal(t, c.brush.Image(), decoded)
}

func TestTextHasTheWidthsOfHelvetica(t *testing.T) {
	require.InDelta(t, 10*(0.556+0.222+0.944), TextWidth("0iW", 10), 0.01)
}

func TestAPDFIsTheSameEveryTimeAndTakesAnyText(t *testing.T) {
	draw := func() []byte {
		c := New(".pdf", 252, 100)
		c.Text(`η ≤ 1 (\) 中 😀`+"\xff", Point{10, 50}, 8, false)
		file, err := c.Bytes()
		require.NoError(t, err)
		return file
	}
	first := draw()
	require.Equal(t, first, draw())
	require.Contains(t, string(first), "/FontFile2")
}
