package main

import "github.com/mmcloughlin/avo/operand"

const stateRows = 4

func (e emitter) start() {
	e.function("start", "state []float64, voltages []complex128", func() {
		own, voltage, zero := e.base("state"), e.base("voltages"), e.zero()
		e.each("voltages", "node", func() {
			e.storeVoltage(at(own), e.broadcast(at(voltage)), e.broadcast(at(voltage).Offset(8)), zero)
			e.skipRows(own, stateRows)
			e.ADDQ(operand.U8(16), voltage)
		})
	})
}

// storeVoltage sets a node's voltage and clears its J.
func (e emitter) storeVoltage(own address, vr, vi, zero vector) {
	for i, v := range []vector{vr, vi, zero, zero} {
		e.store(e.row(own, i), v)
	}
}

// pair loads a row and the next.
func (e emitter) pair(first address) (re, im vector) { return e.load(first), e.load(e.row(first, 1)) }

func (e emitter) sweep() {
	e.function("sweep", "sections []byte, state, loads []float64, active, squaredSteps *byte", func() {
		s, state, loads, node := record{e.base("sections"), "Section"}, e.base("state"), e.base("loads"), e.base("state")
		own := at(node)

		one := e.one()
		e.each("sections", "up", func() {
			above, load := e.follow(state, s, "parent"), e.follow(loads, s, "load")
			vr, vi := e.pair(own)
			perSquare := e.over(one, e.dot(vr, vr, vi, vi))
			p, q := e.times(perSquare, load), e.times(perSquare, e.row(load, 1))
			a, b := e.constant(s, "Slope", 0), e.constant(s, "Slope", 1)
			re := e.plus(e.dot(e.minus(p, a), vr, e.minus(q, b), vi), e.row(own, 2))
			im := e.plus(e.minus(e.times(e.plus(p, a), vi), e.times(e.plus(q, b), vr)), e.row(own, 3))
			for part := range 2 {
				j := e.dot(e.constant(s, "Through", 2*part), re, e.constant(s, "Through", 2*part+1), im)
				e.store(e.row(own, 2+part), j)
				e.store(e.row(above, 2+part), e.plus(j, e.row(above, 2+part)))
			}
			e.next(s)
			e.skipRows(node, stateRows)
		})

		choose, largest, zero := e.chooser(at(e.pointer("active"))), e.zero(), e.zero()
		e.each("sections", "down", func() {
			e.previous(s)
			e.skipRows(node, -stateRows)
			carry := func(i int, v vector) vector { return e.times(e.constant(s, "Carry", i), v) }
			r, x := e.constant(s, "Impedance", 0), e.constant(s, "Impedance", 1)
			jr, ji := e.pair(e.row(own, 2))
			dropR, dropI := e.minus(e.times(r, jr), e.times(x, ji)), e.dot(r, ji, x, jr)
			aboveR, aboveI := e.pair(e.follow(state, s, "parent"))
			oldR, oldI := e.pair(own)
			vr := choose(e.plus(e.minus(carry(1, aboveI), dropR), carry(0, aboveR)), oldR)
			vi := choose(e.plus(e.minus(carry(2, aboveR), dropI), carry(3, aboveI)), oldI)
			e.storeVoltage(own, vr, vi, zero)
			dr, di := e.minus(vr, oldR), e.minus(vi, oldI)
			e.VMAXPD(largest, e.dot(dr, dr, di, di), largest)
		})
		e.store(at(e.pointer("squaredSteps")), largest)
	})
}

func (e emitter) measure() {
	e.function("measure", "sections []byte, state, loads, results []float64", func() {
		s, state, node := record{e.base("sections"), "Section"}, e.base("state"), e.base("state")
		loads, results := e.base("loads"), e.base("results")
		served, losses := e.zero(), e.zero()
		e.each("sections", "section", func() {
			above := e.follow(state, s, "parent")
			vr, vi := e.pair(at(node))
			square, dr, di := e.dot(vr, vr, vi, vi), e.minus(vr, above), e.minus(vi, e.row(above, 1))
			e.store(e.follow(results, s, "result"), e.sqrt(square))
			e.addTo(losses, e.dot(e.constant(s, "Conductance", 0), e.dot(dr, dr, di, di), e.constant(s, "ShuntConductance", 0), square))
			e.addTo(served, e.follow(loads, s, "load"))
			e.next(s)
			e.skipRows(node, stateRows)
		})
		e.store(at(results), e.plus(served, losses))
	})
}
