package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

type regulator struct {
	*circuit.Regulator
	index, tap       int            // among the regulators, and among the taps
	terminal, remote int            // among the points
	coils            []circuit.Port // of the measured winding, between points

	pending         float64 // steps that would cancel the error
	armed           bool
	backwards       bool // it has noticed that power flows backwards
	first, reversal ticket
}

func (k *controls) newRegulator(index int) regulator {
	given := &k.circuit.Regulators[index]
	r := regulator{
		Regulator: given, index: index, tap: int(k.first[given.Transformer]) + given.TapWinding,
		terminal: k.watch(given.Transformer, given.Winding),
	}
	e := &k.circuit.Elements[r.Transformer]
	shift := r.terminal - r.Winding*e.Conductors
	for _, coupling := range e.Couplings {
		if coupling.Coils {
			r.coils = append(r.coils, circuit.Port{From: coupling.Ports[r.Winding].From + shift, To: coupling.Ports[r.Winding].To + shift})
		}
	}
	if r.RemoteNode != circuit.Ground {
		r.remote, k.points = len(k.points), append(k.points, point{node: r.RemoteNode, element: -1})
	}
	return r
}

// position counts steps from the middle of the range.
func (r *regulator) position(taps []float64) int {
	return int(math.Round((taps[r.tap] - (r.MinTap+r.MaxTap)/2) / r.TapStep))
}

// move goes some steps in the pending direction, and returns how many the limits allowed.
func (r *regulator) move(k *controls, steps float64) int {
	before := k.taps[r.tap]
	k.taps[r.tap] = min(max(before+math.Copysign(steps, r.pending)*r.TapStep, r.MinTap), r.MaxTap)
	k.moved = k.moved || k.taps[r.tap] != before
	return int(math.Round(math.Abs(k.taps[r.tap]-before) / r.TapStep))
}

// moveAtOnce goes 70% of the way, so that regulators in a row do not overshoot together.
func (r *regulator) moveAtOnce(k *controls) {
	if r.armed = false; r.pending != 0 {
		r.move(k, min(max(math.Floor(7*math.Abs(r.pending)/10), 1), float64(r.MostSteps)))
	}
}

// moveInTime goes one step. As in OpenDSS, the action that follows it up is never called off.
func (r *regulator) moveInTime(k *controls) {
	steps := math.Abs(r.pending)
	if r.TapDelaySeconds > slackSeconds {
		steps = min(steps, 1)
	}
	if steps > 0 {
		k.tapOperations += r.move(k, steps)
		r.pending -= math.Copysign(steps, r.pending)
	}
	if math.Abs(r.pending) > 0 {
		k.schedule(r.TapDelaySeconds, moveTap, r.index)
	} else {
		r.armed = false
	}
}

func (r *regulator) sample(k *controls) {
	if r.MostSteps == 0 {
		return
	}
	tap := k.taps[r.tap]
	if r.RemoteNode == circuit.Ground && (r.Reversible || r.Cogeneration) {
		r.watchDirection(k, -real(k.kVA(r.Transformer, r.terminal)))
		if r.backwards && r.ReverseToNeutral {
			if !r.armed {
				if r.pending = math.RoundToEven((1 - tap) / r.TapStep); r.pending != 0 {
					k.schedule(r.TapDelaySeconds, moveTap, r.index)
					r.armed = true
				}
			}
			return
		}
	}
	band, otherSide := &r.Forward, r.backwards && !r.Cogeneration
	if r.backwards {
		band = &r.Reverse
	}
	local, seen := r.measure(k, band)
	if otherSide {
		seen /= tap
	}
	boost := band.Volts - seen
	if r.LimitVolts > 0 && local > r.LimitVolts {
		boost = r.LimitVolts - local
	} else if math.Abs(boost) <= band.WidthVolts/2 {
		if r.armed {
			k.queue.cancel(&r.first)
		}
		r.pending, r.armed = 0, false
		return
	}
	r.pending = math.RoundToEven(boost * r.PTRatio / r.RatedVolts / r.TapStep)
	if r.TapWinding != r.Winding || otherSide {
		r.pending = -r.pending
	}
	if !r.armed && (r.pending > 0 && tap < r.MaxTap || r.pending < 0 && tap > r.MinTap) {
		delay := r.DelaySeconds
		if r.InverseTime {
			delay /= min(10, 2*math.Abs(r.Forward.Volts-seen)/r.Forward.WidthVolts)
		}
		r.first, r.armed = k.schedule(delay, moveTap, r.index), true
	}
}

func (r *regulator) watchDirection(k *controls, forwardKW float64) {
	if turned := r.backwards && forwardKW > r.ReverseKW || !r.backwards && forwardKW < -r.ReverseKW; !turned {
		k.queue.cancel(&r.reversal)
	} else if r.reversal == 0 {
		r.reversal = k.schedule(r.ReverseDelaySeconds, reverseRegulator, r.index)
	}
}

// measure returns the voltage at the regulator, and the one that it regulates.
func (r *regulator) measure(k *controls, band *circuit.Band) (local, seen float64) {
	var storage [3]complex128
	coils := storage[:0]
	for _, coil := range r.coils {
		coils = append(coils, scale(k.volts[coil.From]-k.volts[coil.To], 1/r.PTRatio))
	}
	if r.RemoteNode != circuit.Ground {
		return magnitude(coils[0]), magnitude(k.volts[r.remote]) / r.RemotePTRatio
	}
	local, phase := watched(coils, r.Phase)
	out := scale(k.amps[r.terminal+phase], -1/r.CTAmps)
	if r.Forward.DropMagnitudeVolts != 0 {
		return local, math.Abs(local - magnitude(out)*band.DropMagnitudeVolts)
	}
	if r.Forward.DropVolts == 0 {
		return local, local
	}
	return local, magnitude(coils[phase] - band.DropVolts*out)
}
