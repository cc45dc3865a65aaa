package cma

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Population returns the usual λ for n variables.
func Population(n int) int { return 4 + int(3*math.Log(float64(n))) }

// rates are the constants of a strategy.
type rates struct {
	parents int       // μ
	weights []float64 // by rank; the parents' sum to 1, and the others' are not positive
	mass    float64   // μeff

	cSigma, damping  float64 // of the step size
	cPath, cOne, cMu float64 // of the covariance
	randomLength     float64 // E‖N(0, I)‖
	factorEvery      int     // generations; C changes little in that time
}

func newRates(variables, population int) rates {
	n := float64(variables)
	r := rates{parents: population / 2, weights: make([]float64, population)}
	for rank := range r.weights {
		r.weights[rank] = math.Log(float64(population+1)/2) - math.Log(float64(rank+1))
	}
	massOf := func(w []float64) float64 { return floats.Sum(w) * floats.Sum(w) / floats.Dot(w, w) }
	positive, negative := r.weights[:r.parents], r.weights[r.parents:]
	r.mass = massOf(positive)

	r.cSigma = (r.mass + 2) / (n + r.mass + 5)
	r.damping = 1 + 2*max(0, math.Sqrt((r.mass-1)/(n+1))-1) + r.cSigma
	r.cPath = (4 + r.mass/n) / (n + 4 + 2*r.mass/n)
	r.cOne = 2 / ((n+1.3)*(n+1.3) + r.mass)
	r.cMu = min(1-r.cOne, 2*(0.25+r.mass-2+1/r.mass)/((n+2)*(n+2)+r.mass))
	r.randomLength = math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	r.factorEvery = max(1, int(0.5/(n*(r.cOne+r.cMu))))

	negativeSum := min(1+r.cOne/r.cMu, 1+2*massOf(negative)/(r.mass+2), (1-r.cOne-r.cMu)/(n*r.cMu))
	floats.Scale(1/floats.Sum(positive), positive)
	floats.Scale(-negativeSum/floats.Sum(negative), negative)
	return r
}
