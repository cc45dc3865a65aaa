package qp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// newtonDirection has an entry for every row. Rows that it would push past a bound are left out.
func (s *solver) newtonDirection(working []int) []float64 {
	for len(working) > 0 {
		direction := s.solveNewton(working)
		kept := slices.DeleteFunc(slices.Clone(working), func(k int) bool { return s.blocked(k, direction[k]) })
		if len(kept) == len(working) {
			return direction
		}
		working = kept
	}
	return make([]float64, len(s.Rows))
}

// solveNewton solves (A·Aᵀ + softness)·direction = excess, where A has the working
// rows' slopes in the free variables, over the roots of their curvatures.
func (s *solver) solveNewton(working []int) []float64 {
	// With fewer free variables than rows the dual is flat in some directions.
	// The ridge makes the step long there, and the line search finds its end.
	const ridge = 1e-11
	all := newSystem(&s.systemRoom, len(working), len(s.free))
	roots := s.push[:len(s.free)]
	for f, i := range s.free {
		roots[f] = math.Sqrt(s.Diagonal[i])
	}
	var soft int
	isSoft := func(w int) bool { return all.softness[w] > 1e-4/ridge*all.ridges[w] } // enough to divide by
	for w, k := range working {
		row, slope := all.row(w), s.Rows[k].Slope
		for f, i := range s.free {
			row[f] = slope[i] / roots[f]
		}
		if all.softness[w], all.excess[w] = s.Rows[k].Softness, s.excess[k]; all.softness[w] > 0 && !s.Pinned {
			all.ridges[w] = ridge * floats.Dot(row, row) // such a row is never flat
		} else {
			all.ridges[w] = ridge * s.compliance(k)
		}
		if isSoft(w) {
			soft++
		}
	}
	if !s.Pinned && soft > 2*len(s.free)+8 {
		all.solveThroughVariables(isSoft)
	} else {
		all.solve()
	}
	direction := make([]float64, len(s.Rows))
	for w, k := range working {
		direction[k] = all.excess[w]
	}
	return direction
}

// system is (A·Aᵀ + softness + ridges)·y = excess. Solving it leaves y in excess.
type system struct {
	a                        blas64.General
	softness, ridges, excess []float64
}

// newSystem has one column more than the variables, of zeros, so that it is never empty.
func newSystem(room *[]float64, rows, variables int) system {
	columns := variables + 1
	store := zeroed(*room, rows*(3+columns))
	*room = store
	return system{blas64.General{Rows: rows, Cols: columns, Stride: columns, Data: store[3*rows:]}, store[:rows], store[rows : 2*rows], store[2*rows : 3*rows]}
}

func (s system) row(w int) []float64 { return s.a.Data[w*s.a.Stride:][:s.a.Cols] }

// solve factorises the matrix of the rows. If that fails, the excess itself serves as the direction.
func (s system) solve() {
	n := s.a.Rows
	if n == 0 {
		return
	}
	hessian := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: make([]float64, n*n)}
	blas64.Syrk(blas.NoTrans, 1, s.a, 0, hessian)
	for w, softness := range s.softness {
		hessian.Data[w*n+w] = hessian.Data[w*n+w] + softness + s.ridges[w] + 1e-100
	}
	if factor, ok := lapack64.Potrf(hessian); ok {
		lapack64.Potrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: s.excess})
	}
}

// solveThroughVariables is for many soft rows on few variables. It folds those rows into
// M = I + Aᵀ·A/softness = UᵀU, which leaves a system of the hard rows with the slopes A·U⁻¹.
func (s system) solveThroughVariables(soft func(w int) bool) {
	n := s.a.Cols
	m := blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: make([]float64, n*n)}
	vector := func(data []float64) blas64.Vector { return blas64.Vector{N: n, Inc: 1, Data: data} }
	move := make([]float64, n) // ends as Aᵀ·y
	var hardRows []int
	floats.Add(s.softness, s.ridges)
	for w, softness := range s.softness {
		if soft(w) {
			blas64.Syr(1/softness, vector(s.row(w)), m)
			floats.AddScaled(move, s.excess[w]/softness, s.row(w))
		} else {
			hardRows = append(hardRows, w)
		}
	}
	for i := range n {
		m.Data[i*n+i]++
	}
	factor, ok := lapack64.Potrf(m)
	if !ok {
		return
	}
	blas64.Trsv(blas.Trans, factor, vector(move))
	hard := newSystem(new([]float64), len(hardRows), n-1)
	for h, w := range hardRows {
		copy(hard.row(h), s.row(w))
		blas64.Trsv(blas.Trans, factor, vector(hard.row(h)))
		hard.softness[h], hard.excess[h] = s.softness[w], s.excess[w]-floats.Dot(hard.row(h), move)
	}
	hard.solve()
	for h, w := range hardRows {
		s.excess[w] = hard.excess[h]
		floats.AddScaled(move, hard.excess[h], hard.row(h))
	}
	blas64.Trsv(blas.NoTrans, factor, vector(move))
	for w, softness := range s.softness {
		if soft(w) {
			s.excess[w] = (s.excess[w] - floats.Dot(s.row(w), move)) / softness
		}
	}
}
