package linetable

import (
	"maps"
	"math"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/sheet"
)

// buildWithLikelyUnit serves loads with no unit. The units are a thousand apart, so at most one
// gives a fall in voltage that a feeder could have. Megawatts must give more, as figures in per unit look like them.
func (f *feeder) buildWithLikelyUnit() (*grid.Network, error) {
	const mostDrop = 0.4
	written := f.loads.mainLoad().written
	for _, trial := range []struct {
		name      string
		leastDrop float64
	}{{"kW", 0.0005}, {"MW", 0.005}} {
		g, lines, loads := *f, *f.lines, *f.loads
		lines.columns, loads.columns = maps.Clone(lines.columns), maps.Clone(loads.columns)
		if g.lines, g.loads = &lines, &loads; f.lines == f.loads {
			g.loads = g.lines
		}
		g.assumedUnit = units[sheet.Key(trial.name)]
		net, err := g.buildAsStated()
		if err != nil {
			return nil, err
		}
		if drop := linearDrop(net); trial.leastDrop <= drop && drop <= mostDrop {
			if *f = g; !f.loads.isBare() {
				f.warn(f.loads.Errorf("column %q has no unit, and is read as %s, which makes the voltage fall by about %.2g%%: name the loads p_kw and q_kvar, or p_mw and q_mvar", written, trial.name, 100*drop))
			}
			return net, nil
		}
	}
	return nil, f.loads.Errorf("column %q has no unit, and neither kW nor MW gives a likely fall in voltage: check -kv, or add a header that names the units, such as %s", written, exampleLines)
}

// linearDrop is about the largest fall in voltage, in p.u., on the way from a source to a bus.
func linearDrop(net *grid.Network) (largest float64) {
	index := net.BusIndex()
	branchesAt := make([][]grid.Branch, len(net.Buses))
	for _, b := range net.Branches {
		if !b.OutOfService {
			branchesAt[index[b.From]], branchesAt[index[b.To]] = append(branchesAt[index[b.From]], b), append(branchesAt[index[b.To]], b)
		}
	}
	type visit struct {
		bus, parent int // the parent is an earlier visit
		via         grid.Branch
		p, q, drop  float64
	}
	var visits []visit
	seen := make([]bool, len(net.Buses))
	for i, bus := range net.Buses {
		if bus.Type == grid.Reference {
			visits, seen[i] = append(visits, visit{bus: i, parent: len(visits)}), true
		}
	}
	for k := 0; k < len(visits); k++ {
		for _, b := range branchesAt[visits[k].bus] {
			if far := index[b.From] + index[b.To] - visits[k].bus; !seen[far] {
				visits, seen[far] = append(visits, visit{bus: far, parent: k, via: b, p: net.Buses[far].LoadMW, q: net.Buses[far].LoadMVAr}), true
			}
		}
	}
	for k := len(visits) - 1; k >= 0; k-- {
		parent := &visits[visits[k].parent]
		parent.p, parent.q = parent.p+visits[k].p, parent.q+visits[k].q
	}
	for k, v := range visits {
		visits[k].drop = visits[v.parent].drop + (v.via.RPU*v.p+v.via.XPU*v.q)/net.BaseMVA
		largest = max(largest, math.Abs(visits[k].drop))
	}
	return largest
}
