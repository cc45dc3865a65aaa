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
	return s.Gradient(Weights{Generation: generationWeight, Voltages: voltageWeights}, perMW, perMVAr)
}

// Weights define a weighted sum of a solution's figures. Either slice may be nil.
type Weights struct {
	Generation float64   // of [Solver.GenerationMW]
	Voltages   []float64 // of [Solver.Magnitudes]
	Loadings   []float64 // of [Solver.Loadings]
}

// Gradient is [Solver.Sensitivities] for a sum that may hold loadings too.
// An element that carries nothing has no derivative, and adds none.
func (s *Solver) Gradient(weights Weights, perMW, perMVAr []float64) error {
	generationWeight, voltageWeights := weights.Generation, weights.Voltages
	if weights.Loadings != nil && len(weights.Loadings) != len(s.rated) {
		return fmt.Errorf("sensitivities need %d weights of loadings, one per rated element", len(s.rated))
	}
	if n := len(s.nodeOf); len(perMW) != n || len(perMVAr) != n || voltageWeights != nil && len(voltageWeights) != n {
		return fmt.Errorf("sensitivities need slices of %d, one entry per bus", n)
	}
	if err := s.linearise(); err != nil {
		return err
	}
	adjoint := s.step
	slopes := s.generationSlopes()
	for node := range adjoint {
		adjoint[node] = scale(slopes[node], generationWeight*s.net.BaseMVA)
		if voltageWeights != nil {
			adjoint[node] += complex(voltageWeights[s.busOf[node]]*magnitude(s.voltage[node]), 0)
		}
	}
	if weights.Loadings != nil {
		s.addLoadingSlopes(weights.Loadings, adjoint)
	}
	s.lu.SolveTransposed(adjoint)
	s.dropRegulated(adjoint)
	s.atPresentVoltages(adjoint)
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
	for _, d := range s.dependents {
		perMW[s.busOf[d.node]] += generationWeight * (real(d.factor(s.voltage[d.node])) - 1)
	}
	return nil
}

// linearise factorises the Jacobian at the last solution.
func (s *Solver) linearise() error {
	if !s.solved {
		return errUnsolved
	}
	s.updateCurrents()
	// The loads may have been set anew since.
	s.load, s.solvedLoad = s.solvedLoad, s.load
	regular := s.factorJacobian()
	s.load, s.solvedLoad = s.solvedLoad, s.load
	if !regular {
		s.solved = false
		return &ConvergenceError{Iterations: s.iterations, Singular: true, BusID: s.busID(0)}
	}
	return nil
}

// generationSlopes returns the derivatives of all losses and loads with respect to each node's
// (relative magnitude, angle). It borrows the storage of the currents.
func (s *Solver) generationSlopes() []complex128 {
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
	for _, d := range s.dependents {
		slopes[d.node] += complex(real(s.solvedLoad[d.node])*real(d.slope(v[d.node])), 0)
	}
	return slopes
}
