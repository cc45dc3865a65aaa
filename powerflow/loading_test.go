package powerflow_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/cases/case69"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

// equipped has a mesh, a PV bus, every kind of rating and of branch, and power that depends on voltage.
func equipped() *grid.Network {
	depends := grid.VoltageDependence{ActiveCurrent: 0.3, ActiveImpedance: 0.5, ReactiveCurrent: 0.6, ReactiveImpedance: 0.1}
	return &grid.Network{
		BaseMVA: 10,
		Buses: []grid.Bus{
			{ID: 1, Type: grid.Reference, LoadMW: 1, Dependence: depends},
			{ID: 2, Type: grid.PQ, LoadMW: 2, LoadMVAr: 1, Dependence: depends},
			{ID: 3, Type: grid.PV, LoadMW: 1, LoadMVAr: 0.5, Dependence: depends},
			{ID: 4, Type: grid.PQ, LoadMW: 3, LoadMVAr: 1},
			{ID: 5, Type: grid.PQ, LoadMW: 2, LoadMVAr: 0.5, Dependence: depends},
		},
		Branches: []grid.Branch{
			{From: 1, To: 2, RPU: 0.01, XPU: 0.08, Ratio: 0.97, ShiftDeg: 5, FromShuntPU: 0.002 - 0.01i, ToShuntPU: 0.003 - 0.01i, Rating: grid.Rating{FromMVA: 8, ToMVA: 7, OfCurrent: true}},
			{From: 2, To: 3, RPU: 0.04, XPU: 0.05, ChargingPU: 0.03, Rating: grid.PowerRating(4)},
			{From: 4, To: 2, RPU: 0.05, XPU: 0.04, Name: "pair", Rating: grid.CurrentRating(200, 11)},
			{From: 4, To: 5, RPU: 0.06, XPU: 0.03, Name: "pair", Rating: grid.Rating{ToMVA: 9}},
			{From: 3, To: 4, RPU: 0.06, XPU: 0.06, Ratio: 1.02, Rating: grid.Rating{FromMVA: 3}},
			{From: 5, To: 3, RPU: 0.05, XPU: 0.05, ChargingPU: 0.04, OutOfService: true, HangsFrom: grid.FromEnd, Rating: grid.CurrentRating(100, 11)},
			{From: 1, To: 5, RPU: 0.05, XPU: 0.05, OutOfService: true, Rating: grid.PowerRating(1)},
		},
		Generators: []grid.Generator{
			{Bus: 1, SetpointPU: 1.02},
			{Bus: 3, MW: 1, SetpointPU: 1.01, MinMVAr: -0.1, MaxMVAr: 0.1},
			{Bus: 3, MW: 0.4, MVAr: 0.2, Static: true},
		},
		Plants: []grid.Plant{{Bus: 5, PeakMW: 1, MW: 0.7, MVAr: -0.1}},
	}
}

func TestLoadingOfTwoBuses(t *testing.T) {
	net := twoBus(0.05, 0.1, 0.8, 0.3)
	net.Branches[0].Rating = grid.CurrentRating(60, 11)
	_, solution := solve(t, net, powerflow.Options{})
	amperes := math.Hypot(800, 300) / (math.Sqrt(3) * 11 * solution.Buses[1].VmPU)
	require.Equal(t, "1-2", solution.Loadings[0].Element)
	require.InDelta(t, amperes/60, solution.Loadings[0].Loading, 1e-12)

	net.Branches[0].Rating = grid.PowerRating(2)
	_, solution = solve(t, net, powerflow.Options{})
	require.InDelta(t, math.Hypot(solution.Buses[0].GenerationMW, solution.Buses[0].GenerationMVAr)/2, solution.Loadings[0].Loading, 1e-12)
}

func TestGradientWithLoadingsMatchesDifferences(t *testing.T) {
	net, rng := equipped(), rand.New(rand.NewPCG(4, 4))
	solver, _ := solve(t, net, powerflow.Options{})
	require.Equal(t, []string{"1-2", "2-3", "pair", "3-4", "5-3", "1-5"}, solver.Rated())
	n, loadings := len(net.Buses), make([]float64, 6)
	weights, perMW, perMVAr := make([]float64, n+1+len(loadings)), make([]float64, n), make([]float64, n)
	for i := range weights {
		weights[i] = rng.NormFloat64()
	}
	sum := powerflow.Weights{Generation: weights[n] / net.BaseMVA, Voltages: weights[:n], Loadings: weights[n+1:]}
	const step, movedMW = 1e-4, -0.3
	for i, bus := range net.Buses {
		at := func(mw, mvar float64) float64 {
			solver.SetLoad(i, bus.LoadMW+movedMW+mw, bus.LoadMVAr+mvar)
			figures := outputs(t, solver, net)
			solver.Loadings(loadings)
			return floats.Dot(weights, append(figures, loadings...))
		}
		at(0, 0)
		solver.SetLoad(i, 9, 9) // not solved, so of no effect
		require.NoError(t, solver.Gradient(sum, perMW, perMVAr))
		require.InDelta(t, (at(step, 0)-at(-step, 0))/(2*step), perMW[i], 1e-8, "bus %d", bus.ID)
		require.InDelta(t, (at(0, step)-at(0, -step))/(2*step), perMVAr[i], 1e-8, "bus %d", bus.ID)
		at(0, 0)
	}
	require.Zero(t, loadings[5])
	require.Zero(t, testing.AllocsPerRun(5, func() {
		solver.Loadings(loadings)
		if solver.Gradient(sum, perMW, perMVAr) != nil || solver.LossesMW() <= 0 {
			t.Fail()
		}
	}))
}

func TestEquippedNetworkBalances(t *testing.T) {
	net := equipped()
	for _, limits := range []bool{false, true} {
		_, solution := solve(t, net, powerflow.Options{ReactiveLimits: limits})
		requireBalance(t, net, solution)
		var lossesMW float64
		for _, b := range solution.Branches {
			lossesMW += b.FromMW + b.ToMW
		}
		require.InDelta(t, lossesMW, solution.LossesMW, 1e-12)
		v := solution.Buses[1].VmPU
		require.InDelta(t, 2*(0.2+0.3*v+0.5*v*v), solution.Buses[1].LoadMW, 1e-12)
	}
	requireNoMemory(t, net, 1e-12)
}

func TestPlantDrivenAsLoadIsThePlant(t *testing.T) {
	net := equipped()
	own, _ := solve(t, net, powerflow.Options{})
	driven, _ := solve(t, net.WithoutPlants(), powerflow.Options{})
	driven.SetLoad(4, 2-0.7, 0.5+0.1)
	require.InDeltaSlice(t, outputs(t, own, net)[:5], outputs(t, driven, net)[:5], 1e-13)
}

func TestHangingBranchIsOneToAnEmptyBus(t *testing.T) {
	for _, end := range []grid.End{grid.FromEnd, grid.ToEnd} {
		hanging, stub := equipped(), equipped()
		branch := hanging.Branches[0]
		branch.From, branch.To = 4, 5
		stub.Branches[5], stub.Buses = branch, append(stub.Buses, grid.Bus{ID: 6, Type: grid.PQ})
		if end == grid.FromEnd {
			stub.Branches[5].To = 6
		} else {
			stub.Branches[5].From = 6
		}
		branch.OutOfService, branch.HangsFrom = true, end
		hanging.Branches[5] = branch
		_, want := solve(t, stub, powerflow.Options{})
		_, got := solve(t, hanging, powerflow.Options{})
		require.InDelta(t, want.LossesMW, got.LossesMW, 1e-12)
		require.InDelta(t, want.Buses[4].VmPU, got.Buses[4].VmPU, 1e-12)
		require.InDelta(t, want.Loadings[4].Loading, got.Loadings[4].Loading, 1e-12)
	}
}

func TestBatchDeclinesPowerThatDependsOnVoltage(t *testing.T) {
	net := case33.Network()
	net.Buses[17].Dependence.ActiveImpedance = 1
	solver, _ := solve(t, net, powerflow.Options{})
	_, ok := solver.NewBatch()
	require.False(t, ok)
}

// These are the least losses that the reconfiguration literature reports.
func TestBestConfigurationsHaveTheirPublishedLosses(t *testing.T) {
	for _, c := range []struct {
		net             *grid.Network
		toOpen, toClose []string
		lossesKW        float64
	}{
		{case33.Network(), []string{"7-8", "9-10", "14-15", "32-33"}, []string{"8-21", "9-15", "12-22", "18-33"}, 139.55},
		{case69.Network(), []string{"14-15", "57-58", "61-62"}, []string{"15-46", "50-59", "27-65"}, 98.60},
	} {
		best, err := c.net.Switched(c.toOpen, c.toClose)
		require.NoError(t, err)
		_, solution := solve(t, best, powerflow.Options{})
		require.InDelta(t, c.lossesKW, 1000*solution.LossesMW, 0.03)
	}
}
