package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const stateRows = 4

// walk is a sweep's place in the tree.
type walk struct {
	section                   record
	state, loads, node, start reg.Register
	first                     bool // the voltages are still those of start
}

// sweeps emits the first sweep and the later ones. up and down do what precedes
// their loop, and return its body; down also returns what follows it.
func (e emitter) sweeps(layout string, up func(walk) func(), down func(walk) (body, end func())) {
	for _, name := range []string{"first", "sweep"} {
		e.function(name+layout, "sections []byte, state, loads []float64, start []complex128, active, squaredSteps *byte", func() {
			w := walk{record{e.base("sections"), "Section"}, e.base("state"), e.base("loads"), e.base("state"), nil, name == "first"}
			if w.first {
				w.start = e.base("start")
			}
			move := func(nodes int) {
				e.skipRows(w.node, nodes*stateRows)
				if w.first {
					e.LEAQ(at(w.start).Offset(16*nodes), w.start)
				}
			}
			upward := up(w)
			e.each("sections", "up", func() {
				upward()
				e.next(w.section)
				move(1)
			})
			downward, end := down(w)
			e.each("sections", "down", func() {
				e.previous(w.section)
				move(-1)
				downward()
			})
			end()
		})
	}
}

// parts loads a row and the next.
func (e emitter) parts(first address) (re, im vector) { return e.load(first), e.load(e.row(first, 1)) }

func (e emitter) voltage(w walk) (re, im vector) {
	if w.first {
		return e.broadcast(at(w.start)), e.broadcast(at(w.start).Offset(8))
	}
	return e.parts(at(w.node))
}

func (e emitter) up(w walk) func() {
	s, own, one := w.section, at(w.node), e.one()
	return func() {
		above, load := e.follow(w.state, s, "parent"), e.follow(w.loads, s, "load")
		vr, vi := e.voltage(w)
		perSquare := e.over(one, e.dot(vr, vr, vi, vi))
		p, q := e.times(perSquare, load), e.times(perSquare, e.row(load, 1))
		a, b := e.constant(s, "Slope", 0), e.constant(s, "Slope", 1)
		re := e.plus(e.dot(e.minus(p, a), vr, e.minus(q, b), vi), e.row(own, 2))
		im := e.plus(e.minus(e.times(e.plus(p, a), vi), e.times(e.plus(q, b), vr)), e.row(own, 3))
		for part, with := range [][2]vector{{re, im}, {im, re}} {
			j := e.plus(e.scaled(with[0], s, "Through", part), e.scaled(with[1], s, "Through", 2+part))
			e.store(e.row(own, 2+part), j)
			e.store(e.row(above, 2+part), e.plus(j, e.row(above, 2+part)))
		}
	}
}

func (e emitter) down(w walk) (body, end func()) {
	s, own := w.section, at(w.node)
	choose, largest, zero := e.chooser(w, e.load), e.zero(), e.zero()
	return func() {
		carry := func(i int, v vector) vector { return e.scaled(v, s, "Carry", i) }
		r, x := e.constant(s, "Impedance", 0), e.constant(s, "Impedance", 1)
		jr, ji := e.parts(e.row(own, 2))
		dropR, dropI := e.minus(e.times(r, jr), e.times(x, ji)), e.dot(r, ji, x, jr)
		aboveR, aboveI := e.parts(e.follow(w.state, s, "parent"))
		oldR, oldI := e.voltage(w)
		vr := choose(e.plus(e.minus(carry(2, aboveI), dropR), carry(0, aboveR)), oldR)
		vi := choose(e.plus(e.minus(carry(3, aboveR), dropI), carry(1, aboveI)), oldI)
		for i, v := range []vector{vr, vi, zero, zero} {
			e.store(e.row(own, i), v)
		}
		dr, di := e.minus(vr, oldR), e.minus(vi, oldI)
		e.VMAXPD(largest, e.dot(dr, dr, di, di), largest)
	}, func() { e.store(at(e.pointer("squaredSteps")), largest) }
}

// chooser returns a function that takes yes in the active lanes, and no elsewhere.
func (e emitter) chooser(w walk, load func(address) vector) func(yes, no vector) vector {
	if w.first {
		return func(yes, _ vector) vector { return yes }
	}
	bits := load(at(e.pointer("active")))
	var k operand.Op
	if e.width == 8 {
		k = e.K()
		e.VPTESTMQ(bits, bits, k)
	}
	return func(yes, no vector) vector {
		v := e.vector()
		if e.width == 8 {
			e.VBLENDMPD(yes, no, k, v)
		} else {
			e.VBLENDVPD(bits, yes, no, v)
		}
		return v
	}
}

func (e emitter) measure(layout string, voltage func(address) (re, im vector)) {
	e.function("measure"+layout, "sections []byte, state, loads, results []float64", func() {
		s, state, node := record{e.base("sections"), "Section"}, e.base("state"), e.base("state")
		loads, results := e.base("loads"), e.base("results")
		served, losses := e.zero(), e.zero()
		e.each("sections", "section", func() {
			aboveR, aboveI := voltage(e.follow(state, s, "parent"))
			vr, vi := voltage(at(node))
			square, dr, di := e.dot(vr, vr, vi, vi), e.minus(vr, aboveR), e.minus(vi, aboveI)
			e.store(e.follow(results, s, "result"), e.sqrt(square))
			e.addTo(losses, e.dot(e.constant(s, "Conductance", 0), e.dot(dr, dr, di, di), e.constant(s, "ShuntConductance", 0), square))
			e.addTo(served, e.follow(loads, s, "load"))
			e.next(s)
			e.skipRows(node, stateRows)
		})
		e.store(at(results), e.plus(served, losses))
	})
}
