package opendss

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

type generator struct {
	device
	holder circuit.VoltageHolder
}

func newGenerator(r *reader) settings {
	g := &generator{device: r.newDevice(0.9, 1.1, 0.88)}
	g.kW, g.kvar = 1000, 60
	g.holder = circuit.VoltageHolder{TargetPU: 1, MinKVAr: -120, MaxKVAr: 120}
	return g
}

func (g *generator) like(other settings) {
	o := other.(*generator)
	wiring := g.liked(&o.wiring)
	*g, g.wiring = *o, wiring
}

func (g *generator) set(property string, v value) bool {
	switch property {
	case "kw", "pf":
		numberFields{"kw": &g.kW, "pf": &g.pf}.set(property, v)
		if g.pf != 0 {
			g.kvar = g.kvarAt(g.kW)
			g.holder.MaxKVAr = 2 * g.kvar * math.Copysign(1, g.pf)
			g.holder.MinKVAr = -g.holder.MaxKVAr
		}
	case "kvar":
		g.setPower(g.kW, v.number())
	case "yearly", "daily", "duty":
		g.device.set(property, v)
		if kW, kvar, actual := actualPeak(v); actual {
			g.setPower(kW, kvar)
		}
	case "status":
		g.fixed = v.choice("variable", "fixed") == "fixed"
	case "dispvalue":
		return v.number() <= 0
	case "balanced", "usefuel":
		return !v.yes()
	default:
		return g.device.set(property, v) ||
			numberFields{"vpu": &g.holder.TargetPU, "minkvar": &g.holder.MinKVAr, "maxkvar": &g.holder.MaxKVAr}.set(property, v)
	}
	return true
}

func (g *generator) setPower(kW, kvar float64) {
	g.kW, g.kvar, g.pf, g.holder.MinKVAr, g.holder.MaxKVAr = kW, kvar, 1, -2*kvar, 2*kvar
	g.derivePowerFactor()
}

func (g *generator) build(b *builder, name string) {
	kW, kvar := g.kW, g.kvar
	if !g.fixed {
		if kW *= b.genFactor; g.model != 4 && g.model != 5 {
			kvar *= b.genFactor
		}
	}
	if g.model == voltageHoldingModel {
		if g.holder.MinKVAr > g.holder.MaxKVAr || g.delta && g.phases == 1 || g.phases > 3 {
			b.fail("model 3 needs Minkvar below Maxkvar, and three phases at most; in a delta, at least two")
		}
		g.holder.Generator, g.volts = len(b.circuit.Generators), phaseVolts(g.kV, g.phases, false)
		kvar = min(max(kvar, g.holder.MinKVAr), g.holder.MaxKVAr)
		b.circuit.VoltageHolders = append(b.circuit.VoltageHolders, g.holder)
	}
	g.supply(b, name, kW, kvar)
}
