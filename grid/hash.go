package grid

import (
	"crypto/sha256"
	"fmt"
)

// Hash identifies the electrical data, whatever the network is called and
// however its file was laid out. Figures count to 12 digits, so that the last
// bit of a unit conversion does not tell two processors apart.
func (n *Network) Hash() string {
	// Stored results hold this hash: fields are listed one by one so that a
	// new field cannot change it, and one that most networks leave unset counts only if set.
	text := fmt.Appendf(nil, "base %.12g\n", n.BaseMVA)
	for _, b := range n.Buses {
		text = fmt.Appendf(text, "bus %d %d %.12g\n", b.ID, b.Type,
			[]float64{b.LoadMW, b.LoadMVAr, b.ShuntMW, b.ShuntMVAr, b.VmPU, b.VaDeg})
		if d := b.Dependence; d != (VoltageDependence{}) {
			text = fmt.Appendf(text, "depends %.12g\n", []float64{d.ActiveCurrent, d.ActiveImpedance, d.ReactiveCurrent, d.ReactiveImpedance})
		}
	}
	for _, b := range n.Branches {
		text = fmt.Appendf(text, "branch %d %d %t %.12g\n", b.From, b.To, b.OutOfService,
			[]float64{b.RPU, b.XPU, b.ChargingPU, b.Ratio, b.ShiftDeg})
		if b.FromShuntPU != 0 || b.ToShuntPU != 0 || b.HangsFrom != NeitherEnd {
			text = fmt.Appendf(text, "ends %d %.12g %.12g\n", b.HangsFrom, b.FromShuntPU, b.ToShuntPU)
		}
	}
	for _, g := range n.Generators {
		text = fmt.Appendf(text, "generator %d %t %.12g\n", g.Bus, g.OutOfService,
			[]float64{g.MW, g.MVAr, g.MinMVAr, g.MaxMVAr, g.SetpointPU})
		if g.Static {
			text = append(text, "static\n"...)
		}
	}
	for _, p := range n.Plants {
		text = fmt.Appendf(text, "plant %d %.12g %.12g\n", p.Bus, p.MW, p.MVAr)
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// EquipmentHash identifies the ratings and the plants' peaks. They do not change
// a power flow, so [Network.Hash] leaves them out.
func (n *Network) EquipmentHash() string {
	var text []byte
	for i, b := range n.Branches {
		if r := b.Rating; r.IsStated() {
			text = fmt.Appendf(text, "rating %d %t %.12g %.12g\n", i, r.OfCurrent, r.FromMVA, r.ToMVA)
		}
	}
	for _, p := range n.Plants {
		text = fmt.Appendf(text, "plant %d %.12g\n", p.Bus, p.PeakMW)
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))
}
