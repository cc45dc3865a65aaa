package scenarios

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
)

// reliefPrice is twice what it costs, for each unit, to ease the tightest limit as far as x can.
// It is 0 if x moves no limit, or does so for nothing.
func (p *plant) reliefPrice(lower, upper []float64) float64 {
	const mostTried, nearly = 20, 0.01
	s, x := p.structure, make([]float64, len(lower))
	if p.measure(x) != nil || len(s.Limits) == 0 {
		return 0
	}
	constraints, order := make([]float64, len(s.Limits)), make([]int, len(s.Limits))
	s.Evaluate(x, p.measured, constraints)
	floats.Argsort(constraints, order)
	// The tightest may be next to the source, where x has hardly a say. The median ignores such limits.
	var prices []float64
	nearest, _ := slices.BinarySearch(constraints, floats.Max(constraints)-nearly)
	for _, j := range order[max(nearest, len(order)-mostTried):] {
		slopes, weights := make([]float64, len(x)), make([]float64, len(p.measured))
		if weights[s.Limits[j].Measurement] = s.Limits[j].Sign(); p.measurementGradient(slopes, weights) != nil {
			return 0
		}
		cost, relief := fullRelief(s, slopes, lower, upper)
		if relief > 0 {
			prices = append(prices, 2*cost/relief)
		}
	}
	if slices.Sort(prices); len(prices) == 0 {
		return 0
	}
	return prices[(len(prices)-1)/2]
}

// fullRelief takes each variable to the bound that eases a limit with these slopes, but for those that have hardly any effect.
func fullRelief(s *algorithms.Structure, slopes, lower, upper []float64) (cost, relief float64) {
	least := 0.05 * floats.Norm(slopes, math.Inf(1))
	for i, slope := range slopes {
		change := lower[i]
		if slope < 0 {
			change = upper[i]
		}
		if math.Abs(slope) > least {
			cost, relief = cost+math.Abs((s.Quadratic[i]*change+s.Linear[i])*change), relief-slope*change
		}
	}
	return cost, relief
}
