package drift

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTrackerByHand(t *testing.T) {
	tracker := NewTracker([]float64{1}, 0)
	tracker.Advance([]float64{0.5})
	tracker.Correct([]float64{2}) // 0.5 of the rise was the controls'
	require.InDeltaSlice(t, []float64{2, 0.5}, append(tracker.Level, tracker.Speed...), 1e-12)
	tracker.Advance([]float64{0})
	require.InDelta(t, 2+0.8*0.5, tracker.Level[0], 1e-12)
	tracker.Correct([]float64{102.4}) // a jump counts as five times the usual change of speed
	require.InDeltaSlice(t, []float64{102.4, 0.4 + 5*0.5}, append(tracker.Level, tracker.Speed...), 1e-12)
}

func TestALostReadingFollowsTheOtherMeters(t *testing.T) {
	const meters = 20
	random, weather := rand.New(rand.NewPCG(1, 2)), 0.0
	tracker, last := NewTracker(make([]float64, meters), 0), make([]float64, meters)
	losses := NewLosses(nil, last, 0)
	var bridged, held float64
	for step := range 2000 {
		weather += random.NormFloat64() // with no momentum, only the other meters can help
		measured := make([]float64, meters)
		for k := range measured {
			if random.Float64() > 0.3 {
				last[k] = weather * float64(1+k)
			}
			measured[k] = last[k]
		}
		losses.Mark(nil, measured)
		tracker.Advance(make([]float64, meters))
		if tracker.Correct(measured); step > 500 {
			bridged, held = bridged+math.Abs(tracker.Level[9]-10*weather), held+math.Abs(last[9]-10*weather)
		}
	}
	require.Less(t, bridged, held/4)
}

// forecastErrors returns the mean errors, three steps ahead, of the forecast and of the last
// reading, when the drift's speed keeps this share of itself. It also returns what the forecast says of its error.
func forecastErrors(momentum float64) (forecast, held, claimed float64) {
	const steps, horizon = 4000, 3
	random, still := rand.New(rand.NewPCG(1, 2)), []float64{0}
	tracker := NewTracker(still, 0)
	f := NewForecast(tracker, horizon)
	var level, speed float64
	var levels, ahead []float64
	for step := range steps {
		speed = momentum*speed + random.NormFloat64()
		level += speed
		tracker.Advance(still)
		tracker.Correct([]float64{level})
		f.Update(still, 0)
		if levels, ahead = append(levels, level), append(ahead, f.Ahead[0]); step >= horizon {
			forecast, held = forecast+math.Abs(level-ahead[step-horizon])/steps, held+math.Abs(level-levels[step-horizon])/steps
			claimed += f.Errors[0] / steps
		}
	}
	return forecast, held, claimed
}

func TestForecastComesNearTheBestPossible(t *testing.T) {
	for _, m := range []float64{0, 0.9} {
		// The three shocks that are still to come move the level by 1, 1 + m and 1 + m + m² times themselves.
		best := math.Sqrt(2 / math.Pi * (1 + (1+m)*(1+m) + (1+m+m*m)*(1+m+m*m)))
		forecast, held, claimed := forecastErrors(m)
		require.InEpsilon(t, best, forecast, 0.06, "momentum %g", m)
		require.InEpsilon(t, forecast, claimed, 0.03)
		require.Equal(t, m > 0, forecast < 0.7*held)
	}
}
