package powerflow

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid"
)

const ohmsAdvice = "divide them by kV²/baseMVA, as with `mpc.branch(:, 3:4) = mpc.branch(:, 3:4) / %s` in a case file"

// unitSlip is a guess at which figures were never converted.
type unitSlip struct {
	perMW float64 // 1, or how many of the loads' unit make a MW
	ohms  bool
}

// unitCause names the unconverted units that would explain why a network has no
// solution, or a very low one. It returns "" if there are none: a guess counts
// only if the figures are implausible as they stand, and solve well once mended.
func unitCause(net *grid.Network) string {
	const healthyPU = 0.75
	hopeless := lowestVoltage(unitSlip{perMW: 20}.mend(net)) == 0
	hugeLoads, hugeImpedances := hasHugeLoads(net), hasHugeImpedances(net)
	var slips []unitSlip
	if hugeLoads && hugeImpedances {
		slips = []unitSlip{{1e3, true}}
	}
	if hugeImpedances {
		slips = append(slips, unitSlip{1, true})
	}
	if hugeLoads || hopeless {
		slips = append(slips, unitSlip{1e3, false}, unitSlip{1e3, true}, unitSlip{1e6, false}, unitSlip{1e6, true})
	}
	for _, slip := range slips {
		if lowest := lowestVoltage(slip.mend(net)); lowest > healthyPU {
			return slip.describe(net, lowest)
		}
	}
	if hopeless {
		return "not even a twentieth of the load can be carried: check that the loads are in MW, not kW, the impedances in p.u., not ohms, and the base voltage right"
	}
	return ""
}

// lowestVoltage is 0 if there is no solution.
func lowestVoltage(net *grid.Network) float64 {
	s, err := New(net, Options{})
	if err != nil || s.Solve() != nil {
		return 0
	}
	return magnitude(s.voltage[s.lowestNode()])
}

// hasHugeLoads reports a load of more MW than any bus at its voltage serves:
// 0.8 at 400 V, 25 at 12.5 kV, 1,200 at 110 kV.
func hasHugeLoads(net *grid.Network) bool {
	return slices.ContainsFunc(net.Buses, func(b grid.Bus) bool {
		return b.BaseKV > 0 && b.LoadMW > max(2*b.BaseKV, b.BaseKV*b.BaseKV/10)
	})
}

// hasHugeImpedances reports that most branches, read as per unit, have more
// ohms than a long line at their voltage: 4 at 12 kV, 37 at 110 kV.
func hasHugeImpedances(net *grid.Network) bool {
	index, huge := net.BusIndex(), 0
	for _, b := range net.Branches {
		kV := net.Buses[index[b.To]].BaseKV
		if kV > 0 && math.Hypot(b.RPU, b.XPU)*kV*kV/net.BaseMVA > kV/3 {
			huge++
		}
	}
	return 2*huge > len(net.Branches)
}

func (u unitSlip) mend(net *grid.Network) *grid.Network {
	mended, index := net.Scaled(1/u.perMW), net.BusIndex()
	for i := range mended.Generators {
		mended.Generators[i].MW /= u.perMW
		mended.Generators[i].MVAr /= u.perMW
	}
	for i := range mended.Plants {
		mended.Plants[i].MW /= u.perMW
		mended.Plants[i].MVAr /= u.perMW
	}
	for i := range mended.Branches {
		b := &mended.Branches[i]
		if kV := net.Buses[index[b.To]].BaseKV; u.ohms && kV > 0 {
			b.RPU, b.XPU = b.RPU*net.BaseMVA/(kV*kV), b.XPU*net.BaseMVA/(kV*kV)
		}
	}
	return mended
}

func (u unitSlip) describe(net *grid.Network, lowestPU float64) string {
	var faults []string
	unit := map[float64]string{1e3: "kW", 1e6: "W"}[u.perMW]
	// A file that names its elements gives them in ohms, and has no MATLAB to mend them with.
	if slices.ContainsFunc(net.Branches, func(b grid.Branch) bool { return b.Name != "" }) {
		if u.ohms {
			return "the impedances are implausibly large: check the lengths, which are in km, and the nominal voltages"
		}
		return fmt.Sprintf("the likely cause is powers in %s, not MW. Divided by %.0f, they give a lowest voltage of %.4f p.u.", unit, u.perMW, lowestPU)
	}
	if u.perMW > 1 {
		faults = append(faults, fmt.Sprintf("The loads seem to be in %s, not MW: divide them by %.0f, as with `mpc.bus(:, 3:4) = mpc.bus(:, 3:4) / %.0[2]f` in a case file", unit, u.perMW))
	}
	if u.ohms {
		kV := net.Buses[net.BusIndex()[net.Branches[0].To]].BaseKV
		faults = append(faults, "The impedances seem to be in ohms, not p.u.: "+fmt.Sprintf(ohmsAdvice, fmt.Sprintf("(%g^2 / mpc.baseMVA)", kV)))
	}
	text := fmt.Sprintf("the likely cause is units left unconverted. %s. The lowest voltage is then %.4f p.u.", strings.Join(faults, ". "), lowestPU)
	if !u.ohms {
		text += " Impedances must be in p.u. too, not ohms"
	}
	return strings.TrimSuffix(text, ".") + ". In a line table, check the header's units and -kv instead"
}

// voltageUnitFault reports a source whose setpoint cannot be per unit, or "".
func (m *model) voltageUnitFault() string {
	for node := m.unknown; node < m.alive; node++ {
		bus, setpoint := m.net.Buses[m.busOf[node]], m.roles[node].setpointPU
		// The phase voltage is 0.58 of the base.
		nearBase := setpoint > 0.5*bus.BaseKV && setpoint < 1.2*bus.BaseKV
		if setpoint > 2 || setpoint < 0.7 && (nearBase || bus.BaseKV == 0 && setpoint < 0.5) {
			return fmt.Sprintf("the source at bus %s is set to %g p.u.: the voltages seem to be in kV, not per unit. "+
				"Divide the generators' Vg and the buses' Vm by the base voltage; if the impedances are in ohms, "+ohmsAdvice,
				bus.Label(), setpoint, "(mpc.bus(1, 10)^2 / mpc.baseMVA)")
		}
	}
	return ""
}
