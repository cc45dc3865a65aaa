package main

import "math"

const (
	usedRow, freshRow, otherRow, shuntRows = 0, 2, 4, 6
	leastSquare                            = 0x1p-332
)

// subtractOne holds both parts of one number in a vector of two.
func (e emitter) subtractOne() {
	e.function("subtractOne", "list []byte, numbers []float64", func() {
		p, numbers := record{e.base("list"), "Product"}, e.base("numbers")
		e.each("list", "product", func() {
			x, to := e.load(e.follow(numbers, p, "from")), e.follow(numbers, p, "to")
			image := e.plus(e.times(x, p.field("Times", 0)), e.times(e.swapped(x), p.field("Times", 2)))
			e.store(to, e.minus(e.load(to), image))
			e.next(p)
		})
	})
}

// pullOne walks to the end of the list, which costs little beside the way back.
func (e emitter) pullOne() {
	e.function("pullOne", "list []byte, numbers []float64", func() {
		p, numbers := record{e.base("list"), "Product"}, e.base("numbers")
		e.each("list", "skip", func() { e.next(p) })
		e.each("list", "product", func() {
			e.previous(p)
			x, from := e.load(e.follow(numbers, p, "to")), e.follow(numbers, p, "from")
			image := e.plus(e.times(x, p.field("Times", 0)), e.swapped(e.times(x, p.field("Times", 2))))
			e.store(from, e.minus(e.load(from), image))
		})
	})
}

// apply returns the parts of the image of a number under a block of a record.
func (e emitter) apply(r record, name string, re, im vector) [2]vector {
	return [2]vector{
		e.plus(e.scaled(re, r, name, 0), e.scaled(im, r, name, 2)),
		e.plus(e.scaled(im, r, name, 1), e.scaled(re, r, name, 3)),
	}
}

func (e emitter) subtract() {
	e.function("subtract", "list []byte, numbers []float64", func() {
		p, numbers := record{e.base("list"), "Product"}, e.base("numbers")
		e.each("list", "product", func() {
			re, im := e.parts(e.follow(numbers, p, "from"))
			to := e.follow(numbers, p, "to")
			for part, image := range e.apply(p, "Times", re, im) {
				e.store(e.row(to, part), e.minus(e.load(e.row(to, part)), image))
			}
			e.next(p)
		})
	})
}

func (e emitter) spread() {
	e.function("spread", "changes []complex128, state []float64", func() {
		change, own := e.base("changes"), e.base("state")
		e.each("changes", "change", func() {
			for part := range 2 {
				e.store(e.row(at(own), freshRow+part), e.broadcast(at(change).Offset(8*part)))
			}
			e.LEAQ(at(change).Offset(16), change)
			e.skipRows(own, shuntRows)
		})
	})
}

func (e emitter) draw() {
	e.function("draw", "list []byte, state, network, powers []float64, active *byte", func() {
		s, own, network, powers := record{e.base("list"), "Shunt"}, e.base("state"), e.base("network"), e.base("powers")
		choose, one, least := e.chooser(walk{}, e.load), e.one(), e.number(math.Float64bits(leastSquare))
		row := func(i int) address { return e.row(at(own), i) }
		e.each("list", "shunt", func() {
			dr, di := choose(e.load(row(freshRow)), e.load(row(usedRow))), choose(e.load(row(freshRow+1)), e.load(row(usedRow+1)))
			e.store(row(usedRow), dr)
			e.store(row(usedRow+1), di)
			vr, vi := e.plus(dr, e.constant(s, "Volts", 0)), e.plus(di, e.constant(s, "Volts", 1))
			perSquare := e.over(one, e.plus(e.scaled(e.dot(vr, vr, vi, vi), s, "PerSquare", 0), least))
			perRoot, injected, power := e.sqrt(perSquare), e.scaled(perSquare, s, "Injected", 0), e.follow(powers, s, "power")
			law := func(name string, other address) vector {
				return e.plus(e.plus(e.plus(e.scaled(perRoot, s, name, 1), e.scaled(perSquare, s, name, 2)), e.constant(s, name, 0)), other)
			}
			g := e.minus(e.times(law("Active", row(otherRow)), power), e.times(injected, e.row(power, 2)))
			b := e.plus(e.times(law("Reactive", row(otherRow+1)), e.row(power, 1)), e.times(injected, e.row(power, 3)))
			drawn := [2]vector{e.minus(e.times(g, vr), e.times(b, vi)), e.dot(g, vi, b, vr)}
			from, to := e.follow(network, s, "drawFrom"), e.follow(network, s, "drawTo")
			for part, foreseen := range e.apply(s, "Slope", dr, di) {
				amps := e.minus(e.minus(drawn[part], e.constant(s, "Amps", part)), foreseen)
				e.store(e.row(from, part), e.minus(e.load(e.row(from, part)), amps))
				e.store(e.row(to, part), e.plus(amps, e.row(to, part)))
			}
			e.next(s)
			e.skipRows(own, shuntRows)
		})
	})
}

func (e emitter) read() {
	e.function("read", "list []byte, state, network, results []float64, squaredSteps *byte", func() {
		s, own, network, results := record{e.base("list"), "Shunt"}, e.base("state"), e.base("network"), e.base("results")
		largest := e.zero()
		row := func(i int) address { return e.row(at(own), i) }
		e.each("list", "shunt", func() {
			fr, fi := e.parts(e.follow(network, s, "readFrom"))
			to := e.follow(network, s, "readTo")
			dr, di := e.minus(fr, to), e.minus(fi, e.row(to, 1))
			e.store(row(freshRow), dr)
			e.store(row(freshRow+1), di)
			sr, si := e.minus(dr, row(usedRow)), e.minus(di, row(usedRow+1))
			e.VMAXPD(largest, e.scaled(e.dot(sr, sr, si, si), s, "PerSquare", 0), largest)
			vr, vi := e.plus(dr, e.constant(s, "Volts", 0)), e.plus(di, e.constant(s, "Volts", 1))
			e.store(e.follow(results, s, "result"), e.scaled(e.sqrt(e.dot(vr, vr, vi, vi)), s, "PerVolt", 0))
			e.next(s)
			e.skipRows(own, shuntRows)
		})
		e.store(at(e.pointer("squaredSteps")), largest)
	})
}
