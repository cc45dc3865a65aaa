package algorithms

// batch is room for points and their values, which a built-in method fills and
// queries again and again. Unlike [Oracle.Query] it allocates nothing, and trusts
// the points to be in the box: the contract tests check that they are.
type batch struct {
	o      *Oracle
	points [][]float64
	values []Values
}

func (o *Oracle) newBatch(size int) batch {
	n := len(o.problem.Lower)
	points, storage := make([][]float64, size), make([]float64, size*n)
	for b := range points {
		points[b] = storage[b*n : (b+1)*n : (b+1)*n]
	}
	return batch{o, points, o.newValues(size)}
}

// query overwrites values[from:to] with those of points[from:to].
func (b *batch) query(from, to int) error {
	if err := b.o.alive(); err != nil {
		return err
	}
	if to-from > b.o.Remaining() {
		return ErrBudget
	}
	values := b.values[from:to]
	for i := range values {
		values[i].Failure = nil
	}
	return b.o.evaluate(b.points[from:to], values)
}
