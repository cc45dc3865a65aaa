package report

import (
	"hash/fnv"
	"image/color"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/experiment"
)

func rgb(code uint32) color.NRGBA {
	return color.NRGBA{uint8(code >> 16), uint8(code >> 8), uint8(code), 255}
}

// methodColours are fixed, so that figures of different reports can stand side by
// side. The first seven are Okabe and Ito's, which colour-blind readers can tell apart.
var methodColours = []methodColour{
	{"zobceg", 0x0072B2}, {"zoceg", 0xD55E00}, {"zoeg", 0x009E73}, {"zogda", 0xCC79A7}, {"zosqp", 0x000000},
	{"surrogate", 0xE69F00}, {"szo-conex", 0x56B4E9}, {"zoogda", 0x882255}, {"zocgda", 0x999933},
	{"nelder-mead", 0x8C564B}, {"cma-es", 0x332288}, {"none", 0x888888}, {"ofo", 0x117733}, {"droop", 0xEE3377},
	{"zob-gda", 0x44AA99}, {"zob-sgda", 0x004455}, {"learned-ofo", 0xAA4499}, {"residual", 0xC2B04A},
	{"spsa", 0xF08C78}, {"regression", 0x7755EE}, {"zotr", 0xAA0000},
	{"zofo", 0x0050E0}, {"primal-dual", 0xB86B00}, {"extremum-seeking", 0x5F7F9F}, {"szo-qq", 0x66A61E}, {"lb-sgd", 0x6A3D9A},
	{"robust-ofo", 0x00897B}, {"adaptive-ofo", 0xC2185B},
}

type methodColour struct {
	name string
	code uint32
}

// nthLook is the look of one of some lines that are not methods.
func nthLook(n int) chart.Look {
	return chart.Distinct(n, rgb(methodColours[n%len(methodColours)].code))
}

// plainLine is nthLook without markers.
func plainLine(n int) chart.Look {
	look := nthLook(n)
	look.Marker = chart.NoMarker
	return look
}

// otherColours are those of users' methods, chosen by their names.
var otherColours = []uint32{0xE6194B, 0x3CB44B, 0x4363D8, 0xFF8C1A, 0x911EB4, 0x00B8C4, 0xF032E6, 0x6B8E00, 0x9A6324, 0x000075, 0x556677}

// style is how figures show a method.
type style struct {
	label string
	look  chart.Look
}

// at returns the style with the dashes and the marker of another place.
func (s style) at(place int) style { return style{s.label, chart.Distinct(place, s.look.Colour)} }

// methodStyles gives each method its own colour, whatever its company. Where one
// enters with several settings, its further entries borrow colours that are free.
// Dashes and markers go by place, so that they never coincide.
func methodStyles(entries []experiment.Entry) []style {
	colours := make([]color.NRGBA, len(entries))
	isFree := func(c methodColour) bool { return !slices.Contains(colours, rgb(c.code)) }
	var variants []int
	for i, entry := range entries {
		place := slices.IndexFunc(methodColours, func(c methodColour) bool { return c.name == entry.Algorithm })
		owner := slices.IndexFunc(entries, func(e experiment.Entry) bool { return e.Algorithm == entry.Algorithm && e.Label == e.Algorithm })
		switch {
		case place < 0:
			name := fnv.New32a()
			_, _ = name.Write([]byte(entry.Label)) // a hash takes every write
			colours[i] = rgb(otherColours[name.Sum32()%uint32(len(otherColours))])
		case isFree(methodColours[place]) && (owner < 0 || owner == i):
			colours[i] = rgb(methodColours[place].code)
		default:
			variants = append(variants, i)
		}
	}
	for _, i := range variants {
		if place := slices.IndexFunc(methodColours, isFree); place >= 0 {
			colours[i] = rgb(methodColours[place].code)
		} else {
			colours[i] = nthLook(i).Colour
		}
	}
	// Among methods that are told more, a black box is marked too.
	mixed := slices.ContainsFunc(entries, func(e experiment.Entry) bool { return e.Knows() != algorithms.ToldBlackBox })
	styles := make([]style, len(entries))
	for i, entry := range entries {
		styles[i] = style{oneLine(entry.Label) + pick(mixed, " ("+string(entry.Knows())+")", ""), chart.Distinct(i, colours[i])}
	}
	return styles
}

// voltageStops are five colours of the viridis scale, whose lightness rises evenly.
var voltageStops = [][3]uint8{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}

func voltageColour(share float64) color.NRGBA {
	position := min(max(share, 0), 1) * float64(len(voltageStops)-1)
	below := min(int(position), len(voltageStops)-2)
	channel := func(i int) uint8 {
		from, to := float64(voltageStops[below][i]), float64(voltageStops[below+1][i])
		return uint8(math.Round(from + (to-from)*(position-float64(below))))
	}
	return color.NRGBA{channel(0), channel(1), channel(2), 255}
}
