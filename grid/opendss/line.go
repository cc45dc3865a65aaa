package opendss

import (
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

type line struct {
	wiring
	constants
	length float64
	unit   unit
	// perCodeUnit is how many of the line's units make one of the constants'.
	perCodeUnit float64
	code        *lineCode
	// stale says that sequence values were given since the matrices were last filled from them.
	stale, capacitanceGiven, rhoGiven bool

	earth    earthModel
	geometry *geometry
	spacing  *spacing
	wires    []*wire
}

func newLine(r *reader) settings {
	return &line{wiring: r.newWiring(), constants: defaultConstants(r.baseHertz), length: 1, perCodeUnit: 1, earth: r.earth}
}

func (l *line) like(other settings) {
	o := other.(*line)
	rg, xg, rho := l.rg, l.xg, l.rho
	l.wiring, l.constants, l.length, l.capacitanceGiven = l.liked(&o.wiring), o.constants, o.length, o.capacitanceGiven
	l.rg, l.xg, l.rho = rg, xg, rho
}

func (l *line) refill() {
	if l.phases == 1 {
		l.r0, l.x0, l.c0 = l.r1, l.x1, l.c1
	}
	l.fillMatrices(l.phases, l.baseHertz)
	l.stale = false
}

// ownConstants forgets the code, the geometry and the units.
func (l *line) ownConstants() {
	l.code, l.geometry, l.spacing, l.unit, l.perCodeUnit = nil, nil, nil, 0, 1
}

func (l *line) set(property string, v value) bool {
	switch property {
	case "phases":
		return l.setPhases(v)
	case "length":
		l.length = v.number()
	case "units":
		previous := l.unit
		if l.unit = v.unit(); l.code != nil {
			l.perCodeUnit = l.code.unit.in(l.unit)
		} else {
			l.perCodeUnit *= previous.in(l.unit)
		}
	case "linecode":
		l.useCode(referred[*lineCode](v, "linecode"))
	case "r1", "x1", "r0", "x0", "c1", "c0", "b1", "b0":
		l.setSequence(property, v, l.baseHertz)
		l.ownConstants()
		l.stale, l.bySequence = true, true
		l.capacitanceGiven = l.capacitanceGiven || property[0] == 'c' || property[0] == 'b'
	case "rmatrix", "xmatrix", "cmatrix":
		l.setMatrix(property, v, l.baseHertz)
		l.ownConstants()
		l.capacitanceGiven = l.capacitanceGiven || property == "cmatrix"
	case "switch":
		if v.yes() {
			l.ownConstants()
			l.r1, l.x1, l.r0, l.x0, l.c1, l.c0, l.length, l.stale = 1, 1, 1, 1, 1.1, 1, 0.001, true
		}
	case "earthmodel":
		l.earth = v.earthModel()
	case "rho":
		l.rho, l.rhoGiven = v.positive(), true
		l.shareRho()
	case "geometry":
		if g := referred[*geometry](v, "linegeometry"); g != nil {
			l.code, l.spacing, l.geometry, l.phases, l.bySequence, l.stale = nil, nil, g, g.order(), false, false
			l.shareRho()
		}
	case "spacing":
		if s := referred[*spacing](v, "linespacing"); s != nil {
			l.code, l.geometry, l.spacing, l.phases, l.bySequence, l.stale = nil, nil, s, s.phases, false, false
			l.wires = make([]*wire, len(s.x))
		}
	case "wires", "cncables", "tscables":
		if l.spacing == nil {
			v.r.fail("give the spacing first")
			break
		}
		placeWires(l.wires, l.spacing.phases, property, v)
	default:
		return l.wiring.set(property, v) || l.setEarth(property, v)
	}
	return true
}

// shareRho follows OpenDSS, in which a line's earth resistivity passes to all lines of its geometry.
func (l *line) shareRho() {
	if l.geometry != nil && l.rhoGiven && l.geometry.rho != l.rho {
		l.geometry.rho, l.geometry.copied = l.rho, false
	}
}

func (l *line) setPhases(v value) bool {
	switch phases := v.conductors(); {
	case phases == l.phases:
	case l.geometry == nil && l.bySequence:
		l.phases = phases
		l.refill()
	default:
		v.r.fail("its matrices or geometry have %d phases, not %d", l.phases, phases)
	}
	return true
}

func (l *line) useCode(code *lineCode) {
	if code == nil {
		return
	}
	l.code, l.geometry, l.spacing = code, nil, nil
	l.baseHertz, l.phases, l.perCodeUnit = code.baseHertz, code.series.n, code.unit.in(l.unit)
	if code.bySequence {
		l.constants = code.constants
		l.refill()
	} else {
		l.bySequence, l.series, l.shunt, l.rg, l.xg, l.rho = false, code.series, code.shunt, code.rg, code.xg, code.rho
	}
}

// perLength returns the line's matrices, and what to multiply them by.
func (l *line) perLength(b *builder) (series, shunt matrix, length float64) {
	if l.stale && !l.bySequence {
		b.warn("as in OpenDSS, its matrices give way to the sequence values from switch=yes, r1 or the like, whichever came first")
	}
	switch {
	case l.geometry != nil:
		b.lastEarth = l.earth
		series, shunt = l.geometry.perMetre(b, l.earth)
		return series, shunt, l.length * l.unit.metres()
	case l.spacing != nil:
		g := l.spacing.geometry(l.wires)
		// OpenDSS turns to this line's earth model one line late, unless rho makes it compute again.
		if l.rhoGiven && l.rho != g.rho {
			g.rho, b.lastEarth = l.rho, l.earth
		}
		series, shunt = g.perMetre(b, b.lastEarth)
		b.lastEarth = l.earth
		return series, shunt, l.length * l.unit.metres()
	case l.stale:
		if !l.capacitanceGiven {
			l.c1, l.c0 = l.c1/kilofoot.in(l.unit), l.c0/kilofoot.in(l.unit)
		}
		l.refill()
	}
	series, shunt = l.at(b.hertz, l.baseHertz)
	return series, shunt, l.length / l.perCodeUnit
}

func (l *line) build(b *builder, name string) {
	series, shunt, length := l.perLength(b)
	if series.n != l.phases {
		b.fail("it has %d phases, and constants for %d", l.phases, series.n)
	}
	if b.err != nil {
		return
	}
	e := circuit.Element{Name: name, Kind: circuit.Line, Conductors: l.phases}
	e.Couplings = []circuit.Coupling{{Ports: through(l.phases), Siemens: series.times(complex(length, 0)).inverse().entries}}
	if slices.ContainsFunc(shunt.entries, func(y complex128) bool { return y != 0 }) {
		half := shunt.times(complex(length/2, 0)).entries
		for terminal := range 2 {
			end := circuit.Coupling{Siemens: half}
			for i := range l.phases {
				end.Ports = append(end.Ports, circuit.Port{From: terminal*l.phases + i, To: circuit.Ground})
			}
			e.Couplings = append(e.Couplings, end)
		}
	}
	b.add(e, &l.wiring, 2)
}
