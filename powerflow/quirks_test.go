package powerflow_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/matpower"
	"github.com/zogrid/zogrid/powerflow"
)

func readCase(t testing.TB, path string) *grid.Network {
	t.Helper()
	net, _, err := matpower.ReadFile(path)
	require.NoError(t, err)
	return net
}

func readRows(t testing.TB, path string) [][]string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	require.NoError(t, err)
	return rows[1:]
}

func number(t testing.TB, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return value
}

func solvedFixtures(t testing.TB) []string {
	t.Helper()
	paths, err := filepath.Glob("testdata/solved/*.m")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

// solved.csv holds what MATPOWER 8.1 computes for each fixture.
func TestQuirksHaveMATPOWERsMeaning(t *testing.T) {
	want := map[string][][]string{}
	for _, row := range readRows(t, "testdata/solved.csv") {
		want[row[0]] = append(want[row[0]], row[1:])
	}
	for _, path := range solvedFixtures(t) {
		net := readCase(t, path)
		t.Run(net.Name, func(t *testing.T) {
			_, solution := solve(t, net, powerflow.Options{})
			requireVoltages(t, want[net.Name], solution, 1e-7, 1e-5)
			require.InDelta(t, number(t, want[net.Name][0][3]), solution.LossesMW, 1e-5)
			requireBalance(t, net, solution)
		})
	}
}

func requireVoltages(t *testing.T, want [][]string, got *powerflow.Solution, tolerancePU, toleranceDeg float64) {
	t.Helper()
	require.Len(t, got.Buses, len(want))
	for i, bus := range got.Buses {
		require.Equal(t, want[i][0], strconv.Itoa(bus.ID))
		require.InDelta(t, number(t, want[i][1]), bus.VmPU, tolerancePU, "bus %d", bus.ID)
		require.InDelta(t, number(t, want[i][2]), bus.VaDeg, toleranceDeg, "bus %d", bus.ID)
	}
}

// requireBalance checks that the reported flows, loads and generation add up at every bus.
func requireBalance(t *testing.T, net *grid.Network, solution *powerflow.Solution) {
	t.Helper()
	sent := map[int]complex128{}
	for _, branch := range solution.Branches {
		sent[branch.From] += complex(branch.FromMW, branch.FromMVAr)
		sent[branch.To] += complex(branch.ToMW, branch.ToMVAr)
	}
	var generationMW float64
	for i, bus := range solution.Buses {
		squared := bus.VmPU * bus.VmPU
		require.InDelta(t, bus.GenerationMW-bus.LoadMW-net.Buses[i].ShuntMW*squared, real(sent[bus.ID]), 1e-8, "bus %d", bus.ID)
		require.InDelta(t, bus.GenerationMVAr-bus.LoadMVAr+net.Buses[i].ShuntMVAr*squared, imag(sent[bus.ID]), 1e-8, "bus %d", bus.ID)
		generationMW += bus.GenerationMW
	}
	require.InEpsilon(t, generationMW, solution.GenerationMW, 1e-10)
}

func TestChangedRolesAreReported(t *testing.T) {
	for name, want := range map[string]string{
		"solved/pv_without_generator":        "bus 2: no generator in service",
		"solved/reference_without_generator": "bus 2: taken as the reference",
		"solved/isolated_bus":                "bus 3: isolated",
		"low_voltage":                        "starting voltages lead to a low-voltage solution",
	} {
		_, solution := solve(t, readCase(t, "testdata/"+name+".m"), powerflow.Options{})
		require.Contains(t, strings.Join(solution.Warnings, "\n"), want)
	}
	net := readCase(t, "testdata/low_voltage.m")
	net.Buses[1].VmPU, net.Buses[1].VaDeg = 1, 0
	_, solution := solve(t, net, powerflow.Options{})
	require.InDelta(t, 0.8, solution.Buses[1].VmPU, 1e-12)
	require.Empty(t, solution.Warnings, "a low but stable voltage is no alarm")

	_, solution = solve(t, case33.Network().Scaled(3.6), powerflow.Options{})
	require.Contains(t, solution.Warnings[0], "implausible")
}

func TestIslands(t *testing.T) {
	net := readCase(t, "testdata/island.m")
	_, err := powerflow.New(net, powerflow.Options{})
	var island *powerflow.IslandError
	require.ErrorAs(t, err, &island)
	require.Equal(t, []int{3, 4}, island.BusIDs)
	require.ErrorContains(t, err, "buses 3, 4")

	net.Buses[3].LoadMW, net.Buses[3].LoadMVAr = 0, 0
	_, solution := solve(t, net, powerflow.Options{})
	require.True(t, solution.Buses[2].Isolated && solution.Buses[3].Isolated, "an island without load is only dead")
}

func TestBeyondTheNoseIsAnErrorAndNoNumber(t *testing.T) {
	solver, err := powerflow.New(readCase(t, "testdata/beyond_nose.m"), powerflow.Options{})
	require.NoError(t, err)
	vmPU := make([]float64, 2)
	for _, loadMW := range []float64{510, math.NaN(), math.Inf(1), 1e300} {
		solver.SetLoad(1, loadMW, 0)
		var failure *powerflow.ConvergenceError
		require.ErrorAs(t, solver.Solve(), &failure)
		solver.Magnitudes(vmPU)
		require.True(t, math.IsNaN(solver.GenerationMW()) && math.IsNaN(vmPU[1]))
		_, err = solver.Solution()
		require.Error(t, err)

		solver.SetLoad(1, 480, 0)
		require.NoError(t, solver.Solve(), "a failure leaves no trace")
		solver.Magnitudes(vmPU)
		require.InDelta(t, 0.8, vmPU[1], 1e-12)
	}
}

func TestAnyTinyImpedanceJoinsItsBuses(t *testing.T) {
	net := readCase(t, "testdata/solved/tiny_impedance.m")
	_, joined := solve(t, twoBus(0.02, 0.08, 0.6, 0.25), powerflow.Options{})
	for _, reactance := range []float64{1e-11, 1e-14, 1e-30, 1e-300} {
		net.Branches[1].XPU = reactance
		_, solution := solve(t, net, powerflow.Options{})
		require.InDelta(t, joined.Buses[1].VmPU, solution.Buses[2].VmPU, 1e-10)
		require.InDelta(t, 50, solution.Branches[1].FromMW, 1e-5)
	}
}

func TestReactiveLimits(t *testing.T) {
	net := readCase(t, "testdata/reactive_limit.m")
	_, free := solve(t, net, powerflow.Options{})
	require.InDelta(t, 1.05, free.Buses[1].VmPU, 1e-14)

	solver, held := solve(t, net, powerflow.Options{ReactiveLimits: true})
	_, asLoad := solve(t, twoBus(0.02, 0.08, 0.3, 0.1), powerflow.Options{})
	require.InDelta(t, 10, held.Buses[1].GenerationMVAr, 1e-9)
	require.InDelta(t, asLoad.Buses[1].VmPU, held.Buses[1].VmPU, 1e-12)

	solver.SetLoad(1, 50, -70)
	require.NoError(t, solver.Solve())
	released, err := solver.Solution()
	require.NoError(t, err)
	require.InDelta(t, 1.05, released.Buses[1].VmPU, 1e-14, "the limit of one solve does not outlive it")
}
