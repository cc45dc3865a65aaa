package powerflow

import (
	"math"

	"github.com/zogrid/zogrid/grid"
)

const (
	maxIterations = 30

	// divergingStep would change a voltage twentyfold, or turn it three times round.
	divergingStep = 20

	// roundingFloor is the step below which Newton's method can only stall on rounding.
	roundingFloor = 1e-10
)

// newton iterates with a new Jacobian at every step.
func (s *Solver) newton() error {
	var previous float64
	for range maxIterations {
		s.updateMismatch()
		if !s.factorJacobian() {
			return s.failure(true)
		}
		mismatch, _ := s.largestMismatch()
		step := s.advance()
		s.iterations++
		if s.options.Trace != nil {
			s.options.Trace(Iteration{mismatch, step})
		}
		if s.converged(step, previous, true) {
			return nil
		}
		if !(step < divergingStep) {
			break
		}
		previous = step
	}
	s.updateMismatch()
	return s.failure(false)
}

// advance turns the mismatch into a step, takes it and returns its size.
func (s *Solver) advance() float64 {
	s.lu.Solve(s.step)
	return s.applyStep()
}

// converged judges by the steps, because the mismatch beside a very short branch
// cannot get small. The error left is about the next step, which the ratio of the
// last two predicts.
func (s *Solver) converged(step, previous float64, freshJacobian bool) bool {
	const margin = 10
	tolerance := s.options.TolerancePU
	if previous == 0 {
		return step <= tolerance/margin
	}
	rate := step / previous
	return step*min(margin*rate, 1) <= tolerance || freshJacobian && step < roundingFloor && rate > 0.5
}

func (s *Solver) largestMismatch() (largest float64, node int) {
	for i, mismatch := range s.step {
		size := max(math.Abs(real(mismatch)), math.Abs(imag(mismatch)))
		if math.IsNaN(size) {
			return size, i
		}
		if size > largest {
			largest, node = size, i
		}
	}
	return largest, node
}

func (s *Solver) failure(singular bool) error {
	mismatch, node := s.largestMismatch()
	// A diverging iterate ends in a singular Jacobian too, but that is not its cause.
	bus := s.bus(node)
	return &ConvergenceError{Iterations: s.iterations, Singular: singular && s.iterations == 0, MismatchPU: mismatch, BusID: bus.ID, busName: bus.Name}
}

func (m *model) bus(node int) grid.Bus { return m.net.Buses[m.busOf[node]] }

// holdReactiveLimits fixes every regulating node that is past a limit at that
// limit, and reports whether there was one. None returns to regulating.
func (s *Solver) holdReactiveLimits() bool {
	const slackPU = 1e-8
	s.updateCurrents()
	kept := s.regulating[:0]
	for _, node := range s.regulating {
		role := &s.roles[node]
		output := imag(timesConj(s.voltage[node], s.current[node]) + s.load[node] + s.dependentAt(node).extra(s.load[node], s.voltage[node]))
		held := max(min(output, role.maxQPU), role.minQPU)
		if math.Abs(output-held) <= slackPU {
			kept = append(kept, node)
			continue
		}
		s.generation[node], s.holdsVoltage[node] = complex(real(role.generationPU), held), false
	}
	changed := len(kept) < len(s.regulating)
	s.regulating = kept
	return changed
}
