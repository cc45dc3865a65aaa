package opendss

import (
	"math"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

var (
	constantPower     = circuit.Law{P: 1}
	constantCurrent   = circuit.Law{I: 1}
	constantImpedance = circuit.Law{Z: 1}
)

// device is what loads, generators and inverters share.
type device struct {
	wiring
	delta bool
	kV    float64
	// volts is derived from kV when that or the connection is given, and not for all classes when the phases are.
	volts               float64
	minPU, maxPU        float64
	model               int
	kW, kvar, pf        float64
	fixed               bool // no shape applies
	daily, yearly, duty *object
}

func (r *reader) newDevice(minPU, maxPU, pf float64) device {
	return device{wiring: r.newWiring(), kV: 12.47, volts: 7200, minPU: minPU, maxPU: maxPU, model: 1, pf: pf}
}

func (d *device) set(property string, v value) bool {
	switch property {
	case "kv":
		d.kV = v.positive()
		d.volts = phaseVolts(d.kV, d.phases, false)
	case "conn":
		d.delta, d.volts = v.isDelta(), phaseVolts(d.kV, d.phases, false)
	case "vminpu":
		d.minPU = v.number()
	case "vmaxpu":
		d.maxPU = v.positive()
	case "daily":
		d.daily = v.r.shapeNamed(v)
	case "yearly":
		d.yearly = v.r.shapeNamed(v)
	case "duty":
		d.duty = v.r.shapeNamed(v)
	case "model":
		d.model = v.integer(1, 8)
	default:
		return d.wiring.set(property, v)
	}
	return true
}

// kvarAt returns the reactive power that goes with kW at the power factor, which is negative if they have opposite signs.
func (d *device) kvarAt(kW float64) float64 {
	return kW * math.Copysign(math.Sqrt(1/(d.pf*d.pf)-1), d.pf)
}

func (d *device) derivePowerFactor() {
	if kVA := math.Hypot(d.kW, d.kvar); kVA > 0 {
		if d.pf = d.kW / kVA; d.kW*d.kvar < 0 {
			d.pf = -d.pf
		}
	}
}

// connect returns the device as a load that draws kW and kvar.
func (d *device) connect(b *builder, name string, kW, kvar float64, response circuit.Response) circuit.Load {
	if math.IsNaN(kW+kvar) || math.IsInf(kW+kvar, 0) {
		b.fail("its power is not a number: a power factor must lie between -1 and 1, and not be 0")
	}
	if len(d.opened) > 0 {
		b.fail("opening it is not supported; use Disable")
	}
	response.MinPU, response.MaxPU = d.minPU, d.maxPU
	load := circuit.Load{Name: name, KW: kW, KVAr: kvar, RatedVolts: d.volts, Response: response}
	if !d.fixed {
		load.Shapes = circuit.Shapes{Daily: b.shape(d.daily), Yearly: b.shape(d.yearly), Duty: b.shape(d.duty)}
	}
	conductors := d.phases + 1
	if d.delta {
		conductors = deltaConductors(d.phases)
		load.RatedVolts *= 1000 / phaseVolts(1, d.phases, false)
	}
	var nodes []int
	load.Bus, nodes = b.terminal(&d.wiring, 0, conductors)
	for _, p := range ring(d.phases, conductors) {
		if !d.delta {
			p.To = d.phases
		}
		load.Ports = append(load.Ports, circuit.Port{From: nodes[p.From], To: nodes[p.To]})
	}
	return load
}

// limited follows one law within the limits, and beyond each is the impedance that another has there.
func (d *device) limited(within, atLimits circuit.Law) circuit.Laws {
	laws := circuit.Laws{Low: constantImpedance, Within: within, Above: circuit.Law{Z: atLimits.At(d.maxPU) / (d.maxPU * d.maxPU)}}
	if d.minPU > 0 {
		laws.Below.Z = atLimits.At(d.minPU) / (d.minPU * d.minPU)
	}
	return laws
}

const (
	voltageHoldingModel = 3
	currentLimitedModel = 7 // constant power, but for a current no larger than that at Vminpu
)

// supply adds the device as a generator of kW and kvar.
func (d *device) supply(b *builder, name string, kW, kvar float64) {
	power, impedance := d.limited(constantPower, constantPower), d.limited(constantImpedance, constantImpedance)
	response, isGenerator := circuit.Response{Active: power, Reactive: power}, strings.HasPrefix(name, "generator.")
	switch {
	case d.model == 1:
	case d.model == 2:
		response.Active, response.Reactive = impedance, impedance
	case d.model == voltageHoldingModel && isGenerator:
		power = circuit.Laws{Below: constantPower, Within: constantPower, Above: constantPower}
		response.Active, response.Reactive = power, power
	case d.model == 4:
		response.Reactive = d.limited(constantPower, constantImpedance)
	case d.model == 5:
		response.Reactive = impedance
	case d.model == currentLimitedModel && !d.delta && d.minPU > 0:
		power = circuit.Laws{Below: circuit.Law{I: 1 / d.minPU}, Within: constantPower, Above: constantPower}
		response.Active, response.Reactive = power, power
		if isGenerator {
			response.Reactive.Below.I *= -1 // as in OpenDSS
		}
	default:
		b.fail("model %d is not supported here; model 1 is constant power", d.model)
	}
	if d.delta && d.phases == 1 {
		// OpenDSS divides the impedances of a delta by 3, even those of a single phase.
		for _, laws := range []*circuit.Laws{&response.Active, &response.Reactive} {
			laws.Below.Z, laws.Within.Z, laws.Above.Z = laws.Below.Z/3, laws.Within.Z/3, laws.Above.Z/3
		}
	}
	b.circuit.Generators = append(b.circuit.Generators, d.connect(b, name, -kW, -kvar, response))
}
