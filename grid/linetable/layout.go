package linetable

import (
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// layout is a header, understood.
type layout []column

// headerReader remembers names, as the search for a header meets each many times.
type headerReader map[string]column

func (known headerReader) layout(names []string) (l layout) {
	const mostColumns = 100
	for position, name := range names[:min(len(names), mostColumns)] {
		if !strings.ContainsFunc(name, func(r rune) bool { return r > '9' }) {
			continue
		}
		c, seen := known[name]
		if !seen {
			c = readColumn(name)
			known[name] = c
		}
		c.position = position
		l = append(l, c)
	}
	// After "bus0", "bus1" is the far end.
	if i := slices.IndexFunc(l, func(c column) bool { return c.role == fromBus }); i >= 0 && i+1 < len(l) && l[i+1].role == fromBus && strings.HasSuffix(l[i].written, "0") {
		l[i+1].role = toBus
	}
	l.readAsPyPSA()
	// "bus, parent" and "bus i, bus j" each name one end as a plain bus.
	if i := slices.IndexFunc(l, func(c column) bool { return c.role == loadBus }); i >= 0 && l.has(resistance) && l.has(fromBus) != l.has(toBus) {
		l[i].role = map[bool]role{true: toBus, false: fromBus}[l.has(fromBus)]
	}
	// A bus table's "bus_i" and a load table's "to bus" are just the bus.
	if i := slices.IndexFunc(l, func(c column) bool { return c.role == toBus || c.role == fromBus }); i >= 0 && !l.has(resistance) && !l.has(loadBus) && l.has(fromBus) != l.has(toBus) {
		l[i].role = loadBus
	}
	return l
}

// readAsPyPSA gives the units that PyPSA means to lines that have its very names.
func (l layout) readAsPyPSA() {
	isPyPSA := true
	for _, name := range []string{"bus0", "bus1", "r", "x"} {
		isPyPSA = isPyPSA && slices.ContainsFunc(l, func(c column) bool { return c.written == name })
	}
	for i, c := range l {
		switch unit := map[string]string{"r": "ohm", "x": "ohm", "b": "s", "length": "km"}[c.written]; {
		case isPyPSA && unit != "":
			l[i].unit = units[unit]
		case c.written == "active" && (isPyPSA || slices.ContainsFunc(l, func(c column) bool { return c.written == "p_set" })):
			l[i].role = status
		case c.role == apparent && strings.HasPrefix(sheet.Key(c.written), "snom") && l.has(resistance) && !l.has(powerFactor):
			l[i].role = rating
		}
	}
}

func (l layout) has(r role) bool {
	return slices.ContainsFunc(l, func(c column) bool { return c.role == r })
}

func (l layout) missing(roles ...role) []role {
	return slices.DeleteFunc(roles, l.has)
}

func (l layout) missingForLines() []role { return l.missing(fromBus, toBus, resistance, reactance) }

func (l layout) hasLoads() bool { return l.has(active) || l.has(apparent) }

func (l layout) hasFilledLoads() bool {
	return l.hasLoads() && slices.ContainsFunc(l, func(c column) bool {
		return !c.isEmpty && (c.role == active || c.role == reactive || c.role == apparent)
	})
}

func (l layout) isLoadTable() bool { return l.has(loadBus) && l.hasLoads() }

// score ranks the lines that could be a header, by all that they make known.
func (l layout) score() (points int) {
	for _, c := range l {
		if c.role != "" && c.role != remark && c.role != rating {
			points += 2
			if c.unit.quantity > unknownUnit {
				points++
			}
		}
	}
	return points
}
