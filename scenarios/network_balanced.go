package scenarios

import (
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// balanced is a single-phase equivalent network. Each bus is a port and a meter.
type balanced struct {
	net     *grid.Network
	solver  *powerflow.Solver
	baseMVA float64

	perMW, perMVAr []float64 // made by the first gradient
}

func balancedFeeder(net *grid.Network) (*feeder, error) {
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
		network: &balanced{net: net, solver: solver, baseMVA: net.BaseMVA}, kWPerUnit: 1000 * net.BaseMVA,
		grid: Grid{Name: net.Name, Hash: net.Hash()}, warnings: nominal.Warnings, builtin: matchingFeeder(net),
		flexibleLoads: func(options Options) ([]demand.Load, error) {
			loads := demand.DrawLoads(net, options.InstanceSeed)
			if options.InstanceFile != "" && len(loads) > 0 {
				return demand.ReadLoads(options.InstanceFile, net)
			}
			return loads, nil
		},
	}
	named := slices.ContainsFunc(net.Buses, func(bus grid.Bus) bool { return bus.Name != "" })
	for i, bus := range net.Buses {
		role, own := solver.Role(i), i
		if f.grid.BusIDs = append(f.grid.BusIDs, bus.ID); named {
			f.grid.BusNames = append(f.grid.BusNames, bus.Label())
		}
		switch role {
		case grid.Reference:
			f.grid.Sources = append(f.grid.Sources, i)
		case grid.Isolated:
			f.grid.Isolated, own = append(f.grid.Isolated, i), unfed
		}
		f.meters = append(f.meters, meter{name: "bus " + bus.Label(), port: i, dead: role == grid.Isolated, held: role == grid.Reference || role == grid.PV})
		f.ports = append(f.ports, port{
			Place: demand.Place{Bus: bus.Label(), Loaded: role != grid.Isolated && (bus.LoadMW > 0 || bus.LoadMVAr > 0)},
			bus:   i, meter: own, activePU: bus.LoadMW / net.BaseMVA, reactivePU: bus.LoadMVAr / net.BaseMVA,
		})
	}
	index := net.BusIndex()
	for _, branch := range net.Branches {
		from, to := index[branch.From], index[branch.To]
		if !branch.OutOfService && !f.meters[from].dead && !f.meters[to].dead {
			f.grid.Branches = append(f.grid.Branches, [2]int{from, to})
		}
	}
	return f, nil
}

func (b *balanced) clone() network {
	return &balanced{net: b.net, solver: b.solver.Clone(), baseMVA: b.baseMVA}
}

func (b *balanced) misjudged(factor func() float64) (network, error) {
	net := b.net.Scaled(1)
	for i := range net.Branches {
		branch, by := &net.Branches[i], factor()
		branch.RPU, branch.XPU = by*branch.RPU, by*branch.XPU
	}
	solver, err := powerflow.New(net, powerflow.Options{})
	return &balanced{net: net, solver: solver, baseMVA: b.baseMVA}, err
}

func (b *balanced) solve(powers []power, measured []float64) error {
	for i := range powers {
		pu := &powers[i].pu
		b.solver.SetLoad(powers[i].port, (pu[activeLoad]-pu[activeOutput])*b.baseMVA, (pu[reactiveLoad]-pu[reactiveOutput])*b.baseMVA)
	}
	if err := b.solver.Solve(); err != nil {
		return err
	}
	measured[0] = b.solver.GenerationMW() / b.baseMVA
	b.solver.Magnitudes(measured[1:])
	return nil
}

func (b *balanced) gradient(weights []float64, slopes []power) error {
	if b.perMW == nil {
		b.perMW, b.perMVAr = make([]float64, len(weights)-1), make([]float64, len(weights)-1)
	}
	if err := b.solver.Sensitivities(weights[0]/b.baseMVA, weights[1:], b.perMW, b.perMVAr); err != nil {
		return err
	}
	for i := range slopes {
		active, reactive := b.perMW[slopes[i].port]*b.baseMVA, b.perMVAr[slopes[i].port]*b.baseMVA
		slopes[i].pu = [powerParts]float64{active, reactive, -active, -reactive}
	}
	return nil
}
