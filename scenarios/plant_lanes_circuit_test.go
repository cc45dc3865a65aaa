package scenarios

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/grid/opendss"
)

func TestLanesAnswerAsTheScalarPlantDoesOnACircuit(t *testing.T) {
	for _, name := range []string{"penalized", "voltage", "solar", "der"} {
		s := build(t, name, Options{Circuit: ieee123.Circuit(opendss.Options{}), SkipReference: true})
		batched, scalar, rng := openPlant(t, s), openPlant(t, s), rand.New(rand.NewPCG(1, 1))
		batched.KeepStates()
		scalar.KeepStates()
		for _, count := range []int{8, 11, 50} {
			points, measurements := make([][]float64, count), s.Problem.Structure.Measurements
			for i := range points {
				points[i] = s.Problem.RandomPoint(rng)
				points[i][0] = 2 * s.Problem.Upper[0] // more than there is to curtail
			}
			if name == "der" {
				points[2][len(points[2])-1] = 1e3 // kvar that no feeder takes
			}
			got, want := blankValues(s, count, measurements), blankValues(s, count, measurements)
			scalar.expectStates(count)
			require.Equal(t, name == "der", scalar.evaluateInTurn(points, want) != nil)
			require.Equal(t, name == "der", batched.Evaluate(points, got) != nil)
			require.Less(t, len(batched.circuitLanes.unsolved), 2)
			for i := range points {
				if require.Equal(t, want[i].Failure != nil, got[i].Failure != nil); want[i].Failure != nil {
					continue
				}
				require.InEpsilon(t, want[i].Objective, got[i].Objective, 1e-9, name)
				require.InDeltaSlice(t, want[i].Constraints, got[i].Constraints, 1e-10, name)
				require.InDeltaSlice(t, want[i].Measurements, got[i].Measurements, 1e-10, name)
				require.InDelta(t, scalar.states[i].LossesKW, batched.states[i].LossesKW, 1e-7, name)
				batched.states[i].LossesKW = scalar.states[i].LossesKW
				require.Equal(t, scalar.states[i], batched.states[i])
			}
		}
	}
}
