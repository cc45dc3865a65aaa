package scenarios

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// unbalanced is a three-phase circuit. Each load is a port, with a meter on each of its phases.
type unbalanced struct {
	circuit   *circuit.Circuit
	solver    *threephase.Solver
	kWPerUnit float64
	loads     int

	perLoad, perInjection []complex128 // made by the first gradient
}

func circuitFeeder(c *circuit.Circuit) (*feeder, error) {
	solver, err := threephase.New(c)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	var totalKW float64
	for i, load := range c.Loads {
		if solver.Energised(i) {
			totalKW += max(load.KW, 0)
		}
	}
	if totalKW == 0 {
		return nil, fmt.Errorf("%s supplies no load, so there is nothing to measure or curtail", c.Name)
	}
	kWPerUnit := math.Pow10(int(math.Round(math.Log10(totalKW))))
	f := &feeder{
		network: &unbalanced{circuit: c, solver: solver, kWPerUnit: kWPerUnit, loads: len(c.Loads)}, kWPerUnit: kWPerUnit,
		grid: Grid{Name: c.Name, Hash: c.Hash(), Sources: []int{c.SourceBus()}}, fitLimits: true,
	}
	f.flexibleLoads = f.loadsByPort
	for i, bus := range c.Buses {
		f.grid.BusIDs, f.grid.BusNames = append(f.grid.BusIDs, i+1), append(f.grid.BusNames, bus.Name)
	}
	for _, branch := range c.Branches() {
		f.grid.Branches = append(f.grid.Branches, [2]int{branch.From, branch.To})
	}
	for bus, hops := range f.grid.hops() {
		if hops == 0 && bus != f.grid.Sources[0] {
			f.grid.Isolated = append(f.grid.Isolated, bus)
		}
	}
	for i, load := range c.Loads {
		f.ports = append(f.ports, port{
			Place: demand.Place{Bus: c.Buses[load.Bus].Name, Name: load.Name, Loaded: solver.Energised(i) && (load.KW > 0 || load.KVAr > 0)},
			bus:   load.Bus, meter: unfed, activePU: load.KW / kWPerUnit, reactivePU: load.KVAr / kWPerUnit,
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
			misrated = append(misrated, fmt.Sprintf("load %s, at %.2f times its %.4g kV", c.Loads[m.Load].Name, vmPU[k], c.Loads[m.Load].RatedVolts/1000))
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
		if port.Loaded && port.activePU > 0 {
			active = append(active, demand.Load{Bus: i, Kind: demand.Active, NominalPU: port.activePU})
		}
		if port.Loaded && port.reactivePU > 0 {
			reactive = append(reactive, demand.Load{Bus: i, Kind: demand.Reactive, NominalPU: port.reactivePU})
		}
	}
	loads := slices.Concat(active, reactive)
	if options.InstanceFile != "" {
		return loads, demand.ReadCosts(options.InstanceFile, loads, f.places())
	}
	demand.DrawCosts(loads, options.InstanceSeed)
	return loads, nil
}

func (u *unbalanced) clone() network {
	return &unbalanced{circuit: u.circuit, solver: u.solver.Clone(), kWPerUnit: u.kWPerUnit, loads: u.loads}
}

func (u *unbalanced) misjudged(factor func() float64) (network, error) {
	c := *u.circuit
	c.Elements = slices.Clone(c.Elements)
	for i := range c.Elements {
		e := &c.Elements[i]
		if e.Kind != circuit.Line && e.Kind != circuit.Transformer {
			continue
		}
		by := complex(1/factor(), 0)
		e.Couplings = slices.Clone(e.Couplings)
		for k, coupling := range e.Couplings {
			if coupling.Coils || e.Kind == circuit.Line && k == 0 { // the others are shunts
				e.Couplings[k].Siemens = cmplxs.ScaleTo(make([]complex128, len(coupling.Siemens)), by, coupling.Siemens)
			}
		}
	}
	solver, err := threephase.New(&c)
	if err == nil && len(solver.Meters()) != len(u.solver.Meters()) {
		err = errors.New("a load loses half of its voltage")
	}
	return &unbalanced{circuit: &c, solver: solver, kWPerUnit: u.kWPerUnit, loads: u.loads}, err
}

func (u *unbalanced) solve(powers []power, measured []float64) error {
	for i := range powers {
		port, pu := powers[i].port, &powers[i].pu
		u.solver.SetLoad(port, pu[activeLoad]*u.kWPerUnit, pu[reactiveLoad]*u.kWPerUnit)
		u.solver.SetInjection(port, pu[activeOutput]*u.kWPerUnit, pu[reactiveOutput]*u.kWPerUnit)
	}
	if err := u.solver.Solve(); err != nil {
		return err
	}
	measured[0] = u.solver.SuppliedKW() / u.kWPerUnit
	u.solver.Magnitudes(measured[1:])
	return nil
}

func (u *unbalanced) gradient(weights []float64, slopes []power) error {
	if u.perLoad == nil {
		u.perLoad, u.perInjection = make([]complex128, u.loads), make([]complex128, u.loads)
	}
	if err := u.solver.Sensitivities(weights[0]/u.kWPerUnit, weights[1:], u.perLoad, u.perInjection); err != nil {
		return err
	}
	for i := range slopes {
		base := complex(u.kWPerUnit, 0)
		load, output := base*u.perLoad[slopes[i].port], base*u.perInjection[slopes[i].port]
		slopes[i].pu = [powerParts]float64{real(load), imag(load), real(output), imag(output)}
	}
	return nil
}
