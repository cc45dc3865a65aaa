package circuit

import "math"

// Load is a device whose power depends on its voltage.
type Load struct {
	Name       string
	Bus        int
	Ports      []Port  // between nodes, one per phase; they share the power equally
	KW, KVAr   float64 // drawn at the rated voltage
	RatedVolts float64 // across one port
	Response   Response
	Shapes     Shapes
}

// Law is power as a share of its rated value, at a voltage of v p.u.:
// Z·v² + I·v + P + Other·v^Exponent.
type Law struct{ Z, I, P, Other, Exponent float64 }

// At returns the share at a voltage of v p.u.
func (l Law) At(v float64) float64 {
	share := (l.Z*v+l.I)*v + l.P
	if l.Other != 0 {
		share += l.Other * math.Pow(v, l.Exponent)
	}
	return share
}

// Laws has a power's law in each range of the voltage.
type Laws struct{ Low, Below, Within, Above Law }

// Response is how a load's powers follow its voltage.
type Response struct {
	Active, Reactive Laws
	// These voltages part the four ranges.
	LowPU, MinPU, MaxPU float64
	CutoffPU            float64 // around this it drops out; 0 for never
}

// Shares returns the active and reactive power at v p.u., as shares of the rated ones.
func (r *Response) Shares(v float64) (active, reactive float64) {
	switch {
	case v <= r.LowPU:
		return r.Active.Low.At(v), r.Reactive.Low.At(v)
	case v <= r.MinPU:
		active, reactive = r.Active.Below.At(v), r.Reactive.Below.At(v)
	case v > r.MaxPU:
		active, reactive = r.Active.Above.At(v), r.Reactive.Above.At(v)
	default:
		active, reactive = r.Active.Within.At(v), r.Reactive.Within.At(v)
	}
	if r.CutoffPU > 0 {
		const steepness = 500
		on := (1 + math.Tanh(steepness*(v-r.CutoffPU))) / 2
		return on * active, on * reactive
	}
	return active, reactive
}
