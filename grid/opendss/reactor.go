package opendss

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

type reactor struct {
	bank
	by               string // "kvar", "ohms", "matrix" or "sequences": whichever was given last
	kvar, r, x, rp   float64
	rMatrix, xMatrix []float64
	parallel         bool
	ohms             sequences
	given            [3]bool
}

func newReactor(r *reader) settings {
	return &reactor{bank: bank{wiring: r.newWiring(), kV: 12.47}, by: "kvar", kvar: 100}
}

func (e *reactor) like(other settings) {
	o := other.(*reactor)
	wiring := e.liked(&o.wiring)
	*e, e.wiring, e.unclosed = *o, wiring, false
}

func (e *reactor) set(property string, v value) bool {
	switch property {
	case "kvar":
		e.by, e.kvar = "kvar", v.number()
	case "x":
		e.by, e.x = "ohms", v.number()
	case "z":
		e.by, e.r, e.x = "ohms", real(v.complex()), imag(v.complex())
	case "lmh":
		e.by, e.x = "ohms", v.number()/1000*2*math.Pi*e.baseHertz
	case "rmatrix":
		e.by, e.rMatrix = "matrix", v.symmetric(e.phases)
	case "xmatrix":
		e.by, e.xMatrix = "matrix", v.symmetric(e.phases)
	case "parallel":
		e.parallel = v.yes()
	case "z0", "z1", "z2":
		if e.ohms.set(&e.given, property[1], v.complex()); property == "z1" {
			e.by = "sequences"
		}
	default:
		return e.bank.set(property, v) || numberFields{"r": &e.r, "rp": &e.rp}.set(property, v)
	}
	return true
}

func (e *reactor) build(b *builder, name string) {
	element, ports, terminals := e.layout(b, name, circuit.Reactor)
	n, h := e.phases, b.hertz/e.baseHertz
	switch {
	case e.by == "kvar" || e.by == "ohms":
		if volts := phaseVolts(e.kV, n, e.delta); e.by == "kvar" {
			e.x = volts * volts * float64(n) / (1000 * e.kvar)
		}
		y := 1 / complex(e.r, h*e.x)
		if e.rp != 0 {
			y += complex(1/e.rp, 0)
		}
		element.Couplings = apart(ports, y, 0)
	case e.delta || e.by == "matrix" && (len(e.rMatrix) != n*n || len(e.xMatrix) != n*n) || e.by == "sequences" && n != 3:
		b.fail("it needs a wye, with both matrices of its own number of phases, or with three phases for Z1")
	default:
		element.Couplings = []circuit.Coupling{{Ports: ports, Siemens: e.coupledSiemens(h).entries}}
	}
	b.add(element, &e.wiring, terminals)
}

func (e *reactor) coupledSiemens(h float64) matrix {
	n := e.phases
	if e.by == "sequences" {
		return e.ohms.siemens(n, h)
	}
	z := newMatrix(n, func(i, j int) complex128 { return complex(e.rMatrix[i*n+j], h*e.xMatrix[i*n+j]) })
	if !e.parallel {
		return z.inverse()
	}
	g := z.mapped(func(z complex128) complex128 { return complex(real(z), 0) }).inverse()
	s := z.mapped(func(z complex128) complex128 { return complex(0, imag(z)) }).inverse()
	return newMatrix(n, func(i, j int) complex128 { return g.at(i, j) + s.at(i, j) })
}

// fault is a resistance from each phase to its second bus, or to the ground.
type fault struct {
	bank
	ohms  float64
	later bool // it only begins after the snapshot
}

func newFault(r *reader) settings {
	f := &fault{bank: bank{wiring: r.newWiring()}, ohms: 1e-4}
	f.phases = 1
	return f
}

func (f *fault) like(other settings) {
	o := other.(*fault)
	f.wiring, f.ohms, f.later = f.liked(&o.wiring), o.ohms, o.later
}

func (f *fault) set(property string, v value) bool {
	switch property {
	case "r":
		f.ohms = v.positive()
	case "ontime":
		f.later = f.later || v.number() > 0
	default:
		return f.bank.set(property, v)
	}
	return true
}

func (f *fault) build(b *builder, name string) {
	e, ports, terminals := f.layout(b, name, circuit.Reactor)
	if !f.later {
		e.Couplings = apart(ports, complex(1/f.ohms, 0), 0)
	}
	b.add(e, &f.wiring, terminals)
}
