package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/powerflow/threephase"
)

// isLivePhase leaves out neutrals, whatever their number, and nodes without voltage.
func isLivePhase(node threephase.NodeVoltage) bool { return node.Node <= 3 && node.VmPU > 0.2 }

func unbalanceByBus(s *threephase.Solution) map[string]*float64 {
	percent := map[string]*float64{}
	for i, bus := range s.Unbalance {
		percent[bus.Bus] = &s.Unbalance[i].Percent
	}
	return percent
}

func stepsInService(c threephase.CapacitorState) (count int) {
	for _, inService := range c.Steps {
		if inService {
			count++
		}
	}
	return count
}

// CircuitTables lists a three-phase circuit's nodes, taps and capacitors, and sums up.
func CircuitTables(name string, s *threephase.Solution) []Table {
	nodes := Table{
		Title: "Voltages to ground", TextColumns: 1,
		Header: []string{"Bus", "Node", "V (p.u.)", "V (volts)", "Angle (deg)", "Unbalance (%)"},
	}
	unbalance := unbalanceByBus(s)
	for _, node := range s.Nodes {
		cells := slices.Concat([]string{node.Bus, strconv.Itoa(node.Node)}, fixed(6, node.VmPU), fixed(3, node.VmVolts, node.VaDeg), []string{""})
		if percent := unbalance[node.Bus]; percent != nil && node.Node == 1 {
			cells[len(cells)-1] = fixed(3, *percent)[0]
		}
		nodes.Rows = append(nodes.Rows, cells)
	}
	taps := Table{Title: "Regulators", Header: []string{"Control", "Transformer", "Tap", "Ratio (p.u.)"}, TextColumns: 2}
	for _, tap := range s.Taps {
		taps.Rows = append(taps.Rows, append([]string{tap.Regulator, tap.Transformer, strconv.Itoa(tap.Step)}, fixed(5, tap.RatioPU)...))
	}
	capacitors := Table{Title: "Capacitors", Header: []string{"Capacitor", "Steps in service"}, TextColumns: 1}
	for _, c := range s.Capacitors {
		capacitors.Rows = append(capacitors.Rows, []string{c.Name, fmt.Sprintf("%d of %d", stepsInService(c), len(c.Steps))})
	}
	tables := append([]Table{nodes}, slices.DeleteFunc([]Table{taps, capacitors}, func(t Table) bool { return len(t.Rows) == 0 })...)
	tables[len(tables)-1].Notes = circuitNotes(name, s)
	return tables
}

func circuitNotes(name string, s *threephase.Solution) []string {
	notes := []string{
		fmt.Sprintf("%s converged in %d iterations.", name, s.Iterations),
		fmt.Sprintf("Source %.6f MW and %.6f MVAr, generators %.6f MW, loads %.6f MW, losses %.6f MW.",
			s.SourceMW, s.SourceMVAr, s.GenerationMW, s.LoadMW, s.LossesMW),
	}
	if phases := slices.DeleteFunc(slices.Clone(s.Nodes), func(n threephase.NodeVoltage) bool { return !isLivePhase(n) }); len(phases) > 0 {
		byVoltage := func(a, b threephase.NodeVoltage) int { return cmp.Compare(a.VmPU, b.VmPU) }
		low, high := slices.MinFunc(phases, byVoltage), slices.MaxFunc(phases, byVoltage)
		notes = append(notes, fmt.Sprintf("Lowest voltage %.6f p.u. at %s.%d, highest %.6f p.u. at %s.%d.",
			low.VmPU, low.Bus, low.Node, high.VmPU, high.Bus, high.Node))
	}
	if len(s.Unbalance) > 0 {
		worst := slices.MaxFunc(s.Unbalance, func(a, b threephase.BusUnbalance) int { return cmp.Compare(a.Percent, b.Percent) })
		notes = append(notes, fmt.Sprintf("Highest unbalance %.3f%% at %s.", worst.Percent, worst.Bus))
	}
	return notes
}

// CircuitData has a row for each node, regulator and capacitor, and for the totals.
func CircuitData(s *threephase.Solution) Table {
	table := Table{Header: []string{
		"kind", "name", "node", "vm_volts", "va_deg", "vm_pu", "unbalance_percent", "step", "ratio_pu", "source_mw", "source_mvar", "losses_mw",
	}}
	add := func(kind, name, firstColumn string, cells ...string) {
		row := append([]string{kind, name}, make([]string, len(table.Header)-2)...)
		copy(row[slices.Index(table.Header, firstColumn):], cells)
		table.Rows = append(table.Rows, row)
	}
	unbalance := unbalanceByBus(s)
	for _, n := range s.Nodes {
		add("node", n.Bus, "node", exact(&n.Node), exact(&n.VmVolts), exact(&n.VaDeg), exact(&n.VmPU), exact(unbalance[n.Bus]))
	}
	for _, tap := range s.Taps {
		add("regulator", tap.Regulator, "step", exact(&tap.Step), exact(&tap.RatioPU))
	}
	for _, c := range s.Capacitors {
		add("capacitor", c.Name, "step", strconv.Itoa(stepsInService(c)))
	}
	add("total", "", "source_mw", exact(&s.SourceMW), exact(&s.SourceMVAr), exact(&s.LossesMW))
	return table
}
