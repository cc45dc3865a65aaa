package threephase

import (
	"fmt"
	"math"
)

// Sensitivities computes the exact derivatives, at the last solution, of
//
//	suppliedWeight·SuppliedKW + Σ meterWeights[k]·(voltage of meter k, p.u.)
//
// by the arguments of SetLoad and of SetInjection. It writes one entry per load:
// the real part is per kW, and the imaginary part per kvar. Any slice may be nil.
// The first call after a solve factorises; each further one costs one iteration.
func (s *Solver) Sensitivities(suppliedWeight float64, meterWeights []float64, perLoad, perInjection []complex128) error {
	if meterWeights != nil && len(meterWeights) != len(s.meters) ||
		perLoad != nil && len(perLoad) != len(s.loads) || perInjection != nil && len(perInjection) != len(s.loads) {
		return fmt.Errorf("sensitivities need a weight for each of %d meters, and room for %d loads", len(s.meters), len(s.loads))
	}
	if !s.solved {
		return errUnsolved
	}
	if !s.exact {
		s.linearise()
		s.exact = true
	}
	adjoint := s.adjoint(suppliedWeight, meterWeights)
	for load, span := range s.loads {
		var byLoad, byInjection complex128
		for i := span.first; i < span.end; i++ {
			b := &s.branches[i]
			volts := b.volts + s.across[i]
			// A constant power of 1 kW or 1 kvar changes the sum by the real or the imaginary part of this.
			perSquare := b.perSquare(volts)
			drawn := scale(conj(b.across(adjoint))*volts, -span.perKW*perSquare)
			v := 1 / math.Sqrt(perSquare)
			byLoad += complex(real(drawn)*b.active.At(v), imag(drawn)*b.reactive.At(v))
			if b.energised {
				byInjection -= drawn
			}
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

// adjoint returns the gradient of the weighted sum by the currents fed in at the nodes.
func (s *Solver) adjoint(suppliedWeight float64, meterWeights []float64) []complex128 {
	gradient := s.next
	clear(gradient)
	for meter, weight := range meterWeights {
		if weight != 0 {
			i := s.metered[meter]
			b := &s.branches[i]
			volts := b.volts + s.across[i]
			b.draw(gradient, scale(volts, -weight*b.perVolt/magnitude(volts)))
		}
	}
	perWatt := suppliedWeight / 1000
	for i := range s.sources {
		source := &s.sources[i]
		source.draw(gradient, scale(source.amps+source.extraAmps(s.change), -perWatt))
		volts := source.volts + source.across(s.change)
		for j, p := range source.coupled {
			p.draw(gradient, scale(conj(source.siemens[j])*volts, perWatt))
		}
	}
	s.factors.SolveTransposed(gradient)
	gradient[len(gradient)-1] = 0
	return gradient
}
