package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

type capacitorControl struct {
	*circuit.CapacitorControl
	index, steps      int // among the capacitor controls, and how many steps the bank has
	terminal, current int // among the points

	last    int // the number, from 1, of the last step in service
	pending int // steps to add: 1 or -1
	// As in OpenDSS, a bank counts as closed until its switch is opened, even with no step in service.
	closed        bool
	openedSeconds float64 // when a bank of one step last opened
	timer         ticket
}

func (k *controls) newCapacitorControl(index int) capacitorControl {
	given := &k.circuit.CapacitorControls[index]
	steps := k.stepsOf(k.circuit, given.Capacitor)
	c := capacitorControl{
		CapacitorControl: given, index: index, steps: len(steps), terminal: k.watch(given.Watched, given.Terminal),
		closed: !given.StartsOpen, openedSeconds: math.Inf(-1),
	}
	if c.current = c.terminal; c.Signal == circuit.Current && c.CTPhase >= 0 && c.Terminal > 0 {
		c.current = k.watch(c.Watched, 0) // OpenDSS takes one phase's current there, whatever the setting
	}
	for step, inService := range steps {
		if inService {
			c.last = step + 1
		}
	}
	return c
}

func (c *capacitorControl) act(k *controls, inTime bool) {
	steps, before := k.stepsOf(k.circuit, c.Capacitor), c.last
	if c.pending > 0 && c.last < c.steps {
		steps[c.last], c.last = true, c.last+1
	} else if c.pending < 0 && c.last > 0 {
		steps[c.last-1], c.last = false, c.last-1
	}
	if k.moved = k.moved || c.last != before; c.last != before && inTime {
		k.capacitorOperations++
	}
	if c.closed, c.timer = c.last > 0, 0; !c.closed && c.steps == 1 {
		c.openedSeconds = k.seconds
	}
}

func (c *capacitorControl) sample(k *controls) {
	voltage := c.voltage(k)
	more, less := c.wishes(k, voltage)
	override := c.Override && c.Signal != circuit.Voltage
	switch {
	case override && !c.closed && voltage < c.MinVolts:
		c.pending = 1
	case c.closed && (less || override && voltage > c.MaxVolts):
		c.pending = -1
	case more && c.last < c.steps:
		c.pending = 1
	case c.closed && c.last < c.steps && c.Signal != circuit.Voltage:
		return // OpenDSS does not call off a waiting action here
	default:
		k.queue.cancel(&c.timer)
		return
	}
	if c.timer == 0 {
		delay := c.OffDelaySeconds
		if c.pending > 0 {
			delay = c.OnDelaySeconds + max(c.RecloseDelaySeconds-(k.seconds-c.openedSeconds), 0)
		}
		c.timer = k.schedule(delay, switchCapacitor, c.index)
	}
}

func (c *capacitorControl) voltage(k *controls) float64 {
	volts, e := k.volts[c.terminal:], &k.circuit.Elements[c.Watched]
	if c.LineToLine && c.PTPhase >= 0 {
		next := (c.PTPhase + 1) % min(k.circuit.Elements[c.Capacitor].Phases, e.Conductors)
		return magnitude(volts[c.PTPhase]-volts[next]) / c.PTRatio
	}
	size, _ := watched(volts[:e.Phases], c.PTPhase)
	return size / c.PTRatio
}

// wishes says whether the signal asks for a step more, or a step less.
func (c *capacitorControl) wishes(k *controls, voltage float64) (more, less bool) {
	switch c.Signal {
	case circuit.Voltage:
		return voltage < c.On, voltage > c.Off
	case circuit.ReactivePower:
		kvar := imag(k.kVA(c.Watched, c.terminal))
		return kvar > c.On, kvar < c.Off
	case circuit.TimeOfDay:
		hour := k.hour()
		if c.Off > c.On {
			on := hour >= c.On && hour < c.Off
			return on, !on
		}
		return hour >= c.On, hour >= c.Off && hour < c.On
	case circuit.PowerFactor:
		kVA, factor, least := k.kVA(c.Watched, c.terminal), 1.0, c.FirstStepKVAr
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
	phases := min(k.circuit.Elements[c.Watched].Conductors, k.circuit.Elements[c.Capacitor].Phases)
	size, _ := watched(k.amps[c.current:][:phases], c.CTPhase)
	return size/c.CTRatio > c.On, size/c.CTRatio < c.Off
}
