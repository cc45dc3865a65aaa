package pandapower

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// scaledPower reads the power of an element, or of a phase such as "_a".
func scaledPower(element row, phase string) complex128 {
	scaling := element.numberOr("scaling", 1)
	return complex(element.number("p"+phase+"_mw")*scaling, element.number("q"+phase+"_mvar")*scaling)
}

func threePhasePower(element row) complex128 {
	return scaledPower(element, "_a") + scaledPower(element, "_b") + scaledPower(element, "_c")
}

func (r *reader) draw(at int, power complex128) {
	r.out.Buses[at].LoadMW += real(power)
	r.out.Buses[at].LoadMVAr += imag(power)
}

func (r *reader) addLoads() {
	byBus := map[int][]row{}
	for load, at := range r.connected("load") {
		power := scaledPower(load, "")
		r.draw(at, power)
		r.follow(load, grid.LoadMW, at, real(power))
		r.follow(load, grid.LoadMVAr, at, imag(power))
		byBus[load.reference("bus")] = append(byBus[load.reference("bus")], load)
	}
	if r.dependentLoads && r.fault == nil {
		r.setDependence(byBus)
	}
	for load, at := range r.connected("asymmetric_load") {
		r.draw(at, threePhasePower(load))
	}
	for motor, at := range r.connected("motor") {
		mw := motor.number("pn_mech_mw") * motor.number("loading_percent") / motor.positive("efficiency_percent") * motor.numberOr("scaling", 1)
		powerFactor := motor.positive("cos_phi")
		if powerFactor > 1 {
			motor.fail("cos_phi is above 1")
		}
		r.draw(at, complex(mw, math.Abs(mw)*math.Tan(math.Acos(powerFactor))))
	}
}

// setDependence gives each bus the plain mean of its loads' shares, whatever their sizes.
func (r *reader) setDependence(byBus map[int][]row) {
	isSet := map[int]bool{}
	for _, index := range slices.Sorted(maps.Keys(byBus)) {
		loads, at := byBus[index], r.position[index]
		var mean grid.VoltageDependence
		mean.ActiveCurrent, mean.ActiveImpedance = meanShares(loads, "p")
		mean.ReactiveCurrent, mean.ReactiveImpedance = meanShares(loads, "q")
		if isSet[at] && r.out.Buses[at].Dependence != mean {
			r.warnAbout(loads, fmt.Sprintf("closed switches join bus %d to loads that depend otherwise on voltage; "+
				"pandapower takes the shares of any one of the buses, and here it is the last", index))
		}
		r.out.Buses[at].Dependence, isSet[at] = mean, true
	}
}

// meanShares reads the shares of constant current and impedance in "p" or "q".
func meanShares(loads []row, part string) (current, impedance float64) {
	for _, load := range loads {
		percent := func(kind string) float64 {
			own := "const_" + kind + "_" + part + "_percent"
			return load.numberOr(cmp.Or(load.columns[own].written, "const_"+kind+"_percent"), 0)
		}
		if percent("i")+percent("z") > 100 {
			load.fail("its shares of constant current and constant impedance add up to more than 100%")
		}
		current, impedance = current+percent("i"), impedance+percent("z")
	}
	return current / 100 / float64(len(loads)), impedance / 100 / float64(len(loads))
}

// drawAtNominal adds a constant impedance, by the power that it draws at 1 p.u.
func (r *reader) drawAtNominal(at int, mw, mvar float64) {
	r.out.Buses[at].ShuntMW += mw
	r.out.Buses[at].ShuntMVAr -= mvar
}

func (r *reader) addShunts() {
	for shunt, at := range r.connected("shunt") {
		kV := r.out.Buses[at].BaseKV
		figures, factor := shunt, math.Pow(kV/shunt.positiveOr("vn_kv", kV), 2)
		if shunt.is("step_dependency_table") {
			figures = r.tableStep(shunt, "shunt_characteristic_table", "step")
		} else {
			factor *= shunt.numberOr("step", 1)
		}
		r.drawAtNominal(at, figures.number("p_mw")*factor, figures.number("q_mvar")*factor)
	}
}

// addWards adds each ward's constant power and impedance, and an extended one's voltage source.
func (r *reader) addWards() {
	for _, table := range []string{"ward", "xward"} {
		for ward, at := range r.connected(table) {
			r.draw(at, complex(ward.number("ps_mw"), ward.number("qs_mvar")))
			r.drawAtNominal(at, ward.number("pz_mw"), ward.number("qz_mvar"))
			if table == "xward" {
				bus := end{position: at}
				source, ohms := end{position: r.addInternalBus(r.kV(bus))}, r.baseOhms(bus)
				r.addBranch(ward, grid.Branch{RPU: ward.number("r_ohm") / ohms, XPU: ward.number("x_ohm") / ohms}, bus, source)
				r.holdVoltage(ward, source.position, grid.PV, unlimited(ward.positive("vm_pu")))
			}
		}
	}
}
