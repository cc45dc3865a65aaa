package algorithms

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/qp"
)

// ballProgram is the subproblem of [szoQQ]: minimise the last entry of s plus mu·‖s‖²,
// within a box and the balls
//
//	values[j] + margins[j] + slopes[j]·s + weights[j]·‖s‖² ≤ 0
//
// A ball that cannot be reached gives way at a high price, which leads towards it.
type ballProgram struct {
	mu                       float64
	lower, upper             []float64 // the last entries are set by solve
	slopes                   [][]float64
	values, margins, weights []float64
	multipliers              []float64 // of the last solution, and the guess for the next

	rows []qp.Row
}

func newBallProgram(variables, balls int) *ballProgram {
	p := &ballProgram{
		lower: make([]float64, variables), upper: make([]float64, variables), rows: make([]qp.Row, balls),
		values: make([]float64, balls), margins: make([]float64, balls), weights: make([]float64, balls), multipliers: make([]float64, balls),
	}
	for j := range p.rows {
		p.slopes, p.rows[j].Slope = append(p.slopes, make([]float64, variables)), make([]float64, variables)
	}
	return p
}

// solve is Newton's method. Each round replaces the balls by their tangents, and puts
// their curvature, at the last multipliers, into the objective.
func (p *ballProgram) solve(ctx context.Context) []float64 {
	const rounds, tolerance, price = 12, 1e-3, 1e3
	n := len(p.lower)
	last := n - 1
	p.upper[last] = 2*floats.Distance(p.lower[:last], p.upper[:last], 2) + math.Abs(p.values[0]/p.slopes[0][last])
	p.lower[last], p.multipliers[0] = -p.upper[last], -1/p.slopes[0][last]
	for j, slopes := range p.slopes {
		p.rows[j].Most = price * reciprocal(floats.Norm(slopes, 2))
	}
	s := make([]float64, n)
	tangent := qp.Problem{Gradient: make([]float64, n), Lower: p.lower, Upper: p.upper, Rows: p.rows}
	for range rounds {
		squares, bend := floats.Dot(s, s), floats.Dot(p.multipliers, p.weights)
		for j, weight := range p.weights {
			floats.AddScaledTo(p.rows[j].Slope, p.slopes[j], 2*weight, s)
			p.rows[j].Offset = p.values[j] + p.margins[j] - weight*squares
		}
		tangent.Diagonal = slices.Repeat([]float64{2 * (p.mu + bend)}, n)
		floats.ScaleTo(tangent.Gradient, -2*bend, s)
		tangent.Gradient[last]++
		solution := tangent.Solve(ctx, p.multipliers)
		change := floats.Distance(solution.D, s, 2)
		if s, p.multipliers = solution.D, solution.Multipliers; change <= tolerance*floats.Norm(s, 2) {
			break
		}
	}
	floats.Scale(p.safeShare(s), s)
	return s
}

// safeShare is the share of s that stays in each constraint's ball that holds 0, margins
// aside. So safety does not rest on how well the program was solved.
func (p *ballProgram) safeShare(s []float64) float64 {
	share, squares := 1.0, floats.Dot(s, s)
	for j := 1; j < len(p.values); j++ {
		a, b, c := p.weights[j]*squares, floats.Dot(p.slopes[j], s), p.values[j]
		if c >= 0 || a+b+c <= 0 {
			continue
		}
		if root := math.Sqrt(b*b - 4*a*c); b > 0 {
			share = min(share, -2*c/(b+root))
		} else {
			share = min(share, (root-b)/(2*a))
		}
	}
	return share
}
