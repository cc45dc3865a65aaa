package chart

import (
	"slices"

	"github.com/zogrid/zogrid/cli/internal/report/canvas"
)

// legend has a key for each label, row by row, in as many columns as fit.
type legend struct {
	Style
	keys    []Series
	columns []float64 // their widths
}

const keyGap = 3

func newLegend(series []Series, style Style) legend {
	l := legend{Style: style}
	for _, s := range series {
		if s.Label != "" && !slices.ContainsFunc(l.keys, func(key Series) bool { return key.Label == s.Label }) {
			l.keys = append(l.keys, s)
		}
	}
	for i := range l.keys {
		l.keys[i].Label = shortened(l.keys[i].Label, l.fontSize, l.width-2*margin-l.sampleWidth(l.keys[i])-keyGap)
	}
	for rows := 1; rows <= len(l.keys) && (rows == 1 || l.totalWidth() > l.width-2*margin); rows++ {
		l.columns = make([]float64, (len(l.keys)+rows-1)/rows)
		for i, key := range l.keys {
			column := &l.columns[i%len(l.columns)]
			*column = max(*column, l.sampleWidth(key)+keyGap+canvas.TextWidth(key.Label, l.fontSize)+l.fontSize)
		}
	}
	return l
}

// sampleWidth gives a line room to show its dashes on both sides of its marker.
func (l legend) sampleWidth(key Series) float64 {
	if key.Look.Width == 0 || key.Form == Area || key.Look.Dashes == nil && key.Look.Marker == NoMarker {
		return 1.5 * l.fontSize
	}
	return 3.2 * l.fontSize
}

func (l legend) totalWidth() float64 {
	total := -l.fontSize
	for _, width := range l.columns {
		total += width
	}
	return total
}

func (l legend) height() float64 {
	if len(l.keys) == 0 {
		return 0
	}
	return l.lineHeight() * float64((len(l.keys)+len(l.columns)-1)/len(l.columns))
}

func (l legend) draw(on canvas.Canvas, top float64) {
	var x float64
	for i, key := range l.keys {
		row, column := i/len(l.columns), i%len(l.columns)
		if column == 0 {
			x = (l.width - l.totalWidth()) / 2
		}
		y, end, look := top+(float64(row)+0.5)*l.lineHeight(), x+l.sampleWidth(key), l.dress(key.Look)
		if key.Form == Area {
			look.Width = 0.7 * l.fontSize
		}
		if look.Width > 0 {
			on.Stroke([]Point{{X: x, Y: y}, {X: end, Y: y}}, look.pen())
		}
		look.mark(on, Point{X: (x + end) / 2, Y: y})
		on.Text(key.Label, Point{X: end + keyGap, Y: y + 0.35*l.fontSize}, l.fontSize, false)
		x += l.columns[column]
	}
}

func (s Style) dress(look Look) Look {
	look.Colour = darkened(look.Colour, s.lightest)
	return look.scaled(s.ink)
}
