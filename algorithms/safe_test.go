package algorithms

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// watched is a problem that keeps its queries, counts the unsafe ones, and then adds its noise.
type watched struct {
	Problem
	queried [][]float64
	unsafe  int
}

func watch(p Problem, noiseSeed uint64) *watched {
	w, exact, rng := &watched{Problem: p}, p.BlackBox.(Func), rand.New(rand.NewPCG(noiseSeed, 2))
	w.BlackBox = Func(func(x, c []float64) (float64, error) {
		objective, err := exact(x, c)
		if w.queried = append(w.queried, slices.Clone(x)); (Values{Constraints: c}).Violation() > 0 {
			w.unsafe++
		}
		for j := range c {
			c[j] += p.Noise * rng.NormFloat64()
		}
		return objective + p.Noise*rng.NormFloat64(), err
	})
	return w
}

// wedge is the example of szo-qq's authors. Its optimum is the corner (0, 0), between a parabola and a hole.
func wedge() Problem {
	return Problem{Lower: []float64{-2, -2}, Upper: []float64{2, 2}, Constraints: 3, BlackBox: Func(func(x, c []float64) (float64, error) {
		c[0], c[1], c[2] = 0.5-(x[0]+0.5)*(x[0]+0.5)-(x[1]-0.5)*(x[1]-0.5), x[1]-1, x[0]*x[0]-x[1]
		return wedgeObjective(x), nil
	})}
}

func wedgeObjective(x []float64) float64 { return x[1] + 0.1*x[0]*x[0] }

// square is the example of lb-sgd's authors: ‖x − 2‖²/8 with |xᵢ| ≤ 1/√2, under noise.
func square() Problem {
	return Problem{Lower: []float64{-2, -2}, Upper: []float64{2, 2}, Constraints: 4, Noise: 0.001, BlackBox: Func(func(x, c []float64) (float64, error) {
		const side = 1 / math.Sqrt2
		c[0], c[1], c[2], c[3] = x[0]-side, x[1]-side, -x[0]-side, -x[1]-side
		return squareObjective(x), nil
	})}
}

func squareObjective(x []float64) float64 { return ((x[0]-2)*(x[0]-2) + (x[1]-2)*(x[1]-2)) / 8 }

// onSquare returns the median error of 101 runs, and their unsafe queries.
func onSquare(t *testing.T, settings Settings, budget int) (median float64, unsafe int) {
	t.Helper()
	var errs []float64
	for seed := range uint64(101) {
		problem := watch(square(), seed)
		x := mustMinimize(t, problem.Problem, lbSGD, Run{Budget: budget, Seed: seed, Start: []float64{0, 0}, Settings: settings}).X
		errs, unsafe = append(errs, squareObjective(x)-squareObjective([]float64{1 / math.Sqrt2, 1 / math.Sqrt2})), unsafe+problem.unsafe
	}
	slices.Sort(errs)
	t.Logf("median error %.4f, %d unsafe queries", errs[50], unsafe)
	return errs[50], unsafe
}

func init() {
	strength["szo-qq"] = func(t *testing.T) {
		// The objective after each step, from the authors' stored results.
		var path []float64
		problem := watch(wedge(), 0)
		mustMinimize(t, problem.Problem, szoQQ, Run{
			Budget: 15, Start: []float64{0.9, 0.9}, Settings: Settings{Radius: Constant(1e-6), Params: map[string]float64{"M": 0.8, "mu": 1e-4}},
			Observe: func(_ int, z Point) error { path = append(path, wedgeObjective(z.X)); return nil },
		})
		t.Log(path)
		require.InDeltaSlice(t, []float64{0.981, 0.754819, 0.552890, 0.380245, 0.241623, 0.138931}, path, 1e-5)
		require.Zero(t, problem.unsafe)
	}
	strength["lb-sgd"] = func(t *testing.T) {
		// With these settings, the authors' median error is 0.0144. The last η alone costs 0.0023.
		median, _ := onSquare(t, Settings{
			Step: Constant(4), DualStep: Constant(0.02), Radius: Constant(0.01), Block: 1, Params: map[string]float64{"stage": 7, "sphere": 1},
		}, 120)
		require.Less(t, median, 0.0144)
		require.Greater(t, median, 0.0023)
	}
}

// incline is −x on [0, 10], with x ≤ 5.
func incline() Problem {
	return Problem{Lower: []float64{0}, Upper: []float64{10}, Constraints: 1, BlackBox: Func(func(x, c []float64) (float64, error) {
		c[0] = x[0] - 5
		return -x[0], nil
	})}
}

func TestSZOQQByHand(t *testing.T) {
	// With 2M = 1 the step (s, s_t) keeps to −0.1 − s − s_t + s² + s_t² ≤ 0. That is a disc about (½, ½)
	// with the radius √0.6, and s_t is least at its bottom, where s = ½. The limit is still far away.
	settings := Settings{Radius: Constant(1e-9), Params: map[string]float64{"M": 0.5, "mu": 1e-9}}
	result := mustMinimize(t, incline(), szoQQ, Run{Budget: 2, Start: []float64{1}, Settings: settings})
	require.InDelta(t, 1.5, result.X[0], 1e-5)

	// From 4.9 the limit's disc is −0.1 + s + s² + s_t² ≤ 0. The two cross where s_t = −2s, so 5s² + s = 0.1.
	result = mustMinimize(t, incline(), szoQQ, Run{Budget: 2, Start: []float64{4.9}, Settings: settings})
	require.InDelta(t, 4.9+(math.Sqrt(3)-1)/10, result.X[0], 1e-5)
}

func TestLBSGDByHand(t *testing.T) {
	// From x = 2 with the radius 1, α = 3 − 1 = 2 and θ = 1. Two queries go to the first look.
	for _, c := range []struct{ eta, x float64 }{
		{1, 2 + 0.5/(0.1+4.0/4)}, // D = −1 + 1/2, and the curvature 1/10 + 4η/α² sets the step
		{0.1, 2 + 2.0/2},         // the step would be 0.95/0.2, and half the slack limits it
	} {
		settings := Settings{Step: Constant(10), DualStep: Constant(c.eta), Radius: Constant(1)}
		result := mustMinimize(t, incline(), lbSGD, Run{Budget: 4, Start: []float64{2}, Settings: settings})
		require.InDeltaSlice(t, []float64{c.x, c.eta / 2}, append(result.X, result.Y...), 1e-12)
	}
}

func TestLBSGDIsSafeUnderNoiseAtItsDefaults(t *testing.T) {
	median, unsafe := onSquare(t, Settings{}, 600)
	require.Less(t, median, 0.02)
	require.Zero(t, unsafe)
}

func TestSafeMethodsLearnTheCurvature(t *testing.T) {
	for _, method := range []Method{szoQQ, lbSGD} {
		problem := watch(wedge(), 0)
		result := mustMinimize(t, problem.Problem, method, Run{Budget: 3000, Start: []float64{0.9, 0.9}})
		require.InDelta(t, 0, wedgeObjective(result.X), 0.002, method.Name)
		require.Zero(t, problem.unsafe, method.Name)
		require.Empty(t, result.Warnings)
	}
}

func TestSafeMethodsDoNotDependOnUnits(t *testing.T) {
	for _, method := range []Method{szoQQ, lbSGD} {
		path := func(units [4]float64, budget int) []float64 {
			problem := watch(inUnits(units[0], units[1], units[2], units[3]), 0)
			x := mustMinimize(t, problem.Problem, method, Run{Budget: budget, Start: problem.Upper}).X
			require.Zero(t, problem.unsafe)
			return floats.ScaleTo(x, 1/units[0], x)
		}
		for _, units := range [][4]float64{{1, 1, 1, 1e-4}, {1e-3, 1, 1, 1}, {1, 1e5, 1, 1}, {100, 1e-3, 1e-2, 10}} {
			require.InDeltaSlice(t, path([4]float64{1, 1, 1, 1}, 50), path(units, 50), 0.01, "%s in units of %v", method.Name, units)
			require.InDeltaSlice(t, []float64{0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.5}, path(units, 3000), 0.01, method.Name)
		}
	}
}

func TestSafeMethodsLeaveAnInfeasibleStartAndSaySo(t *testing.T) {
	for _, method := range []Method{szoQQ, lbSGD} {
		problem := watch(inUnits(1, 1, 1, 1), 0)
		result := mustMinimize(t, problem.Problem, method, Run{Budget: 3000, Start: problem.Lower})
		require.Len(t, result.Warnings, 1)
		require.Contains(t, result.Warnings[0], "the start is not feasible")
		require.InDeltaSlice(t, []float64{0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.5}, result.X, 0.01, method.Name)
		require.Less(t, problem.unsafe, 100, method.Name)

		// Where nothing is feasible, it ends at the least violation.
		impossible := incline()
		impossible.Lower[0] = 6
		require.InDelta(t, 6, mustMinimize(t, impossible, method, Run{Budget: 200, Start: []float64{9}}).X[0], 1e-9, method.Name)
	}
}

func TestSafeMethodsRefuseBadParams(t *testing.T) {
	for name, method := range map[string]Method{"M": szoQQ, "mu": szoQQ, "stage": lbSGD} {
		result, err := Minimize(t.Context(), incline(), method, Run{Budget: 100, Settings: Settings{Params: map[string]float64{name: 0}}})
		require.NoError(t, err)
		require.ErrorContains(t, result.Err, "param "+name+" is 0")
	}
}

func TestSafeMethodsKeepToACorridorNarrowerThanTheirMargin(t *testing.T) {
	for _, method := range []Method{szoQQ, lbSGD} {
		// x₁ must stay within 0.001 of 0, and a probe of 0.01 would leave that.
		problem := watch(Problem{Lower: []float64{-1, -1}, Upper: []float64{1, 1}, Constraints: 2, BlackBox: Func(func(x, c []float64) (float64, error) {
			c[0], c[1] = x[1]-0.001, -x[1]-0.001
			return x[0], nil
		})}, 0)
		mustMinimize(t, problem.Problem, method, Run{Budget: 200, Start: []float64{0, 0.0005}, Settings: Settings{Radius: Constant(0.01), Step: Constant(1), DualStep: Constant(0.1)}})
		require.Equal(t, 1, problem.unsafe, "%s: only the first probe, made before any slope is known", method.Name)
	}
}
