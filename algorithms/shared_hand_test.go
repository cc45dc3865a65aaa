package algorithms

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/internal/seed"
)

// The problem worked by hand: φ0 = x0² + 3·x1 and φ1 = 4 - x0 - x1 on [0,10]², from (1, 2).
func handObjective(x []float64) float64  { return x[0]*x[0] + 3*x[1] }
func handConstraint(x []float64) float64 { return 4 - x[0] - x[1] }

func handLagrangian(z [3]float64) float64 {
	return handObjective(z[:2]) + z[2]*handConstraint(z[:2])
}

const handSeed, handStep, handRadius = 7, 0.1, 0.01

func runByHand(t *testing.T, name string, budget int, s Settings) (result Result, queried [][]float64) {
	t.Helper()
	problem := Problem{Lower: []float64{0, 0}, Upper: []float64{10, 10}, Constraints: 1}
	problem.BlackBox = Func(func(x, constraints []float64) (float64, error) {
		queried, constraints[0] = append(queried, slices.Clone(x)), handConstraint(x)
		return handObjective(x), nil
	})
	method, err := Lookup(name)
	require.NoError(t, err)
	s.Step, s.Radius, s.Shrink = Constant(handStep), Constant(handRadius), cmp.Or(s.Shrink, Constant(0))
	result, err = Minimize(t.Context(), problem, method, Run{Budget: budget, Seed: handSeed, Start: []float64{1, 2}, Settings: s})
	require.NoError(t, err)
	require.Equal(t, budget, result.Queries)
	return result, queried
}

func requirePoint(t *testing.T, want [3]float64, got Result) {
	t.Helper()
	require.InDeltaSlice(t, want[:], append(got.X, got.Y...), 1e-10)
}

// normals replays the method's random numbers, in groups of the given size.
func normals(size int, onSphere bool) func() [3]float64 {
	rng := seed.Stream(handSeed, "method")
	return func() (v [3]float64) {
		for i := range size {
			v[i] = rng.NormFloat64()
		}
		if length := math.Sqrt(v[0]*v[0] + v[1]*v[1] + v[2]*v[2]); onSphere {
			v = [3]float64{v[0] / length, v[1] / length, v[2] / length}
		}
		return v
	}
}

func along(z, v [3]float64, distance float64) [3]float64 {
	return [3]float64{z[0] + distance*v[0], z[1] + distance*v[1], z[2] + distance*v[2]}
}

// descentAscent is P(z - η·slope·v), with the sign of the y part flipped.
func descentAscent(z, v [3]float64, slope float64) [3]float64 {
	return [3]float64{z[0] - handStep*slope*v[0], z[1] - handStep*slope*v[1], max(0, z[2]+handStep*slope*v[2])}
}

func difference(f func([3]float64) float64, z, v [3]float64) float64 {
	return (f(along(z, v, handRadius)) - f(z)) / handRadius
}

func TestZOCEGByHand(t *testing.T) {
	// g = (2.01, 3; 1) gives z⁺ = (0.799, 1.7; 0.1), where g = (1.508, 2.9; 1.501).
	result, _ := runByHand(t, "zoceg", 6, Settings{})
	requirePoint(t, [3]float64{0.8492, 1.71, 0.1501}, result)
	result, _ = runByHand(t, "zoceg", 6, Settings{Average: true})
	requirePoint(t, [3]float64{0.799, 1.7, 0.1}, result)
	// With a dual step of 1, y⁺ = 1 and g = (0.608, 2; 1.501); the cap then holds y.
	result, _ = runByHand(t, "zoceg", 6, Settings{DualStep: Constant(1), DualCap: 1.2})
	requirePoint(t, [3]float64{0.9392, 1.8, 1.2}, result)
}

func TestZOCGDAByHand(t *testing.T) {
	// The first step is zoceg's z⁺, and the second uses the g found there.
	result, _ := runByHand(t, "zocgda", 6, Settings{})
	requirePoint(t, [3]float64{0.6482, 1.41, 0.2501}, result)
}

func TestZOBCEGByHand(t *testing.T) {
	result, queried := runByHand(t, "zobceg", 4, Settings{Block: 1})
	probed := func(base int) (coordinate int) {
		if queried[base+1][1] != queried[base][1] {
			return 1
		}
		return 0
	}
	// z⁺ is (0.799, 2; 0.1) or (1, 1.7; 0.1). The second step starts from z again.
	requirePoint(t, map[[2]int][3]float64{
		{0, 0}: {0.8492, 2, 0.1201}, {0, 1}: {1, 1.71, 0.1201},
		{1, 0}: {0.809, 2, 0.13}, {1, 1}: {1, 1.71, 0.13},
	}[[2]int{probed(0), probed(2)}], result)

	_, queried = runByHand(t, "zobceg", 80, Settings{Block: 1})
	pairs := map[[2]int]bool{}
	for base := 0; base < 80; base += 4 {
		pairs[[2]int{probed(base), probed(base + 2)}] = true
	}
	require.Len(t, pairs, 4, "the two steps draw their blocks independently")
}

func TestZOEGByHand(t *testing.T) {
	draw, z := normals(3, true), [3]float64{1, 2, 0}
	v, w := draw(), draw()
	half := descentAscent(z, v, 3*difference(handLagrangian, z, v))
	result, _ := runByHand(t, "zoeg", 4, Settings{})
	requirePoint(t, descentAscent(z, w, 3*difference(handLagrangian, half, w)), result)
}

func TestZOGDAByHand(t *testing.T) {
	draw, z := normals(2, true), [3]float64{1, 2, 0}
	for range 2 {
		v := draw()
		z = descentAscent(z, v, 2*difference(handLagrangian, z, v))
		z[2] = max(0, z[2]+handStep*handConstraint(z[:2]))
	}
	result, _ := runByHand(t, "zogda", 5, Settings{})
	requirePoint(t, z, result)
}

func TestZOOGDAByHand(t *testing.T) {
	draw, start := normals(3, false), [3]float64{1, 2, 0}
	v, w := draw(), draw()
	first := difference(handLagrangian, start, v)
	z := descentAscent(start, v, first)
	optimistic := along(along([3]float64{}, w, 2*difference(handLagrangian, z, w)), v, -first)
	want := descentAscent(z, optimistic, 1)
	want[0], want[1] = max(want[0], 0), max(want[1], 0)
	result, _ := runByHand(t, "zoogda", 4, Settings{})
	requirePoint(t, want, result)
}

func TestSZOConEXByHand(t *testing.T) {
	objective := func(z [3]float64) float64 { return handObjective(z[:2]) }
	constraint := func(z [3]float64) float64 { return handConstraint(z[:2]) }
	draw, z := normals(2, false), [3]float64{1, 2, 0}
	linearised, previous := 1.0, 1.0
	for range 2 {
		z[2] = max(0, z[2]+handStep*(2*linearised-previous))
		u0, u1, u2 := draw(), draw(), draw()
		next := along(along(z, u0, -handStep*difference(objective, z, u0)), u1, -handStep*z[2]*difference(constraint, z, u1))
		next[0], next[1] = max(next[0], 0), max(next[1], 0)
		moved := u2[0]*(next[0]-z[0]) + u2[1]*(next[1]-z[1])
		previous, linearised = linearised, constraint(z)+difference(constraint, z, u2)*moved
		z = next
	}
	result, _ := runByHand(t, "szo-conex", 8, Settings{})
	requirePoint(t, z, result)
}

func TestProxByHand(t *testing.T) {
	// With μ = 1, g = (2.02, 3.01; 1) and z⁺ = (0.798, 1.699; 0.1). There the term
	// is 0.131405 with differences (-0.394, -0.592), and counts 1 + y⁺ times.
	result, _ := runByHand(t, "zoceg", 6, Settings{Prox: 1, ProxQueries: 6})
	requirePoint(t, [3]float64{1 - 0.1*(1.506-1.1*0.394), 2 - 0.1*(2.9-1.1*0.592), 0.1 * (1.503 + 0.131405)}, result)
}

func TestShrunkBoxHoldsTheIterates(t *testing.T) {
	result, queried := runByHand(t, "zoeg", 400, Settings{Shrink: Constant(0.5)})
	for _, x := range append(queried, result.X) {
		require.InDeltaSlice(t, []float64{5, 5}, x, 2.5+handRadius)
	}
}
