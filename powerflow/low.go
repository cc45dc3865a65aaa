package powerflow

import "slices"

// curveHalf is where on its nose curve a solution lies, from worst to best.
type curveHalf int

const (
	lowerHalf curveHalf = iota
	eitherHalf
	upperHalf
)

// noseHalf reads the factorised Jacobian. Without load or regulating nodes, the determinant
// of every pivot is negative, and their product changes its sign only at a nose. Beside
// a series capacitor, two pivots may also turn together at a normal solution.
func (s *Solver) noseHalf() curveHalf {
	turned, known := s.lu.PositivePivots()
	switch {
	case !known || len(s.regulating) > 0:
		return eitherHalf
	case turned == 0:
		return upperHalf
	case turned%2 == 1 || !s.hasSeriesCapacitor():
		return lowerHalf
	}
	return eitherHalf
}

func (m *model) hasSeriesCapacitor() bool {
	return slices.ContainsFunc(m.lines, func(l line) bool { return imag(l.y) > 0 }) ||
		slices.ContainsFunc(m.transformers, func(t transformer) bool { return imag(t.y) > 0 })
}

// lowSolutionFault needs the Jacobian to be factorised at the solution.
func (s *Solver) lowSolutionFault() string {
	half := s.noseHalf()
	if half == upperHalf || half == eitherHalf && !s.loadRaisesLowest() {
		return ""
	}
	return s.describeVoltage(s.lowestOf(s.unknown)) + "this looks like a low-voltage solution, not an operating point, and no other was found; " +
		"check the loads, or give starting voltages near the normal solution"
}

func (s *Solver) loadRaisesLowest() bool {
	lowest := s.lowestNode()
	if lowest >= s.unknown || magnitude(s.voltage[lowest]) >= suspectShare {
		return false
	}
	// On the lower half of the nose curve, more load raises the voltage. On the
	// upper half only reactive load may, as beyond a series capacitor.
	rise := func(load complex128) float64 {
		clear(s.step)
		s.step[lowest] = -load
		s.dropRegulated(s.step)
		s.lu.Solve(s.step)
		return real(s.step[lowest])
	}
	return rise(1+1i) > 0 && rise(1) >= -1e-9*rise(1i)
}
