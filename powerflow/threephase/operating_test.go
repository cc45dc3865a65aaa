package threephase_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

func everyElement(c *circuit.Circuit) (elements []int) {
	for i := range c.Elements {
		elements = append(elements, i)
	}
	return elements
}

// frozen returns the solver's circuit without controls, at the solver's positions, with loads that have no limits.
func frozen(s *threephase.Solver, share float64) *circuit.Circuit {
	c := s.Circuit().Scaled(share)
	c.Elements = append([]circuit.Element(nil), c.Elements...)
	for i, position := range positions(s) {
		e := &c.Elements[s.Controls()[i].Element]
		if i < len(c.Regulators) {
			r := c.Regulators[i]
			e.Taps = append([]float64(nil), e.Taps...)
			e.Taps[r.TapWinding] = (r.MinTap+r.MaxTap)/2 + float64(position)*r.TapStep
			continue
		}
		e.Steps = make([]bool, len(e.Steps))
		for step := range position {
			e.Steps[step] = true
		}
	}
	c.Regulators, c.CapacitorControls = nil, nil
	for i := range c.Loads {
		c.Loads[i].Response.LowPU, c.Loads[i].Response.MinPU, c.Loads[i].Response.MaxPU = 0, 0, 9
	}
	return c
}

// requireSnapshot compares with the full network's equations, which know nothing of changes or reduction.
func requireSnapshot(t *testing.T, s *threephase.Solver, share float64) {
	t.Helper()
	c := frozen(s, share)
	want, err := threephase.Solve(c)
	require.NoError(t, err)
	got, volts := measure(t, s, c), phasors(want)
	require.InEpsilon(t, 1000*want.SourceMW, s.SuppliedKW(), 1e-8)
	require.InDelta(t, 1000*want.LossesMW, s.LossesKW(), 1e-8*s.SuppliedKW())
	for k, meter := range s.Meters() {
		from, to, _ := strings.Cut(meter.Name, "-")
		require.InDelta(t, cmplx.Abs(volts[from]-volts[c.Buses[meter.Bus].Name+"."+to])/s.BaseVolts(k), got[k], 1e-9, meter.Name)
	}
	loadings, byName := make([]float64, len(c.Elements)), map[string]float64{}
	s.Loadings(loadings)
	for _, l := range want.Loadings {
		byName[l.Element] = l.Loading
	}
	for i, loading := range loadings {
		require.InDelta(t, byName[c.Elements[i].Name], loading, 1e-7, c.Elements[i].Name)
	}
}

func eachControlledCircuit(t *testing.T, test func(t *testing.T, s *threephase.Solver)) {
	for name, c := range map[string]*circuit.Circuit{
		"ieee123": ieee123.Circuit(opendss.Options{}), "capacitors": readFixture(t, "testdata/capacitor_controls.dss"),
	} {
		t.Run(name, func(t *testing.T) {
			s := withControls(t, c)
			s.Watch(everyElement(c))
			nominal := positions(s)
			scaleLoads(s, 0.2)
			require.NoError(t, s.Rest())
			require.NotEqual(t, nominal, positions(s))
			test(t, s)
		})
	}
}

func TestSolverAgreesWithASnapshotAfterItsControlsMoved(t *testing.T) {
	eachControlledCircuit(t, func(t *testing.T, s *threephase.Solver) {
		requireSnapshot(t, s, 0.2)
		scaleLoads(s, 0.8)
		require.NoError(t, s.Step(600))
		requireSnapshot(t, s, 0.8)
		require.InDeltaSlice(t, measure(t, s.Clone(), s.Circuit()), measure(t, s, s.Circuit()), 2e-11)
	})
}

func TestGradientOfLoadingsIsTheDerivative(t *testing.T) {
	eachControlledCircuit(t, func(t *testing.T, s *threephase.Solver) {
		c, random := s.Circuit(), rand.New(rand.NewPCG(7, 8))
		// Unequal phases keep each element's busiest one from changing under a probe.
		for i, load := range c.Loads {
			s.SetLoad(i, load.KW*(0.3+random.Float64()/2), load.KVAr/2)
		}
		weights, loadings := make([]float64, len(c.Elements)), make([]float64, len(c.Elements))
		for i := range weights {
			if !c.Elements[i].IsSwitch {
				weights[i] = random.NormFloat64()
			}
		}
		require.NoError(t, s.Solve())
		slopes := make([]complex128, len(c.Loads))
		require.NoError(t, s.Gradient(threephase.Weights{Loadings: weights}, nil, slopes))
		for _, load := range random.Perm(len(c.Loads))[:min(len(c.Loads), 6)] {
			const h = 0.003
			var want complex128
			for _, direction := range []complex128{1, -1, 1i, -1i} {
				s.SetInjection(load, h*real(direction), h*imag(direction))
				require.NoError(t, s.Solve())
				s.Loadings(loadings)
				for i, loading := range loadings {
					want += direction * complex(weights[i]*loading/(2*h), 0)
				}
			}
			s.SetInjection(load, 0, 0)
			require.NotZero(t, want)
			require.Less(t, cmplx.Abs(slopes[load]-want), 1e-5*cmplx.Abs(want), c.Loads[load].Name)
		}
	})
}

func TestSteppingAllocatesNothing(t *testing.T) {
	eachControlledCircuit(t, func(t *testing.T, s *threephase.Solver) {
		loadings, share := make([]float64, len(s.Circuit().Elements)), 0.2
		require.Zero(t, testing.AllocsPerRun(6, func() {
			share = 1.2 - share
			if scaleLoads(s, share); s.Step(400) != nil || s.LossesKW() <= 0 {
				t.Fail()
			}
			s.Loadings(loadings)
		}))
		taps, capacitors := s.Operations()
		require.Positive(t, taps+capacitors)
	})
}

func TestSwitchingKeepsTheStateAndSolvesTheNewCircuit(t *testing.T) {
	c := ieee123.Circuit(opendss.Options{})
	s := withControls(t, c)
	s.Watch(everyElement(c))
	scaleLoads(s, 0.5)
	require.NoError(t, s.Step(10))

	next, err := s.Switched([]string{"197-97"}, []string{"151-300"})
	require.NoError(t, err)
	require.Equal(t, s.Meters(), next.Meters())
	require.Equal(t, positions(s), positions(next))
	requireSnapshot(t, next, 0.5)
	require.Greater(t, math.Abs(next.LossesKW()-s.LossesKW()), 0.05)

	// The timers that began at second 1 run out at second 16, across two switchings.
	back, err := next.Switched([]string{"Line.SW7"}, []string{"sw5"})
	require.NoError(t, err)
	require.Equal(t, c.Hash(), back.Circuit().Hash())
	before := positions(s)
	require.NoError(t, s.Step(6))
	require.NoError(t, back.Step(6))
	require.NotEqual(t, before, positions(s))
	require.Equal(t, positions(s), positions(back))
	require.InDeltaSlice(t, measure(t, s, c), measure(t, back, c), 1e-9)

	next.CopyState(s)
	require.Equal(t, positions(s), positions(next))
	requireSnapshot(t, next, 0.5)
}

func TestASwitchingThatCutsOffAPhaseIsRefused(t *testing.T) {
	s := withControls(t, ieee123.Circuit(opendss.Options{}))
	for switching, message := range map[string]string{
		"93-94":       "cuts off the load s94a at 94.1",
		"13-152":      "cuts off 52 loads, first s52a at 52.1",
		"91-93 54-94": "cuts off 2 loads, first s95b at 95.2", // the tie has phase A alone
		"60-160 sw8":  "cuts off",                             // delta loads pass A's voltage on to the other phases
	} {
		names := strings.Fields(switching)
		_, err := s.Switched(names[:1], names[1:])
		var cut *threephase.CutOffError
		require.ErrorAs(t, err, &cut, switching)
		require.ErrorContains(t, err, message)
	}
	_, err := s.Switched([]string{"93-94"}, []string{"54-94"})
	require.NoError(t, err)
}

const homes = `New Circuit.c basekv=12.47 pu=1.05
New Line.l sourcebus pole
New Transformer.split phases=1 windings=3 buses=[pole.1 home.1.0 home.0.2] kvs=[7.2 0.12 0.12] kvas=[50 50 50] taps=[0.95 1 1]
New Transformer.delta buses=[pole shop] conns=[wye delta] kvs=[12.47 0.48]
New Load.leg bus1=home.2 phases=1 kv=0.11 kw=3
New Load.both bus1=home.1.2 phases=1 kv=0.208 kw=5
New Load.shop bus1=shop.2.3 phases=1 kv=0.46 kw=5
New Load.wye bus1=pole.3 phases=1 kv=7.62
New PVSystem.roof bus1=home.1.2 phases=1 kv=0.24 pmpp=12 kva=10 irradiance=0.5
New Generator.diesel bus1=pole kw=30 pf=1
`

func TestMetersCanReadInTheBusesNominalVoltage(t *testing.T) {
	for _, bases := range []string{"", "12.47 0.48 0.208", "12.47 0.48 0.24", "12.47"} {
		script := homes
		if bases != "" {
			script += "Set VoltageBases=[" + bases + "]"
		}
		s, err := threephase.NewWith(parse(t, script).SolarAsLoads(), threephase.Options{BusBase: true})
		require.NoError(t, err)
		require.Len(t, s.Meters(), 5)
		values := measure(t, s, s.Circuit())
		for k, volts := range []float64{120, 240, 480, 7200, 240} {
			require.InEpsilon(t, volts, s.BaseVolts(k), 1e-3, "%s with bases %s", s.Meters()[k].Name, bases)
			require.InDelta(t, []float64{1.1, 1.1, 1.05, 1.05, 1.1}[k], values[k], 0.02)
		}
	}
}

func TestSolarSystemsTakeAnyOutput(t *testing.T) {
	c := parse(t, homes+"BatchEdit PVSystem..* vmaxpu=2\nBatchEdit Load..* vminpu=0 vmaxpu=2\n")
	require.Equal(t, []circuit.SolarSystem{{Generator: 0, PeakKW: 10, KVA: 10, Irradiance: 0.5}}, c.SolarSystems)
	asGenerator, asPort := newSolver(t, c), newSolver(t, c.SolarAsLoads())
	require.NoError(t, asGenerator.Solve())
	before := asGenerator.SuppliedKW() - asGenerator.LossesKW()
	asGenerator.SetGenerator(0, 9, -2)
	asPort.SetInjection(len(c.Loads), 9, -2)
	require.InDeltaSlice(t, measure(t, asGenerator, c)[:4], measure(t, asPort, c)[:4], 1e-9)
	require.InDelta(t, before-3, asGenerator.SuppliedKW()-asGenerator.LossesKW(), 1e-9)
}
