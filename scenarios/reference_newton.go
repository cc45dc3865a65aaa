package scenarios

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// Each row of the Newton model costs a sensitivity, so their numbers are bounded.
const mostLimitRows, mostGroupRows = 48, 12

// square is a term of the augmented Lagrangian that is quadratic in one measurement.
type square struct {
	measurement int
	curvature   float64
}

// newtonTarget writes the minimiser, in the box, of a Gauss-Newton model at the
// point last evaluated. Gradient steps crawl where costs are nearly linear, or
// where neighbouring voltages are both at their limit; this step does not.
//
// Damping stands for the curvature that the model lacks. It returns the model's own along the step.
func (a *augmented) newtonTarget(ctx context.Context, target, gradient []float64, damping float64) (curvature float64, ok bool) {
	s, x := a.plant.structure, a.x
	model := qp.Problem{
		Diagonal: make([]float64, len(x)), Gradient: slices.Clone(gradient),
		Lower: floats.SubTo(make([]float64, len(x)), a.lower, x), Upper: floats.SubTo(make([]float64, len(x)), a.upper, x),
	}
	for i, quadratic := range s.Quadratic {
		model.Diagonal[i] = max(2*quadratic+damping, 1e-6*a.gradientScale)
	}
	limits, squares := a.curvedTerms()
	var guess []float64
	for _, j := range limits {
		slope := make([]float64, len(x))
		clear(a.weights)
		if a.weights[s.Limits[j].Measurement] = s.Limits[j].Sign(); a.plant.measurementGradient(slope, a.weights) != nil {
			return 0, false
		}
		floats.AddScaled(model.Gradient, -a.pull(j), slope)
		model.Rows = append(model.Rows, qp.Row{
			Slope: slope, Offset: a.constraints[j] + a.multipliers[j]/a.stiffness[j], Most: math.Inf(1), Softness: 1 / a.stiffness[j],
		})
		guess = append(guess, a.pull(j))
	}
	for _, group := range inGroups(squares) {
		slope, sum := make([]float64, len(x)), 0.0
		clear(a.weights)
		for _, term := range group {
			a.weights[term.measurement], sum = a.weights[term.measurement]+term.curvature, sum+term.curvature
		}
		if a.plant.measurementGradient(slope, a.weights) != nil {
			return 0, false
		}
		floats.Scale(1/sum, slope)
		model.Rows = append(model.Rows, qp.Row{Slope: slope, Least: math.Inf(-1), Most: math.Inf(1), Softness: 1 / sum})
		guess = append(guess, 0)
	}
	solution := model.Solve(ctx, guess)
	step := solution.D
	for k, row := range model.Rows {
		curvature += (solution.Multipliers[k] - guess[k]) * floats.Dot(row.Slope, step)
	}
	for i, change := range step {
		curvature += 2 * s.Quadratic[i] * change * change
		switch change {
		case model.Lower[i]: // exactly on the bound, whatever the rounding
			target[i] = a.lower[i]
		case model.Upper[i]:
			target[i] = a.upper[i]
		default:
			target[i] = min(max(x[i]+change, a.lower[i]), a.upper[i])
		}
	}
	return curvature / floats.Dot(step, step), floats.Dot(step, gradient) < 0
}

// curvedTerms returns the limits that pull, or have since the last call, and the
// active penalties. Where too many limits pull, they count as penalties.
func (a *augmented) curvedTerms() (limits []int, squares []square) {
	s := a.plant.structure
	for _, penalty := range s.Penalties {
		if penalty.Low == penalty.High || penalty.Excess(a.plant.measured) != 0 {
			squares = append(squares, square{penalty.Measurement, 2 * penalty.Weight})
		}
	}
	var near []int
	for j, touched := range a.touched {
		if a.pull(j) > 0 {
			limits = append(limits, j)
		} else if touched {
			near = append(near, j)
		}
	}
	clear(a.touched)
	if len(limits) > mostLimitRows {
		for _, j := range limits {
			squares = append(squares, square{s.Limits[j].Measurement, a.stiffness[j]})
		}
		return nil, squares
	}
	slices.SortStableFunc(near, func(i, j int) int { return cmp.Compare(a.constraints[j], a.constraints[i]) })
	return append(limits, near[:min(len(near), mostLimitRows/4)]...), squares
}

// inGroups keeps the total load apart, and joins neighbouring voltages, which move nearly together.
func inGroups(squares []square) (groups [][]square) {
	for len(squares) > 0 && squares[0].measurement == 0 {
		groups, squares = append(groups, squares[:1]), squares[1:]
	}
	return slices.AppendSeq(groups, slices.Chunk(squares, 1+len(squares)/mostGroupRows))
}
