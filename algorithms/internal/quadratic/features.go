package quadratic

import (
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// features are d, then d²/2 if squares is set, then the products of d's coordinates in the basis.
type features struct {
	centre  []float64
	squares bool
	basis   [][]float64
}

func (f features) count() int {
	count := len(f.centre) + len(f.basis)*(len(f.basis)+1)/2
	if f.squares {
		count += len(f.centre)
	}
	return count
}

// fit regresses what a known model leaves of the rounds' outputs.
func (f features) fit(rounds []round, known Model) regress.Fit {
	sums := regress.NewSums(f.count(), 1)
	for _, r := range rounds {
		sums.Pool(regress.Centred(f.count(), f.expand(r, known)), r.weight)
	}
	return sums.Solve(0, 0)
}

// misfit is the variance that a fit to one round leaves in it.
func (f features) misfit(r round) float64 {
	samples := f.expand(r, Model{})
	return regress.Centred(f.count(), samples).Solve(0, 0).Misfit(samples, nil)
}

// expand returns a round's samples in these features, less the known model if there is one. Both
// are taken as changes from the round's own centre, which keeps them sparse.
func (f features) expand(r round, known Model) []regress.Sample {
	n, products := len(f.centre), len(f.basis)*(len(f.basis)+1)/2
	offset := floats.SubTo(make([]float64, n), r.centre, f.centre)
	from, to := Model{Centre: f.centre, Stiff: f.basis}.Along(r.centre), make([]float64, len(f.basis))
	var knownFrom []float64
	if known.Centre != nil {
		knownFrom = known.Along(r.centre)
	}
	expanded := make([]regress.Sample, len(r.samples))
	for t, sample := range r.samples {
		step, output := sample.Terms, sample.Outputs[0]
		terms := append(make([]regress.Term, 0, 2*len(step)+products), step...)
		for _, term := range step {
			halfSquare := term.Value * (offset[term.Index] + term.Value/2)
			if f.squares {
				terms = append(terms, regress.Term{Index: n + term.Index, Value: halfSquare})
			}
			if known.Centre != nil {
				output -= known.Gradient[term.Index]*term.Value + known.Diagonal[term.Index]*halfSquare
			}
		}
		for a, u := range known.Stiff {
			change := regress.Dot(u, step)
			output -= change * (knownFrom[a] + change/2)
		}
		index := f.count() - products
		for a, u := range f.basis {
			to[a] = regress.Dot(u, step)
			for b := range a + 1 {
				terms = append(terms, regress.Term{Index: index, Value: from[a]*to[b] + to[a]*from[b] + to[a]*to[b]})
				index++
			}
		}
		expanded[t] = regress.Sample{Terms: terms, Outputs: []float64{output}}
	}
	return expanded
}
