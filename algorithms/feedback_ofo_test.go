package algorithms

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// meteredPlant has the cost ‖x‖² on [0, 4]ⁿ, and one meter that must reach 5.
type meteredPlant struct {
	Problem
	meter   func(x []float64, step int) float64
	rng     *rand.Rand
	applied [][]float64
	// cost and shortfall are summed over the queries, without noise.
	cost, shortfall float64
}

func newMeteredPlant(slopes []float64, meter func(x []float64, step int) float64) *meteredPlant {
	n := len(slopes)
	p := &meteredPlant{meter: meter, rng: rand.New(rand.NewPCG(1, 2))}
	p.Problem = Problem{
		Lower: make([]float64, n), Upper: slices.Repeat([]float64{4}, n), Constraints: 1, BlackBox: p, IntervalSeconds: 1,
		Structure: &Structure{
			Quadratic: slices.Repeat([]float64{1}, n), Linear: make([]float64, n),
			Measurements: 1, Limits: []Limit{{Bound: 5, AtLeast: true}},
		},
		Sensitivities: func() ([][]float64, error) { return [][]float64{slopes}, nil },
	}
	return p
}

func (p *meteredPlant) Evaluate(points [][]float64, values []Values) error {
	for k, x := range points {
		w := p.meter(x, len(p.applied))
		p.applied, p.cost, p.shortfall = append(p.applied, slices.Clone(x)), p.cost+floats.Dot(x, x), p.shortfall+max(5-w, 0)
		measured := []float64{w + p.Noise*p.rng.NormFloat64()}
		values[k].Objective = p.Structure.Evaluate(x, measured, values[k].Constraints) + p.Noise*p.rng.NormFloat64()
		copy(values[k].Measurements, measured)
	}
	return nil
}

func (p *meteredPlant) run(t *testing.T, method Method, budget int) Result {
	t.Helper()
	result, err := Minimize(t.Context(), p.Problem, method, Run{Budget: budget, Start: p.Lower})
	require.NoError(t, err)
	require.NoError(t, result.Err)
	return result
}

func TestOFOByHand(t *testing.T) {
	// It is told H = (1, 2), and the plant is w = 1 + 1.25·H·x. The cheapest x with H·x = h is h·(1, 2)/5.
	// From w = 1 it asks for h = 4 and gets w = 6, so it asks for h = 3, at the price 2·h/5.
	plant := newMeteredPlant([]float64{1, 2}, func(x []float64, _ int) float64 { return 1 + 1.25*(x[0]+2*x[1]) })
	result := plant.run(t, ofo, 2)
	require.InDeltaSlice(t, []float64{0, 0, 0.8, 1.6}, slices.Concat(plant.applied...), 1e-9)
	require.InDeltaSlice(t, []float64{0.6, 1.2, 1.2}, append(result.X, result.Y...), 1e-9)
}

func TestLearnedOFOByHand(t *testing.T) {
	// The plant w = 2x + t/10 drifts steadily, so the probe δ = 1 shows the effect 2 exactly. Its variance is
	// taken as (5% of 2)² and the prior's as 2², so H = 2/(1 + 0.05²). The step after it makes up 5 − t/10.
	plant := newMeteredPlant([]float64{2}, func(x []float64, step int) float64 { return 2*x[0] + float64(step)/10 })
	plant.run(t, learnedOFO, 12)
	x := slices.Concat(plant.applied...)
	probe := slices.IndexFunc(x, func(value float64) bool { return value != 0 })
	require.GreaterOrEqual(t, probe, 3)
	require.InDeltaSlice(t, []float64{1, 0, (5 - float64(probe+1)/10) * 1.0025 / 2}, x[probe:probe+3], 1e-9)
}

// trackingRegret runs a method on w = H·x + 2·sin(t/200), whose least cost at each
// step is (5 − 2·sin)²/‖H‖². A shortfall is priced at twice the largest multiplier.
func trackingRegret(t *testing.T, method Method, noise float64) float64 {
	t.Helper()
	const steps = 5000
	slopes := []float64{1, 0.5, 1.5, 0.2, 0.8, 1.2}
	squares, optimum := floats.Dot(slopes, slopes), 0.0
	plant := newMeteredPlant(slopes, func(x []float64, step int) float64 {
		weather := 2 * math.Sin(float64(step)/200)
		optimum += (5 - weather) * (5 - weather) / squares
		return floats.Dot(slopes, x) + weather
	})
	plant.Noise = noise
	plant.run(t, method, steps)
	return (plant.cost+2*(2*7/squares)*plant.shortfall)/optimum - 1
}

func init() {
	// Acting one step late on a drift of at most 0.01 a step costs about 0.3%.
	strength["ofo"] = func(t *testing.T) { require.InDelta(t, 0.003, trackingRegret(t, ofo, 0), 0.002) }
	strength["learned-ofo"] = func(t *testing.T) { require.InDelta(t, 0.015, trackingRegret(t, learnedOFO, 0), 0.012) }
}

func TestFeedbackFiltersNoise(t *testing.T) {
	// Passing a noise of 0.3 straight on would fall short by 0.4·0.3 a step, which costs 12%.
	require.Less(t, trackingRegret(t, ofo, 0.3), 0.06)
	require.Less(t, trackingRegret(t, learnedOFO, 0.3), 0.1)
}

func TestLearnedOFODoesNotProbeWhileNothingBinds(t *testing.T) {
	plant := newMeteredPlant([]float64{1, 1}, func(x []float64, step int) float64 { return x[0] + x[1] + 7 + math.Sin(float64(step)) })
	plant.run(t, learnedOFO, 200)
	require.Zero(t, plant.cost)
}

func TestLearnedOFOFollowsAChangeOfThePlant(t *testing.T) {
	plant := newMeteredPlant([]float64{1, 2}, func(x []float64, step int) float64 {
		if step < 2000 {
			return x[0] + 2*x[1]
		}
		return 2*x[0] + x[1]
	})
	// The optimum costs 5. The old slopes would lead to (1.25, 2.5), which costs 7.8.
	x := plant.run(t, learnedOFO, 12000).X
	require.InEpsilon(t, 5, floats.Dot(x, x), 0.02)
}

func TestFeedbackStopsOnceAnExactStaticProblemIsSettled(t *testing.T) {
	for _, method := range []Method{ofo, learnedOFO} {
		plant := newMeteredPlant([]float64{0.75, 1.5}, func(x []float64, _ int) float64 { return x[0] + 2*x[1] })
		require.Equal(t, StopBudget, plant.run(t, method, 500).Stop, "a live plant may yet move")
		plant.IntervalSeconds = 0
		result := plant.run(t, method, 20000)
		require.Equal(t, StopFinished, result.Stop, method.Name)
		require.Less(t, result.Queries, 500)
		require.InDeltaSlice(t, []float64{1, 2}, result.X, 0.01)
	}
}
