package opendss

import (
	"math"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

type capacitorControl struct {
	wiring
	circuit.CapacitorControl
	capacitor, watched *object
	pfOn, pfOff        float64
	percentLeastKVAr   float64
}

func newCapacitorControl(r *reader) settings {
	return &capacitorControl{wiring: r.newWiring(), pfOn: 0.95, pfOff: 1.05, percentLeastKVAr: 50, CapacitorControl: circuit.CapacitorControl{
		On: 300, Off: 200, PTRatio: 60, CTRatio: 60, MinVolts: 115, MaxVolts: 126, OnDelaySeconds: 15, OffDelaySeconds: 15, RecloseDelaySeconds: 300,
	}}
}

func (c *capacitorControl) like(other settings) {
	own := *c
	*c = *other.(*capacitorControl)
	c.wiring, c.MinVolts, c.MaxVolts = own.wiring, own.MinVolts, own.MaxVolts
	c.OnDelaySeconds, c.OffDelaySeconds, c.RecloseDelaySeconds = own.OnDelaySeconds, own.OffDelaySeconds, own.RecloseDelaySeconds
}

var signals = map[string]circuit.Signal{
	"current": circuit.Current, "volt": circuit.Voltage, "kvar": circuit.ReactivePower, "time": circuit.TimeOfDay,
	"pf": circuit.PowerFactor, "powerfactor": circuit.PowerFactor,
}

func (c *capacitorControl) set(property string, v value) bool {
	switch property {
	case "capacitor":
		c.capacitor = v.r.find("capacitor", strings.TrimPrefix(v.lower(), "capacitor."))
	case "element":
		c.watched = v.r.named(v.lower())
	case "terminal":
		c.Terminal = v.integer(1, mostWindings) - 1
	case "type":
		c.Signal, c.pfOn, c.pfOff = signals[v.choice("current", "volt", "kvar", "time", "pf", "powerfactor")], 0.95, 1.05
	case "onsetting":
		c.On, c.pfOn = v.number(), math.Mod(2+v.number(), 2)
	case "offsetting":
		c.Off, c.pfOff = v.number(), math.Mod(2+v.number(), 2)
	case "ptratio":
		c.PTRatio = v.positive()
	case "ctratio":
		c.CTRatio = v.positive()
	case "ptphase":
		c.PTPhase = v.phaseChoice()
	case "ctphase":
		c.CTPhase = v.phaseChoice()
	case "voltoverride":
		c.Override = v.yes()
	case "vbus":
		c.buses[0] = v.lower()
	default:
		return c.wiring.set(property, v) || numberFields{
			"delay": &c.OnDelaySeconds, "delayoff": &c.OffDelaySeconds, "deadtime": &c.RecloseDelaySeconds,
			"vmin": &c.MinVolts, "vmax": &c.MaxVolts, "pctminkvar": &c.percentLeastKVAr,
		}.set(property, v)
	}
	return true
}

// finish closes the capacitor's switch, as OpenDSS does whenever its control is edited.
func (c *capacitorControl) finish(r *reader) {
	if c.capacitor != nil {
		r.setContact(c.capacitor, contact{terminal: 1}, false)
	}
}

func (c *capacitorControl) build(b *builder, name string) {
	if !b.controlsAct() {
		return
	}
	built := c.CapacitorControl
	if c.Signal == circuit.TimeOfDay {
		// A time switch looks at its element only for the voltage that overrides it.
		if built.Terminal = 0; !c.Override || c.watched == nil {
			c.watched = c.capacitor
		}
	}
	if c.capacitor == nil || c.watched == nil {
		b.fail("it needs a capacitor and an element")
		return
	}
	bank := c.capacitor.settings.(*capacitor)
	if bank.disabled {
		return
	}
	watched, ok := b.elements[c.watched.fullName()]
	if !ok {
		b.fail("it watches %s, which is not a line, transformer, reactor, capacitor or source in service", c.watched.fullName())
		return
	}
	e := &b.circuit.Elements[watched]
	if built.Terminal >= len(e.Nodes)/e.Conductors || max(c.PTPhase, c.CTPhase) >= e.Phases || c.Signal == circuit.Current && c.CTPhase >= bank.phases {
		b.fail("%s does not have its terminal or phase", e.Name)
	}
	if c.Override && c.buses[0] != "" {
		b.fail("VBus is not supported")
	}
	if built.StartsOpen = bank.switchedOff(); len(bank.opened) > 0 && !built.StartsOpen {
		b.fail("its capacitor is opened in part, or has several steps and is opened, which is not supported")
	}
	built.Name, built.Capacitor, built.Watched = name, b.elements[c.capacitor.fullName()], watched
	built.LineToLine, built.Hour = bank.delta, math.Mod(b.hour, 24)
	if c.Signal == circuit.PowerFactor {
		kvar := 0.0
		for _, step := range bank.steps {
			kvar += step.kvar
		}
		built.On, built.Off = c.pfOn, c.pfOff
		built.FirstStepKVAr, built.NextStepKVAr = kvar*c.percentLeastKVAr/100, kvar/float64(len(bank.steps))/2
	}
	b.circuit.CapacitorControls = append(b.circuit.CapacitorControls, built)
}
