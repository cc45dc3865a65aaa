package threephase

import (
	"fmt"

	"github.com/zogrid/zogrid/grid/circuit"
)

// timer is an action that waits its turn. A snapshot's clock stands still, so
// delays only rank the actions.
type timer struct {
	name    string
	armed   bool
	seconds float64
	act     func()
}

func (t *timer) arm(seconds float64) {
	if !t.armed {
		t.armed, t.seconds = true, seconds
	}
}

// regulate solves, lets every control look, carries out the actions with the
// shortest delay, and repeats until none is left.
func (n *network) regulate(phases []phase) error {
	const mostRounds = 200
	var timers []*timer
	var samplers []func()
	for i := range n.circuit.Regulators {
		r := newRegulator(n, &n.circuit.Regulators[i])
		timers, samplers = append(timers, &r.tapTimer, &r.reverseTimer), append(samplers, r.sample)
	}
	for i := range n.circuit.CapacitorControls {
		c := newCapacitorControl(n, &n.circuit.CapacitorControls[i])
		timers, samplers = append(timers, &c.timer), append(samplers, c.sample)
	}
	holders := n.holders(phases)
	for round := 1; ; round++ {
		if err := n.hold(phases, holders); err != nil {
			return err
		}
		for _, sample := range samplers {
			sample()
		}
		var next *timer
		for _, t := range timers {
			if t.armed && (next == nil || t.seconds < next.seconds) {
				next = t
			}
		}
		if next == nil {
			return nil
		}
		if round == mostRounds {
			return fmt.Errorf("the controls do not settle: %s still acts after %d rounds; widen its band, or turn the controls off", next.name, round)
		}
		for _, t := range timers {
			if t.armed && t.seconds == next.seconds {
				t.armed = false
				t.act()
			}
		}
	}
}

// terminal returns the voltage to ground of each conductor of a terminal, the
// currents that enter there, and the kVA that they bring.
func (n *network) terminal(element, terminal int) (volts, amps []complex128, kVA complex128) {
	e := &n.circuit.Elements[element]
	amps = make([]complex128, len(e.Nodes))
	n.flows(element, func(p circuit.Port, _, current complex128) {
		amps[p.From] += current
		if p.To != circuit.Ground {
			amps[p.To] -= current
		}
	})
	first := terminal * e.Conductors
	amps = amps[first : first+e.Conductors]
	for i, current := range amps {
		volts = append(volts, n.voltage[n.at(e.Nodes[first+i])])
		kVA += scale(volts[i]*conj(current), 1e-3)
	}
	return volts, amps, kVA
}

// watched returns the magnitude that a control sees among those of the phases, and whose it is.
func watched(phasors []complex128, choice int) (size float64, phase int) {
	if choice >= 0 {
		return magnitude(phasors[choice]), choice
	}
	sum := 0.0
	for i, z := range phasors {
		sum += magnitude(z)
		if excess := magnitude(z) - magnitude(phasors[phase]); choice == circuit.HighestPhase && excess > 0 || choice == circuit.LowestPhase && excess < 0 {
			phase = i
		}
	}
	if choice == circuit.AveragePhase {
		return sum / float64(len(phasors)), 0
	}
	return magnitude(phasors[phase]), phase
}
