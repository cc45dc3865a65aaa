package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// dualWeights returns the factors of [Settings.Balance]. The first part makes each
// constraint as steep as the steepest, whatever its unit. The second shares one
// step among constraints that push the same way, as neighbouring voltages do.
func (sc scales) dualWeights() []float64 {
	weights := sc.crowds()
	for j, crowd := range weights {
		// A constraint that is flat, or nearly, must not get an endless step.
		slope := sc.constraints[j].slope()
		weights[j] = min(reciprocal(slope*slope/(sc.jacobian*sc.jacobian)), 1e24) / crowd
	}
	return weights
}

// crowds counts, for each constraint, those that push the same way: Σ cos² of the angles to them.
func (sc scales) crowds() (counts []float64) {
	if len(sc.constraints) < 2 || len(sc.constraints[0].slopes) == 0 {
		return slices.Repeat([]float64{1}, len(sc.constraints))
	}
	size := len(sc.constraints[0].slopes)
	units, sum := make([]*mat.VecDense, len(sc.constraints)), mat.NewSymDense(size, nil)
	for j, c := range sc.constraints {
		units[j] = mat.NewVecDense(size, floats.ScaleTo(make([]float64, size), reciprocal(floats.Norm(c.slopes, 2)), c.slopes))
		if c.reachable {
			sum.SymRankOne(sum, 1, units[j])
		}
	}
	for _, unit := range units {
		counts = append(counts, max(1, mat.Inner(unit, sum, unit)))
	}
	return counts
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
