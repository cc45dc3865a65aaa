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

// Response is how a load's powers follow its voltage. Active and Reactive hold
// from MinPU to MaxPU. Beyond these, OpenDSS turns a load into an impedance.
type Response struct {
	Active, Reactive Law
	// ActiveBeyond and ReactiveBeyond are the laws that are continued past the limits.
	ActiveBeyond, ReactiveBeyond Law
	MinPU, MaxPU                 float64
	// Below LowPU the load is its rated impedance.
	LowPU float64
	// Ramp makes the current linear in the voltage between LowPU and MinPU.
	Ramp bool
	// CutoffPU is the voltage under which the load drops out; 0 for none.
	CutoffPU float64
}

// Shares returns the active and reactive power at v p.u., as shares of the rated ones.
func (r *Response) Shares(v float64) (active, reactive float64) {
	switch {
	case v <= r.LowPU:
		return v * v, v * v
	case v <= r.MinPU:
		active, reactive = r.below(r.ActiveBeyond, v), r.below(r.ReactiveBeyond, v)
	case v > r.MaxPU:
		active, reactive = asImpedance(r.ActiveBeyond, v, r.MaxPU), asImpedance(r.ReactiveBeyond, v, r.MaxPU)
	default:
		active, reactive = r.Active.At(v), r.Reactive.At(v)
	}
	if r.CutoffPU > 0 {
		const steepness = 500
		on := (1 + math.Tanh(steepness*(v-r.CutoffPU))) / 2
		return on * active, on * reactive
	}
	return active, reactive
}

func (r *Response) below(law Law, v float64) float64 {
	if !r.Ramp {
		return asImpedance(law, v, r.MinPU)
	}
	lowCurrent, minCurrent := law.At(1)*r.LowPU, law.At(r.MinPU)/r.MinPU
	return v * (lowCurrent + (minCurrent-lowCurrent)*(v-r.LowPU)/(r.MinPU-r.LowPU))
}

func asImpedance(law Law, v, limit float64) float64 {
	return law.At(limit) * v * v / (limit * limit)
}
