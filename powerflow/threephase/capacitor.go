package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

type capacitorControl struct {
	*circuit.CapacitorControl
	net     *network
	timer   timer
	steps   []bool
	last    int // the number, from 1, of the last step in service
	pending int // steps to add: 1 or -1
	// As in OpenDSS, a bank counts as closed until its switch is opened, even with no step in service.
	closed, hasOpened bool
}

func newCapacitorControl(n *network, settings *circuit.CapacitorControl) *capacitorControl {
	c := &capacitorControl{CapacitorControl: settings, net: n, steps: n.steps[settings.Capacitor], closed: !settings.StartsOpen}
	for step, inService := range c.steps {
		if inService {
			c.last = step + 1
		}
	}
	c.timer = timer{name: c.Name, act: c.act}
	return c
}

func (c *capacitorControl) act() {
	if c.pending > 0 && c.last < len(c.steps) {
		c.steps[c.last], c.last = true, c.last+1
	} else if c.pending < 0 && c.last > 0 {
		c.steps[c.last-1], c.last = false, c.last-1
	}
	c.closed = c.last > 0
	c.hasOpened = c.hasOpened || !c.closed && len(c.steps) == 1
}

func (c *capacitorControl) sample() {
	volts, _, kVA := c.net.terminal(c.Watched, c.Terminal)
	voltage := c.voltage(volts)
	more, less := c.wishes(voltage, kVA)
	override := c.Override && c.Signal != circuit.Voltage
	switch {
	case override && !c.closed && voltage < c.MinVolts:
		c.pending = 1
	case c.closed && (less || override && voltage > c.MaxVolts):
		c.pending = -1
	case more && c.last < len(c.steps):
		c.pending = 1
	case c.closed && c.last < len(c.steps) && c.Signal != circuit.Voltage:
		return // OpenDSS does not call off a waiting action here
	default:
		c.timer.armed = false
		return
	}
	switch {
	case c.pending < 0:
		c.timer.arm(c.OffDelaySeconds)
	case c.hasOpened:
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
		if c.closed {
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
