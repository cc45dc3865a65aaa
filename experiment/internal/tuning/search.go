// Package tuning searches for a method's best settings.
package tuning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/runner"
)

// Search tunes one method on one group of problems.
type Search struct {
	Tasks, Fresh []runner.Task // for the trials, and for the check
	// Given are the settings to start from; the method derives the rest.
	Given algorithms.Settings
	// Ranges, if set, are searched in place of the steps, the radius and the shrink.
	Ranges   []Range
	Workers  int
	Progress func(queries int)

	losses   []float64      // of the trials so far
	failures []*records.Run // one of each trial that had any
}

func (s *Search) problem() *records.Problem { return s.Tasks[0].Problem }

// Queries returns the cost of the search and of its check.
func (s *Search) Queries(trials int) int64 {
	return (int64(trials)*int64(len(s.Tasks)) + 3*int64(len(s.Fresh))) * int64(s.problem().Budget)
}

// Run starts from the settings given or derived, never from shipped ones.
func (s *Search) Run(ctx context.Context, trials int) (Tuned, error) {
	problem, start := s.problem(), s.Tasks[0].Heading.Entry
	start.Settings = s.Given
	firsts, knobs, err := s.opening(ctx, start, trials)
	if err != nil {
		return Tuned{}, err
	}
	if knobs == nil {
		s.Progress(int(s.Queries(trials - 1)))
		trials = 0
	}
	best, second, err := s.descend(ctx, firsts, knobs, trials)
	if err != nil {
		return Tuned{}, err
	}
	tuned := Tuned{
		Group: problem.Group, Scenario: problem.Scenario, Case: s.Tasks[0].On.CaseName,
		Noise: problem.Noise, Conditions: problem.Conditions, Budget: problem.Budget, Entry: best.Entry, Trials: trials, Summary: best.Summary(),
		Search: s.Ranges, Warnings: s.rangeWarnings(best),
	}
	if problem.Live != nil {
		tuned.Profile = problem.Live.Profile
	}
	if knobs == nil {
		return tuned, nil
	}
	if s.Ranges == nil {
		// The fastest steps are at the edge of stability, and past it on some other instance.
		const shorter = 0.6
		second = best
		turnBothSteps(&second.Settings, shorter)
	}
	if tuned.Settings, tuned.Check, err = s.check(ctx, start, best.Entry, second.Entry); err == nil && !tuned.Check.Passed {
		tuned.Summary = tuned.Check.Start
		tuned.Warnings = append(tuned.Warnings, fmt.Sprintf("the best trial (%s) did not beat the start on %d fresh runs, so the start is kept: %s. More -runs may help",
			best.Settings, len(s.Fresh), tuned.Check.Reason))
	}
	return tuned, err
}

// opening returns the first trials, and the knobs to turn after them.
func (s *Search) opening(ctx context.Context, start records.Entry, trials int) (firsts []records.Entry, knobs []knob, err error) {
	pilot := s.Tasks[0]
	if pilot.Heading.Entry = start; s.Ranges != nil {
		firsts = spread(start, s.Ranges, max(1, trials/3))
		pilot.Heading.Entry = firsts[0]
	}
	run := pilot.Perform(ctx, func(int) {})
	if runner.Starved(&run) {
		return nil, nil, fmt.Errorf("a budget of %d is too small for %s to take a step", s.problem().Budget, start.Label)
	}
	for _, r := range s.Ranges {
		knobs = append(knobs, r.turn)
	}
	if s.Ranges != nil {
		return firsts, knobs, nil
	}
	derived := run.Entry
	derived.Settings.DualStep = cmp.Or(derived.Settings.DualStep, derived.Settings.Step)
	return []records.Entry{derived}, knobsOf(derived.Settings, s.problem().Noisy() || s.problem().Live != nil), nil
}

// descend is a compass search from the best of the first trials. It turns each knob up
// and down in turn, by less whenever neither helps. It returns the two best trials.
func (s *Search) descend(ctx context.Context, firsts []records.Entry, knobs []knob, trials int) (best, second trial, err error) {
	const firstFactor, finestFactor = 10, 1.05
	tried, err := s.try(ctx, s.Tasks, firsts...)
	if err != nil {
		return best, second, err
	}
	best, second = tried[0], tried[0]
	improve := func(tried []trial) (improved bool) {
		for _, t := range tried {
			if at := slices.IndexFunc(t.Runs, func(run *records.Run) bool { return run.Error != "" }); at >= 0 {
				s.failures = append(s.failures, t.Runs[at])
			}
			if s.losses = append(s.losses, t.loss()); t.loss() < best.loss() {
				best, second, improved = t, best, true
			} else if t.loss() > best.loss() && (t.loss() < second.loss() || second.loss() == best.loss()) {
				second = t
			}
		}
		return improved
	}
	improve(tried)
	factors := slices.Repeat([]float64{firstFactor}, len(knobs))
	for done := len(firsts); done < trials; done += 2 {
		k := (done - len(firsts)) / 2 % len(knobs)
		entries := []records.Entry{best.Entry, best.Entry}
		knobs[k](&entries[0].Settings, factors[k])
		knobs[k](&entries[1].Settings, 1/factors[k])
		if tried, err = s.try(ctx, s.Tasks, entries[:min(2, trials-done)]...); err != nil {
			return best, second, err
		}
		if improve(tried) {
			continue
		}
		if factors[k] = math.Sqrt(factors[k]); factors[k] < finestFactor {
			factors[k] = firstFactor / 2 // look afar again, on another lattice
		}
	}
	if worst := floats.MaxIdx(best.losses); math.IsInf(best.losses[worst], 1) {
		cause := cmp.Or(best.Runs[worst].Error, "some of its steps had no power flow")
		return best, second, &records.WorkError{Err: fmt.Errorf("every trial of %s on %s had a run that failed: %s", best.Label, s.problem().Group, cause)}
	}
	return best, second, nil
}

// check returns the best finalist that beats the start on fresh runs, or else the
// start, which derives its settings on each instance as it would for a user.
func (s *Search) check(ctx context.Context, start, winner, second records.Entry) (algorithms.Settings, *Check, error) {
	tried, err := s.try(ctx, s.Fresh, start, winner, second)
	if err != nil {
		return start.Settings, nil, err
	}
	before, finalists := tried[0], tried[1:]
	slices.SortStableFunc(finalists, byLoss)
	for _, after := range finalists {
		if after.objection(before, s.problem().Budget) == "" {
			return after.Settings, &Check{Passed: true, Start: before.Summary(), Winner: after.Summary()}, nil
		}
	}
	return start.Settings, &Check{Reason: finalists[0].objection(before, s.problem().Budget), Start: before.Summary(), Winner: finalists[0].Summary()}, nil
}

// try runs each entry on every task.
func (s *Search) try(ctx context.Context, tasks []runner.Task, entries ...records.Entry) ([]trial, error) {
	runs, losses := make([]*records.Run, len(entries)*len(tasks)), make([]float64, len(entries)*len(tasks))
	err := runner.ForEach(ctx, s.Workers, len(runs), func(ctx context.Context, i int) error {
		t := tasks[i%len(tasks)]
		t.Heading.Entry = entries[i/len(tasks)]
		if runs[i] = new(t.Perform(ctx, s.Progress)); ctx.Err() == nil {
			losses[i] = loss(runs[i], t.On.Scenario, s.problem().Budget)
		}
		return nil
	})
	trials := make([]trial, len(entries))
	for e, entry := range entries {
		from, to := e*len(tasks), (e+1)*len(tasks)
		trials[e] = trial{records.Series{Entry: entry, Runs: runs[from:to]}, losses[from:to]}
	}
	return trials, err
}
