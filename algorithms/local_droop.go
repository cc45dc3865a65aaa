package algorithms

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// droop is what inverters do today: each follows the default volt-var and
// volt-watt curves of IEEE 1547-2018, category B, on its own voltage.
var droop = Method{
	Name:    "droop",
	Summary: "local volt-var and volt-watt control, as in IEEE 1547",
	Reads:   fieldNone,
	Told:    ToldLocal,
	Run:     runDroop,
}

// voltVar is the reactive power to inject, as a share of the peak.
func voltVar(voltagePU float64) float64 {
	return 0.44 * (ramp(voltagePU, 0.98, 0.92) - ramp(voltagePU, 1.02, 1.08))
}

// voltWatt is the share of the peak to curtail.
func voltWatt(voltagePU float64) float64 { return ramp(voltagePU, 1.06, 1.10) }

// ramp is 0 as far as from, and rises to 1 at to.
func ramp(value, from, to float64) float64 { return clamp((value-from)/(to-from), 0, 1) }

func runDroop(o *Oracle, z Point, _ Settings) error {
	// Each output follows its curve with a first-order lag, which covers 90% in that time.
	const reactiveSeconds, curtailSeconds = 5, 10
	interval := cmp.Or(o.IntervalSeconds(), 1)
	reactiveGain, curtailGain := 1-math.Pow(0.1, interval/reactiveSeconds), 1-math.Pow(0.1, interval/curtailSeconds)
	if o.Structure().Regulated {
		// An inverter acts many times a second. Sampled more slowly its loop would swing, and
		// the swings would drive line-drop compensators to their last tap.
		const stableGain = 0.5
		reactiveGain, curtailGain = min(reactiveGain, stableGain), min(curtailGain, stableGain)
	}

	applied, x := o.newBatch(1), z.X
	for {
		copy(applied.points[0], x)
		if err := applied.query(0, 1); err != nil {
			return err
		}
		for _, site := range o.Sites() {
			voltagePU := applied.values[0].Measurements[site.Measurement]
			x[site.Reactive] += reactiveGain * (site.Peak*voltVar(voltagePU) - x[site.Reactive])
			x[site.Curtail] += curtailGain * (site.Peak*voltWatt(voltagePU) - x[site.Curtail])
		}
		o.Project(x)
		if err := o.Recommend(x, nil); err != nil {
			return err
		}
		if !o.unsteady() && floats.Distance(x, applied.points[0], math.Inf(1)) <= 1e-10*o.typicalWidth() {
			return nil
		}
	}
}
