package threephase

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

// nominalVolts returns the nominal voltage across each of the phases, which must be those of the
// loads. It overwrites the network's voltages and matrix.
//
// The nameplates tell what lies between two terminals: with no load, neutral taps and
// sources at 1 p.u., it is a bus's voltage to neutral, or √3 or, in a split phase, 2 times that.
func (n *network) nominalVolts(phases []phase) []float64 {
	own, atNameplate := *n, *n.circuit
	atNameplate.Elements = slices.Clone(atNameplate.Elements)
	for i := range atNameplate.Elements {
		if e := &atNameplate.Elements[i]; e.Kind == circuit.Source && e.SourcePU > 0 {
			e.Couplings = slices.Clone(e.Couplings)
			e.Couplings[0].Volts = slices.Clone(e.Couplings[0].Volts)
			for k, volts := range e.Couplings[0].Volts {
				e.Couplings[0].Volts[k] = scale(volts, 1/e.SourcePU)
			}
		}
	}
	n.circuit, n.taps = &atNameplate, slices.Repeat([]float64{1}, len(n.taps))
	n.solveUnloaded(phases)
	n.circuit, n.settings = own.circuit, own.settings

	var nominal []float64
	for _, load := range n.circuit.Loads {
		basesKV := n.circuit.BasesKV
		if given := n.circuit.Buses[load.Bus].BaseKV; given > 0 {
			basesKV = []float64{given}
		}
		for range load.Ports {
			p := phases[len(nominal)]
			nominal = append(nominal, nearestNominal(basesKV, n.voltage[p.from], n.voltage[p.to]))
		}
	}
	return nominal
}

// nearestNominal keeps the nameplates' own voltage if no base is near it.
func nearestNominal(basesKV []float64, from, to complex128) float64 {
	const farthest = 0.07 // half the way from √3 to 2
	volts := magnitude(from - to)
	toNeutral := math.Sqrt(3) * max(magnitude(from), magnitude(to))
	// The bus's own base comes first, so that a meter agrees with the power flow's table.
	for _, bases := range [][]float64{{nearestBase(basesKV, toNeutral/1000)}, basesKV} {
		best, gap := volts, farthest
		for _, kV := range bases {
			for _, times := range [...]float64{1 / math.Sqrt(3), 1, 2 / math.Sqrt(3)} {
				if off := math.Abs(volts/(1000*kV*times) - 1); off < gap {
					best, gap = 1000*kV*times, off
				}
			}
		}
		if gap < farthest {
			return best
		}
	}
	return volts
}
