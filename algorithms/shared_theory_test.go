package algorithms

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/internal/seed"
)

func mustMinimize(t *testing.T, problem Problem, method Method, run Run) Result {
	t.Helper()
	result, err := Minimize(t.Context(), problem, method, run)
	require.NoError(t, err)
	require.NoError(t, result.Err)
	return result
}

// f = 5x - x·y has its saddle point at (0, 5), and no curvature to damp a rotation about it.
func distanceFromBilinearSaddle(t *testing.T, method Method, settings Settings) float64 {
	t.Helper()
	problem := Problem{Lower: []float64{-10}, Upper: []float64{10}, Constraints: 1, BlackBox: Func(func(x, c []float64) (float64, error) {
		c[0] = -x[0]
		return 5 * x[0], nil
	})}
	budget := 20000
	if settings.Average {
		budget *= 10
	}
	result := mustMinimize(t, problem, method, Run{Budget: budget, Start: []float64{1}, Settings: settings})
	return math.Hypot(result.X[0], result.Y[0]-5)
}

func TestExtraStepConvergesOnABilinearSaddle(t *testing.T) {
	distance := func(method Method, step float64) float64 {
		return distanceFromBilinearSaddle(t, method, Settings{Step: Constant(step), Radius: Constant(1e-6)})
	}
	require.Less(t, distance(zoceg, 0.2), 1e-6)
	require.Less(t, distance(zobceg, 0.2), 1e-6)
	require.Greater(t, distance(zocgda, 0.2), 4.0)
	require.Greater(t, distance(zogda, 0.2), 4.0)

	// A random direction's variance outweighs the damping of the last iterate;
	// the paper's theory for zoeg is about its average.
	require.Less(t, distanceFromBilinearSaddle(t, zoeg, Settings{Step: Constant(0.05), Radius: Constant(1e-6), Average: true}), 0.1)
}

// Theorem 2: with ηL ≤ 1/2, the duality gap of ZOCEG's average is at most (D²/η + 3LM₃D)/2K.
func TestTheorem2(t *testing.T) {
	// φ0 = Σ x², φ1 = 1 - Σ x on [0,1]⁴, so x* = 1/4 and y* = 1/2.
	const n, dualCap = 4, 1.0
	problem := Problem{Lower: make([]float64, n), Upper: []float64{1, 1, 1, 1}, Constraints: 1, BlackBox: Func(func(x, c []float64) (float64, error) {
		c[0] = 1 - floats.Sum(x)
		return floats.Dot(x, x), nil
	})}
	smoothness, diameter := 1+math.Sqrt(1+n), math.Sqrt(n+dualCap*dualCap)
	radius := Decaying(0.01, 1, 2)
	m3 := 0.01 * math.Pi * math.Pi / 6 * (math.Sqrt(n) + 1)
	var tightest float64
	for _, step := range []float64{0.5 / smoothness, 0.05 / smoothness} {
		for seed := range uint64(5) {
			run := Run{Budget: 500 * 2 * (n + 1), Seed: seed, Settings: Settings{Step: Constant(step), Radius: radius, DualCap: dualCap, Average: true}}
			run.Observe = func(queries int, z Point) error {
				if iterations := float64(queries / (2 * (n + 1))); iterations > 1 {
					gap := floats.Dot(z.X, z.X) + 0.5*(1-floats.Sum(z.X)) - 0.25
					bound := (diameter*diameter/step + 3*smoothness*m3*diameter) / (2 * iterations)
					require.LessOrEqual(t, gap, bound)
					tightest = max(tightest, gap/bound)
				}
				return nil
			}
			mustMinimize(t, problem, zoceg, run)
		}
	}
	require.Greater(t, tightest, 0.02, "the bound is not vacuous here")
}

// estimatorOn returns the state for estimating gradients of h = Σ (1 - cos x), whose L is 1.
func estimatorOn(n int, radius float64) *saddle {
	problem := Problem{Lower: make([]float64, n), Upper: make([]float64, n), BlackBox: Func(func(x, _ []float64) (h float64, _ error) {
		for _, value := range x {
			h += 1 - math.Cos(value)
		}
		return h, nil
	})}
	floats.AddConst(-5, problem.Lower)
	floats.AddConst(5, problem.Upper)
	p := newSaddle(&Oracle{ctx: context.Background(), problem: problem, normals: seed.NewGenerator(1, "method").Normals, limit: math.MaxInt}, Settings{})
	p.radius = radius
	return p
}

// Lemma 1: a coordinate difference is off by at most Lr/2, backward at a bound too.
func TestCoordinateBias(t *testing.T) {
	at := Point{X: []float64{0, 1, -2, 5}}
	for _, radius := range []float64{1, 0.1, 1e-3} {
		p := estimatorOn(4, radius)
		gradient := p.newPoint()
		require.NoError(t, p.newBlockDifferences(4, 0).estimate(gradient, at))
		for i, x := range at.X {
			require.InDelta(t, math.Sin(x), gradient.X[i], radius/2)
		}
		require.Greater(t, gradient.X[0], 0.9*radius/2, "the bound is nearly reached where the curvature is L")
	}
}

// Lemma 2: the sphere estimate's mean is within Lr of the gradient, and its variance is bounded.
func TestSphereBiasAndVariance(t *testing.T) {
	const d, samples, lipschitzSquared = 3.0, 200_000, 3.0
	at := Point{X: []float64{0.3, 1, -2}}
	exact := []float64{math.Sin(0.3), math.Sin(1), math.Sin(-2)}
	for _, radius := range []float64{1, 0.05} {
		p := estimatorOn(d, radius)
		estimator, gradient, mean := p.newTwoPoint(sphere, jointly), p.newPoint(), make([]float64, d)
		var meanSquare float64
		for range samples {
			if err := estimator.estimateJointly(gradient, at); err != nil {
				t.Fatal(err)
			}
			floats.AddScaled(mean, 1.0/samples, gradient.X)
			meanSquare += floats.Dot(gradient.X, gradient.X) / samples
		}
		require.Less(t, floats.Distance(mean, exact, 2), radius)
		require.Less(t, meanSquare-floats.Dot(mean, mean), 9*d*d*lipschitzSquared/(d+2)+3*d*d*radius*radius/4)

		// Averaging over a ball in three dimensions damps a sine by a known factor.
		damping := 3 * (math.Sin(radius) - radius*math.Cos(radius)) / (radius * radius * radius)
		require.InDeltaSlice(t, floats.ScaleTo(make([]float64, d), damping, exact), mean, 0.015)
	}
}

func TestProxSolvesANonconvexProblem(t *testing.T) {
	// The least of x0² + 2·x1² outside the unit circle is at (1, 0), with y = 1.
	problem := Problem{Lower: []float64{0, 0}, Upper: []float64{2, 2}, Constraints: 1, BlackBox: Func(func(x, c []float64) (float64, error) {
		c[0] = 1 - x[0]*x[0] - x[1]*x[1]
		return x[0]*x[0] + 2*x[1]*x[1], nil
	})}
	result := mustMinimize(t, problem, zoceg, Run{
		Budget: 60000, Start: []float64{1.5, 1.5}, Settings: Settings{Step: Constant(0.05), Radius: Constant(1e-7), Prox: 1.5, ProxQueries: 1200},
	})
	require.InDeltaSlice(t, []float64{1, 0, 1}, append(result.X, result.Y...), 1e-4)
}
