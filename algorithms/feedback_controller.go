package algorithms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms/internal/drift"
)

// controller is feedback over a link that may be slow, lossy and noisy. A step is one query of the stream:
//
//	w ← the newest readings, filtered and with the lost ones bridged; they belong to the x of d steps ago
//	ŵ ← w plus the drift that is expected until the next point acts
//	x′ ← the minimiser of the objective on ŵ + H·(x′ − x), a margin inside the limits
//
// Planning from the x that the readings belong to is what keeps the loop stable under a delay.
type controller struct {
	planner
	read func(Values) []float64 // returns the measurements in an answer

	// Each of these parts may be nil.
	learner  *slopeLearner
	cost     *costModel
	forecast *drift.Forecast
	flows    flows

	tracker *drift.Tracker
	losses  *drift.Losses
	tracked []float64 // the x of the tracker's level
	// inFlight has the applied points whose readings have not arrived, oldest first.
	inFlight  []applied
	plan      plan
	prices    priceRecord
	purse     purse
	restraint restraint

	reach     float64 // of a step; unlimited until a point fails
	failures  int     // in a row
	plannedAt int     // queries
}

// suspectGain is the share of a planned step that is taken while the model is under suspicion.
const suspectGain = 0.5

type applied struct {
	x     []float64
	probe bool
}

// newController starts the stream from a point that has been measured, and is still applied.
func newController(o *Oracle, structure *Structure, slopes [][]float64, first visited, read func(Values) []float64) *controller {
	o.Stream()
	return &controller{
		planner: planner{o: o, structure: structure, slopes: slopes, screen: &screen{}}, read: read,
		tracker: drift.NewTracker(read(first.Values), o.Noise()), losses: drift.NewLosses(first.x, read(first.Values), o.Noise()),
		tracked: first.x, inFlight: slices.Repeat([]applied{{x: first.x}}, o.DelaySteps()-o.wait), reach: math.Inf(1),
	}
}

// lookAhead adds the forecast and the margins, if the plant moves.
func (c *controller) lookAhead() {
	if c.o.live() {
		c.forecast, c.margins = drift.NewForecast(c.tracker, len(c.inFlight)+1), make([]float64, len(c.slopes))
	}
}

func (c *controller) run() error {
	for {
		if err := c.steer(); err != nil {
			return err
		}
		next, done := c.nextPoint()
		if done {
			return nil
		}
		values, err := c.o.queryOne(next.x)
		if err != nil {
			return err
		}
		c.inFlight = append(c.inFlight, next)
		c.observe(c.inFlight[0], values)
		c.inFlight = c.inFlight[1:]
	}
}

// steer plans the next x. On a static problem each noisy reading adds less than
// the last, so it waits until there are a hundredth more.
func (c *controller) steer() error {
	if !c.o.live() && c.o.Noise() > 0 && c.failures == 0 && c.o.queries < c.plannedAt+c.plannedAt/100 {
		return nil
	}
	c.plannedAt = c.o.queries
	// A stale model overshoots, and a forecast amplifies that, so a suspect one gets shorter steps and no forecast.
	expected, suspicious := c.tracker.Level, c.learner != nil && c.learner.suspicious()
	if c.forecast != nil {
		if !suspicious {
			expected = c.forecast.Ahead
		}
		floats.ScaleTo(c.margins, c.prices.caution(), c.forecast.Errors)
	}
	c.capPrices(expected)
	straight, structure := c.slopes, c.structure
	c.structure = c.restraint.applied(structure, c.o.problem)
	c.slopes, expected, c.curvatures = c.flows.bend(straight, expected, c.tracked, c.plan)
	c.plan = c.minimise(c.tracked, expected, c.reach)
	c.slopes, c.structure = straight, structure
	if suspicious {
		for i, from := range c.tracked {
			c.plan.x[i] = c.o.moved(i, from, suspectGain*(c.plan.x[i]-from))
		}
	}
	c.prices.note(c.plan.prices, c.dearest)
	return c.o.Recommend(c.plan.x, c.plan.y)
}

// observe takes in the answer for a point. The tracker passes over a probe, whose effect is in doubt.
func (c *controller) observe(at applied, values Values) {
	const regrowth = 1.2
	if values.Failure != nil {
		c.track(c.tracked, nil)
		c.retreat(at)
		return
	}
	measured := c.read(values)
	if c.cost != nil {
		c.cost.observe(at.x, measured, values.Objective)
	}
	if c.o.live() {
		c.losses.Mark(at.x, measured)
	}
	c.flows.straighten(measured, at.x)
	if at.probe {
		c.track(c.tracked, nil)
		c.learner.probed = metered{at.x, measured}
		return
	}
	c.reach, c.failures = regrowth*c.reach, 0
	if effect := c.track(at.x, measured); c.learner != nil {
		c.learner.observe(metered{at.x, measured}, effect)
		c.slopes = c.learner.model.Slopes
	}
}

// track passes one step, with readings at x or with none. It returns the effect of the move to x.
func (c *controller) track(x, measured []float64) (effect []float64) {
	if slices.Equal(c.tracked, x) {
		effect = make([]float64, len(c.slopes))
	} else {
		effect = shift(c.slopes, c.tracked, x)
	}
	c.tracked = x
	if c.tracker.Advance(effect); measured != nil {
		k := c.prices.watched
		expected := c.tracker.Level[k]
		if c.tracker.Correct(measured); c.mayMeetTaps() && c.plan.prices[k] != 0 {
			c.restraint.notice(&c.planner, x, k, math.Copysign(1, c.plan.prices[k])*(c.tracker.Level[k]-expected), c.prices.capped && (c.learner == nil || !c.learner.novice()))
		}
	}
	if c.forecast != nil {
		c.forecast.Update(effect, c.prices.watched)
	}
	return effect
}

// retreat halves the way to a point that failed. If the plant has moved so that all fail, it tries elsewhere.
func (c *controller) retreat(failed applied) {
	const patience = 10
	if c.learner != nil {
		c.learner.interrupt()
	}
	if failed.probe {
		return
	}
	c.reach = max(floats.Distance(failed.x, c.tracked, math.Inf(1))/2, 1e-3*c.o.typicalWidth())
	if c.failures++; c.failures%(patience*len(c.inFlight)) == 0 {
		c.track(c.o.problem.RandomPoint(c.o.rng), nil)
	}
}

// settled reports whether another step would change nothing: the problem is static
// and exact, and the plan is the point last measured.
func (c *controller) settled() bool {
	return !c.o.unsteady() && c.failures == 0 && floats.Distance(c.plan.x, c.tracked, math.Inf(1)) <= 1e-9*c.o.typicalWidth()
}
