package threephase

import (
	"fmt"
	"math"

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
	for round := 1; ; round++ {
		if err := n.settle(phases); err != nil {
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

type capacitorControl struct {
	*circuit.CapacitorControl
	net     *network
	timer   timer
	pending int // steps to add: 1, 0 or -1
	opened  bool
}

func newCapacitorControl(n *network, settings *circuit.CapacitorControl) *capacitorControl {
	c := &capacitorControl{CapacitorControl: settings, net: n}
	c.timer = timer{name: c.Name, act: func() {
		steps, last := n.steps[c.Capacitor], c.lastStep()
		if c.pending > 0 && last < len(steps) {
			steps[last] = true
		} else if c.pending < 0 && last > 0 {
			steps[last-1], c.opened = false, len(steps) == 1
		}
	}}
	return c
}

// lastStep returns the number, from 1, of the last step in service.
func (c *capacitorControl) lastStep() int {
	steps := c.net.steps[c.Capacitor]
	last := len(steps)
	for last > 0 && !steps[last-1] {
		last--
	}
	return last
}

func (c *capacitorControl) sample() {
	volts, _, kVA := c.net.terminal(c.Watched, c.Terminal)
	voltage := c.voltage(volts)
	more, less := c.wishes(voltage, kVA)
	last := c.lastStep()
	override := c.Override && c.Signal != circuit.Voltage
	switch {
	case override && last == 0 && voltage < c.MinVolts:
		c.pending = 1
	case last > 0 && (less || override && voltage > c.MaxVolts):
		c.pending = -1
	case more && last < len(c.net.steps[c.Capacitor]):
		c.pending = 1
	default:
		c.pending, c.timer.armed = 0, false
		return
	}
	switch {
	case c.pending < 0:
		c.timer.arm(c.OffDelaySeconds)
	case c.opened:
		c.timer.arm(c.OnDelaySeconds + c.RecloseDelaySeconds)
	default:
		c.timer.arm(c.OnDelaySeconds)
	}
}

func (c *capacitorControl) voltage(volts []complex128) float64 {
	if c.LineToLine && c.PTPhase >= 0 {
		next := (c.PTPhase + 1) % min(c.net.circuit.Elements[c.Capacitor].Phases, len(volts))
		return magnitude(volts[c.PTPhase]-volts[next]) / c.PTRatio
	}
	size, _ := watched(volts[:c.net.circuit.Elements[c.Watched].Phases], c.PTPhase)
	return size / c.PTRatio
}

// wishes says whether the signal asks for a step more, or a step less.
func (c *capacitorControl) wishes(voltage float64, kVA complex128) (more, less bool) {
	switch c.Signal {
	case circuit.Voltage:
		return voltage < c.On, voltage > c.Off
	case circuit.ReactivePower:
		return imag(kVA) > c.On, imag(kVA) < c.Off
	case circuit.TimeOfDay:
		if c.Off > c.On {
			on := c.Hour >= c.On && c.Hour < c.Off
			return on, !on
		}
		return c.Hour >= c.On, c.Hour >= c.Off && c.Hour < c.On
	case circuit.PowerFactor:
		factor, least := 1.0, c.FirstStepKVAr
		if kVA != 0 {
			factor = math.Abs(real(kVA)) / magnitude(kVA)
		}
		if imag(kVA) < 0 {
			factor = 2 - factor
		}
		if c.lastStep() > 0 {
			least = c.NextStepKVAr
		}
		return factor < c.On && imag(kVA) > least, factor > c.Off
	}
	terminal := c.Terminal
	if c.CTPhase >= 0 {
		terminal = 0 // OpenDSS takes one phase's current there, whatever the setting
	}
	_, amps, _ := c.net.terminal(c.Watched, terminal)
	size, _ := watched(amps[:min(len(amps), c.net.circuit.Elements[c.Capacitor].Phases)], c.CTPhase)
	return size/c.CTRatio > c.On, size/c.CTRatio < c.Off
}
