package threephase_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/cases/unbalanced"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func newSolver(t testing.TB, c *circuit.Circuit) *threephase.Solver {
	t.Helper()
	solver, err := threephase.New(c)
	require.NoError(t, err)
	return solver
}

func totalKW(c *circuit.Circuit) (kW float64) {
	for _, load := range c.Loads {
		kW += math.Abs(load.KW)
	}
	return kW
}

// measure solves, and returns the meters and then the supplied power over the total load.
func measure(t testing.TB, s *threephase.Solver, c *circuit.Circuit) []float64 {
	t.Helper()
	require.NoError(t, s.Solve())
	values := make([]float64, len(s.Meters()))
	s.Magnitudes(values)
	return append(values, s.SuppliedKW()/totalKW(c))
}

// shuffle draws all loads under a common level, and puts solar at some.
func shuffle(s *threephase.Solver, c *circuit.Circuit, random *rand.Rand) {
	level := random.Float64()
	for i, load := range c.Loads {
		s.SetLoad(i, load.KW*level*random.Float64(), load.KVAr*level*random.Float64())
		if i%4 == 0 {
			s.SetInjection(i, load.KW*random.Float64(), load.KW*(random.Float64()-0.5))
		}
	}
}

// Switches of a nanohm lie between loads, and in a delta that nearly floats.
const stiff = `New Circuit.c basekv=4.16 mvasc3=1e9 mvasc1=1e9
New Line.a sourcebus a length=3
New Line.switch a b switch=y r1=1e-6 r0=1e-6 x1=0 x0=0
New Transformer.t buses=[b c] conns=[delta delta] kvs=[4.16 4.16] kva=3000
New Line.inner c d switch=y r1=1e-4 r0=1e-4 x1=0 x0=0
New Load.a bus1=a.1 phases=1 kv=2.4 kw=400
New Load.b bus1=b kv=4.16 kw=600 model=4 cvrwatts=0.7
New Load.c bus1=c.1.2 phases=1 kv=4.16 kw=300 model=5
New Load.d bus1=d conn=delta kv=4.16 kw=500
`

// eachCircuit runs a test on the small circuits, and on public ones where they are at hand.
func eachCircuit(t *testing.T, test func(t *testing.T, c *circuit.Circuit)) {
	t.Run("stiff", func(t *testing.T) { test(t, parse(t, stiff)) })
	t.Run("unbalanced", func(t *testing.T) { test(t, unbalanced.Circuit(opendss.Options{})) })
	for _, name := range []string{"sources", "neutral", "transformers", "windings", "loads_within", "switching"} {
		t.Run(name, func(t *testing.T) { test(t, readFixture(t, filepath.Join("testdata", name+".dss"))) })
	}
	for _, path := range []string{"ieee13/13Bus/IEEE13Nodeckt.dss", "ieee37/37Bus/ieee37.dss", "ieee123/123Bus/IEEE123Master.dss", "ckt7/Master_ckt7.dss"} {
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, publicFeeder(t, path, opendss.Options{})) })
	}
}

func TestHistoryLeavesNoTrace(t *testing.T) {
	eachCircuit(t, func(t *testing.T, c *circuit.Circuit) {
		solver, random := newSolver(t, c), rand.New(rand.NewPCG(1, 2))
		for round := range 40 {
			if round%4 == 0 {
				shuffle(solver, c, random)
			} else {
				solver.SetInjection(random.IntN(len(c.Loads)), math.Pow(1e-3, float64(round%4-1)), 0)
			}
			require.InDeltaSlice(t, measure(t, solver.Clone(), c), measure(t, solver, c), 2e-11, "round %d", round)
		}
	})
}

func TestSensitivitiesAreTheDerivatives(t *testing.T) {
	eachCircuit(t, func(t *testing.T, c *circuit.Circuit) {
		solver, random := newSolver(t, c), rand.New(rand.NewPCG(3, 4))
		const injectedKW = 3
		for i, load := range c.Loads {
			solver.SetLoad(i, 0.7*load.KW, 0.6*load.KVAr)
			solver.SetInjection(i, injectedKW, 0)
		}
		weights := measure(t, solver, c)
		for k := range weights {
			weights[k] = random.NormFloat64()
		}
		last := len(weights) - 1
		perLoad, perInjection := make([]complex128, len(c.Loads)), make([]complex128, len(c.Loads))
		require.NoError(t, solver.Sensitivities(weights[last]/totalKW(c), weights[:last], perLoad, perInjection))

		difference := func(set func(load int, kW, kvar float64), load int, at complex128) (slope complex128) {
			const h = 0.01
			for _, direction := range []complex128{1, -1, 1i, -1i} {
				set(load, real(at+h*direction), imag(at+h*direction))
				for k, value := range measure(t, solver, c) {
					slope += direction * complex(weights[k]*value/(2*h), 0)
				}
			}
			set(load, real(at), imag(at))
			return slope
		}
		for _, i := range random.Perm(len(c.Loads))[:min(len(c.Loads), 9)] {
			byLoad := difference(solver.SetLoad, i, complex(0.7*c.Loads[i].KW, 0.6*c.Loads[i].KVAr))
			require.Less(t, cmplx.Abs(perLoad[i]-byLoad), 1e-9+1e-6*cmplx.Abs(byLoad), c.Loads[i].Name)
			byInjection := difference(solver.SetInjection, i, injectedKW)
			require.Less(t, cmplx.Abs(perInjection[i]-byInjection), 1e-9+1e-6*cmplx.Abs(byInjection), c.Loads[i].Name)
		}
	})
}

func TestALooseToleranceKeepsItsPromise(t *testing.T) {
	const tolerancePU = 1e-7
	eachCircuit(t, func(t *testing.T, c *circuit.Circuit) {
		exact, loose := newSolver(t, c), newSolver(t, c)
		loose.SetTolerance(tolerancePU)
		weights := slices.Repeat([]float64{1}, len(exact.Meters()))
		var worstPU float64
		for k := range 20 {
			var volts [2][]float64
			var slopes [2][]complex128
			for s, solver := range []*threephase.Solver{exact, loose} {
				for i, load := range c.Loads {
					solver.SetLoad(i, (0.7+1e-4*float64(k*k))*load.KW, 0.6*load.KVAr)
				}
				volts[s], slopes[s] = measure(t, solver, c)[:len(weights)], make([]complex128, len(c.Loads))
				require.NoError(t, solver.Sensitivities(0, weights, slopes[s], nil))
			}
			worstPU = max(worstPU, floats.Distance(volts[0], volts[1], math.Inf(1)))
			require.Less(t, cmplxs.Distance(slopes[0], slopes[1], 2), 5*math.Sqrt(tolerancePU)*cmplxs.Norm(slopes[0], 2))
		}
		require.Less(t, worstPU, tolerancePU)
		require.Greater(t, worstPU, 1e-12, "it stops early")

		loose.SetTolerance(0)
		require.InDeltaSlice(t, measure(t, exact, c), measure(t, loose, c), 1e-11)
	})
}

func TestATinyProbeSeesTheSlope(t *testing.T) {
	c := parse(t, stiff)
	solver := newSolver(t, c)
	require.NoError(t, solver.Solve())
	before, slopes := solver.SuppliedKW(), make([]complex128, len(c.Loads))
	require.NoError(t, solver.Sensitivities(1, nil, slopes, nil))
	const kW = 1e-5
	solver.SetLoad(0, c.Loads[0].KW+kW, c.Loads[0].KVAr)
	require.NoError(t, solver.Solve())
	require.InDelta(t, real(slopes[0]), (solver.SuppliedKW()-before)/kW, 1e-4)
}

// The snapshot shares no equations with the solver's reduced ones, and matches OpenDSS.
func TestSolverAgreesWithASnapshotAtTheFrozenTaps(t *testing.T) {
	c := unbalanced.Circuit(opendss.Options{})
	nominal, err := threephase.Solve(c)
	require.NoError(t, err)
	frozen := unbalanced.Circuit(opendss.Options{NoControls: true}).Scaled(0.3)
	for i, tap := range nominal.Taps {
		require.NotZero(t, tap.Step)
		frozen.Elements[c.Regulators[i].Transformer].Taps[1] = tap.RatioPU
	}
	want, err := threephase.Solve(frozen)
	require.NoError(t, err)

	solver := newSolver(t, c)
	for i, load := range frozen.Loads {
		solver.SetLoad(i, load.KW, load.KVAr)
	}
	got, volts := measure(t, solver, c), phasors(want)
	require.InDelta(t, 1000*want.SourceMW, solver.SuppliedKW(), 1e-7)
	for k, meter := range solver.Meters() {
		from, to, _ := strings.Cut(meter.Name, "-")
		across := volts[from] - volts[c.Buses[meter.Bus].Name+"."+to]
		require.InDelta(t, cmplx.Abs(across)/c.Loads[meter.Load].RatedVolts, got[k], 1e-10, meter.Name)
	}
}

func TestSolverFollowsTheClosedFormToTheNoseAndRecovers(t *testing.T) {
	c := parse(t, resistive+"~ vminpu=0.95") // a limit that the solver must not see
	solver := newSolver(t, c)
	for _, kW := range []float64{90, 249.9, 10, 251, 249, -750, 249.9, 200, math.NaN(), 1e300, 0} {
		solver.SetLoad(0, kW+40, 0)
		solver.SetInjection(0, 40, 0)
		if !(kW < 250) {
			var failure *threephase.ConvergenceError
			require.ErrorAs(t, solver.Solve(), &failure)
			require.Error(t, solver.Sensitivities(1, nil, nil, nil))
			continue
		}
		require.InDelta(t, 0.5+math.Sqrt(0.25-kW/1000), measure(t, solver, c)[0], 1e-10, kW)
	}
}

func TestSolvingAllocatesNothing(t *testing.T) {
	c := unbalanced.Circuit(opendss.Options{})
	solver, random := newSolver(t, c), rand.New(rand.NewPCG(5, 6))
	meters, slopes := make([]float64, len(solver.Meters())), make([]complex128, len(c.Loads))
	require.Zero(t, testing.AllocsPerRun(50, func() {
		shuffle(solver, c, random)
		if solver.Solve() != nil || solver.Sensitivities(1, meters, slopes, nil) != nil {
			t.Fail()
		}
		solver.Magnitudes(meters)
	}))
}

func TestSolvingLeavesTheCircuitAlone(t *testing.T) {
	c := readFixture(t, "testdata/capacitor_controls.dss")
	before := c.Hash()
	newSolver(t, c)
	require.Equal(t, before, c.Hash())
}
