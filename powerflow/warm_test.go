package powerflow_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// outputs solves, and returns the voltages and then the total load, per unit.
func outputs(t *testing.T, solver *powerflow.Solver, net *grid.Network) []float64 {
	t.Helper()
	require.NoError(t, solver.Solve())
	vmPU := make([]float64, len(net.Buses))
	solver.Magnitudes(vmPU)
	return append(vmPU, solver.GenerationMW()/net.BaseMVA)
}

// requireNoMemory compares a warm solver with cold ones, over moves of every size.
func requireNoMemory(t *testing.T, net *grid.Network, tolerancePU float64) {
	t.Helper()
	warm, _ := solve(t, net, powerflow.Options{})
	rng := rand.New(rand.NewPCG(2, 2))
	factors := make([]float64, len(net.Buses))
	for range 600 {
		size, only := math.Pow(10, -13*rng.Float64()*rng.Float64()), rng.IntN(2*len(factors))
		cold := warm.Clone()
		for i, bus := range net.Buses {
			if only >= len(factors) || only == i {
				factors[i] = min(max(factors[i]+size*rng.NormFloat64(), -0.7), 0.3)
			}
			warm.SetLoad(i, bus.LoadMW*(1+factors[i]), bus.LoadMVAr*(1+factors[i]))
			cold.SetLoad(i, bus.LoadMW*(1+factors[i]), bus.LoadMVAr*(1+factors[i]))
		}
		require.Less(t, floats.Distance(outputs(t, cold, net), outputs(t, warm, net), math.Inf(1)), tolerancePU)
	}
}

func TestAnswerDoesNotDependOnHistory(t *testing.T) {
	for _, feeder := range cases.Feeders() {
		requireNoMemory(t, feeder.Network(), 1e-12)
	}
}

func TestBenchmarkWorkloadsMeetTheirAccuracyWithoutAllocating(t *testing.T) {
	net := case141.Network()
	for _, c := range []struct {
		prepare             workload
		tolerancePU, wantPU float64
	}{{newLoads(net), newLoadsTolerancePU, 1e-10}, {probes(net), 0, 1e-13}} {
		warm, _ := solve(t, net, powerflow.Options{TolerancePU: c.tolerancePU})
		exact, _ := solve(t, net, powerflow.Options{})
		for k := range 256 {
			cold := exact.Clone()
			c.prepare(warm, k)
			c.prepare(cold, k)
			require.Less(t, floats.Distance(outputs(t, cold, net), outputs(t, warm, net), math.Inf(1)), c.wantPU)
		}
		k := 0
		require.Zero(t, testing.AllocsPerRun(50, func() {
			k++
			c.prepare(warm, k)
			if warm.Solve() != nil {
				t.Fail()
			}
		}))
	}
}

func TestSensitivitiesMatchCentralDifferences(t *testing.T) {
	networks := []*grid.Network{case141.Network()}
	for _, path := range solvedFixtures(t) {
		networks = append(networks, readCase(t, path))
	}
	rng := rand.New(rand.NewPCG(3, 3))
	for _, net := range networks {
		solver, _ := solve(t, net, powerflow.Options{})
		n := len(net.Buses)
		weights, perMW, perMVAr := make([]float64, n+1), make([]float64, n), make([]float64, n)
		for i := range weights {
			weights[i] = rng.NormFloat64()
		}
		require.NoError(t, solver.Sensitivities(weights[n]/net.BaseMVA, weights[:n], perMW, perMVAr))
		step := 1e-5 * net.BaseMVA
		for i, bus := range net.Buses {
			at := func(mw, mvar float64) float64 {
				solver.SetLoad(i, bus.LoadMW+mw, bus.LoadMVAr+mvar)
				return floats.Dot(weights, outputs(t, solver, net))
			}
			require.InDelta(t, (at(step, 0)-at(-step, 0))/(2*step), perMW[i], 1e-8, "%s bus %d", net.Name, bus.ID)
			require.InDelta(t, (at(0, step)-at(0, -step))/(2*step), perMVAr[i], 1e-8, "%s bus %d", net.Name, bus.ID)
			at(0, 0)
		}
	}
}

func TestColdStartConvergesQuadratically(t *testing.T) {
	var steps []float64
	solve(t, case141.Network(), powerflow.Options{Trace: func(i powerflow.Iteration) { steps = append(steps, i.Step) }})
	require.GreaterOrEqual(t, len(steps), 4)
	for k := 1; k < 4; k++ {
		require.Less(t, steps[k], 2*steps[k-1]*steps[k-1])
	}
}
