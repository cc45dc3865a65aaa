package scenarios

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cases/case141"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/testenv"
)

func build(t testing.TB, name string, options Options) *Scenario {
	t.Helper()
	scenario, err := New(t.Context(), name, options)
	require.NoError(t, err)
	return scenario
}

func open(t testing.TB, s *Scenario) func(x []float64) algorithms.Values {
	t.Helper()
	box, release, err := s.NewBlackBox(t.Context())
	require.NoError(t, err)
	t.Cleanup(release)
	return func(x []float64) algorithms.Values {
		values := []algorithms.Values{{
			Constraints: make([]float64, s.Problem.Constraints), Measurements: make([]float64, s.Problem.Structure.Measurements),
		}}
		require.NoError(t, box.Evaluate([][]float64{x}, values))
		return values[0]
	}
}

func halfway(s *Scenario) []float64 {
	return floats.ScaleTo(make([]float64, len(s.Problem.Upper)), 0.5, s.Problem.Upper)
}

// The expected values in these two tests are from an independent NumPy/SciPy implementation.
func TestTotalLoadOfCase141(t *testing.T) {
	s := build(t, "penalized", Options{Network: case141.Network()})
	query := open(t, s)
	require.Len(t, s.Problem.Upper, 168)
	require.InDelta(t, 1.257732058328, query(s.Problem.Lower).Measurements[0], 1e-9)
	require.InDelta(t, 0.612094126165, query(halfway(s)).Measurements[0], 1e-9)
	require.InDelta(t, 0.15, query(s.Problem.Lower).Constraints[0], 1e-12)
}

func TestIndependentlyComputedOptima(t *testing.T) {
	onGrid := Options{Network: case141.Network(), InstanceFile: testenv.Shared(t, "instances/case141.csv")}
	penalized := build(t, "penalized", onGrid)
	require.InDelta(t, 7.201921308998, open(t, penalized)(halfway(penalized)).Objective, 1e-9)
	require.InEpsilon(t, 0.3229609316, penalized.Reference.Objective, 1e-8)
	require.InEpsilon(t, 0.6440633753, build(t, "voltage", onGrid).Reference.Objective, 1e-8)

	convex := build(t, "convex", Options{InstanceFile: testenv.Shared(t, "instances/convex.csv")})
	require.InEpsilon(t, 25344.8810627, convex.Reference.Objective, 1e-10)
	require.InEpsilon(t, 34.6757938, convex.Reference.Y[0], 1e-8)
}

func TestConvexOptimumInClosedForm(t *testing.T) {
	// 0.2·x0 + 2 = 0.4·x1 + 1.6 = y, with x0 + x1 = 10.
	optimum := build(t, "two-user", Options{}).Reference
	require.InDeltaSlice(t, []float64{6, 4, 3.2, 25.2}, slices.Concat(optimum.X, optimum.Y, []float64{optimum.Objective}), 1e-12)

	linear := []demand.User{{Cost: demand.Cost{B: 1}, LoadKW: 4}, {Cost: demand.Cost{B: 3}, LoadKW: 4}, {Cost: demand.Cost{B: 2}, LoadKW: 4}}
	for curtailKW, want := range map[float64][]float64{0: {0, 0, 0}, 5: {4, 0, 1}, 12: {4, 4, 4}} {
		s, err := linearScenario(linear, Options{}, curtailKW)
		require.NoError(t, err)
		require.InDeltaSlice(t, want, s.Reference.X, 1e-12, "linear costs are bought in order of price")
	}
}

// zosqp reaches the optimum by another road: differences instead of sensitivities, SQP instead of multipliers.
func TestReferenceAgreesWithASecondMethod(t *testing.T) {
	method, err := algorithms.Lookup("zosqp")
	require.NoError(t, err)
	for _, feeder := range cases.Feeders() {
		for _, name := range []string{"penalized", "voltage"} {
			s := build(t, name, Options{Network: feeder.Network(), InstanceSeed: 9})
			problem := s.Problem
			problem.BlackBox, err = s.Open(t.Context())
			require.NoError(t, err)
			result, err := algorithms.Minimize(t.Context(), problem, method, algorithms.Run{Budget: 5000})
			require.NoError(t, err)
			require.InEpsilon(t, open(t, s)(result.X).Objective, s.Reference.Objective, 1e-5)
			require.Less(t, s.Reference.KKTResidual, 1e-9)
			require.True(t, s.Reference.Local && s.Solved(open(t, s)(s.Reference.X)))
		}
	}
}

func TestBlackBoxIsSmooth(t *testing.T) {
	net := case141.Network()
	s := build(t, "penalized", Options{Network: net})
	query, rng := open(t, s), rand.New(rand.NewPCG(1, 1))
	box, err := s.Open(t.Context())
	require.NoError(t, err)
	exact := box.(*plant)
	for range 30 {
		x, direction := s.Problem.RandomPoint(rng), make([]float64, len(s.Problem.Lower))
		for i := range direction {
			direction[i] = rng.NormFloat64()
		}
		floats.Scale(1/floats.Norm(direction, 2), direction)
		base := query(x).Measurements
		probe := query(floats.AddScaledTo(make([]float64, len(x)), x, 1e-7, direction)).Measurements
		require.Less(t, floats.Distance(open(t, s)(x).Measurements, base, math.Inf(1)), 1e-12, "history does not matter")

		require.NoError(t, exact.measure(x))
		for _, k := range []int{0, 87, 2 + rng.IntN(140)} {
			weights, gradient := make([]float64, len(base)), make([]float64, len(x))
			weights[k] = 1
			require.NoError(t, exact.measurementGradient(gradient, weights))
			require.InDelta(t, floats.Dot(gradient, direction), (probe[k]-base[k])/1e-7, 1e-5*floats.Norm(gradient, 2))
		}
	}
}

func TestTargets(t *testing.T) {
	feeder, _ := cases.Builtin("33")
	net := feeder.Network()
	plant := build(t, "penalized", Options{Network: net}).Plant
	require.InDelta(t, 0.88*3917.67713, plant.TargetKW, 1e-4)
	require.InDelta(t, 3617.67713, build(t, "penalized", Options{Network: net, CurtailKW: new(300.0)}).Plant.TargetKW, 1e-4)
	require.InDelta(t, 3000, build(t, "penalized", Options{Network: net, TargetKW: new(3000.0)}).Plant.TargetKW, 1e-9)

	require.NotNil(t, build(t, "penalized", Options{Network: net, TargetKW: new(0.0), SkipReference: true}))

	exporter := feeder.Network()
	exporter.Name, exporter.Buses[1].LoadMW = "case141", -10
	plant = build(t, "penalized", Options{Network: exporter}).Plant
	require.InEpsilon(t, 0.12*3615, plant.NominalKW-plant.TargetKW, 0.05, "12% of what can be curtailed, whatever the name")

	for want, options := range map[string]Options{
		"curtail is 4000 kW: the loads allow between 0 and 3917.6 kW": {CurtailKW: new(4000.0)},
		"curtail is -1 kW":    {CurtailKW: new(-1.0)},
		"curtail is NaN":      {CurtailKW: new(math.NaN())},
		"target is -5 kW":     {TargetKW: new(-5.0)},
		"both set the target": {CurtailKW: new(1.0), TargetKW: new(1.0)},
	} {
		options.Network = net
		_, err := New(t.Context(), "penalized", options)
		require.ErrorContains(t, err, want)
	}
}

func TestImpossibleVoltagesHaveNoReference(t *testing.T) {
	feeder, _ := cases.Builtin("33")
	net := feeder.Network()
	net.Generators[0].SetpointPU = 0.95
	s := build(t, "voltage", Options{Network: net})
	require.Nil(t, s.Reference)
	require.Contains(t, s.Warnings[0], "no curtailment was found that meets every constraint")
	require.Contains(t, s.Warnings[0], "p.u., below a vmin of 0.96")
}

func TestStartsStayWhereThereIsAPowerFlow(t *testing.T) {
	// Beyond 5 p.u. of curtailment, the line cannot carry the generator's surplus away.
	s := build(t, "penalized", Options{Network: &grid.Network{
		BaseMVA:    1,
		Buses:      []grid.Bus{{ID: 1, Type: grid.Reference}, {ID: 2, Type: grid.PQ, LoadMW: 20}},
		Branches:   []grid.Branch{{From: 1, To: 2, XPU: 0.1}},
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1}, {Bus: 2, MW: 20}},
	}})
	require.Contains(t, s.Warnings[0], "starts curtail at most 25% of each load")
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		require.LessOrEqual(t, s.Problem.RandomPoint(rng)[0], 5.0)
	}
}

func TestSolvedNeedsGapAndViolationTogether(t *testing.T) {
	s := build(t, "voltage", Options{Network: case141.Network()})
	values := func(gap, loadPU, voltagePU float64) algorithms.Values {
		constraints := make([]float64, s.Problem.Constraints)
		constraints[0], constraints[7] = loadPU, voltagePU
		return algorithms.Values{Objective: (1 + gap) * s.Reference.Objective, Constraints: constraints}
	}
	require.Equal(t, 1+2*140, s.Problem.Constraints)
	require.True(t, s.Solved(values(-0.0009, 0.9e-5, 0.9e-5)))
	for _, unsolved := range []algorithms.Values{values(0.0011, 0, 0), values(-0.0011, 0, 0), values(0, 1.1e-5, 0), values(0, 0, 1.1e-5), values(0, math.NaN(), 0)} {
		require.False(t, s.Solved(unsolved))
	}
}

func TestTunedSettingsApplyOnlyWhereTheyWereTuned(t *testing.T) {
	s, none := build(t, "penalized", Options{Network: case141.Network()}), algorithms.Settings{}
	for _, method := range []string{"zoeg", "zoceg", "zobceg", "zogda", "szo-conex", "zoogda"} {
		require.False(t, s.Tuned(method, 0, none).Step.IsZero(), method)
	}
	require.True(t, s.Tuned("zobceg", 0, algorithms.Settings{Block: 40}).Step.IsZero())
	require.True(t, s.Tuned("zobceg", 0.5, none).Step.IsZero())
	require.True(t, build(t, "penalized", Options{Network: case141.Network().Scaled(1.1)}).Tuned("zobceg", 0, none).Step.IsZero())

	require.False(t, s.Tuned("zobceg", 0, algorithms.Settings{Block: 5, DualBlock: 1}).Step.IsZero(), "these are the defaults")

	given := s.Tuned("zobceg", 0, algorithms.Settings{Step: algorithms.Constant(0.5)})
	require.Equal(t, algorithms.Constant(0.5), given.Step)
	require.True(t, given.DualStep.IsZero(), "a given step serves for y too")
}

// BenchmarkQuery is a whole query, objective included, in a coordinate sweep.
func BenchmarkQuery(b *testing.B) {
	s := build(b, "penalized", Options{Network: case141.Network()})
	box, err := s.Open(b.Context())
	require.NoError(b, err)
	x, values := halfway(s), []algorithms.Values{{Constraints: make([]float64, 1)}}
	for k := 0; b.Loop(); k++ {
		x[k%len(x)] += 1e-6
		if err := box.Evaluate([][]float64{x}, values); err != nil {
			b.Fatal(err)
		}
		x[k%len(x)] -= 1e-6
	}
}
