package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// secantPair is a step and the change of the Lagrangian's gradient over it.
type secantPair struct{ step, change []float64 }

// hessian is diag(diagonal) + Σ u·uᵀ over the directions.
type hessian struct {
	diagonal   []float64
	directions [][]float64
	separable  bool
}

func (h hessian) times(v []float64) []float64 {
	product := floats.MulTo(make([]float64, len(v)), h.diagonal, v)
	for _, u := range h.directions {
		floats.AddScaled(product, floats.Dot(u, v), u)
	}
	return product
}

// fitHessian explains the pairs, newest first. If each coordinate has a curvature
// of its own that explains them all, that is the model. Otherwise the diagonal is
// kept below every curvature seen, and the pairs supply the strong directions.
func fitHessian(pairs []secantPair, least []float64) hessian {
	const shareOfWeakest = 0.1
	if diagonal, ok := separableCurvatures(pairs, least); ok {
		return hessian{diagonal: diagonal, separable: true}
	}
	h := hessian{diagonal: slices.Clone(least)}
	for _, pair := range pairs {
		if curvature := floats.Dot(pair.step, pair.change) / floats.Dot(pair.step, pair.step); curvature > 0 {
			for i := range h.diagonal {
				h.diagonal[i] = min(h.diagonal[i], shareOfWeakest*curvature)
			}
		}
	}
	var steps [][]float64 // steps[k]·directions[k] = 1, and is 0 for any later direction
	for _, pair := range pairs {
		step := slices.Clone(pair.step)
		rest := floats.SubTo(make([]float64, len(step)), pair.change, floats.MulTo(make([]float64, len(step)), h.diagonal, step))
		for k, u := range h.directions {
			floats.AddScaled(step, -floats.Dot(u, step), steps[k])
			floats.AddScaled(rest, -floats.Dot(rest, steps[k]), u)
		}
		curvature := floats.Dot(step, rest)
		novel := floats.Norm(step, 2) > 1e-4*floats.Norm(pair.step, 2)
		if novel && curvature > 1e-5*floats.Norm(step, 2)*floats.Norm(rest, 2) {
			floats.Scale(1/math.Sqrt(curvature), step)
			floats.Scale(1/math.Sqrt(curvature), rest)
			steps, h.directions = append(steps, step), append(h.directions, rest)
		}
	}
	return h
}

// separableCurvatures fits each coordinate by least squares, and accepts the fit
// if it is nowhere negative and leaves almost nothing of any pair unexplained.
func separableCurvatures(pairs []secantPair, least []float64) (diagonal []float64, ok bool) {
	const unexplained = 1e-3
	diagonal = make([]float64, len(least))
	for i := range diagonal {
		var moved, changed float64
		for _, pair := range pairs {
			moved, changed = moved+pair.step[i]*pair.step[i], changed+pair.step[i]*pair.change[i]
		}
		if moved > 0 {
			diagonal[i] = max(changed/moved, 0)
		}
	}
	for _, pair := range pairs {
		explained := floats.MulTo(make([]float64, len(least)), diagonal, pair.step)
		if floats.Distance(explained, pair.change, 2) > unexplained*floats.Norm(pair.change, 2) {
			return nil, false
		}
	}
	for i := range diagonal {
		diagonal[i] = max(diagonal[i], least[i]/1000)
	}
	return diagonal, len(pairs) > 0
}
