package qp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

func TestProjectionOnAHalfPlane(t *testing.T) {
	p := Problem{
		Diagonal: []float64{1, 1}, Gradient: []float64{0, 0}, Lower: []float64{-5, -5}, Upper: []float64{5, 1},
		Rows: []Row{{Slope: []float64{-1, -1}, Offset: 3, Most: 100}},
	}
	solution := p.Solve(t.Context(), nil)
	require.InDeltaSlice(t, []float64{2, 1}, solution.D, 1e-12)
	require.InDelta(t, 2, solution.Multipliers[0], 1e-12)
}

// A duality gap of zero proves both d and the multipliers optimal.
func TestRandomProblemsCloseTheDualityGap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		n, curvature, spread := 1+rng.IntN(40), math.Pow(10, -4*rng.Float64()), math.Pow(10, -5*rng.Float64())
		var p Problem
		common := make([]float64, n)
		for i := range n {
			p.Diagonal, p.Gradient = append(p.Diagonal, curvature*(0.5+rng.Float64())), append(p.Gradient, rng.NormFloat64())
			p.Lower, p.Upper, common[i] = append(p.Lower, -rng.Float64()), append(p.Upper, rng.Float64()), rng.NormFloat64()
		}
		for range rng.IntN(120) {
			row := Row{Offset: 0.3 * spread * (rng.NormFloat64() - 1), Most: 100}
			for _, slope := range common {
				row.Slope = append(row.Slope, slope+spread*rng.NormFloat64())
			}
			switch rng.IntN(12) {
			case 0:
				row.Least, row.Most, row.Softness = math.Inf(-1), math.Inf(1), 1
			case 1, 2:
				row.Most, row.Softness = math.Inf(1), 0.03
			}
			p.Rows = append(p.Rows, row)
		}

		solution := p.Solve(t.Context(), nil)
		if trial%2 == 1 {
			solution = p.solveScreened(t.Context(), nil)
		}
		var gap float64
		for k, row := range p.Rows {
			r, multiplier := floats.Dot(row.Slope, solution.D)+row.Offset, solution.Multipliers[k]
			best := min(max(r/max(row.Softness, 1e-300), row.Least), row.Most)
			require.True(t, multiplier >= row.Least && multiplier <= row.Most)
			gap += best*r - row.Softness*best*best/2 - (multiplier*r - row.Softness*multiplier*multiplier/2)
		}
		require.Less(t, gap, 1e-6, "trial %d", trial)
	}
}

func TestManySoftRowsGiveTheSameStepThroughTheVariables(t *testing.T) {
	const rows, variables, hard = 30, 4, 3
	rng, direct, folded := rand.New(rand.NewPCG(1, 2)), newSystem(new([]float64), rows, variables), newSystem(new([]float64), rows, variables)
	for w := range rows {
		for i := range variables {
			direct.row(w)[i] = rng.NormFloat64()
		}
		if direct.softness[w], direct.excess[w] = 0.5+rng.Float64(), rng.NormFloat64(); w < hard {
			direct.softness[w] = 0
		}
	}
	copy(folded.a.Data, direct.a.Data)
	copy(folded.softness, direct.softness)
	copy(folded.excess, direct.excess)
	direct.solve()
	folded.solveThroughVariables(func(w int) bool { return w >= hard })
	require.InDeltaSlice(t, direct.excess, folded.excess, 1e-9)
}
