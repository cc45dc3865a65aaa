package qp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// screenedFrom is the number of slopes from which it pays to leave out the constraints that do not bind.
const screenedFrom = 1_000_000

// solveScreened solves over the rows that are guessed to matter, adds the constraints
// that this breaks most, and repeats until it breaks none. Only that check reads every row.
func (p Problem) solveScreened(ctx context.Context, guess []float64) Solution {
	const leastJoining = 16
	multipliers, chosen := make([]float64, len(p.Rows)), make([]bool, len(p.Rows))
	copy(multipliers, guess)
	var joining []int
	for k, row := range p.Rows {
		if chosen[k] = multipliers[k] != 0 || row.Least != 0; !chosen[k] && row.Offset > 0 {
			joining = append(joining, k)
		}
	}
	excess := make([]float64, len(p.Rows))
	for _, k := range joining {
		excess[k] = p.Rows[k].Offset
	}
	part, rows, partGuess := p, []int(nil), []float64(nil)
	part.Rows = nil
	for most := leastJoining; ; most *= 2 {
		slices.SortStableFunc(joining, func(a, b int) int { return cmp.Compare(excess[b], excess[a]) })
		for _, k := range joining[:min(len(joining), most)] {
			chosen[k] = true
		}
		part.Rows, rows, partGuess = part.Rows[:0], rows[:0], partGuess[:0]
		for k, row := range p.Rows {
			if chosen[k] {
				part.Rows, rows, partGuess = append(part.Rows, row), append(rows, k), append(partGuess, multipliers[k])
			}
		}
		solution := part.solveWhole(ctx, partGuess)
		for w, k := range rows {
			multipliers[k] = solution.Multipliers[w]
		}
		joining = p.broken(solution.D, chosen, excess)
		if len(joining) == 0 || ctx.Err() != nil {
			solution.Multipliers = multipliers
			return solution
		}
	}
}

// broken lists the rows left out that d breaks, and writes by how much.
func (p Problem) broken(d []float64, chosen []bool, excess []float64) (rows []int) {
	var moved []int
	for i, change := range d {
		if change != 0 {
			moved = append(moved, i)
		}
	}
	for k, row := range p.Rows {
		if chosen[k] {
			continue
		}
		if excess[k] = row.Offset; len(moved) > len(d)/8 {
			excess[k] += floats.Dot(row.Slope, d)
		} else {
			for _, i := range moved {
				excess[k] += row.Slope[i] * d[i]
			}
		}
		if excess[k] > 1e-14*math.Abs(row.Offset) {
			rows = append(rows, k)
		}
	}
	return rows
}
