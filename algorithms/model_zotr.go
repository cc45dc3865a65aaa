package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/quadratic"
	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// zotr is a trust region for noisy black boxes. In [rounds], it fits a convex
// quadratic to φ0 and a linear model to each φj, and minimises the one under the others.
var zotr = Method{
	Name:          "zotr",
	Summary:       "trust region on least-squares models; radius and sample size follow the noise",
	Reads:         FieldProx,
	HearsFailures: true,
	Run: func(o *Oracle, start Point, _ Settings) error {
		unknowns := quadratic.Unknowns(len(start.X))
		if err := checkModelSize(unknowns, o.Constraints()); err != nil {
			return err
		}
		return runRounds(o, start.X, &fittedModel{planner: planner{o: o, pinned: o.pinsRounding()}}, unknowns)
	},
}

// fittedModel has the outputs φ0, φ1, φ2, …
type fittedModel struct {
	history     quadratic.History
	objective   quadratic.Model
	constraints pooledSlopes
	planner     planner
	y           []float64 // of the last plan
}

func (m *fittedModel) outputs(v Values) []float64 {
	return append(append(make([]float64, 0, 1+len(v.Constraints)), v.Objective), v.Constraints...)
}

func (m *fittedModel) evaluate(r reading) Values {
	return Values{Objective: r.outputs[0], Constraints: r.outputs[1:]}
}

func (m *fittedModel) learn(centre reading, probes []regress.Sample, noise float64) (misfit float64) {
	ofObjective, ofConstraints := slices.Clone(probes), slices.Clone(probes)
	for t, probe := range probes {
		ofObjective[t].Outputs, ofConstraints[t].Outputs = []float64{probe.Outputs[0]}, probe.Outputs[1:]
	}
	// An objective often penalises what is constrained, and then bends along the constraint's slope.
	var suspects [][]float64
	if constraints := centre.outputs[1:]; len(constraints) > 0 {
		misfit = m.constraints.learn(centre.x, ofConstraints, m.y, noise)
		suspects = append(suspects, m.constraints.slopes[floats.MaxIdx(constraints)])
	}
	if m.objective.Centre != nil {
		m.history.Forget(fading(m.objective.Centre, centre.x, probes))
	}
	m.objective = m.history.Learn(centre.x, ofObjective, suspects, noise)
	m.restate()
	return max(misfit, m.objective.Misfit)
}

// restate gives the planner the models as a [Structure]. Its measurements are the
// constraints, then the distance along each of the objective's stiff directions.
func (m *fittedModel) restate() {
	q := m.objective
	s := &Structure{Quadratic: make([]float64, len(q.Centre)), Linear: make([]float64, len(q.Centre))}
	for i, curvature := range q.Diagonal {
		s.Quadratic[i], s.Linear[i] = curvature/2, q.Gradient[i]-curvature*q.Centre[i]
	}
	for j := range m.constraints.slopes {
		s.Limits = append(s.Limits, Limit{Measurement: j})
	}
	for a := range q.Stiff {
		s.Penalties = append(s.Penalties, Penalty{Measurement: len(s.Limits) + a, Weight: 0.5})
	}
	m.planner.structure, m.planner.slopes = s, slices.Concat(m.constraints.slopes, q.Stiff)
}

func (m *fittedModel) plan(from reading, reach float64) plan {
	measurements := slices.Concat(from.outputs[1:], m.objective.Along(from.x))
	next := m.planner.minimise(from.x, measurements, reach)
	m.y = next.y
	return next
}

func (m *fittedModel) shift(from, to []float64) []float64 {
	return append([]float64{m.objective.At(to) - m.objective.At(from)}, shift(m.constraints.slopes, from, to)...)
}

func (m *fittedModel) doubts(at plan) []float64 {
	doubts, price := make([]float64, len(at.x)), floats.Norm(at.y, 2)
	for i, variance := range m.objective.Variances {
		if price > 0 {
			variance += price * price * m.constraints.variances[i]
		}
		doubts[i] = m.planner.regretOfDoubt(at, i, math.Sqrt(variance))
	}
	return doubts
}
