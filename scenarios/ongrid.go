package scenarios

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
)

// draft is a static problem on a feeder, as a scenario defines it.
type draft struct {
	plant     *plant // with its structure complete
	problem   algorithms.Problem
	display   Plant
	loadShare float64 // of the nominal loads
	// limits differ from usualLimits where they were fitted to the feeder, or the user gave them.
	limits, usualLimits band

	// figures are what the instance's hash needs beyond the costs and the box.
	figures []float64
	// typical says that the costs are like those that the shipped settings were tuned on.
	typical  bool
	warnings []string
	// unmetAdvice ends a warning about limits that cannot be met.
	unmetAdvice string
	// remark, if set, returns warnings about the optimum.
	remark func(*Reference) []string
}

// onGrid makes a kind of scenario that runs on every network, static or live.
func onGrid(name, summary string, define definition) Kind {
	return gridKind(name, summary, false, define)
}

// onOperatedGrid is onGrid for a scenario that sees the feeder as its operator does: see [openFeeder].
func onOperatedGrid(name, summary string, define definition) Kind {
	return gridKind(name, summary, true, define)
}

type definition func(*feeder, Options) (*draft, error)

func gridKind(name, summary string, operated bool, define definition) Kind {
	return Kind{Name: name, Summary: summary, OnGrid: true, OnCircuit: true, Build: func(ctx context.Context, options Options) (*Scenario, error) {
		f, err := openFeeder(options, operated)
		if err != nil {
			return nil, err
		}
		d, err := define(f, options)
		if err != nil {
			return nil, err
		}
		scenario, err := d.static(f, options)
		if err != nil {
			return nil, err
		}
		if f.builtin != "" && d.typical {
			scenario.tunedAs = name + " " + f.builtin
		}
		if options.Profile != (demand.ProfileSource{}) {
			if err := d.setInMotion(scenario, f, options); err != nil {
				return nil, err
			}
		}
		if !options.SkipReference {
			if err := d.findReferences(ctx, scenario, options, operated); err != nil {
				return nil, err
			}
		}
		return scenario, ctx.Err()
	}}
}

func (d *draft) static(f *feeder, options Options) (*Scenario, error) {
	plant, problem := d.plant, d.problem
	problem.Structure, problem.Constraints = plant.structure, len(plant.structure.Limits)
	problem.Names = f.names(plant)
	problem.Sensitivities = sync.OnceValues(func() ([][]float64, error) { return plant.clone().sensitivities() })

	nominal := plant.clone()
	if err := nominal.measure(make([]float64, len(problem.Lower))); err != nil {
		return nil, fmt.Errorf("%s at x = 0: %w", f.grid.Name, err)
	}
	display, g := d.display, f.grid
	display.KWPerUnit, display.NominalKW, display.Grid = f.kWPerUnit, nominal.measured[0]*f.kWPerUnit, &g
	g.NominalVmPU, g.LowVmPU, g.HighVmPU = g.Voltages(nominal.measured), d.limits.low, d.limits.high
	for _, weighted := range g.WeightedLoadings(nominal.measured) {
		g.NominalLoadings = append(g.NominalLoadings, weighted/LoadingWeight)
	}
	var state State
	nominal.network.describe(&state)
	for k, position := range state.Positions {
		g.Controls[k].Position = position
	}
	g.LimitsFitted = d.limits.low != d.usualLimits.low && options.VMinPU == nil || d.limits.high != d.usualLimits.high && options.VMaxPU == nil
	for _, c := range plant.devices.controls {
		g.LoadBuses = append(g.LoadBuses, f.ports[plant.devices.nominal[c.slot].port].bus)
		if c.part == activeLoad || c.part == activeOutput {
			g.ActiveLoads++
		}
	}
	if options.VMinPU != nil || options.VMaxPU != nil || f.fitLimits {
		d.figures = append(d.figures, d.limits.low, d.limits.high)
	}
	scenario := &Scenario{
		Problem: problem, Plant: &display, Warnings: slices.Concat(f.warnings, d.warnings),
		Open:         func(context.Context) (algorithms.BlackBox, error) { return plant.clone(), nil },
		InstanceHash: instanceHash(problem, d.figures...), feeder: f, still: plant, unmetAdvice: d.unmetAdvice,
	}
	if f.equipmentHash != "" {
		scenario.InstanceHash = rehash(scenario.InstanceHash, f.equipmentHash)
	}
	for _, limit := range plant.structure.Limits {
		tolerance := DefaultTolerance
		if limit.Measurement == 0 {
			tolerance = loadToleranceKW / f.kWPerUnit
		}
		scenario.Tolerances = append(scenario.Tolerances, tolerance)
	}
	return scenario, nil
}
