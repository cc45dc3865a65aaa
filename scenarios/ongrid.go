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
	// remark, if set, returns warnings about the optimum.
	remark func(*Reference) []string
}

// onGrid makes a kind of scenario that runs on every network, static or live.
func onGrid(name, summary string, define func(*feeder, Options) (*draft, error)) Kind {
	return Kind{Name: name, Summary: summary, OnGrid: true, OnCircuit: true, Build: func(ctx context.Context, options Options) (*Scenario, error) {
		f, err := options.feeder()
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
			d.findReferences(ctx, scenario, options)
		}
		return scenario, ctx.Err()
	}}
}

func (o Options) feeder() (*feeder, error) {
	if o.Circuit != nil {
		return circuitFeeder(o.Circuit)
	}
	return balancedFeeder(o.Network)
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
	g.NominalVmPU, g.LowVmPU, g.HighVmPU = nominal.measured[1:], d.limits.low, d.limits.high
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
		InstanceHash: instanceHash(problem, d.figures...), feeder: f, still: plant,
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

func (d *draft) findReferences(ctx context.Context, s *Scenario, options Options) {
	var err error
	switch s.Reference, err = localOptimum(ctx, d.plant.clone(), s.Problem); {
	case err != nil:
		s.Warnings = append(s.Warnings, "no reference optimum, so no gap: "+s.Plant.explain(err))
	case d.remark != nil:
		s.Warnings = append(s.Warnings, d.remark(s.Reference)...)
	}
	if s.Live != nil {
		s.followOptimum(ctx, options.Price)
	}
}
