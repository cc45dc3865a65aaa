package algorithms

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// pooledSlopes is a linear model of several outputs, fitted to all rounds so far.
// A round weighs as the inverse of its own misfit, and fades as the centre moves on.
type pooledSlopes struct {
	sums      *regress.Sums
	centre    []float64
	slopes    [][]float64 // by output
	variances []float64   // of any output's slope, by variable
}

// checkModelSize refuses a problem whose dense normal equations would not fit.
func checkModelSize(unknowns, outputs int) error {
	const mostEntries = 50_000_000
	if unknowns*(unknowns+outputs) > mostEntries {
		return fmt.Errorf("the method needs %d × %d sums, and keeps at most %d", unknowns, unknowns+outputs, mostEntries)
	}
	return nil
}

// learn refits the slopes. It returns the round's misfit, in the outputs combined at these prices.
func (p *pooledSlopes) learn(centre []float64, probes []regress.Sample, prices []float64, noise float64) (misfit float64) {
	round := regress.Centred(len(centre), probes)
	misfit = round.Solve(0, 0).Misfit(probes, prices)
	if p.sums == nil {
		p.sums = regress.NewSums(len(centre), len(probes[0].Outputs))
	} else {
		p.sums.Forget(fading(p.centre, centre, probes))
	}
	p.sums.Pool(round, regress.Weight(misfit, noise))
	fit := p.sums.Solve(0, noise)
	p.centre, p.slopes, p.variances = centre, fit.Slopes, fit.Variances()
	return misfit
}

// fading is the share of its weight that older data keeps: less where the centre has moved beyond the probes.
func fading(from, to []float64, probes []regress.Sample) float64 {
	const keptAtRest = 0.7
	var spread float64
	for _, probe := range probes {
		for _, term := range probe.Terms {
			spread += term.Value * term.Value / float64(len(probes))
		}
	}
	return keptAtRest / (1 + math.Pow(floats.Distance(from, to, 2), 2)*reciprocal(spread))
}

// shift returns H·(to − from).
func shift(slopes [][]float64, from, to []float64) []float64 {
	step, change := floats.SubTo(make([]float64, len(to)), to, from), make([]float64, len(slopes))
	for k, row := range slopes {
		change[k] = floats.Dot(row, step)
	}
	return change
}
