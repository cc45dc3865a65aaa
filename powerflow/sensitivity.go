package powerflow

import (
	"errors"
	"fmt"
)

var errUnsolved = errors.New("the power flow has no solution to read: Solve has not succeeded")

// Sensitivities computes the exact derivatives, at the last solution, of
//
//	generationWeight·GenerationMW + Σ voltageWeights[i]·(voltage of bus i, p.u.)
//
// with respect to each bus's load, and writes them into perMW and perMVAr. All
// three slices are in the order of the network's Buses; voltageWeights may be nil.
// One call costs about two Newton iterations, whatever the weights.
func (s *Solver) Sensitivities(generationWeight float64, voltageWeights, perMW, perMVAr []float64) error {
	if n := len(s.nodeOf); len(perMW) != n || len(perMVAr) != n || voltageWeights != nil && len(voltageWeights) != n {
		return fmt.Errorf("sensitivities need slices of %d, one entry per bus", n)
	}
	if err := s.linearise(); err != nil {
		return err
	}
	adjoint := s.step
	slopes := s.lossSlopes()
	for node := range adjoint {
		adjoint[node] = scale(slopes[node], generationWeight*s.net.BaseMVA)
		if voltageWeights != nil {
			adjoint[node] += complex(voltageWeights[s.busOf[node]]*magnitude(s.voltage[node]), 0)
		}
	}
	s.lu.SolveTransposed(adjoint)
	s.dropRegulated(adjoint)
	for i, node := range s.nodeOf {
		perMW[i], perMVAr[i] = 0, 0
		if int(node) < s.alive {
			perMW[i] = generationWeight
		}
		if int(node) < s.unknown {
			perMW[i] -= real(adjoint[node]) * s.perMVA
			perMVAr[i] -= imag(adjoint[node]) * s.perMVA
		}
	}
	return nil
}

// linearise factorises the Jacobian at the last solution.
func (s *Solver) linearise() error {
	if !s.solved {
		return errUnsolved
	}
	s.updateCurrents()
	if !s.factorJacobian() {
		s.solved = false
		return &ConvergenceError{Iterations: s.iterations, Singular: true, BusID: s.busID(0)}
	}
	return nil
}

// lossSlopes returns the derivatives of all losses with respect to each node's
// (relative magnitude, angle). It borrows the storage of the currents.
func (s *Solver) lossSlopes() []complex128 {
	v, slopes := s.voltage, s.current
	clear(slopes)
	add := func(l line, perTap complex128) {
		behindTap := v[l.from] * perTap
		pull := scale(behindTap-v[l.to], 2*real(l.y))
		slopes[l.from] += timesConj(pull, behindTap)
		slopes[l.to] -= timesConj(pull, v[l.to])
	}
	for _, l := range s.lines {
		add(l, 1)
	}
	for _, t := range s.transformers {
		add(t.line, t.perTap)
	}
	for _, sh := range s.shunts {
		slopes[sh.node] += complex(2*real(sh.y)*squared(v[sh.node]), 0)
	}
	return slopes
}
