package powerflow

import (
	"math"

	"github.com/zogrid/zogrid/powerflow/internal/sparse"
)

// The equations are MATPOWER's: power mismatch, in polar coordinates. A node's
// unknown is the pair (relative change of magnitude, change of angle), and its
// equation the pair (P, Q). At a regulating node, Q gives way to "the magnitude
// does not change".

// updateCurrents computes the current that each node sends into the network.
// It works from voltage differences: with Y·V, a very short branch would leave
// rounding errors at its two ends that do not cancel.
func (s *Solver) updateCurrents() {
	v := s.voltage
	current := s.current[:len(v)]
	clear(current)
	lines := s.lines
	for i := range lines {
		from, to := lines[i].from, lines[i].to
		flow := lines[i].y * (v[from] - v[to])
		current[from] += flow
		current[to] -= flow
	}
	for i := range s.transformers {
		t := &s.transformers[i]
		flow := t.y * (v[t.from]*t.perTap - v[t.to])
		current[t.from] += flow * conj(t.perTap)
		current[t.to] -= flow
	}
	for _, sh := range s.shunts {
		current[sh.node] += sh.y * v[sh.node]
	}
}

// updateMismatch puts scheduled less actual injection into s.step.
func (s *Solver) updateMismatch() {
	s.updateCurrents()
	mismatch := s.step
	n := len(mismatch)
	v, current, generation, load := s.voltage[:n], s.current[:n], s.generation[:n], s.load[:n]
	for i := range mismatch {
		mismatch[i] = generation[i] - load[i] - timesConj(v[i], current[i])
	}
	for _, d := range s.dependents {
		if int(d.node) < n {
			mismatch[d.node] -= d.extra(load[d.node], v[d.node])
		}
	}
	s.dropRegulated(mismatch)
}

// dropRegulated zeroes the reactive part where a generator makes it up.
func (s *Solver) dropRegulated(power []complex128) {
	for _, node := range s.regulating {
		power[node] = complex(real(power[node]), 0)
	}
}

// factorJacobian needs the currents to be up to date. With w = ln V,
// dS_i = S_i·dw_i + Σ_j V_i·conj(Y_ij·V_j)·conj(dw_j).
func (s *Solver) factorJacobian() bool {
	v, diagonal, pairs := s.voltage, s.jacobian.Diagonal, s.jacobian.Pairs
	for i := range diagonal {
		own := multiplying(timesConj(v[i], s.current[i]))
		diagonal[i] = own.Plus(conjugating(scale(conj(s.selfAdmittance[i]), squared(v[i]))))
	}
	for _, d := range s.dependents {
		if int(d.node) < len(diagonal) {
			slope := timesParts(s.load[d.node]-d.staticPU, d.slope(v[d.node]))
			diagonal[d.node].A += real(slope)
			diagonal[d.node].C += imag(slope)
		}
	}
	clear(pairs)
	for i := range s.couplings {
		c := &s.couplings[i]
		across, pair := timesConj(v[c.row], v[c.column]), &pairs[c.slot]
		pair.Lower = pair.Lower.Plus(conjugating(timesConj(across, c.lower)))
		pair.Upper = pair.Upper.Plus(conjugating(conj(across * c.upper)))
	}
	if len(s.regulating) > 0 {
		s.fixMagnitudes()
	}
	return s.lu.Factor(s.jacobian)
}

// fixMagnitudes clears a regulating node's column as well as its row: its entries
// would multiply zero, but look to the factorisation like growth.
func (s *Solver) fixMagnitudes() {
	for _, node := range s.regulating {
		block := &s.jacobian.Diagonal[node]
		block.A, block.C, block.D = 0, 1, 0
	}
	for i := range s.couplings {
		c := &s.couplings[i]
		pair := &s.jacobian.Pairs[c.slot]
		if s.holdsVoltage[c.row] {
			pair.Lower.C, pair.Lower.D, pair.Upper.A, pair.Upper.C = 0, 0, 0, 0
		}
		if s.holdsVoltage[c.column] {
			pair.Upper.C, pair.Upper.D, pair.Lower.A, pair.Lower.C = 0, 0, 0, 0
		}
	}
}

// applyStep moves the voltages by s.step and returns its size, or NaN.
func (s *Solver) applyStep() float64 {
	const smallSquared = 1e-4
	steps := s.step
	v := s.voltage[:len(steps)]
	// Compared as bits, sizes need no branch, and NaN is the largest of all.
	var largest uint64
	for _, step := range steps {
		largest = max(largest, math.Float64bits(squared(step)))
	}
	size := math.Float64frombits(largest)
	if size < smallSquared {
		for i, step := range steps {
			// Second order is enough: the next iteration corrects the rest.
			growth, turn := real(step), imag(step)
			v[i] += v[i] * complex(growth-0.5*turn*turn, turn+growth*turn)
		}
	} else {
		for i, step := range steps {
			sin, cos := math.Sincos(imag(step))
			v[i] *= scale(complex(cos, sin), 1+real(step))
		}
	}
	for _, node := range s.regulating {
		v[node] = scale(v[node], s.roles[node].setpointPU/math.Sqrt(squared(v[node])))
	}
	return math.Sqrt(size)
}

// multiplying returns the block of the map z → m·z.
func multiplying(m complex128) sparse.Block {
	return sparse.Block{A: real(m), B: -imag(m), C: imag(m), D: real(m)}
}

// conjugating returns the block of the map z → m·conj(z).
func conjugating(m complex128) sparse.Block {
	return sparse.Block{A: real(m), B: imag(m), C: imag(m), D: -real(m)}
}

func timesConj(a, b complex128) complex128 {
	return complex(real(a)*real(b)+imag(a)*imag(b), imag(a)*real(b)-real(a)*imag(b))
}
