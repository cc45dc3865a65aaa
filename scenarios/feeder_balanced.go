package scenarios

import (
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// balancedFeeder makes each bus a port and a meter.
func balancedFeeder(net *grid.Network, operated bool) (*feeder, error) {
	solver, err := powerflow.New(net, powerflow.Options{})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", net.Name, err)
	}
	if err := solver.Check(); err != nil {
		return nil, fmt.Errorf("%s at its nominal loads: %w", net.Name, err)
	}
	nominal, err := solver.Solution()
	if err != nil {
		return nil, err
	}
	f := &feeder{
		kWPerUnit: 1000 * net.BaseMVA, firstPlant: len(net.Buses), grid: balancedGrid(net, solver), warnings: nominal.Warnings, builtin: matchingFeeder(net),
		flexibleLoads: func(options Options) ([]demand.Load, error) {
			loads := demand.DrawLoads(net, options.InstanceSeed)
			if options.InstanceFile != "" && len(loads) > 0 {
				return demand.ReadLoads(options.InstanceFile, net)
			}
			return loads, nil
		},
		record: func() (*caseRecord, error) { return networkRecord(net) },
	}
	for i, bus := range net.Buses {
		role, own := solver.Role(i), i
		if role == grid.Isolated {
			own = unfed
		}
		f.meters = append(f.meters, meter{name: "bus " + bus.Label(), port: i, dead: role == grid.Isolated || bus.Internal, free: role == grid.Reference || role == grid.PV})
		f.ports = append(f.ports, port{
			Place: demand.Place{Bus: bus.Label(), Loaded: role != grid.Isolated && (bus.LoadMW > 0 || bus.LoadMVAr > 0)},
			bus:   i, meter: own, nominal: [powerParts]float64{bus.LoadMW / net.BaseMVA, bus.LoadMVAr / net.BaseMVA},
		})
	}
	wiring, index := &balancedWiring{net: net, baseMVA: net.BaseMVA}, net.BusIndex()
	for _, plant := range net.Plants {
		bus := index[plant.Bus]
		wiring.plantBuses = append(wiring.plantBuses, bus)
		f.ports = append(f.ports, port{
			Place: demand.Place{Bus: f.ports[bus].Bus, Name: plant.Name}, bus: bus, meter: f.ports[bus].meter, peakPU: plant.PeakMW / net.BaseMVA,
			nominal: [powerParts]float64{activeOutput: plant.MW / net.BaseMVA, reactiveOutput: plant.MVAr / net.BaseMVA},
		})
	}
	if operated {
		for _, element := range net.RatedElements() {
			first := net.Branches[element.Branches[0]]
			f.grid.Rated = append(f.grid.Rated, Rated{Name: element.Name, Buses: [2]int{index[first.From], index[first.To]}})
		}
		wiring.ratings = allRatings(len(f.grid.Rated))
	}
	if operated || len(net.Plants) > 0 {
		f.equipmentHash = net.EquipmentHash()
	}
	if f.network = (&balanced{balancedWiring: wiring, solver: solver}); len(net.Plants) > 0 {
		f.network, err = wiring.over(net.WithoutPlants())
	}
	return f, err
}

func balancedGrid(net *grid.Network, solver *powerflow.Solver) Grid {
	g := Grid{Name: net.Name, Hash: net.Hash()}
	named := slices.ContainsFunc(net.Buses, func(bus grid.Bus) bool { return bus.Name != "" })
	for i, bus := range net.Buses {
		if g.BusIDs = append(g.BusIDs, bus.ID); named {
			g.BusNames = append(g.BusNames, bus.Label())
		}
		if bus.HasPosition {
			g.place(i, len(net.Buses), bus.X, bus.Y)
		}
		switch solver.Role(i) {
		case grid.Reference:
			g.Sources = append(g.Sources, i)
		case grid.Isolated:
			g.Isolated = append(g.Isolated, i)
		}
	}
	index := net.BusIndex()
	for _, branch := range net.Branches {
		from, to := index[branch.From], index[branch.To]
		if !branch.OutOfService && solver.Role(from) != grid.Isolated && solver.Role(to) != grid.Isolated {
			g.Branches = append(g.Branches, [2]int{from, to})
		}
	}
	return g
}
