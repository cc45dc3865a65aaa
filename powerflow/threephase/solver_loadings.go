package threephase

import (
	"math"

	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// gauge reads one element's loading.
type gauge struct {
	phases []current
	perAmp float64
}

// Watch chooses the elements, by their positions in the circuit, whose loadings
// [Solver.Loadings] reads. Clones keep the choice. It does not slow a solve.
func (s *Solver) Watch(elements []int) {
	s.watchedElements, s.gauges = append([]int(nil), elements...), nil
	phases := 0
	for _, element := range elements {
		phases += s.Circuit().Elements[element].Phases
	}
	currents, store := make([]current, 0, phases), make([]blocklu.Term, 0, 4*phases)
	for _, element := range elements {
		e, first := &s.Circuit().Elements[element], len(currents)
		perAmp := 0.0
		if e.RatedAmps > 0 {
			perAmp = 1 / e.RatedAmps
		}
		for phase := range e.Phases {
			if currents = append(currents, s.currentInto(element, phase, &store)); s.options.LoadingsByPhase {
				s.gauges = append(s.gauges, gauge{currents[first+phase:], perAmp})
			}
		}
		if !s.options.LoadingsByPhase {
			s.gauges = append(s.gauges, gauge{currents[first:], perAmp})
		}
	}
}

// Loadings writes, for each watched element at the last solution, the largest phase
// current at its first terminal over its rating. An element without a rating has 0.
func (s *Solver) Loadings(shares []float64) {
	for i := range s.gauges {
		_, amps := s.busiest(&s.gauges[i])
		shares[i] = math.Sqrt(squared(amps)) * s.gauges[i].perAmp
	}
}

// busiest returns no phase if none carries a current.
func (s *Solver) busiest(g *gauge) (phase *current, amps complex128) {
	largest := 0.0
	for i := range g.phases {
		if now := s.amps(&g.phases[i]); squared(now) > largest {
			phase, amps, largest = &g.phases[i], now, squared(now)
		}
	}
	return phase, amps
}

// LossesKW returns what the lines, transformers and other elements take, at the last solution.
func (s *Solver) LossesKW() float64 {
	watts := 0.0
	for i := range s.branches {
		b := &s.branches[i]
		volts := b.volts + s.across[i]
		watts += real(s.demands[i].admittance(b, volts)) * squared(volts)
	}
	return s.SuppliedKW() - watts/1000
}
