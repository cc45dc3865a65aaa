package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// dualWeights returns the factors of [Settings.Balance]. The first part makes each
// constraint as steep as the steepest, whatever its unit. The second shares one
// step among constraints that push the same way, as neighbouring voltages do.
func (sc scales) dualWeights() []float64 {
	weights := make([]float64, len(sc.constraints))
	size := len(sc.constraints[0].slopes)
	if size == 0 {
		return nil // the box is a point
	}
	units, crowd := make([]*mat.VecDense, len(weights)), mat.NewSymDense(size, nil)
	for j, c := range sc.constraints {
		units[j] = mat.NewVecDense(size, floats.ScaleTo(make([]float64, size), reciprocal(floats.Norm(c.slopes, 2)), c.slopes))
		if c.reachable {
			crowd.SymRankOne(crowd, 1, units[j])
		}
	}
	for j, c := range sc.constraints {
		alike := max(1, mat.Inner(units[j], crowd, units[j])) // Σ cos² of the angles to the others
		// A constraint that is flat, or nearly, must not get an endless step.
		weights[j] = min(reciprocal(c.slope()*c.slope()/(sc.jacobian*sc.jacobian)), 1e24) / alike
	}
	return weights
}

// dualCap is a power of ten well above the multiplier at which a constraint
// outweighs the objective, or 0 if the default is.
func (sc scales) dualCap() float64 {
	var needed float64
	for _, c := range sc.constraints {
		if c.reachable && c.slope() > 0 {
			needed = max(needed, 10*sc.slope/c.slope())
		}
	}
	if needed <= DefaultDualCap || !finite(10*needed) {
		return 0
	}
	return math.Pow(10, math.Ceil(math.Log10(needed)))
}
