package qp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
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

func (s *solver) solveNewton(working []int) []float64 {
	// With fewer free variables than rows the dual is flat in some directions.
	// The ridge makes the step long there, and the line search finds its end.
	const ridge = 1e-11
	size := len(working)
	scaled, excess := mat.NewDense(size, len(s.free)+1, nil), mat.NewVecDense(size, nil)
	for w, k := range working {
		for f, i := range s.free {
			scaled.Set(w, f, s.Rows[k].Slope[i]/math.Sqrt(s.Diagonal[i]))
		}
		excess.SetVec(w, s.excess[k])
	}
	hessian := mat.NewSymDense(size, nil)
	hessian.SymOuterK(1, scaled)
	for w, k := range working {
		hessian.SetSym(w, w, hessian.At(w, w)+s.Rows[k].Softness+ridge*s.compliance[k]+1e-100)
	}
	direction := make([]float64, len(s.Rows))
	var factors mat.Cholesky
	if factors.Factorize(hessian) {
		_ = factors.SolveVecTo(excess, excess) // it warns of a poor condition, which is expected
	}
	for w, k := range working {
		direction[k] = excess.AtVec(w)
	}
	return direction
}
