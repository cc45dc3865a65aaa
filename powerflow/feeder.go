package powerflow

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/powerflow/internal/sparse"
)

// feeder is the stepper for a tree of lines and PQ buses. It is Newton's method
// on the current equations, which on a feeder are almost linear, with the
// elimination written out along the tree.
//
// Linearised, all that hangs from a line draws the current J + G·V, where V is the
// voltage at the line's upper end and G a real 2x2 admittance. A factorisation
// computes each G. A step gathers each J from the leaves up, then sets the
// voltages from the source down.
type feeder struct {
	*Solver
	sections []section // by node
}

// section is a node and the line that feeds it.
type section struct {
	parent    int32
	impedance complex128
	injection complex128 // fixed generation

	slope      complex128   // the load's current changes by slope·conj(ΔV)
	through    sparse.Block // carries a J from the lower end of the line to the upper
	admittance sparse.Block // G
	sag        sparse.Block // the line's impedance times G
	source     complex128   // J
}

// isRadial reports whether line k joins node k to a later node, and there is nothing else.
func (m *model) isRadial() bool {
	for k, l := range m.lines {
		if int(min(l.from, l.to)) != k {
			return false
		}
	}
	return len(m.lines) == m.unknown && len(m.transformers) == 0 && len(m.pvNodes) == 0 && len(m.dependents) == 0
}

func newFeeder(s *Solver) *feeder {
	f := &feeder{s, make([]section, s.unknown)}
	for k, l := range s.lines {
		f.sections[k] = section{parent: max(l.from, l.to), impedance: 1 / l.y, injection: s.roles[k].generationPU}
	}
	return f
}

// drawn returns the current that a power draws at a voltage.
func drawn(power, voltage complex128) complex128 {
	return scale(timesConj(voltage, power), 1/squared(voltage))
}

func (f *feeder) stepFresh() float64 {
	if !f.factorise() {
		return largestWarmStep
	}
	return f.stepStale()
}

// factorise linearises the feeder at the present loads and voltages, unless it is near its nose.
func (f *feeder) factorise() bool {
	sections := f.sections
	for k := range sections {
		s, v := &sections[k], f.voltage[k]
		s.slope = scale(drawn(f.load[k]-s.injection, v)*v, -1/squared(v))
		s.admittance = conjugating(s.slope)
	}
	for _, sh := range f.shunts {
		if int(sh.node) < len(sections) {
			sections[sh.node].admittance = sections[sh.node].admittance.Plus(multiplying(sh.y))
		}
	}
	for k := range sections {
		s := &sections[k]
		pivot := multiplying(1).Plus(s.admittance.Times(multiplying(s.impedance)))
		// A pivot is near the identity in normal operation, and singular at the nose.
		if size := pivot.Determinant(); !(size > 1e-3 && size < 1e3) {
			return false
		}
		s.through = pivot.Inverse()
		s.admittance = s.through.Times(s.admittance)
		s.sag = multiplying(s.impedance).Times(s.admittance)
		if int(s.parent) < len(sections) {
			sections[s.parent].admittance = sections[s.parent].admittance.Plus(s.admittance)
		}
	}
	return true
}

func (f *feeder) stepStale() float64 {
	sections, below := f.sections, f.current
	voltage, load, own := f.voltage[:len(sections)], f.load[:len(sections)], below[:len(sections)]
	clear(below)
	for k := range sections {
		s, v := &sections[k], voltage[k]
		source := s.through.Apply(drawn(load[k]-s.injection, v) - timesConj(s.slope, v) + own[k])
		s.source = source
		below[s.parent] += source
	}
	return f.setVoltages()
}

// stepFromSolution updates only the paths from the changed loads to the source.
func (f *feeder) stepFromSolution() float64 {
	if len(f.changed) > fewChanges {
		return f.stepStale()
	}
	for i, node := range f.changed {
		if slices.Contains(f.changed[:i], node) {
			continue
		}
		change := drawn(f.load[node]-f.solvedLoad[node], f.voltage[node])
		for int(node) < len(f.sections) {
			s := &f.sections[node]
			change = s.through.Apply(change)
			s.source += change
			node = s.parent
		}
	}
	return f.setVoltages()
}

func (f *feeder) setVoltages() float64 {
	sections, voltage := f.sections, f.voltage
	own := voltage[:len(sections)]
	var largest uint64 // as in applyStep
	for k := len(sections) - 1; k >= 0; k-- {
		s := &sections[k]
		above := voltage[s.parent]
		// Grouped so that little waits on the voltage above, which was only just computed.
		v := (above - s.impedance*s.source) - s.sag.Apply(above)
		largest = max(largest, math.Float64bits(squared(v-own[k])))
		own[k] = v
	}
	return math.Sqrt(math.Float64frombits(largest))
}
