package canvas

import (
	"fmt"
	"html"
	"image/color"
	"strconv"
)

type svgCanvas struct{ file []byte }

func newSVG(width, height float64) *svgCanvas {
	c := &svgCanvas{}
	c.write(`<svg xmlns="http://www.w3.org/2000/svg" width="%.2[1]fpt" height="%.2[2]fpt" viewBox="0 0 %.2[1]f %.2[2]f" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`, width, height)
	c.write(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	return c
}

func (c *svgCanvas) write(format string, values ...any) {
	c.file = fmt.Appendf(c.file, format+"\n", values...)
}

func svgPoints(points []Point) (text []byte) {
	for _, p := range points {
		text = append(strconv.AppendFloat(text, p.X, 'f', 2, 64), ',')
		text = append(strconv.AppendFloat(text, p.Y, 'f', 2, 64), ' ')
	}
	return text
}

func svgPaint(attribute string, c color.NRGBA) string {
	paint := fmt.Sprintf(`%s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		paint += fmt.Sprintf(` %s-opacity="%.2f"`, attribute, float64(c.A)/255)
	}
	return paint
}

func (c *svgCanvas) Stroke(line []Point, pen Pen) {
	dashes := ""
	if len(pen.Dashes) > 0 {
		list := fmt.Sprintf("%.3g", pen.Dashes)
		dashes = ` stroke-dasharray="` + list[1:len(list)-1] + `"`
	}
	c.write(`<polyline points="%s" fill="none" %s stroke-width="%.3g"%s/>`, svgPoints(line), svgPaint("stroke", pen.Colour), pen.Width, dashes)
}

func (c *svgCanvas) Fill(outline []Point, colour color.NRGBA) {
	c.write(`<polygon points="%s" %s/>`, svgPoints(outline), svgPaint("fill", colour))
}

func (c *svgCanvas) Disc(centre Point, radius float64, colour color.NRGBA) {
	c.write(`<circle cx="%.2f" cy="%.2f" r="%.2f" %s/>`, centre.X, centre.Y, radius, svgPaint("fill", colour))
}

func (c *svgCanvas) Text(text string, at Point, size float64, upwards bool) {
	turn := ""
	if upwards {
		turn = fmt.Sprintf(` transform="rotate(-90 %.2f %.2f)"`, at.X, at.Y)
	}
	// The stated length keeps the layout where the reader has only a font of other widths.
	c.write(`<text x="%.2f" y="%.2f" font-size="%.3g" textLength="%.2f" lengthAdjust="spacingAndGlyphs"%s>%s</text>`,
		at.X, at.Y, size, TextWidth(text, size), turn, html.EscapeString(text))
}

func (c *svgCanvas) Bytes() ([]byte, error) { return append(c.file, "</svg>\n"...), nil }
