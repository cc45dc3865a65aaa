package algorithms

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// oneInverter has a peak of 1, and the voltage unaided - 0.05·s + 0.1·q.
type oneInverter struct{ unaidedPU float64 }

func (p oneInverter) Evaluate(points [][]float64, values []Values) error {
	for i, x := range points {
		values[i].Measurements[0] = p.unaidedPU - 0.05*x[0] + 0.1*x[1]
	}
	return nil
}

func (p oneInverter) problem(intervalSeconds float64) Problem {
	return Problem{
		Lower: []float64{0, -0.44}, Upper: []float64{1, 0.44}, BlackBox: p, IntervalSeconds: intervalSeconds,
		Structure: &Structure{Quadratic: []float64{0, 0}, Linear: []float64{0, 0}, Measurements: 1},
		Sites:     []Site{{Curtail: 0, Reactive: 1, Peak: 1}},
	}
}

func init() {
	strength["none"] = func(t *testing.T) {
		problem := textbook{3, halfSquare, nil}.problem()
		problem.Lower[0], problem.Upper[1] = 2, -1
		result := mustMinimize(t, problem, none, Run{Budget: 10})
		require.Equal(t, []float64{2, -1, 0}, result.X)
		require.Zero(t, result.Queries)
	}
	strength["droop"] = func(t *testing.T) {
		// It settles where its curves meet the plant: in the dead band, on either slope, and curtailing.
		for unaidedPU, want := range map[float64][]float64{
			1.01: {0, 0}, 1.072: {0, -0.22}, 0.928: {0, 0.22}, 1.149: {0.5, -0.44},
		} {
			result := mustMinimize(t, oneInverter{unaidedPU}.problem(0), droop, Run{Budget: 1000})
			require.InDeltaSlice(t, want, result.X, 1e-8, "%g p.u.", unaidedPU)
			require.Equal(t, StopFinished, result.Stop)
			require.Less(t, result.Queries, 120, "ten digits at 90% in 10 steps")
		}
	}
}

func TestDroopByHand(t *testing.T) {
	// At 1.07 p.u. the curves ask for s = 1/4 and q = -0.44·5/6. Ten seconds cover 90% and 99% of that.
	result := mustMinimize(t, oneInverter{1.07}.problem(10), droop, Run{Budget: 1, Start: []float64{0, 0}})
	require.InDeltaSlice(t, []float64{0.225, -0.363}, result.X, 1e-12)
}

func TestDroopNeverStopsOnALiveFeeder(t *testing.T) {
	require.Equal(t, 300, mustMinimize(t, oneInverter{1}.problem(1), droop, Run{Budget: 300}).Queries)
}
