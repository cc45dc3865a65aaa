package opendss

import (
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

type regulator struct {
	wiring
	circuit.Regulator
	transformer *object
}

func newRegulator(r *reader) settings {
	band := circuit.Band{Volts: 120, WidthVolts: 3}
	return &regulator{wiring: r.newWiring(), Regulator: circuit.Regulator{
		PTRatio: 60, RemotePTRatio: 60, CTAmps: 300, MostSteps: 16, Forward: band, Reverse: band, RemoteNode: circuit.Ground,
		DelaySeconds: 15, TapDelaySeconds: 2, ReverseDelaySeconds: 60, ReverseKW: 100,
	}}
}

func (g *regulator) like(other settings) {
	limit := g.LimitVolts
	*g = *other.(*regulator)
	g.LimitVolts, g.disabled, g.opened = limit, false, nil
}

// phaseChoice reads a phase's number, or how to choose among the phases.
func (v value) phaseChoice() int {
	if _, isNumber := parseNumber(v.text); isNumber {
		return v.conductors() - 1
	}
	return map[string]int{"max": circuit.HighestPhase, "min": circuit.LowestPhase, "avg": circuit.AveragePhase}[v.choice("max", "min", "avg")]
}

func (g *regulator) set(property string, v value) bool {
	switch property {
	case "transformer":
		g.transformer = v.r.find("transformer", strings.TrimPrefix(v.lower(), "transformer."))
	case "winding":
		g.Winding = v.integer(1, mostWindings) - 1
		g.TapWinding = g.Winding
	case "tapwinding":
		g.TapWinding = v.integer(1, mostWindings) - 1
	case "ptratio":
		g.PTRatio, g.RemotePTRatio = v.positive(), v.positive()
	case "ptphase":
		g.Phase = v.phaseChoice()
		return g.Phase != circuit.AveragePhase
	case "r":
		g.Forward.DropVolts = complex(v.number(), imag(g.Forward.DropVolts))
	case "x":
		g.Forward.DropVolts = complex(real(g.Forward.DropVolts), v.number())
	case "revr":
		g.Reverse.DropVolts = complex(v.number(), imag(g.Reverse.DropVolts))
	case "revx":
		g.Reverse.DropVolts = complex(real(g.Reverse.DropVolts), v.number())
	case "bus":
		g.buses[0] = v.lower()
	case "maxtapchange":
		g.MostSteps = v.integer(0, 1_000_000)
	case "tapnum":
		if t := g.controlled(v.r); t != nil {
			w := &t.windings[g.TapWinding]
			w.tap = min(max((w.minTap+w.maxTap)/2+float64(v.integer(-1_000_000, 1_000_000))*w.tapStep(), w.minTap), w.maxTap)
		}
	case "reversible", "revneutral", "cogen", "inversetime":
		*map[string]*bool{"reversible": &g.Reversible, "revneutral": &g.ReverseToNeutral, "cogen": &g.Cogeneration, "inversetime": &g.InverseTime}[property] = v.yes()
	default:
		return g.wiring.set(property, v) || numberFields{
			"vreg": &g.Forward.Volts, "band": &g.Forward.WidthVolts, "ldc_z": &g.Forward.DropMagnitudeVolts,
			"revvreg": &g.Reverse.Volts, "revband": &g.Reverse.WidthVolts, "rev_z": &g.Reverse.DropMagnitudeVolts,
			"ctprim": &g.CTAmps, "vlimit": &g.LimitVolts, "remoteptratio": &g.RemotePTRatio, "revthreshold": &g.ReverseKW,
			"delay": &g.DelaySeconds, "tapdelay": &g.TapDelaySeconds, "revdelay": &g.ReverseDelaySeconds,
		}.set(property, v)
	}
	return true
}

// controlled returns the transformer, or fails and returns nil.
func (g *regulator) controlled(r *reader) *transformer {
	if g.transformer == nil {
		r.fail("it has no transformer")
		return nil
	}
	t := g.transformer.settings.(*transformer)
	if last := max(g.Winding, g.TapWinding); last >= len(t.windings) {
		r.fail("%s has no winding %d", g.transformer.fullName(), last+1)
		return nil
	}
	if w := t.windings[g.TapWinding]; w.taps == 0 || w.minTap <= 0 || w.maxTap <= w.minTap {
		r.fail("%s has no range of taps", g.transformer.fullName())
		return nil
	}
	return t
}

func (g *regulator) build(b *builder, name string) {
	if !b.controlsAct() {
		return
	}
	t := g.controlled(b.reader)
	if t == nil || t.disabled {
		return
	}
	built, w := g.Regulator, t.windings[g.TapWinding]
	built.Name, built.Transformer, built.RatedVolts = name, b.elements[g.transformer.fullName()], t.coilVolts(g.Winding)
	built.MinTap, built.MaxTap, built.TapStep = w.minTap, w.maxTap, w.tapStep()
	if built.Phase >= t.phases {
		built.Phase = 0
	}
	if g.buses[0] != "" {
		known := len(b.circuit.Nodes)
		_, nodes := b.terminal(&g.wiring, 0, 1)
		if built.RemoteNode = nodes[0]; nodes[0] >= known || nodes[0] == circuit.Ground || t.windings[g.Winding].delta || built.Phase > 0 {
			b.fail("bus=%s must be a node of the circuit, and is supported for the first phase of a wye winding", g.buses[0])
		}
	}
	if g.CTAmps <= 0 && (g.Forward.DropVolts != 0 || g.Forward.DropMagnitudeVolts != 0) || g.RemotePTRatio <= 0 {
		b.fail("CTPrim and RemotePTRatio must be positive")
	}
	b.circuit.Regulators = append(b.circuit.Regulators, built)
}
