package pandapower

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/zogrid/zogrid/grid"
)

// windings is a two-winding transformer, or one leg of a three-winding one.
type windings struct {
	mva            float64
	highKV, lowKV  float64    // rated, and then moved by the taps
	impedance      complex128 // per unit of its own rating
	magnetisingMVA complex128 // as an admittance
	highShare      complex128 // of the resistance and of the reactance, before the magnetising branch
	shiftDeg       float64
}

// tap multiplies the rated voltage of one side by a complex factor.
func (w *windings) tap(high bool, factor complex128) {
	size, turnDeg := cmplx.Abs(factor), cmplx.Phase(factor)*180/math.Pi
	if high {
		w.highKV, w.shiftDeg = w.highKV*size, w.shiftDeg+turnDeg
	} else {
		w.lowKV, w.shiftDeg = w.lowKV*size, w.shiftDeg-turnDeg
	}
}

// branch turns the T of two leakage impedances round the magnetising branch into a pi.
func (r *reader) branch(w windings, high, low end) grid.Branch {
	toBase := complex(math.Pow(w.lowKV/r.kV(low), 2)*r.out.BaseMVA, 0)
	z, y := w.impedance*toBase/complex(w.mva, 0), w.magnetisingMVA/toBase
	b := grid.Branch{Ratio: w.highKV / w.lowKV * r.kV(low) / r.kV(high), ShiftDeg: w.shiftDeg, FromShuntPU: y / 2, ToShuntPU: y / 2}
	if !r.piModel && y != 0 {
		before := complex(real(z)*real(w.highShare), imag(z)*imag(w.highShare))
		after := z - before
		z += before * after * y
		b.FromShuntPU, b.ToShuntPU = after*y/z, before*y/z
	}
	b.RPU, b.XPU = real(z), imag(z)
	return b
}

// ratedMVA is a winding's limit at the nominal voltage of its bus.
func (r *reader) ratedMVA(mva, ratedKV float64, at end) float64 {
	if r.powerLoading {
		return mva
	}
	return mva * r.kV(at) / ratedKV
}

func (r *reader) shiftDeg(element row, column string) float64 {
	if !r.angles {
		return 0
	}
	return element.numberOr(column, 0)
}

// shortCircuit reads the impedance that two columns give in per cent, at the present tap.
func (r *reader) shortCircuit(element row, side string) complex128 {
	total, resistive := r.atTap(element, "vk"+side+"_percent")/100, r.atTap(element, "vkr"+side+"_percent")/100
	if math.Abs(resistive) > math.Abs(total) {
		element.fail(fmt.Sprintf("vkr%s_percent is larger than vk%[1]s_percent", side))
	}
	return complex(resistive, math.Copysign(math.Sqrt(total*total-resistive*resistive), total))
}

func magnetising(element row, mva float64) complex128 {
	ironMW, totalMVA := element.number("pfe_kw")/1000, element.number("i0_percent")/100*mva
	return complex(ironMW, -math.Sqrt(max(0, totalMVA*totalMVA-ironMW*ironMW)))
}

func (r *reader) addTransformers() {
	r.eachBranch("trafo", func(t row) {
		ends, parallel := r.ends(t, "hv_bus", "lv_bus"), t.positiveOr("parallel", 1)
		w := windings{
			mva: t.positive("sn_mva") * parallel, highKV: t.positive("vn_hv_kv"), lowKV: t.positive("vn_lv_kv"),
			impedance: r.shortCircuit(t, ""), magnetisingMVA: magnetising(t, t.number("sn_mva")) * complex(parallel, 0),
			highShare: complex(t.numberOr("leakage_resistance_ratio_hv", 0.5), t.numberOr("leakage_reactance_ratio_hv", 0.5)),
			shiftDeg:  r.shiftDeg(t, "shift_degree"),
		}
		limit := w.mva * t.positiveOr("df", 1)
		rating := grid.Rating{FromMVA: r.ratedMVA(limit, w.highKV, ends[0]), ToMVA: r.ratedMVA(limit, w.lowKV, ends[1]), OfCurrent: !r.powerLoading}
		for _, changer := range []string{"tap", "tap2"} {
			if side := t.text(changer + "_side"); side == "hv" || side == "lv" {
				w.tap(side == "hv", r.tapFactor(t, changer))
			}
		}
		b := r.branch(w, ends[0], ends[1])
		b.Rating = rating
		r.addBranch(t, b, ends[0], ends[1])
	})
}

// addThreeWindings makes a star of each, with an internal bus at the high voltage.
func (r *reader) addThreeWindings() {
	sides := [3]string{"hv", "mv", "lv"}
	r.eachBranch("trafo3w", func(t row) {
		ends, highKV := r.ends(t, "hv_bus", "mv_bus", "lv_bus"), t.positive("vn_hv_kv")
		star := end{position: r.addInternalBus(r.kV(ends[0]))}
		var mva [3]float64
		for k, side := range sides {
			mva[k] = t.positive("sn_" + side + "_mva")
		}
		// Each side's figure is the impedance to the next side, on the smaller of their ratings.
		var toNext [3]complex128
		for k, side := range sides {
			toNext[k] = r.shortCircuit(t, "_"+side) / complex(min(mva[k], mva[(k+1)%3]), 0)
		}
		ironSide := r.ironSide
		if t.has("loss_side") {
			ironSide = t.text("loss_side")
		}
		if r.ironSide == "star" && t.inService() {
			bus, y := &r.out.Buses[star.position], magnetising(t, mva[0])*complex(math.Pow(r.kV(star)/highKV, 2), 0)
			bus.ShuntMW, bus.ShuntMVAr = real(y), imag(y)
		}
		for k, side := range sides {
			leg := windings{
				mva: mva[k], highKV: highKV, lowKV: t.positive("vn_" + side + "_kv"), highShare: 0.5 + 0.5i,
				impedance: (toNext[k] + toNext[(k+2)%3] - toNext[(k+1)%3]) * complex(mva[k]/2, 0),
				shiftDeg:  r.shiftDeg(t, "shift_"+side+"_degree"),
			}
			if side == ironSide {
				leg.magnetisingMVA = magnetising(t, mva[k])
			}
			limit, high, low := r.ratedMVA(mva[k], leg.lowKV, ends[k]), star, ends[k]
			rating := grid.Rating{ToMVA: limit, OfCurrent: !r.powerLoading}
			if side == "hv" {
				high, low, rating.FromMVA, rating.ToMVA = ends[k], star, limit, 0
			}
			if t.text("tap_side") == side {
				r.tapLeg(t, &leg, side == "hv")
			}
			b := r.branch(leg, high, low)
			b.Rating = rating
			r.addBranch(t, b, high, low)
		}
	})
}

// tapLeg applies a tap at the leg's terminal, or its inverse at the star point.
func (r *reader) tapLeg(t row, leg *windings, terminalIsHigh bool) {
	switch factor := r.tapFactor(t, "tap"); {
	case !t.is("tap_at_star_point"):
		leg.tap(terminalIsHigh, factor)
	case factor != 1 && t.has("tap_step_degree") && t.cell("tap_step_degree").isNull() && !t.is("tap_dependency_table"):
		r.warnAbout([]row{t}, "as in pandapower 3.3, a tap at the star point has no effect while tap_step_degree is empty: set that to 0")
	default:
		leg.tap(!terminalIsHigh, 1/factor)
	}
}
