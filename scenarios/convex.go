package scenarios

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
)

const paperUsers = 100

func buildConvex(_ context.Context, options Options) (*Scenario, error) {
	users := demand.DrawUsers(paperUsers, options.InstanceSeed)
	if options.InstanceFile != "" {
		var err error
		if users, err = demand.ReadUsers(options.InstanceFile); err != nil {
			return nil, err
		}
	}
	scenario, err := linearScenario(users, options, paperCurtailKW)
	unusual := func(u demand.User) bool { return !usualCost(u.Cost) || u.LoadKW > 50 || u.Gamma > 0.15 }
	if err == nil && len(users) == paperUsers && !slices.ContainsFunc(users, unusual) {
		scenario.tunedAs = "convex"
	}
	return scenario, err
}

// buildTwoUser has a weak curvature, so that descent-ascent circles the optimum.
func buildTwoUser(_ context.Context, options Options) (*Scenario, error) {
	if options.InstanceFile != "" {
		return nil, errors.New("the scenario two-user is fixed and takes no instance: use convex")
	}
	return linearScenario([]demand.User{
		{Cost: demand.Cost{A: 0.1, B: 2}, LoadKW: 10},
		{Cost: demand.Cost{A: 0.2, B: 1.6}, LoadKW: 10},
	}, options, 10)
}

// linearPlant has the total load Σ (1+γ)·(u - x), in kW.
type linearPlant struct {
	*algorithms.Structure
	weights, loadsKW []float64
	nominalKW        float64
}

func linearScenario(users []demand.User, options Options, defaultCurtailKW float64) (*Scenario, error) {
	plant := &linearPlant{Structure: &algorithms.Structure{Measurements: 1}}
	for _, user := range users {
		plant.Quadratic, plant.Linear = append(plant.Quadratic, user.A), append(plant.Linear, user.B)
		plant.weights, plant.loadsKW = append(plant.weights, 1+user.Gamma), append(plant.loadsKW, user.LoadKW)
	}
	plant.nominalKW = floats.Dot(plant.weights, plant.loadsKW)
	targetKW, err := options.target(plant.nominalKW, 0, defaultCurtailKW)
	if err != nil {
		return nil, err
	}
	plant.Limits = []algorithms.Limit{{Bound: targetKW}}
	problem := algorithms.Problem{
		Lower: make([]float64, len(users)), Upper: plant.loadsKW, Constraints: 1,
		BlackBox: plant, Structure: plant.Structure,
		Names: algorithms.Names{Constraints: []string{totalLoad}, Measurements: []string{totalLoad}},
		Sensitivities: func() ([][]float64, error) {
			return [][]float64{floats.ScaleTo(make([]float64, len(users)), -1, plant.weights)}, nil
		},
	}
	for i := range users {
		problem.Names.Variables = append(problem.Names.Variables, "p shed by user "+strconv.Itoa(i+1))
	}
	return &Scenario{
		Problem: problem, Reference: plant.optimum(targetKW), Tolerances: []float64{loadToleranceKW},
		Plant:        &Plant{KWPerUnit: 1, NominalKW: plant.nominalKW, TargetKW: targetKW},
		InstanceHash: instanceHash(problem, append([]float64{targetKW}, plant.weights...)...),
	}, nil
}

func (p *linearPlant) totalKW(x []float64) float64 { return p.nominalKW - floats.Dot(p.weights, x) }

func (p *linearPlant) Evaluate(points [][]float64, values []algorithms.Values) error {
	for i, x := range points {
		measured := [1]float64{p.totalKW(x)}
		values[i].Objective = p.Structure.Evaluate(x, measured[:], values[i].Constraints)
		copy(values[i].Measurements, measured[:])
	}
	return nil
}

// response returns the curtailments that minimise the Lagrangian at a multiplier.
func (p *linearPlant) response(multiplier float64) []float64 {
	x := make([]float64, len(p.weights))
	for i := range x {
		if gain := multiplier*p.weights[i] - p.Linear[i]; gain > 0 {
			x[i] = min(gain/(2*p.Quadratic[i]), p.loadsKW[i])
		}
	}
	return x
}

// optimum bisects on the multiplier, down to neighbouring floats.
func (p *linearPlant) optimum(targetKW float64) *Reference {
	x, low, high := p.response(0), 0.0, 0.0
	if p.totalKW(x) > targetKW {
		for i, weight := range p.weights {
			high = max(high, 1+2*(2*p.Quadratic[i]*p.loadsKW[i]+p.Linear[i])/weight)
		}
		for middle := high / 2; low < middle && middle < high; middle = (low + high) / 2 {
			if p.totalKW(p.response(middle)) > targetKW {
				low = middle
			} else {
				high = middle
			}
		}
		// A user with a linear cost jumps between the two ends, and takes up the rest.
		x = p.response(low)
		beyond := p.response(high)
		share := (p.totalKW(x) - targetKW) / (p.totalKW(x) - p.totalKW(beyond))
		for i := range x {
			x[i] = min(x[i]+share*(beyond[i]-x[i]), p.loadsKW[i])
		}
	}
	objective := p.Structure.Evaluate(x, []float64{p.totalKW(x)}, make([]float64, 1))
	return &Reference{Objective: objective, X: x, Y: []float64{high}}
}
