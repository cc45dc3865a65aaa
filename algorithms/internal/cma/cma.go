// Package cma is the (μ/μw, λ) evolution strategy with covariance matrix
// adaptation, with the active update and the default constants of Hansen's
// "The CMA Evolution Strategy: A Tutorial". A Cholesky factor stands in for the
// symmetric root of the covariance, which saves the eigendecomposition.
package cma

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Strategy is the distribution N(mean, σ²C), and what it has learned.
type Strategy struct {
	rates
	mean       []float64
	sigma      float64
	covariance *mat.SymDense
	factor     *mat.TriDense // U, with C = UᵀU as it was at the last factorisation

	sigmaPath, covariancePath []float64
	normals, steps, samples   [][]float64 // z, y = Uᵀz and mean + σy
	generation                int
	levelGenerations          int // in a row, whose values were all alike
	singular                  bool
}

// New starts from a sphere of radius sigma about mean, which it keeps. The
// variables should have a scale of about 1.
func New(mean []float64, sigma float64, population int) *Strategy {
	n := len(mean)
	s := &Strategy{
		rates: newRates(n, population), mean: mean, sigma: sigma,
		covariance: mat.NewSymDense(n, nil), factor: mat.NewTriDense(n, mat.Upper, nil),
		sigmaPath: make([]float64, n), covariancePath: make([]float64, n),
	}
	for i := range n {
		s.covariance.SetSym(i, i, 1)
		s.factor.SetTri(i, i, 1)
	}
	for range population {
		s.normals, s.steps, s.samples = append(s.normals, make([]float64, n)), append(s.steps, make([]float64, n)), append(s.samples, make([]float64, n))
	}
	return s
}

// Sample draws a generation. The caller may change it, until the next call.
func (s *Strategy) Sample(rng *rand.Rand) [][]float64 {
	n, factor := len(s.mean), s.factor.RawTriangular().Data
	for k, z := range s.normals {
		y := s.steps[k]
		clear(y)
		for i := range z {
			z[i] = rng.NormFloat64()
			floats.AddScaled(y[i:], z[i], factor[i*n+i:(i+1)*n])
		}
		floats.AddScaledTo(s.samples[k], s.mean, s.sigma, y)
	}
	return s.samples
}

// Update learns from the values of the last generation, of which lower is better.
// It reports false, and learns nothing, if a parent would have an infinite value.
func (s *Strategy) Update(values []float64) bool {
	ranked := make([]int, len(values))
	for k := range ranked {
		ranked[k] = k
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	best, lastParent := values[ranked[0]], values[ranked[s.parents-1]]
	if math.IsInf(lastParent, 1) {
		return false
	}
	if s.levelGenerations++; values[ranked[len(ranked)-1]]-best > 1e-13*math.Abs(best) {
		s.levelGenerations = 0
	}
	s.generation++

	n := float64(len(s.mean))
	meanNormal, meanStep := make([]float64, len(s.mean)), make([]float64, len(s.mean))
	for rank, k := range ranked[:s.parents] {
		floats.AddScaled(meanNormal, s.weights[rank], s.normals[k])
		floats.AddScaled(meanStep, s.weights[rank], s.steps[k])
	}
	floats.AddScaled(s.mean, s.sigma, meanStep)

	// σ grows if successive steps agree more than random ones would, and shrinks if they cancel.
	floats.Scale(1-s.cSigma, s.sigmaPath)
	floats.AddScaled(s.sigmaPath, math.Sqrt(s.cSigma*(2-s.cSigma)*s.mass), meanNormal)
	length := floats.Norm(s.sigmaPath, 2) / s.randomLength
	s.sigma *= math.Exp(min(1, s.cSigma/s.damping*(length-1)))

	// While σ is growing fast, the other path waits.
	kept := 1 - s.cOne - s.cMu*floats.Sum(s.weights)
	floats.Scale(1-s.cPath, s.covariancePath)
	if length/math.Sqrt(1-math.Pow(1-s.cSigma, 2*float64(s.generation))) < 1.4+2/(n+1) {
		floats.AddScaled(s.covariancePath, math.Sqrt(s.cPath*(2-s.cPath)*s.mass), meanStep)
	} else {
		kept += s.cOne * s.cPath * (2 - s.cPath)
	}
	s.updateCovariance(kept, ranked)
	return true
}

// updateCovariance is C ← kept·C + c1·p·pᵀ + cμ·Σ w·y·yᵀ.
func (s *Strategy) updateCovariance(kept float64, ranked []int) {
	n, covariance := len(s.mean), s.covariance.RawSymmetric().Data
	weights := floats.ScaleTo(make([]float64, len(ranked)), s.cMu, s.weights)
	for rank := s.parents; rank < len(ranked); rank++ {
		z := s.normals[ranked[rank]]
		weights[rank] *= float64(n) / floats.Dot(z, z) // so that C stays positive
	}
	for i := range n {
		row := covariance[i*n+i : (i+1)*n]
		floats.Scale(kept, row)
		floats.AddScaled(row, s.cOne*s.covariancePath[i], s.covariancePath[i:])
		for rank, k := range ranked {
			floats.AddScaled(row, weights[rank]*s.steps[k][i], s.steps[k][i:])
		}
	}
	if s.generation%s.factorEvery == 0 {
		var cholesky mat.Cholesky
		if s.singular = !cholesky.Factorize(s.covariance) || cholesky.Cond() > 1e14; !s.singular {
			cholesky.UTo(s.factor)
		}
	}
}

// Retreat moves the mean to a point that is known to work, and halves the spread.
func (s *Strategy) Retreat(mean []float64) {
	copy(s.mean, mean)
	s.sigma /= 2
}

// Spread returns the largest standard deviation of a coordinate.
func (s *Strategy) Spread() float64 {
	var variance float64
	for i := range s.mean {
		variance = max(variance, s.covariance.At(i, i))
	}
	return s.sigma * math.Sqrt(variance)
}

// Collapsed reports that the search has nothing more to find, or has lost its scale.
func (s *Strategy) Collapsed() bool {
	spread := s.Spread()
	return s.singular || s.levelGenerations >= 10 || spread < 1e-12 || spread > 10
}
