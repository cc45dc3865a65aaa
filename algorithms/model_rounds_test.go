package algorithms

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

func TestRegressionByHand(t *testing.T) {
	// On w = x + x²/4, after 4 queries at 0, the round probes 0, 2 and 4 eight, three and nine times.
	// Then Σx = 42, Σx² = 156, Σw = 81 and Σxw = 306, so the slope is (306 − 42·81/20)/(156 − 42²/20).
	meter := func(x float64) float64 { return x + x*x/4 }
	plant := newMeteredPlant([]float64{1}, func(x []float64, _ int) float64 { return meter(x[0]) })
	plant.run(t, regression, 100)
	x := slices.Concat(plant.applied...)
	require.Equal(t, slices.Concat(make([]float64, 4+8), slices.Repeat([]float64{2}, 3), slices.Repeat([]float64{4}, 9)), slices.Sorted(slices.Values(x[:24])))
	const slope = 135.9 / 67.8
	first := 5 / slope
	require.InDeltaSlice(t, []float64{first, first + (5-meter(first))/slope}, x[24:26], 1e-9)
}

func TestZOTRByHand(t *testing.T) {
	// Both models are exact on x0² + 3·x1 with x0 + x1 ≥ 4, so one round finds 2·x0 = 3 = y.
	// It has 4 queries at the start, and twice the model's 5 unknowns plus 20.
	problem := Problem{Lower: []float64{0, 0}, Upper: []float64{10, 10}, Constraints: 1}
	problem.BlackBox = Func(func(x, constraints []float64) (float64, error) {
		constraints[0] = 4 - x[0] - x[1]
		return x[0]*x[0] + 3*x[1], nil
	})
	found := map[int][]float64{}
	mustMinimize(t, problem, zotr, Run{Budget: 200, Start: []float64{1, 2}, Observe: func(queries int, z Point) error {
		found[queries] = slices.Concat(z.X, z.Y)
		return nil
	}})
	require.InDeltaSlice(t, []float64{1.5, 2.5, 3}, found[4+30], 1e-4)
}

func init() {
	strength["regression"] = func(t *testing.T) {
		// Least squares on N probes that move each variable by 4 one time in five has slopes
		// good to σ/(1.6·√N): 0.005 here, and so x is good to half of that, and to its offset's error.
		const n = 20
		slopes := floats.Span(make([]float64, n), 0.2, 1)
		plant := newMeteredPlant(slopes, func(x []float64, _ int) float64 { return floats.Dot(slopes, x) })
		plant.Noise = 0.3
		optimum := floats.ScaleTo(make([]float64, n), 5/floats.Dot(slopes, slopes), slopes)
		require.InDeltaSlice(t, optimum, plant.run(t, regression, 3000).X, 0.015)
	}
	strength["zotr"] = func(t *testing.T) {
		// A quasi-Newton method needs about 40 gradients, and a round has 30 queries or a few more.
		require.Less(t, textbook{2, rosenbrock, []float64{-1.2, 1}}.medianQueries(t, zotr, Settings{}, 1e-6, 3000), 1500.0)
	}
}

// stiffBowl is Σ (x − 1)² + 50·(Σ x − n)² with noise, which a diagonal model cannot fit.
func stiffBowl(n int, noise float64) (problem Problem, exact func(x []float64) float64) {
	rng, ones := rand.New(rand.NewPCG(3, 4)), slices.Repeat([]float64{1}, n)
	exact = func(x []float64) float64 {
		return math.Pow(floats.Distance(x, ones, 2), 2) + 50*math.Pow(floats.Sum(x)-float64(n), 2)
	}
	problem = textbook{n: n, f: func(x []float64) float64 { return exact(x) + noise*rng.NormFloat64() }}.problem()
	return problem, exact
}

func TestZOTRFindsAStiffDirectionAndEndsFarBelowTheNoise(t *testing.T) {
	for _, declared := range []float64{0.1, 0} {
		problem, exact := stiffBowl(25, 0.1)
		problem.Noise = declared
		require.Less(t, exact(mustMinimize(t, problem, zotr, Run{Budget: 6000}).X), 0.01, "declared noise %g", declared)
	}
}

func TestZOTRFollowsACurvedConstraint(t *testing.T) {
	// The least x0 + x1 + x2 in the unit ball is −√3.
	problem := textbook{n: 3}.problem()
	problem.Constraints, problem.BlackBox = 1, Func(func(x, constraints []float64) (float64, error) {
		constraints[0] = floats.Dot(x, x) - 1
		return floats.Sum(x), nil
	})
	for seed := range uint64(3) {
		x := mustMinimize(t, problem, zotr, Run{Budget: 3000, Seed: seed}).X
		require.InDelta(t, -math.Sqrt(3), floats.Sum(x), 1e-4)
		require.InDelta(t, 1, floats.Dot(x, x), 1e-5)
	}
}

func TestLearnersOutliveFailedPoints(t *testing.T) {
	optimum := []float64{1, 2}
	for _, method := range []Method{regression, zotr, ofo, learnedOFO} {
		coin := rand.New(rand.NewPCG(1, 2))
		for hole, fails := range map[string]func(x []float64) bool{
			"one query in five": func([]float64) bool { return coin.IntN(5) == 0 },
			"the start":         func(x []float64) bool { return x[0]+x[1] < 1 },
			"the far side":      func(x []float64) bool { return x[0] > 1.3 || x[1] > 2.3 },
			"everywhere":        func([]float64) bool { return true },
		} {
			t.Run(method.Name+"/"+hole, func(t *testing.T) {
				plant := newMeteredPlant([]float64{0.75, 1.5}, func(x []float64, _ int) float64 {
					if fails(x) {
						return math.NaN()
					}
					return x[0] + 2*x[1]
				})
				result, err := Minimize(t.Context(), plant.Problem, method, Run{Budget: 1500, Start: plant.Lower})
				require.NoError(t, err)
				if hole == "everywhere" {
					require.ErrorContains(t, result.Err, "every other point tried")
					return
				}
				require.NoError(t, result.Err)
				require.Positive(t, result.FailedQueries)
				require.InDeltaSlice(t, optimum, result.X, 0.05)
			})
		}
	}
}

func TestLearnersRefuseAModelTooLargeToKeep(t *testing.T) {
	plant := newMeteredPlant(make([]float64, 8000), nil)
	for _, method := range []Method{regression, zotr, learnedOFO} {
		result, err := Minimize(t.Context(), plant.Problem, method, Run{Budget: 10})
		require.NoError(t, err)
		require.ErrorContains(t, result.Err, "keeps at most")
	}
}

func TestZOTROutlastsPoorFirstModels(t *testing.T) {
	// In so wide a box, several rounds pass before the probes are short enough to model the valley.
	problem := textbook{n: 2, f: rosenbrock}.problem()
	problem.Lower, problem.Upper = []float64{-50, -1.5}, []float64{50, 50}
	result := mustMinimize(t, problem, zotr, Run{Budget: 5000, Start: []float64{-2, 1}})
	require.Equal(t, StopFinished, result.Stop)
	require.InDeltaSlice(t, []float64{1, 1}, result.X, 1e-5)
}
