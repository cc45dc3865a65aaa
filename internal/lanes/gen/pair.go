package main

import "github.com/mmcloughlin/avo/operand"

// Many methods ask for one or two points at a time. The sweep of a pair holds both
// parts of both points in one vector of four, as (re, im, re, im), and so needs about
// 0.7 of the instructions. Each lane still rounds just what the plain Go twin does.

// pick returns the floats of a vector or a row that the four indices name.
func (e emitter) pick(from value, a, b, c, d uint8) vector {
	v := e.vector()
	e.VPERMPD(operand.U8(a|b<<2|c<<4|d<<6), from, v)
	return v
}

// doubled gives both parts of each point that point's value in a row.
func (e emitter) doubled(row address) vector { return e.pick(row, 0, 0, 1, 1) }

// unpacked loads a pair's voltages as rows.
func (e emitter) unpacked(node address) (re, im vector) {
	return e.pick(node, 0, 2, 0, 2), e.pick(node, 1, 3, 1, 3)
}

// swapped exchanges the real and imaginary parts.
func (e emitter) swapped(from value) vector {
	v := e.vector()
	e.VPERMILPD(operand.U8(0b0101), from, v)
	return v
}

// both gives each point two neighbouring floats.
func (e emitter) both(from address) vector {
	v := e.vector()
	e.VBROADCASTF128(from, v)
	return v
}

// minusPlus subtracts in the real parts and adds in the imaginary ones.
func (e emitter) minusPlus(a, b vector) vector {
	v := e.vector()
	e.VADDSUBPD(b, a, v)
	return v
}

func (e emitter) squared(z vector) vector {
	parts := e.times(z, z)
	return e.plus(parts, e.swapped(parts))
}

func (e emitter) pairVoltage(w walk) vector {
	if w.first {
		return e.both(at(w.start))
	}
	return e.load(at(w.node))
}

func (e emitter) pairUp(w walk) func() {
	s, own, one := w.section, e.row(at(w.node), 2), e.one()
	return func() {
		above, load := e.row(e.follow(w.state, s, "parent"), 2), e.follow(w.loads, s, "load")
		v := e.pairVoltage(w)
		perSquare := e.over(one, e.squared(v))
		p, q := e.times(perSquare, e.doubled(load)), e.times(perSquare, e.doubled(e.row(load, 1)))
		a, b := e.constant(s, "Slope", 0), e.constant(s, "Slope", 1)
		drawn := e.plus(e.minus(e.times(e.minusPlus(p, a), v), e.times(e.minusPlus(b, q), e.swapped(v))), own)
		j := e.dot(e.both(s.field("Through", 0)), drawn, e.both(s.field("Through", 2)), e.swapped(drawn))
		e.store(own, j)
		e.store(above, e.plus(j, above))
	}
}

func (e emitter) pairDown(w walk) (body, end func()) {
	s, own := w.section, at(w.node)
	choose, largest, zero := e.chooser(w, e.doubled), e.zero(), e.zero()
	return func() {
		j, above, old := e.load(e.row(own, 2)), e.load(e.follow(w.state, s, "parent")), e.pairVoltage(w)
		drop := e.minusPlus(e.times(e.constant(s, "Impedance", 0), j), e.times(e.constant(s, "Impedance", 1), e.swapped(j)))
		small := e.minus(e.times(e.both(s.field("Carry", 2)), e.swapped(above)), drop)
		v := choose(e.plus(small, e.times(e.both(s.field("Carry", 0)), above)), old)
		e.store(own, v)
		e.store(e.row(own, 2), zero)
		e.VMAXPD(largest, e.squared(e.minus(v, old)), largest)
	}, func() { e.store(at(e.pointer("squaredSteps")), e.pick(largest, 0, 2, 0, 2)) }
}
