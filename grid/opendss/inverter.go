package opendss

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

// inverter is what solar systems and storage share. Its kW and kvar are what it gives.
type inverter struct {
	device
	kVA                           float64
	byKVAr                        bool
	wantedKVAr                    float64
	mostOut, mostIn               float64 // kvar
	mostOutGiven, mostInGiven     bool
	percentCutIn, percentCutOut   float64
	percentNoVars, percentAllVars float64
	efficiency                    *table
	off                           bool

	wattPriority, pfPriority, varsFollow bool
}

func (n *inverter) set(property string, v value) bool {
	switch property {
	case "pf":
		n.byKVAr, n.pf = false, v.number()
	case "kvar":
		n.byKVAr, n.wantedKVAr = true, v.number()
	case "kva":
		if n.kVA = v.positive(); !n.mostOutGiven {
			if n.mostOut = n.kVA; !n.mostInGiven {
				n.mostIn = n.kVA
			}
		}
	case "kvarmax":
		if n.mostOut, n.mostOutGiven = math.Abs(v.number()), true; !n.mostInGiven {
			n.mostIn = n.mostOut
		}
	case "kvarmaxabs":
		n.mostIn, n.mostInGiven = math.Abs(v.number()), true
	case "effcurve":
		n.efficiency = referred[*table](v, "xycurve")
	case "wattpriority":
		n.wattPriority = v.yes()
	case "pfpriority":
		n.pfPriority = v.yes()
	case "varfollowinverter":
		n.varsFollow = v.yes()
	case "model":
		n.model = v.integer(1, 3)
	case "balanced":
		return !v.yes()
	case "controlmode":
		return v.choice("gfl", "gfm") == "gfl"
	default:
		return n.device.set(property, v) || numberFields{
			"%cutin": &n.percentCutIn, "%cutout": &n.percentCutOut, "%pminnovars": &n.percentNoVars, "%pminkvarmax": &n.percentAllVars,
		}.set(property, v)
	}
	return true
}

// switchAt turns the inverter on or off for the power that it is offered.
func (n *inverter) switchAt(kW float64) {
	percent := n.percentCutOut
	if n.off {
		percent = n.percentCutIn
	}
	n.off = kW < percent*n.kVA/100
}

// give sets the output for kW of active power, within the limits on kvar and kVA.
// Below shares of ratedKW, the reactive power is held back.
func (n *inverter) give(kW, ratedKW float64) {
	kvar := n.wantedKVAr
	if !n.byKVAr {
		kvar = n.kvarAt(kW)
	}
	most := n.mostIn
	if kvar > 0 {
		most = n.mostOut
	}
	switch percent := 100 * math.Abs(kW) / ratedKW; {
	case percent < n.percentNoVars, n.off && n.varsFollow:
		kvar = 0
	case percent < n.percentAllVars:
		kvar = math.Copysign(min(math.Abs(kvar), most*percent/n.percentAllVars), kvar)
	case math.Abs(kvar) > most || !n.byKVAr && math.Abs(kvar) > min(n.mostIn, n.mostOut):
		if n.pfPriority {
			kW *= most / math.Abs(kvar)
		}
		kvar = math.Copysign(most, kvar)
	}
	// rest returns what the rating leaves of one power beside the other.
	rest := func(power, other float64) float64 {
		return math.Copysign(math.Sqrt(max(n.kVA*n.kVA-other*other, 0)), power)
	}
	switch kVA := math.Hypot(kW, kvar); {
	case kVA <= n.kVA:
	case n.pfPriority:
		kW, kvar = kW*n.kVA/kVA, kvar*n.kVA/kVA
	case n.wattPriority:
		kW, kvar = min(kW, n.kVA), rest(kvar, kW)
	default:
		kW = rest(kW, kvar)
	}
	n.kW, n.kvar = kW, kvar
}

type solar struct {
	inverter
	peakKW, percentPeak, irradiance, temperature float64
	limitsCurrent                                bool
	byTemperature                                *table
}

func newSolar(r *reader) settings {
	return &solar{
		inverter: inverter{device: r.newDevice(0.9, 1.1, 1), kVA: 500, mostOut: 500, mostIn: 500, percentCutIn: 20, percentCutOut: 20},
		peakKW:   500, percentPeak: 100, irradiance: 1, temperature: 25,
	}
}

func (s *solar) like(other settings) {
	o, own := other.(*solar), *s
	*s = *o
	s.wiring, s.percentPeak, s.byKVAr, s.wantedKVAr = own.liked(&o.wiring), own.percentPeak, own.byKVAr, own.wantedKVAr
	s.wattPriority, s.pfPriority, s.off = own.wattPriority, own.pfPriority, own.off
}

func (s *solar) set(property string, v value) bool {
	switch property {
	case "phases":
		s.phases = v.conductors()
		s.volts = phaseVolts(s.kV, s.phases, false)
	case "limitcurrent":
		s.limitsCurrent = v.yes()
	case "p-tcurve":
		s.byTemperature = referred[*table](v, "xycurve")
	default:
		return s.inverter.set(property, v) || numberFields{
			"pmpp": &s.peakKW, "%pmpp": &s.percentPeak, "irradiance": &s.irradiance, "temperature": &s.temperature,
		}.set(property, v)
	}
	return true
}

func (s *solar) finish(r *reader) {
	kW, panelKW := 0.0, s.irradiance*s.peakKW*s.byTemperature.at(r, s.temperature)
	if s.switchAt(panelKW); !s.off {
		kW = min(panelKW*s.efficiency.at(r, panelKW/s.kVA), s.peakKW*s.percentPeak/100)
	}
	s.give(kW, s.peakKW)
}

func (s *solar) build(b *builder, name string) {
	if s.limitsCurrent && s.model == 1 {
		if s.model = currentLimitedModel; s.delta {
			b.fail("LimitCurrent is not supported in a delta")
		}
	}
	inFullSun := *s
	inFullSun.irradiance, inFullSun.off, inFullSun.percentCutOut, inFullSun.byKVAr, inFullSun.pf = 1, false, 0, false, 1
	inFullSun.finish(b.reader)
	b.circuit.SolarSystems = append(b.circuit.SolarSystems, circuit.SolarSystem{
		Generator: len(b.circuit.Generators), PeakKW: inFullSun.kW, KVA: s.kVA, Irradiance: s.irradiance,
	})
	s.supply(b, name, s.kW, s.kvar)
}
