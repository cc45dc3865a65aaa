package threephase

import (
	"fmt"

	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// Weights make one sum of a solver's results. Either slice may be nil.
type Weights struct {
	SuppliedKW float64
	Meters     []float64 // one for each meter
	Loadings   []float64 // one for each watched element
}

// Sensitivities is [Solver.Gradient] without loadings.
func (s *Solver) Sensitivities(suppliedWeight float64, meterWeights []float64, perLoad, perInjection []complex128) error {
	return s.Gradient(Weights{SuppliedKW: suppliedWeight, Meters: meterWeights}, perLoad, perInjection)
}

// Gradient computes the exact derivatives of a weighted sum, at the last solution and with
// the controls held, by the arguments of SetLoad and of SetInjection. It writes one entry per
// load: the real part is per kW, and the imaginary part per kvar. Either slice may be nil.
// The first call after a solve factorises; each further one costs one iteration.
func (s *Solver) Gradient(weights Weights, perLoad, perInjection []complex128) error {
	if weights.Meters != nil && len(weights.Meters) != len(s.meters) || weights.Loadings != nil && len(weights.Loadings) != len(s.gauges) ||
		perLoad != nil && len(perLoad) != len(s.loads) || perInjection != nil && len(perInjection) != len(s.loads) {
		return fmt.Errorf("sensitivities need a weight for each of %d meters and %d loadings, and room for %d loads", len(s.meters), len(s.gauges), len(s.loads))
	}
	if !s.solved || s.controls.moved {
		return errUnsolved
	}
	a := s.prepareAdjoint()
	s.solveAdjoint(weights)
	for load, span := range s.loads {
		var byLoad, byInjection complex128
		for i := span.first; i < span.end; i++ {
			// A constant power of 1 kW or 1 kvar changes the sum by the real or the imaginary part of this.
			e := &a.effects[i]
			drawn := conj(e.across(a.Unknowns)) * e.ampsPerKW
			byLoad += complex(real(drawn)*e.active, imag(drawn)*e.reactive)
			byInjection -= scale(drawn, e.injected)
		}
		if perLoad != nil {
			perLoad[load] = byLoad
		}
		if perInjection != nil {
			perInjection[load] = byInjection
		}
	}
	return nil
}

// adjoint holds what all gradients at one solution share.
type adjoint struct {
	*blocklu.Substitution
	effects []effect // of each load's branch
	fresh   bool     // they are those of the last solution
}

// effect is the current that a constant power feeds into a branch, and the
// shares of its load's powers and of an injection that are really drawn.
type effect struct {
	port
	ampsPerKW                  complex128
	active, reactive, injected float64
}

func (s *Solver) prepareAdjoint() *adjoint {
	if s.adjoint == nil {
		s.adjoint = &adjoint{Substitution: s.substitution.Transposed(), effects: make([]effect, len(s.branches))}
	}
	a := s.adjoint
	if a.fresh {
		return a
	}
	if a.fresh = true; !s.jacobianSuffices() {
		s.lineariseAtSolution()
	}
	for _, span := range s.loads {
		for i := span.first; i < span.end; i++ {
			b := &s.branches[i]
			volts := b.volts + s.across[i]
			perSquare := b.perSquare(volts)
			active, reactive := b.laws.at(perSquare)
			if a.effects[i] = (effect{b.port, scale(volts, -span.perKW*perSquare), active / perSquare, reactive / perSquare, 0}); b.energised {
				a.effects[i].injected = 1
			}
		}
	}
	return a
}

// solveAdjoint leaves in the adjoint's unknowns the gradient of the weighted sum by the currents fed in at the nodes.
func (s *Solver) solveAdjoint(weights Weights) {
	gradient := s.adjoint.Right
	clear(gradient)
	clear(s.adjoint.Unknowns)
	for meter, weight := range weights.Meters {
		if weight != 0 {
			i := s.metered[meter]
			b := &s.branches[i]
			volts := b.volts + s.across[i]
			b.draw(gradient, scale(volts, -weight*s.meterPerVolt[meter]/magnitude(volts)))
		}
	}
	for i, weight := range weights.Loadings {
		if weight != 0 {
			if phase, amps := s.busiest(&s.gauges[i]); phase != nil {
				s.pullAmps(phase, gradient, scale(amps, weight*s.gauges[i].perAmp/magnitude(amps)))
			}
		}
	}
	perWatt := weights.SuppliedKW / 1000
	for i := range s.sources {
		source := &s.sources[i]
		source.draw(gradient, scale(source.amps+source.extraAmps(s.change), -perWatt))
		volts := source.volts + source.across(s.change)
		for j, p := range source.coupled {
			p.draw(gradient, scale(conj(source.siemens[j])*volts, perWatt))
		}
	}
	s.adjoint.Subtract()
}
