package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/scenarios"
)

// search tunes one method on one group.
type search struct {
	plan     *Plan
	jobs     []job
	options  Options
	progress func(queries int)
}

type trial struct {
	Series
	loss float64
}

func (s *search) problem() *Problem { return &s.plan.Problems[s.jobs[0].problem] }

// knob multiplies some of the settings.
type knob func(s *algorithms.Settings, factor float64)

func turnStep(s *algorithms.Settings, factor float64)     { s.Step = s.Step.Times(factor) }
func turnDualStep(s *algorithms.Settings, factor float64) { s.DualStep = s.DualStep.Times(factor) }
func turnRadius(s *algorithms.Settings, factor float64)   { s.Radius = s.Radius.Times(factor) }

func turnBothSteps(s *algorithms.Settings, factor float64) {
	turnStep(s, factor)
	turnDualStep(s, factor)
}

func turnShrink(s *algorithms.Settings, factor float64) {
	if shrink := s.Shrink.Times(factor); shrink.At(0) < 1 {
		s.Shrink = shrink
	}
}

func knobsOf(s algorithms.Settings, noise float64) (knobs []knob) {
	if noise > 0 && !s.Radius.IsZero() {
		knobs = append(knobs, turnRadius)
	}
	if !s.Step.IsZero() {
		knobs = append(knobs, turnBothSteps, turnStep, turnDualStep)
	}
	if noise > 0 && !s.Shrink.IsZero() {
		knobs = append(knobs, turnShrink)
	}
	return knobs
}

// run is a compass search from the settings given or derived, never from shipped
// ones. It turns each knob up and down in turn, by less whenever neither helps.
func (s *search) run(ctx context.Context, trials int) (Tuned, error) {
	const firstFactor, finestFactor = 10, 1.05
	problem, c := s.problem(), s.plan.contenders[s.jobs[0].entry]
	entry := problem.Entries[s.jobs[0].entry]
	entry.Settings = c.method.Accepted(c.settings)
	pilot := s.plan.perform(ctx, s.jobs[0], entry, func(int) {})
	if pilot.starved() {
		return Tuned{}, fmt.Errorf("a budget of %d is too small for %s to take a step", problem.Budget, entry.Label)
	}
	entry.Settings = pilot.Settings
	entry.Settings.DualStep = cmp.Or(entry.Settings.DualStep, entry.Settings.Step)
	knobs := knobsOf(entry.Settings, problem.Noise)
	if knobs == nil {
		s.progress((trials - 1) * len(s.jobs) * problem.Budget)
		trials = 0
	}

	best, err := s.try(ctx, []Entry{entry})
	factors := slices.Repeat([]float64{firstFactor}, len(knobs))
	for done := 1; done < trials && err == nil; done += 2 {
		k := done / 2 % len(knobs)
		entries := []Entry{best.Entry, best.Entry}
		knobs[k](&entries[0].Settings, factors[k])
		knobs[k](&entries[1].Settings, 1/factors[k])
		var challenger trial
		if challenger, err = s.try(ctx, entries[:min(2, trials-done)]); challenger.loss < best.loss {
			best = challenger
		} else if factors[k] = math.Sqrt(factors[k]); factors[k] < finestFactor {
			factors[k] = firstFactor / 2 // look afar again, on another lattice
		}
	}
	if err != nil {
		return Tuned{}, err
	}
	if math.IsInf(best.loss, 1) {
		failed := best.Runs[slices.IndexFunc(best.Runs, (*Run).Failed)]
		return Tuned{}, &WorkError{fmt.Errorf("every trial of %s on %s had a run that failed: %s", entry.Label, problem.Group, failed.Error)}
	}
	caseName := s.plan.instances[s.jobs[0].problem].caseName
	return Tuned{problem.Group, problem.Scenario, caseName, problem.Noise, problem.Budget, best.Entry, trials, best.Summary()}, nil
}

// try runs each entry on every job, and returns the best.
func (s *search) try(ctx context.Context, entries []Entry) (trial, error) {
	runs := make([]*Run, len(entries)*len(s.jobs))
	err := s.options.forEach(ctx, len(runs), func(ctx context.Context, i int) error {
		runs[i] = new(s.plan.perform(ctx, s.jobs[i%len(s.jobs)], entries[i/len(s.jobs)], s.progress))
		return nil
	})
	if err != nil {
		return trial{}, err
	}
	trials := make([]trial, len(entries))
	for e, entry := range entries {
		trials[e].Series = Series{entry, runs[e*len(s.jobs) : (e+1)*len(s.jobs)]}
		for i, run := range trials[e].Runs {
			trials[e].loss += loss(run, s.plan.instances[s.jobs[i].problem].Scenario, s.problem().Budget)
		}
	}
	return slices.MinFunc(trials, func(a, b trial) int { return cmp.Compare(a.loss, b.loss) }), nil
}

// loss is the log of the queries needed to stay solved. A run that is not solved for
// its whole second half is charged its budget times its mean distance from solved
// there, so that the search has a slope to follow, and a lucky last iterate earns nothing.
func loss(run *Run, scenario *scenarios.Scenario, budget int) float64 {
	if run.Failed() {
		return math.Inf(1)
	}
	late := slices.IndexFunc(run.Trace, func(s Sample) bool { return s.Queries >= budget/2 })
	if late < 0 {
		late = len(run.Trace) - 1
	}
	var objective, gap, violation float64
	for _, sample := range run.Trace[late:] {
		share := 1 / float64(len(run.Trace)-late)
		objective, violation = objective+share*sample.Objective, violation+share*sample.Violation
		if scenario.Reference != nil {
			gap += share * scenario.Reference.Gap(sample.Objective)
		}
	}
	if scenario.Reference == nil {
		return objective + cmp.Or(run.Settings.DualCap, algorithms.DefaultDualCap)*violation
	}
	if run.StaysSolvedAt != nil && *run.StaysSolvedAt <= budget/2 {
		return math.Log(float64(1 + *run.StaysSolvedAt))
	}
	distance := gap / scenarios.GapTolerance
	if violation > 0 {
		distance += violation / violationWorthTolerance(scenario)
	}
	return math.Log(float64(budget) * max(1, distance))
}

// violationWorthTolerance is the violation that lowers the objective by the gap's
// tolerance, at the multipliers' price; without a price, a small multiple of its own.
func violationWorthTolerance(s *scenarios.Scenario) float64 {
	var price float64
	for _, multiplier := range s.Reference.Y {
		price += multiplier
	}
	if price == 0 || s.Reference.Objective == 0 {
		return 10 * s.Tolerance(0)
	}
	return scenarios.GapTolerance * math.Abs(s.Reference.Objective) / price
}
