package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
)

const (
	// DefaultInterval is the time between two queries of a live problem.
	DefaultInterval = time.Second
	mostSteps       = 1_000_000_000
)

// Live describes a problem whose grid moves. Each point that one of its black
// boxes evaluates is applied at the next step of that box's own clock.
type Live struct {
	Profile string `json:"profile"`
	// StartSeconds is the time of the first step, since a midnight.
	StartSeconds    float64 `json:"start_seconds"`
	IntervalSeconds float64 `json:"interval_seconds"`
	Steps           int     `json:"steps"`
	// MeanOptimum is the optimum's mean over the steps, and nil if it was not found at one of those sampled.
	MeanOptimum *float64 `json:"mean_optimum"`
	// MeanOptimumError is about twice the standard error of MeanOptimum, as a share of it. It
	// is set only where that may be more than 1% from the mean over all the steps.
	MeanOptimumError float64 `json:"mean_optimum_error,omitempty"`
	// Price is what a unit of violation costs in the regret.
	Price float64 `json:"price"`
	// PriceIsOfRelief says that the multipliers gave no price. It is then twice what it
	// costs, for each unit, to ease the tightest limits as far as x can.
	PriceIsOfRelief bool `json:"price_is_of_relief,omitempty"`
	// Optima are those of evenly spaced steps, each as if the grid stood still.
	Optima []StepOptimum `json:"optima,omitempty"`
	// PeriodOptima is set where Optima miss what happens between them. It has the
	// mean optimum of the period around each: see [Live.OptimumByPeriod].
	PeriodOptima []float64 `json:"period_optima,omitempty"`
	// Switchings are in the order of their steps.
	Switchings []Switching `json:"switchings,omitempty"`
}

// OptimumByPeriod returns the mean optimum in each of some equally long periods that
// cover the steps. Its mean is MeanOptimum. It is nil where that is.
func (l *Live) OptimumByPeriod() []float64 {
	if l.MeanOptimum == nil || l.PeriodOptima != nil {
		return l.PeriodOptima
	}
	means := make([]float64, len(l.Optima))
	for k, optimum := range l.Optima {
		means[k] = optimum.Objective
	}
	return means
}

// topologyAt counts the switchings that have happened by a step.
func (l *Live) topologyAt(step int) (count int) {
	for count < len(l.Switchings) && l.Switchings[count].Step <= step {
		count++
	}
	return count
}

// Switching opens and closes lines, from a step on.
type Switching struct {
	Step  int      `json:"step"`
	Open  []string `json:"open,omitempty"`
	Close []string `json:"close,omitempty"`
}

// StepOptimum is the least objective at one step.
type StepOptimum struct {
	Step      int     `json:"step"`
	Objective float64 `json:"objective"`
}

// setInMotion gives a static scenario's plant a clock.
func (d *draft) setInMotion(s *Scenario, f *feeder, options Options) error {
	interval := cmp.Or(options.Interval, DefaultInterval)
	if interval < 0 {
		return fmt.Errorf("interval is %v: it must be positive", interval)
	}
	price := *cmp.Or(options.Price, new(0.0))
	if !(price >= 0) || math.IsInf(price, 0) {
		return fmt.Errorf("price is %g: it must be zero or positive, and finite", price)
	}
	profile, series, err := d.openSeries(f, options)
	if err != nil {
		return err
	}
	if options.DaySeed != nil && !demand.IsDay(options.Profile.Name) {
		return fmt.Errorf("day-seed draws a built-in day, and the profile %s is not one: use from and to for its days", profile.Name)
	}
	steps := math.Floor(profile.DurationSeconds/interval.Seconds() + 1e-6)
	if options.MostSteps > 0 {
		steps = min(steps, float64(options.MostSteps))
	}
	if steps < 1 || steps > mostSteps {
		return fmt.Errorf("the profile %s lasts %g s, which makes %.0f steps of %v: change the interval, the window or the unit in the header of its times, for 1 to %d steps",
			profile.Name, profile.DurationSeconds, steps, interval, mostSteps)
	}

	s.Live = &Live{Profile: profile.Name, StartSeconds: profile.StartSeconds, IntervalSeconds: interval.Seconds(), Steps: int(steps), Price: price}
	s.Start, s.Problem.IntervalSeconds = make([]float64, len(s.Problem.Lower)), interval.Seconds()
	s.Warnings = append(s.Warnings, profile.Warnings...)
	s.InstanceHash = rehash(s.InstanceHash, profile.Hash, fmt.Sprint(interval), fmt.Sprint(steps, options.Price != nil, price))

	moving := d.plant.clone()
	moving.clock = &clock{Live: s.Live, series: series}
	if options.Switch != "" {
		if moving.clock.topologies, err = s.planSwitchings(options); err != nil {
			return fmt.Errorf("switch %.80q: %w", options.Switch, err)
		}
		s.InstanceHash = rehash(s.InstanceHash, fmt.Sprint(s.Live.Switchings), f.equipmentHash)
	}
	if d.plant.structure.Regulated = len(f.grid.Controls) > 0; d.plant.structure.Regulated {
		moving.startAt(0)
	}
	s.moving, s.Open = moving, func(context.Context) (algorithms.BlackBox, error) { return moving.clone(), nil }
	return nil
}

func (d *draft) openSeries(f *feeder, options Options) (*demand.Profile, series, error) {
	devices := d.plant.devices
	if demand.IsCase(options.Profile.Name) {
		return openCaseSeries(f, devices, options.Profile)
	}
	places := f.places()
	for _, nominal := range devices.nominal {
		places[nominal.port].Solar = nominal.pu[activeOutput] > 0
	}
	profile, err := demand.OpenProfile(options.Profile,
		demand.Setting{Places: places, StaticLoad: d.loadShare, InstanceSeed: *cmp.Or(options.DaySeed, &options.InstanceSeed)})
	return profile, (&profileSeries{profile: profile, devices: devices, load: make([]float64, len(places))}).clone(), err
}
