package algorithms

import "slices"

// largestBatch bounds the memory of a sweep over many coordinates.
const largestBatch = 256

// sweeper probes along coordinates, reusing its points.
type sweeper struct {
	o      *Oracle
	points [][]float64
}

// probeValue returns where coordinate i is probed: a radius forward, backward at
// an upper bound, and at the farther bound where the box is narrower than that.
func (o *Oracle) probeValue(i int, value, radius float64) float64 {
	lower, upper := o.problem.Lower[i], o.problem.Upper[i]
	switch {
	case value+radius <= upper:
		return value + radius
	case value-radius >= lower:
		return value - radius
	case upper-value >= value-lower:
		return upper
	}
	return lower
}

// sweep queries one probe per coordinate, and shows each to visit with the
// reciprocal of its displacement, which is 0 for a variable that cannot move.
func (s *sweeper) sweep(x []float64, coordinates []int, radius func(i int) float64, visit func(i int, perUnit float64, probe Values)) error {
	for batch := range slices.Chunk(coordinates, largestBatch) {
		for len(s.points) < len(batch) {
			s.points = append(s.points, make([]float64, len(x)))
		}
		for b, i := range batch {
			copy(s.points[b], x)
			s.points[b][i] = s.o.probeValue(i, x[i], radius(i))
		}
		values, err := s.o.Query(s.points[:len(batch)]...)
		if err != nil {
			return err
		}
		for b, i := range batch {
			var perUnit float64
			if displacement := s.points[b][i] - x[i]; displacement != 0 {
				perUnit = 1 / displacement
			}
			visit(i, perUnit, values[b])
		}
	}
	return nil
}

// blockEstimator returns forward differences of the Lagrangian on random blocks
// of coordinates, and zeros elsewhere, for block+1 queries. The Lagrangian is
// linear in y, so those differences are the constraint values themselves.
func (p *saddle) blockEstimator(block, dualBlock int) func(gradient, at Point) error {
	probes, primal, dual := sweeper{o: p.Oracle}, indices(len(p.lower)), indices(p.Constraints())
	radius := func(int) float64 { return p.radius }
	return func(gradient, at Point) error {
		base, err := p.queryOne(at.X)
		if err != nil {
			return err
		}
		clear(gradient.X)
		clear(gradient.Y)
		for _, j := range p.choose(dual, dualBlock) {
			gradient.Y[j] = base.Constraints[j]
		}
		return probes.sweep(at.X, p.choose(primal, block), radius, func(i int, perUnit float64, probe Values) {
			gradient.X[i] = lagrangianChange(probe, base, at.Y) * perUnit
		})
	}
}

// choose draws count of the pool without replacement, by shuffling its front.
func (p *saddle) choose(pool []int, count int) []int {
	if count < len(pool) {
		for i := range count {
			other := i + p.rng.IntN(len(pool)-i)
			pool[i], pool[other] = pool[other], pool[i]
		}
	}
	return pool[:count]
}

func indices(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}
