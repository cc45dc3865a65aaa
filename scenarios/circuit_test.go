package scenarios

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	builtin "github.com/zogrid/zogrid/cases/unbalanced"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/internal/testenv"
)

func readCircuit(t *testing.T, path string) *circuit.Circuit {
	t.Helper()
	c, _, err := opendss.ReadFile(path, opendss.Options{})
	require.NoError(t, err)
	return c
}

// requireWorthSolving checks that a problem is feasible, that its voltages matter, and that zosqp finds the same optimum.
func requireWorthSolving(t *testing.T, name string, c *circuit.Circuit) {
	t.Helper()
	s := build(t, name, Options{Circuit: c, InstanceSeed: 1})
	require.Empty(t, s.Warnings)
	g := s.Plant.Grid
	require.True(t, slices.Min(g.NominalVmPU) < g.LowVmPU || slices.Max(g.NominalVmPU) > g.HighVmPU, "x = 0 breaks a voltage limit")
	if name != "penalized" {
		require.Positive(t, floats.Sum(s.Reference.Y[len(s.Reference.Y)-2*len(g.MeterBuses):]), "a voltage limit binds")
	}
	method, err := algorithms.Lookup("zosqp")
	require.NoError(t, err)
	problem := s.Problem
	problem.BlackBox, err = s.Open(t.Context())
	require.NoError(t, err)
	result, err := algorithms.Minimize(t.Context(), problem, method, algorithms.Run{Budget: 5000})
	require.NoError(t, err)
	require.True(t, s.Solved(open(t, s)(result.X)), "%s on %s", name, c.Name)
}

func TestScenariosOnTheBuiltInCircuit(t *testing.T) {
	c, rng := builtin.Circuit(opendss.Options{}), rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{"penalized", "voltage", "solar"} {
		requireWorthSolving(t, name, c)

		s := build(t, name, Options{Circuit: c, Profile: demand.ProfileSource{Name: "cloudy"}, MostSteps: 20})
		require.NotNil(t, s.Live.MeanOptimum)
		moving := open(t, s)
		first, second := moving(s.Start), moving(s.Start)
		require.NotEqual(t, first.Measurements, second.Measurements)

		s = build(t, name, Options{Circuit: c, SkipReference: true})
		model, err := s.Problem.Sensitivities()
		require.NoError(t, err)
		query, x := open(t, s), floats.ScaleTo(make([]float64, len(model[0])), 1e-5, s.Problem.RandomPoint(rng))
		base, probe := query(make([]float64, len(x))).Measurements, query(x).Measurements
		for k, row := range model {
			require.InDelta(t, floats.Dot(row, x), probe[k]-base[k], 1e-10)
		}
	}
}

func TestScenariosOnIEEEFeeders(t *testing.T) {
	for _, master := range []string{"ieee13/13Bus/IEEE13Nodeckt.dss", "ieee37/37Bus/ieee37.dss", "ieee123/123Bus/IEEE123Master.dss"} {
		c := readCircuit(t, testenv.Shared(t, "opendss/"+master))
		for _, name := range []string{"penalized", "voltage", "solar"} {
			requireWorthSolving(t, name, c)
		}
	}
}

func TestVariablesAndMetersOfACircuit(t *testing.T) {
	c := readCircuit(t, saved(t, `new circuit.stiff basekv=12 pu=1 r1=0 x1=1e-6 r0=0 x0=1e-6 bus1=head
new line.short bus1=head bus2=tail r1=1e-6 x1=0 r0=1e-6 x0=0 c1=0 c0=0
new load.motor bus1=tail conn=delta kv=12.5 kw=600 kvar=300
new load.lamp bus1=tail.1.2 phases=1 conn=delta kv=10 kw=100 kvar=0 model=2
`))
	costs := "bus,kind,a,b\nLamp,p,1,2\nmotor,q,3,4\nmotor,p,5,6\n"
	s := build(t, "voltage", Options{Circuit: c, InstanceFile: saved(t, costs), SkipReference: true})
	require.InDelta(t, 1000, s.Plant.KWPerUnit, 0)
	require.Equal(t, []float64{0.6, 0.1, 0.3}, s.Problem.Upper)
	require.Equal(t, []float64{5, 1, 3}, s.Problem.Structure.Quadratic)
	// The lamp is an impedance at 1.2 p.u. Each voltage is across the load's own terminals.
	require.InDeltaSlice(t, []float64{0.6 + 0.05*1.44, 0.96, 0.96, 0.96, 1.2}, open(t, s)([]float64{0, 0.05, 0}).Measurements, 1e-6)
	g := s.Plant.Grid
	require.Equal(t, "tail", g.BusName(g.MeterBus(3)))
	require.Equal(t, []float64{0, 0.5}, g.BusVoltages([]float64{1, 0.5, 1.1, 1.2}))

	for want, rows := range map[string]string{
		":2: column bus: bus tail has 2 loads":      "tail,p,1,1\n",
		"no row for the p load of lamp":             "motor,p,1,1\nmotor,q,1,1\n",
		`lamp has no positive load of the kind "q"`: "lamp,q,1,1\n",
	} {
		_, err := New(t.Context(), "voltage", Options{Circuit: c, InstanceFile: saved(t, fmt.Sprint("bus,kind,a,b\n", rows))})
		require.ErrorContains(t, err, want)
	}
}

func TestOddLoadsOfACircuitAreNamed(t *testing.T) {
	s := build(t, "voltage", Options{Circuit: readCircuit(t, saved(t, `new circuit.odd basekv=12.47 bus1=head
new line.main bus1=head bus2=tail length=5
new load.right bus1=tail kv=12.47 kw=2000
new load.misrated bus1=tail.2 phases=1 kv=12.47 kw=100
new load.mistyped bus1=tial kv=12.47 kw=100
`))})
	require.Contains(t, s.Warnings[0], "first load mistyped on bus tial")
	require.Contains(t, s.Warnings[1], "first load misrated, at 0.57 times its 12.47 kV")
	require.Equal(t, 1+2*3, s.Problem.Constraints)
	require.Greater(t, s.Plant.Grid.LowVmPU, 0.95)
}
