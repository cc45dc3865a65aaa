package report

import (
	"hash/fnv"
	"image/color"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

func rgb(code uint32) color.NRGBA {
	return color.NRGBA{uint8(code >> 16), uint8(code >> 8), uint8(code), 255}
}

type methodLook struct {
	name   string
	colour uint32
}

// methodLooks are fixed, so that figures of different reports can stand side by
// side. The place in the list sets the dashes and the marker: add to the end.
var methodLooks = []methodLook{
	{"zobceg", 0x0072B2}, {"zoceg", 0xD55E00}, {"zoeg", 0x009E73}, {"zogda", 0xCC79A7}, {"zosqp", 0x000000},
	{"surrogate", 0xE69F00}, {"szo-conex", 0x56B4E9}, {"zoogda", 0x882255}, {"zocgda", 0x999933},
	{"nelder-mead", 0x8C564B}, {"cma-es", 0x332288}, {"none", 0x888888}, {"ofo", 0x117733}, {"droop", 0xEE3377},
	{"zob-gda", 0x44AA99}, {"zob-sgda", 0x004455}, {"learned-ofo", 0xAA4499}, {"residual", 0xC2B04A},
	{"spsa", 0xF08C78}, {"regression", 0x7755EE}, {"zotr", 0xAA0000},
}

// otherColours are those of users' methods, chosen by their names.
var otherColours = []uint32{0xE6194B, 0x3CB44B, 0x4363D8, 0xFF8C1A, 0x911EB4, 0x00B8C4, 0xF032E6, 0x6B8E00, 0x9A6324, 0x000075, 0x556677}

// methodStyles gives each method its own colour, whatever its company. Where one
// enters with several settings, its further entries borrow colours that are free.
func methodStyles(entries []experiment.Entry) []style {
	styles := make([]style, len(entries))
	isFree := func(s style) bool {
		return !slices.ContainsFunc(styles, func(other style) bool { return other.line.Color == s.line.Color })
	}
	var variants []int
	for i, entry := range entries {
		place := slices.IndexFunc(methodLooks, func(look methodLook) bool { return look.name == entry.Algorithm })
		if place < 0 {
			name := fnv.New32a()
			_, _ = name.Write([]byte(entry.Label)) // a hash takes every write
			styles[i] = colouredStyle(rgb(otherColours[name.Sum32()%uint32(len(otherColours))]), i)
			continue
		}
		owner := slices.IndexFunc(entries, func(e experiment.Entry) bool { return e.Algorithm == entry.Algorithm && e.Label == e.Algorithm })
		if own := colouredStyle(rgb(methodLooks[place].colour), place); isFree(own) && (owner < 0 || owner == i) {
			styles[i] = own
		} else {
			variants = append(variants, i)
		}
	}
	for _, i := range variants {
		borrowed := seriesStyle(i)
		if place := slices.IndexFunc(methodLooks, func(look methodLook) bool { return isFree(colouredStyle(rgb(look.colour), 0)) }); place >= 0 {
			borrowed = colouredStyle(rgb(methodLooks[place].colour), place)
		}
		styles[i] = borrowed
	}
	// Among methods that are told more, a black box is marked too.
	mixed := slices.ContainsFunc(entries, func(e experiment.Entry) bool { return e.Knows() != algorithms.ToldBlackBox })
	for i, entry := range entries {
		styles[i].label = entry.Label + pick(mixed, " ("+string(entry.Knows())+")", "")
	}
	return styles
}

func groupStyles(group experiment.Group) []style { return methodStyles(entriesOf(group)) }
