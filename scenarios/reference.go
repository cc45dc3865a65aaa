package scenarios

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// aimKKT is where the search stops. An ill-conditioned problem may not get there,
	// and is accepted once its objective is certain to acceptedError, relative.
	aimKKT, acceptedError = 1e-10, 1e-6
	mostRounds            = 40
)

// augmented is an augmented Lagrangian with exact gradients. It needs no matrix,
// so it serves grids of any size, and it shares no logic with the methods it judges.
type augmented struct {
	plant       *gridPlant
	multipliers []float64
	stiffness   []float64 // of each constraint's quadratic term

	objective            float64
	constraints, weights []float64
}

// localOptimum starts from no curtailment.
func localOptimum(ctx context.Context, plant *gridPlant, upper []float64) (*Reference, error) {
	count := len(plant.structure.Limits)
	a := &augmented{
		plant: plant, multipliers: make([]float64, count), stiffness: make([]float64, count),
		constraints: make([]float64, count), weights: make([]float64, len(plant.measured)),
	}
	x, gradient := make([]float64, len(upper)), make([]float64, len(upper))
	if err := a.balance(x, upper); err != nil {
		return nil, err
	}
	var accepted *Reference
	infeasibility, stiffenings := math.Inf(1), 0
	for round := 0; round < mostRounds && stiffenings < 9; round++ {
		tolerance := max(aimKKT, math.Pow(0.1, float64(2+round)))
		if err := minimiseInBox(ctx, a.evaluate, x, upper, tolerance*a.gradientScale()); err != nil {
			return nil, err
		}
		if _, err := a.evaluate(x, gradient); err != nil {
			return nil, err
		}
		previous, slope := infeasibility, stationarity(x, gradient, upper)/a.gradientScale()
		infeasibility = a.updateMultipliers()
		uncertainty := linearDecrease(x, gradient, upper) + infeasibility*floats.Sum(a.multipliers)
		residual := max(infeasibility, slope)
		if residual <= aimKKT || infeasibility <= 100*aimKKT && uncertainty <= acceptedError*math.Abs(a.objective) {
			accepted = &Reference{a.objective, slices.Clone(x), slices.Clone(a.multipliers), true, residual}
			if residual <= aimKKT || slope > tolerance {
				break
			}
		}
		if infeasibility > max(previous/4, aimKKT) {
			floats.Scale(10, a.stiffness)
			stiffenings++
		}
	}
	switch {
	case accepted != nil:
		return accepted, nil
	case infeasibility > DefaultTolerance:
		return nil, errors.New("no curtailment was found that meets every constraint")
	}
	return nil, errors.New("the search for it did not converge")
}

// gradientScale is the size of the costs' gradient, to which stationarity is relative.
func (a *augmented) gradientScale() float64 {
	return max(1, floats.Norm(a.plant.structure.Linear, math.Inf(1)))
}

// balance sets each stiffness by how far curtailing can move that kind of measurement.
func (a *augmented) balance(x, upper []float64) error {
	if err := a.plant.measure(x); err != nil {
		return err
	}
	gradient, stiffness := make([]float64, len(x)), [2]float64{}
	for kind, measurement := range [2]int{0, 1 + floats.MinIdx(a.plant.measured[1:])} {
		clear(a.weights)
		a.weights[measurement] = 1
		if err := a.plant.measurementGradient(gradient, a.weights); err != nil {
			return err
		}
		var reach float64
		for i, slope := range gradient {
			reach += math.Abs(slope) * upper[i]
		}
		stiffness[kind] = a.gradientScale() * floats.Sum(upper) / max(reach*reach, 1e-8)
	}
	for j, limit := range a.plant.structure.Limits {
		a.stiffness[j] = stiffness[min(limit.Measurement, 1)]
	}
	return nil
}

func (a *augmented) evaluate(x, gradient []float64) (float64, error) {
	if err := a.plant.measure(x); err != nil {
		return 0, err
	}
	s := a.plant.structure
	a.objective = s.Evaluate(x, a.plant.measured, a.constraints)
	value := a.objective
	clear(a.weights)
	for _, penalty := range s.Penalties {
		a.weights[penalty.Measurement] += 2 * penalty.Weight * penalty.Excess(a.plant.measured)
	}
	for j, limit := range s.Limits {
		pull := a.pull(j)
		value += pull * pull / (2 * a.stiffness[j])
		a.weights[limit.Measurement] += limit.Sign() * pull
	}
	err := a.plant.measurementGradient(gradient, a.weights)
	for i := range x {
		gradient[i] += 2*s.Quadratic[i]*x[i] + s.Linear[i]
	}
	return value, err
}

// pull is the multiplier that constraint j has in effect at the last point.
func (a *augmented) pull(j int) float64 {
	return max(0, a.multipliers[j]+a.stiffness[j]*a.constraints[j])
}

// updateMultipliers returns the largest failure of feasibility or complementarity.
func (a *augmented) updateMultipliers() (largest float64) {
	for j, value := range a.constraints {
		a.multipliers[j] = a.pull(j)
		largest = max(largest, math.Abs(min(-value, a.multipliers[j])))
	}
	return largest
}
