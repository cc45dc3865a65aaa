package main

func (e emitter) gather(layout string) {
	e.function("gather"+layout, "inputs []byte, points [][]float64, rows []float64, costs *byte", func() {
		in, rows, cost := record{e.base("inputs"), "Input"}, e.base("rows"), e.zero()
		columns, advance := e.columns("points")
		e.each("inputs", "input", func() {
			x := e.join(columns)
			acting := e.smaller(e.constant(in, "Most", 0), x)
			e.store(e.follow(rows, in, "Row"), e.plus(e.times(e.constant(in, "Gain", 0), acting), e.constant(in, "Base", 0)))
			e.addTo(cost, e.times(e.plus(e.times(e.constant(in, "Quadratic", 0), x), e.constant(in, "Linear", 0)), x))
			e.next(in)
			advance()
		})
		e.store(at(e.pointer("costs")), cost)
	})
}

func (e emitter) penalise() {
	e.function("penalise", "penalties []byte, rows []float64, costs *byte", func() {
		p, rows, costs := record{e.base("penalties"), "Penalty"}, e.base("rows"), at(e.pointer("costs"))
		cost := e.load(costs)
		e.each("penalties", "penalty", func() {
			v := e.load(e.follow(rows, p, "Row"))
			excess := e.minus(v, e.smaller(e.larger(v, e.constant(p, "Low", 0)), e.constant(p, "High", 0)))
			e.addTo(cost, e.times(e.times(e.constant(p, "Weight", 0), excess), excess))
			e.next(p)
		})
		e.store(costs, cost)
	})
}

func (e emitter) scatter(layout string) {
	e.function("scatter"+layout, "outputs []byte, points [][]float64, rows []float64", func() {
		out, rows := record{e.base("outputs"), "Output"}, e.base("rows")
		columns, advance := e.columns("points")
		e.each("outputs", "output", func() {
			v := e.load(e.follow(rows, out, "Row"))
			e.split(columns, e.times(e.constant(out, "Gain", 0), e.minus(v, e.constant(out, "Base", 0))))
			e.next(out)
			advance()
		})
	})
}

func (e emitter) descend() {
	e.function("descend", "to, from, gradient, lower, upper []float64, step float64", func() {
		index := e.GP64()
		e.XORQ(index, index)
		element := func(slice string) address { return address{Base: e.base(slice), Index: index, Scale: 8} }
		to, from, gradient, lower, upper := element("to"), element("from"), element("gradient"), element("lower"), element("upper")
		step := e.broadcast(e.argument("step"))
		e.eachGroup("to", e.width, "group", func() {
			moved := e.minus(e.load(from), e.times(step, gradient))
			e.store(to, e.smaller(e.load(upper), e.larger(e.load(lower), moved)))
			e.LEAQ(at(index).Offset(e.width), index)
		})
	})
}
