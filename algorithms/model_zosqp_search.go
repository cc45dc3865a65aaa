package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// program is the quadratic model, with its diagonal multiplied by damping. It takes the room of the last one.
func (s *sqp) program(damping float64) qp.Problem {
	p := s.box()
	p.Gradient, p.Diagonal = s.gradient, floats.ScaleTo(make([]float64, len(s.gradient)), damping, s.model.diagonal)
	p.Rows = s.rows[:0]
	for j, row := range s.jacobian {
		p.Rows = append(p.Rows, qp.Row{Slope: row, Offset: s.best.Constraints[j], Most: s.yieldPrices[j]})
	}
	for _, u := range s.model.directions {
		p.Rows = append(p.Rows, qp.Row{Slope: u, Least: math.Inf(-1), Most: math.Inf(1), Softness: 1})
	}
	s.rows = p.Rows
	return p
}

// search raises the damping for as long as that finds better points, which bends
// the step towards the projected gradient. It reports whether the best point moved.
func (s *sqp) search() (moved bool, err error) {
	const mostTrials = 8
	var leader visited
	for trial, damping := 0, 1.0; trial < mostTrials; trial, damping = trial+1, damping*4 {
		candidate, err := s.tryProgram(s.program(damping))
		if err != nil {
			return false, err
		}
		if trial > 0 && s.improves(leader) && s.merit(candidate) > s.merit(leader) {
			break
		}
		if trial == 0 || s.merit(candidate) < s.merit(leader) {
			leader = candidate
			if s.improves(leader) {
				if err := s.Recommend(leader.x, s.multipliers); err != nil {
					return false, err
				}
			}
		}
		if s.improves(leader) && (s.model.separable || len(s.history) == 1) {
			break
		}
	}
	for trial := 0; !s.improves(leader); trial++ {
		if trial == mostTrials {
			return false, nil
		}
		step := floats.SubTo(make([]float64, len(leader.x)), leader.x, s.best.x)
		floats.Scale(0.25, step)
		if leader, err = s.visit(step); err != nil {
			return false, err
		}
	}
	floats.Add(s.gradient, s.model.times(floats.SubTo(make([]float64, len(leader.x)), leader.x, s.best.x)))
	clear(s.fresh)
	return true, s.moveTo(leader)
}

func (s *sqp) improves(candidate visited) bool {
	present := s.merit(s.best)
	return s.merit(candidate) < present-1e-13*math.Abs(present)
}

// tryProgram visits the program's minimiser. Where the constraints turn out to
// bend, it shifts them by what was measured and solves again.
func (s *sqp) tryProgram(p qp.Problem) (visited, error) {
	const mostCorrections = 3
	solution := p.Solve(s.ctx, s.multipliers)
	candidate, err := s.visit(solution.D)
	for range mostCorrections {
		if err != nil {
			break
		}
		var worth float64 // of a correction, in the merit function
		for j, value := range candidate.Constraints {
			worth += solution.Multipliers[j] * math.Abs(value)
		}
		if worth+s.price*candidate.Violation() <= 1e-7*math.Abs(candidate.Objective) && candidate.Violation() < kktTolerance/10 {
			break
		}
		for j, row := range s.jacobian {
			p.Rows[j].Offset = candidate.Constraints[j] - floats.Dot(row, solution.D)
		}
		previous := solution.D
		if solution = p.Solve(s.ctx, solution.Multipliers); slices.Equal(previous, solution.D) {
			break
		}
		var corrected visited
		if corrected, err = s.visit(solution.D); err != nil || s.merit(corrected) > s.merit(candidate) {
			break
		}
		candidate = corrected
	}
	return candidate, err
}
