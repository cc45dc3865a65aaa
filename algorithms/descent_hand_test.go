package algorithms

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestZOBGDAByHand(t *testing.T) {
	// g = (2.01, 3; 1). Only the probed coordinate moves, and y sees the old x.
	result, queried := runByHand(t, "zob-gda", 2, Settings{Block: 1})
	want := [3]float64{0.799, 2, 0.1}
	if queried[1][0] == 1 {
		want = [3]float64{1, 1.7, 0.1}
	}
	requirePoint(t, want, result)
}

func TestZOBSGDAByHand(t *testing.T) {
	// The first step leads to (0.799, 1.7; 0.1), where g = (1.508, 2.9; 1.501), and takes the
	// anchor a quarter of the way, to (0.94975, 1.925). The pull then adds (-0.3015, -0.45).
	result, _ := runByHand(t, "zob-sgda", 6, Settings{Params: map[string]float64{"gamma": 0.25, "p": 2}})
	requirePoint(t, [3]float64{0.67835, 1.455, 0.2501}, result)
}

func TestZOBSGDATakesItsAuthorsConstants(t *testing.T) {
	// With N = 20 blocks: 1/40, then 1/√(KN) for K = 500, then √(η/(768·N·ηy)).
	for _, c := range []struct {
		budget          int
		dualStep, gamma float64
	}{{60, 1e-3, 1.0 / 40}, {3000, 1e-3, 0.01}, {3000, 1.2, 1 / math.Sqrt(768*20*12)}} {
		gamma, pull, err := smoothing(Settings{Block: 5, Step: Constant(0.1), DualStep: Constant(c.dualStep)}, 100, c.budget)
		require.NoError(t, err)
		require.InDeltaSlice(t, []float64{c.gamma, 20 * c.gamma / 0.1}, []float64{gamma, pull}, 1e-12)
	}
	_, _, err := smoothing(Settings{Block: 5, Params: map[string]float64{"gamma": 2}}, 100, 100)
	require.ErrorContains(t, err, "gamma is 2")
}

func TestResidualByHand(t *testing.T) {
	draw, z := normals(2, true), [3]float64{1, 2, 0}
	last := along(z, draw(), handRadius)
	for range 2 {
		u := draw()
		probe := along(z, u, handRadius)
		last[2] = z[2]
		z = descentAscent(z, u, 2*(handLagrangian(probe)-handLagrangian(last))/handRadius)
		z[0], z[1], z[2] = clamp(z[0], 0, 10), clamp(z[1], 0, 10), max(0, z[2]+handStep*handConstraint(probe[:2]))
		last = probe
	}
	result, _ := runByHand(t, "residual", 3, Settings{})
	requirePoint(t, z, result)
}

func TestSPSAByHand(t *testing.T) {
	// The central difference is exact: along ±(1, 1) it gives g = (5, 5), and along ±(1, -1), (-1, 1).
	result, queried := runByHand(t, "spsa", 2, Settings{})
	require.InDeltaSlice(t, []float64{2, 4}, []float64{queried[0][0] + queried[1][0], queried[0][1] + queried[1][1]}, 1e-15)
	require.InDelta(t, handRadius, math.Abs(queried[0][0]-1), 1e-15)
	want := [3]float64{0.5, 1.5, 0.1}
	if (queried[0][0] > 1) != (queried[0][1] > 2) {
		want = [3]float64{1.1, 1.9, 0.1}
	}
	requirePoint(t, want, result)
}
