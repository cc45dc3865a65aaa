package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase/internal/blocklu"
)

// phase is one port of a load or generator.
type phase struct {
	port
	perVolt  float64    // 1 over the rated voltage
	rated    complex128 // the admittance that draws the rated power at the rated voltage
	response *circuit.Response
}

func (n *network) phasesOf(loads []circuit.Load) (phases []phase) {
	for i := range loads {
		load := &loads[i]
		for _, p := range load.Ports {
			rated := scale(complex(load.KW, -load.KVAr), siemensPerKW(load))
			phases = append(phases, phase{port{n.at(p.From), n.at(p.To)}, 1 / load.RatedVolts, rated, &load.Response})
		}
	}
	return phases
}

func siemensPerKW(load *circuit.Load) float64 {
	return 1000 / (float64(len(load.Ports)) * load.RatedVolts * load.RatedVolts)
}

// admittance returns current over voltage at v p.u.
func (p *phase) admittance(v float64) complex128 {
	v = max(v, 1e-9)
	active, reactive := p.response.Shares(v)
	return complex(real(p.rated)*active/(v*v), imag(p.rated)*reactive/(v*v))
}

func (p *phase) current(volts complex128) complex128 {
	return p.admittance(magnitude(volts)*p.perVolt) * volts
}

// slope differences the admittance. That only steers Newton's method, and the
// smaller of the two sides keeps a jump at a limit out of it.
func (p *phase) slope(volts complex128) blocklu.Block {
	const h = 1e-7
	v := magnitude(volts) * p.perVolt
	y := p.admittance(v)
	change := p.admittance(v+h) - y
	if below := y - p.admittance(v-h); squared(below) < squared(change) {
		change = below
	}
	return currentSlope(volts, y, scale(change, v/h))
}

// currentSlope returns the derivative of the current y·U by U, for an admittance
// y that changes by perLog times the relative change of |U|.
func currentSlope(volts, y, perLog complex128) blocklu.Block {
	slope := blocklu.Times(y)
	if size := squared(volts); size > 0 {
		along := scale(perLog*volts, 1/size)
		slope.A += real(along) * real(volts)
		slope.B += real(along) * imag(volts)
		slope.C += imag(along) * real(volts)
		slope.D += imag(along) * imag(volts)
	}
	return slope
}

// smoothed takes the limits off a phase that is energised at these voltages,
// and makes any other a plain impedance.
func (p *phase) smoothed(voltage []complex128) (smooth phase, energised bool) {
	const leastPU = 0.5
	active, reactive := p.response.Active.Within, p.response.Reactive.Within
	if energised = magnitude(p.across(voltage))*p.perVolt > leastPU; !energised {
		active, reactive = circuit.Law{Z: 1}, circuit.Law{Z: 1}
	}
	smooth = *p
	smooth.response = unlimited(active, reactive)
	return smooth, energised
}

var impedance = unlimited(circuit.Law{Z: 1}, circuit.Law{Z: 1})

func unlimited(active, reactive circuit.Law) *circuit.Response {
	return &circuit.Response{Active: circuit.Laws{Within: active}, Reactive: circuit.Laws{Within: reactive}, MaxPU: math.Inf(1)}
}
