package scenarios

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

const mostRounds = 40

// aim says when a search stops: at a KKT residual, or failing that, once it is
// within feasibility and its objective is certain to relativeError.
type aim struct {
	kkt, feasibility, relativeError float64
	// content stops the search at the second test already.
	content bool
}

var (
	exactAim = aim{kkt: 1e-10, feasibility: 1e-8, relativeError: 1e-6}
	// followingAim serves the many steps of a live problem.
	followingAim = aim{kkt: 1e-8, feasibility: 1e-6, relativeError: 1e-4, content: true}
)

// augmented is an augmented Lagrangian with exact gradients. It needs no large
// matrix, so it serves grids of any size. Its certificate owes nothing to the methods it judges.
type augmented struct {
	plant *plant
	box
	x, multipliers []float64
	// Of each constraint's quadratic term: at present, and when a search begins.
	stiffness, balanced []float64

	// gradientScale is the size of the costs' gradient, to which stationarity is relative.
	gradientScale float64

	objective            float64
	constraints, weights []float64
	touched              []bool // by constraint: it has pulled at some point tried
}

// newAugmented starts from x = 0.
func newAugmented(plant *plant, problem algorithms.Problem) (*augmented, error) {
	count := len(plant.structure.Limits)
	a := &augmented{
		plant: plant, box: box{problem.Lower, slices.Clone(problem.Upper)}, x: make([]float64, len(problem.Lower)),
		multipliers: make([]float64, count), stiffness: make([]float64, count), balanced: make([]float64, count),
		constraints: make([]float64, count), weights: make([]float64, len(plant.measured)), touched: make([]bool, count),
		gradientScale: max(1, floats.Norm(plant.structure.Linear, math.Inf(1))),
	}
	if err := a.balance(); err != nil {
		return nil, err
	}
	return a, nil
}

// search goes on from the present x and multipliers.
func (a *augmented) search(ctx context.Context, aim aim) (*Reference, error) {
	x, gradient := a.x, make([]float64, len(a.x))
	for i := range x {
		x[i] = min(x[i], a.upper[i])
	}
	copy(a.stiffness, a.balanced)
	var accepted *Reference
	infeasibility, stiffenings := math.Inf(1), 0
	for round := 0; round < mostRounds && stiffenings < 9; round++ {
		tolerance := max(aim.kkt, math.Pow(0.1, float64(2+round)))
		// Stiffness magnifies the measurements' rounding, and the gradient cannot get below that.
		rounding := 1e-16 * floats.Norm(a.stiffness, math.Inf(1)) / a.gradientScale
		if accepted != nil && rounding > accepted.KKTResidual {
			break
		}
		if err := a.minimise(ctx, max(tolerance, rounding)*a.gradientScale); err != nil {
			return nil, err
		}
		if _, err := a.evaluate(x, gradient); err != nil {
			return nil, err
		}
		previous, slope := infeasibility, a.stationarity(x, gradient)/a.gradientScale
		infeasibility = a.updateMultipliers()
		uncertainty := a.linearDecrease(x, gradient) + infeasibility*floats.Sum(a.multipliers)
		residual := max(infeasibility, slope)
		if residual <= aim.kkt || infeasibility <= aim.feasibility && uncertainty <= aim.relativeError*math.Abs(a.objective) {
			accepted = &Reference{a.objective, slices.Clone(x), slices.Clone(a.multipliers), true, residual}
			if aim.content || residual <= aim.kkt || slope > tolerance {
				break
			}
		}
		if infeasibility > max(previous/4, aim.kkt) {
			floats.Scale(10, a.stiffness)
			stiffenings++
		}
	}
	switch {
	case accepted != nil:
		return accepted, nil
	case infeasibility > DefaultTolerance:
		return nil, a.plant.worstLimit(a.constraints)
	}
	return nil, errLost
}

// balance sets each stiffness by how far x can move that kind of measurement.
func (a *augmented) balance() error {
	if err := a.plant.measure(a.x); err != nil {
		return err
	}
	firstLoading := len(a.plant.measured) - a.plant.structure.Loadings
	gradient, voltages := make([]float64, len(a.x)), a.plant.measured[1:firstLoading]
	extremes := []int{0, 1 + floats.MinIdx(voltages), 1 + floats.MaxIdx(voltages)}
	if loadings := a.plant.measured[firstLoading:]; len(loadings) > 0 {
		extremes = append(extremes, firstLoading+floats.MaxIdx(loadings))
	}
	var reach [2]float64 // of the total load, and of the extreme voltages and loading
	for _, measurement := range extremes {
		clear(a.weights)
		a.weights[measurement] = 1
		if err := a.plant.measurementGradient(gradient, a.weights); err != nil {
			return err
		}
		var sum float64
		for i, slope := range gradient {
			sum += math.Abs(slope) * (a.upper[i] - a.lower[i])
		}
		kind := min(measurement, 1)
		reach[kind] = max(reach[kind], sum)
	}
	for j, limit := range a.plant.structure.Limits {
		moved := reach[min(limit.Measurement, 1)]
		a.balanced[j] = a.gradientScale * floats.Distance(a.upper, a.lower, 1) / max(moved*moved, 1e-8)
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
		a.touched[j] = a.touched[j] || pull > 0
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
