package algorithms

// largestBatch bounds the memory of a sweep over many coordinates.
const largestBatch = 256

// sweeper probes along coordinates. The first point of its batch is the base.
type sweeper struct{ batch }

func (o *Oracle) newSweeper(coordinates int) sweeper {
	return sweeper{o.newBatch(1 + min(coordinates, largestBatch))}
}

// probeValue returns where coordinate i is probed: a radius away, the other way
// at a bound, and at the farther bound where the box is narrower than that.
func (o *Oracle) probeValue(i int, value, radius float64) float64 {
	lower, upper := o.problem.Lower[i], o.problem.Upper[i]
	switch {
	case value+radius <= upper && value+radius >= lower:
		return value + radius
	case value-radius >= lower && value-radius <= upper:
		return value - radius
	case upper-value >= value-lower:
		return upper
	}
	return lower
}

// sweep queries one probe per coordinate, and shows each to visit with the
// reciprocal of its displacement, which is 0 for a variable that cannot move.
// With withBase, x itself goes ahead of the first probes, into values[0].
func (s *sweeper) sweep(x []float64, withBase bool, coordinates []int, radius func(i int) float64, visit func(i int, perUnit float64, probe *Values)) error {
	first := 1
	if withBase {
		first, s.points[0] = 0, x
	}
	for ; len(coordinates) > 0; first = 1 {
		probed := coordinates[:min(len(coordinates), len(s.points)-1)]
		for b, i := range probed {
			copy(s.points[1+b], x)
			s.points[1+b][i] = s.o.probeValue(i, x[i], radius(i))
		}
		if err := s.query(first, 1+len(probed)); err != nil {
			return err
		}
		for b, i := range probed {
			var perUnit float64
			if displacement := s.points[1+b][i] - x[i]; displacement != 0 {
				perUnit = 1 / displacement
			}
			visit(i, perUnit, &s.values[1+b])
		}
		coordinates = coordinates[len(probed):]
	}
	return nil
}

// blockDifferences estimates gradients on random blocks of coordinates.
type blockDifferences struct {
	*saddle
	probes       sweeper
	primal, dual []int // all coordinates; the newest blocks are at the front
	block        int
	dualBlock    int
}

func (p *saddle) newBlockDifferences(block, dualBlock int) *blockDifferences {
	return &blockDifferences{p, p.newSweeper(block), indices(len(p.lower)), indices(p.Constraints()), block, dualBlock}
}

// estimate gives forward differences of the Lagrangian on new blocks, and zeros
// elsewhere, for block+1 queries. The Lagrangian is linear in y, so those
// differences are the constraint values themselves.
func (d *blockDifferences) estimate(gradient, at Point) error {
	clear(gradient.X)
	clear(gradient.Y)
	dual, primal, base := d.choose(d.dual, d.dualBlock), d.choose(d.primal, d.block), &d.probes.values[0]
	err := d.probes.sweep(at.X, true, primal, func(int) float64 { return d.radius }, func(i int, perUnit float64, probe *Values) {
		gradient.X[i] = lagrangianChange(probe, base, at.Y) * perUnit
	})
	for _, j := range dual {
		gradient.Y[j] = base.Constraints[j]
	}
	return err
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
