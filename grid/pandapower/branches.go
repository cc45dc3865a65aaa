package pandapower

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// closedSwitchPU is the reactance of a switch that has to be a branch.
const closedSwitchPU = 1e-9

func isFinite(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) }

// end is where a branch meets a bus.
type end struct {
	position int
	open     bool
	dropped  bool // its opening takes the whole branch out
}

// ends finds an element's buses, and its open switches.
func (r *reader) ends(element row, columns ...string) (ends []end) {
	for _, column := range columns {
		ends = append(ends, end{position: r.busAt(element, column)})
	}
	for _, s := range r.openEnds[element.name()] {
		at := slices.IndexFunc(columns, func(column string) bool { return element.reference(column) == s.reference("bus") })
		if at < 0 {
			s.fail(fmt.Sprintf("it is at bus %s, which is no end of %s", s.text("bus"), element))
			break
		}
		ends[at].open, ends[at].dropped = true, r.dropOpenBranches
	}
	return ends
}

func (r *reader) kV(at end) float64 { return r.out.Buses[at.position].BaseKV }

// eachBranch converts a table's rows. An element that is out of service is kept, so that
// it can be closed, unless its figures are unfit.
func (r *reader) eachBranch(table string, add func(row)) {
	for _, element := range r.rows(table) {
		buses, branches := len(r.out.Buses), len(r.out.Branches)
		if !element.inService() {
			element.fault = new(error)
		}
		if add(element); *element.fault != nil {
			r.out.Buses, r.out.Branches = r.out.Buses[:buses], r.out.Branches[:branches]
		}
	}
}

func (r *reader) addBranch(element row, b grid.Branch, from, to end) {
	switch z := complex(b.RPU, b.XPU); {
	case z == 0:
		element.fail("it has no impedance: join its buses by a closed switch instead")
	case !isFinite(z + b.FromShuntPU + b.ToShuntPU + complex(b.ChargingPU+b.Ratio+b.ShiftDeg, b.Rating.FromMVA+b.Rating.ToMVA)):
		element.fail("its figures give an impedance, a ratio or a rating that is not finite")
	}
	b.Name, b.From, b.To = element.name(), r.out.Buses[from.position].ID, r.out.Buses[to.position].ID
	b.OutOfService = !element.inService() || from.open || to.open
	if element.inService() && from.open != to.open && !from.dropped && !to.dropped {
		if b.HangsFrom = grid.FromEnd; from.open {
			b.HangsFrom = grid.ToEnd
		}
	}
	if b.From == b.To && !b.OutOfService { // closed switches bridge it
		b.To = r.out.Buses[r.addInternalBus(r.kV(to))].ID
		r.out.Branches = append(r.out.Branches, grid.Branch{Name: b.Name, From: b.To, To: b.From, XPU: closedSwitchPU})
	}
	r.out.Branches = append(r.out.Branches, b)
}

func (r *reader) baseOhms(at end) float64 { return r.kV(at) * r.kV(at) / r.out.BaseMVA }

// currentRating is none if the limit is not a positive, finite number.
func (r *reader) currentRating(kA float64, from, to end) grid.Rating {
	if !(kA > 0) || math.IsInf(kA, 0) {
		return grid.Rating{}
	}
	return grid.Rating{FromMVA: math.Sqrt(3) * kA * r.kV(from), ToMVA: math.Sqrt(3) * kA * r.kV(to), OfCurrent: true}
}

func (r *reader) addLines() {
	r.eachBranch("line", func(line row) {
		ends := r.ends(line, "from_bus", "to_bus")
		for i, at := range ends {
			// Unlike a transformer, a line to a bus that is out of service still charges.
			ends[i].open = at.open || r.out.Buses[at.position].Type == grid.Isolated
		}
		km, parallel, baseOhms := line.number("length_km"), line.positiveOr("parallel", 1), r.baseOhms(ends[0])
		if km < 0 {
			line.fail("length_km is negative")
		}
		ohms := line.number("r_ohm_per_km")
		if r.lineTemperature {
			ohms *= 1 + line.numberOr("alpha", 0.004)*(line.number("temperature_degree_celsius")-20)
		}
		series, across := km/parallel/baseOhms, km*parallel*baseOhms
		leakage := complex(line.numberOr("g_us_per_km", 0)*1e-6*across/2, 0)
		r.addBranch(line, grid.Branch{
			RPU: ohms * series, XPU: line.number("x_ohm_per_km") * series,
			ChargingPU: 2 * math.Pi * r.hertz * line.number("c_nf_per_km") * 1e-9 * across, FromShuntPU: leakage, ToShuntPU: leakage,
			Rating: r.currentRating(line.numberOr("max_i_ka", 0)*line.numberOr("df", 1)*parallel, ends[0], ends[1]),
		}, ends[0], ends[1])
	})
}

func (r *reader) addImpedances() {
	r.eachBranch("impedance", func(element row) {
		ends, share := r.ends(element, "from_bus", "to_bus"), element.positive("sn_mva")/r.out.BaseMVA
		forward := complex(element.number("rft_pu"), element.number("xft_pu"))
		back := complex(element.number("rtf_pu"), element.number("xtf_pu"))
		if cmplx.Abs(forward-back) > 1e-9*cmplx.Abs(forward) {
			element.fail("it differs between its two directions (rft_pu, xft_pu and rtf_pu, xtf_pu), which is not supported")
		}
		r.addBranch(element, grid.Branch{
			RPU: real(forward) / share, XPU: imag(forward) / share,
			FromShuntPU: complex(element.numberOr("gf_pu", 0)*share, element.numberOr("bf_pu", 0)*share),
			ToShuntPU:   complex(element.numberOr("gt_pu", 0)*share, element.numberOr("bt_pu", 0)*share),
		}, ends[0], ends[1])
	})
}

// addSwitches adds the switches between buses that have an impedance, or that are open and could be closed.
func (r *reader) addSwitches() {
	for _, s := range r.rows("switch") {
		if s.text("et") != "b" {
			continue
		}
		ends, ohms := r.ends(s, "bus", "element"), s.numberOr("z_ohm", 0)
		if ends[0] == ends[1] || !(ohms > 0) && (s.is("closed") || r.kV(ends[0]) != r.kV(ends[1])) {
			continue
		}
		b := grid.Branch{XPU: closedSwitchPU}
		if ohms > 0 {
			b.XPU = ohms / r.baseOhms(ends[0]) / math.Hypot(1, r.switchRX)
			b.RPU, b.Rating = b.XPU*r.switchRX, r.currentRating(s.numberOr("in_ka", 0), ends[0], ends[1])
		}
		ends[0].open, ends[1].open = !s.is("closed"), !s.is("closed")
		r.addBranch(s, b, ends[0], ends[1])
	}
}
