package powerflow

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/zogrid/zogrid/powerflow/internal/sparse"
)

// linearStart returns voltages with the angles of the DC power flow, or nil. Across
// a transmission grid, they can be too far from the unloaded ones for Newton's method.
func (s *Solver) linearStart() []complex128 {
	voltage, power := slices.Clone(s.cold.unloaded), s.step
	diagonal, pairs := s.jacobian.Diagonal, s.jacobian.Pairs
	clear(pairs)
	for node := range power {
		power[node], diagonal[node] = complex(real(s.generation[node]-s.load[node]), 0), sparse.Block{C: 1}
	}
	// The unknowns are the changes from the unloaded angles, which carry the shifts.
	join := func(l line, perTap complex128) {
		susceptance := magnitude(perTap) / cmp.Or(imag(1/l.y), real(1/l.y))
		flow := complex(susceptance*cmplx.Phase(voltage[l.from]*perTap/voltage[l.to]), 0)
		for _, node := range [2]int32{l.from, l.to} {
			if int(node) < s.unknown {
				diagonal[node].B += susceptance
				power[node] -= flow
			}
			flow = -flow
		}
		if int(max(l.from, l.to)) < s.unknown {
			pair := &pairs[s.pattern.Slot(l.from, l.to)]
			pair.Lower.B, pair.Upper.B = pair.Lower.B-susceptance, pair.Upper.B-susceptance
		}
	}
	for _, l := range s.lines {
		join(l, 1)
	}
	for _, t := range s.transformers {
		join(t.line, t.perTap)
	}
	if !s.lu.Factor(s.jacobian) {
		return nil
	}
	s.lu.Solve(power)

	var meanSetpoint float64
	for _, node := range s.pvNodes {
		meanSetpoint += s.roles[node].setpointPU / float64(len(s.pvNodes))
	}
	for node, change := range power {
		if math.IsNaN(imag(change)) {
			return nil
		}
		voltage[node] = cmplx.Rect(cmp.Or(s.roles[node].setpointPU, meanSetpoint), cmplx.Phase(voltage[node])+imag(change))
	}
	return voltage
}
