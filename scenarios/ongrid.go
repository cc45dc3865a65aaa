package scenarios

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
)

const (
	lowVmPU, highVmPU   = 0.96, 1.04
	penaltyWeight       = 20
	defaultCurtailShare = 0.12
)

func buildPenalized(ctx context.Context, options Options) (*Scenario, error) {
	return buildOnGrid(ctx, "penalized", options, func(s *algorithms.Structure, targetPU float64, roles []grid.BusType) {
		s.Penalties = []algorithms.Penalty{{Low: targetPU, High: targetPU, Weight: penaltyWeight}}
		for bus, role := range roles {
			if role != grid.Isolated {
				s.Penalties = append(s.Penalties, algorithms.Penalty{Measurement: 1 + bus, Low: lowVmPU, High: highVmPU, Weight: penaltyWeight})
			}
		}
	})
}

func buildVoltage(ctx context.Context, options Options) (*Scenario, error) {
	return buildOnGrid(ctx, "voltage", options, func(s *algorithms.Structure, _ float64, roles []grid.BusType) {
		for _, limit := range []algorithms.Limit{{Bound: lowVmPU, AtLeast: true}, {Bound: highVmPU}} {
			for bus, role := range roles {
				if role == grid.PQ {
					limit.Measurement = 1 + bus
					s.Limits = append(s.Limits, limit)
				}
			}
		}
	})
}

// buildOnGrid makes the costs and the limit on total load, to which extend adds a scenario's own terms.
func buildOnGrid(ctx context.Context, name string, options Options, extend func(s *algorithms.Structure, targetPU float64, roles []grid.BusType)) (*Scenario, error) {
	net := options.Network
	loads, err := flexibleLoads(options)
	if err != nil {
		return nil, err
	}
	plant, err := newGridPlant(net, loads)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", net.Name, err)
	}
	problem := algorithms.Problem{Lower: make([]float64, len(loads)), Structure: plant.structure}
	for _, load := range loads {
		problem.Upper = append(problem.Upper, load.NominalPU)
	}
	roles := make([]grid.BusType, len(net.Buses))
	for bus := range roles {
		roles[bus] = plant.solver.Role(bus)
	}

	if err := plant.measure(problem.Lower); err != nil {
		return nil, fmt.Errorf("%s at its nominal loads: %w", net.Name, err)
	}
	nominal, err := plant.solver.Solution()
	if err != nil {
		return nil, err
	}
	kWPerUnit := 1000 * net.BaseMVA
	described := &Plant{KWPerUnit: kWPerUnit, NominalKW: plant.measured[0] * kWPerUnit, Grid: describeGrid(net, roles, loads, plant.measured[1:])}
	feeder, leastKW := matchingFeeder(net), leastLoadKW(plant.clone(), described, problem.Upper)
	curtailKW := defaultCurtailShare * described.NominalKW
	switch {
	case feeder == "141" || net.Name == "case141" && len(net.Buses) == 141:
		curtailKW = paperCurtailKW
	case curtailKW <= 0: // the feeder exports
		curtailKW = defaultCurtailShare * (described.NominalKW - leastKW)
	}
	if described.TargetKW, err = options.target(described.NominalKW, leastKW, curtailKW); err != nil {
		return nil, err
	}

	if share := safeShare(plant, problem.Upper); share < 1 {
		problem.SafeShare = share
		nominal.Warnings = append(nominal.Warnings, fmt.Sprintf(
			"the power flow fails with much of the load curtailed, so starts curtail at most %g%% of each load, and runs may fail", 100*share))
	}

	targetPU := described.TargetKW / kWPerUnit
	plant.structure.Limits = []algorithms.Limit{{Bound: targetPU}}
	extend(plant.structure, targetPU, roles)
	problem.Constraints = len(plant.structure.Limits)
	scenario := &Scenario{
		Problem: problem, Plant: described, Warnings: nominal.Warnings,
		Open:       func(context.Context) (algorithms.BlackBox, error) { return plant.clone(), nil },
		Tolerances: slices.Repeat([]float64{DefaultTolerance}, problem.Constraints),
		// Fewer digits of the target count, as its last ones vary by processor.
		InstanceHash: instanceHash(problem, float64(float32(described.TargetKW))),
	}
	scenario.Tolerances[0] = loadToleranceKW / kWPerUnit
	if feeder != "" && !slices.ContainsFunc(loads, func(l demand.Load) bool { return !usualCost(l.Cost) }) {
		scenario.tunedAs = name + " " + feeder
	}
	if options.SkipReference {
		return scenario, nil
	}
	if scenario.Reference, err = localOptimum(ctx, plant.clone(), problem.Upper); err != nil {
		scenario.Warnings = append(scenario.Warnings, fmt.Sprintf("no reference optimum, so no gap: %v", err))
	}
	return scenario, ctx.Err()
}

func flexibleLoads(options Options) ([]demand.Load, error) {
	loads := demand.DrawLoads(options.Network, options.InstanceSeed)
	if len(loads) == 0 {
		return nil, fmt.Errorf("%s has no positive load to curtail", options.Network.Name)
	}
	if options.InstanceFile != "" {
		return demand.ReadLoads(options.InstanceFile, options.Network)
	}
	return loads, nil
}

// leastLoadKW returns the total load with every load curtailed. A transmission
// grid may have no power flow there; its losses are then taken to stay as they are.
func leastLoadKW(plant *gridPlant, described *Plant, nominalPU []float64) float64 {
	least := described.NominalKW
	for _, load := range nominalPU[:described.Grid.ActiveLoads] {
		least -= load * described.KWPerUnit
	}
	if plant.measure(nominalPU) == nil {
		least = min(least, plant.measured[0]*described.KWPerUnit)
	}
	return least
}

// safeShare halves the box until a point well beyond its middle has a power flow.
// On a transmission grid, the reference bus cannot absorb half of the load.
func safeShare(plant *gridPlant, nominalPU []float64) float64 {
	share, x := 1.0, make([]float64, len(nominalPU))
	for share > 0.01 && plant.clone().measure(floats.ScaleTo(x, 0.75*share, nominalPU)) != nil {
		share /= 2
	}
	return share
}

func describeGrid(net *grid.Network, roles []grid.BusType, loads []demand.Load, nominalVmPU []float64) *Grid {
	g := &Grid{Name: net.Name, Hash: net.Hash(), NominalVmPU: slices.Clone(nominalVmPU), LowVmPU: lowVmPU, HighVmPU: highVmPU}
	for i, bus := range net.Buses {
		g.BusIDs = append(g.BusIDs, bus.ID)
		switch roles[i] {
		case grid.Reference:
			g.Sources = append(g.Sources, i)
		case grid.Isolated:
			g.Isolated = append(g.Isolated, i)
		}
	}
	index := net.BusIndex()
	for _, branch := range net.Branches {
		from, to := index[branch.From], index[branch.To]
		if !branch.OutOfService && roles[from] != grid.Isolated && roles[to] != grid.Isolated {
			g.Branches = append(g.Branches, [2]int{from, to})
		}
	}
	for _, load := range loads {
		g.LoadBuses = append(g.LoadBuses, load.Bus)
		if load.Kind == demand.Active {
			g.ActiveLoads++
		}
	}
	return g
}
