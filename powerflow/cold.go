package powerflow

import (
	"math"
	"math/cmplx"
	"slices"
)

// A solution is suspect if a voltage is below suspectShare of the highest
// source's, or if the voltage across a branch is above suspectDrop of its end's.
const suspectShare, suspectDrop = 0.85, 0.3

// coldStart is what a solver keeps of its cold starts.
type coldStart struct {
	unloaded []complex128 // made on first need
	restart  string       // why the network's own starting voltages were given up, if they were
	linear   bool         // the solution came from the DC power flow's angles
}

func (s *Solver) solveCold() error {
	s.regulating = append(s.regulating[:0], s.pvNodes...)
	for _, node := range s.regulating {
		s.holdsVoltage[node] = true
	}
	for node := range s.roles {
		s.generation[node] = s.roles[node].generationPU
		if s.options.ReactiveLimits {
			s.generation[node] -= complex(0, s.roles[node].excessQPU)
		}
	}
	s.staleWork = mostStaleWork + 1
	err := s.findNormal()
	if s.cold.linear = false; err != nil && len(s.pvNodes) > 0 {
		if start := s.linearStart(); start != nil && s.newtonFrom(start) == nil {
			err, s.cold.restart, s.cold.linear = nil, "no solution", true
		}
	}
	for err == nil && s.options.ReactiveLimits && s.holdReactiveLimits() {
		err = s.newton()
	}
	return err
}

// findNormal starts from the network's own voltages, as MATPOWER does. If they
// lead nowhere, or to a suspect solution, it also starts from those of the
// unloaded network. Of two solutions, the normal one is on the upper half of the
// nose curve or, where that does not tell them apart, has the lower losses.
func (s *Solver) findNormal() error {
	s.cold.restart = ""
	err := s.newtonFrom(s.start)
	if err == nil && !s.isSuspect() {
		return nil
	}
	if s.cold.unloaded == nil {
		s.cold.unloaded = s.unloadedVoltages()
	}
	if slices.Equal(s.cold.unloaded, s.start) {
		return err
	}
	if err != nil {
		s.cold.restart = "no solution"
		return s.newtonFrom(s.cold.unloaded)
	}
	const sameLosses = 1 - 1e-6
	first, losses, half := slices.Clone(s.voltage), s.apparentLosses(), s.noseHalf()
	if s.newtonFrom(s.cold.unloaded) == nil {
		if second := s.noseHalf(); second > half || second == half && s.apparentLosses() < sameLosses*losses {
			s.cold.restart = "a low-voltage solution, or another that is no operating point"
			return nil
		}
	}
	return s.newtonFrom(first)
}

func (s *Solver) newtonFrom(start []complex128) error {
	copy(s.voltage, start)
	return s.newton()
}

func (s *Solver) isSuspect() bool {
	v := s.voltage
	var highestSource float64
	for _, source := range v[s.unknown:s.alive] {
		highestSource = max(highestSource, squared(source))
	}
	isStrained := func(from, to complex128) bool { return squared(from-to) > suspectDrop*suspectDrop*squared(to) }
	return s.noseHalf() == lowerHalf || squared(v[s.lowestNode()]) < suspectShare*suspectShare*highestSource ||
		slices.ContainsFunc(s.lines, func(l line) bool { return isStrained(v[l.from], v[l.to]) }) ||
		slices.ContainsFunc(s.transformers, func(t transformer) bool { return isStrained(v[t.from]*t.perTap, v[t.to]) })
}

// apparentLosses sums |z|·|I|², which a branch without resistance has too.
func (s *Solver) apparentLosses() (losses float64) {
	v := s.voltage
	for _, l := range s.lines {
		losses += magnitude(l.y) * squared(v[l.from]-v[l.to])
	}
	for _, t := range s.transformers {
		losses += magnitude(t.y) * squared(v[t.from]*t.perTap-v[t.to])
	}
	return losses
}

// unloadedVoltages carries each reference's voltage outwards, through the ratio
// and the shift of every transformer on the way.
func (m *model) unloadedVoltages() []complex128 {
	type link struct {
		to     int32
		factor complex128
	}
	links := make([][]link, m.alive)
	join := func(l line, perTap complex128) {
		links[l.from], links[l.to] = append(links[l.from], link{l.to, perTap}), append(links[l.to], link{l.from, 1 / perTap})
	}
	for _, l := range m.lines {
		join(l, 1)
	}
	for _, t := range m.transformers {
		join(t.line, t.perTap)
	}
	// In a mesh, off-nominal taps drive currents round the loops instead of
	// adding up along a path.
	isMeshed := len(m.lines)+len(m.transformers) > m.unknown
	voltage := slices.Clone(m.start)
	clear(voltage[:m.unknown])
	var queue []int32
	for node := m.unknown; node < m.alive; node++ {
		queue = append(queue, int32(node))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, l := range links[queue[0]] {
			if voltage[l.to] != 0 {
				continue
			}
			v := voltage[queue[0]] * l.factor
			if setpoint := m.roles[l.to].setpointPU; setpoint > 0 {
				v = cmplx.Rect(setpoint, cmplx.Phase(v))
			} else if ratio := magnitude(l.factor); isMeshed && math.Abs(ratio-1) < 0.2 {
				v = scale(v, 1/ratio)
			}
			if v != 0 { // or, after an underflow, the node would be queued for ever
				voltage[l.to], queue = v, append(queue, l.to)
			}
		}
	}
	return voltage
}
