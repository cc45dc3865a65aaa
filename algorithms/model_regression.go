package algorithms

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/regress"
)

// regression knows the costs and penalties, and fits w ≈ w₀ + H·(x − x₀) to noisy
// measurements in [rounds]. It starts from the cheapest point, whatever start it is given.
var regression = Method{
	Name:          "regression",
	Summary:       "grey box for noisy meters: known costs, and a least-squares model of the measurements",
	Reads:         fieldNone,
	HearsFailures: true,
	GreyBox:       true,
	Run: func(o *Oracle, start Point, _ Settings) error {
		structure, n := o.Structure(), len(start.X)
		o.moveToCheapest(start.X)
		if structure.Measurements == 0 {
			return o.Recommend(start.X, nil)
		}
		if err := checkModelSize(n, structure.Measurements); err != nil {
			return err
		}
		return runRounds(o, start.X, &measuredModel{planner: planner{o: o, structure: structure, pinned: o.pinsRounding()}}, n)
	},
}

// moveToCheapest minimises the known costs alone. A variable that is free of cost stays.
func (o *Oracle) moveToCheapest(x []float64) {
	for i, linear := range o.Structure().Linear {
		if vertex := -linear / max(2*o.Structure().Quadratic[i], 0); !math.IsNaN(vertex) {
			x[i] = vertex
		}
	}
	o.Project(x)
}

// measuredModel is the known structure on fitted measurements.
type measuredModel struct {
	pooledSlopes
	planner planner
	prices  []float64 // of the last plan
}

func (m *measuredModel) outputs(v Values) []float64 { return v.Measurements }

func (m *measuredModel) learn(centre reading, probes []regress.Sample, noise float64) float64 {
	misfit := m.pooledSlopes.learn(centre.x, probes, m.prices, noise)
	m.planner.slopes = m.slopes
	return misfit
}

func (m *measuredModel) plan(from reading, reach float64) plan {
	next := m.planner.minimise(from.x, from.outputs, reach)
	m.prices = next.prices
	return next
}

func (m *measuredModel) shift(from, to []float64) []float64 { return shift(m.slopes, from, to) }

func (m *measuredModel) evaluate(r reading) Values {
	v := Values{Constraints: make([]float64, len(m.planner.structure.Limits))}
	v.Objective = m.planner.structure.Evaluate(r.x, r.outputs, v.Constraints)
	return v
}

func (m *measuredModel) doubts(at plan) []float64 {
	doubts, price := make([]float64, len(at.x)), floats.Norm(at.prices, 2)
	for i, variance := range m.variances {
		doubts[i] = m.planner.regretOfDoubt(at, i, price*math.Sqrt(variance))
	}
	return doubts
}
