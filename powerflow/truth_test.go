package powerflow_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

func solve(t testing.TB, net *grid.Network, options powerflow.Options) (*powerflow.Solver, *powerflow.Solution) {
	t.Helper()
	solver, err := powerflow.New(net, options)
	require.NoError(t, err)
	require.NoError(t, solver.Solve())
	solution, err := solver.Solution()
	require.NoError(t, err)
	return solver, solution
}

func twoBus(r, x, p, q float64) *grid.Network {
	return &grid.Network{
		BaseMVA:    1,
		Buses:      []grid.Bus{{ID: 1, Type: grid.Reference}, {ID: 2, Type: grid.PQ, LoadMW: p, LoadMVAr: q}},
		Branches:   []grid.Branch{{From: 1, To: 2, RPU: r, XPU: x}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1}},
	}
}

func TestTwoBusClosedForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		r, x, p, q := 0.1*rng.Float64(), 0.01+0.1*rng.Float64(), 2*rng.Float64()-1, rng.Float64()-0.5
		half := 0.5 - r*p - x*q
		vSquared := half + math.Sqrt(half*half-(r*r+x*x)*(p*p+q*q))
		_, solution := solve(t, twoBus(r, x, p, q), powerflow.Options{})
		require.InDelta(t, math.Sqrt(vSquared), solution.Buses[1].VmPU, 1e-13)
		require.InDelta(t, r*(p*p+q*q)/vSquared, solution.LossesMW, 1e-13)
		require.InDelta(t, q+x*(p*p+q*q)/vSquared, solution.Buses[0].GenerationMVAr, 1e-13)
	}
}

// sweep is the backward/forward method, for a feeder whose branches point away from bus 1.
func sweep(net *grid.Network) []complex128 {
	children := map[int][]grid.Branch{}
	for _, branch := range net.Branches {
		if !branch.OutOfService {
			children[branch.From] = append(children[branch.From], branch)
		}
	}
	voltage, current := slices.Repeat([]complex128{1}, len(net.Buses)), make([]complex128, len(net.Buses))
	var backward, forward func(id int)
	backward = func(id int) {
		bus := net.Buses[id-1]
		current[id-1] = cmplx.Conj(complex(bus.LoadMW/net.BaseMVA, bus.LoadMVAr/net.BaseMVA) / voltage[id-1])
		for _, branch := range children[id] {
			backward(branch.To)
			current[id-1] += current[branch.To-1]
		}
	}
	forward = func(id int) {
		for _, branch := range children[id] {
			voltage[branch.To-1] = voltage[id-1] - complex(branch.RPU, branch.XPU)*current[branch.To-1]
			forward(branch.To)
		}
	}
	for range 50 {
		backward(1)
		forward(1)
	}
	return voltage
}

func TestFeedersMatchASweepAndPublishedFigures(t *testing.T) {
	published := map[string][2]float64{"33": {0.91309048, 0.20267713}, "69": {0.90918771, 0.22499169}, "141": {0.92786206, 0.63269558}}
	for _, feeder := range cases.Feeders() {
		net := feeder.Network()
		_, solution := solve(t, net, powerflow.Options{})
		lowest := 1.0
		for i, want := range sweep(net) {
			bus := solution.Buses[i]
			require.Less(t, cmplx.Abs(want-cmplx.Rect(bus.VmPU, bus.VaDeg*math.Pi/180)), 1e-13)
			lowest = min(lowest, bus.VmPU)
		}
		require.InDelta(t, published[feeder.Name][0], lowest, 1e-8)
		require.InDelta(t, published[feeder.Name][1], solution.LossesMW, 1e-8)
		require.Empty(t, solution.Warnings)
	}
}

func TestNoseOfTwoBuses(t *testing.T) {
	r, x, p, q := 0.05, 0.1, 0.8, 0.3
	curve, err := powerflow.TraceNose(twoBus(r, x, p, q))
	require.NoError(t, err)
	require.InDelta(t, 0.5/(r*p+x*q+math.Hypot(r, x)*math.Hypot(p, q)), curve.Points[curve.Nose].Scale, 1e-9)
	require.Greater(t, len(curve.Points), curve.Nose+10, "the lower half is traced too")
	for _, point := range curve.Points {
		s, v := point.Scale, point.LowestVmPU
		require.InDelta(t, 0, math.Pow(v, 4)+(2*s*(r*p+x*q)-1)*v*v+s*s*(r*r+x*x)*(p*p+q*q), 1e-10)
	}
}

func TestNoseIsWhereSolutionsEnd(t *testing.T) {
	for _, feeder := range cases.Feeders() {
		net := feeder.Network()
		curve, err := powerflow.TraceNose(net)
		require.NoError(t, err)
		nose := curve.Points[curve.Nose].Scale
		solve(t, net.Scaled(nose*0.9999), powerflow.Options{})
		beyond, err := powerflow.New(net.Scaled(nose*1.0001), powerflow.Options{})
		require.NoError(t, err)
		require.Error(t, beyond.Solve())
	}
}
