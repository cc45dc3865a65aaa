package algorithms

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
)

// delay makes the plant's answers so many steps late, as a link does.
func (p *meteredPlant) delay(steps int) {
	link := &slowLink{plant: p, steps: steps}
	p.BlackBox, p.DelaySteps, p.StartStream = link, steps, func() { link.streaming = true }
}

type slowLink struct {
	plant     *meteredPlant
	steps     int
	streaming bool
	sent      []Values
}

func (l *slowLink) Evaluate(points [][]float64, values []Values) error {
	first := len(l.sent)
	if l.streaming {
		first -= l.steps
	} else {
		points = append(slices.Clone(points), slices.Repeat(points[len(points)-1:], l.steps)...)
	}
	for _, x := range points {
		l.sent = append(l.sent, Values{Constraints: make([]float64, 1), Measurements: make([]float64, 1)})
		if err := l.plant.Evaluate([][]float64{x}, l.sent[len(l.sent)-1:]); err != nil {
			return err
		}
	}
	for k := range values {
		values[k].Objective = l.sent[first+k].Objective
		copy(values[k].Constraints, l.sent[first+k].Constraints)
		copy(values[k].Measurements, l.sent[first+k].Measurements)
	}
	return nil
}

func TestOFOUnderADelayByHand(t *testing.T) {
	// The plant is that of TestOFOByHand, and x₀ = h/5. The start is held until its reading is in. Each h then
	// stands for three steps, as the readings that arrive meanwhile belong to the h before: 4, 3, and from w = 4.75, 3.25.
	plant := newMeteredPlant([]float64{1, 2}, func(x []float64, _ int) float64 { return 1 + 1.25*(x[0]+2*x[1]) })
	plant.delay(2)
	plant.run(t, ofo, 10)
	var asked []float64
	for _, x := range plant.applied {
		asked = append(asked, 5*x[0])
	}
	require.InDeltaSlice(t, []float64{0, 0, 0, 4, 4, 4, 3, 3, 3, 3.25}, asked, 1e-9)
}

func TestRobustOFOByHand(t *testing.T) {
	// The first two steps are those of ofo. It expected 5 at the second, and reads 4.75: an error of 0.25.
	// The forecast's first sample, of the speed 1 and its means 1/3 and 1/10, meets a ridge of 10.001.
	plant := newMeteredPlant([]float64{1, 2}, func(x []float64, _ int) float64 { return 1 + 1.25*(x[0]+2*x[1]) })
	result := plant.run(t, robustOFO, 3)
	require.InDeltaSlice(t, []float64{0, 0, 0.8, 1.6, 0.6, 1.2}, slices.Concat(plant.applied...), 1e-9)

	// The speed is now −0.25, and its means are 5/36 and 0.065.
	trend := -0.25 * (-0.25 + 5.0/36/3 + 0.065/10) / (10.001 + 1 + 1.0/9 + 0.01)
	// The multipliers were 1.6 and 1.2, so their recent mean is at its top, and the margin is the least.
	margin := 0.45 * 0.25
	require.InDelta(t, 3+(5+margin-4.75-trend), 5*result.X[0], 1e-5)
}

func TestLearningControllersByHand(t *testing.T) {
	// On w = 1 + 2x a probe shows the slope 2 exactly, and the prior shrinks it to 2/(1 + 0.05²).
	// The step after it makes up the 4 that are missing.
	// It comes after four steps that show the jitter, and for zofo after its opening too.
	for method, queries := range map[*Method]int{&adaptiveOFO: 6, &zofo: 11} {
		plant := newMeteredPlant([]float64{2}, func(x []float64, _ int) float64 { return 1 + 2*x[0] })
		result := plant.run(t, *method, queries)
		x := slices.Concat(plant.applied...)
		require.InDeltaSlice(t, []float64{0, 0.35, 0}, x[queries-3:], 0.05, "%s probes by 7.5 to 10%% of the range", method.Name)
		require.InDelta(t, 4*1.0025/2, result.X[0], 1e-9, method.Name)
	}
}

func init() {
	// The drift is smooth, so a forecast should beat the 0.3% that acting one step late costs.
	strength["robust-ofo"] = func(t *testing.T) { require.InDelta(t, 0.00075, trackingRegret(t, robustOFO, 0), 0.00075) }
	// Learning six slopes takes a dozen steps, each of which may cost several optima: about 1% of 5,000 steps.
	strength["adaptive-ofo"] = func(t *testing.T) { require.InDelta(t, 0.0075, trackingRegret(t, adaptiveOFO, 0), 0.0075) }
	strength["zofo"] = func(t *testing.T) { require.InDelta(t, 0.01, trackingRegret(t, zofo, 0), 0.01) }
}

func TestControllersSettleAfterTheGainHasTripled(t *testing.T) {
	changing := func() *meteredPlant {
		return newMeteredPlant([]float64{1, 2}, func(x []float64, step int) float64 {
			if step < 300 {
				return x[0] + 2*x[1] + math.Sin(float64(step)/50)/10
			}
			return 6*x[0] + 3*x[1] + math.Sin(float64(step)/50)/10
		})
	}
	// At the last step the controls must supply 5 − 0.1·sin 8, which costs at least its square over 45.
	// The old slopes would supply it at 1.56 times that.
	needed := 5 - math.Sin(8)/10
	for _, method := range []Method{robustOFO, adaptiveOFO, zofo} {
		for _, delay := range []int{0, 2} {
			plant := changing()
			plant.delay(delay)
			x := plant.run(t, method, 400).X
			require.InDelta(t, needed, 6*x[0]+3*x[1], 0.05, "%s, delay %d", method.Name, delay)
			require.InEpsilon(t, needed*needed/45, floats.Dot(x, x), 0.03, "%s, delay %d", method.Name, delay)
		}
	}
	x := changing().run(t, ofo, 400).X
	require.Greater(t, math.Abs(6*x[0]+3*x[1]-needed), 1.0, "ofo oscillates")
}

// alarms counts the times that a learner starts again on a plant whose meter may be noisy, lost, or jump.
func alarms(t *testing.T, noise, loss float64, meter func(x []float64, step int) float64) (count int) {
	t.Helper()
	random, last := rand.New(rand.NewPCG(3, 4)), 0.0
	plant := newMeteredPlant(make([]float64, 4), func(x []float64, step int) float64 {
		if step == 0 || random.Float64() >= loss {
			last = meter(x, step) + noise*random.NormFloat64() // the method is not told of this noise
		}
		return last
	})
	plant.run(t, Method{GreyBox: true, Run: func(o *Oracle, start Point, _ Settings) error {
		c, err := newMeteredController(o, start.X, true)
		require.NoError(t, err)
		model := c.learner.model
		o.observe = func(int, Point) error {
			if c.learner.model != model {
				model, count = c.learner.model, count+1
			}
			return nil
		}
		return c.run()
	}}, 3000)
	return count
}

func TestSurpriseTellsAChangeFromNoiseLossAndTaps(t *testing.T) {
	before, after := []float64{1, 0.5, 1.5, 0.8}, []float64{2.5, 2, 0.5, 3}
	steady := func(x []float64, step int) float64 { return floats.Dot(before, x) + math.Sin(float64(step)/100) }
	tapped := func(x []float64, step int) float64 { return steady(x, step) + 0.5*float64(step/70%2) }
	switched := func(x []float64, step int) float64 {
		if step < 1500 {
			return steady(x, step)
		}
		return floats.Dot(after, x) + math.Sin(float64(step)/100)
	}
	for _, link := range []struct{ noise, loss float64 }{{0, 0}, {0.05, 0}, {0, 0.2}, {0.05, 0.2}} {
		require.Zero(t, alarms(t, link.noise, link.loss, steady), "steady %+v", link)
		require.Zero(t, alarms(t, link.noise, link.loss, tapped), "tapped %+v", link)
		require.Equal(t, 1, alarms(t, link.noise, link.loss, switched), "switched %+v", link)
	}
}

func TestZOFOFindsTheMeterBehindTwoLimits(t *testing.T) {
	var opening []visited
	for _, w := range []float64{1, 1.2, 0.7} {
		// The third moves as far as the first two, and mirrors neither.
		opening = append(opening, visited{[]float64{w}, Values{Constraints: []float64{0.5 - w, w - 2, math.Abs(w - 1)}}})
	}
	structure, read := metersBehind(opening)
	require.Equal(t, 2, structure.Measurements)
	want, got := []float64{0.5 - 3, 3 - 2, 7}, make([]float64, 3)
	structure.Evaluate([]float64{0}, read(Values{Constraints: want}), got)
	require.InDeltaSlice(t, want, got, 1e-12)
}

func TestZOFOSolvesAStaticBowlWithoutConstraints(t *testing.T) {
	bowl := textbook{n: 5, f: func(x []float64) (sum float64) {
		for i, value := range x {
			sum += float64(1+i) * (value - 1) * (value - 1)
		}
		return sum
	}}
	// Ten coefficients take ten probes, of two queries each, after the opening.
	require.Less(t, bowl.medianQueries(t, zofo, Settings{}, 1e-6, 500), 50.0)
}
