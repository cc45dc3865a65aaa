package algorithms

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// mostClassicalVariables bounds the classical methods' dense n×n storage.
const mostClassicalVariables = 5000

// exactPenalty is the problem as the classical methods see it, which know neither
// units nor constraints: φ0 + DualCap·Σ max(φj, 0) on the unit cube. That is the
// Lagrangian at its worst multipliers. It recommends the best point so far.
type exactPenalty struct {
	*Oracle
	weight float64
	best   []float64
	least  float64
	room   batch
}

func classical(name, summary string, search func(p *exactPenalty) error) Method {
	return Method{
		Name: name, Summary: summary, Reads: FieldDualCap | FieldProx, HearsFailures: true, Revision: 1,
		Run: func(o *Oracle, start Point, s Settings) error {
			if len(start.X) > mostClassicalVariables {
				return fmt.Errorf("%s handles up to %d variables, and this problem has %d", name, mostClassicalVariables, len(start.X))
			}
			p := &exactPenalty{Oracle: o, weight: cmp.Or(s.DualCap, DefaultDualCap)}
			if err := p.startFrom(start.X); err != nil {
				return err
			}
			return search(p)
		},
	}
}

// startFrom forgets the best point, and makes x the best if it has values.
func (p *exactPenalty) startFrom(x []float64) error {
	start, err := p.findFooting(x)
	if err != nil {
		return err
	}
	p.best, p.least = start.x, p.penalty(start.Values)
	return p.recommend(p.best, nil)
}

// penalty is infinite for a point that failed.
func (p *exactPenalty) penalty(values Values) float64 {
	if values.Failure != nil {
		return math.Inf(1)
	}
	sum := values.Objective
	for _, value := range values.Constraints {
		sum += p.weight * max(value, 0)
	}
	return sum
}

func (p *exactPenalty) bestInCube() []float64 {
	unit := make([]float64, len(p.best))
	for i, x := range p.best {
		unit[i] = (x - p.problem.Lower[i]) * reciprocal(p.width(i))
	}
	return unit
}

// measure queries points of the cube as one batch.
func (p *exactPenalty) measure(penalties []float64, units ...[]float64) error {
	if len(p.room.points) < len(units) {
		p.room = p.newBatch(len(units))
	}
	for b, unit := range units {
		for i, u := range unit {
			p.room.points[b][i] = p.problem.Lower[i] + clamp(u, 0, 1)*p.width(i)
		}
		if p.Project(p.room.points[b]); !allFinite(p.room.points[b]) {
			return errDiverged
		}
	}
	if err := p.room.query(0, len(units)); err != nil {
		return err
	}
	for b, values := range p.room.values[:len(units)] {
		penalties[b] = p.penalty(values)
	}
	if least := slices.Min(penalties[:len(units)]); least < p.least {
		p.least = least
		copy(p.best, p.room.points[slices.Index(penalties, least)])
		return p.recommend(p.best, nil)
	}
	return nil
}
