package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/cli/internal/report/chart"
	"github.com/zogrid/zogrid/powerflow"
)

func fixed(digits int, values ...float64) (cells []string) {
	for _, value := range values {
		cell := strconv.FormatFloat(value, 'f', digits, 64)
		if rounded, _ := strconv.ParseFloat(cell, 64); rounded == 0 {
			cell = strconv.FormatFloat(0, 'f', digits, 64) // not -0
		}
		cells = append(cells, cell)
	}
	return cells
}

func liveBuses(s *powerflow.Solution) []powerflow.BusResult {
	return slices.DeleteFunc(slices.Clone(s.Buses), func(b powerflow.BusResult) bool { return b.Isolated })
}

// busLabels maps each bus's ID to its name, or else to its number. An internal node has none.
func busLabels(s *powerflow.Solution) map[int]string {
	labels := make(map[int]string, len(s.Buses))
	for _, b := range s.Buses {
		labels[b.ID] = pick(b.Name == "" || b.Described, strconv.Itoa(b.ID), b.Name)
	}
	return labels
}

// PowerFlowTables lists the buses, the branches and any loadings, and sums up.
func PowerFlowTables(name string, s *powerflow.Solution) []Table {
	buses := Table{Title: "Buses", Header: []string{"Bus", "V (p.u.)", "Angle (deg)", "Load (MW)", "Load (MVAr)", "Gen. (MW)", "Gen. (MVAr)"}}
	label := busLabels(s)
	for _, b := range s.Buses {
		cells := fixed(6, b.VmPU, b.VaDeg, b.LoadMW, b.LoadMVAr, b.GenerationMW, b.GenerationMVAr)
		if b.Isolated {
			cells = []string{"isolated", "", "", "", "", ""}
		} else if b.FusedInto != nil {
			cells = append(cells[:2], "at bus "+label[*b.FusedInto], "", "", "")
		}
		buses.Rows = append(buses.Rows, append([]string{label[b.ID]}, cells...))
	}
	buses.insertWords(1, "Name", func(i int) string { return pick(s.Buses[i].Described, s.Buses[i].Name, "") })
	branches := Table{
		Title:  "Branches, with the power that enters at each end",
		Header: []string{"From", "To", "From (MW)", "From (MVAr)", "To (MW)", "To (MVAr)", "Loss (MW)"},
	}
	for _, b := range s.Branches {
		cells := fixed(6, b.FromMW, b.FromMVAr, b.ToMW, b.ToMVAr, b.FromMW+b.ToMW)
		if !b.InService {
			cells = []string{"open", "", "", "", pick(b.FromMW+b.ToMW != 0, cells[4], "")}
		}
		branches.Rows = append(branches.Rows, append([]string{cmp.Or(label[b.From], "inside"), cmp.Or(label[b.To], "inside")}, cells...))
	}
	branches.insertWords(0, "Element", func(i int) string { return s.Branches[i].Element })
	tables := append([]Table{buses, branches}, LoadingTables(s.Loadings)...)
	lowest := slices.MinFunc(liveBuses(s), func(a, b powerflow.BusResult) int { return cmp.Compare(a.VmPU, b.VmPU) })
	summary := []string{
		fmt.Sprintf("%s converged in %d iterations.", name, s.Iterations),
		fmt.Sprintf("Generation %.6f MW, losses %.6f MW, lowest voltage %.6f p.u. at bus %s.", s.GenerationMW, s.LossesMW, lowest.VmPU, label[lowest.ID]),
	}
	last := &tables[len(tables)-1]
	last.Notes = append(summary, last.Notes...)
	return tables
}

// insertWords adds a column of words, unless they are all empty.
func (t *Table) insertWords(column int, heading string, word func(row int) string) {
	words := make([]string, len(t.Rows))
	for i := range words {
		words[i] = word(i)
	}
	if cmp.Or(words...) == "" {
		return
	}
	t.Header, t.TextColumns = slices.Insert(t.Header, column, heading), column+1
	for i := range t.Rows {
		t.Rows[i] = slices.Insert(t.Rows[i], column, words[i])
	}
}

// PowerFlowData has a row for each bus, for each branch, for each loading and for the totals.
func PowerFlowData(s *powerflow.Solution) Table {
	table := Table{Header: []string{
		"kind", "bus", "vm_pu", "va_deg", "load_mw", "load_mvar", "generation_mw", "generation_mvar",
		"from", "to", "from_mw", "from_mvar", "to_mw", "to_mvar", "losses_mw", "in_service",
	}}
	if slices.ContainsFunc(s.Buses, func(b powerflow.BusResult) bool { return b.Name != "" }) {
		table.Header = append(table.Header, "name")
	}
	if len(s.Loadings) > 0 {
		table.Header = append(table.Header, "element", "loading")
	}
	add := func(cells map[string]string) {
		var row []string
		for _, column := range table.Header {
			row = append(row, cells[column])
		}
		table.Rows = append(table.Rows, row)
	}
	for _, b := range s.Buses {
		add(map[string]string{
			"kind": "bus", "name": b.Name, "bus": exact(&b.ID), "vm_pu": exact(&b.VmPU), "va_deg": exact(&b.VaDeg),
			"load_mw": exact(&b.LoadMW), "load_mvar": exact(&b.LoadMVAr),
			"generation_mw": exact(&b.GenerationMW), "generation_mvar": exact(&b.GenerationMVAr), "in_service": strconv.FormatBool(!b.Isolated),
		})
	}
	for _, b := range s.Branches {
		add(map[string]string{
			"kind": "branch", "element": b.Element, "from": exact(&b.From), "to": exact(&b.To),
			"from_mw": exact(&b.FromMW), "from_mvar": exact(&b.FromMVAr), "to_mw": exact(&b.ToMW), "to_mvar": exact(&b.ToMVAr),
			"losses_mw": exact(new(b.FromMW + b.ToMW)), "in_service": strconv.FormatBool(b.InService),
		})
	}
	for _, l := range s.Loadings {
		add(map[string]string{"kind": "loading", "element": l.Element, "loading": exact(&l.Loading)})
	}
	add(map[string]string{"kind": "total", "generation_mw": exact(&s.GenerationMW), "losses_mw": exact(&s.LossesMW)})
	return table
}

// TraceTable lists Newton's iterations.
func TraceTable(trace []powerflow.Iteration) Table {
	table := Table{Title: "Newton iterations", Header: []string{"Iteration", "Mismatch (p.u.)", "Step"}}
	for k, i := range trace {
		table.Rows = append(table.Rows, []string{strconv.Itoa(k + 1), shown("%.3e", &i.MismatchPU), shown("%.3e", &i.Step)})
	}
	return table
}

// NoseTable lists the points of a nose curve.
func NoseTable(curve *powerflow.NoseCurve) Table {
	nose := curve.Points[curve.Nose]
	table := Table{
		Header: []string{"part", "scale", "lowest_vm_pu", "lowest_bus"}, TextColumns: 1,
		Notes: []string{fmt.Sprintf("Solutions end at %.6f times the load, with %.4f p.u. at bus %d.", nose.Scale, nose.LowestVmPU, nose.LowestBusID)},
	}
	for i, p := range curve.Points {
		part := []string{"stable", "nose", "unstable"}[1+cmp.Compare(i, curve.Nose)]
		table.Rows = append(table.Rows, slices.Concat([]string{part}, fixed(6, p.Scale, p.LowestVmPU), []string{exact(&p.LowestBusID)}))
	}
	return table
}

// NoseFigure draws the lowest voltage against the load.
func NoseFigure(name string, curve *powerflow.NoseCurve) *Figure {
	f := newFigure("nose", "Nose curve of "+name, chart.Axis{Label: "Load, as a multiple of the case's"}, chart.Axis{Label: "Lowest voltage (p.u.)", FromZero: true})
	var points []point
	for _, p := range curve.Points {
		points = append(points, point{X: p.Scale, Y: p.LowestVmPU})
	}
	nose := points[curve.Nose]
	f.Add(chart.Series{Label: "operating points", Look: plainLine(0), Points: points[:curve.Nose+1]},
		chart.Series{Label: "unstable solutions", Look: plainLine(1), Points: points[curve.Nose:]})
	f.addMark(fmt.Sprintf("nose: %.4f", nose.X), nose, optimumLook)
	return f
}

// SolutionFigure draws the voltage of each bus.
func SolutionFigure(name string, s *powerflow.Solution) *Figure {
	f := newFigure("voltages", "Voltages of "+name, busAxis, voltageAxis)
	var points []point
	for i, bus := range s.Buses {
		if !bus.Isolated {
			points = append(points, point{X: float64(i + 1), Y: bus.VmPU})
		}
	}
	f.Add(chart.Series{Look: plainLine(0), Points: points})
	return f
}
