package scenarios

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// Conditions say how the link between a plant and a method falls short. The zero
// value is an ideal link. They combine freely, and never change what is scored.
type Conditions struct {
	// Delay is how long a reading takes to arrive. It is rounded up to whole intervals.
	Delay time.Duration
	// Dropout is the chance that a reading is lost. The meter's last value then stands in.
	Dropout float64
	// MeterNoise is the standard deviation of the noise on each measurement.
	MeterNoise float64
	// Meters chooses the voltages and loadings that a method sees: "all", "plants", a
	// share such as "30%", or a list of buses and elements. The source is always metered.
	Meters string
	// ModelError multiplies each impedance of the model that a method is told by
	// exp(ModelError·z), with z standard normal.
	ModelError float64
}

// Beyond these, a delay's readings fill the memory, and a model's impedances are out by millions.
const mostDelaySteps, mostModelError = 100_000, 3

func (c Conditions) check(live bool) error {
	switch {
	case c.Delay < 0:
		return fmt.Errorf("delay is %v: it cannot be negative", c.Delay)
	case !(c.Dropout >= 0 && c.Dropout < 1):
		return fmt.Errorf("dropout is %g: it is a chance, at least 0 and under 1", c.Dropout)
	case !(c.MeterNoise >= 0) || math.IsInf(c.MeterNoise, 0):
		return fmt.Errorf("meter-noise is %g: it must be zero or positive, and finite", c.MeterNoise)
	case !(c.ModelError >= 0 && c.ModelError <= mostModelError):
		return fmt.Errorf("model-error is %g: it is the spread of a logarithm, such as 0.3, between 0 and %d", c.ModelError, mostModelError)
	case !live && (c.Delay != 0 || c.Dropout != 0 || !c.metersAll()):
		return errors.New("delay, dropout and meters are for live runs: give a profile too")
	}
	return nil
}

func (c Conditions) metersAll() bool { return c.Meters == "" || c.Meters == "all" }

// linkRules are conditions as they apply to one scenario.
type linkRules struct {
	delaySteps                      int
	dropout, meterNoise, modelError float64
	seen                            []int // the measurements that reach the method, in order; nil for all
}

// Under returns the scenario behind a link with these conditions. It shares the
// plant and the reference optimum, so a sweep pays for those once.
func (s *Scenario) Under(c Conditions) (*Scenario, error) {
	if err := c.check(s.Live != nil); err != nil {
		return nil, err
	}
	if c == (Conditions{Meters: c.Meters}) && c.metersAll() {
		return s, nil
	}
	switch {
	case s.link != nil:
		return nil, errors.New("the scenario is already under conditions")
	case s.Problem.Structure == nil:
		return nil, errors.New("the conditions of a link apply to measurements, and this problem has none: use noise")
	case s.still == nil && (c.ModelError != 0 || !c.metersAll()):
		return nil, errors.New("model-error and meters need a scenario on a grid")
	}
	under, rules := *s, &linkRules{dropout: c.Dropout, meterNoise: c.MeterNoise, modelError: c.ModelError}
	under.link, under.Warnings = rules, slices.Clone(s.Warnings)
	if c.Delay > 0 {
		exact := c.Delay.Seconds() / s.Live.IntervalSeconds
		steps := math.Ceil(exact * (1 - 1e-9))
		if most := min(s.Live.Steps-1, mostDelaySteps); steps > float64(most) {
			return nil, fmt.Errorf("delay is %v, which makes %.0f steps: this run allows at most %d", c.Delay, steps, most)
		}
		if rules.delaySteps = int(steps); steps-exact > 1e-6 {
			under.Warnings = append(under.Warnings, fmt.Sprintf("the delay of %v is rounded up to whole intervals, and so is %g s", c.Delay, steps*s.Live.IntervalSeconds))
		}
	}
	if !c.metersAll() {
		var err error
		if rules.seen, err = s.chooseMeters(c.Meters); err != nil {
			return nil, err
		}
	}
	under.InstanceHash = rehash(s.InstanceHash, fmt.Sprint(rules.delaySteps, rules.dropout, rules.meterNoise, rules.modelError, rules.seen))
	return &under, nil
}
