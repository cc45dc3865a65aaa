package threephase

import (
	"math"

	"github.com/zogrid/zogrid/internal/lanes"
)

// eachTerm visits the terms of the watched currents, which it numbers from 0, at the present positions of the controls.
// It appends their nominal values.
func (s *Solver) eachTerm(nominal []complex128, visit func(current int, at int32, times complex128)) []complex128 {
	for _, g := range s.gauges {
		for _, c := range g.phases {
			sum := c.nominal
			for _, t := range c.terms {
				visit(len(nominal), t.At, t.Times)
			}
			for _, part := range c.moving {
				by := s.multipliers[part.entry]
				sum += scale(part.nominal, by)
				for _, t := range part.terms {
					visit(len(nominal), t.At, scale(t.Times, by))
				}
			}
			nominal = append(nominal, sum)
		}
	}
	return nominal
}

func (b *Batch) fillCurrents() {
	next := 0
	b.nominalAmps = b.solver.eachTerm(b.nominalAmps[:0], func(_ int, _ int32, times complex128) {
		*b.currents.Times(next), next = lanes.Block{-real(times), -real(times), imag(times), -imag(times)}, next+1
	})
}

func (b *Batch) writeLoadings(count int) {
	amps, loadings, nominal := b.network[2*len(b.shift):], b.results[(1+len(b.solver.meters))*b.width:], b.nominalAmps
	clear(amps)
	b.currents.Subtract()
	for i, g := range b.solver.gauges {
		var largest lanes.Floats
		for _, base := range nominal[:len(g.phases)] {
			for lane := range largest[:count] {
				largest[lane] = max(largest[lane], squared(base+complex(amps[lane], amps[b.width+lane])))
			}
			amps = amps[2*b.width:]
		}
		for lane, square := range largest[:count] {
			loadings[i*b.width+lane] = math.Sqrt(square) * g.perAmp
		}
		nominal = nominal[len(g.phases):]
	}
}

func (b *Batch) suppliedKW(lane int) float64 {
	unknowns := b.network[len(b.shift)+lane:]
	for i := range b.solver.sources {
		p := b.solver.sources[i].port
		for _, at := range [...]int{int(p.from), int(p.to)} {
			b.sourceChange[at] = complex(unknowns[2*at*b.width], unknowns[(2*at+1)*b.width])
		}
	}
	return b.solver.suppliedKW(b.sourceChange)
}

// LossesKW is [Solver.LossesKW] for a lane that was solved.
func (b *Batch) LossesKW(lane int) float64 {
	s, watts := b.solver, 0.0
	draw := func(i int32, d demand) {
		volts := s.branches[i].volts + b.shunts.Change(int(i), lane)
		watts += real(d.admittance(&s.branches[i], volts)) * squared(volts)
	}
	for load, span := range s.loads {
		powers := b.powers[lanes.PowerRows*load*b.width+lane:]
		for i := span.first; i < span.end; i++ {
			draw(i, demand{complex(powers[0]*span.perKW*b.kWPerUnit, 0), complex(powers[2*b.width]*b.shunts.Shunt(int(i)).Injected, 0)})
		}
	}
	for _, span := range s.generators {
		for i := span.first; i < span.end; i++ {
			draw(i, s.demands[i])
		}
	}
	return b.results[lane]*b.kWPerUnit - watts/1000
}
