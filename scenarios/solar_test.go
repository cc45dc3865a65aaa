package scenarios

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/testenv"
)

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// resistor feeds 0.1 p.u. through 0.1 p.u. of resistance, so that a net load P leaves v² - v + 0.1·P = 0.
func resistor() *grid.Network {
	return &grid.Network{
		Name: "resistor", BaseMVA: 1,
		Buses:      []grid.Bus{{ID: 1, Type: grid.Reference}, {ID: 2, Type: grid.PQ, LoadMW: 0.1}},
		Branches:   []grid.Branch{{From: 1, To: 2, RPU: 0.1}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1}},
	}
}

// The expected values are from an independent NumPy/SciPy implementation.
func TestSolarOnCase141(t *testing.T) {
	s := build(t, "solar", Options{Network: case141.Network(), InstanceFile: testenv.Shared(t, "instances/case141-solar.csv")})
	atRest := open(t, s)(make([]float64, len(s.Problem.Lower)))
	require.InDelta(t, -2.05050902110, atRest.Measurements[0], 1e-9)
	require.InDelta(t, 1.07999156956, atRest.Measurements[140], 1e-9)
	require.InDelta(t, 0.02999156956, atRest.Violation(), 1e-9)
	require.InEpsilon(t, 0.0272083385, s.Reference.Objective, 1e-8)
	require.InEpsilon(t, 1.67134, floats.Sum(s.Reference.Y), 1e-5)
}

func TestSolarInClosedForm(t *testing.T) {
	s := build(t, "solar", Options{Network: resistor(), InstanceFile: saved(t, "bus,peak_kw,a,b,c\n2,1000,2,0.1,1000\n")})
	require.Equal(t, [][]float64{{0, -0.44}, {1, 0.44}}, [][]float64{s.Problem.Lower, s.Problem.Upper})
	require.Equal(t, []algorithms.Site{{Curtail: 0, Reactive: 1, Measurement: 2, Peak: 1}}, s.Problem.Sites)
	// 1.05 p.u. allows an export of 0.525 p.u., of the 0.95 that the half load leaves.
	require.InDeltaSlice(t, []float64{0.425, 0}, s.Reference.X, 1e-8)
	require.InDeltaSlice(t, []float64{-0.1, 0}, open(t, s)([]float64{0.425, 0}).Constraints, 1e-12)
	require.InDeltaSlice(t, []float64{0, (2*2*0.425 + 0.1) * (2*1.05 - 1) / 0.1}, s.Reference.Y, 1e-5)

	model, err := s.Problem.Sensitivities()
	require.NoError(t, err)
	require.InDelta(t, -0.1/(2*s.Plant.Grid.NominalVmPU[1]-1), model[2][0], 1e-12)
}

func TestDrawnSolarInstances(t *testing.T) {
	for name, sites := range map[string]int{"33": 8, "69": 12, "141": 21} {
		feeder, _ := cases.Builtin(name)
		// Seed 92 puts two neighbours of case141 at the limit together.
		s := build(t, "solar", Options{Network: feeder.Network(), InstanceSeed: 92})
		require.Empty(t, s.Warnings)
		require.Len(t, s.Problem.Sites, sites)
		require.True(t, slices.IsSorted(s.Plant.Grid.LoadBuses[:sites]))
		require.InDelta(t, 1.08, slices.Max(s.Plant.Grid.NominalVmPU), 1e-8)
		require.True(t, s.Solved(open(t, s)(s.Reference.X)))
	}
	inductor := resistor()
	inductor.Branches[0] = grid.Branch{From: 1, To: 2, XPU: 0.1}
	require.Contains(t, build(t, "solar", Options{Network: inductor}).Warnings[0], "no size of the solar plants makes the highest voltage 1.08")
}

func TestVoltageLimitsCanBeChosen(t *testing.T) {
	for _, name := range []string{"penalized", "voltage", "solar"} {
		usual := build(t, name, Options{Network: case33.Network()})
		wide := build(t, name, Options{Network: case33.Network(), VMinPU: new(0.93), VMaxPU: new(1.07)})
		require.Less(t, wide.Reference.Objective, usual.Reference.Objective, name)
		require.NotEqual(t, usual.InstanceHash, wide.InstanceHash)
		if voltages := open(t, wide)(wide.Reference.X).Measurements[2:]; name != "penalized" {
			require.InDelta(t, 0, max(0.93-slices.Min(voltages), slices.Max(voltages)-1.07), 1e-8, name)
		}
	}
	_, err := New(t.Context(), "solar", Options{Network: case33.Network(), VMinPU: new(1.06)})
	require.ErrorContains(t, err, "vmin is 1.06 and vmax is 1.05")
}

func TestAnOptimumThatShedsNearlyAllIsPointedOut(t *testing.T) {
	net := resistor()
	net.Generators[0].SetpointPU = 0.961
	require.Contains(t, build(t, "voltage", Options{Network: net}).Warnings[0], "the optimum sheds 90% of the load, though the target asks for 12%")
	require.Empty(t, build(t, "voltage", Options{Network: resistor(), CurtailKW: new(95.0)}).Warnings)
}

func TestReferenceWithNeighboursAtTheirLimit(t *testing.T) {
	s := build(t, "voltage", Options{Network: case141.Network(), InstanceSeed: 102})
	require.Empty(t, s.Warnings)
	require.Less(t, s.Reference.KKTResidual, 1e-6)
}
