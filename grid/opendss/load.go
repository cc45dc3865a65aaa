package opendss

import (
	"math"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

type load struct {
	device
	by                 string // "kw", "kvar", "kva", "xfkva" or "kwh": whichever was given last
	pfGiven, pfChanged bool
	kVA                float64
	// An allocated load is a share of its transformer, or a multiple of its billed average.
	transformerKVA, allocation float64
	kWh, days, peakFactor      float64

	exempt                  bool // LoadMult leaves it alone
	lowPU                   float64
	wattsPower, varsPower   float64
	zip                     []float64
	neutralThroughImpedance bool
}

func newLoad(r *reader) settings {
	l := &load{device: r.newDevice(0.95, 1.05, 0.88), by: "kw", allocation: 0.5, days: 30, peakFactor: 4, lowPU: 0.5, wattsPower: 1, varsPower: 2}
	l.kW = 10
	l.finish(r)
	return l
}

func (l *load) like(other settings) {
	o, own := other.(*load), *l
	*l = *o
	l.wiring, l.pfGiven, l.kWh, l.days, l.peakFactor = own.liked(&o.wiring), own.pfGiven, own.kWh, own.days, own.peakFactor
}

func (l *load) set(property string, v value) bool {
	switch property {
	case "phases":
		l.phases = v.conductors()
		l.volts = phaseVolts(l.kV, l.phases, false)
	case "kw":
		l.by, l.kW = property, v.number()
	case "kvar":
		l.by, l.kvar, l.pfGiven = property, v.number(), false
	case "kva":
		l.by, l.kVA = property, v.number()
	case "pf":
		l.pf, l.pfGiven, l.pfChanged = v.number(), true, true
	case "xfkva", "allocationfactor":
		numberFields{"xfkva": &l.transformerKVA, "allocationfactor": &l.allocation}.set(property, v)
		if l.by = "xfkva"; l.transformerKVA > 0 {
			l.kW = l.transformerKVA * l.allocation * math.Abs(l.pf)
			l.kvar = l.kvarAt(l.kW)
		}
	case "kwh", "kwhdays", "cfactor":
		numberFields{"kwh": &l.kWh, "kwhdays": &l.days, "cfactor": &l.peakFactor}.set(property, v)
		l.by, l.kW = "kwh", l.kWh/(24*l.days)*l.peakFactor
		l.kvar = l.kvarAt(l.kW)
	case "yearly", "daily", "duty":
		l.device.set(property, v)
		if kW, kvar, actual := actualPeak(v); actual {
			if l.by, l.kW, l.kvar = "kvar", kW, kvar; l.pfGiven {
				l.by = "kw"
			}
		}
	case "status":
		status := v.choice("variable", "fixed", "exempt")
		l.fixed, l.exempt = status == "fixed", status != "variable"
	case "zipv":
		l.zip = resized(v.numbers(), 7)
	case "rneut":
		l.neutralThroughImpedance = v.number() >= 0
	default:
		return l.device.set(property, v) || numberFields{"vlowpu": &l.lowPU, "cvrwatts": &l.wattsPower, "cvrvars": &l.varsPower}.set(property, v)
	}
	return true
}

func (l *load) finish(*reader) {
	switch {
	case l.by == "kvar":
		l.derivePowerFactor()
	case l.by == "kva":
		l.kW = l.kVA * math.Abs(l.pf)
		l.kvar = l.kvarAt(l.kW)
	case l.by == "kw" || l.pfChanged:
		l.kvar = l.kvarAt(l.kW)
	}
	if l.pfChanged = false; l.by == "kw" || l.by == "kvar" {
		l.kVA = math.Hypot(l.kW, l.kvar)
	}
}

func powerLaw(exponent float64) circuit.Law {
	switch exponent {
	case 0:
		return constantPower
	case 1:
		return constantCurrent
	case 2:
		return constantImpedance
	}
	return circuit.Law{Other: 1, Exponent: exponent}
}

// ramped is limited, but that the current is linear in the voltage from Vlowpu to Vminpu.
func (l *load) ramped(within, atLimits circuit.Law) circuit.Laws {
	laws := l.limited(within, atLimits)
	if l.minPU > max(l.lowPU, 0) {
		lowCurrent, minCurrent := atLimits.At(1)*l.lowPU, atLimits.At(l.minPU)/l.minPU
		slope := (minCurrent - lowCurrent) / (l.minPU - l.lowPU)
		laws.Below = circuit.Law{Z: slope, I: lowCurrent - slope*l.lowPU}
	}
	return laws
}

func (l *load) response(b *builder) circuit.Response {
	power, impedance := l.ramped(constantPower, constantPower), l.limited(constantImpedance, constantImpedance)
	r := circuit.Response{Active: power, Reactive: power, LowPU: l.lowPU}
	switch l.model {
	case 2:
		r.Active, r.Reactive = impedance, impedance
	case 3:
		r.Reactive.Within = constantImpedance
	case 4:
		r.Active.Within, r.Reactive.Within = powerLaw(l.wattsPower), powerLaw(l.varsPower)
	case 5:
		r.Active = l.ramped(constantCurrent, constantCurrent)
		r.Reactive = r.Active
	case 6:
		r.Active, r.Reactive = l.limited(constantPower, constantPower), l.limited(constantPower, constantImpedance)
	case 7:
		r.Active, r.Reactive = l.limited(constantPower, constantPower), impedance
	case 8:
		if l.zip == nil {
			b.fail("model 8 needs ZIPV")
			break
		}
		active, reactive := circuit.Law{Z: l.zip[0], I: l.zip[1], P: l.zip[2]}, circuit.Law{Z: l.zip[3], I: l.zip[4], P: l.zip[5]}
		r.Active, r.Reactive, r.CutoffPU = l.ramped(active, active), l.ramped(reactive, reactive), l.zip[6]
	}
	return r
}

func (l *load) build(b *builder, name string) {
	kW, kvar, response := l.kW, l.kvar, l.response(b)
	switch {
	case l.exempt:
	case l.model == 6 || l.model == 7: // their kvar is fixed, down to Vlowpu
		kW, response.Reactive.Low.Z = kW*b.loadFactor, b.loadFactor
	default:
		kW, kvar = kW*b.loadFactor, kvar*b.loadFactor
	}
	built := l.connect(b, strings.TrimPrefix(name, "load."), kW, kvar, response)
	if l.neutralThroughImpedance && !l.delta && built.Ports[0].To != circuit.Ground {
		b.fail("Rneut is not supported, since OpenDSS's power flow cancels it; ground the neutral through a reactor")
	}
	b.circuit.Loads = append(b.circuit.Loads, built)
}
