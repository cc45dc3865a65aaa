package scenarios

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases/case33"
	builtin "github.com/zogrid/zogrid/cases/unbalanced"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid/opendss"
)

// diary notes the first variable of each applied point.
type diary struct {
	algorithms.BlackBox
	applied []float64
}

func (d *diary) Evaluate(points [][]float64, values []algorithms.Values) error {
	for _, x := range points {
		d.applied = append(d.applied, x[0])
	}
	return d.BlackBox.Evaluate(points, values)
}

func linked(t *testing.T, s *Scenario, told algorithms.Told, runSeed uint64) (algorithms.Problem, *diary) {
	t.Helper()
	box, err := s.Open(t.Context())
	require.NoError(t, err)
	plant := &diary{BlackBox: box}
	problem, err := s.Linked(t.Context(), plant, told, runSeed)
	require.NoError(t, err)
	return problem, plant
}

func drive(t *testing.T, s *Scenario, run func(o *algorithms.Oracle)) *diary {
	t.Helper()
	problem, plant := linked(t, s, algorithms.ToldGreyBox, 1)
	result, err := algorithms.Minimize(t.Context(), problem, algorithms.Method{GreyBox: true,
		Run: func(o *algorithms.Oracle, _ algorithms.Point, _ algorithms.Settings) error { run(o); return nil },
	}, algorithms.Run{Budget: s.Live.Steps, Start: s.Start})
	require.NoError(t, err)
	require.NoError(t, result.Err)
	return plant
}

// rising has ten steps, no load, and a plant that gives 0.1·k p.u. at step k.
func rising(t *testing.T, c Conditions) *Scenario {
	t.Helper()
	return build(t, "solar", Options{
		Network: resistor(), InstanceFile: saved(t, "bus,peak_kw,a,b,c\n2,1000,1,0,1000\n"), SkipReference: true,
		Profile: demand.ProfileSource{Name: saved(t, "time,load,solar\n0,0,0\n10,0,1\n")}, Conditions: c,
	})
}

// exported inverts the resistor's closed form: its far end is at v when v(v − 1)/0.1 is fed in.
func exported(v algorithms.Values) float64 { return v.Measurements[2] * (v.Measurements[2] - 1) / 0.1 }

func TestADelayedQueryWaitsForItsLastReading(t *testing.T) {
	plant := drive(t, rising(t, Conditions{Delay: 2 * time.Second}), func(o *algorithms.Oracle) {
		require.Equal(t, []int{2, 8}, []int{o.DelaySteps(), o.Remaining()})
		_, err := o.Query([]float64{0, 0}) // step 0, held for steps 1 and 2
		require.NoError(t, err)
		values, err := o.Query([]float64{0.01, 0}, []float64{0.02, 0}) // steps 3 and 4, held for 5 and 6
		require.NoError(t, err)
		require.InDeltaSlice(t, []float64{0.29, 0.38}, []float64{exported(values[0]), exported(values[1])}, 1e-9)
		require.Equal(t, 1, o.Remaining())
		_, err = o.Query([]float64{0, 0}, []float64{0, 0})
		require.ErrorIs(t, err, algorithms.ErrBudget)
		values, err = o.Query([]float64{0.03, 0})
		require.NoError(t, err)
		require.InDelta(t, 0.67, exported(values[0]), 1e-9)
		require.Zero(t, o.Remaining())
	})
	require.Equal(t, []float64{0, 0, 0, 0.01, 0.02, 0.02, 0.02, 0.03, 0.03, 0.03}, plant.applied)
}

func TestAStreamAnswersWithTheReadingsOfEarlierSteps(t *testing.T) {
	s := rising(t, Conditions{Delay: 1500 * time.Millisecond})
	require.Contains(t, s.Warnings[0], "rounded up to whole intervals, and so is 2 s")
	plant := drive(t, s, func(o *algorithms.Oracle) {
		o.Stream()
		for k := range 10 {
			require.Equal(t, 10-k, o.Remaining())
			values, err := o.Query([]float64{0.01 * float64(k), 0})
			require.NoError(t, err)
			then := float64(max(k-2, 0))
			require.InDelta(t, 0.09*then, exported(values[0]), 1e-9)
			require.InDelta(t, squared(0.01*then), values[0].Objective, 1e-15)
		}
	})
	require.Len(t, plant.applied, 10)
}

func cloudy33(c Conditions) Options {
	return Options{Network: case33.Network(), InstanceSeed: 1, Profile: demand.ProfileSource{Name: "cloudy"}, MostSteps: 400, SkipReference: true, Conditions: c}
}

func readings(t *testing.T, c Conditions, told algorithms.Told) []algorithms.Values {
	t.Helper()
	s := build(t, "solar", cloudy33(c))
	problem, _ := linked(t, s, told, 1)
	values := make([]algorithms.Values, 300)
	for i := range values {
		values[i] = newValues(problem.Structure)
	}
	require.NoError(t, problem.BlackBox.Evaluate(slices.Repeat([][]float64{halfway(s)}, len(values)), values))
	return values
}

func TestLostAndNoisyReadings(t *testing.T) {
	truth := readings(t, Conditions{}, algorithms.ToldGreyBox)
	lossy, noisy := readings(t, Conditions{Dropout: 0.2}, algorithms.ToldGreyBox), readings(t, Conditions{MeterNoise: 0.001}, algorithms.ToldGreyBox)
	var lost, noise []float64
	for i := 1; i < len(truth); i++ {
		for k := 2; k < len(truth[i].Measurements); k++ {
			noise, lost = append(noise, noisy[i].Measurements[k]-truth[i].Measurements[k]), append(lost, 0)
			if math.Abs(lossy[i].Measurements[k]-truth[i].Measurements[k]) > 1e-11 {
				require.InDelta(t, lossy[i-1].Measurements[k], lossy[i].Measurements[k], 0)
				lost[len(lost)-1] = 1
			}
		}
		require.InDelta(t, truth[i].Objective, noisy[i].Objective, 1e-15, "known costs stay exact")
		require.InDelta(t, 0.95-noisy[i].Measurements[2], noisy[i].Constraints[0], 1e-15)
	}
	require.InDelta(t, 0.2, stat.Mean(lost, nil), 0.015)
	require.InEpsilon(t, 0.001, stat.StdDev(noise, nil), 0.03)

	all := Conditions{Delay: 3 * time.Second, Dropout: 0.5, MeterNoise: 0.001, Meters: "plants", ModelError: 1}
	require.Equal(t, noisy, readings(t, all, algorithms.ToldLocal), "only noise reaches a local method")
}

func TestPartialMetering(t *testing.T) {
	names := func(choice string) algorithms.Names {
		problem, _ := linked(t, build(t, "solar", cloudy33(Conditions{Meters: choice})), algorithms.ToldModel, 1)
		require.NoError(t, problem.Validate())
		rows, err := problem.Sensitivities()
		require.NoError(t, err)
		require.Len(t, rows, problem.Structure.Measurements)
		return problem.Names
	}
	listed := names("18, 6 33")
	require.Equal(t, []string{"total load", "voltage at bus 1", "voltage at bus 6", "voltage at bus 18", "voltage at bus 33"}, listed.Measurements)
	require.Equal(t, []string{"lower voltage at bus 33", "upper voltage at bus 6"}, listed.Constraints[2:4])
	plants := names("plants")
	require.Len(t, plants.Measurements, 2+8)
	for i, name := range plants.Measurements[2:] {
		require.Equal(t, "q"+name[len("voltage"):], plants.Variables[8+i])
	}
	require.Len(t, names("25%").Measurements, 2+8)
	require.Subset(t, names("50%").Measurements, names("25%").Measurements)

	truth, seen := readings(t, Conditions{}, algorithms.ToldGreyBox), readings(t, Conditions{Meters: "18"}, algorithms.ToldGreyBox)
	require.InDeltaSlice(t, []float64{0.95 - truth[9].Measurements[18], truth[9].Measurements[18] - 1.05}, seen[9].Constraints, 1e-11)
}

// A resistor's voltage rises in proportion to its resistance, where no power flows.
func TestAWrongModelHasLogNormalImpedances(t *testing.T) {
	s := build(t, "solar", Options{Network: resistor().Scaled(0), InstanceFile: saved(t, "bus,peak_kw,a,b,c\n2,0.001,1,0,1\n"), Conditions: Conditions{ModelError: 0.3}})
	var logs []float64
	for runSeed := range uint64(400) {
		problem, _ := linked(t, s, algorithms.ToldModel, runSeed)
		rows, err := problem.Sensitivities()
		require.NoError(t, err)
		logs = append(logs, math.Log(rows[2][0]/-0.1))
	}
	mean, spread := stat.MeanStdDev(logs, nil)
	require.InDeltaSlice(t, []float64{0, 0.3}, []float64{mean, spread}, 0.04)

	circuit := build(t, "solar", Options{Circuit: builtin.Circuit(opendss.Options{}), SkipReference: true, Conditions: Conditions{ModelError: 0.3}})
	problem, _ := linked(t, circuit, algorithms.ToldModel, 1)
	wrong, err := problem.Sensitivities()
	require.NoError(t, err)
	right, err := circuit.Problem.Sensitivities()
	require.NoError(t, err)
	site := circuit.Problem.Sites[0]
	off := math.Abs(math.Log(wrong[site.Measurement][site.Curtail] / right[site.Measurement][site.Curtail]))
	require.True(t, off > 0.001 && off < 1, off)
}

func TestBadConditions(t *testing.T) {
	for want, c := range map[string]Conditions{
		"cannot be negative": {Delay: -1}, "allows at most 399": {Delay: time.Hour}, "dropout is 1": {Dropout: 1},
		"meter-noise is NaN": {MeterNoise: math.NaN()}, "model-error is 30": {ModelError: 30},
		`no meter at "34"`: {Meters: "2,34"}, `meters is "130%"`: {Meters: "130%"},
	} {
		_, err := New(t.Context(), "solar", cloudy33(c))
		require.ErrorContains(t, err, want)
	}
	_, err := New(t.Context(), "solar", Options{Network: resistor(), Conditions: Conditions{Dropout: 0.1}})
	require.ErrorContains(t, err, "give a profile too")
}

func TestStatesTellWhatWasReallyDone(t *testing.T) {
	s := rising(t, Conditions{})
	for _, scalar := range []bool{false, true} {
		plant := openPlant(t, s)
		plant.lanesTried = scalar
		plant.KeepStates()
		values := blankValues(s, 10, 3)
		require.NoError(t, plant.Evaluate(slices.Repeat([][]float64{{0.3, 0}}, 10), values))
		for k, state := range plant.States() {
			sun := 0.1 * float64(k)
			require.InDeltaSlice(t, []float64{min(sun, 0.3), 0}, state.Done, 1e-12)
			require.InDelta(t, 1000*sun, state.AvailableKW, 1e-9)
			require.InDelta(t, 1000*squared(values[k].Measurements[2]-1)/0.1, state.LossesKW, 1e-6)
		}
	}
}
