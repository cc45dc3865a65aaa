package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

type regulator struct {
	*circuit.Regulator
	net                    *network
	tap                    *float64
	tapTimer, reverseTimer timer
	pending                float64 // steps that would cancel the error
	backwards              bool    // it has noticed that power flows backwards
}

func newRegulator(n *network, settings *circuit.Regulator) *regulator {
	r := &regulator{Regulator: settings, net: n, tap: &n.taps[settings.Transformer][settings.TapWinding]}
	r.tapTimer = timer{name: r.Name, act: r.move}
	r.reverseTimer = timer{name: r.Name, act: func() { r.backwards = !r.backwards }}
	return r
}

// move goes 70% of the way, so that regulators in a row do not overshoot together.
func (r *regulator) move() {
	if r.pending != 0 {
		steps := min(max(math.Floor(7*math.Abs(r.pending)/10), 1), float64(r.MostSteps))
		*r.tap = min(max(*r.tap+math.Copysign(steps, r.pending)*r.TapStep, r.MinTap), r.MaxTap)
	}
}

func (r *regulator) sample() {
	if r.MostSteps == 0 {
		return
	}
	_, amps, kVA := r.net.terminal(r.Transformer, r.Winding)
	if r.RemoteNode == circuit.Ground && (r.Reversible || r.Cogeneration) {
		r.watchDirection(-real(kVA))
		if r.backwards && r.ReverseToNeutral {
			if !r.tapTimer.armed {
				if r.pending = math.RoundToEven((1 - *r.tap) / r.TapStep); r.pending != 0 {
					r.tapTimer.arm(r.TapDelaySeconds)
				}
			}
			return
		}
	}
	band, otherSide := r.Forward, r.backwards && !r.Cogeneration
	if r.backwards {
		band = r.Reverse
	}
	local, seen := r.measure(band, amps)
	if otherSide {
		seen /= *r.tap
	}
	boost := band.Volts - seen
	if r.LimitVolts > 0 && local > r.LimitVolts {
		boost = r.LimitVolts - local
	} else if math.Abs(boost) <= band.WidthVolts/2 {
		r.pending, r.tapTimer.armed = 0, false
		return
	}
	r.pending = math.RoundToEven(boost * r.PTRatio / r.RatedVolts / r.TapStep)
	if r.TapWinding != r.Winding || otherSide {
		r.pending = -r.pending
	}
	if r.pending > 0 && *r.tap < r.MaxTap || r.pending < 0 && *r.tap > r.MinTap {
		delay := r.DelaySeconds
		if r.InverseTime {
			delay /= min(10, 2*math.Abs(r.Forward.Volts-seen)/r.Forward.WidthVolts)
		}
		r.tapTimer.arm(delay)
	}
}

func (r *regulator) watchDirection(forwardKW float64) {
	if r.backwards && forwardKW > r.ReverseKW || !r.backwards && forwardKW < -r.ReverseKW {
		r.reverseTimer.arm(r.ReverseDelaySeconds)
	} else {
		r.reverseTimer.armed = false
	}
}

// measure returns the voltage at the regulator, and the one that it regulates.
func (r *regulator) measure(band circuit.Band, amps []complex128) (local, seen float64) {
	e := &r.net.circuit.Elements[r.Transformer]
	var coils []complex128
	for _, coupling := range e.Couplings {
		if coupling.Coils {
			coils = append(coils, scale(r.net.portOf(e, coupling.Ports[r.Winding]).across(r.net.voltage), 1/r.PTRatio))
		}
	}
	if r.RemoteNode != circuit.Ground {
		return magnitude(coils[0]), magnitude(r.net.voltage[r.net.at(r.RemoteNode)]) / r.RemotePTRatio
	}
	local, phase := watched(coils, r.Phase)
	out := scale(amps[phase], -1/r.CTAmps)
	if r.Forward.DropMagnitudeVolts != 0 {
		return local, math.Abs(local - magnitude(out)*band.DropMagnitudeVolts)
	}
	if r.Forward.DropVolts == 0 {
		return local, local
	}
	return local, magnitude(coils[phase] - band.DropVolts*out)
}
