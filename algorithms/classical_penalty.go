package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// The classical methods know neither bounds nor constraints. They search the unit
// cube for the least exact penalty φ0 + DualCap·Σ max(φj, 0), which is the
// Lagrangian at its worst multipliers. A point outside is queried at its
// projection and charged for the distance. They recommend their best point so far.

var nelderMead = classical("nelder-mead", "simplex search on an exact penalty (gonum)",
	func(*Oracle) optimize.Method { return &optimize.NelderMead{SimplexSize: simplexSpread} })

var cmaES = classical("cma-es", "covariance matrix adaptation on an exact penalty (gonum)",
	func(o *Oracle) optimize.Method {
		// gonum draws from the covariance alone, so the spread must go there and not in the step size.
		n := len(o.problem.Lower)
		var covariance mat.Cholesky
		covariance.Factorize(mat.NewDiagDense(n, slices.Repeat([]float64{sampleSpread * sampleSpread}, n)))
		return &optimize.CmaEsChol{InitStepSize: 1, InitCholesky: &covariance, StopLogDet: math.NaN(), Src: o.rng}
	})

const (
	// The first simplex and the first samples span these shares of the unit cube.
	simplexSpread, sampleSpread = 0.5, 0.05
	// mostClassicalVariables bounds their dense n×n storage.
	mostClassicalVariables = 5000
)

func classical(name, summary string, newSearch func(*Oracle) optimize.Method) Method {
	return Method{Name: name, Summary: summary, Reads: FieldDualCap | FieldProx, Run: func(o *Oracle, start Point, s Settings) error {
		if len(start.X) > mostClassicalVariables {
			return fmt.Errorf("%s handles up to %d variables, and this problem has %d", name, mostClassicalVariables, len(start.X))
		}
		p := &cubePenalty{Oracle: o, weight: cmp.Or(s.DualCap, DefaultDualCap), best: start.X, least: math.Inf(1)}
		// A search that has collapsed starts again from the best point.
		for p.err == nil {
			before := o.queries
			problem := optimize.Problem{Func: p.at, Status: p.status}
			settings := &optimize.Settings{Converger: optimize.NeverTerminate{}}
			if _, err := optimize.Minimize(problem, p.bestInCube(), settings, newSearch(o)); o.queries == before {
				return cmp.Or(p.err, err)
			}
		}
		return p.err
	}}
}

type cubePenalty struct {
	*Oracle
	weight float64
	best   []float64
	least  float64
	err    error
}

func (p *cubePenalty) bestInCube() []float64 {
	unit := make([]float64, len(p.best))
	for i, x := range p.best {
		unit[i] = (x - p.problem.Lower[i]) * reciprocal(p.width(i))
	}
	return unit
}

func (p *cubePenalty) status() (optimize.Status, error) {
	return optimize.NotTerminated, p.err
}

func (p *cubePenalty) at(unit []float64) float64 {
	// gonum calls this on a goroutine of its own, beyond the driver's reach.
	defer recoverInto(&p.err)
	if p.err != nil {
		return p.least
	}
	x := slices.Clone(p.problem.Lower)
	var outside float64
	for i, u := range unit {
		inside := clamp(u, 0, 1)
		x[i], outside = x[i]+inside*p.width(i), outside+(u-inside)*(u-inside)
	}
	p.Project(x)
	var values Values
	if values, p.err = p.queryOne(x); p.err != nil {
		return p.least
	}
	penalised := values.Objective
	for _, value := range values.Constraints {
		penalised += p.weight * max(value, 0)
	}
	if penalised < p.least {
		p.best, p.least, p.err = x, penalised, p.Recommend(x, nil)
	}
	return penalised + math.Abs(p.least)*outside/float64(len(x))
}
