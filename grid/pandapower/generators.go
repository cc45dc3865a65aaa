package pandapower

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/lazy"
)

// connected yields the elements of a table that are in service on a live bus, with its position.
func (r *reader) connected(table string) iter.Seq2[row, int] {
	return func(yield func(row, int) bool) {
		for _, element := range r.rows(table) {
			if !element.inService() {
				continue
			}
			if at := r.busAt(element, "bus"); r.out.Buses[at].Type != grid.Isolated && !yield(element, at) {
				return
			}
		}
	}
}

// holdVoltage adds a generator that makes its bus a PV or a reference bus.
func (r *reader) holdVoltage(element row, at int, kind grid.BusType, g grid.Generator) {
	bus := &r.out.Buses[at]
	if bus.Type == grid.PQ {
		bus.VmPU = g.SetpointPU
	} else if math.Abs(bus.VmPU-g.SetpointPU) > 1e-6 {
		element.fail(fmt.Sprintf("it holds bus %d at %g p.u., and another element holds it at %g", bus.ID, g.SetpointPU, bus.VmPU))
	}
	g.Bus, g.SetpointPU, bus.Type = bus.ID, bus.VmPU, max(bus.Type, kind)
	r.out.Generators = append(r.out.Generators, g)
}

func unlimited(setpointPU float64) grid.Generator {
	return grid.Generator{SetpointPU: setpointPU, MinMVAr: math.Inf(-1), MaxMVAr: math.Inf(1)}
}

// limited reads a generator whose columns have a suffix, such as "_from".
func limited(element row, suffix string, mw float64) grid.Generator {
	return grid.Generator{
		MW: mw, SetpointPU: element.positive("vm" + suffix + "_pu"),
		MinMVAr: element.numberOr("min_q"+suffix+"_mvar", math.Inf(-1)), MaxMVAr: element.numberOr("max_q"+suffix+"_mvar", math.Inf(1)),
	}
}

func (r *reader) addSources() {
	for source, at := range r.connected("ext_grid") {
		bus, angleDeg := &r.out.Buses[at], r.shiftDeg(source, "va_degree")
		if bus.Type == grid.Reference && math.Abs(bus.VaDeg-angleDeg) > 1e-6 {
			source.fail(fmt.Sprintf("it holds bus %d at %g degrees, and another holds it at %g", bus.ID, angleDeg, bus.VaDeg))
		}
		bus.VaDeg = angleDeg
		r.holdVoltage(source, at, grid.Reference, unlimited(source.positive("vm_pu")))
	}
	for gen, at := range r.connected("gen") {
		if gen.is("slack") {
			r.holdVoltage(gen, at, grid.Reference, limited(gen, "", 0))
		}
	}
	if len(r.out.Generators) == 0 {
		r.fail("the network has no source: no ext_grid, and no gen with slack, is in service")
	}
}

func (r *reader) addGenerators() {
	for gen, at := range r.connected("gen") {
		if !gen.is("slack") {
			mw := gen.number("p_mw") * gen.numberOr("scaling", 1)
			r.holdVoltage(gen, at, grid.PV, limited(gen, "", mw))
			r.follow(gen, grid.GenerationMW, at, mw)
		}
	}
	// A DC line is a generator at each end. Its losses are taken from the end that receives.
	for _, line := range r.rows("dcline") {
		if !line.inService() {
			continue
		}
		sent, sides := line.number("p_mw"), [2]string{"from", "to"}
		if sent <= 0 {
			sent, sides = -sent, [2]string{"to", "from"}
		}
		for k, mw := range [2]float64{-sent, sent*(1-line.number("loss_percent")/100) - line.number("loss_mw")} {
			if at := r.busAt(line, sides[k]+"_bus"); r.out.Buses[at].Type != grid.Isolated {
				r.holdVoltage(line, at, grid.PV, limited(line, "_"+sides[k], mw))
			}
		}
	}
}

func (r *reader) addStaticGenerators() {
	add := func(at int, power complex128) {
		r.out.Generators = append(r.out.Generators, grid.Generator{Bus: r.out.Buses[at].ID, MW: real(power), MVAr: imag(power), Static: true})
	}
	for sgen, at := range r.connected("sgen") {
		power := scaledPower(sgen, "")
		peakMW := cmp.Or(max(sgen.number("p_mw"), real(power)), sgen.numberOr("sn_mva", 0), sgen.numberOr("max_p_mw", 0))
		if isSolar(sgen) && real(power) >= 0 && peakMW > 0 && !math.IsInf(peakMW, 0) {
			r.follow(sgen, grid.PlantMW, len(r.out.Plants), real(power))
			r.out.Plants = append(r.out.Plants, grid.Plant{Name: sgen.name(), Bus: r.out.Buses[at].ID, PeakMW: peakMW, MW: real(power), MVAr: imag(power)})
		} else {
			r.follow(sgen, grid.GenerationMW, at, real(power))
			add(at, power)
		}
	}
	for sgen, at := range r.connected("asymmetric_sgen") {
		add(at, threePhasePower(sgen))
	}
	for store, at := range r.connected("storage") {
		power := -scaledPower(store, "")
		r.follow(store, grid.GenerationMW, at, real(power))
		add(at, power)
	}
}

var solarWord = lazy.Regexp(`(?i)(^|[^a-z])pv([^a-z]|$)|solar|photovolt`)

// isSolar goes by the type, or by the profile and the name where the type names no technology.
func isSolar(sgen row) bool {
	words := sgen.text("type")
	if slices.Contains([]string{"", "wye", "delta", "sgen"}, strings.ToLower(words)) {
		words = sgen.text("profile") + " " + sgen.text("name")
	}
	return solarWord().MatchString(words)
}
