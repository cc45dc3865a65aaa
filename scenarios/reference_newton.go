package scenarios

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// mostStiffRows bounds the dense algebra of a Newton step.
const mostStiffRows = 60

// newtonStep writes the Gauss-Newton step of the variables inside the box, from
// the point last evaluated. Gradient steps crawl where the voltages of
// neighbouring buses are both at their limit; this step does not.
func (a *augmented) newtonStep(step, x, gradient []float64) bool {
	s := a.plant.structure
	curvature := make([]float64, len(a.weights)) // by measurement
	for _, penalty := range s.Penalties {
		if penalty.Excess(a.plant.measured) != 0 {
			curvature[penalty.Measurement] += 2 * penalty.Weight
		}
	}
	for j, limit := range s.Limits {
		if a.pull(j) > 0 {
			curvature[limit.Measurement] += a.stiffness[j]
		}
	}
	stiff, _ := floats.Find(nil, func(c float64) bool { return c > 0 }, curvature, -1) // asking for all cannot fail
	if len(stiff) == 0 || len(stiff) > mostStiffRows {
		return false
	}

	// The Hessian is the costs' diagonal D plus RᵀCR, which Woodbury's identity inverts.
	compliance := make([]float64, len(x)) // 1/D, or 0 on a bound
	for i := range x {
		if a.lower[i] < x[i] && x[i] < a.upper[i] {
			compliance[i] = 1 / max(2*s.Quadratic[i], 1e-3*a.gradientScale()/(a.upper[i]-a.lower[i]))
		}
	}
	rows, moves := make([][]float64, len(stiff)), make([][]float64, len(stiff))
	coupling, pushed := mat.NewSymDense(len(stiff), nil), mat.NewVecDense(len(stiff), nil)
	for r, measurement := range stiff {
		clear(a.weights)
		rows[r], a.weights[measurement] = make([]float64, len(x)), 1
		if a.plant.measurementGradient(rows[r], a.weights) != nil {
			return false
		}
		moves[r] = floats.MulTo(make([]float64, len(x)), compliance, rows[r])
		for c := range r {
			coupling.SetSym(r, c, floats.Dot(moves[r], rows[c]))
		}
		coupling.SetSym(r, r, floats.Dot(moves[r], rows[r])+1/curvature[measurement])
		pushed.SetVec(r, floats.Dot(moves[r], gradient))
	}
	var factors mat.Cholesky
	var reaction mat.VecDense
	if !factors.Factorize(coupling) || factors.SolveVecTo(&reaction, pushed) != nil {
		return false
	}
	floats.Scale(-1, floats.MulTo(step, compliance, gradient))
	for r := range stiff {
		floats.AddScaled(step, reaction.AtVec(r), moves[r])
	}
	return floats.Dot(step, gradient) < 0
}
