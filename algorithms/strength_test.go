package algorithms

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// strength has a test for each method: it solves a textbook problem in about the
// queries that its kind is known to need. A method's test file adds its row in init.
var strength = map[string]func(t *testing.T){}

func TestStrength(t *testing.T) {
	for _, method := range Methods() {
		t.Run(method.Name, func(t *testing.T) {
			require.Contains(t, strength, method.Name, "every method needs a strength test")
			strength[method.Name](t)
		})
	}
}

// textbook is a function without constraints on [-5, 5]ⁿ, whose least value is 0.
type textbook struct {
	n     int
	f     func(x []float64) float64
	start []float64 // nil for a random one
}

func halfSquare(x []float64) float64 { return floats.Dot(x, x) / 2 }

func rosenbrock(x []float64) (sum float64) {
	for i, next := range x[1:] {
		sum += 100*(next-x[i]*x[i])*(next-x[i]*x[i]) + (1-x[i])*(1-x[i])
	}
	return sum
}

func (b textbook) problem() Problem {
	return Problem{
		Lower: slices.Repeat([]float64{-5}, b.n), Upper: slices.Repeat([]float64{5}, b.n),
		BlackBox: Func(func(x, _ []float64) (float64, error) { return b.f(x), nil }),
	}
}

// medianQueries returns the median, over five seeds, of the queries until the
// recommended value is below the target. A run that does not get there counts as infinite.
func (b textbook) medianQueries(t *testing.T, method Method, settings Settings, target float64, budget int) float64 {
	t.Helper()
	reached := errors.New("reached")
	counts := slices.Repeat([]float64{math.Inf(1)}, 5)
	for seed := range counts {
		run := Run{Budget: budget, Seed: uint64(seed), Settings: settings, Start: b.start}
		run.Observe = func(queries int, z Point) error {
			if b.f(z.X) > target {
				return nil
			}
			counts[seed] = float64(queries)
			return reached
		}
		result, err := Minimize(t.Context(), b.problem(), method, run)
		require.NoError(t, err)
		if result.Err != nil {
			require.ErrorIs(t, result.Err, reached)
		}
	}
	slices.Sort(counts)
	t.Log(counts)
	return counts[2]
}

// rateVariables is the n of requireRate.
const rateVariables = 20

// requireRate checks that a method with this step multiplies ‖x‖²/2 by the
// factor that theory gives, for each iteration of that many queries.
func requireRate(t *testing.T, method Method, settings Settings, step, factor float64, queries int) {
	t.Helper()
	const reduction = 1e-6
	bowl := textbook{rateVariables, halfSquare, slices.Repeat([]float64{1}, rateVariables)}
	settings.Step, settings.Radius = Constant(step), cmp.Or(settings.Radius, Constant(1e-7))
	predicted := float64(queries) * math.Log(reduction) / math.Log(factor)
	require.InEpsilon(t, predicted, bowl.medianQueries(t, method, settings, reduction*halfSquare(bowl.start), 2*int(predicted)), 0.2)
}
