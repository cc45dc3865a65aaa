package quadratic

import (
	"slices"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

const (
	mostForFullHessian = 10 // variables
	directions         = 6  // in which curvature is fitted, beyond that
	keptRounds         = 4
)

// Unknowns returns the number of coefficients fitted for n variables.
func Unknowns(n int) int {
	if n <= mostForFullHessian {
		return n + n*(n+1)/2
	}
	return 2*n + directions*(directions+1)/2
}

// History is the last few rounds of samples, and the model that they gave.
type History struct {
	rounds []round // the newest last
	model  Model
}

// round has samples whose terms are steps from its centre, with one output each.
type round struct {
	centre  []float64
	samples []regress.Sample
	weight  float64
}

// Forget multiplies the weight of every round so far by keep.
func (h *History) Forget(keep float64) {
	for r := range h.rounds {
		h.rounds[r].weight *= keep
	}
}

// Learn takes in samples about a centre, and returns the model there. The function
// is suspected to bend along the given directions.
func (h *History) Learn(centre []float64, samples []regress.Sample, suspects [][]float64, noise float64) Model {
	const mostTurns, worthwhile = 3, 0.8
	newest := round{centre, samples, 1}
	older := h.rounds[max(len(h.rounds)+1-keptRounds, 0):]
	terms := features{centre: centre, basis: h.basis(newest, suspects), squares: len(centre) > mostForFullHessian}
	misfit := terms.misfit(newest)
	for turn := 0; ; turn++ {
		newest.weight = regress.Weight(misfit, noise)
		h.rounds = append(slices.Clip(older), newest)
		h.model = terms.convexFit(h.rounds)
		h.model.Misfit = misfit
		stiff := h.model.Stiff
		if turn == mostTurns || !terms.squares || len(stiff) == 0 || !(worthwhile*misfit > noise*noise) {
			return h.model
		}
		// Curvature is left unexplained, perhaps because the stiffest direction is a little off.
		terms.basis = orthonormal(slices.Concat([][]float64{stiff[0], newest.turning(h.model)}, suspects, stiff[1:]), directions)
		before := misfit
		if misfit = terms.misfit(newest); !(misfit < worthwhile*before) {
			return h.model
		}
	}
}

// convexFit makes each part of the curvature convex, and holds it while the rest is fitted again.
func (f features) convexFit(rounds []round) Model {
	n := len(f.centre)
	model := Model{Centre: f.centre, Gradient: make([]float64, n), Diagonal: make([]float64, n)}
	if f.squares {
		fit := f.fit(rounds, model)
		model.Diagonal = credibleCurvatures(fit.Slopes[0][n:2*n], fit.Variances()[n:2*n])
		f.squares = false
	}
	model.Stiff = stiffDirections(f.basis, f.fit(rounds, model).Slopes[0][n:])
	f.basis = nil
	fit := f.fit(rounds, model)
	model.Gradient, model.Variances = fit.Slopes[0], fit.Variances()
	return model
}

// turning is a Gauss-Newton step for the stiffest direction u of a model about the
// round's centre: the v for which (u·d)·(v·d) best explains what the model leaves.
func (r round) turning(model Model) []float64 {
	n := len(r.centre)
	samples := features{centre: r.centre}.expand(r, model)
	for t, sample := range samples {
		along := regress.Dot(model.Stiff[0], sample.Terms)
		for _, term := range sample.Terms {
			samples[t].Terms = append(samples[t].Terms, regress.Term{Index: n + term.Index, Value: (along - model.Stiff[0][term.Index]*term.Value) * term.Value})
		}
	}
	return regress.Centred(2*n, samples).Solve(0, 0).Slopes[0][n:]
}

// basis returns orthonormal directions in which to fit curvature: the suspects, the
// stiffest so far, and the one in which the last model mispredicted the gradient.
func (h *History) basis(newest round, suspects [][]float64) [][]float64 {
	n := len(newest.centre)
	if n <= mostForFullHessian {
		axes := make([][]float64, n)
		for i := range axes {
			axes[i] = make([]float64, n)
			axes[i][i] = 1
		}
		return axes
	}
	last := h.model
	if last.Centre == nil {
		last = Model{Centre: newest.centre, Gradient: make([]float64, n), Diagonal: make([]float64, n)}
	}
	surprise := features{centre: last.Centre}.fit([]round{newest}, last).Slopes
	return orthonormal(slices.Concat(suspects, surprise, last.Stiff), directions)
}
