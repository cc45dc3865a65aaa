package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// circuitFeeder makes each load a port, with a meter on each of its phases. On an operated
// feeder the case's own plants are such ports too. Otherwise they stay generators.
func circuitFeeder(given *circuit.Circuit, operated, live bool) (*feeder, error) {
	c, wiring := given, &circuitWiring{options: threephase.Options{Controls: operated, BusBase: operated, LoadingsByPhase: true}}
	if operated {
		c, wiring.rated = given.SolarAsLoads(), given.RatedElements()
	}
	network, err := wiring.over(c)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	solver := network.solver
	var totalKW float64
	for i, load := range given.Loads {
		if solver.Energised(i) {
			totalKW += max(load.KW, 0)
		}
	}
	if totalKW == 0 {
		return nil, fmt.Errorf("%s supplies no load, so there is nothing to measure or curtail", c.Name)
	}
	unit := math.Pow10(int(math.Round(math.Log10(totalKW))))
	network.kWPerUnit = unit
	f := &feeder{
		network: network, kWPerUnit: unit, firstPlant: len(given.Loads), grid: circuitGrid(given, network), fitLimits: !operated,
		record: func() (*caseRecord, error) { return circuitRecord(given) },
	}
	network.ratings = allRatings(len(f.grid.Rated))
	// A circuit's own plants are in its hash, and matter further only where they move.
	if f.flexibleLoads = f.loadsByPort; operated || live && len(given.SolarSystems) > 0 {
		f.equipmentHash = given.OperatingHash()
	}
	if operated {
		f.builtin = matchingCircuit(given)
	}
	for i, load := range given.Loads {
		f.ports = append(f.ports, port{
			Place: demand.Place{Bus: c.Buses[load.Bus].Name, Name: load.Name, Loaded: solver.Energised(i) && (load.KW > 0 || load.KVAr > 0)},
			bus:   load.Bus, meter: unfed, nominal: [powerParts]float64{load.KW / unit, load.KVAr / unit},
		})
	}
	for _, system := range given.SolarSystems {
		generator := given.Generators[system.Generator]
		f.ports = append(f.ports, port{
			Place: demand.Place{Bus: c.Buses[generator.Bus].Name, Name: generator.Name}, bus: generator.Bus, meter: unfed, peakPU: system.PeakKW / unit,
			nominal: [powerParts]float64{activeOutput: -generator.KW / unit, reactiveOutput: -generator.KVAr / unit},
		})
	}
	f.meters, f.grid.MeterBuses = make([]meter, len(solver.Meters())), make([]int, len(solver.Meters()))
	for k, m := range slices.Backward(solver.Meters()) {
		f.meters[k] = meter{name: m.Name, port: m.Load}
		f.grid.MeterBuses[k], f.ports[m.Load].meter = m.Bus, k
		// A second source may feed what the first does not reach.
		f.grid.Isolated = slices.DeleteFunc(f.grid.Isolated, func(bus int) bool { return bus == m.Bus })
	}
	if err := solver.Solve(); err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	f.noteOddLoads(c, solver)
	return f, nil
}

func circuitGrid(c *circuit.Circuit, network *unbalanced) Grid {
	g := Grid{Name: c.Name, Hash: c.Hash(), Sources: []int{c.SourceBus()}}
	for i, bus := range c.Buses {
		g.BusIDs, g.BusNames = append(g.BusIDs, i+1), append(g.BusNames, bus.Name)
		if point, known := c.Coordinates[bus.Name]; known {
			g.place(i, len(c.Buses), point.X, point.Y)
		}
	}
	for _, branch := range c.Branches() {
		g.Branches = append(g.Branches, [2]int{branch.From, branch.To})
	}
	for bus, hops := range g.hops() {
		if hops == 0 && bus != g.Sources[0] {
			g.Isolated = append(g.Isolated, bus)
		}
	}
	buses := busPositions(c)
	ends := func(element int) [2]int {
		from, to := c.Ends(element)
		return [2]int{buses[from], buses[cmp.Or(to, from)]}
	}
	for _, element := range network.rated {
		e := &c.Elements[element]
		for phase := range e.Phases {
			rated := Rated{Name: e.Name, Buses: ends(element)}
			if e.Phases > 1 {
				rated.Conductor = phase + 1
			}
			g.Rated = append(g.Rated, rated)
		}
	}
	for _, control := range network.solver.Controls() {
		g.Controls = append(g.Controls, Control{Name: control.Name, Bus: ends(control.Element)[1], Capacitor: control.IsCapacitor})
	}
	return g
}

func busPositions(c *circuit.Circuit) map[string]int {
	positions := make(map[string]int, len(c.Buses))
	for i, bus := range c.Buses {
		positions[bus.Name] = i
	}
	return positions
}

// noteOddLoads warns of loads that get no power, and exempts from the limits those
// whose rating is plainly not that of their bus: limits fitted to them would bind nowhere else.
func (f *feeder) noteOddLoads(c *circuit.Circuit, solver *threephase.Solver) {
	const leastPU, mostPU = 0.7, 1.35
	metered, vmPU := make([]int, len(c.Loads)), make([]float64, len(f.meters))
	solver.Magnitudes(vmPU)
	var misrated, starved []string
	for k, m := range solver.Meters() {
		metered[m.Load]++
		if f.meters[k].dead = vmPU[k] < leastPU || vmPU[k] > mostPU; f.meters[k].dead {
			misrated = append(misrated, fmt.Sprintf("load %s, at %.2f times its %.4g kV", c.Loads[m.Load].Name, vmPU[k], solver.BaseVolts(k)/1000))
		}
	}
	for i, load := range c.Loads {
		if metered[i] < len(load.Ports) {
			starved = append(starved, fmt.Sprintf("load %s on bus %s", load.Name, c.Buses[load.Bus].Name))
		}
	}
	if len(starved) > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%d of the loads have a phase with little or no voltage, which is not measured, first %s: "+
			"check its bus, its nodes, its kv and the switches", len(starved), starved[0]))
	}
	if len(misrated) > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%d of the voltages are far from their load's rating, so no limit applies to them, first %s: "+
			"check its kv", len(misrated), misrated[0]))
	}
}

// loadsByPort lists each positive active load, then each positive reactive one.
func (f *feeder) loadsByPort(options Options) ([]demand.Load, error) {
	var active, reactive []demand.Load
	for i, port := range f.ports {
		if port.Loaded && port.nominal[activeLoad] > 0 {
			active = append(active, demand.Load{Bus: i, Kind: demand.Active, NominalPU: port.nominal[activeLoad]})
		}
		if port.Loaded && port.nominal[reactiveLoad] > 0 {
			reactive = append(reactive, demand.Load{Bus: i, Kind: demand.Reactive, NominalPU: port.nominal[reactiveLoad]})
		}
	}
	loads := slices.Concat(active, reactive)
	if options.InstanceFile != "" {
		return loads, demand.ReadCosts(options.InstanceFile, loads, f.loadPlaces())
	}
	demand.DrawCosts(loads, options.InstanceSeed)
	return loads, nil
}
