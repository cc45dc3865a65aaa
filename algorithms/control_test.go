package algorithms

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

func TestPrimalDualByHand(t *testing.T) {
	// The cost is ‖x‖², and w = 1 + 1.25·H·x must reach 5, with H = (1, 2). At x = 0, y = 0.5·4 = 2 and
	// x = 0.1·2·H. There w = 2.25, so y = 2 + 0.5·2.75 = 3.375 and x = 0.8·(0.2, 0.4) + 0.3375·H.
	plant := newMeteredPlant([]float64{1, 2}, func(x []float64, _ int) float64 { return 1 + 1.25*(x[0]+2*x[1]) })
	result := mustMinimize(t, plant.Problem, primalDual, Run{Budget: 2, Start: plant.Lower, Settings: Settings{Step: Constant(0.1), DualStep: Constant(0.5)}})
	require.InDeltaSlice(t, []float64{0, 0, 0.2, 0.4}, slices.Concat(plant.applied...), 1e-12)
	require.InDeltaSlice(t, []float64{0.4975, 0.995, 3.375}, append(result.X, result.Y...), 1e-12)
}

func TestExtremumSeekingByHand(t *testing.T) {
	// One variable has w = sin(3πt/4) = 0, √½, −1 and a window of 4. With r = 1 on φ0 = −x from 2,
	// step 1 has e = ¾·(−√½) and g = 2·e·√½/4 = −3/16, so x = 2 + 0.1·3/16. The low-passed
	// constraint is below 0, so y stays there.
	problem := watch(incline(), 0)
	result := mustMinimize(t, problem.Problem, extremumSeeking, Run{Budget: 3, Start: []float64{2}, Settings: Settings{Step: Constant(0.1), Radius: Constant(1)}})
	const x = 2 + 0.1*3/16
	require.InDeltaSlice(t, []float64{2, 2 + 1/math.Sqrt2, x - 1}, slices.Concat(problem.queried...), 1e-12)
	// Step 2 reads −(x − 1), against the low-passed −(2 + √½/2).
	e := 0.75 * (2 + 0.5/math.Sqrt2 - (x - 1))
	require.InDeltaSlice(t, []float64{x - 0.1*(-3.0/16-2*e/4), 0}, append(result.X, result.Y...), 1e-12)
}

func TestDithersAreOrthogonalOverTheWindow(t *testing.T) {
	const n, from = 7, 11
	w := newDither(n)
	for i := range n {
		for k := range n {
			var mean, want float64
			for step := from; step < from+w.window(); step++ {
				mean += 2 * w.at(i, step) * w.at(k, step) / float64(w.window())
			}
			if i == k {
				want = 1
			}
			require.InDelta(t, want, mean, 1e-12)
		}
	}
}

func init() {
	// Its step solves for x at once, and its dual step closes the gap in one step, as ofo does.
	strength["primal-dual"] = func(t *testing.T) { require.InDelta(t, 0.003, trackingRegret(t, primalDual, 0), 0.002) }
	// With slow steps it follows the gradient, so ‖x‖²/2 falls by (1 − η)² a query.
	strength["extremum-seeking"] = func(t *testing.T) {
		const step = 0.001
		requireRate(t, extremumSeeking, Settings{Radius: Constant(0.01)}, step, (1-step)*(1-step), 1)
	}
}

// lateLink answers each point of a stream with the values of the one so many steps before.
type lateLink struct {
	BlackBox
	delay     int
	streaming bool
	sent      [][]float64
}

func (l *lateLink) Evaluate(points [][]float64, values []Values) error {
	if !l.streaming {
		return l.BlackBox.Evaluate(points, values)
	}
	l.sent = append(l.sent, slices.Clone(points[0]))
	return l.BlackBox.Evaluate([][]float64{l.sent[max(len(l.sent)-1-l.delay, 0)]}, values)
}

func TestControllersAllowForADelay(t *testing.T) {
	for _, method := range []Method{primalDual, extremumSeeking} {
		for _, delay := range []int{1, 2, 7, 30} {
			// The least ‖x‖² with x₀ + 2x₁ ≥ 5 is at (1, 2).
			plant := newMeteredPlant([]float64{1, 2}, func(x []float64, _ int) float64 { return x[0] + 2*x[1] })
			link := &lateLink{BlackBox: plant, delay: delay}
			problem := plant.Problem
			problem.BlackBox, problem.DelaySteps, problem.StartStream = link, delay, func() { link.streaming = true }
			result := mustMinimize(t, problem, method, Run{Budget: 8000, Start: plant.Lower})
			require.Less(t, floats.Distance([]float64{1, 2}, result.X, 2), 0.01, "%s, %d steps late", method.Name, delay)
			require.Greater(t, len(link.sent), 7000, "it takes a step for each query")
		}
	}
}
