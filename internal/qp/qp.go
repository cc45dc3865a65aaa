// Package qp solves quadratic programs with a diagonal Hessian, a box and dense
// rows, through their dual. Given the rows' multipliers, each variable has a
// closed form, so the work depends on the few rows that are active.
package qp

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Problem is: minimise Σ Diagonal[i]·d[i]²/2 + Gradient[i]·d[i], plus the rows'
// terms, with Lower ≤ d ≤ Upper. Diagonal must be positive.
type Problem struct {
	Diagonal, Gradient []float64
	Lower, Upper       []float64
	Rows               []Row
	// Pinned forgoes the shortcuts that round differently.
	Pinned bool
}

// Row adds the largest value of λ·r - Softness·λ²/2 over Least ≤ λ ≤ Most, where
// r = Slope·d + Offset. With no softness and λ ≥ 0 that is the constraint r ≤ 0,
// which gives way at the price Most. With free λ it is the square r²/(2·Softness).
type Row struct {
	Slope       []float64
	Offset      float64
	Least, Most float64
	Softness    float64
}

// Solution is a minimiser D and the rows' multipliers.
type Solution struct {
	D, Multipliers []float64
	// Reduced is Gradient + Σ λ·Slope: the slope at d = 0 of the Lagrangian.
	Reduced []float64
}

type solver struct {
	Problem
	Solution
	*scratch
	dropped bool // the last step ended where a λ reached its bound
}

// scratch is kept from one program to the next, as a controller solves one at every step.
type scratch struct {
	excess              []float64 // the dual's gradient
	swings, compliances []float64 // those that have been needed; the others are 0
	free                []int     // the variables inside their box
	idle                []bool    // the row's λ is on a bound for every d in the box

	push, radii, systemRoom []float64
	kinks                   []kink
}

var scratches = sync.Pool{New: func() any { return &scratch{} }}

func (s *scratch) prepare(variables, rows int) {
	s.excess, s.swings, s.compliances, s.idle = zeroed(s.excess, rows), zeroed(s.swings, rows), zeroed(s.compliances, rows), zeroed(s.idle, rows)
	s.push, s.radii = zeroed(s.push, variables), zeroed(s.radii, variables)
	s.kinks, s.free = slices.Grow(s.kinks[:0], 2*variables+1), slices.Grow(s.free[:0], variables)
}

// zeroed returns so many zeros, in the room given if that is enough.
func zeroed[T float64 | bool](room []T, size int) []T {
	room = slices.Grow(room[:0], size)[:size]
	clear(room)
	return room
}

// Solve starts from guessed multipliers, or nil. If it is cut short, the result
// is still inside the box.
func (p Problem) Solve(ctx context.Context, guess []float64) Solution {
	if len(p.Rows)*len(p.Diagonal) >= screenedFrom {
		return p.solveScreened(ctx, guess)
	}
	return p.solveWhole(ctx, guess)
}

func (p Problem) solveWhole(ctx context.Context, guess []float64) Solution {
	const fewIterations, manyIterations = 60, 400
	solution, done := p.ascend(ctx, guess, fewIterations)
	if done {
		return solution
	}
	// A nearly linear problem has a dual full of kinks, which Newton's method passes
	// one by one. Extra curvature rounds them off, and is then taken away in stages.
	rounded := p
	extra := floats.Norm(p.Gradient, 1) / floats.Distance(p.Upper, p.Lower, 1)
	for stage := 0; stage < 12 && extra > floats.Min(p.Diagonal) && extra < math.MaxFloat64; stage, extra = stage+1, extra/4 {
		rounded.Diagonal = slices.Clone(p.Diagonal)
		floats.AddConst(extra, rounded.Diagonal)
		solution, _ = rounded.ascend(ctx, solution.Multipliers, manyIterations)
	}
	solution, _ = p.ascend(ctx, solution.Multipliers, manyIterations)
	return solution
}

// ascend climbs the dual by Newton steps with exact line searches, and reports
// whether it came to an end.
func (p Problem) ascend(ctx context.Context, guess []float64, iterations int) (Solution, bool) {
	n, m := len(p.Diagonal), len(p.Rows)
	s := solver{
		Problem: p, Solution: Solution{make([]float64, n), make([]float64, m), make([]float64, n)},
		scratch: scratches.Get().(*scratch),
	}
	defer scratches.Put(s.scratch)
	s.prepare(n, m)
	copy(s.Multipliers, guess)
	s.findIdleRows()
	s.respond()
	for range iterations {
		working, solved := s.workingRows()
		restricted := s.dropped
		if solved || ctx.Err() != nil || !s.climb(s.newtonDirection(working)) && !restricted {
			return s.Solution, true
		}
		s.respond()
	}
	return s.Solution, false
}

// findIdleRows also puts each multiplier within its bounds.
func (s *solver) findIdleRows() {
	centres := s.push
	for i := range centres {
		centres[i], s.radii[i] = (s.Upper[i]+s.Lower[i])/2, (s.Upper[i]-s.Lower[i])/2
	}
	for k, row := range s.Rows {
		// A row that is guessed to act is seldom idle, and to miss one costs only time.
		if s.Multipliers[k] == 0 || s.Pinned {
			middle, swing := row.Offset+floats.Dot(row.Slope, centres), s.swing(k)
			s.idle[k] = row.Least == 0 && middle+swing < 0 || row.Most == 0 && middle-swing > 0
		}
		if s.Multipliers[k] = min(max(s.Multipliers[k], row.Least), row.Most); s.idle[k] {
			s.Multipliers[k] = 0
		}
	}
}

// swing is how far row k's value can move from that at the centre of the box.
func (s *solver) swing(k int) float64 {
	if s.swings[k] == 0 {
		var sum float64
		radii := s.radii[:len(s.Rows[k].Slope)]
		for i, slope := range s.Rows[k].Slope {
			sum += math.Abs(slope) * radii[i]
		}
		s.swings[k] = sum
	}
	return s.swings[k]
}

// compliance is how row k's value would respond to its λ with no box.
func (s *solver) compliance(k int) float64 {
	if s.compliances[k] == 0 {
		var sum float64
		for i, slope := range s.Rows[k].Slope {
			if s.Lower[i] != s.Upper[i] {
				sum += slope * slope / s.Diagonal[i]
			}
		}
		s.compliances[k] = sum
	}
	return s.compliances[k]
}

// respond minimises over d at the present multipliers.
func (s *solver) respond() {
	copy(s.Reduced, s.Gradient)
	for k, row := range s.Rows {
		if s.Multipliers[k] != 0 {
			floats.AddScaled(s.Reduced, s.Multipliers[k], row.Slope)
		}
	}
	s.free = s.free[:0]
	for i, slope := range s.Reduced {
		s.D[i] = min(max(-slope/s.Diagonal[i], s.Lower[i]), s.Upper[i])
		if s.D[i] > s.Lower[i] && s.D[i] < s.Upper[i] {
			s.free = append(s.free, i)
		}
	}
	for k, row := range s.Rows {
		if !s.idle[k] {
			s.excess[k] = floats.Dot(row.Slope, s.D) + row.Offset - row.Softness*s.Multipliers[k]
		}
	}
}

// blur bounds the rounding error in a row's value, which a small diagonal magnifies.
func (s *solver) blur(row Row) (sum float64) {
	for _, i := range s.free {
		sum += math.Abs(row.Slope[i]*s.Gradient[i]) / s.Diagonal[i]
	}
	return 4e-15 * sum
}

// blocked reports whether a bound stops row k's multiplier from moving that way.
func (s *solver) blocked(k int, direction float64) bool {
	return direction <= 0 && s.Multipliers[k] <= s.Rows[k].Least || direction >= 0 && s.Multipliers[k] >= s.Rows[k].Most
}

// unmet reports whether row k's multiplier has cause to move. The cheap tests come first.
func (s *solver) unmet(k int) bool {
	const tolerance = 1e-12
	excess, offset := math.Abs(s.excess[k]), math.Abs(s.Rows[k].Offset)
	return !s.blocked(k, s.excess[k]) && excess > tolerance*offset && excess > s.blur(s.Rows[k]) && excess > tolerance*(offset+2*s.swing(k))
}

// workingRows returns the rows whose multipliers may move. Constraints join
// one at a time, as many of them are nearly parallel, and no row joins straight
// after one has dropped out, which would let the two take turns for ever.
func (s *solver) workingRows() (working []int, solved bool) {
	solved, joining, worst := true, -1, 0.0
	for k, row := range s.Rows {
		inside := s.Multipliers[k] > row.Least && s.Multipliers[k] < row.Most
		unmet := (solved || !inside) && s.unmet(k) // a row that is inside works either way
		solved = solved && !unmet
		if s.dropped && !inside {
			continue
		}
		if inside || unmet && row.Softness > 0 {
			working = append(working, k)
		} else if unmet {
			if distance := math.Abs(s.excess[k]) / math.Sqrt(s.compliance(k)); distance > worst {
				joining, worst = k, distance
			}
		}
	}
	if joining >= 0 {
		working = append(working, joining)
	}
	return working, solved
}
