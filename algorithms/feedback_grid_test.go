package algorithms

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// onePlant has a curtailment s in [0, 1] at the cost s, a reactive power q in ±0.44 at the cost q²/10,
// and one measurement with an upper limit.
func onePlant(limit float64, slopes []float64, meter func(x []float64, step int) float64) *meteredPlant {
	p := newMeteredPlant(slopes, meter)
	p.Lower, p.Upper = []float64{0, -0.44}, []float64{1, 0.44}
	p.Structure = &Structure{Quadratic: []float64{0.01, 0.1}, Linear: []float64{1, 0}, Measurements: 1, Limits: []Limit{{Bound: limit}}, Plants: 1}
	return p
}

func (p *meteredPlant) runFromRest(t *testing.T, method Method, budget int) []float64 {
	t.Helper()
	result, err := Minimize(t.Context(), p.Problem, method, Run{Budget: budget, Start: make([]float64, len(p.Lower))})
	require.NoError(t, err)
	require.NoError(t, result.Err)
	return result.X
}

func TestAToldModelKnowsThatALoadingCurves(t *testing.T) {
	// The line carries 1.1 − s of active and 0.15 − q of reactive power. At its limit of 1, the cost is about
	// (0.15 − q)²/2 + q²/10 and a constant, which is least at q = 0.125. The slopes alone would lead to q = 0.44.
	length := math.Hypot(1.1, 0.15)
	plant := onePlant(1, []float64{-1.1 / length, -0.15 / length}, func(x []float64, _ int) float64 { return math.Hypot(1.1-x[0], 0.15-x[1]) })
	require.InDelta(t, 0.44, plant.runFromRest(t, ofo, 50)[1], 1e-9)
	plant.Structure.Loadings = 1
	for _, method := range []Method{ofo, robustOFO} {
		require.InDeltaSlice(t, []float64{0.1, 0.125}, plant.runFromRest(t, method, 400), 0.025, method.Name)
	}
}

func TestControllersStopFightingARegulator(t *testing.T) {
	// The regulator taps up while the reactive power absorbed exceeds 0.1 and 0.05 a tap, and each tap calls for
	// 0.06 more. The limit needs 0.12 at first, so the cheapest plan of each moment runs away to the end of q.
	lastTap := func(method Method, regulated bool) float64 {
		var tap float64
		plant := onePlant(1.05, []float64{-0.1, 0.1}, func(x []float64, step int) float64 {
			if wanted := (-x[1] - 0.1) / 0.05; step%15 == 14 && wanted > tap {
				tap++
			} else if step%15 == 14 && wanted < tap-2 && tap > 0 {
				tap--
			}
			return 1.062 + 0.006*tap + 0.1*(x[1]-x[0]) + 1e-5*math.Sin(float64(step)/10)
		})
		plant.Structure.Regulated = regulated
		plant.runFromRest(t, method, 600)
		return tap
	}
	require.InDelta(t, 7, lastTap(robustOFO, false), 0)
	for _, method := range []Method{ofo, robustOFO, learnedOFO, zofo} {
		require.Less(t, lastTap(method, true), 7.0/2, method.Name)
	}
}

func TestAScreenChangesNoPlan(t *testing.T) {
	const variables, meters = 6, 40
	random := rand.New(rand.NewPCG(1, 2))
	o := &Oracle{ctx: t.Context(), problem: Problem{Lower: make([]float64, variables), Upper: slices.Repeat([]float64{1}, variables)}}
	structure := &Structure{Quadratic: o.problem.Upper, Linear: o.problem.Lower, Penalties: []Penalty{{Low: -0.5, High: 0.5, Weight: 3}}}
	slopes, w, x := make([][]float64, meters), make([]float64, meters), o.problem.Lower
	for k := range slopes {
		for range variables {
			slopes[k] = append(slopes[k], -random.Float64())
		}
		structure.Limits = append(structure.Limits, Limit{Measurement: k, Bound: 1}, Limit{Measurement: k, Bound: -3, AtLeast: true})
	}
	whole, screened := planner{o: o, structure: structure, slopes: slopes}, planner{o: o, structure: structure, slopes: slopes, screen: &screen{}}
	var spared int
	for range 100 {
		for k := range w {
			w[k] += 0.1 * random.NormFloat64()
		}
		want, got := whole.minimise(x, w, math.Inf(1)), screened.minimise(x, w, math.Inf(1))
		require.InDeltaSlice(t, want.x, got.x, 1e-9)
		if !floats.Equal(want.measurements, got.measurements) {
			spared++
		}
		x, w = want.x, want.measurements
	}
	require.Greater(t, spared, 50)
}
