package powerflow

const (
	// largestWarmStep is where a warm start is given up, as it might end on
	// another solution than a cold start would.
	largestWarmStep = 1.0

	// mostStaleWork is about what two factorisations cost, in iterations.
	mostStaleWork = 6

	// fewChanges is how many changed loads are worth following one by one.
	fewChanges = 4
)

// stepper takes Newton steps with a Jacobian that it may keep between them.
// Each method takes one step and returns its size, or on failure one too large to accept.
type stepper interface {
	// stepFresh first factorises the Jacobian at the present voltages.
	stepFresh() float64
	stepStale() float64
	// stepFromSolution is stepStale when only the loads have changed since a solve.
	stepFromSolution() float64
}

// solveWarm iterates from the last solution, and keeps the last Jacobian for as
// long as that is cheaper than a new one. It gives up unless the steps shrink.
func (s *Solver) solveWarm() bool {
	fresh := s.staleWork > mostStaleWork
	var previous, step float64
	for k := range maxIterations {
		switch {
		case fresh:
			step, s.staleWork = s.warm.stepFresh(), 0
		case k == 0:
			step = s.warm.stepFromSolution()
		default:
			step = s.warm.stepStale()
		}
		s.iterations++
		if s.converged(step, previous, fresh) {
			return true
		}
		if !(step < largestWarmStep) || fresh && k > 0 && step > previous {
			return false
		}
		fresh = false
		if k > 0 {
			// Renew the Jacobian if four more steps at this rate would not do.
			rate := step / previous
			fresh = step*rate*rate*rate*rate > s.options.TolerancePU || rate > 0.1
			s.staleWork++
		}
		previous = step
	}
	return false
}

// polarStepper works on any network, with the equations of the cold start.
type polarStepper struct{ *Solver }

func (s polarStepper) stepFresh() float64 {
	s.updateMismatch()
	if !s.factorJacobian() {
		return largestWarmStep
	}
	return s.advance()
}

func (s polarStepper) stepStale() float64 {
	s.updateMismatch()
	return s.advance()
}

func (s polarStepper) stepFromSolution() float64 {
	load, solvedLoad := s.load[:len(s.step)], s.solvedLoad[:len(s.step)]
	for i := range s.step {
		s.step[i] = solvedLoad[i] - load[i]
	}
	s.atPresentVoltages(s.step)
	s.dropRegulated(s.step)
	return s.advance()
}
