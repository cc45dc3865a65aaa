package algorithms

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms/internal/cma"
)

// cmaES samples a generation at a time. When its distribution has collapsed, it
// starts again from the best point with twice the population.
var cmaES = classical("cma-es", "covariance matrix adaptation on an exact penalty, with restarts", runCMAES)

const (
	// sampleSpread is the first standard deviation, as a share of the cube.
	sampleSpread = 0.2
	// On a live problem each sample is an action, so the search begins narrow. It
	// begins again at a fifth of that, or it could not follow the optimum.
	liveSampleSpread  = 0.05
	largestPopulation = 1024
)

func runCMAES(p *exactPenalty) error {
	population, spread := cma.Population(len(p.best)), sampleSpread
	if p.live() {
		spread = liveSampleSpread
	}
	for {
		if err := p.evolve(cma.New(unfolded(p.bestInCube()), spread, population), population); err != nil {
			return err
		}
		if !p.live() {
			population = min(2*population, largestPopulation)
		}
	}
}

func (p *exactPenalty) evolve(strategy *cma.Strategy, population int) error {
	penalties := make([]float64, population)
	for !strategy.Collapsed() && (!p.live() || strategy.Spread() > liveSampleSpread/5) {
		samples := strategy.Sample(p.rng)
		for _, sample := range samples {
			fold(sample)
		}
		if left := p.Remaining(); left < population {
			if left > 0 {
				if err := p.measure(penalties, samples[:left]...); err != nil {
					return err
				}
			}
			return ErrBudget
		}
		if p.unsteady() {
			p.least = math.Inf(1) // an old value says nothing against a new one
		}
		if err := p.measure(penalties, samples...); err != nil {
			return err
		}
		if !strategy.Update(penalties) {
			strategy.Retreat(unfolded(p.bestInCube()))
		}
	}
	return nil
}

// foldMargin is the share of the cube, at each face, in which fold bends.
const foldMargin = 0.05

// fold maps all of space onto the unit cube, by mirroring it at each face and
// rounding the crease with a parabola. An optimum on a face is then a smooth
// minimum, and no sample is wasted outside.
func fold(point []float64) {
	const m, period = foldMargin, 2 + 4*foldMargin
	for i, v := range point {
		switch v = math.Abs(math.Remainder(v+m, period)) - m; {
		case v < m:
			v = (v + m) * (v + m) / (4 * m)
		case v > 1-m:
			v = 1 - (1+m-v)*(1+m-v)/(4*m)
		}
		point[i] = v
	}
}

// unfolded returns the point nearest the cube that folds onto this one.
func unfolded(unit []float64) []float64 {
	const m = foldMargin
	point := slices.Clone(unit)
	for i, u := range unit {
		switch {
		case u < m:
			point[i] = 2*math.Sqrt(m*max(u, 0)) - m
		case u > 1-m:
			point[i] = 1 + m - 2*math.Sqrt(m*max(1-u, 0))
		}
	}
	return point
}
