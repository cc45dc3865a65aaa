package scenarios

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/cases/case33"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/testenv"
	"github.com/zogrid/zogrid/powerflow"
)

func onCase(t *testing.T, name string) Options {
	t.Helper()
	c, _, err := cases.Open(name, cases.Options{})
	require.NoError(t, err)
	return Options{Network: c.Network, Circuit: c.Circuit, InstanceSeed: 1}
}

// rated is the resistor with a rating, and a plant of its own of 1 MW. Its load is 0.1 MW.
func rated(mva float64) *grid.Network {
	net := resistor()
	net.Buses[1].LoadMW, net.Branches[0].Rating = 0.1, grid.PowerRating(mva)
	net.Plants = []grid.Plant{{Name: "roof", Bus: 2, PeakMW: 1, MW: 0.5}}
	return net
}

func TestDERCurtailsToTheTighterOfTheRatingAndTheVoltage(t *testing.T) {
	// At half load the plant exports 0.95 MW. The far end is at 1.05 p.u. when it exports 0.525.
	for mva, exportMW := range map[float64]float64{0.4: 0.4, 0.6: 0.525} {
		s := build(t, "der", Options{Network: rated(mva), InstanceSeed: 1})
		require.Empty(t, s.Warnings)
		require.Equal(t, []string{"lower voltage at bus 2", "upper voltage at bus 2", "loading of 1-2"}, s.Problem.Names.Constraints)
		require.Equal(t, []string{"curtailment at roof", "q at roof"}, s.Problem.Names.Variables)
		require.InDeltaSlice(t, []float64{0, -0.44, 1, 0.44}, slices.Concat(s.Problem.Lower, s.Problem.Upper), 1e-15)
		require.InDelta(t, (0.95/mva-1)/10, open(t, s)([]float64{0, 0}).Constraints[2], 1e-10)
		require.InDeltaSlice(t, []float64{0.95 - exportMW, 0}, s.Reference.X, 1e-7, "on a resistor, reactive power is of no use")
	}
}

func TestDERDoesNotDependOnTheBasePower(t *testing.T) {
	net, other := case33.Network(), case33.Network()
	other.BaseMVA *= 10
	for i := range other.Branches {
		other.Branches[i].RPU, other.Branches[i].XPU = 10*other.Branches[i].RPU, 10*other.Branches[i].XPU
	}
	a, b := build(t, "der", Options{Network: net, InstanceSeed: 3}), build(t, "der", Options{Network: other, InstanceSeed: 3})
	require.InEpsilon(t, a.Reference.Objective, b.Reference.Objective, 1e-7)
	require.InDeltaSlice(t, a.Reference.X, b.Reference.X, 1e-7)

	count, costs := len(a.Problem.Sites), a.Problem.Structure
	require.InDelta(t, 1, floats.Sum(a.Problem.Upper[:count]), 1e-12)
	for i, site := range a.Problem.Sites {
		require.InDeltaSlice(t, []float64{1, 1, 1}, []float64{costs.Linear[i], costs.Quadratic[i] * site.Peak, 10 * costs.Quadratic[count+i] * site.Peak}, 0.5)
	}
}

func TestEachBuiltInPosesARealProblemAtTheStandardLimits(t *testing.T) {
	for _, name := range []string{"33", "69", "141", "cigre-mv", "cigre-lv", "ieee123"} {
		s := build(t, "der", onCase(t, name))
		g := s.Plant.Grid
		require.Empty(t, s.Warnings, name)
		require.Equal(t, []float64{0.95, 1.05}, []float64{g.LowVmPU, g.HighVmPU})
		require.False(t, g.LimitsFitted)
		require.GreaterOrEqual(t, len(s.Problem.Sites), 5)
		// 0.03 p.u. too high, or 130% loaded, but for the rounding of the size and a tap's step.
		require.InDelta(t, 0.032, open(t, s)(make([]float64, len(s.Problem.Lower))).Violation(), 0.002, name)
		require.Less(t, s.Reference.KKTResidual, 1e-8)
	}
}

func TestLoadingsHaveExactSensitivities(t *testing.T) {
	for _, name := range []string{"cigre-mv", "ieee123"} {
		options := onCase(t, name)
		options.SkipReference = true
		s := build(t, "der", options)
		rows, err := s.Problem.Sensitivities()
		require.NoError(t, err)
		query := open(t, s)
		const change = 1e-6
		for _, i := range []int{0, len(s.Problem.Lower) - 1} {
			x := make([]float64, len(s.Problem.Lower))
			before := query(x).Measurements
			x[i] = change
			for k, after := range query(x).Measurements {
				if before[k] > 1e-3 { // a line that carries nothing has no slope
					require.InDelta(t, (after-before[k])/change, rows[k][i], 1e-3, s.Problem.Names.Measurement(k))
				}
			}
		}
	}
}

func TestDERSaysWhyAProblemIsNotSensible(t *testing.T) {
	warning := func(options Options) string { return strings.Join(build(t, "der", options).Warnings, "\n") }
	require.Contains(t, warning(Options{Network: rated(0.04)}), "overloaded with no sun, and so left out of the limits: 1-2 (12")
	require.Contains(t, warning(Options{Network: case33.Network().Scaled(2), Penetration: new(0.01)}), "voltages are already 0.913 to 0.997 p.u.: try -vmin 0.88")

	small := rated(0.6)
	small.Plants[0].PeakMW, small.Plants[0].MW = 0.2, 0
	require.Contains(t, warning(Options{Network: small}), "so there is little to control: try -penetration 8.3") // 1.3 × 0.6 + 0.05 MW
	sized := build(t, "der", Options{Network: small, Penetration: new(8.0)})
	require.Empty(t, sized.Warnings)
	require.InDelta(t, 800, sized.Plant.KWPerUnit, 1e-9)

	_, err := New(t.Context(), "der", Options{Network: small, Penetration: new(-1.0)})
	require.ErrorContains(t, err, "penetration is -1")
	_, err = New(t.Context(), "solar", Options{Network: small, Penetration: new(1.0)})
	require.ErrorContains(t, err, "plants of the scenario der")
}

// With a vmin that the evening's load breaks, the plant is of no use, and the reference pays the price.
func TestWithNoFeasiblePointTheReferenceIsTheLeastPricedCost(t *testing.T) {
	s := build(t, "der", Options{Network: rated(9), Profile: demand.ProfileSource{Name: saved(t, "time,load,solar\n0,2.5,0\n5,2.5,0\n")}, VMinPU: new(0.99), Price: new(7.0)})
	require.InEpsilon(t, 7*(0.99-(1+math.Sqrt(1-0.4*0.25))/2), *s.Live.MeanOptimum, 1e-4)
	require.Contains(t, s.Warnings[0], "cannot be met at 5 of 5 sampled steps")
}

func statesOf(t *testing.T, s *Scenario, steps int) ([]State, []algorithms.Values) {
	t.Helper()
	plant, values := openPlant(t, s), blankValues(s, steps, s.Problem.Structure.Measurements)
	plant.KeepStates()
	require.NoError(t, plant.Evaluate(slices.Repeat([][]float64{make([]float64, len(s.Problem.Lower))}, steps), values))
	return plant.States(), values
}

func TestRegulatorsWaitForTheirDelayAndAreHeldOnAStaticProblem(t *testing.T) {
	options := onCase(t, "ieee123")
	options.SkipReference = true
	static := build(t, "der", options)
	plant := openPlant(t, static)
	plant.KeepStates()
	require.NoError(t, plant.Evaluate([][]float64{static.everythingCurtailed()}, blankValues(static, 1, 0)))
	for k, control := range static.Plant.Grid.Controls {
		require.Equal(t, control.Position, plant.States()[0].Positions[k])
	}

	options.Profile.Name = saved(t, "time,solar\n0,0\n9,0\n10,1\n200,1\n")
	states, values := statesOf(t, build(t, "der", options), 200)
	first := slices.IndexFunc(states, func(s State) bool { return s.TapOperations > 0 })
	require.Equal(t, 10+15, first, "they rest at step 0, and the sun comes at second 10")
	require.Equal(t, states[0].Positions, states[first-1].Positions)
	require.Less(t, floats.Max(static.Plant.Grid.Voltages(values[199].Measurements)), floats.Max(static.Plant.Grid.Voltages(values[10].Measurements))-0.01)
}

func TestACasesOwnPlantsFollowTheSun(t *testing.T) {
	day := demand.ProfileSource{Name: saved(t, "time,load,solar\n0,1,0\n2,1,2e-9\n")}
	_, values := statesOf(t, build(t, "voltage", Options{Network: rated(9), Profile: day, SkipReference: true, CurtailKW: new(0.0)}), 1)
	require.InDelta(t, (1+math.Sqrt(1-0.4*0.1))/2, values[0].Measurements[2], 1e-10)

	options := onCase(t, saved(t, `new circuit.c basekv=0.4 bus1=a mvasc3=1e6 mvasc1=1e6
new line.l bus1=a bus2=b r1=1e-4 x1=1e-4 r0=1e-4 x0=1e-4 c1=0 c0=0
new load.house bus1=b kv=0.4 kw=10 kvar=1
new pvsystem.roof bus1=b kv=0.4 kva=30 pmpp=25
set voltagebases=[0.4]
calcv`))
	options.Profile, options.SkipReference = demand.ProfileSource{Name: saved(t, "time,load,solar\n0,1,0\n2,1,1\n3,1,1\n")}, true
	s := build(t, "penalized", options)
	_, values = statesOf(t, s, 3)
	for k, suppliedKW := range []float64{10, -2.5, -15} {
		require.InDelta(t, suppliedKW, values[k].Measurements[0]*s.Plant.KWPerUnit, 0.01)
	}
	require.Equal(t, []string{"curtailment at pvsystem.roof", "q at pvsystem.roof"}, build(t, "der", options).Problem.Names.Variables)
}

func TestACasesOwnSeries(t *testing.T) {
	net := rated(9)
	net.Series = &grid.Series{
		Start: time.Date(2016, 5, 22, 6, 0, 0, 0, time.UTC), Spacing: time.Hour, Shapes: [][]float64{{1, 3, 5}, {0, 0.4, 0.8}},
		Drives: []grid.Drive{{Moves: grid.LoadMW, Position: 1, Size: 0.1}, {Moves: grid.PlantMW, Size: 1, Shape: 1}},
	}
	own := demand.ProfileSource{Name: "case", From: "2016-05-22 07:00"}
	s := build(t, "der", Options{Network: net, Profile: own, Interval: 30 * time.Minute, Penetration: new(20.0), SkipReference: true})
	require.InDelta(t, 7*3600, s.Live.StartSeconds, 0)
	_, values := statesOf(t, s, s.Live.Steps)
	require.InDeltaSlice(t, []float64{2*0.4 - 0.3, 2*0.6 - 0.4}, []float64{exported(values[0]), exported(values[1])}, 1e-9)

	options := onCase(t, saved(t, `new circuit.c basekv=0.4 bus1=a mvasc3=1e6 mvasc1=1e6
new loadshape.home npts=2 interval=12 mult=[2 1]
new line.l bus1=a bus2=b r1=1e-4 x1=1e-4 r0=1e-4 x0=1e-4 c1=0 c0=0
new load.house bus1=b kv=0.4 kw=10 kvar=1 daily=home
new pvsystem.roof bus1=b kv=0.4 kva=30 pmpp=25
set voltagebases=[0.4]
calcv`))
	options.Profile, options.Interval, options.SkipReference = demand.ProfileSource{Name: "case"}, 6*time.Hour, true
	s = build(t, "der", options)
	require.Contains(t, s.Warnings[len(s.Warnings)-1], "no series for the sun")
	_, values = statesOf(t, s, 4)
	for k, suppliedKW := range []float64{10, 15, 20 - 25, 15} {
		require.InDelta(t, suppliedKW, values[k].Measurements[0]*s.Plant.KWPerUnit, 0.01)
	}

	_, err := New(t.Context(), "der", Options{Network: rated(9), Profile: demand.ProfileSource{Name: "case"}})
	require.ErrorContains(t, err, "has no series of its own")
}

func TestDEROnSimBenchFollowsItsProfiles(t *testing.T) {
	options := onCase(t, testenv.Shared(t, "pandapower/simbench_lv_rural1_0/net.json"))
	options.Profile, options.Interval = demand.ProfileSource{Name: "case"}, 15*time.Minute
	s := build(t, "der", options)
	require.Len(t, s.Problem.Sites, 4)
	require.NotNil(t, s.Live.MeanOptimum)

	// Noon of the first day, by the plain solver.
	const step = 48
	net := options.Network.Scaled(1)
	mw, mvar, sun := make([]float64, len(net.Buses)), make([]float64, len(net.Buses)), make([]float64, len(net.Plants))
	net.SeriesAt(step*900, mw, mvar, sun)
	for i := range net.Buses {
		net.Buses[i].LoadMW, net.Buses[i].LoadMVAr = mw[i], mvar[i]
	}
	for k := range net.Plants {
		net.Plants[k].MW = sun[k] * net.Plants[k].PeakMW
	}
	solver, err := powerflow.New(net, powerflow.Options{})
	require.NoError(t, err)
	require.NoError(t, solver.Solve())
	solver.Magnitudes(mw)
	_, values := statesOf(t, s, step+1)
	require.InDeltaSlice(t, mw, s.Plant.Grid.Voltages(values[step].Measurements), 1e-9)
}

func TestDroopAtALongIntervalDoesNotDriveTheTapsToTheirEnd(t *testing.T) {
	options := onCase(t, "ieee123")
	options.Profile, options.Interval, options.SkipReference = demand.ProfileSource{Name: "cloudy", To: "11:00"}, 5*time.Second, true
	s := build(t, "der", options)
	droop, err := algorithms.Lookup("droop")
	require.NoError(t, err)
	problem, plant := s.Problem, openPlant(t, s)
	problem.BlackBox = plant
	_, err = algorithms.Minimize(t.Context(), problem, droop, algorithms.Run{Budget: s.Live.Steps, Start: s.Start})
	require.NoError(t, err)
	require.Less(t, floats.Max(s.Plant.Grid.Voltages(plant.measured)), 1.08)
}

// On this instance, a reference that kept its own taps would ratchet them up, to seven times the cost.
func TestTheReferenceAtAStepOwesNothingToItsEarlierSteps(t *testing.T) {
	options := onCase(t, "ieee123")
	options.InstanceSeed, options.Profile, options.SkipReference = 3, demand.ProfileSource{Name: "cloudy"}, true
	s := build(t, "der", options)
	var path []int
	for step := 0; step < 3000; step += 15 {
		path = append(path, step)
	}
	seeker := func() *seeker {
		seeker := newSeeker(s.moving.clone(), s.Problem, referenceRules{ceiling: dearestRelief, priced: true})
		seeker.idle = newIdleFeeder(s.moving, path)
		return seeker
	}
	all, sum := seeker(), 0.0
	for k, step := range path {
		if inTurn := all.at(t.Context(), step); k%40 == 39 {
			require.InDelta(t, seeker().at(t.Context(), step).objective, inTurn.objective, 1e-3*inTurn.objective+1e-9, "step %d", step)
			sum += inTurn.objective
		}
	}
	require.Positive(t, sum)
}
