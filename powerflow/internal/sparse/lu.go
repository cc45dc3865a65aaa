package sparse

// maxMultiplier bounds the growth accepted from a pivot on the diagonal.
const maxMultiplier = 1e4

// LU factorises matrices of one pattern. It pivots on the diagonal blocks, which
// needs no allocation, and exchanges rows only for a matrix where that is unstable.
type LU struct {
	pattern *Pattern
	// factors holds L·D·U with unit triangles; its diagonal is D's inverse.
	factors     Matrix
	exchanged   rowExchangeLU
	useExchange bool
}

// NewLU returns an empty factorisation.
func (p *Pattern) NewLU() *LU { return &LU{pattern: p, factors: p.NewMatrix()} }

// Factor factorises m, and reports false if it is singular or not finite.
func (f *LU) Factor(m Matrix) bool {
	f.useExchange = !f.factorOnDiagonal(m)
	return !f.useExchange || f.exchanged.factor(f.pattern, m)
}

func (f *LU) factorOnDiagonal(m Matrix) bool {
	diagonal, pairs := f.factors.Diagonal, f.factors.Pairs
	slots, start := f.pattern.slots, f.pattern.start
	copy(diagonal, m.Diagonal)
	copy(pairs, m.Pairs)
	for k := range diagonal {
		inverse := diagonal[k].Inverse()
		if !(inverse.size() < 1e300) {
			return false
		}
		diagonal[k] = inverse
		first, end := start[k], start[k+1]
		for a := first; a < end; a++ {
			lower := pairs[a].Lower.Times(inverse)
			if !(lower.size() < maxMultiplier) {
				return false
			}
			pairs[a].Lower = lower
		}
		for a := first; a < end; a++ {
			row, pair := slots[a].row, &pairs[a]
			diagonal[row] = diagonal[row].minus(pair.Lower.Times(pair.Upper))
			target := start[row]
			for b := a + 1; b < end; b++ {
				for slots[target].row != slots[b].row {
					target++
				}
				other, filled := &pairs[b], &pairs[target]
				filled.Lower = filled.Lower.minus(other.Lower.Times(pair.Upper))
				filled.Upper = filled.Upper.minus(pair.Lower.Times(other.Upper))
			}
			pair.Upper = inverse.Times(pair.Upper)
		}
	}
	return true
}

// PositivePivots counts the diagonal pivots with a positive determinant, unless rows were exchanged.
func (f *LU) PositivePivots() (count int, ok bool) {
	if f.useExchange {
		return 0, false
	}
	for _, inverse := range f.factors.Diagonal {
		if inverse.Determinant() > 0 {
			count++
		}
	}
	return count, true
}

// Solve overwrites b with the solution of M·x = b.
func (f *LU) Solve(b []complex128) {
	if f.useExchange {
		f.exchanged.solve(b)
		return
	}
	slots := f.pattern.slots
	pairs, diagonal := f.factors.Pairs[:len(slots)], f.factors.Diagonal[:len(b)]
	for i := range slots {
		b[slots[i].row] -= pairs[i].Lower.Apply(b[slots[i].column])
	}
	for k := range b {
		b[k] = diagonal[k].Apply(b[k])
	}
	for i := len(slots) - 1; i >= 0; i-- {
		b[slots[i].column] -= pairs[i].Upper.Apply(b[slots[i].row])
	}
}

// SolveTransposed overwrites b with the solution of Mᵀ·x = b.
func (f *LU) SolveTransposed(b []complex128) {
	if f.useExchange {
		f.exchanged.solveTransposed(b)
		return
	}
	slots, pairs := f.pattern.slots, f.factors.Pairs
	for i, s := range slots {
		b[s.row] -= pairs[i].Upper.applyTransposed(b[s.column])
	}
	for k := range b {
		b[k] = f.factors.Diagonal[k].applyTransposed(b[k])
	}
	for i := len(slots) - 1; i >= 0; i-- {
		b[slots[i].column] -= pairs[i].Lower.applyTransposed(b[slots[i].row])
	}
}
