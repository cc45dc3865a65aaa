package pandapower

import (
	"math"
	"slices"
)

// options are the choices of runpp that a file can store in user_pf_options.
type options struct {
	angles, dependentLoads bool
	piModel, powerLoading  bool // of transformers
	ironSide               string
	switchRX               float64
	dropOpenBranches       bool
	lineTemperature        bool
}

func (r *reader) readOptions() {
	stored := r.net["user_pf_options"].members()
	choice := func(name string, choices ...string) string {
		chosen := stored[name].contents().text()
		if number, ok := stored[name].number(); ok && (number == 0 || number == 1) {
			chosen = map[float64]string{0: "false", 1: "true"}[number]
		}
		if chosen == "" {
			return choices[0]
		}
		if !slices.Contains(choices, chosen) {
			r.fail("user_pf_options: %s = %.40s is not supported: remove it from net.user_pf_options", name, chosen)
		}
		return chosen
	}
	choice("ac", "true")
	choice("distributed_slack", "false")
	choice("tdpf", "false")
	if choice("enforce_q_lims", "false", "true") == "true" && slices.ContainsFunc(r.rows("gen"), hasReactiveLimit) {
		r.fail("user_pf_options: enforce_q_lims is not supported in a file: remove it from net.user_pf_options, and give pf -q-limits")
	}
	angles := choice("calculate_voltage_angles", "true", "false", "auto")
	r.options = options{
		angles:           angles == "true" || angles == "auto" && r.hasHighVoltageLines(),
		dependentLoads:   choice("voltage_depend_loads", "true", "false") == "true",
		piModel:          choice("trafo_model", "t", "pi") == "pi",
		powerLoading:     choice("trafo_loading", "current", "power") == "power",
		ironSide:         choice("trafo3w_losses", "hv", "mv", "lv", "star"),
		dropOpenBranches: choice("neglect_open_switch_branches", "false", "true") == "true",
		lineTemperature:  choice("consider_line_temperature", "false", "true") == "true",
		switchRX:         2,
	}
	if ratio, ok := stored["switch_rx_ratio"].number(); !ok {
		r.fail("user_pf_options: switch_rx_ratio is not a number")
	} else if !math.IsNaN(ratio) {
		r.switchRX = ratio
	}
}

func hasReactiveLimit(gen row) bool {
	return gen.inService() && (!gen.cell("min_q_mvar").isNull() || !gen.cell("max_q_mvar").isNull())
}

// hasHighVoltageLines reports a bus above 70 kV at which one line starts and another ends.
func (r *reader) hasHighVoltageLines() bool {
	starts := map[int]bool{}
	for _, line := range r.rows("line") {
		starts[line.reference("from_bus")] = true
	}
	return slices.ContainsFunc(r.rows("line"), func(line row) bool {
		bus, found := byIndex(r.rows("bus"), line.reference("to_bus"))
		return found && starts[bus.index] && bus.number("vn_kv") > 70
	})
}
