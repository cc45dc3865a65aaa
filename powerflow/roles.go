package powerflow

import (
	"errors"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// busRole is what a bus is in the equations, which its generators and its
// island can make differ from its declared type.
type busRole struct {
	kind               grid.BusType
	setpointPU         float64 // 0 without a generator that holds the voltage
	generationPU       complex128
	staticPU           complex128 // the part of it from plants and static generators
	minQPU, maxQPU     float64
	excessQPU          float64 // on a PQ bus, what its generators are set to give beyond their limits
	conflictingTargets bool
}

// assignRoles applies MATPOWER's rules, island by island, and says where the
// outcome differs from what the network declares.
func assignRoles(net *grid.Network, index map[int]int) (roles []busRole, warnings []string, err error) {
	roles = make([]busRole, len(net.Buses))
	generators := slices.Clone(net.Generators)
	for _, plant := range net.Plants {
		generators = append(generators, grid.Generator{Bus: plant.Bus, MW: plant.MW, MVAr: plant.MVAr, Static: true})
	}
	for _, g := range generators {
		i := index[g.Bus]
		if g.OutOfService || net.Buses[i].Type == grid.Isolated {
			continue
		}
		role := &roles[i]
		role.generationPU += complex(g.MW/net.BaseMVA, g.MVAr/net.BaseMVA)
		if g.Static {
			role.staticPU += complex(g.MW/net.BaseMVA, g.MVAr/net.BaseMVA)
			g.MinMVAr, g.MaxMVAr = g.MVAr, g.MVAr
		}
		role.minQPU += g.MinMVAr / net.BaseMVA
		role.maxQPU += g.MaxMVAr / net.BaseMVA
		if net.Buses[i].Type != grid.PQ && !g.Static {
			role.conflictingTargets = role.conflictingTargets || role.setpointPU != 0 && role.setpointPU != g.SetpointPU
			role.setpointPU = g.SetpointPU
		} else {
			role.excessQPU += (g.MVAr - max(min(g.MVAr, g.MaxMVAr), g.MinMVAr)) / net.BaseMVA
		}
	}
	var demoted, conflicting, promoted, dead []grid.Bus
	for i, bus := range net.Buses {
		roles[i].kind = bus.Type
		if (bus.Type == grid.PV || bus.Type == grid.Reference) && roles[i].setpointPU == 0 {
			roles[i].kind, demoted = grid.PQ, append(demoted, bus)
		}
		if roles[i].conflictingTargets {
			conflicting = append(conflicting, bus)
		}
	}
	for _, island := range islands(net, index) {
		first := func(kind grid.BusType) int {
			return slices.IndexFunc(island, func(i int) bool { return roles[i].kind == kind })
		}
		if first(grid.Reference) >= 0 {
			continue
		}
		if at := first(grid.PV); at >= 0 {
			roles[island[at]].kind, promoted = grid.Reference, append(promoted, net.Buses[island[at]])
			continue
		}
		var ids []int
		needsSource := false
		for _, i := range island {
			bus := net.Buses[i]
			needsSource = needsSource || bus.Type != grid.Isolated && (bus.LoadMW != 0 || bus.LoadMVAr != 0 || roles[i].generationPU != 0)
			roles[i].kind, ids, dead = grid.Isolated, append(ids, bus.ID), append(dead, bus)
		}
		if needsSource {
			return nil, nil, &IslandError{ids}
		}
	}
	if len(dead) == len(roles) {
		return nil, nil, errors.New("the network has no source: no reference or PV bus has a generator in service")
	}
	return roles, slices.Concat(
		warnOf(demoted, "no generator in service, so solved as PQ"),
		warnOf(promoted, "taken as the reference of an island that has none"),
		warnOf(conflicting, "generators disagree on the voltage setpoint; the last one holds"),
		warnOf(dead, "isolated, and left out of the power flow"),
	), nil
}

// islands returns the groups of connected buses, as ascending positions.
func islands(net *grid.Network, index map[int]int) (groups [][]int) {
	neighbours := make([][]int, len(net.Buses))
	for _, branch := range net.Branches {
		from, to := index[branch.From], index[branch.To]
		if !branch.OutOfService && net.Buses[from].Type != grid.Isolated && net.Buses[to].Type != grid.Isolated {
			neighbours[from], neighbours[to] = append(neighbours[from], to), append(neighbours[to], from)
		}
	}
	seen := make([]bool, len(net.Buses))
	for root := range net.Buses {
		if seen[root] {
			continue
		}
		seen[root] = true
		group := []int{root}
		for next := 0; next < len(group); next++ {
			for _, neighbour := range neighbours[group[next]] {
				if !seen[neighbour] {
					seen[neighbour], group = true, append(group, neighbour)
				}
			}
		}
		slices.Sort(group)
		groups = append(groups, group)
	}
	return groups
}
