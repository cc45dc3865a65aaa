// Package cigre holds the European medium- and low-voltage benchmark networks of
// CIGRE Task Force C6.04.02, "Benchmark Systems for Network Integration of Renewable
// and Distributed Energy Resources", Technical Brochure 575, 2014.
//
// They are the balanced equivalents that pandapower uses, with its numbers for the
// buses and the elements, and its ratings of the lines.
package cigre

import (
	"fmt"
	"math"

	"github.com/zogrid/zogrid/grid"
)

// conductor is a kind of line, by the kilometre.
type conductor struct{ ohmsR, ohmsX, nanofarads, amperes float64 }

// builder adds elements to a network whose source is bus 0.
type builder struct {
	*grid.Network
	lines, transformers int
}

func newBuilder(name string, baseMVA float64, source grid.Bus) *builder {
	source.Type = grid.Reference
	return &builder{Network: &grid.Network{
		Name: name, BaseMVA: baseMVA, Buses: []grid.Bus{source},
		Generators: []grid.Generator{{SetpointPU: source.VmPU, MinMVAr: math.Inf(-1), MaxMVAr: math.Inf(1)}},
	}}
}

// lagDeg is the shift of every transformer, and so the angle at which the buses behind them start.
const lagDeg = 30

func (b *builder) addBus(id int, name string, kV float64) {
	b.Buses = append(b.Buses, grid.Bus{ID: id, Name: name, Type: grid.PQ, VmPU: 1, VaDeg: -lagDeg, BaseKV: kV})
}

func (b *builder) addLine(from, to int, km float64, c conductor) *grid.Branch {
	const hertz = 50
	kV := b.Buses[len(b.Buses)-1].BaseKV // all lines are at one voltage
	baseOhms := kV * kV / b.BaseMVA
	b.Branches = append(b.Branches, grid.Branch{
		Name: fmt.Sprint("line.", b.lines), From: from, To: to, Rating: grid.CurrentRating(c.amperes, kV),
		RPU: c.ohmsR * km / baseOhms, XPU: c.ohmsX * km / baseOhms, ChargingPU: 2 * math.Pi * hertz * c.nanofarads * 1e-9 * km * baseOhms,
	})
	b.lines++
	return &b.Branches[len(b.Branches)-1]
}

// addTransformer feeds a bus from the source. Its impedance is in per cent on its own rating.
func (b *builder) addTransformer(to int, mva, percentR, percentX float64) {
	b.Branches = append(b.Branches, grid.Branch{
		Name: fmt.Sprint("trafo.", b.transformers), To: to, ShiftDeg: lagDeg,
		RPU: percentR / 100 * b.BaseMVA / mva, XPU: percentX / 100 * b.BaseMVA / mva,
		Rating: grid.Rating{FromMVA: mva, ToMVA: mva, OfCurrent: true},
	})
	b.transformers++
}

func addLoad(bus *grid.Bus, kVA, powerFactor float64) {
	bus.LoadMW += kVA / 1000 * powerFactor
	bus.LoadMVAr += kVA / 1000 * math.Sqrt(1-powerFactor*powerFactor)
}
