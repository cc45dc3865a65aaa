package algorithms

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// inUnits is the least of Σ (x+1)² on [0, 1]⁸ with x0 + … + x3 ≥ 1 and x4 + … + x7 ≥ 2,
// which is at 1/4 and 1/2. Its variables, objective and constraints are multiplied by these factors.
func inUnits(x, objective, first, second float64) Problem {
	return Problem{
		Lower: make([]float64, 8), Upper: slices.Repeat([]float64{x}, 8), Constraints: 2,
		BlackBox: Func(func(at, c []float64) (sum float64, _ error) {
			for _, value := range at {
				sum += (value/x + 1) * (value/x + 1)
			}
			c[0], c[1] = first*(1-floats.Sum(at[:4])/x), second*(2-floats.Sum(at[4:])/x)
			return objective * sum, nil
		}),
	}
}

func TestDerivedStepsDoNotDependOnUnits(t *testing.T) {
	for _, method := range []Method{zobceg, zoceg, zocgda, zobGDA, zogda, szoConex, spsa, residual} {
		// A short run shows the path, and not only where it ends. Steps are rounded to three digits.
		run := Run{Budget: 400, Seed: 1}
		plain := mustMinimize(t, inUnits(1, 1, 1, 1), method, run)
		for _, units := range [][4]float64{{1, 1, 1, 1e-4}, {1, 1, 1e3, 1}, {1e-3, 1, 1, 1}, {1, 1e5, 1, 1}, {100, 1e-3, 1e-2, 10}} {
			result := mustMinimize(t, inUnits(units[0], units[1], units[2], units[3]), method, run)
			floats.Scale(1/units[0], result.X)
			require.InDeltaSlice(t, plain.X, result.X, 0.01, "%s in units of %v", method.Name, units)
		}
	}
	result := mustMinimize(t, inUnits(1, 1, 1, 1e-4), zobceg, Run{Budget: 5000})
	require.InDeltaSlice(t, []float64{0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.5}, result.X, 1e-4)
	require.InEpsilonSlice(t, []float64{2.5, 3e4}, result.Y, 1e-3)
}

func TestPrintedSettingsRepeatABalancedRun(t *testing.T) {
	problem := inUnits(1, 1, 1, 1e-4)
	derived := mustMinimize(t, problem, zobceg, Run{Budget: 400})
	require.Contains(t, derived.Settings.String(), "balance=true")
	require.Equal(t, derived, mustMinimize(t, problem, zobceg, Run{Budget: 400, Settings: derived.Settings}))
	for _, given := range []Settings{{Step: Constant(0.1)}, {DualStep: Constant(0.1)}} {
		require.False(t, mustMinimize(t, problem, zobceg, Run{Budget: 400, Settings: given}).Settings.Balance, "a given dual step is taken as it is")
	}
}

// drifting is ‖x‖² on [-1, 1]⁸ with Σ x ≥ a target that swings from 0 to 4 and back every 3,000 steps, and jitters.
type drifting struct {
	steps        int
	priced, idle float64 // sums of cost and violation, for the points applied and for x = 0
	farthest     float64 // of a coordinate from 0, in the first 25 steps
}

func (d *drifting) apply(x, constraints []float64) (float64, error) {
	const price = 2
	target := 2 - 2*math.Cos(float64(d.steps)*2*math.Pi/3000) + 0.01*math.Sin(float64(d.steps*d.steps))
	if d.steps++; d.steps <= 25 {
		d.farthest = max(d.farthest, floats.Norm(x, math.Inf(1)))
	}
	constraints[0] = target - floats.Sum(x)
	d.priced, d.idle = d.priced+floats.Dot(x, x)+price*max(constraints[0], 0), d.idle+price*max(target, 0)
	return floats.Dot(x, x), nil
}

func TestDefaultsFollowALiveProblem(t *testing.T) {
	const steps = 6000
	for _, method := range Methods() {
		if method.Knows() != ToldBlackBox || method.Name == "none" || method.Name == "zotr" { // its model assumes a still plant
			continue
		}
		t.Run(method.Name, func(t *testing.T) {
			plant := new(drifting)
			problem := Problem{
				Lower: slices.Repeat([]float64{-1}, 8), Upper: slices.Repeat([]float64{1}, 8),
				Constraints: 1, BlackBox: Func(plant.apply), IntervalSeconds: 1,
			}
			result := mustMinimize(t, problem, method, Run{Budget: steps, Start: make([]float64, 8)})
			require.Equal(t, StopBudget, result.Stop, "a live problem is never solved for good")
			require.Less(t, plant.priced, 0.8*plant.idle, "it beats doing nothing")
			if !result.Settings.Step.IsZero() {
				require.LessOrEqual(t, plant.farthest, 0.2, "the calibration stays near the start")
			}
		})
	}
}

func TestBuiltInStepsAllocateNothing(t *testing.T) {
	for _, method := range []Method{zoeg, zoceg, zobceg, zogda, szoConex, zoogda, zocgda, zobGDA, zobSGDA, residual, spsa} {
		allocations := func(budget int) float64 {
			return testing.AllocsPerRun(1, func() {
				_, _ = Minimize(t.Context(), inUnits(1, 1, 1, 1), method, Run{Budget: budget, Settings: Settings{Step: Constant(0.01)}})
			})
		}
		require.Less(t, allocations(5000)-allocations(100), 50.0, method.Name)
	}
}

type batchSizes []int

func (b *batchSizes) Evaluate(points [][]float64, _ []Values) error {
	*b = append(*b, len(points))
	return nil
}

func TestABaseTravelsWithItsProbes(t *testing.T) {
	for block, want := range map[int]batchSizes{5: {6, 6}, 300: {257, 44, 257, 44}} {
		var sizes batchSizes
		problem := textbook{n: 300}.problem()
		problem.BlackBox = &sizes
		mustMinimize(t, problem, zobceg, Run{Budget: 2 * (block + 1), Settings: Settings{Step: Constant(1), Block: block}})
		require.Equal(t, want, sizes)
	}
}

func TestAnOverflowIsADivergence(t *testing.T) {
	problem := textbook{n: 2, f: func(x []float64) float64 { return math.Copysign(math.MaxFloat64, x[0]-1e-9) }}.problem()
	problem.Lower[1], problem.Upper[1] = 0, 0
	run := Run{Budget: 100, Start: []float64{0, 0}, Settings: Settings{Step: Constant(1), Radius: Constant(1), Shrink: Constant(0)}}
	result, err := Minimize(t.Context(), problem, zogda, run)
	require.NoError(t, err)
	require.Equal(t, StopDiverged, result.Stop)
	require.NoError(t, problem.CheckPoint(result.X))
}
