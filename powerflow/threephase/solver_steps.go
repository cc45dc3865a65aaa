package threephase

import "math"

// iterate is the chord method while that converges fast, and Newton's otherwise.
func (s *Solver) iterate() bool {
	const tolerancePU = 5e-13 // on the estimated error of any load's voltage
	const mostSteps, nearlyThere = 50, 1e-9
	// Steps shrink unevenly, so no rate is taken to be better than fastest.
	const fastest, slow = 0.02, 0.2
	last := s.step()
	if last <= tolerancePU {
		return true
	}
	for range mostSteps {
		size := s.step()
		rate := min(max(size/last, fastest), 0.9)
		switch {
		case size*rate <= tolerancePU*(1-rate):
			return true
		case !(size < 10):
			return false
		// A Jacobian from beyond the nose would lead to a solution of low voltage.
		case rate > slow && size > nearlyThere && !s.linearise():
			return false
		}
		last = size
	}
	return false
}

func (s *Solver) restart() {
	clear(s.change)
	clear(s.across)
	if s.displaced {
		s.linearise()
		return
	}
	clear(s.shift)
	s.factors.CopyFrom(s.nominal)
	copy(s.slopes, s.nominalSlopes)
	s.extraSteps = 0
}

// linearise factorises the Jacobian at the present voltages, and reports whether
// they are on the nominal solution's side of the nose.
func (s *Solver) linearise() bool {
	s.factors.Clear()
	for i := range s.branches {
		b := &s.branches[i]
		s.slopes[i] = s.demands[i].slope(b, b.volts+s.across[i])
		b.stamp(s.factors, b.port, s.slopes[i].Minus(s.nominalSlopes[i]))
	}
	s.extraSteps = 0
	s.stampControls()
	alike := s.factors.FactorChange(s.nominal)
	// A regulator's currents are huge and nearly cancel. Solved for once, their rounding is the same in every step.
	if s.displaced {
		s.factors.Solve(s.shift)
	}
	return alike
}

// step solves the network with the part of the loads' currents that the Jacobian does
// not foresee, and returns the largest change of a load's voltage, in p.u.
func (s *Solver) step() float64 {
	s.iterations++
	next, branches := s.next, s.branches
	across, demands, slopes := s.across[:len(branches)], s.demands[:len(branches)], s.slopes[:len(branches)]
	clear(next)
	for i := range branches {
		b, d := &branches[i], &demands[i]
		volts := b.volts + across[i]
		// This is d.admittance, which the compiler does not inline.
		perSquare := b.perSquare(volts)
		y := d.z + scale(d.p, perSquare)
		if d.needsRoot {
			y += d.otherTerms(b, perSquare)
		}
		b.draw(next, y*volts-b.amps-slopes[i].Apply(across[i]))
	}
	s.factors.Solve(next)
	if s.displaced {
		for i, shift := range s.shift[:len(next)] {
			next[i] += shift
		}
	}
	next[len(next)-1] = 0
	largest, sum := 0.0, 0.0
	for i := range branches {
		b := &branches[i]
		now := b.across(next)
		size := squared(now-across[i]) * b.perVolt * b.perVolt
		if sum += size; size > largest {
			largest = size
		}
		across[i] = now
	}
	s.change, s.next = next, s.change
	return math.Sqrt(largest + 0*sum) // the sum carries a NaN through
}
