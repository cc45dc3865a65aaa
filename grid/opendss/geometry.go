package opendss

import "slices"

// spacing is a set of positions without conductors.
type spacing struct {
	phases int
	x, h   []float64
	unit   unit
}

func newSpacing(*reader) settings {
	return &spacing{phases: 3, x: make([]float64, 3), h: make([]float64, 3), unit: foot}
}

func (s *spacing) like(other settings) { *s = *other.(*spacing) }

// resized returns the first n of the numbers, filled up with zeros.
func resized(numbers []float64, n int) []float64 {
	sized := make([]float64, n)
	copy(sized, numbers)
	return sized
}

func (s *spacing) set(property string, v value) bool {
	switch property {
	case "nconds":
		s.x, s.h, s.unit = resized(s.x, v.conductors()), resized(s.h, v.conductors()), foot
	case "nphases":
		s.phases = v.conductors()
	case "x":
		s.x = resized(v.numbers(), len(s.x))
	case "h":
		s.h = resized(v.numbers(), len(s.h))
	case "units":
		s.unit = v.unit()
	}
	return true
}

func (s *spacing) geometry(wires []*wire) *geometry {
	g := &geometry{phases: s.phases, wires: wires, reduce: true, rho: 100}
	g.takePositions(s)
	return g
}

// geometry is a set of conductors in their positions.
type geometry struct {
	phases    int
	wires     []*wire
	positions []position
	reduce    bool
	rho       float64
	rating    rating

	active   int
	lastUnit unit
	// copied says that like= was the last change. OpenDSS then has computed the
	// constants already, with the earth model that it starts with.
	copied, copiedReduced bool
	series, shunt         matrix // per metre, once computed
}

type position struct {
	x, h      float64
	unit      unit
	unitKnown bool
}

func newGeometry(*reader) settings { return &geometry{rho: 100, lastUnit: foot} }

func (g *geometry) like(other settings) {
	o := other.(*geometry)
	*g = geometry{
		phases: o.phases, wires: slices.Clone(o.wires), positions: slices.Clone(o.positions), reduce: o.reduce,
		rho: 100, rating: o.rating, lastUnit: foot, copied: true, copiedReduced: o.reduce,
	}
}

// order returns the number of conductors that a line of this geometry has.
func (g *geometry) order() int {
	if g.reduce {
		return max(g.phases, 1)
	}
	return max(len(g.wires), 1)
}

func (g *geometry) takePositions(s *spacing) {
	g.positions, g.lastUnit = nil, s.unit
	for i := range s.x {
		g.positions = append(g.positions, position{s.x[i], s.h[i], s.unit, true})
	}
}

func (g *geometry) set(property string, v value) bool {
	switch property {
	case "nconds":
		n := v.conductors()
		g.wires, g.positions, g.active, g.lastUnit, g.copied = make([]*wire, n), make([]position, n), 0, foot, false
	case "nphases":
		g.phases = v.conductors()
	case "normamps":
		g.rating = stated(v.number())
	case "reduce":
		g.reduce = v.yes()
		g.copied = g.copied && g.reduce == g.copiedReduced
	default:
		if len(g.wires) == 0 {
			v.r.fail("give nconds first")
		} else {
			g.setConductor(property, v)
			if g.wires[0] != nil && g.rating.amps == 0 {
				g.rating = stated(g.wires[0].normalAmps)
			}
		}
	}
	return true
}

func (g *geometry) setConductor(property string, v value) {
	g.copied = g.copied && property == "cond"
	switch at := &g.positions[g.active]; property {
	case "cond":
		g.active = v.integer(1, len(g.wires)) - 1
		if at = &g.positions[g.active]; !at.unitKnown {
			at.unit, at.unitKnown = g.lastUnit, true
		}
	case "x":
		at.x = v.number()
	case "h":
		at.h = v.number()
	case "units":
		at.unit, at.unitKnown, g.lastUnit = v.unit(), true, v.unit()
	case "wire", "cncable", "tscable":
		g.wires[g.active] = referred[*wire](v, wireClasses[property])
	case "wires", "cncables", "tscables":
		placeWires(g.wires, g.phases, property, v)
		g.active = len(g.wires) - 1
	case "spacing":
		if s := referred[*spacing](v, "linespacing"); s != nil && len(s.x) == len(g.wires) {
			g.takePositions(s)
		} else {
			v.r.fail("the spacing does not have the geometry's %d conductors", len(g.wires))
		}
	}
}

// perMetre returns the series impedance and the shunt admittance. As in OpenDSS,
// the first line that asks decides the earth model.
func (g *geometry) perMetre(b *builder, model earthModel) (series, shunt matrix) {
	if g.series.n > 0 {
		return g.series, g.shunt
	}
	if g.copied {
		model = deri
	}
	bundle := g.bundle(b)
	if b.err != nil {
		return series, shunt
	}
	ground := earth{model, b.hertz, g.rho}
	g.series, g.shunt = ground.impedance(bundle, g.phases), ground.admittance(bundle, g.phases)
	for g.series.n > g.order() {
		g.series, g.shunt = g.series.grounded(g.series.n-1), g.shunt.without(g.shunt.n-1)
	}
	return g.series, g.shunt
}

// bundle checks the conductors, and returns them with their positions in metres.
func (g *geometry) bundle(b *builder) (bundle []conductor) {
	if g.phases < 1 || g.phases > len(g.wires) || len(g.wires) != len(g.positions) {
		b.fail("its geometry has %d phases and %d conductors", g.phases, len(g.wires))
		return nil
	}
	for i, w := range g.wires {
		at := g.positions[i]
		c := conductor{w, at.x * at.unit.metres(), at.h * at.unit.metres()}
		switch {
		case w == nil:
			b.fail("conductor %d of its geometry has no wire", i+1)
		case w.rac < 0 || w.gmr <= 0 || w.radius <= 0:
			b.fail("the wire of conductor %d lacks its resistance or its size", i+1)
		case i < g.phases && w.screen != g.wires[0].screen || i >= g.phases && w.screen != bare && g.wires[0].screen == bare:
			b.fail("its geometry mixes kinds of cable, or cables and bare phases, which is not supported")
		case w.lacksCableFigures():
			b.fail("the cable of conductor %d lacks a figure of its insulation or its screen", i+1)
		case g.wires[0].screen == bare && c.h <= 0:
			b.fail("conductor %d of its geometry is not above the ground", i+1)
		case slices.ContainsFunc(bundle, func(other conductor) bool { return c.distance(other) == 0 }):
			b.fail("conductor %d of its geometry is in the place of another", i+1)
		}
		if b.err != nil {
			return nil
		}
		bundle = append(bundle, c)
	}
	return bundle
}
