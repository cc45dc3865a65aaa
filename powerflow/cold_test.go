package powerflow_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/cases/case69"
	"github.com/zogrid/zogrid/cases/cigre"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/powerflow"
)

func TestAStaleStartGivesTheNormalSolution(t *testing.T) {
	net := readCase(t, "testdata/low_voltage.m")
	_, solution := solve(t, net, powerflow.Options{})
	require.InDelta(t, 0.8, solution.Buses[1].VmPU, 1e-12)
	require.NoError(t, powerflow.Check(net))
}

// A shift in a tree only turns the angles beyond it, and a start is no datum.
func TestNeitherShiftsNorStartsChangeTheMagnitudes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 120 {
		net := case33.Network().Scaled(3.6 * random.Float64())
		if trial%3 == 0 {
			net = net.Scaled(0.5)
			net.Buses[17].Type = grid.PV
			net.Generators = append(net.Generators, grid.Generator{Bus: 18, MW: 0.5, SetpointPU: 0.97})
		}
		_, want := solve(t, net, powerflow.Options{})
		for range trial % 4 {
			net.Branches[random.IntN(32)].ShiftDeg = 30 * float64(random.IntN(12))
		}
		if trial%2 == 0 {
			depth, turn := random.Float64(), 90*random.Float64()
			for i := 1; i < 18; i++ {
				net.Buses[i].VmPU, net.Buses[i].VaDeg = 1-depth*float64(i)/17, -turn*float64(i)/17
			}
		}
		_, got := solve(t, net, powerflow.Options{})
		for i, bus := range got.Buses {
			require.InDelta(t, want.Buses[i].VmPU, bus.VmPU, 1e-10, "trial %d", trial)
		}
		require.NoError(t, powerflow.Check(net), "trial %d", trial)
	}
}

func TestALowSolutionThatBothStartsReachIsRefused(t *testing.T) {
	net := twoBus(0.26, 0.11, 0.4, 0.8)
	net.Buses[1].ShuntMVAr = 3.8
	require.ErrorContains(t, powerflow.Check(net), "this looks like a low-voltage solution")
	_, solution := solve(t, net, powerflow.Options{})
	require.Contains(t, solution.Warnings[0], "this looks like a low-voltage solution")

	_, solution = solve(t, twoBus(0.3, 0.3, -1, -1), powerflow.Options{})
	require.Contains(t, solution.Warnings[0], "such a high voltage")
}

// Each low branch turns one pivot, so the Jacobian's determinant has its normal sign.
func TestTwoLowBranchesDoNotCancel(t *testing.T) {
	net := twoBus(0.02, 0.25, 0.5, 3.4)
	net.Buses[1].ShuntMVAr = 2.9
	twin, line := net.Buses[1], net.Branches[0]
	twin.ID, line.To = 3, 3
	net.Buses, net.Branches = append(net.Buses, twin), append(net.Branches, line)
	_, solution := solve(t, net, powerflow.Options{})
	require.InDelta(t, 1.446, solution.Buses[2].VmPU, 0.001, "the normal solution is at 2.121")
	require.ErrorContains(t, powerflow.Check(net), "low-voltage solution")
}

func inOhms(net *grid.Network) *grid.Network {
	for i := range net.Branches {
		net.Branches[i].RPU *= 12.66 * 12.66 / 10
		net.Branches[i].XPU *= 12.66 * 12.66 / 10
	}
	return net
}

func TestCheckNamesUnconvertedUnits(t *testing.T) {
	for name, c := range map[string]struct {
		net      *grid.Network
		kW, ohms bool
	}{
		"both":          {inOhms(case33.Network().Scaled(1000)), true, true},
		"kW":            {case69.Network().Scaled(1000), true, false},
		"ohms":          {inOhms(case33.Network()), false, true},
		"only overload": {case33.Network().Scaled(10), false, false},
		"transmission":  {readCase(t, "testdata/beyond_nose.m"), false, false},
	} {
		var failure *powerflow.ConvergenceError
		require.ErrorAs(t, powerflow.Check(c.net), &failure, name)
		require.Equal(t, c.kW, strings.Contains(failure.Error(), "seem to be in kW"), name)
		require.Equal(t, c.ohms, strings.Contains(failure.Error(), "seem to be in ohms"), name)
	}
	_, solution := solve(t, inOhms(case33.Network().Scaled(0.2)), powerflow.Options{})
	require.Contains(t, solution.Warnings[0], "seem to be in ohms")
}

func TestVoltagesInKVAreNamed(t *testing.T) {
	for _, kV := range []float64{0.4, 11} {
		net := twoBus(0.02*kV*kV, 0.08*kV*kV, 0.3, 0.1)
		net.Buses[0].BaseKV, net.Generators[0].SetpointPU = kV, kV
		require.ErrorContains(t, powerflow.Check(net), "seem to be in kV")
		_, solution := solve(t, net, powerflow.Options{})
		require.Contains(t, strings.Join(solution.Warnings, "\n"), "seem to be in kV")
	}
}

func TestReactiveLimitsOnPQAndReferenceBuses(t *testing.T) {
	net := twoBus(0.02, 0.08, 0.3, 0.2)
	net.Generators[0].MinMVAr, net.Generators[0].MaxMVAr = math.Inf(-1), 0.01
	net.Generators = append(net.Generators, grid.Generator{Bus: 2, MVAr: 0.8 * net.BaseMVA, MinMVAr: 0, MaxMVAr: 0.1 * net.BaseMVA})
	_, held := solve(t, net, powerflow.Options{ReactiveLimits: true})
	_, asLoad := solve(t, twoBus(0.02, 0.08, 0.3, 0.1), powerflow.Options{})
	require.InDelta(t, asLoad.Buses[1].VmPU, held.Buses[1].VmPU, 1e-12)
	require.Len(t, held.Warnings, 2)
	require.Contains(t, held.Warnings[0], "bus 2: a generator on a PQ bus")
	require.Contains(t, held.Warnings[1], "past its reactive limit of 0.01: a reference bus is exempt")

	_, free := solve(t, net, powerflow.Options{})
	require.InDelta(t, 0.8*net.BaseMVA, free.Buses[1].GenerationMVAr, 1e-12)
	require.Empty(t, free.Warnings)
}

// A large capacitor can lift the low solution to a voltage that looks normal.
func TestTheLowSolutionIsToldFromTheNormalOneAtAnyVoltage(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var normal, low int
	for trial := range 3000 {
		z, load := complex(0.3*random.Float64(), 0.01+0.3*random.Float64()), complex(2*random.Float64(), 4*random.Float64()-1)
		net := twoBus(real(z), imag(z), real(load), imag(load))
		net.Buses[1].ShuntMVAr = 5 * random.Float64()
		if trial%2 == 0 {
			net.Buses[1].VmPU, net.Buses[1].VaDeg = 0.5+random.Float64(), -90*random.Float64()
		}
		solver, err := powerflow.New(net, powerflow.Options{})
		require.NoError(t, err)
		if solver.Solve() != nil {
			continue
		}
		// The two solutions' magnitudes multiply to |S·Z|, where Z is Thévenin's impedance.
		thevenin, vmPU := z/(1+z*complex(0, net.Buses[1].ShuntMVAr)), make([]float64, 2)
		if solver.Magnitudes(vmPU); vmPU[1]*vmPU[1] > cmplx.Abs(load*thevenin) {
			normal++
			require.NoError(t, powerflow.Check(net), "trial %d", trial)
		} else {
			low++
			require.ErrorContains(t, powerflow.Check(net), "low-voltage solution", "trial %d", trial)
		}
	}
	require.Greater(t, min(normal, low), 20)
}

// Both starts put the whole shift across one very short branch of the ring.
func TestAShifterInAMeshIsSolvedFromTheDCAngles(t *testing.T) {
	net := &grid.Network{
		BaseMVA:    1,
		Buses:      []grid.Bus{{ID: 1, Type: grid.Reference}, {ID: 2, Type: grid.PV}, {ID: 3, Type: grid.PQ, LoadMW: 0.3}, {ID: 4, Type: grid.PQ}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1}, {Bus: 2, SetpointPU: 1, MW: 0.87}},
		Branches: []grid.Branch{
			{From: 1, To: 2, XPU: 0.36},
			{From: 1, To: 3, XPU: 0.32},
			{From: 2, To: 4, XPU: 0.1},
			{From: 4, To: 3, RPU: 0.001, XPU: 0.001, ShiftDeg: 19},
		},
	}
	_, solution := solve(t, net, powerflow.Options{})
	require.Contains(t, strings.Join(solution.Warnings, " "), "angles of a DC power flow")
	requireBalance(t, net, solution)
	require.Greater(t, solution.Buses[2].VmPU, 0.99)
}

func TestUnitAdviceFitsANetworkOfNamedElements(t *testing.T) {
	require.ErrorContains(t, powerflow.Check(cigre.LowVoltage().Scaled(1000)), "powers in kW, not MW. Divided by 1000, they give a lowest voltage of 0.9123")
}
