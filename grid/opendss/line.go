package opendss

// rating is the current that an element may normally carry.
type rating struct {
	amps     float64 // 0 for none
	isStated bool
}

var defaultLineRating = rating{amps: 400}

func stated(amps float64) rating { return rating{max(amps, 0), amps > 0} }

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

	rating   rating
	isSwitch bool
}

func newLine(r *reader) settings {
	return &line{wiring: r.newWiring(), constants: defaultConstants(r.baseHertz), length: 1, perCodeUnit: 1, earth: r.earth, rating: defaultLineRating}
}

func (l *line) like(other settings) {
	o := other.(*line)
	rg, xg, rho := l.rg, l.xg, l.rho
	l.wiring, l.constants, l.length, l.capacitanceGiven = l.liked(&o.wiring), o.constants, o.length, o.capacitanceGiven
	l.rg, l.xg, l.rho, l.rating = rg, xg, rho, o.rating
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
		if l.isSwitch = v.yes(); l.isSwitch {
			l.ownConstants()
			l.r1, l.x1, l.r0, l.x0, l.c1, l.c0, l.length, l.stale = 1, 1, 1, 1, 1.1, 1, 0.001, true
		}
	case "normamps":
		l.rating = stated(v.number())
	case "earthmodel":
		l.earth = v.earthModel()
	case "rho":
		l.rho, l.rhoGiven = v.positive(), true
		l.shareRho()
	case "geometry":
		if g := referred[*geometry](v, "linegeometry"); g != nil {
			l.code, l.spacing, l.geometry, l.phases, l.bySequence, l.stale = nil, nil, g, g.order(), false, false
			l.rating = g.rating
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
		if l.wires[0] != nil {
			l.rating = stated(l.wires[0].normalAmps)
		}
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
	l.code, l.geometry, l.spacing, l.rating = code, nil, nil, code.rating
	l.baseHertz, l.phases, l.perCodeUnit = code.baseHertz, code.series.n, code.unit.in(l.unit)
	if code.bySequence {
		l.constants = code.constants
		l.refill()
	} else {
		l.bySequence, l.series, l.shunt, l.rg, l.xg, l.rho = false, code.series, code.shunt, code.rg, code.xg, code.rho
	}
}
