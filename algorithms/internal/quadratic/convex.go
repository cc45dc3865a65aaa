package quadratic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// credibleCurvatures draws each estimate towards the mean of all, as far as its
// variance exceeds the true spread between them (DerSimonian and Laird's estimate),
// and lets none be negative.
func credibleCurvatures(estimates, variances []float64) []float64 {
	weightedMean := func(spread float64) (mean, total float64) {
		for i, estimate := range estimates {
			weight := 1 / (variances[i] + spread)
			mean, total = mean+weight*estimate, total+weight
		}
		return mean / total, total
	}
	mean, total := weightedMean(0)
	scatter, scale := 1-float64(len(estimates)), total
	for i, estimate := range estimates {
		scatter += (estimate - mean) * (estimate - mean) / variances[i]
		scale -= 1 / variances[i] / (variances[i] * total)
	}
	var spread float64
	if scatter > 0 && scale > 0 {
		spread = scatter / scale
	}
	mean, _ = weightedMean(spread)
	credible := make([]float64, len(estimates))
	for i, estimate := range estimates {
		credible[i] = max(mean+(estimate-mean)*spread/(spread+variances[i]), 0)
	}
	return credible
}

// stiffDirections turns the coefficients of z[a]·z[b], for b ≤ a and z the coordinates in
// a basis, into vectors u whose (u·d)²/2 add up to the convex part of that form.
func stiffDirections(basis [][]float64, coefficients []float64) (stiff [][]float64) {
	if len(basis) == 0 {
		return nil
	}
	hessian := mat.NewSymDense(len(basis), nil)
	for a := range basis {
		for b, coefficient := range coefficients[:a] {
			hessian.SetSym(a, b, coefficient)
		}
		hessian.SetSym(a, a, 2*coefficients[a])
		coefficients = coefficients[a+1:]
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(hessian, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, curvature := range slices.Backward(eigen.RawValues()) {
		if curvature > 0 {
			u := make([]float64, len(basis[0]))
			for a, direction := range basis {
				floats.AddScaled(u, math.Sqrt(curvature)*vectors.At(a, k), direction)
			}
			stiff = append(stiff, u)
		}
	}
	return stiff
}

// orthonormal returns at most count orthonormal vectors, from the first candidates that add a direction.
func orthonormal(candidates [][]float64, count int) (basis [][]float64) {
	for _, candidate := range candidates {
		rest := slices.Clone(candidate)
		for _, u := range basis {
			floats.AddScaled(rest, -floats.Dot(u, rest), u)
		}
		if length := floats.Norm(rest, 2); len(basis) < count && length > 1e-6*floats.Norm(candidate, 2) {
			floats.Scale(1/length, rest)
			basis = append(basis, rest)
		}
	}
	return basis
}
