package threephase

import "math"

const finestPU = 5e-13

// SetTolerance lets Solve stop once the estimated error of every load's voltage is within so many p.u.
// A gradient may then be off by about the root of that, as a share of itself. The finest tolerance,
// at which gradients are exact, is the default of 5e-13. A clone and a [Batch] have that one.
func (s *Solver) SetTolerance(pu float64) {
	if !(pu > finestPU) {
		pu = finestPU
	}
	s.tolerancePU, s.solved = pu, s.solved && pu >= s.tolerancePU // a finer one needs a new solution
}

// shrinkage estimates from two steps by how much each further one will shrink, and
// reports whether what they would add up to is within the tolerance.
func shrinkage(last, size, tolerancePU float64) (rate float64, converged bool) {
	const fastest = 0.02 // steps shrink unevenly, so no rate is taken to be better
	rate = min(max(size/last, fastest), 0.9)
	return rate, size*rate <= tolerancePU*(1-rate)
}

// slowRate is where the chord method gives way to a new Jacobian.
const slowRate = 0.2

// iterate is the chord method while that converges fast, and Newton's otherwise.
func (s *Solver) iterate() bool {
	const mostSteps, nearlyThere = 50, 1e-9
	last := s.step()
	if last <= s.tolerancePU {
		return true
	}
	for range mostSteps {
		size := s.step()
		switch rate, converged := shrinkage(last, size, s.tolerancePU); {
		case converged:
			return true
		case !(size < 10):
			return false
		// A Jacobian from beyond the nose would lead to a solution of low voltage.
		case rate > slowRate && size > nearlyThere && !s.linearise():
			return false
		}
		last = size
	}
	return false
}

func (s *Solver) restart() {
	clear(s.change)
	clear(s.across)
	clear(s.trend.branches)
	s.trend.length = 0
	if s.displaced {
		s.linearise()
		return
	}
	clear(s.shift)
	copy(s.slopes, s.nominalSlopes)
	s.factors.CopyFrom(s.nominal)
	s.useFactors()
}

// linearise factorises the Jacobian at the present voltages, and reports whether
// they are on the nominal solution's side of the nose.
func (s *Solver) linearise() bool {
	s.factors.Clear()
	for i := range s.branches {
		b := &s.branches[i]
		s.slopes[i] = s.demands[i].slope(b, b.volts+s.across[i])
		s.factors.AddAcross(b.from, b.to, s.slopes[i].Minus(s.nominalSlopes[i]))
	}
	s.stampControls()
	alike := s.factors.FactorChange(s.nominal)
	// A regulator's currents are huge and nearly cancel. Eliminated once, their rounding is the same in every step.
	if s.displaced {
		s.factors.Forward(s.shift)
		s.shift[len(s.shift)-1] = 0
	}
	s.useFactors()
	return alike
}

func (s *Solver) useFactors() {
	s.plan.Fill(s.substitution.Products, s.factors)
	s.extraSteps, s.factorisations, s.linearisedAt = 0, s.factorisations+1, append(s.linearisedAt[:0], s.across...)
}

// lineariseAtSolution makes the Jacobian the exact one.
func (s *Solver) lineariseAtSolution() {
	if !s.exact {
		s.linearise()
		s.exact = true
	}
}

// jacobianSuffices reports whether a gradient may make do with the Jacobian of an earlier point.
func (s *Solver) jacobianSuffices() bool {
	if s.tolerancePU == finestPU {
		return false
	}
	// The loads are a small part of the Jacobian, which so changes several times less than their voltages do.
	for i, then := range s.linearisedAt {
		if squared(s.across[i]-then)*s.branches[i].perRatedSquare > 10*s.tolerancePU {
			return false
		}
	}
	return true
}

// step solves the network with the part of the loads' currents that the Jacobian does
// not foresee, and returns the largest change of a load's voltage, in p.u.
func (s *Solver) step() float64 {
	s.iterations++
	currents, change, branches := s.substitution.Right, s.change, s.branches
	across, demands, slopes := s.across[:len(branches)], s.demands[:len(branches)], s.slopes[:len(branches)]
	clear(currents)
	for i := range branches {
		b := &branches[i]
		volts := b.volts + across[i]
		perSquare, l := b.perSquare(volts), b.laws
		// This is l.at, which the compiler does not inline.
		var active, reactive float64
		if l.plain {
			active, reactive = l.active.Z+l.active.P*perSquare, l.reactive.Z+l.reactive.P*perSquare
		} else if cell := l.table.cell(perSquare); cell != nil {
			r := perSquare - middle(perSquare)
			active, reactive = cubic(&cell.active, r), cubic(&cell.reactive, r)
		} else {
			active, reactive = l.at(perSquare)
		}
		amps := demands[i].scaled(active, reactive, perSquare)*volts - b.amps - slopes[i].Apply(across[i])
		if currents[b.from] -= amps; int(b.to) < len(currents)-1 {
			currents[b.to] += amps
		}
	}
	copy(change, s.shift)
	s.substitution.Subtract()
	largest, sum := 0.0, 0.0
	for i := range branches {
		b := &branches[i]
		now := b.across(change)
		size := squared(now-across[i]) * b.perRatedSquare
		if sum += size; size > largest {
			largest = size
		}
		across[i] = now
	}
	return math.Sqrt(largest + 0*sum) // the sum carries a NaN through
}
